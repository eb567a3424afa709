"""The arithmetic of the score, at its limits."""

import pytest

from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scoring.standing import Conflict
from merge_gui.training.scoring.timeline.conduct import Conduct, GivenClearance, charges
from merge_gui.training.scoring.timeline.cost_points import points_lost, scale_of
from merge_gui.training.scoring.timeline.figures import first_come_first_served, wasted_spacing
from tests.merge_gui.training.plays import traffic


def given(at, notice=None):
    return GivenClearance(AttemptMoment(at, 0), "A", f"call at {at}", notice)


def conflict(first, last):
    return Conflict(AttemptMoment(first, 0), last, "Conflict")


def charged(clearances=(), conflicts=(), news=()):
    found = charges(Conduct(clearances, conflicts, frozenset(news)), ScoringRules())
    return [(each.points, each.reason) for each in found]


def test_the_fourth_try_is_a_revision():
    assert charged([given(at) for at in range(3)]) == []
    assert charged([given(at) for at in range(4)]) == [(2, "Revised: call at 3, after 3 tries.")]


def test_a_second_try_is_free_for_15_seconds():
    assert charged([given(10), given(25)], news=[0]) == []
    assert charged([given(10), given(26)], news=[0]) == [
        (2, "Revised: call at 26, with no news since the last.")
    ]


@pytest.mark.parametrize(("at", "notice", "points"), [(90, 59, []), (91, 60, []), (91, 59, [3])])
def test_a_clearance_is_late_with_under_a_minute_left_unless_it_answers_news(at, notice, points):
    assert [each for each, _ in charged([given(at, notice)], news=[0])] == points


@pytest.mark.parametrize(("seconds", "points"), [(90, []), (91, [2]), (150, [2]), (151, [4])])
def test_a_conflict_costs_for_each_minute_begun_after_the_time_to_react(seconds, points):
    assert [each for each, _ in charged(conflicts=[conflict(0, seconds)])] == points


def test_the_longest_of_conflicts_that_arise_together_pays_for_all():
    found = charged(conflicts=[conflict(0, 100), conflict(0, 200)])
    assert found == [(4, "Conflict and stood for 3:20.")]


def test_charges_come_in_order_of_time():
    found = charged([given(100, notice=5)], [conflict(200, 300)], news=[0])
    assert [points for points, _ in found] == [3, 2]


def test_any_extra_cost_loses_a_point_and_none_loses_them_all():
    assert [points_lost(extra, 1000) for extra in (0, 1, 1000, 1e9)] == [0, 1, 50, 99]


def test_the_scale_is_what_the_traffic_forces_and_at_least_a_minute_of_delay():
    assert (scale_of(traffic(0, 0), 90), scale_of(traffic(0, 500), 0)) == (90, 60)


def test_first_come_first_served_gives_its_last_time_to_one_that_cannot_wait():
    assert first_come_first_served(traffic(0, 10, loss=50, closures=[(40, 200)])) == (0, 40)


def test_wasted_spacing_starts_at_the_end_of_a_closure_that_began_within_the_interval():
    assert wasted_spacing(traffic(0, 40, closures=[(50, 300)]), (0, 310)) == 10


def test_a_hinted_clearance_is_free_and_excuses_no_later_one():
    hinted = GivenClearance(AttemptMoment(100, 0), "B", "hinted call", notice=5, hinted=True)
    assert [points for points, _ in charged([hinted, given(200, notice=5)], news=[0])] == [3]


def test_news_in_the_second_of_a_clearance_excuses_it():
    assert charged([given(10), given(100)], news=[100]) == []


def test_the_scale_leaves_out_what_an_aircraft_would_pay_alone():
    cannot_be_on_time = traffic(0, 0, gain=-30)
    assert scale_of(cannot_be_on_time, 30 + 120) == 90
