"""The opening example is the paper's problem, and shows what the paper found."""

import numpy as np
import pytest

from merge_gui.state.examples import OPENING_EXAMPLE, example_files, opening_scenario
from solvers import Quadratic, Ravine, Status, ThreeZone, UniformSeparation, measure, solve
from solvers.studies.landscape.minima import local_minima
from solvers.studies.landscape.pair import tightest_pair
from solvers.studies.landscape.surface import Landscape
from tests.solvers.exact.test_plain_python import assert_same_both_ways

OPENING = opening_scenario()
DESCENTS = ("gradient", "newton", "hooke-jeeves", "slp")
VISIBLE_MOVE_S = 10


def slid(scenario, parameter, direction):
    """Move a parameter by a quarter of its slider."""
    low, high = parameter.usual
    value = scenario.criterion.values()[parameter.name] + direction * (high - low) / 4
    criterion = scenario.criterion.adjusted(parameter.name, min(max(value, low), high))
    return scenario.replace(criterion=criterion)


def largest_move_s(changed, before=OPENING):
    result = solve(changed)
    assert result.status is Status.OPTIMAL
    return np.abs(np.subtract(result.times, solve(before).times)).max()


def test_it_is_listed_first_and_has_only_what_the_paper_has():
    assert example_files()[0] == OPENING_EXAMPLE
    assert isinstance(OPENING.separation, UniformSeparation)
    assert OPENING.criterion == Ravine()
    assert OPENING.routes == OPENING.closures == OPENING.points == ()
    assert not any(each.wake or each.pinned for each in OPENING.aircraft)
    assert all(len(OPENING.allowed_times(index)) == 1 for index in range(len(OPENING)))


def test_its_optimum_is_proved_before_anything_is_compiled():
    assert assert_same_both_ways(OPENING) is Status.OPTIMAL


def test_its_optimum_has_no_small_correction():
    assert measure(OPENING, solve(OPENING).times).small_corrections == 0


@pytest.mark.parametrize("direction", [-1, 1])
@pytest.mark.parametrize("parameter", Ravine.parameters, ids=lambda each: each.name)
def test_a_quarter_of_any_slider_either_way_visibly_moves_an_aircraft(parameter, direction):
    assert largest_move_s(slid(OPENING, parameter, direction)) >= VISIBLE_MOVE_S


@pytest.mark.parametrize("parameter", ThreeZone.parameters, ids=lambda each: each.name)
def test_every_slider_of_the_kept_k_coefficients_visibly_moves_an_aircraft(parameter):
    (kept,) = OPENING.kept_criteria
    before = OPENING.replace(criterion=kept.criterion)
    moves = [largest_move_s(slid(before, parameter, direction), before) for direction in (-1, 1)]
    assert min(moves) > 0
    assert max(moves) >= VISIBLE_MOVE_S


@pytest.mark.parametrize("seconds", [60, 80, 100, 120])
def test_the_safe_interval_visibly_moves_an_aircraft(seconds):
    assert largest_move_s(OPENING.replace(separation=UniformSeparation(seconds))) >= VISIBLE_MOVE_S


def test_the_landscape_has_several_safe_local_minima():
    result = solve(OPENING)
    minima = local_minima(Landscape(OPENING, result.times, tightest_pair(OPENING, result.times)))
    assert len(minima) >= 4
    assert minima[0].value == pytest.approx(result.cost)


@pytest.mark.parametrize("method", DESCENTS)
def test_the_papers_methods_reach_the_optimum_of_the_quadratic(method):
    quadratic = OPENING.replace(criterion=Quadratic())
    result = solve(quadratic, method)
    assert result.safe
    assert result.cost == pytest.approx(solve(quadratic).cost, rel=5e-5)


@pytest.mark.parametrize("method", DESCENTS)
def test_the_papers_methods_stop_short_on_the_ravine(method):
    result = solve(OPENING, method)
    assert result.safe
    assert 1.1 < result.cost / solve(OPENING).cost < 2.2
