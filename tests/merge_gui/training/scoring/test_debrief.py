"""The words of a timeline debrief, and the decisions that they blame."""

import pytest

from merge_gui.training.exercises.events import NewEstimate
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.situation import Relief
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scoring.debrief import debrief
from merge_gui.training.scoring.demonstration import demonstration
from tests.merge_gui.training.plays import begin, live, planning, reviewed

NO_TOLERANCE = ScoringRules(tolerance=0)


def sections(shown):
    return {heading: [line.text for line in lines] for heading, lines in shown.notes}


@pytest.mark.parametrize(
    ("time", "marks", "headline", "advice"),
    [
        (89, "0 / 100", "Unsafe", "What would have made it safe"),
        (100, "100 / 100", "Safe and efficient", "Cheaper still, for no more points"),
        (115, "80 / 100", "Safe, with room to improve", "What would have gained most"),
        (160, "50 / 100", "Safe, but under the pass mark of 70", "What would have gained most"),
    ],
)
def test_the_headline_and_the_advice_follow_the_score(time, marks, headline, advice):
    shown = reviewed(begin(planning(0, 40), B=time))
    assert (shown.marks, shown.headline) == (marks, headline)
    assert list(sections(shown)) == ["Points lost", advice]


def test_optimal_is_claimed_only_for_what_the_trainee_knew():
    planned = reviewed(begin(planning(0, 40).replace(scoring=NO_TOLERANCE), B=90))
    flown = reviewed(begin(live(1000, 1040).replace(scoring=NO_TOLERANCE), B=1090))
    assert planned.headline == "Safe and optimal"
    assert flown.headline == "Safe and optimal on what you knew"
    assert planned.summary == "Your plan costs 50; the target is 50: the best play."
    assert sections(planned) == {"Points lost": ["None."]}


def test_a_rehearsal_is_not_scored():
    attempt = begin(planning(0, 40), B=160).attempt.rehearsed_from(AttemptMoment(0, 1))
    shown = debrief(attempt, TrainingPlanner())
    assert (shown.marks, shown.passed) == ("Not scored", True)
    assert "Points lost" not in sections(shown)


def test_a_lost_point_names_the_decision_and_the_better_time():
    assert sections(reviewed(begin(planning(0, 40), B=101)))["Points lost"] == [
        "You gave B 00:01:41 (step 1), so it passed 1:01 late. The best plan has it 0:11 earlier."
    ]


def test_one_second_of_waste_is_blamed_on_the_right_aircraft():
    (fault,) = reviewed(begin(planning(0, 40, 1000, 1040), B=100, D=1101)).review.assessment.waste
    assert (fault.reason.split()[2], fault.weight) == ("D", 1)


@pytest.mark.parametrize(
    ("time", "blamed"), [(250, {"B": 50 + 50}), (251, {"B": 50, "C": 51})], ids=["close", "apart"]
)
def test_a_follower_is_held_back_only_within_the_tolerance_of_its_leader(time, blamed):
    waste = reviewed(begin(planning(0, 40, 80), B=150, C=time)).review.assessment.waste
    assert {each.reason.split()[2]: each.weight for each in waste} == blamed


def test_a_conflict_that_nobody_touched_is_dated_only_if_a_clock_ran():
    (planned,) = reviewed(begin(planning(0, 40))).score.deductions
    (flown,) = reviewed(begin(live(1000, 1040))).score.deductions
    assert planned.reason.endswith("It was not mended.")
    assert flown.reason.endswith("It arose at 00:10:40.")


def test_ten_breaches_are_named_and_the_rest_are_counted():
    pairs = [1000 * pair + offset for pair in range(12) for offset in (0, 10)]
    lost = reviewed(begin(planning(*pairs))).score.deductions
    assert (len(lost), lost[-1].reason) == (11, "Unsafe: 2 more conflicts.")


@pytest.mark.parametrize(("time", "cost", "full_marks"), [(1140, 45, True), (1150, 55, False)])
def test_bad_luck_raises_the_target_but_excuses_no_waste(time, cost, full_marks):
    # A and B can share 50 s as they like. Speeding A up proves needless once B is delayed anyway.
    exercise = live(1000, 1040, gain=60, events=[NewEstimate(850, "B", 100)])
    play = begin(exercise.replace(timing=LiveTiming(220, 120), scoring=NO_TOLERANCE), A=955, B=1045)
    play.run_to_news(TrainingPlanner())
    play.move("B", time)
    shown = reviewed(play)
    assert (shown.score.cost, shown.score.target, shown.review.assessment.luck) == (cost, 45, 45)
    assert (shown.score.points == 100) == full_marks


def test_the_replay_captions_moves_and_reliefs_and_ticks_every_15_seconds():
    play = begin(live(10_000, 10_040), B=10_090)
    play.grant(Relief(play.situation.now))
    frames = reviewed(play).review.frames
    assert frames[1].caption.startswith("B 0:50 later, to 02:48:10")
    assert frames[2].caption.startswith("No safe plan was left")
    assert [each.moment.at for each in frames[2:5]] == [9640, 9655, 9670]
    assert (frames[3].caption, frames[3].notable) == (frames[2].caption, False)


def test_a_conflict_is_blamed_on_the_move_that_caused_it():
    (lost,) = reviewed(begin(planning(0, 200), B=210, A=150)).score.deductions
    assert lost.reason.endswith("It arose when you gave A 00:02:30 (step 2).")


def test_the_pass_mark_itself_passes():
    exercise = planning(0, 40)
    shown = [
        reviewed(begin(exercise.replace(scoring=ScoringRules(pass_mark=mark)), B=115))
        for mark in (80, 81)
    ]
    assert [(each.score.points, each.passed) for each in shown] == [(80, True), (80, False)]


def test_each_compared_schedule_is_named_and_called_safe_only_if_it_is():
    review = reviewed(begin(live(1000, 1040))).review
    assert [(each.name, each.figures["Safety"]) for each in review.schedules] == [
        ("You", "unsafe"),
        ("First come, first served", "safe"),
        ("With 10 s margins", "safe"),
        ("Optimal planner", "safe"),
        ("Optimum with hindsight", "safe"),
    ]
    assert review.advice[0].endswith("This removes 1 conflict.")


def test_a_demonstration_replays_the_best_play():
    shown = demonstration(planning(0, 40), TrainingPlanner())
    last = shown.replay.frames[-1]
    assert shown.player == "Optimal planner"
    assert (last.situation.times, last.step, last.notable) == ((0, 90), 1, True)
