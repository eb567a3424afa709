"""The checker, which decides whether a schedule is safe. Every result passes through it.

It reads only the fields that the user gave, and none of the windows, gaps, classes or ranks that
`Scenario` derives for the solvers. A mistake in those therefore cannot make an unsafe schedule look
safe. The rules for one aircraft on its own are in `flight_checks`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from solvers import validation
from solvers.arrays import Times
from solvers.model.definition import ScenarioDefinition
from solvers.model.flight_checks import (
    Rule,
    closure_faults,
    flight_faults,
    pin_faults,
    window_faults,
)
from solvers.model.routes import Route
from solvers.model.separation import ClassSeparation, PairSeparation, Separation


@dataclass(frozen=True)
class Violation:
    """One rule that a schedule breaks.

    Attributes
    ----------
    rule
        "window", "gap", "separation", "closure", "pin", "order", "branch", "leg" or "finals".
    ids
        The id of the aircraft, or the ids of a pair. Of a pair, the first is the aircraft that
        passes first; for overtaking, that is the one that overtakes.
    message
        The violation in words, for the user.
    point
        In a scenario with points, the name of the point at which the rule is broken; for a leg, the
        point at which it begins. None if the rule concerns no single named point.
    """

    rule: Rule
    ids: tuple[str, ...]
    message: str
    point: str | None = None


def check(
    scenario: ScenarioDefinition,
    times: Times,
    *,
    limit: int | None = None,
    passes: Sequence[Mapping[str, int]] | None = None,
) -> tuple[Violation, ...]:
    """Return the rules that a schedule breaks. The schedule is safe if there are none.

    Parameters
    ----------
    scenario
        The `Scenario` whose rules apply.
    times
        Each aircraft's final time in whole seconds, in the scenario's order.
    limit
        The most violations to return; None for all. A limit below 1 counts as 1, so that an unsafe
        schedule never looks safe.
    passes
        Each aircraft's time at every point of its branch, by the point's name. If a scenario has
        several points and this is left out, every aircraft breaks the "branch" rule.

    Returns
    -------
    tuple of Violation
        The violations of single aircraft first, and then those of pairs.

    Raises
    ------
    ScenarioError
        If `times` or `passes` does not have one entry for each aircraft, or a time is not a whole
        number in the range of times.
    """
    for given in (times, passes):
        if given is not None and len(given) != len(scenario.aircraft):
            raise validation.ScenarioError(
                f"the schedule has {len(given)} times for {len(scenario.aircraft)} aircraft"
            )
    seconds = list(map(_checked_time, times))
    if not scenario.points:
        violations = _violations_at_one_point(scenario, seconds)
    elif passes is None:
        violations = _violations_at_points(scenario, seconds, _implied_passes(scenario, seconds))
    else:
        whole = [{name: _checked_time(time) for name, time in each.items()} for each in passes]
        violations = _violations_at_points(scenario, seconds, whole)
    return tuple(islice(violations, None if limit is None else max(limit, 1)))


def is_safe(
    scenario: ScenarioDefinition, times: Times, *, passes: Sequence[Mapping[str, int]] | None = None
) -> bool:
    """Return whether a schedule keeps every rule.

    The parameters and errors are those of `check`.
    """
    return not check(scenario, times, limit=1, passes=passes)


def _implied_passes(scenario: ScenarioDefinition, times: list[int]) -> list[dict[str, int]]:
    """Return the passes that final times alone imply. With several points they imply none."""
    if len(scenario.points) == 1:
        return [{scenario.points[0].name: time} for time in times]
    return [{} for _ in times]


def _checked_time(time: object) -> int:
    farthest = 2 * validation.MAX_TIME
    return validation.whole(time, "an assigned time", -farthest, farthest)


def _violations_at_one_point(scenario: ScenarioDefinition, times: list[int]) -> Iterator[Violation]:
    routes: dict[str | None, Route] = {route.name: route for route in scenario.routes}
    for aircraft, time in zip(scenario.aircraft, times, strict=True):
        for rule, fault in (
            *window_faults(aircraft, routes.get(aircraft.route), time - aircraft.nominal),
            *closure_faults(scenario, scenario.closures, time),
            *pin_faults(scenario, aircraft, time),
        ):
            yield Violation(rule, (aircraft.id,), f"{aircraft.id} {fault}")
    yield from _order_violations(scenario, times)
    yield from _separation_violations(scenario, scenario.separation, dict(enumerate(times)))


def _violations_at_points(
    scenario: ScenarioDefinition, times: list[int], passes: list[dict[str, int]]
) -> Iterator[Violation]:
    routes: dict[str | None, Route] = {route.name: route for route in scenario.routes}
    # For each point, the times of the aircraft that pass it, by their index.
    times_at: dict[str, dict[int, int]] = {point.name: {} for point in scenario.points}
    for index, aircraft in enumerate(scenario.aircraft):
        route = routes.get(aircraft.route)
        for rule, fault, where in flight_faults(
            scenario, aircraft, route, times[index], passes[index]
        ):
            yield Violation(rule, (aircraft.id,), f"{aircraft.id} {fault}", where)
        for name in passes[index].keys() & times_at.keys():
            times_at[name][index] = passes[index][name]
    yield from _order_violations(scenario, times)
    for point in scenario.points:
        separation = point.separation or scenario.separation
        yield from _separation_violations(scenario, separation, times_at[point.name], point.name)
        if point.leg is not None:
            yield from _leg_order_violations(scenario, point.name, point.leg.to, times_at)
    finals = {point.name: times_at[point.name] for point in scenario.points if point.leg is None}
    yield from _between_finals_violations(scenario, finals)


def _leg_order_violations(
    scenario: ScenarioDefinition, start: str, end: str, times_at: dict[str, dict[int, int]]
) -> Iterator[Violation]:
    leaving = times_at[start]
    arriving = times_at[end]
    flown = sorted((leaving[index], arriving[index], index) for index in leaving.keys() & arriving)
    for behind, ahead in _inversions([(arrival, index) for _, arrival, index in flown]):
        a, b = scenario.aircraft[behind].id, scenario.aircraft[ahead].id
        yield Violation("leg", (a, b), f"{a} overtakes {b} between {start} and {end}", start)


def _between_finals_violations(
    scenario: ScenarioDefinition, finals: dict[str, dict[int, int]]
) -> Iterator[Violation]:
    passing = sorted(
        (time, index, name) for name, times in finals.items() for index, time in times.items()
    )
    for place, (time, leader, leader_point) in enumerate(passing):
        for later in range(place + 1, len(passing)):
            other_time, follower, follower_point = passing[later]
            if other_time - time >= scenario.between_finals:
                break
            if leader_point != follower_point:
                a, b = scenario.aircraft[leader].id, scenario.aircraft[follower].id
                message = (
                    f"{b} passes {follower_point} {other_time - time} s "
                    f"after {a} passes {leader_point}; "
                    f"different final points must be {scenario.between_finals} s apart"
                )
                yield Violation("finals", (a, b), message, follower_point)


def _inversions(queue: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """Yield the indices (behind, ahead) of each pair in which `behind` passes before `ahead`.

    `queue` lists (time, index) in the order that the aircraft must keep.
    """
    latest_so_far = queue[0][0] if queue else 0
    for place, (time, behind) in enumerate(queue):
        if time >= latest_so_far:
            latest_so_far = time
        else:
            yield from ((behind, ahead) for other_time, ahead in queue[:place] if time < other_time)


def _order_violations(scenario: ScenarioDefinition, times: list[int]) -> Iterator[Violation]:
    if scenario.order == "free":
        return
    queues: dict[str | None, list[tuple[int, int]]] = {}
    for index, aircraft in enumerate(scenario.aircraft):
        if scenario.order == "nominal" or aircraft.route is not None:
            route = aircraft.route if scenario.order == "route" else None
            queues.setdefault(route, []).append((aircraft.nominal, index))
    for route, queue in queues.items():
        where = "" if route is None else f" on route {route}"
        for behind, ahead in _inversions([(times[index], index) for _, index in sorted(queue)]):
            a, b = scenario.aircraft[behind].id, scenario.aircraft[ahead].id
            message = f"{a} overtakes {b}{where}, which the order rule forbids"
            yield Violation("order", (a, b), message)


def _separation_violations(
    scenario: ScenarioDefinition,
    separation: Separation,
    times: dict[int, int],
    point: str | None = None,
) -> Iterator[Violation]:
    aircraft = scenario.aircraft
    where = "" if point is None else f"{point} "
    if isinstance(separation, PairSeparation):
        matrix = separation.pairs
        rows = {index: index for index in times}
    elif isinstance(separation, ClassSeparation):
        matrix = separation.seconds
        rows = {index: separation.classes.index(aircraft[index].wake) for index in times}
    else:
        matrix = ((separation.seconds,),)
        rows = dict.fromkeys(times, 0)
    # Neighbours are not enough: a leader may need more room from an aircraft further behind.
    longest_behind = [max(row) for row in matrix]
    passing = sorted(times, key=times.__getitem__)
    for place, leader in enumerate(passing):
        for later in range(place + 1, len(passing)):
            follower = passing[later]
            apart = times[follower] - times[leader]
            if apart >= longest_behind[rows[leader]]:
                break
            if apart < (needed := matrix[rows[leader]][rows[follower]]):
                a, b = aircraft[leader].id, aircraft[follower].id
                message = (
                    f"{b} passes {where}{apart} s after {a}; the separation must be {needed} s"
                )
                yield Violation("separation", (a, b), message, point)
