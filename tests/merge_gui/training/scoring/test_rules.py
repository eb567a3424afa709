"""The tolerance, the prices of conduct, and the blame for lost points."""

import pytest

from merge_gui.training.exercises.events import Priority
from merge_gui.training.play.margins import best_with_margins
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scoring.timeline.decisions import Decisions
from tests.merge_gui.training.plays import begin, live, old_rules, planning, reviewed, traffic


def charged(play):
    return [(each.points, each.reason.split(":")[0]) for each in reviewed(play).score.deductions]


def timed(exercise, *moves):
    play = begin(exercise)
    for at, name, time in moves:
        while play.situation.now < at:
            play.run(at)
        play.move(name, time)
    return play


def test_margins_add_up_along_a_queue_and_one_second_more_costs_a_point():
    queue = planning(0, 40, 80)
    assert reviewed(begin(queue, B=100, C=200)).score.points == 100
    assert reviewed(begin(queue, B=100, C=201)).score.points == 99
    assert reviewed(begin(old_rules(queue), B=100, C=200)).score.points == 83


def test_a_margin_shrinks_only_where_it_does_not_fit():
    scenario = traffic(0, 40, 1000, 1040, loss=70).replace_aircraft(1, decelerate=54)
    assert best_with_margins(scenario, 10, TrainingPlanner()).times == (0, 94, 1000, 1100)
    assert not best_with_margins(traffic(0, 10, loss=20), 10, TrainingPlanner()).safe


def test_six_contradictory_times_and_a_conflict_left_four_minutes_have_their_price():
    times = (1060, 1020, 1070, 1030, 1055, 1090)
    moves = [(640 + 48 * turn, "B", time) for turn, time in enumerate(times)]
    exercise = live(1000, 1040, gain=120)
    score = reviewed(timed(exercise, *moves)).score
    assert [each.points for each in score.deductions] == [6, 2, 2, 2, 2, 3]
    assert score.deductions[0].reason.endswith("stood for 4:00.")
    assert reviewed(timed(old_rules(exercise), *moves)).score.points == 100


@pytest.mark.parametrize(
    ("moves", "expected"),
    [
        ([(640, "B", 1200), (640, "B", 1120), (640, "B", 1090)], []),
        ([(640, "B", 1099), (800, "B", 1090)], []),
        ([(640 + step, "B", 1040 + 12 * step) for step in range(1, 6)], []),
        ([(640, "B", 1200), (680, "B", 1090)], [(2, "Revised")]),
        ([(640, "B", 1200), (710, "B", 1090)], []),
        ([(640, "B", 1110), (932, "B", 1099)], [(3, "Late")]),
    ],
    ids=["tries", "a nudge", "key steps", "no news", "after news", "late"],
)
def test_what_counts_as_revised_or_late(moves, expected):
    exercise = live(1000, 1040, events=[Priority(700, "A", 2)])
    assert charged(timed(exercise, *moves)) == expected


def test_a_newcomer_far_from_everyone_excuses_no_revision():
    play = timed(live(1000, 1040, 1300), (640, "B", 1150), (710, "B", 1090))
    assert charged(play) == [(2, "Revised")]


@pytest.mark.parametrize(
    ("gap_s", "is_excused"), [(99, True), (100, False), (-99, True), (-100, False)]
)
def test_a_newcomer_within_the_tolerance_of_a_conflict_is_news(gap_s, is_excused):
    # The interval is 90 s and the tolerance 10 s. B appears at 800 s, `gap_s` after A's time.
    play = timed(live(1000, 1400), (640, "A", 1400 - gap_s))
    while play.situation.now < 810:
        play.run(810)
    assert (800 in Decisions(play.attempt).conduct().news) == is_excused


def test_conflicts_that_stand_together_are_paid_for_once_and_a_wiggle_renews_none():
    play = timed(live(1000, 1000, 1000), (700, "C", 1200), (700, "C", 1000))
    play.run(760)
    play.move("C", 1180)
    play.move("B", 1090)
    standing = [each for each in reviewed(play).score.deductions if "stood" in each.reason]
    assert [(each.points, each.moment) for each in standing] == [(2, AttemptMoment(640, 0))]


def test_a_hint_is_paid_for_once_and_following_it_is_no_revision():
    play = timed(live(1000, 1040), (640, "B", 1110))
    play.run(932)
    for _ in range(2):
        play.take_hint(3, "Put B earlier.", ("B",))
    play.move("B", 1099)
    assert charged(play) == [(5, "Hint 1")]


def test_a_new_hint_after_a_repeated_one_is_paid_for():
    play = begin(planning(0, 40))
    for step, text in [(1, "Look at B."), (1, "Look at B."), (2, "Move B.")]:
        play.take_hint(step, text, ("B",))
    play.move("B", 90)
    assert charged(play) == [(2, "Hint 1"), (3, "Hint 2")]


def test_delay_passed_down_a_queue_is_laid_to_the_decision_at_its_head():
    play = begin(planning(0, 40, 80, 120), D=330, B=150, C=240)
    (lost,) = reviewed(play).score.deductions
    assert lost.moment == AttemptMoment(0, 1)
    assert lost.reason.startswith("You gave B")
    assert lost.reason.endswith("1:00 earlier. This also held back C and D.")


def test_a_margin_is_not_blamed_for_what_another_decision_lost():
    (lost,) = reviewed(begin(planning(0, 40, 1000, 1040), B=100, D=1150)).score.deductions
    assert lost.reason.startswith("You gave D")


def test_an_unsafe_plan_points_to_the_move_that_made_it_so():
    (lost,) = reviewed(timed(live(1000, 1200), (700, "A", 1150))).score.deductions
    assert (lost.points, lost.moment) == (100, AttemptMoment(700, 0))
