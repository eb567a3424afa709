"""The operated study, against queueing theory, the checker and the exact method."""

import itertools
from statistics import NormalDist

import pytest

from merge_gui.files import open_scenario
from merge_gui.locations import RESOURCES
from solvers import (
    Aircraft,
    Branch,
    ClassSeparation,
    Hold,
    Leg,
    Point,
    Route,
    Scenario,
    ScenarioError,
    UniformSeparation,
    check,
    solve,
)
from solvers.studies import (
    Design,
    FinalApproach,
    Limits,
    OperatedStudy,
    Operation,
    Pattern,
    Study,
    TrafficSource,
    find_remedies,
)
from solvers.studies.capacity.operated.levers import lap_levers, stretch_levers
from solvers.studies.capacity.operated.performance import LimitKind
from solvers.studies.capacity.operated.search import last_true, settled_capacity
from solvers.studies.capacity.operated.simulation.network import GateNetwork
from solvers.studies.capacity.operated.simulation.planner import ArrivalManager
from solvers.studies.capacity.operated.trial import Trial
from solvers.studies.capacity.operated.wording import limit_text
from solvers.traffic.day import Day
from solvers.traffic.source import TrafficArrival
from tests.solvers.random_forests import random_forest
from tests.solvers.random_scenarios import random_scenario

EXACT = {"drift": 0, "delivery": 0, "buffer": 0}
QUEUE = Scenario([Aircraft("A", 0, accelerate=0, decelerate=20_000)], UniformSeparation(90))
STACKS = open_scenario(RESOURCES / "examples" / "23-holding-stack.json").scenario


def on_routes(*routes, **fields):
    aircraft = [Aircraft(route.name, 0, route=route.name) for route in routes]
    return Scenario(aircraft, UniformSeparation(90), routes=routes, **fields)


def flown(scenario, rate, hours, settings=(), **operation):
    study = Study(hours=hours, operation=Operation(**EXACT | operation), **dict(settings))
    return Trial.of(scenario, study).run(rate)


def findings_of(scenario, study, *, workers=1, **options):
    *_, findings = OperatedStudy.of(scenario, study, **options).run(workers=workers)
    return findings


def capacity_in_turn(scenario, study):
    return settled_capacity(
        Trial.of(scenario, study).replace(reorders=False), lambda: False, interval=False
    )


def planned(scenario, **operation):
    """The aircraft that the planner places, with their times and passes."""
    order = scenario.nominal_order.tolist()
    arrivals = [TrafficArrival(a.nominal, a.wake, a) for a in (scenario.aircraft[i] for i in order)]
    planner = ArrivalManager(GateNetwork(scenario, 0), Operation(**EXACT | operation))
    slots = {order[slot.aircraft.number]: slot.placing for slot in planner.slots(arrivals, 1)}
    assert len(slots) == len(scenario)
    placed = sorted(index for index in slots if slots[index])
    passes = [
        dict(zip(slots[i][0].path.points, map(int, slots[i][1]), strict=True)) for i in placed
    ]
    return scenario.subset(placed), [list(each.values())[-1] for each in passes], passes


def test_the_first_figure_is_near_the_capacity_where_rare_diversions_limit_it():
    trombone = open_scenario(RESOURCES / "examples" / "21-trombone.json").scenario
    first = next(OperatedStudy.of(trombone).run())
    # The full run gives 16, within this interval.
    assert 14.5 <= first.rough.rate <= 17.5


@pytest.mark.parametrize(("rate", "horizon"), [(30, 0), (20, 10**6)])
def test_one_interval_gives_the_md1_queue(rate, horizon):
    delay, load = flown(QUEUE, rate, 200, horizon=horizon).delay, rate / 40
    theory = 90 * load / 2 / (1 - load)
    assert delay.low < theory < delay.high
    assert delay.value == pytest.approx(theory, rel=0.1)


def test_the_share_infringed_is_the_normal_tail():
    theory = NormalDist().cdf(-15 / (20 * 2**0.5))
    saturated = {"pattern": Pattern("regular", jitter=0)}
    point = flown(
        QUEUE.replace(order="nominal"), 34.5, 150, saturated, delivery=20, buffer=15, horizon=0
    )
    assert point.tight_pairs == point.aircraft
    assert point.tight_infringed == pytest.approx(theory, abs=0.015)
    assert point.infringed.value == pytest.approx(theory, abs=1e-4)


@pytest.mark.parametrize("make", [random_scenario, random_forest])
def test_every_plan_passes_the_checker(make):
    checked = 0
    for seed in range(60):
        scenario = make(seed, 14)
        try:
            design = TrafficSource.of(scenario).design
        except ScenarioError:
            continue
        scenario = design.replace(aircraft=[a.replace(pinned=None) for a in scenario.aircraft])
        kept, times, passes = planned(scenario, horizon=seed % 4 * 10, freeze=seed % 3 * 4)
        assert check(kept, times, passes=passes if kept.points else None) == (), seed
        checked += len(kept)
    assert checked > 150


def test_the_planner_comes_near_the_proved_optimum():
    source, ours, best = TrafficSource.of(STACKS), 0, 0
    for seed in range(6):
        sample = source.generate(30, 2400, seed)
        sample = sample.replace(
            aircraft=[each.replace(accelerate=0) for each in sample.aircraft],
            criterion=QUEUE.criterion,
        )
        kept, times, _ = planned(sample)
        assert len(kept) == len(sample)
        ours, best = ours + sample.cost(times), best + solve(sample).cost
    assert best <= ours < 1.1 * best


def test_a_horizon_pays_and_drift_costs():
    blind, sighted = (flown(STACKS, 32, 10, horizon=seconds) for seconds in (0, 1800))
    assert sighted.delay.value < 0.8 * blind.delay.value
    assert sighted.infringed.value == 0
    assert flown(STACKS, 32, 10, drift=10).infringed.value > 0.05


def test_capacity_is_where_the_queue_reaches_the_limit_and_the_costs_add_up():
    study = Study(hours=15, operation=Operation(horizon=0, drift=0, delivery=5, buffer=10))
    findings = findings_of(QUEUE.replace(order="nominal"), study, breakdown=True)
    found, costs = findings.capacity, dict(findings.costs)
    load = 2 * 240 / (100 + 2 * 240)
    assert found.low <= 36 * load <= found.high + 0.5
    assert found.at_capacity.delay.value <= 240 < found.beyond.delay.value
    assert (found.beyond.rate - found.rate, found.bottleneck.limit) == (0.5, LimitKind.DELAY)
    assert sum(costs.values()) == pytest.approx(40 - found.rate)
    assert (costs["Scheme limits"], costs["Horizon"]) == (0, 0)
    assert 3 <= costs["Buffer"] <= 4.5


@pytest.mark.parametrize(
    ("route", "operation", "limit"),
    [
        (Route("A", 0, 100), {}, LimitKind.UNPLACED),
        (Route("A", 0, 9000), {"delivery": 30}, LimitKind.INFRINGED),
        (Route("A", 0, 119, [Hold(120, 40, levels=2)]), {}, LimitKind.STACK),
    ],
)
def test_the_limit_that_binds_is_named(route, operation, limit):
    study = Study(hours=15, operation=Operation(horizon=0, **EXACT | operation))
    found = capacity_in_turn(on_routes(route), study)
    assert found.bottleneck.limit is limit
    assert found.rate < 30


def test_diversions_are_named_to_users_but_keep_the_value_that_programs_compare():
    study = Study(hours=15, operation=Operation(horizon=0, **EXACT))
    bottleneck = capacity_in_turn(on_routes(Route("A", 0, 100)), study).bottleneck
    assert bottleneck.limit == "unplaced aircraft"
    assert limit_text(bottleneck).startswith("diverted aircraft")


def test_two_runways_carry_twice_as_much_unless_a_point_upstream_binds():
    study = Study(hours=8, operation=Operation(horizon=0, **EXACT))
    runways = [Point("L"), Point("R")]
    free = on_routes(Route("A", 0, 9000), points=runways)
    assert 66 < capacity_in_turn(free, study).rate < 80
    gate = Point("GATE", separation=UniformSeparation(200), leg=Leg("L", 300))
    gated = on_routes(Route("A", 0, 9000, to=[Branch("GATE")]), points=[*runways, gate])
    found = capacity_in_turn(gated, study)
    assert (found.bottleneck.point, found.rate < 18) == ("GATE", True)


def test_designs_meet_the_same_traffic_on_any_number_of_cores():
    one = on_routes(Route("A", 0, 9000), order="nominal")
    designs = [
        Design("Same", one),
        Design("Tighter", one.replace(separation=UniformSeparation(70))),
        Design("Elsewhere", on_routes(Route("B", 0, 9000))),
    ]
    study = Study(hours=3, operation=Operation(horizon=0), designs=designs)
    findings = findings_of(one, study)
    assert findings.designs["Same"] == findings.capacity
    assert findings.designs["Tighter"].rate > findings.capacity.rate
    assert findings.designs["Elsewhere"] == "it has no route 'A'"
    assert findings_of(one, study, workers=2).answers == findings.answers


def test_a_stopped_study_claims_nothing_and_known_answers_are_not_sought_again():
    study, asked = (
        OperatedStudy.of(QUEUE, Study(hours=500, operation=Operation(horizon=0))),
        itertools.count(),
    )
    *_, stopped = study.run(stop=lambda: next(asked) > 300)
    assert (stopped.capacity, stopped.share_done) == (None, 0)
    short = OperatedStudy.of(QUEUE, Study(hours=1, operation=Operation(horizon=0)))
    *_, done = short.run()
    assert [each.capacity for each in short.run(known=done.answers)] == [done.capacity]


def test_a_day_grows_by_copies_of_its_own_flights():
    day = Day.of(STACKS)
    same, more, most = (day.arrivals(day.rate_grown(p), 1, seed=1) for p in (0, 25, 50))
    assert same == list(day.flights)
    assert (len(more), len(most)) == (25, 30)
    assert set(same) < set(more) < set(most)
    assert most[-1].nominal == same[-1].nominal
    findings = findings_of(STACKS, Study(day=True, growth=25, hours=1))
    assert findings.grown.aircraft == 10 * 25


@pytest.mark.parametrize("seed", range(4))
def test_the_demand_past_each_end_of_the_interval_was_run_however_noisy_the_runs(seed):
    scenario = on_routes(Route("A", 0, 400), order="nominal")
    found = findings_of(
        scenario, Study(hours=3, seed=seed, operation=Operation(horizon=0))
    ).capacity
    run = {point.rate for point in found.points}
    assert {(rate or 0) + 0.5 for rate in (found.low, found.rate, found.high)} <= run


@pytest.mark.parametrize("guess", [1, 7, 8, 40])
def test_the_search_finds_the_edge_from_any_guess(guess):
    for edge in (0, 1, 7, 30):
        assert last_true(lambda at, edge=edge: at <= edge, guess, 30) == edge


def test_each_route_gets_what_it_needs_and_no_more():
    scenario = on_routes(Route("SHORT", 0, 119, [Hold(120, 0, levels=1)]), Route("LONG", 0, 9000))
    study = Study(hours=20, operation=Operation(horizon=0, **EXACT))
    *_, found = find_remedies(scenario, 28, study)
    assert not found.carried
    for remedy in found.by_means.values():
        assert list(remedy.needs) == ["SHORT"]
        assert Trial.of(remedy.scenario, study).run(28).meets(study.limits)
    lapped = found.by_means["laps"]
    laps = lapped.scenario.routes[0].hold.laps
    assert lapped.needs["SHORT"].startswith(f"{laps} more lap")
    assert "levels" in lapped.needs["SHORT"]
    fewer = lap_levers(scenario)[0].pull(scenario, laps - 1)
    assert Trial.of(fewer, study).run(28).unplaced.value > study.limits.unplaced


def test_no_scheme_cures_a_queue():
    study = Study(hours=5, limits=Limits(delay=30), operation=Operation(**EXACT))
    *_, found = find_remedies(on_routes(Route("A", 0, 3000)), 36, study)
    remedy = found.by_means["stretch"]
    assert (remedy.scenario, remedy.strain.limit) == (None, LimitKind.DELAY)


@pytest.mark.parametrize("path", sorted((RESOURCES / "areas").glob("*.json")), ids=lambda p: p.stem)
def test_on_a_chart_every_route_can_be_given_miles_and_laps(path):
    scenario = open_scenario(path).scenario.replace(aircraft=())

    def reach(design, route):
        return design.replace(aircraft=[Aircraft("A", 0, route=route, wake="M")]).latest[0]

    for levers, unit in ((stretch_levers(scenario), "NM"), (lap_levers(scenario), "laps")):
        assert {r for lever in levers for r in lever.routes} == {r.name for r in scenario.routes}
        longer, route = levers[0].pull(scenario, 3), levers[0].routes[0]
        assert longer.chart != scenario.chart
        assert reach(longer, route) > reach(scenario, route)
        assert unit in levers[0].words(3)


def test_the_textbook_ceiling():
    miles = [[2.5, 2.5, 2.5], [4, 2.5, 2.5], [6, 5, 4]]
    approach = FinalApproach(("S", "L", "H"), (100, 140, 150), miles, 7)
    mean = approach.mean_interval([50, 30, 20])
    assert (round(mean, 2), round(3600 / mean, 2)) == (122.20, 29.46)
    assert approach.mean_interval([50, 30, 20], rounded=True) == pytest.approx(122.40)
    assert isinstance(approach.separation, ClassSeparation)
    source = TrafficSource.of(
        Scenario((), approach.separation), wake_shares={"S": 50, "L": 30, "H": 20}
    )
    assert round(source.ceiling, 2) == 29.41
