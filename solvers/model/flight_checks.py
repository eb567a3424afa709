"""The checker's rules for one aircraft on its own: window, gaps, closures, pin, branch and legs.

Like `checker`, this module reads only the fields that the user gave. Times are whole seconds.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Literal

from solvers.model.aircraft import Aircraft
from solvers.model.definition import ScenarioDefinition
from solvers.model.intervals import Interval
from solvers.model.points import Point
from solvers.model.routes import Branch, Hold, Route, Stretch

Rule = Literal["window", "gap", "separation", "closure", "pin", "order", "branch", "leg", "finals"]

Fault = tuple[Rule, str]
"""A broken rule, and the message about it without the aircraft's id at its start."""


def window_faults(aircraft: Aircraft, route: Route | None, delay: int) -> Iterator[Fault]:
    """Yield a fault if `delay` is in a gap of `route`, and one if it is outside the window."""
    max_gain = aircraft.accelerate
    max_loss = aircraft.decelerate
    if route is not None:
        stretches = [scheme for scheme in route.schemes if isinstance(scheme, Stretch)]
        without_holding = route.slow_down + sum(stretch.up_to for stretch in stretches)
        by_holding = 0
        for hold in route.schemes:
            if isinstance(hold, Hold):
                by_holding = hold.lap * hold.laps
                if 0 < delay < by_holding and delay % hold.lap > without_holding:
                    yield "gap", f"cannot lose {delay} s: that is in a gap of route {route.name}"
        if max_gain is None:
            max_gain = route.accelerate
        if max_loss is None:
            max_loss = by_holding + without_holding
    if max_gain is not None and delay < -max_gain:
        limit = f"can gain {max_gain} s" if max_gain >= 0 else f"must lose at least {-max_gain} s"
        yield "window", f"is {_lateness(delay)}, outside its window: it {limit}"
    if max_loss is not None and delay > max_loss:
        yield "window", f"is {delay} s late, outside its window: it can lose {max_loss} s"


def _lateness(delay: int) -> str:
    if delay == 0:
        return "on time"
    return f"{delay} s late" if delay > 0 else f"{-delay} s early"


def closure_faults(
    scenario: ScenarioDefinition, closures: Iterable[Interval], time: int, where: str = ""
) -> Iterator[Fault]:
    """Yield a fault for each of `closures` that has `time` strictly inside it.

    `where` is the point's name followed by a space, or is empty if the point has no name.
    """
    for start, end in closures:
        if start < time < end:
            closed = f"from {scenario.clock(start)} to {scenario.clock(end)}"
            yield "closure", f"passes {where}at {scenario.clock(time)}, inside the closure {closed}"


def pin_faults(scenario: ScenarioDefinition, aircraft: Aircraft, time: int) -> Iterator[Fault]:
    """Yield a fault if the aircraft is pinned at another time than `time`."""
    if aircraft.pinned is not None and time != aircraft.pinned:
        pin = scenario.clock(aircraft.pinned)
        yield "pin", f"is pinned at {pin} but passes at {scenario.clock(time)}"


def flight_faults(
    scenario: ScenarioDefinition,
    aircraft: Aircraft,
    route: Route | None,
    time: int,
    passes: Mapping[str, int],
) -> Iterator[tuple[Rule, str, str | None]]:
    """Yield the faults of one aircraft in a scenario with points, each with its point's name.

    `time` is the aircraft's final time, and `passes` its time at each point. If those points are
    not the points of one of its branches, that is the only fault, and it names no point.
    """
    allowed = _allowed_branches(scenario, aircraft, route)
    matching = [(branch, way) for branch, way in allowed if {p.name for p in way} == set(passes)]
    if not matching:
        given = f"has times at {', '.join(map(str, passes))}" if passes else "has no point's time"
        known = dict.fromkeys(" → ".join(point.name for point in way) for _, way in allowed)
        yield "branch", f"{given}, but must fly {' or '.join(known)}", None
        return
    _, way = matching[0]
    first = way[0].name
    final = way[-1].name
    if passes[final] != time:
        stated = scenario.clock(time)
        actual = scenario.clock(passes[final])
        yield "branch", f"has the time {stated}, but passes its final point at {actual}", final

    delay = passes[first] + sum(p.leg.seconds for p in way if p.leg) - aircraft.nominal
    # Two branches of different length may lead into one point. The aircraft may use either.
    faults_by_branch = [
        list(window_faults(aircraft, route, delay - branch.longer)) for branch, _ in matching
    ]
    for rule, fault in min(faults_by_branch, key=len):
        yield rule, f"at {first} {fault}", first

    yield from _leg_faults(way, passes)
    for point in way:
        closures = point.closures
        if point.leg is None:
            closures += scenario.closures
        for rule, fault in closure_faults(scenario, closures, passes[point.name], f"{point.name} "):
            yield rule, fault, point.name
    for rule, fault in pin_faults(scenario, aircraft, time):
        yield rule, fault, final


def _allowed_branches(
    scenario: ScenarioDefinition, aircraft: Aircraft, route: Route | None
) -> list[tuple[Branch, list[Point]]]:
    """Return each branch that the aircraft may take, with its points in the order flown."""
    points = {point.name: point for point in scenario.points}
    if route is not None and route.to:
        branches = list(route.to)
    else:
        branches = [Branch(point.name) for point in scenario.points if point.leg is None]
    ways = [(branch, _points_from(branch.point, points)) for branch in branches]
    return [(branch, way) for branch, way in ways if aircraft.final in (None, way[-1].name)]


def _leg_faults(way: list[Point], passes: Mapping[str, int]) -> Iterator[tuple[Rule, str, str]]:
    for point in way:
        leg = point.leg
        if leg is None:
            continue
        flown = passes[leg.to] - passes[point.name]
        least = leg.seconds - leg.accelerate
        most = leg.seconds + leg.slow_down + sum(stretch.up_to for stretch in leg.schemes)
        if not least <= flown <= most:
            between = f"from {point.name} to {leg.to}"
            fault = f"takes {flown} s {between}; that leg takes {least} to {most} s"
            yield "leg", fault, point.name


def _points_from(name: str, points: Mapping[str, Point]) -> list[Point]:
    way = [points[name]]
    while (leg := way[-1].leg) is not None:
        way.append(points[leg.to])
    return way
