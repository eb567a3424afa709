"""The judge of every schedule.

It reads only the fields that the user gave, and none of the windows, gaps, classes or ranks
that `Scenario` derives for the solvers, so a fault there cannot hide from it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Literal

from solvers import validation
from solvers.arrays import Times
from solvers.model.aircraft import Aircraft
from solvers.model.routes import Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation, PairSeparation

Rule = Literal["window", "gap", "separation", "closure", "pin", "order"]


@dataclass(frozen=True)
class Violation:
    """A broken rule. Of a pair, `ids` names first the aircraft that passes first."""

    rule: Rule
    ids: tuple[str, ...]
    message: str


def check(scenario: Scenario, times: Times, *, limit: int | None = None) -> tuple[Violation, ...]:
    """The rules that a schedule breaks, at most `limit` of them. None broken means safe."""
    if len(times) != len(scenario.aircraft):
        raise validation.ScenarioError(
            f"the schedule has {len(times)} times for {len(scenario.aircraft)} aircraft"
        )
    farthest = 2 * validation.MAX_TIME
    seconds = [validation.whole(time, "an assigned time", -farthest, farthest) for time in times]
    return tuple(islice(_violations(scenario, seconds), None if limit is None else max(limit, 1)))


def is_safe(scenario: Scenario, times: Times) -> bool:
    """Whether a schedule keeps every rule."""
    return not check(scenario, times, limit=1)


def _violations(scenario: Scenario, times: list[int]) -> Iterator[Violation]:
    routes: dict[str | None, Route] = {route.name: route for route in scenario.routes}
    for aircraft, time in zip(scenario.aircraft, times, strict=True):
        for rule, fault in _own_faults(scenario, aircraft, routes.get(aircraft.route), time):
            yield Violation(rule, (aircraft.id,), f"{aircraft.id} {fault}")
    yield from _overtakes(scenario, times)
    yield from _close_pairs(scenario, times)


def _own_faults(
    scenario: Scenario, aircraft: Aircraft, route: Route | None, time: int
) -> Iterator[tuple[Rule, str]]:
    delay = time - aircraft.nominal
    gain, loss = aircraft.accelerate, aircraft.decelerate
    if route is not None:
        free = route.slow_down + sum(s.up_to for s in route.schemes if isinstance(s, Stretch))
        holds = [(s.lap, s.laps) for s in route.schemes if isinstance(s, Hold)]
        lap, laps = holds[0] if holds else (1, 0)
        gain = route.accelerate if gain is None else gain
        loss = lap * laps + free if loss is None else loss
        if 0 < delay < lap * laps and delay % lap > free:
            yield "gap", f"cannot lose {delay} s: that is in a gap of route {route.name}"
    if gain is not None and delay < -gain:
        yield "window", f"is {-delay} s early, outside its window: it can gain {gain} s"
    if loss is not None and delay > loss:
        yield "window", f"is {delay} s late, outside its window: it can lose {loss} s"
    for start, end in scenario.closures:
        if start < time < end:
            closed = f"from {scenario.clock(start)} to {scenario.clock(end)}"
            yield "closure", f"passes at {scenario.clock(time)}, inside the closure {closed}"
    if aircraft.pinned is not None and time != aircraft.pinned:
        pin = scenario.clock(aircraft.pinned)
        yield "pin", f"is pinned at {pin} but passes at {scenario.clock(time)}"


def _overtakes(scenario: Scenario, times: list[int]) -> Iterator[Violation]:
    if scenario.order == "free":
        return
    queues: dict[str | None, list[tuple[int, int]]] = {}
    for index, aircraft in enumerate(scenario.aircraft):
        if scenario.order == "nominal" or aircraft.route is not None:
            route = aircraft.route if scenario.order == "route" else None
            queues.setdefault(route, []).append((aircraft.nominal, index))
    for route, queue in queues.items():
        ranked = [index for _, index in sorted(queue)]
        if all(times[a] <= times[b] for a, b in pairwise(ranked)):
            continue
        where = "" if route is None else f" on route {route}"
        latest_so_far = times[ranked[0]]
        for place, behind in enumerate(ranked):
            if times[behind] >= latest_so_far:
                latest_so_far = times[behind]
                continue
            for ahead in ranked[:place]:
                if times[behind] < times[ahead]:
                    a, b = scenario.aircraft[behind].id, scenario.aircraft[ahead].id
                    message = f"{a} overtakes {b}{where}, which the order rule forbids"
                    yield Violation("order", (a, b), message)


def _close_pairs(scenario: Scenario, times: list[int]) -> Iterator[Violation]:
    separation, aircraft = scenario.separation, scenario.aircraft
    if isinstance(separation, PairSeparation):
        matrix, rows = separation.pairs, list(range(len(aircraft)))
    elif isinstance(separation, ClassSeparation):
        matrix = separation.seconds
        rows = [separation.classes.index(each.wake) for each in aircraft]
    else:
        matrix, rows = ((separation.seconds,),), [0] * len(aircraft)
    longest_behind = [max(row) for row in matrix]
    passing = sorted(range(len(times)), key=times.__getitem__)
    for place, leader in enumerate(passing):
        for later in range(place + 1, len(passing)):
            follower = passing[later]
            apart = times[follower] - times[leader]
            if apart >= longest_behind[rows[leader]]:
                break
            if apart < (needed := matrix[rows[leader]][rows[follower]]):
                a, b = aircraft[leader].id, aircraft[follower].id
                message = f"{b} passes {apart} s after {a}; the separation must be {needed} s"
                yield Violation("separation", (a, b), message)
