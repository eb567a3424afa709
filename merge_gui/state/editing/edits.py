"""Edits of a scenario's aircraft, closures and safe interval.

Aircraft are identified by id, and times are in seconds. An edit that would make the scenario
invalid raises `ScenarioError`.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from solvers import Aircraft, ClassSeparation, PairSeparation, Scenario, UniformSeparation
from solvers.model.intervals import Interval
from solvers.model.separation import Separation

FIRST_ID = "TST101"
DEFAULT_ACCELERATE_S = 60
DEFAULT_DECELERATE_S = 600
DEFAULT_SEPARATION_S = 90
_NEW_AIRCRAFT_GAP_S = 120


def fresh_id(scenario: Scenario) -> str:
    """Return an unused callsign, numbered on from the last aircraft."""
    if not scenario.aircraft:
        return FIRST_ID
    template = scenario.ids[-1]
    numbered = re.fullmatch(r"(.*?)([0-9]{1,9})", template, re.DOTALL)
    stem, digits = numbered.groups() if numbered else (f"{template}-", "1")
    number = int(digits) + 1
    while (identity := f"{stem}{number:0{len(digits)}}") in scenario.index_of:
        number += 1
    return identity


def new_aircraft(scenario: Scenario, nominal: int, like: str | None = None) -> Aircraft:
    """Make an aircraft for the scenario, with this nominal time, without adding it.

    It copies the aircraft whose id is `like` or, by default, the one nearest in time.
    """
    identity = fresh_id(scenario)
    if scenario.aircraft:
        nearest = int(np.abs(scenario.nominal - nominal).argmin())
        template = scenario.aircraft[nearest if like is None else scenario.index_of[like]]
        return template.replace(id=identity, nominal=nominal, pinned=None, final=None)
    wake = _middle_wake_class(scenario)
    if scenario.routes:
        return Aircraft(identity, nominal, wake=wake, route=scenario.routes[0].name)
    return Aircraft(
        identity,
        nominal,
        wake=wake,
        accelerate=DEFAULT_ACCELERATE_S,
        decelerate=DEFAULT_DECELERATE_S,
    )


def add(scenario: Scenario, *aircraft: Aircraft) -> Scenario:
    """Append aircraft. In a pair matrix, each gets the longest intervals that the others have."""
    points = []
    for point in scenario.points:
        separation = point.separation
        if separation is not None:
            separation = _extend_pair_matrix(separation, len(aircraft))
        points.append(point.replace(separation=separation))
    return scenario.replace(
        aircraft=(*scenario.aircraft, *aircraft),
        separation=_extend_pair_matrix(scenario.separation, len(aircraft)),
        points=points,
    )


def add_after_last(scenario: Scenario, route: str) -> Scenario:
    """Add an aircraft on `route`, with a nominal time after all the others."""
    new = new_aircraft(scenario, time_after_last(scenario))
    return add(scenario, new.replace(route=route, accelerate=None, decelerate=None))


def time_after_last(scenario: Scenario) -> int:
    """Return a nominal time for a new aircraft, after all the others.

    On a chart with no aircraft, it is late enough for any route's flight to start at second 0.
    """
    if scenario.aircraft:
        return int(scenario.nominal.max()) + _NEW_AIRCRAFT_GAP_S
    if scenario.chart is None:
        return _NEW_AIRCRAFT_GAP_S
    from merge_gui.state.editing.chart.rebuilding import route_seconds

    return max(route_seconds(scenario.chart).values(), default=_NEW_AIRCRAFT_GAP_S)


def remove(scenario: Scenario, ids: Iterable[str]) -> Scenario:
    """Remove the aircraft with these ids."""
    removed = set(ids)
    return scenario.subset([index for index, id_ in enumerate(scenario.ids) if id_ not in removed])


def change(scenario: Scenario, ids: Iterable[str], **fields: Any) -> Scenario:
    """Give the same values to some fields of several aircraft."""
    return _change_each(scenario, ids, lambda each: each.replace(**fields))


def move(scenario: Scenario, ids: Iterable[str], seconds: int) -> Scenario:
    """Shift nominal times, and the windows with them. Pins stay where they are."""
    return _change_each(scenario, ids, lambda each: each.replace(nominal=each.nominal + seconds))


def set_limits(
    scenario: Scenario, identity: str, *, earliest: int | None = None, latest: int | None = None
) -> Scenario:
    """Move one or both ends of an aircraft's time window to the given times.

    The window may open after the nominal time, but never closes before the nominal time or before
    it opens. A limit that becomes equal to the route's is cleared, so that it follows the route
    again.
    """
    index = scenario.index_of[identity]
    gain = int(scenario.accelerate[index])
    loss = int(scenario.decelerate[index])
    route = scenario.route_of(index)
    fields: dict[str, int | None] = {}
    # With several points, a window also includes the time that the legs can gain or lose. So each
    # limit is changed by the distance that its end moves, rather than computed from the new time.
    if latest is not None and latest != scenario.latest[index]:
        least_loss = max(-gain, 0) if earliest is None else 0
        loss = max(loss + latest - int(scenario.latest[index]), least_loss)
        fields["decelerate"] = None if route and loss == route.decelerate else loss
    if earliest is not None and earliest != scenario.earliest[index]:
        gain = max(gain - earliest + int(scenario.earliest[index]), -loss)
        fields["accelerate"] = None if route and gain == route.accelerate else gain
    return scenario.replace_aircraft(index, **fields)


def pin(scenario: Scenario, times: Mapping[str, int]) -> Scenario:
    """Pin aircraft to fixed times, given by id."""
    return _change_each(scenario, times, lambda each: each.replace(pinned=times[each.id]))


def unpin(scenario: Scenario, ids: Iterable[str]) -> Scenario:
    """Remove the pins of these aircraft."""
    return change(scenario, ids, pinned=None)


def closures_of(scenario: Scenario, point: str | None) -> tuple[Interval, ...]:
    """Return the closures of the point called `point` or, for None, those of the scenario."""
    return next((p.closures for p in scenario.points if p.name == point), scenario.closures)


def add_closure(scenario: Scenario, closure: Interval, point: str | None = None) -> Scenario:
    """Add a closure to the point called `point` or, for None, to the scenario."""
    return set_closure(scenario, len(closures_of(scenario, point)), closure, point)


def set_closure(
    scenario: Scenario, index: int, closure: Interval | None, point: str | None = None
) -> Scenario:
    """Replace the closure at `index` in `closures_of`. None as the closure removes it."""
    closures = list(closures_of(scenario, point))
    closures[index : index + 1] = [] if closure is None else [closure]
    if point is None:
        return scenario.replace(closures=closures)
    return change_point(scenario, point, closures=closures)


def change_point(scenario: Scenario, name: str, /, **fields: Any) -> Scenario:
    """Change fields of the point called `name`, without adjusting routes or aircraft.

    To rename a point or change its leg, use `point_edits`.
    """
    points = [each.replace(**fields) if each.name == name else each for each in scenario.points]
    return scenario.replace(points=points)


def only_interval_s(scenario: Scenario) -> int | None:
    """Return the safe interval τ, if one holds for every pair at every point, or else None.

    An interval that a chart derives from a distance does not count, since it cannot be set.
    """
    if scenario.chart and any(point.separation is not None for point in scenario.chart.points):
        return None
    first, *others = (rules.separation for rules in scenario.rules_at.values())
    if isinstance(first, UniformSeparation) and all(each == first for each in others):
        return first.seconds
    return None


def set_only_interval(scenario: Scenario, seconds: int) -> Scenario:
    """Make `seconds` the safe interval of every pair at every point."""
    separation = UniformSeparation(seconds)
    points = [
        point if point.separation is None else point.replace(separation=separation)
        for point in scenario.points
    ]
    return scenario.replace(separation=separation, points=points)


def _middle_wake_class(scenario: Scenario) -> str | None:
    """The middle one of the wake classes that every class matrix has; None if there is none."""
    separations = [scenario.separation, *(point.separation for point in scenario.points)]
    class_lists = [each.classes for each in separations if isinstance(each, ClassSeparation)]
    if not class_lists:
        return None
    common = [wake for wake in class_lists[0] if all(wake in each for each in class_lists)]
    return common[len(common) // 2] if common else None


def _extend_pair_matrix(separation: Separation, added: int) -> Separation:
    if not isinstance(separation, PairSeparation):
        return separation
    old_table = separation.table
    old_size = len(separation.pairs)
    longest_s = int(old_table.max(initial=0)) or DEFAULT_SEPARATION_S
    table = np.full((old_size + added, old_size + added), longest_s)
    if old_size > 1:
        table[:old_size, :old_size] = old_table
        table[:old_size, old_size:] = old_table.max(axis=1)[:, None]
        table[old_size:, :old_size] = old_table.max(axis=0)
    return PairSeparation(tuple(map(tuple, table.tolist())))


def _change_each(
    scenario: Scenario, ids: Iterable[str], change_one: Callable[[Aircraft], Aircraft]
) -> Scenario:
    aircraft = list(scenario.aircraft)
    for index in {scenario.index_of[each] for each in ids}:
        aircraft[index] = change_one(aircraft[index])
    return scenario.replace(aircraft=aircraft)
