"""The known flights on the radar scope, and their times, delays and breaches of the rules.

Safety is judged as controllers judge it. A *loss* scores no points: too few miles and feet in
flight, too little wake distance, a landing in a closure, or too little stagger between dependent
runways. A *missed interval* at a point only costs points. A *trouble* of one aircraft is no loss
either, but costs enough points to fail.
"""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from merge_gui.training.scope.vectoring import Trouble, flight_troubles
from solvers import Scenario, check
from solvers.airspace import Chart, Flight, Loss, State, monitor


class BreachKind(Enum):
    """The rule that a breach breaks."""

    RADAR = auto()
    WAKE = auto()
    CLOSURE = auto()
    STAGGER = auto()
    """Between dependent runways. On parallel finals it takes the place of the radar rule."""
    INTERVAL = auto()
    """The minimum interval at a point. This is the only kind that is not a loss."""


# The checker's other rules, such as windows, say which times can be flown. These times come from
# real flights, so those rules do not apply.
_KIND_OF_CHECKER_RULE = {
    "separation": BreachKind.INTERVAL,
    "closure": BreachKind.CLOSURE,
    "finals": BreachKind.STAGGER,
}


@dataclass(frozen=True)
class Breach:
    """A broken rule, from the second `first` to the second `last`."""

    kind: BreachKind
    ids: tuple[str, ...]
    """The aircraft. Of a pair, the leader comes first."""
    first: int
    last: int
    message: str
    """Who, where, how close, and what was needed."""
    point: str | None = None
    """The point at which the rule is broken, or None for a loss in flight."""

    @property
    def is_loss(self) -> bool:
        """Whether the breach makes the session unsafe."""
        return self.kind is not BreachKind.INTERVAL

    @property
    def happens(self) -> int:
        """The second of the breach: its start, or at a point, when the last aircraft passes."""
        return self.first if self.point is None else self.last


class PairSpacing(NamedTuple):
    """How far one aircraft is behind another at a point, and how far it must be."""

    point: str
    seconds: int
    needed_s: int
    miles: float
    """The NM between the two along their tracks, as they pass the point."""
    needed_miles: float
    """What `miles` would be at exactly the minimum interval."""

    @property
    def spare_s(self) -> int:
        """The seconds over the minimum interval; negative if the interval is missed."""
        return self.seconds - self.needed_s

    @property
    def miles_text(self) -> str:
        """The spacing, such as `4.1 NM`. One that is too small never reads as the minimum."""
        miles = round(self.miles, 1)
        if self.spare_s < 0:
            miles = min(miles, round(self.needed_miles, 1) - 0.1)
        return f"{miles:.1f} NM"


@dataclass(frozen=True, eq=False)
class Sky:
    """The flights of all known aircraft, as they will be flown if nothing more is said."""

    world: Scenario
    """All the traffic, known or not, as changed by the events so far."""
    flights: Mapping[str, Flight]

    @property
    def chart(self) -> Chart:
        assert self.world.chart is not None
        return self.world.chart

    @cached_property
    def traffic(self) -> Scenario:
        """The known part of `world`."""
        known = [index for index, each in enumerate(self.world.ids) if each in self.flights]
        return self.world if len(known) == len(self.world) else self.world.subset(known)

    @cached_property
    def passes(self) -> dict[str, dict[str, int]]:
        """Each aircraft's time at each of its points, in the order of `traffic`."""
        return {each: passes_of(self.flights[each]) for each in self.traffic.ids}

    @cached_property
    def times(self) -> dict[str, int]:
        """Each aircraft's time at its final point."""
        return {name: max(passes.values()) for name, passes in self.passes.items()}

    @cached_property
    def delays(self) -> dict[str, int]:
        """The seconds by which each aircraft lands after its nominal time; 0 if it is early."""
        return {
            each.id: max(self.times[each.id] - each.nominal, 0) for each in self.traffic.aircraft
        }

    @cached_property
    def costs(self) -> dict[str, float]:
        """Each aircraft's delay as the score counts it, which is more if it has priority."""
        return {each.id: self.delays[each.id] * each.late_weight for each in self.traffic.aircraft}

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """The losses and the missed intervals together, in order of time."""
        in_flight = monitor(self.chart, list(self.flights.values()))
        found = [self._breach_in_flight(each) for each in in_flight]
        return tuple(sorted([*found, *self._breaches_at_points], key=lambda each: each.first))

    @cached_property
    def _breaches_at_points(self) -> list[Breach]:
        """The breaches that are found without the slow monitor, in order of time."""
        found = map(self._in_miles, breaches_at_points(self.traffic, self.passes))
        return sorted(found, key=lambda each: each.first)

    @property
    def losses(self) -> tuple[Breach, ...]:
        """The breaches that make the session unsafe, in order of time."""
        return tuple(each for each in self.breaches if each.is_loss)

    @property
    def missed_intervals(self) -> tuple[Breach, ...]:
        """The breaches that only cost points, in order of time."""
        return tuple(each for each in self._breaches_at_points if not each.is_loss)

    @cached_property
    def troubles(self) -> tuple[Trouble, ...]:
        """The aircraft that leave the area or are too high to land, in order of time."""
        found = (each for flight in self.flights.values() for each in flight_troubles(flight))
        return tuple(sorted(found, key=lambda each: each.at))

    def final_of(self, callsign: str) -> str:
        """Return the final point to which an aircraft is routed."""
        return self.flights[callsign].tracks[-1].course.to

    def interval(self, leader: str, follower: str, point: str) -> int:
        """Return the minimum interval between two aircraft at a point, in seconds."""
        index_of = self.world.index_of
        return self.world.tau(index_of[leader], index_of[follower], point)

    def room(self, leader: str, follower: str, passes: Mapping[str, Mapping[str, int]]) -> int:
        """Return the seconds over the minimum interval, at the tightest point that two share."""
        ahead, behind = passes[leader], passes[follower]
        return min(
            behind[point] - ahead[point] - self.interval(leader, follower, point)
            for point in ahead.keys() & behind.keys()
        )

    def spacing(
        self,
        leader: str,
        follower: str,
        point: str,
        passes: Mapping[str, Mapping[str, int]] | None = None,
    ) -> PairSpacing:
        """Return the spacing of two aircraft at a point, by `passes` or else by the true times."""
        passes = passes or self.passes
        seconds = passes[follower][point] - passes[leader][point]
        needed_s = self.interval(leader, follower, point)
        return self._spacing_from_seconds(leader, follower, point, seconds, needed_s)

    def _spacing_from_seconds(
        self, leader: str, follower: str, point: str, seconds: int, needed_s: int
    ) -> PairSpacing:
        """Return the spacing of two aircraft that are `seconds` apart, and need `needed_s`."""
        miles = self._miles_apart(leader, follower, point, seconds)
        needed_miles = self._miles_apart(leader, follower, point, needed_s)
        return PairSpacing(point, seconds, needed_s, miles, needed_miles)

    def tightest_spacing(self, leader: str, follower: str) -> PairSpacing:
        """Return the spacing with the least time to spare, of all the points that two share."""
        shared = (point for point in self.passes[leader] if point in self.passes[follower])
        spacings = (self.spacing(leader, follower, point) for point in shared)
        return min(spacings, key=lambda each: each.spare_s)

    def _miles_apart(self, leader: str, follower: str, point: str, seconds: float) -> float:
        """Return the NM between two aircraft if they pass a point `seconds` apart.

        The distance is measured before the point and after it. The smaller counts, as it does when
        a chart's miles are turned into an interval. Negative seconds give a negative distance.
        """
        ahead, behind = self.flights[leader], self.flights[follower]
        miles = _miles_flown(behind, behind.passes[point] - abs(seconds), behind.passes[point])
        if point in ahead.passes and point != self.final_of(leader):
            after = _miles_flown(ahead, ahead.passes[point], ahead.passes[point] + abs(seconds))
            miles = min(miles, after)
        return math.copysign(miles, seconds)

    def _breach_in_flight(self, loss: Loss) -> Breach:
        message = loss.text(self.world.start)
        if loss.wake_miles is not None:
            return Breach(BreachKind.WAKE, loss.ids, loss.first, loss.last, message)
        minima = self.chart.minima
        message += f"; they need {minima.miles:g} NM or {minima.feet:,.0f} ft"
        return Breach(BreachKind.RADAR, loss.ids, loss.first, loss.last, message)

    def _in_miles(self, breach: Breach) -> Breach:
        """Reword the checker's finding about a pair, which is in seconds."""
        if breach.kind is BreachKind.CLOSURE:
            return breach
        leader, follower = breach.ids
        point = breach.point or self.final_of(follower)
        if breach.kind is BreachKind.STAGGER:
            seconds = breach.last - breach.first
            needed_s = self.world.between_finals
            spacing = self._spacing_from_seconds(leader, follower, point, seconds, needed_s)
            where = f"from {point} as {leader} lands on {self.final_of(leader)}"
            rule = "dependent runways need"
        else:
            spacing = self.spacing(leader, follower, point)
            where = f"behind {leader} at {point}"
            rule = "it should be"
        message = (
            f"{follower} is {spacing.miles_text} ({spacing.seconds} s) {where}; "
            f"{rule} {spacing.needed_miles:.1f} NM ({spacing.needed_s} s)"
        )
        return dataclasses.replace(breach, message=message)


def breaches_at_points(traffic: Scenario, passes: Mapping[str, Mapping[str, int]]) -> list[Breach]:
    """Run the checker on the times at the points, and return the breaches that it finds.

    `passes` has each aircraft's time at each of its points, in the order of `traffic`.
    """
    final_times = {name: max(times.values()) for name, times in passes.items()}
    breaches = []
    for violation in check(traffic, list(final_times.values()), passes=list(passes.values())):
        if violation.rule not in _KIND_OF_CHECKER_RULE:
            continue
        ids, point = violation.ids, violation.point
        # Aircraft on two different runways share no point, so their final times are compared.
        times = [passes[name].get(point or "", final_times[name]) for name in ids]
        kind = _KIND_OF_CHECKER_RULE[violation.rule]
        breaches.append(Breach(kind, ids, min(times), max(times), violation.message, point))
    return breaches


def passes_of(flight: Flight) -> dict[str, int]:
    """Return a flight's time at each of its points, rounded to whole seconds."""
    return {point: math.floor(time + 0.5) for point, time in flight.passes.items()}


def state_at(flight: Flight, time: int) -> State:
    """Return a flight's state at a `time` from its entry on. After its end, return the last one."""
    state = flight.at(min(time, flight.end))
    assert state is not None
    return state


def _miles_flown(flight: Flight, first: float, last: float) -> float:
    """Return the NM flown between two times. Outside the area, the flight keeps its speed."""
    samples = flight.seconds
    at_first, at_last = np.interp([first, last], samples.time, flight.miles_flown)
    before_entry = max(samples.time[0] - first, 0) * samples.groundspeed[0] / 3600
    after_end = max(last - samples.time[-1], 0) * samples.groundspeed[-1] / 3600
    return float(before_entry + at_last - at_first + after_end)
