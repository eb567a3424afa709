import pytest

from merge_gui.training.authoring.dice import Dice
from merge_gui.training.authoring.first_draft import first_draft
from merge_gui.training.authoring.scope_traffic import (
    TRAFFIC_DIFFICULTIES,
    DifficultyUnavailable,
    make_traffic,
)
from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import MOST_AIRCRAFT, Scope
from merge_gui.training.play.planner import TrainingPlanner, TrainingStopped
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.scope.optimal import reference
from solvers import PairSeparation, UniformSeparation
from solvers.airspace import Holding
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import TROMBONE
from tests.solvers.airspace.charts import STRAIGHT, one_track

EASY, MEDIUM, HARD, EXPERT = TRAFFIC_DIFFICULTIES


def made(area, difficulty, count=6, seed=1, planner=None):
    def exercise_with(traffic):
        return Exercise("Made", traffic, scope=Scope(drift=0))

    return make_traffic(area, difficulty, count, seed, exercise_with, planner or TrainingPlanner())


def one_route(interval_s, **fields):
    area = one_track(STRAIGHT, speeds=(250, 210), altitude=5000, **fields)
    return area.replace(separation=UniformSeparation(interval_s))


def test_the_work_rises_with_the_difficulty():
    loads = [made(lesson(TROMBONE).scenario, each).workload for each in TRAFFIC_DIFFICULTIES[:3]]
    assert loads[0].mean_delay_s < loads[1].mean_delay_s < loads[2].mean_delay_s
    assert loads[0].cleared < loads[2].cleared
    assert all(each.aircraft == 6 and each.unsafe_if_idle >= 2 for each in loads)


def test_the_check_agrees_with_what_was_measured_on_one_route_with_no_hold():
    exercise, workload = made(one_route(120), EASY)
    report = vet(exercise, TrainingPlanner())
    assert (report.workload, report.idle_is_safe, report.warnings) == (workload, True, ())
    assert 0 < workload.points_if_idle < exercise.pass_mark


@pytest.mark.parametrize(
    ("area", "advice"),
    [
        (one_route(200), "cannot absorb that much delay"),
        (one_route(60, hold=Holding("MID")), "do not bring aircraft fast enough"),
        (one_route(60).replace(separation=PairSeparation([[0]])), "a separation for each pair"),
    ],
)
def test_a_chart_that_cannot_offer_a_difficulty_says_why(area, advice):
    with pytest.raises(DifficultyUnavailable, match=advice):
        made(area, EXPERT)


def test_the_search_can_be_stopped():
    with pytest.raises(TrainingStopped):
        made(one_route(120), EASY, planner=TrainingPlanner(stop=lambda: True))


def test_a_chart_with_no_aircraft_starts_with_a_sample():
    draft = first_draft(lesson(TROMBONE).scenario.replace(aircraft=()))
    assert {each.wake for each in draft.scenario.aircraft} == {"M", "H"}
    assert draft.opening >= 0


def test_callsigns_never_repeat():
    dice = Dice("callsigns")
    assert len({dice.callsign(number) for number in range(MOST_AIRCRAFT)}) == MOST_AIRCRAFT


@pytest.mark.parametrize(("count", "plays"), [(4, 12), (20, 5)])
def test_the_search_flies_each_draw_once_and_fewer_draws_if_they_are_long(
    monkeypatch, count, plays
):
    flown = []

    def unsafe(exercise, planner, margin):
        flown.append(exercise.scenario)
        raise Unsolvable("Even for the optimal controller, two meet.")

    monkeypatch.setattr(reference, "fly_reference", unsafe)
    with pytest.raises(DifficultyUnavailable, match="lost separation"):
        made(lesson(TROMBONE).scenario, EASY, count, seed=2)
    assert len(set(flown)) == len(flown) == plays
