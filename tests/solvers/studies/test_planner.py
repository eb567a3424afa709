"""The operated study's planner on cases small enough to work by hand, or by trying every order."""

import itertools
import random
from statistics import NormalDist, fmean, pstdev

import pytest

from solvers import (
    Aircraft,
    Branch,
    ClassSeparation,
    Hold,
    Leg,
    Point,
    Route,
    Scenario,
    UniformSeparation,
)
from solvers.studies import Limits, Operation
from solvers.studies.capacity.operated.simulation.delivery import Delivery
from solvers.studies.capacity.operated.simulation.network import GateNetwork
from solvers.studies.capacity.operated.simulation.planner import ArrivalManager, draw_normal
from solvers.studies.capacity.operated.simulation.sequence import Inbound, OpenSequence
from solvers.traffic.source import TrafficArrival

NINETY = UniformSeparation(90)
# A light aircraft needs 180 s behind a heavy one. Every other pair needs 60 s.
WAKES = ClassSeparation(("H", "L"), [[60, 180], [60, 60]])


def aircraft(name, nominal, accelerate=0, decelerate=3000, **fields):
    return Aircraft(name, nominal, accelerate=accelerate, decelerate=decelerate, **fields)


def arrivals_of(scenario):
    return [TrafficArrival(each.nominal, each.wake, each) for each in scenario.aircraft]


def slots_of(scenario, *, buffer=0, reorders=True, **operation):
    """By id, in the order of freezing. The scenario's aircraft must be in nominal order."""
    operation = Operation(**{"drift": 0} | operation)
    planner = ArrivalManager(GateNetwork(scenario, buffer), operation, reorders=reorders)
    slots = planner.slots(arrivals_of(scenario), seed=1)
    return {scenario.ids[slot.aircraft.number]: slot for slot in slots}


def final_times(scenario, **options):
    slots = slots_of(scenario, **options)
    return {name: slot.placing and slot.placing[1][-1] for name, slot in slots.items()}


def blamed(scenario, **options):
    return {name: slot.waits_for for name, slot in slots_of(scenario, **options).items()}


def two_runways(between_finals, *finals):
    """Aircraft A, B, …, all due at second 1000, each bound to one runway."""
    traffic = [
        aircraft(name, 1000, final=final) for name, final in zip("ABC", finals, strict=False)
    ]
    points = [Point("L"), Point("R")]
    return Scenario(traffic, NINETY, points=points, between_finals=between_finals)


def behind_a_gate(gate_seconds, *traffic, slow_down=0, **fields):
    """The route G passes GATE, 300 s before runway L. The route D goes direct to runway R."""
    leg = Leg("L", 300, slow_down=slow_down)
    points = [
        Point("L"),
        Point("R"),
        Point("GATE", separation=UniformSeparation(gate_seconds), leg=leg),
    ]
    routes = [Route("G", 0, 3000, to=[Branch("GATE")]), Route("D", 0, 3000, to=[Branch("R")])]
    return Scenario(traffic, NINETY, points=points, routes=routes, **fields)


def via_gate(name, nominal):
    return Aircraft(name, nominal, route="G")


@pytest.mark.parametrize(
    ("between_finals", "buffer", "expected"),
    [
        (0, 0, [1000, 1000, 1090]),
        (0, 15, [1000, 1000, 1105]),
        (30, 0, [1000, 1030, 1090]),
        (30, 15, [1000, 1045, 1105]),
        (60, 15, [1000, 1075, 1150]),
    ],
)
def test_dependent_runways_keep_their_interval_and_its_buffer(between_finals, buffer, expected):
    scenario = two_runways(between_finals, "L", "R", "L")
    assert list(final_times(scenario, buffer=buffer, reorders=False).values()) == expected


def test_the_interval_between_finals_does_not_apply_on_one_runway():
    assert final_times(two_runways(200, "L", "L")) == {"A": 1000, "B": 1090}


def test_the_interval_between_finals_counts_from_the_runway_and_not_from_upstream():
    traffic = via_gate("A", 1000), Aircraft("B", 1010, route="D")
    assert final_times(behind_a_gate(60, *traffic, between_finals=40)) == {"A": 1000, "B": 1040}


def test_a_free_aircraft_takes_the_runway_that_is_open_first():
    slots = slots_of(two_runways(30, "L", None))
    path, times = slots["B"].placing
    assert (path.path.final, times) == ("R", [1030])


@pytest.mark.parametrize("buffer", [0, 15])
def test_delivery_errors_infringe_the_interval_between_finals(buffer):
    scenario = two_runways(30, "L", "R")
    delivery = Delivery(scenario, Operation(delivery=20, buffer=buffer), Limits(), range(2), 1)
    for slot in slots_of(scenario, buffer=buffer).values():
        delivery.fly(slot)
    performance = delivery.performance(40)
    assert (performance.infringed_point, performance.tight_pairs) == ("R", 1)
    expected = NormalDist(0, 20 * 2**0.5).cdf(-buffer)
    assert performance.infringed.value == pytest.approx(expected, abs=1e-4)


def test_a_controller_restores_the_interval_between_finals_and_that_delay_counts():
    exact = Operation(delivery=0, buffer=0)
    delivery = Delivery(two_runways(30, "L", "R"), exact, Limits(), range(2), 1)
    for slot in slots_of(two_runways(0, "L", "R")).values():
        delivery.fly(slot)
    performance = delivery.performance(40)
    assert (performance.delay.value, performance.infringed.value) == (15, 1)


@pytest.mark.parametrize(
    ("gate_seconds", "point", "times"),
    [(200, "GATE", [900, 1200]), (60, "L", [770, 1090]), (90, "L", [790, 1090])],
)
def test_a_queue_is_blamed_on_the_point_that_forces_the_most_delay(gate_seconds, point, times):
    scenario = behind_a_gate(gate_seconds, via_gate("A", 1000), via_gate("B", 1000), slow_down=20)
    assert blamed(scenario) == {"A": None, "B": point}
    assert slots_of(scenario)["B"].placing[1] == times


@pytest.mark.parametrize(("between_finals", "point"), [(30, "GATE"), (120, "L")])
def test_a_wait_for_the_other_runway_is_blamed_on_the_own_runway(between_finals, point):
    traffic = via_gate("A", 1000), Aircraft("B", 1000, route="D"), via_gate("C", 1000)
    scenario = behind_a_gate(200, *traffic, between_finals=between_finals)
    assert blamed(scenario, reorders=False) == {"A": None, "B": "R", "C": point}


def test_an_unplaced_aircraft_names_the_point_and_delays_nobody():
    stuck = via_gate("B", 1010).replace(decelerate=0)
    scenario = behind_a_gate(200, via_gate("A", 1000), stuck, via_gate("C", 1200))
    assert final_times(scenario, reorders=False) == {"A": 1000, "B": None, "C": 1200}
    assert blamed(scenario, reorders=False) == {"A": None, "B": "GATE", "C": None}


@pytest.mark.parametrize(
    ("seconds", "expected"), [(50, 1050), (51, 1200), (250, 1250), (251, None)]
)
def test_a_delay_in_a_gap_is_rounded_up_to_a_whole_lap(seconds, expected):
    traffic = [Aircraft(name, 1000, route="IN") for name in "AB"]
    routes = [Route("IN", 0, 50, [Hold(200, 1)])]
    scenario = Scenario(traffic, UniformSeparation(seconds), routes=routes)
    assert final_times(scenario) == {"A": 1000, "B": expected}


@pytest.mark.parametrize("reorders", [True, False])
@pytest.mark.parametrize(
    ("accelerate", "decelerate", "expected"),
    [
        (60, 0, {"A": 940, "B": 1030}),
        (59, 0, {"A": 1000, "B": None}),
        (60, 60, {"A": 1000, "B": 1090}),
    ],
    ids=["it makes room", "it would not help", "there is room without"],
)
def test_an_aircraft_is_sped_up_only_to_place_another(accelerate, decelerate, expected, reorders):
    traffic = [aircraft("A", 1000, accelerate, 0), aircraft("B", 1030, 0, decelerate)]
    assert final_times(Scenario(traffic, NINETY), reorders=reorders) == expected


def test_aircraft_after_the_one_that_made_room_are_not_sped_up():
    traffic = [aircraft("A", 1000, 60, 0), aircraft("B", 1030, 0, 0), aircraft("C", 1300, 60, 0)]
    assert final_times(Scenario(traffic, NINETY)) == {"A": 940, "B": 1030, "C": 1300}


def test_room_is_made_by_speeding_up_and_overtaking_together():
    scenario = Scenario([aircraft("A", 1000, 0, 0), aircraft("B", 1010, 100, 0)], NINETY)
    assert final_times(scenario) == {"B": 910, "A": 1000}
    assert final_times(scenario, reorders=False) == {"A": 1000, "B": None}


def test_an_aircraft_that_cannot_wait_passes_the_whole_queue():
    queue = [aircraft(f"Q{k}", 1000) for k in range(7)]
    times = final_times(Scenario([*queue, aircraft("X", 1001, 0, 0)], NINETY))
    assert list(times.values()) == [1001 + 90 * k for k in range(8)]
    assert times["X"] == 1001


def test_the_first_of_several_unplaced_aircraft_is_moved_up_first():
    # Neither B nor C can wait for A. Had C gone ahead first, no time would be left for B.
    traffic = [aircraft("A", 1010, 0, 0), aircraft("B", 1020, 200, 0), aircraft("C", 1040, 200, 0)]
    assert final_times(Scenario(traffic, NINETY)) == {"B": 820, "C": 910, "A": 1010}


def test_an_order_chosen_on_wrong_estimates_is_put_right_before_the_freeze():
    # At the horizon an estimate is off by about 90 s, and at the freeze by a few seconds.
    pairs = [(f"A{k}", f"B{k}", 5000 * (k + 1)) for k in range(30)]
    traffic = []
    for first, second, nominal in pairs:
        traffic += [aircraft(first, nominal), aircraft(second, nominal + 40)]
    scenario = Scenario(traffic, NINETY)
    assert tuple(slots_of(scenario, drift=3, horizon=1800, freeze=0)) == scenario.ids


HEAVY_FIRST = [aircraft("H", 1000, wake="H"), aircraft("L", 1010, wake="L")]
SWAPPED = {"L": 1010, "H": 1070}
IN_TURN = {"H": 1000, "L": 1180}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, SWAPPED),
        ({"reorders": False}, IN_TURN),
        ({"horizon": 610, "freeze": 600}, SWAPPED),
        ({"horizon": 609, "freeze": 600}, IN_TURN),
    ],
    ids=["by default", "first come", "seen just in time", "seen after the freeze"],
)
def test_a_light_aircraft_passes_a_heavy_one_that_is_not_frozen(options, expected):
    assert final_times(Scenario(HEAVY_FIRST, WAKES), **options) == expected


@pytest.mark.parametrize(
    ("order", "route", "expected"),
    [
        ("nominal", "B", IN_TURN),
        ("route", "A", IN_TURN),
        ("route", "B", SWAPPED),
        ("free", "A", SWAPPED),
    ],
)
def test_the_order_rule_limits_reordering(order, route, expected):
    traffic = [HEAVY_FIRST[0].replace(route="A"), HEAVY_FIRST[1].replace(route=route)]
    routes = [Route("A", 0, 3000), Route("B", 0, 3000)]
    assert final_times(Scenario(traffic, WAKES, routes=routes, order=order)) == expected


def test_the_last_four_aircraft_get_their_best_order():
    traffic = [aircraft(f"{wake}{k}", 1000 + k, wake=wake) for k, wake in enumerate("HHLL")]
    times = final_times(Scenario(traffic, WAKES))
    assert times == {"L2": 1002, "L3": 1062, "H0": 1122, "H1": 1182}


def test_a_new_aircraft_can_pass_three_others():
    traffic = [aircraft(f"{wake}{k}", 1000 + k, wake=wake) for k, wake in enumerate("HHHL")]
    assert final_times(Scenario(traffic, WAKES))["L3"] == 1003


@pytest.mark.parametrize(("horizon", "expected"), [(720, 1120), (719, 1660)])
def test_the_head_of_the_queue_is_frozen_by_its_own_time(horizon, expected):
    separation = ClassSeparation(("H", "L"), [[60, 600], [60, 60]])
    heavies = [aircraft(name, 1000, wake="H") for name in "AB"]
    scenario = Scenario([*heavies, aircraft("L", 1120, wake="L")], separation)
    assert final_times(scenario, horizon=horizon, freeze=600)["L"] == expected


@pytest.mark.parametrize(("order", "expected"), [("free", 1000), ("nominal", 1090)])
def test_a_fixed_order_holds_across_independent_runways(order, expected):
    scenario = two_runways(0, "L", "L", "R").replace(order=order)
    assert final_times(scenario) == {"A": 1000, "B": 1090, "C": expected}


@pytest.mark.parametrize(
    ("longer", "slow_down", "expected"),
    [(50, 3000, ("R", [1050])), (120, 3000, ("L", [1090])), (120, 0, ("R", [1120]))],
)
def test_a_longer_branch_is_taken_if_it_is_sooner_or_the_only_way(longer, slow_down, expected):
    route = Route("IN", 0, slow_down, to=[Branch("L"), Branch("R", longer)])
    traffic = [Aircraft(name, 1000, route="IN") for name in "AB"]
    scenario = Scenario(traffic, NINETY, points=[Point("L"), Point("R")], routes=[route])
    path, times = slots_of(scenario)["B"].placing
    assert (path.path.final, times) == expected


@pytest.mark.parametrize(
    ("slow_down", "expected"), [(40, [740, 960, 1090]), (39, [900, 1100, 1200])]
)
def test_legs_absorb_what_they_can_and_a_lap_is_carried_to_the_end(slow_down, expected):
    close = UniformSeparation(10)
    points = [
        Point("L"),
        Point("INNER", separation=close, leg=Leg("L", 100, slow_down=30)),
        Point("OUTER", separation=close, leg=Leg("INNER", 200, slow_down=20)),
    ]
    route = Route("IN", 0, slow_down, [Hold(200, 1)], to=[Branch("OUTER")])
    traffic = [Aircraft(name, 1000, route="IN") for name in "AB"]
    slots = slots_of(Scenario(traffic, NINETY, points=points, routes=[route]))
    assert [slot.placing[1] for slot in slots.values()] == [[700, 900, 1000], expected]


def with_a_longer_branch(*traffic, **fields):
    """The route IN goes direct to L, or takes 120 s longer through GATE to R."""
    gate = Point("GATE", separation=UniformSeparation(500), leg=Leg("R", 300))
    route = Route("IN", 0, 3000, to=[Branch("L"), Branch("GATE", 120)])
    return Scenario(
        traffic, NINETY, points=[Point("L"), Point("R"), gate], routes=[route], **fields
    )


def test_branches_are_compared_by_their_final_times():
    scenario = with_a_longer_branch(*(Aircraft(name, 1000, route="IN") for name in "AB"))
    assert final_times(scenario) == {"A": 1000, "B": 1090}


def test_the_length_of_a_branch_is_not_blamed_on_its_runway():
    plan = [("A", 600, "R"), ("B", 1000, "L"), ("C", 1000, "R")]
    traffic = [Aircraft(name, time, route="IN", final=final) for name, time, final in plan]
    scenario = with_a_longer_branch(*traffic, between_finals=150)
    # C waits 100 s for A at the gate, but would wait only 30 s for B at the runways.
    assert final_times(scenario, reorders=False)["C"] == 1220
    assert blamed(scenario, reorders=False)["C"] == "GATE"


def test_an_aircraft_with_no_branch_open_names_a_point_of_its_first():
    traffic = [Aircraft(name, 1000, route="IN", decelerate=0) for name in "ABC"]
    slot = slots_of(with_a_longer_branch(*traffic), reorders=False)["C"]
    assert (slot.placing, slot.waits_for) == (None, "L")


def test_room_is_made_upstream_of_a_leg_too():
    leader = via_gate("A", 1000).replace(accelerate=60, decelerate=0)
    slots = slots_of(behind_a_gate(60, leader, via_gate("B", 1030).replace(decelerate=0)))
    assert [slot.placing[1] for slot in slots.values()] == [[640, 940], [730, 1030]]


def test_an_estimate_is_off_by_the_drift_for_each_minute_left_at_the_freeze():
    traffic = [aircraft(f"A{k}", 3000 * (k + 1)) for k in range(300)]
    slots = slots_of(Scenario(traffic, NINETY), drift=3, horizon=1800, freeze=600).values()
    errors = [slot.placing[1][-1] - slot.aircraft.nominal for slot in slots]
    assert pstdev(errors) == pytest.approx(3 * 10, rel=0.15)
    assert abs(fmean(errors)) < 6


def test_the_errors_are_standard_normal():
    draw = random.Random(1)
    values = [draw_normal(draw) for _ in range(4000)]
    for limit in (-2, -1, 0, 1, 2):
        share = fmean(value < limit for value in values)
        assert share == pytest.approx(NormalDist().cdf(limit), abs=0.02)


def random_sequence(seed):
    """Five aircraft close together, on three routes on which nobody may overtake."""
    draw = random.Random(seed)
    nominals = sorted(draw.randrange(1000, 1300) for _ in range(5))
    traffic = [
        Aircraft(f"A{k}", nominal, wake=draw.choice("HL"), route=draw.choice("XYZ"))
        for k, nominal in enumerate(nominals)
    ]
    routes = [Route(name, 0, 3000) for name in "XYZ"]
    scenario = Scenario(traffic, WAKES, routes=routes, order="route")
    network = GateNetwork(scenario, 0)
    sequence = OpenSequence(network.empty_sky())
    for number, arrival in enumerate(arrivals_of(scenario)):
        profile = network.kind_of(arrival)
        sequence.append(Inbound(number, arrival.nominal, profile, 0, arrival.nominal))
    return scenario, sequence


def cost_of_order(scenario, order):
    """The planner's cost, worked out directly; infinite if anyone overtakes on a route."""
    times = {}
    for index in order:
        own = scenario.aircraft[index]
        if any(ahead > index and scenario.aircraft[ahead].route == own.route for ahead in times):
            return float("inf")
        safe = [time + scenario.tau(ahead, index) for ahead, time in times.items()]
        times[index] = max([own.nominal, *safe])
    delays = [time - scenario.aircraft[index].nominal for index, time in times.items()]
    return sum(delay + delay**2 / 3600 for delay in delays)


def assert_is_the_cheapest(scenario, sequence, orders):
    least = min(cost_of_order(scenario, order) for order in orders)
    chosen = [each.number for each in sequence.order]
    assert sorted(chosen) == list(range(5))
    assert cost_of_order(scenario, chosen) == pytest.approx(least, abs=2e-3)
    assert sequence.steps[-1].cost == pytest.approx(least, abs=2e-3)


@pytest.mark.parametrize("count", [2, 4, 6])
def test_rearranging_finds_the_cheapest_order_of_the_last_aircraft(count):
    fixed = max(5 - count, 0)
    orders = [(*range(fixed), *rest) for rest in itertools.permutations(range(fixed, 5))]
    for seed in range(25):
        scenario, sequence = random_sequence(seed)
        sequence.rearrange(count)
        assert_is_the_cheapest(scenario, sequence, orders)


@pytest.mark.parametrize(("at", "reach"), [(1, 1), (3, 2), (2, 5), (4, 4)])
def test_advancing_finds_the_cheapest_place_within_reach(at, reach):
    others = [index for index in range(5) if index != at]
    orders = [[*others[:to], at, *others[to:]] for to in range(max(at - reach, 0), at + 1)]
    for seed in range(25):
        scenario, sequence = random_sequence(seed)
        on_time = sequence.steps[at].placing[1][-1] == scenario.aircraft[at].nominal
        sequence.advance(at, reach)
        assert_is_the_cheapest(scenario, sequence, [range(5)] if on_time else orders)
