"""Each of Plan's examples shows what its description says."""

import pytest

from merge_gui.files.opening import open_scenario
from merge_gui.locations import RESOURCES
from merge_gui.state.editing import edits
from merge_gui.state.examples import examples
from solvers import Action, Quadratic, Status, measure, solve
from solvers.model.advice import heaviest_action
from tests.merge_gui.views.user import example


def load(word):
    return open_scenario(example(word)).scenario


def test_every_example_opens_without_a_warning_and_is_described():
    for each in examples():
        opened = open_scenario(each.path)
        title = "Chart: " * (opened.scenario.chart is not None) + opened.scenario.title
        assert not opened.notes
        assert (title, opened.scenario.description) == each[1:]
    assert len({each.title for each in examples()}) == len(examples()) >= 6


def test_the_morning_bank_has_a_quick_schedule():
    assert solve(load("morning"), "greedy").safe


def test_with_one_type_the_linear_programme_finds_the_optimum():
    assert solve(load("same-type"), "lp").cost == pytest.approx(solve(load("same-type")).cost)


def test_the_ravine_removes_small_corrections():
    ravine = load("ravine")

    def small_corrections(criterion):
        return measure(ravine, solve(ravine.replace(criterion=criterion)).times).small_corrections

    assert small_corrections(ravine.criterion) == 0
    assert small_corrections(ravine.criterion.replace(xi=0)) >= 5
    assert small_corrections(Quadratic()) >= 5


def own(name):
    scenario = open_scenario(RESOURCES / "examples" / name).scenario
    kept = scenario.replace(criterion=scenario.kept_criteria[0].criterion)
    return [solve(each).times - scenario.nominal for each in (scenario, kept)]


def test_a_flat_charge_moves_fewer_aircraft_further():
    charged, free = own("41-flat-charge.json")
    assert (charged != 0).sum() <= (free != 0).sum() / 2
    assert charged.max() > free.max()


def test_a_step_in_the_cost_gives_up_on_a_few_to_keep_the_rest_on_time():
    stepped, quadratic = own("42-late-is-late.json")
    assert 0 < (stepped > 60).sum() < (quadratic > 60).sum() / 3


def test_a_wake_mix_gains_from_overtaking():
    assert solve(load("wake")).cost < 0.7 * solve(load("wake").replace(order="nominal")).cost


def test_the_holding_example_has_gaps_and_holds():
    scenario = load("holding")
    deviations = solve(scenario).times - scenario.nominal
    assert all(route.gaps for route in scenario.routes)
    assert Action.HOLD in {heaviest_action(scenario.routes[0], each) for each in deviations}


def test_aircraft_pass_at_both_ends_of_the_closure():
    assert set(load("closure").closures[0]) <= set(solve(load("closure")).times)


def test_the_overload_has_no_safe_schedule():
    assert solve(load("overload")).status is Status.INFEASIBLE


def test_in_the_cascade_the_upstream_point_is_the_bottleneck():
    scenario = load("cascade")
    relaxed = edits.change_point(scenario, "ALPHA", separation=None)
    assert solve(relaxed).cost < 0.25 * solve(scenario).cost


def test_crossing_to_the_other_runway_pays():
    scenario = load("two-runways")
    kept_apart = scenario.replace(routes=[r.replace(to=r.to[:1]) for r in scenario.routes])
    assert solve(scenario).cost < 0.7 * solve(kept_apart).cost


def test_when_a_runway_closes_some_cross_and_some_wait():
    result = solve(load("runway-closing"))
    start, end = result.scenario.points[1].closures[0]
    due = [
        passes
        for aircraft, passes in zip(result.scenario.aircraft, result.passes, strict=True)
        if aircraft.route == "SOUTH" and start < aircraft.nominal < end
    ]
    assert any("27R" in each for each in due)
    assert {"27L": end} in due
