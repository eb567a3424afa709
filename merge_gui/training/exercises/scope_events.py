"""The effect of scripted events on the radar scope, where they never move an aircraft in flight."""

from collections.abc import Callable

import numpy as np

from merge_gui.training.exercises.events import (
    ClosureEvent,
    Event,
    GoAround,
    NewEstimate,
    NewSeparation,
    Priority,
    index_named,
)
from merge_gui.training.exercises.scope import entry_of
from solvers import Aircraft, PairSeparation, Scenario, ScenarioError
from solvers.airspace import entering
from solvers.arrays import Ints
from solvers.model.clock import format_duration

_IN_TRAIL_S = 100
"""The least time between a go-around and another aircraft that enters at the same fix."""


def apply_event(event: Event, world: Scenario, now: int) -> tuple[Scenario, str]:
    """Return the traffic after an event at `now`, and the announcement for the trainee.

    Raises `ScenarioError` if the event cannot happen at that time.
    """
    match event:
        case ClosureEvent():
            return _apply_closure(event, world, now)
        case GoAround():
            return _apply_go_around(event, world, now)
        case Priority():
            index = index_named(world, event.id)
            weight = world.aircraft[index].late_weight * event.weight
            return world.replace_aircraft(index, late_weight=weight), event.announcement
        case NewEstimate():
            return _apply_new_estimate(event, world, now)
        case NewSeparation():
            return _apply_new_separation(event, world, now)


def intervals_at(world: Scenario, point: str) -> Ints:
    """Return the minimum interval in seconds of each pair at a point, with a row per leader."""
    separation, rows, _ = world.rules_at[point]
    return separation.table[np.ix_(rows, rows)]


def _apply_closure(event: ClosureEvent, world: Scenario, now: int) -> tuple[Scenario, str]:
    if event.end <= event.start:
        raise ScenarioError("the closure must end after it starts")
    if event.start <= now:
        raise ScenarioError("the closure must be announced before it starts")
    subject = (
        f"The approach to {world.finals[0]} closes"
        if len(world.finals) == 1
        else "All runways close"
    )
    return (
        world.replace(closures=(*world.closures, (event.start, event.end))),
        f"{subject} from {world.clock(event.start)} to {world.clock(event.end)}.",
    )


def _apply_go_around(event: GoAround, world: Scenario, now: int) -> tuple[Scenario, str]:
    index = index_named(world, event.id)
    if event.second_id in world.index_of:
        raise ScenarioError(f"{event.id} can go around only once")
    flights = [entering(world, at) for at in range(len(world))]
    fixes = [each.tracks[0].course.waypoints[0].fix for each in flights]
    enters = now + max(event.rejoin, 1)
    entries_at_fix = [
        flight.entry for flight, fix in zip(flights, fixes, strict=True) if fix == fixes[index]
    ]
    for entry in sorted(entries_at_fix):
        if abs(entry - enters) < _IN_TRAIL_S:
            enters = entry + _IN_TRAIL_S
    first = world.aircraft[index]
    second_approach = first.replace(
        id=event.second_id, nominal=first.nominal + enters - flights[index].entry
    )
    rows = [*range(len(world)), index]
    return (
        _with_intervals(
            world, lambda table: table[np.ix_(rows, rows)], (*world.aircraft, second_approach)
        ),
        f"{event.id} goes around. It is handed back as {second_approach.id} at {fixes[index]}, "
        f"at {world.clock(enters)}.",
    )


def _apply_new_estimate(event: NewEstimate, world: Scenario, now: int) -> tuple[Scenario, str]:
    index = index_named(world, event.id)
    entry = entry_of(world, index)
    last = min(entry, entry + event.shift)
    if now >= last:
        raise ScenarioError(f"it must be told before {event.id} enters, at {world.clock(last)}")
    change = f"{format_duration(abs(event.shift))} {'later' if event.shift > 0 else 'earlier'}"
    return (
        world.replace_aircraft(index, nominal=world.aircraft[index].nominal + event.shift),
        f"{event.id} will enter at {world.clock(entry + event.shift)}, {change} than expected.",
    )


def _apply_new_separation(event: NewSeparation, world: Scenario, now: int) -> tuple[Scenario, str]:
    far = np.array([entry_of(world, index) > now for index in range(len(world))])
    if not far.any():
        raise ScenarioError("it comes too late to concern any aircraft")
    either_is_far = far[:, None] | far
    change = np.where(either_is_far, event.change, 0)
    verb = "grows" if event.change > 0 else "shrinks"
    return (
        _with_intervals(world, lambda table: table + change, world.aircraft),
        f"Separation {verb} by {abs(event.change)} s for aircraft that have not yet entered.",
    )


def _with_intervals(
    world: Scenario, changed: Callable[[Ints], Ints], aircraft: tuple[Aircraft, ...]
) -> Scenario:
    """Return the world with these aircraft, and with `changed` applied to each point's table."""
    tables = [
        PairSeparation(np.maximum(changed(intervals_at(world, point.name)), 1).tolist())
        for point in world.points
    ]
    points = [p.replace(separation=table) for p, table in zip(world.points, tables, strict=True)]
    return world.replace(aircraft=aircraft, points=points, separation=tables[-1])
