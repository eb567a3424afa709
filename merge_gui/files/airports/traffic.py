"""Generation of half an hour of light traffic for an imported airport.

The traffic should be easy to schedule and fly. Routes are drawn at random, and drawn again for any
aircraft that makes a likely schedule unsafe, much delayed, or lose separation in flight.
"""

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count, pairwise

from solvers import Aircraft, Scenario, solve
from solvers.airspace import entering, fly, monitor, spaced_at_entry
from solvers.model.passing import PassingQueue, TimedPath, earliest_along, smooth_upstream_times
from solvers.model.points import Passes

_NOMINAL_GROUPS_S = ((0,), (210, 275), (520,), (730, 795), (1040,), (1250, 1315), (1560,), (1770,))
"""Nominal times, in groups. The three pairs are too close, so that there is something to solve."""
_CLOSE_PAIR_S = 75
_MAX_DELAY_S = 120
_FIRST_HEAVY = 3
_HEAVY_EVERY = 6
_MAX_REDRAWS = 15


def with_light_traffic(
    design: Scenario, shares: Mapping[str, float], check_stop: Callable[[], None]
) -> Scenario:
    """Return `design`, a scenario with a chart, with up to 11 aircraft in half an hour.

    `shares` gives the share of each route that carries traffic, in proportion to which it is
    drawn. `check_stop` is called before each attempt, and may raise to end the work. The same
    arguments always give the same traffic. No aircraft is tied to a runway, because generated
    traffic would copy the ties, and could then overload one runway while another is idle.
    """
    draw = random.Random(0).random
    routes_by_final: dict[str, list[str]] = {}
    for final in design.finals:
        serving = [r for r in shares if any(p.final == final for p in design.paths_by_route[r])]
        preferring = [r for r in serving if design.paths_by_route[r][0].final == final]
        if serving:
            routes_by_final[final] = preferring or serving
    times_drawn = dict.fromkeys(shares, 0)

    def draw_route(final: str) -> str:
        """Prefer busy routes, but make a route less likely each time that it is drawn."""
        weights = {
            name: shares[name] / (1 + 2 * times_drawn[name]) for name in routes_by_final[final]
        }
        route = max(weights, key=lambda name: weights[name] * (0.5 + draw()))
        times_drawn[route] += 1
        return route

    final_by_id = {}
    aircraft = []
    for number, (time, final) in enumerate(_slots(list(routes_by_final))):
        name = f"TST{101 + number}"
        wake = "H" if number % _HEAVY_EVERY == _FIRST_HEAVY else "M"
        final_by_id[name] = final
        aircraft.append(Aircraft(name, time, route=draw_route(final), wake=wake))
    for attempt in count():
        check_stop()
        scenario = spaced_at_entry(design.replace(aircraft=aircraft))
        at_fault = _find_crossing_conflicts(scenario) or _find_schedule_problems(scenario)
        if not at_fault or len(aircraft) == 1:
            break
        if attempt < _MAX_REDRAWS:
            if attempt % 3 == 2:
                # The leader's route may leave no room for any follower, so redraw that too.
                at_fault |= {ahead.id for ahead, each in pairwise(aircraft) if each.id in at_fault}
            aircraft = [
                each.replace(route=draw_route(final_by_id[each.id]))
                if each.id in at_fault
                else each
                for each in aircraft
            ]
        else:
            aircraft = [each for each in aircraft if each.id not in at_fault] or aircraft[:1]
    return scenario


def _slots(finals: Sequence[str]) -> list[tuple[int, str]]:
    """Return each aircraft's nominal time, and the final point for which its route is drawn.

    Even independent runways share one stream of traffic, because no merge point separates the turns
    onto their final approaches.
    """
    return [
        (time, finals[(number + 1) // 2 % len(finals)])
        for number, group in enumerate(_NOMINAL_GROUPS_S)
        for time in group
    ]


def _find_crossing_conflicts(scenario: Scenario) -> set[str]:
    """Return the ids of followers that lose separation at a place where no point sequences them."""
    nominal = {each.id: each.nominal for each in scenario.aircraft}
    flights = {name: entering(scenario, index) for index, name in enumerate(scenario.ids)}
    crossing = set()
    for loss in monitor(scenario.chart, list(flights.values())) if scenario.chart else ():
        leader, follower = loss.ids
        ahead, behind = flights[leader].passes, flights[follower].passes
        first_shared_point_time = min(
            (ahead[point] for point in ahead if point in behind), default=math.inf
        )
        if (
            loss.first < first_shared_point_time
            or abs(nominal[follower] - nominal[leader]) > _CLOSE_PAIR_S
        ):
            crossing.add(follower)
    return crossing


def _find_schedule_problems(scenario: Scenario) -> set[str]:
    """Return the ids of aircraft that make a likely schedule fail, run late or lose separation."""
    for passes in _likely_schedules(scenario):
        if passes is None:
            # With no schedule to inspect, blame the follower of the closest pair.
            pairs = list(pairwise(sorted(scenario.aircraft, key=lambda each: each.nominal)))
            if not pairs:
                return set()
            _, follower = min(pairs, key=lambda pair: pair[1].nominal - pair[0].nominal)
            return {follower.id}
        landing_times = (max(each.values()) for each in passes)
        landings = zip(scenario.aircraft, landing_times, strict=True)
        # The optimum would avoid a long delay by changing the order, which is not tried here.
        if late := {each.id for each, time in landings if time - each.nominal > _MAX_DELAY_S}:
            return late
        plan = fly(scenario, passes)
        if not plan.clear:
            return {loss.ids[1] for loss in plan.losses} | set(plan.unflown)
    return set()


def _likely_schedules(scenario: Scenario) -> Iterator[Sequence[Passes] | None]:
    """Yield up to three schedules that resemble the optimum, or None for one that cannot be made.

    The first separates each close pair by delaying the follower, and the second by advancing the
    leader. The optimum usually lies between them. The third is the greedy schedule. The exact
    method is not used, because it may first have to be compiled.
    """
    wanted = [each.nominal for each in scenario.aircraft]
    delaying = _schedule_in_order(scenario, wanted)
    if delaying is None:
        yield None
        return
    yield [flight.passes for flight in delaying]
    for leader, follower in pairwise(scenario.nominal_order.tolist()):
        wanted[leader] -= delaying[follower].times[-1] - wanted[follower]
    advancing = _schedule_in_order(scenario, wanted)
    yield None if advancing is None else [flight.passes for flight in advancing]
    greedy = solve(scenario, "greedy")
    yield greedy.passes if greedy.safe else None


def _schedule_in_order(scenario: Scenario, wanted: Sequence[int]) -> list[TimedPath] | None:
    """Land the aircraft in nominal order, each at the first safe time from its `wanted` time."""
    queue = PassingQueue(scenario)
    flights = []
    for index in scenario.nominal_order.tolist():
        path = scenario.paths_of(index)[0]
        *upstream, final = queue.ready(index, path)
        ready = [*upstream, max(final, wanted[index])]
        times = earliest_along(path, scenario.allowed_along(index, path), ready)
        if times is None:
            return None
        flights.append(TimedPath(index, path, times))
        queue.serve(flights[-1])
    return smooth_upstream_times(scenario, sorted(flights))
