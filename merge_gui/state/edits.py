"""Changes to a scenario, as pure functions for `Document.edit` and `Document.preview`.

Aircraft are named by id. A change that the model cannot take raises `ScenarioError`.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from solvers import Aircraft, ClassSeparation, PairSeparation, Scenario
from solvers.model.intervals import Interval

FIRST_ID = "TST101"
DEFAULT_ACCELERATE = 60
DEFAULT_DECELERATE = 600
DEFAULT_SEPARATION = 90


def fresh_id(scenario: Scenario, after: str | None = None) -> str:
    """An unused callsign that continues the numbering of `after`, or of the last aircraft."""
    if after is None and not scenario.aircraft:
        return FIRST_ID
    model = scenario.ids[-1] if after is None else after
    numbered = re.fullmatch(r"(.*?)([0-9]{1,9})", model, re.DOTALL)
    stem, digits = numbered.groups() if numbered else (f"{model}-", "1")
    number = int(digits) + 1
    while (identity := f"{stem}{number:0{len(digits)}}") in scenario.index_of:
        number += 1
    return identity


def new_aircraft(scenario: Scenario, nominal: int, like: str | None = None) -> Aircraft:
    """An aircraft that fits the scenario, modelled on `like` or else on the nearest in time."""
    identity = fresh_id(scenario)
    if scenario.aircraft:
        nearest = int(np.abs(scenario.nominal - nominal).argmin())
        model = scenario.aircraft[nearest if like is None else scenario.index_of[like]]
        return model.replace(id=identity, nominal=nominal, pinned=None)
    wake = None
    if isinstance(scenario.separation, ClassSeparation):
        wake = scenario.separation.classes[len(scenario.separation.classes) // 2]
    if scenario.routes:
        return Aircraft(identity, nominal, wake=wake, route=scenario.routes[0].name)
    return Aircraft(
        identity, nominal, wake=wake, accelerate=DEFAULT_ACCELERATE, decelerate=DEFAULT_DECELERATE
    )


def add(scenario: Scenario, *aircraft: Aircraft) -> Scenario:
    """Append aircraft. In a pair matrix, each gets the longest intervals that the others have."""
    separation = scenario.separation
    if isinstance(separation, PairSeparation):
        known, old = separation.table, len(scenario)
        longest = int(known.max(initial=0)) or DEFAULT_SEPARATION
        table = np.full((old + len(aircraft),) * 2, longest)
        if old > 1:
            table[:old, :old] = known
            table[:old, old:] = known.max(axis=1)[:, None]
            table[old:, :old] = known.max(axis=0)
        separation = PairSeparation(tuple(map(tuple, table.tolist())))
    return scenario.replace(aircraft=(*scenario.aircraft, *aircraft), separation=separation)


def remove(scenario: Scenario, ids: Iterable[str]) -> Scenario:
    gone = set(ids)
    return scenario.subset([at for at, each in enumerate(scenario.ids) if each not in gone])


def change(scenario: Scenario, ids: Iterable[str], **fields: Any) -> Scenario:
    """Give the same values to some fields of several aircraft."""
    return _changed(scenario, ids, lambda each: each.replace(**fields))


def move(scenario: Scenario, ids: Iterable[str], seconds: int) -> Scenario:
    """Shift nominal times, and the windows with them. Pins stay where they are."""
    return _changed(scenario, ids, lambda each: each.replace(nominal=each.nominal + seconds))


def set_limits(
    scenario: Scenario, identity: str, *, earliest: int | None = None, latest: int | None = None
) -> Scenario:
    """Put the ends of a window at these times. Neither goes past the nominal time.

    An end that comes to lie where the route puts it follows the route again.
    """
    index = scenario.index_of[identity]
    nominal, route = scenario.aircraft[index].nominal, scenario.route_of(index)
    fields: dict[str, int | None] = {}
    if earliest is not None and earliest != scenario.earliest[index]:
        gain = max(nominal - earliest, 0)
        fields["accelerate"] = None if route and gain == route.accelerate else gain
    if latest is not None and latest != scenario.latest[index]:
        loss = max(latest - nominal, 0)
        fields["decelerate"] = None if route and loss == route.decelerate else loss
    return scenario.replace_aircraft(index, **fields)


def pin(scenario: Scenario, times: Mapping[str, int]) -> Scenario:
    return _changed(scenario, times, lambda each: each.replace(pinned=times[each.id]))


def unpin(scenario: Scenario, ids: Iterable[str]) -> Scenario:
    return change(scenario, ids, pinned=None)


def add_closure(scenario: Scenario, closure: Interval) -> Scenario:
    return scenario.replace(closures=(*scenario.closures, closure))


def set_closure(scenario: Scenario, place: int, closure: Interval | None) -> Scenario:
    """Move the closure at this place in `closures`, or remove it."""
    closures = list(scenario.closures)
    closures[place : place + 1] = [] if closure is None else [closure]
    return scenario.replace(closures=closures)


def _changed(
    scenario: Scenario, ids: Iterable[str], changer: Callable[[Aircraft], Aircraft]
) -> Scenario:
    aircraft = list(scenario.aircraft)
    for index in {scenario.index_of[each] for each in ids}:
        aircraft[index] = changer(aircraft[index])
    return scenario.replace(aircraft=aircraft)
