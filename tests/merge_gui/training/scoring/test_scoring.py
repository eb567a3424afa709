import pytest
from hypothesis import given
from hypothesis import strategies as st

from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.play.hints import find_hint
from merge_gui.training.play.improvements import with_times
from merge_gui.training.play.planner import TrainingPlanner, TrainingStopped
from merge_gui.training.scoring.debrief import debrief
from merge_gui.training.scoring.marking import apportion
from merge_gui.training.scoring.timeline.figures import first_come_first_served, wasted_spacing
from solvers import Earliest, Ravine, is_safe
from tests.merge_gui.training.plays import (
    begin,
    lesson,
    live,
    old_rules,
    optimally,
    planning,
    played,
    reviewed,
    traffic,
)


@pytest.mark.parametrize("times", [(0, 90), (-50, 40), (-20, 70)])
def test_any_schedule_of_optimal_cost_earns_full_marks(times):
    review = reviewed(begin(planning(0, 40, gain=60), A=times[0], B=times[1]))
    assert (review.score.points, review.review.changes) == (100, ())


def test_twice_the_forced_cost_loses_half_the_points_and_names_who_lost_them():
    score = reviewed(begin(old_rules(planning(0, 0, 1000)), B=150, C=1030)).score
    assert (score.points, score.cost, score.target) == (50, 180, 90)
    named = [(each.points, each.reason.split()[2]) for each in score.deductions]
    assert named == [(33, "B"), (17, "C")]


@pytest.mark.parametrize(
    ("exercise", "best", "worse"),
    [
        (planning(0, 85, gain=9, criterion=Ravine()), {"A": -2, "B": 88}, {"B": 120}),
        (planning(0, 500, gain=60, criterion=Earliest()), {"A": -60, "B": 440}, {"A": -60}),
    ],
)
def test_an_optimum_of_zero_or_less_still_grades(exercise, best, worse):
    exercise = old_rules(exercise)
    full = reviewed(begin(exercise, **best)).score
    assert (full.points, full.target <= 0) == (100, True)
    assert 0 < reviewed(begin(exercise, **worse)).score.points < 100


def test_an_unsafe_plan_loses_everything_conflict_by_conflict():
    review = reviewed(begin(planning(0, 10, 500, 510)))
    assert [each.points for each in review.score.deductions] == [50, 50]
    assert [each.mended for each in review.review.changes] == [1, 1]
    assert reviewed(begin(planning(*range(7)))).score.points == 0


def test_hints_cost_what_they_state_but_never_make_a_safe_plan_fail():
    play = begin(planning(0, 40), B=90)
    for step in (1, 2, 3):
        play.take_hint(step, "")
    assert [each.points for each in reviewed(play).score.deductions] == [2, 3, 5]
    for number in range(30):
        play.take_hint(3, str(number))
    assert reviewed(play).score.points == 1


@given(st.integers(0, 100), st.lists(st.floats(1e-6, 1e9), min_size=1, max_size=30))
def test_shares_add_up(points, weights):
    assert sum(apportion(points, weights)) == points


@pytest.mark.parametrize("scoring", [None, ScoringRules(tolerance=0), ScoringRules()])
def test_an_unlucky_choice_among_equal_plans_costs_nothing_in_a_live_exercise(scoring):
    # A and B can share 50 s as they like. Which way is best shows only when C appears.
    exercise, outcomes = live(1000, 1040, 1100, gain=60), []
    exercise = exercise.replace(timing=LiveTiming(220, 120), scoring=scoring)
    for first in (955, 1000):
        play = begin(exercise)
        play.move("A", first)
        play.move("B", play.situation.flights["A"].time + 90)
        while play.run_to_news(TrainingPlanner()):
            optimally(play, TrainingPlanner())
        outcomes.append(reviewed(play).score)
    assert outcomes[0].cost != outcomes[1].cost
    assert [each.points for each in outcomes] == [100, 100]


def test_live_marks_owe_nothing_to_hindsight():
    exercise = live(1000, 1040, gain=60)
    scenario = exercise.scenario.replace_aircraft(1, late_weight=9, early_weight=9)
    exercise = exercise.replace(scenario=scenario, timing=LiveTiming(180, 120))
    review = reviewed(played(exercise, optimally))
    hindsight = review.review.schedules[-1]
    assert hindsight.name == "Optimum with hindsight"
    assert hindsight.scenario.cost(hindsight.times) < review.score.cost
    assert review.score.points == 100


def test_an_unproved_reference_is_never_called_optimal():
    rush = lesson("A rush").replace(timing=None, events=())
    planner = TrainingPlanner(work_limit=1)
    play = begin(rush, **planner.best(rush.scenario).schedule)
    review = debrief(play.attempt, planner)
    names = [each.name for each in review.review.schedules]
    words = " ".join([review.headline, review.summary, *names])
    assert (review.score.proved, review.score.points) == (False, 100)
    assert "optim" not in words.lower()


def test_a_stopped_solve_gives_no_score():
    with pytest.raises(TrainingStopped):
        debrief(begin(planning(0, 40)).attempt, TrainingPlanner(stop=lambda: True))


def test_the_three_best_changes_are_safe_and_save_what_they_say():
    play = begin(planning(0, 1000, 2000, 3000), A=10, B=1040, C=2030, D=3020)
    review, times = reviewed(play).review, play.situation.times
    assert [each.gain for each in review.changes] == [40, 30, 20]
    assert review.changes[0].text.startswith("Bring forward: B 0:40 earlier")
    for change in review.changes:
        scenario, better = play.situation.traffic, with_times(times, change.times)
        assert is_safe(scenario, better)
        assert scenario.cost(times) - scenario.cost(better) == change.gain
        times = better


def test_a_change_of_order_is_put_into_words():
    exercise = lesson("Wake order")
    times = first_come_first_served(exercise.scenario)
    review = reviewed(begin(exercise, **dict(zip(exercise.scenario.ids, times, strict=True))))
    assert review.review.changes[0].text.startswith("Put BRV47 ahead of ALF12")


def test_hints_reveal_step_by_step_and_start_from_the_present_plan():
    play = begin(planning(0, 40, 1000, 1040, gain=60), A=-50)
    where, who, _ = (hint := find_hint(play.situation, TrainingPlanner())).texts
    assert "unsafe" in where
    assert who in ("Move C.", "Move D.")
    play.move(*hint.moves[0])
    assert find_hint(play.situation, TrainingPlanner()).moves == ()


def test_a_hint_that_cannot_help_is_free():
    play = begin(live(1000, 1010))
    play.run(950)
    assert find_hint(play.situation, TrainingPlanner()).free


def test_wasted_spacing_counts_neither_lulls_nor_closures():
    assert wasted_spacing(traffic(0, 40, 1000), (0, 100, 1000)) == 10
    assert wasted_spacing(traffic(0, 40, closures=[(95, 300)]), (0, 310)) == 15
