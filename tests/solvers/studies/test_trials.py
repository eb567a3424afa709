import numpy as np
import pytest

from solvers import (
    Aircraft,
    Quadratic,
    Ravine,
    Scenario,
    ScenarioError,
    Status,
    UniformSeparation,
    solve,
)
from solvers.criteria import Formula
from solvers.studies import TrafficSource
from solvers.studies.trade_off import non_dominated
from solvers.studies.trials.flows import ContenderSummary, Finish, RacedFlow, race_flows
from solvers.studies.trials.starts import DescentOutcome, descend_from_many, distinct_minima

DESIGN = Scenario(
    [Aircraft("A", 0, accelerate=60, decelerate=600)], UniformSeparation(90), Ravine()
)


def test_the_non_dominated_are_those_of_the_definition():
    points = np.random.default_rng(1).integers(0, 9, (60, 2))
    points = points[points.sum(axis=1) > 5]
    beaten = [((points <= p).all(axis=1) & (points < p).any(axis=1)).any() for p in points]
    assert (~non_dominated(points)).tolist() == beaten
    assert len(non_dominated(np.empty((0, 2)))) == 0


def test_each_flow_can_be_made_again_and_workers_give_the_same():
    source = TrafficSource.of(DESIGN)
    field = {"Greedy": "greedy", "Square": Quadratic(), "Root": Formula("sqrt(x)")}
    flows = list(race_flows(source, field, 30, 900, range(3)))
    for flow in flows:
        scenario = source.generate(30, 900, flow.seed)
        least, square = solve(scenario).cost, solve(scenario.replace(criterion=Quadratic()))
        assert flow.finishes["Greedy"].percent == pytest.approx(
            100 * (solve(scenario, "greedy").cost / least - 1)
        )
        assert flow.finishes["Square"].cost == scenario.cost(square.times)
        assert flow.finishes["Root"] == Finish("does not apply")
    assert sorted(race_flows(source, field, 30, 900, range(3), workers=2)) == flows


def test_a_record_counts_every_way_of_missing():
    finishes = [
        Finish("feasible", 100, 0),
        Finish("feasible", 150, 50),
        Finish("feasible", 5, None),
        Finish("unsafe"),
        Finish("not-found"),
        Finish("does not apply"),
    ]
    flows = [RacedFlow(0, 5, Status.OPTIMAL, 100, {"M": each}) for each in finishes]
    flows.append(RacedFlow(9, 5, Status.INFEASIBLE, None, {}))
    assert ContenderSummary.of(flows, "M") == (5, 4, 1, 1, 25, 50)


def test_only_other_orders_give_a_convex_criterion_several_minima():
    aircraft = [DESIGN.aircraft[0].replace(id=f"F{t}", nominal=t) for t in (0, 40, 100)]
    scenario = DESIGN.replace(aircraft=aircraft, criterion=Quadratic())
    counts = [
        len(distinct_minima(descend_from_many(scenario, "newton", range(6), reorder=r)))
        for r in (False, True)
    ]
    assert counts[0] == 1 < counts[1]
    with pytest.raises(ScenarioError, match="not a descent"):
        next(descend_from_many(scenario, "greedy", [1]))


def test_a_flat_floor_is_one_minimum_and_a_run_cut_short_is_none():
    ends = [
        ((0, 90), 40, True),
        ((9, 99), 40, True),
        ((1, 91), 42, True),
        ((90, 0), 40, True),
        ((50, 140), 140, True),
        ((20, 200), 300, False),
    ]
    groups = distinct_minima(
        DescentOutcome(at, (), Status.FEASIBLE, *each) for at, each in enumerate(ends)
    )
    assert [[end.seed for end in group] for group in groups] == [[0, 1, 2], [3], [4]]
