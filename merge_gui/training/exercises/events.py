"""The scripted events of a live exercise, and their effect on the timeline.

Each event has two methods, which take `world` (all the traffic, seen or not), the exercise's timing
and the clock time `now`. `apply` returns the traffic after the event, and raises `ScenarioError`
if the event could affect a frozen aircraft. `describe` returns the announcement for the trainee.
All times are in seconds.

An event changes the traffic in the same way whatever the trainee has done. Only a go-around depends
on the play: it happens when the aircraft reaches the merge point. For the effect of events on the
radar scope, see `scope_events`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from merge_gui.training.exercises.horizons import MIN_TIME_TO_ACT_S, LiveTiming
from solvers import PairSeparation, Scenario, ScenarioError, validation
from solvers.model.clock import format_duration
from solvers.validation import MAX_WINDOW, quote


@dataclass(frozen=True)
class ClosureEvent:
    """At `at`, the trainee learns that the merge point closes from `start` to `end`."""

    kind: ClassVar[str] = "closure"
    title: ClassVar[str] = "Closure"

    at: int
    start: int
    end: int

    def __post_init__(self) -> None:
        _validate_times(self, "at", "start", "end")

    def apply(self, world: Scenario, timing: LiveTiming, now: int) -> Scenario:
        if self.end <= self.start:
            raise ScenarioError("the closure must end after it starts")
        if self.start < now + timing.freeze:
            raise ScenarioError(
                f"aircraft could be frozen inside the closure: announce it by "
                f"{world.clock(self.start - timing.freeze)}"
            )
        return world.replace(closures=(*world.closures, (self.start, self.end)))

    def describe(self, world: Scenario, timing: LiveTiming, now: int) -> str:
        return f"The merge point closes from {world.clock(self.start)} to {world.clock(self.end)}."


@dataclass(frozen=True)
class GoAround:
    """The aircraft passes the merge point, goes around, and is due again `rejoin` s later."""

    kind: ClassVar[str] = "go-around"
    title: ClassVar[str] = "Go-around"

    id: str
    rejoin: int

    def __post_init__(self) -> None:
        validation.name(self.id, "id")
        validation.set_fields(self, rejoin=validation.allowance(self.rejoin, "rejoin"))

    @property
    def second_id(self) -> str:
        """The aircraft's name on its second approach."""
        return f"{self.id}/2"

    def apply(self, world: Scenario, timing: LiveTiming, now: int) -> Scenario:
        index = index_named(world, self.id)
        if self.second_id in world.index_of:
            raise ScenarioError(f"{self.id} can go around only once")
        least = timing.freeze + MIN_TIME_TO_ACT_S
        if self.rejoin < least:
            raise ScenarioError(f"{self.id} would rejoin frozen: give it at least {least} s")
        second_approach = world.aircraft[index].replace(
            id=self.second_id, nominal=now + self.rejoin, pinned=None
        )
        separation = world.separation
        if isinstance(separation, PairSeparation):
            rows = [*range(len(world)), index]
            table = np.maximum(separation.table[np.ix_(rows, rows)], 1)
            separation = PairSeparation(table.tolist())
        return world.replace(aircraft=(*world.aircraft, second_approach), separation=separation)

    def describe(self, world: Scenario, timing: LiveTiming, now: int) -> str:
        return (
            f"{self.id} goes around. It rejoins as {self.second_id}, "
            f"estimating {world.clock(now + self.rejoin)}."
        )


@dataclass(frozen=True)
class Priority:
    """From `at` on, the aircraft's delay costs `weight` times as much."""

    kind: ClassVar[str] = "priority"
    title: ClassVar[str] = "Priority flight"

    at: int
    id: str
    weight: float

    def __post_init__(self) -> None:
        _validate_times(self, "at")
        validation.name(self.id, "id")
        validation.set_fields(self, weight=validation.number(self.weight, "weight", 1, 1000))

    def apply(self, world: Scenario, timing: LiveTiming, now: int) -> Scenario:
        index = _movable_index(world, timing, now, self.id)
        weight = world.aircraft[index].late_weight * self.weight
        return world.replace_aircraft(index, late_weight=weight)

    def describe(self, world: Scenario, timing: LiveTiming, now: int) -> str:
        return self.announcement

    @property
    def announcement(self) -> str:
        return f"{self.id} has priority: its delay now costs {self.weight:g} times as much."


@dataclass(frozen=True)
class NewEstimate:
    """At `at`, the aircraft's nominal time and its assigned time both move by `shift` seconds."""

    kind: ClassVar[str] = "estimate"
    title: ClassVar[str] = "Changed estimate"

    at: int
    id: str
    shift: int

    def __post_init__(self) -> None:
        _validate_times(self, "at")
        validation.name(self.id, "id")
        validation.set_fields(self, shift=_validate_change(self.shift, "shift"))

    def apply(self, world: Scenario, timing: LiveTiming, now: int) -> Scenario:
        index = _movable_index(world, timing, now, self.id, gain=max(-self.shift, 0))
        return world.replace_aircraft(index, nominal=world.aircraft[index].nominal + self.shift)

    def describe(self, world: Scenario, timing: LiveTiming, now: int) -> str:
        estimate = world.clock(world.aircraft[world.index_of[self.id]].nominal + self.shift)
        change = f"{format_duration(abs(self.shift))} {'later' if self.shift > 0 else 'earlier'}"
        return f"{self.id} now estimates {estimate}, {change} than before."


@dataclass(frozen=True)
class NewSeparation:
    """At `at`, the minimum intervals change by `change` seconds for aircraft still far out."""

    kind: ClassVar[str] = "separation"
    title: ClassVar[str] = "Changed separation"

    at: int
    change: int

    def __post_init__(self) -> None:
        _validate_times(self, "at")
        validation.set_fields(self, change=_validate_change(self.change, "change"))

    def apply(self, world: Scenario, timing: LiveTiming, now: int) -> Scenario:
        far = world.nominal >= _first_unfrozen_estimate(world, timing, now)
        if not far.any():
            raise ScenarioError("it comes too late to concern any aircraft")
        rows = world.separation_rows
        either_is_far = far[:, None] | far
        table = world.separation.table[np.ix_(rows, rows)] + np.where(either_is_far, self.change, 0)
        return world.replace(separation=PairSeparation(np.maximum(table, 1).tolist()))

    def describe(self, world: Scenario, timing: LiveTiming, now: int) -> str:
        first = world.clock(_first_unfrozen_estimate(world, timing, now))
        verb = "grows" if self.change > 0 else "shrinks"
        return (
            f"Separation {verb} by {abs(self.change)} s for aircraft estimating {first} or later."
        )


Event = ClosureEvent | GoAround | Priority | NewEstimate | NewSeparation
EVENTS: Mapping[str, type[Event]] = {
    each.kind: each for each in (ClosureEvent, GoAround, Priority, NewEstimate, NewSeparation)
}


def nominal_moment(event: Event, scenario: Scenario) -> int:
    """Return the time at which the event happens if every aircraft keeps its nominal time."""
    if isinstance(event, GoAround):
        return scenario.aircraft[index_named(scenario, event.id)].nominal
    return event.at


def _validate_times(event: object, *names: str) -> None:
    validation.set_fields(event, **{n: validation.instant(getattr(event, n), n) for n in names})


def _validate_change(value: object, place: str) -> int:
    seconds = validation.whole(value, place, -MAX_WINDOW, MAX_WINDOW)
    if seconds == 0:
        raise ScenarioError(f"{place} must not be 0")
    return seconds


def index_named(world: Scenario, identity: str) -> int:
    """Return the index of the aircraft with this id. Raises `ScenarioError` if there is none."""
    if identity not in world.index_of:
        raise ScenarioError(f"there is no aircraft {quote(identity)}")
    return world.index_of[identity]


def _movable_index(
    world: Scenario, timing: LiveTiming, now: int, identity: str, gain: int = 0
) -> int:
    """Return an aircraft's index, provided that at `now` it is in sight and cannot be frozen.

    `gain` is the number of seconds by which the event makes the aircraft earlier.
    """
    index = index_named(world, identity)
    if world.aircraft[index].pinned is not None:
        raise ScenarioError(f"{identity} is pinned")
    appears = world.aircraft[index].nominal - timing.horizon
    last = int(world.earliest[index]) - gain - timing.freeze - 1
    if last < appears:
        raise ScenarioError(f"{identity} could be frozen as it appears: lengthen the horizon")
    if not appears <= now <= last:
        raise ScenarioError(
            f"{identity} is sure to be in sight and not frozen only from "
            f"{world.clock(appears)} to {world.clock(last)}"
        )
    return index


def _first_unfrozen_estimate(world: Scenario, timing: LiveTiming, now: int) -> int:
    """Return the earliest nominal time of an aircraft that cannot be frozen at `now`."""
    return now + timing.freeze + int((world.nominal - world.earliest).max()) + 1
