"""The known flights on the radar scope, and their times, costs and breaches of safety."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from solvers import Scenario, check
from solvers.airspace import Chart, Flight, monitor

# The checker's other rules, such as windows, say which times can be flown. These times come from
# real flights, so only the rules of safety apply.
_SAFETY_RULES = ("separation", "closure", "finals")


@dataclass(frozen=True)
class Breach:
    """A broken rule of safety, from the second `first` to the second `last`."""

    ids: tuple[str, ...]
    first: int
    last: int
    message: str
    point: str | None = None
    """The point that the checker names, or None, as for a loss of separation in flight."""

    @property
    def happens(self) -> int:
        """The second of the breach: its start, or at a point, when the last aircraft passes."""
        return self.first if self.point is None else self.last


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
    def costs(self) -> dict[str, float]:
        costs = self.traffic.costs(list(self.times.values())).tolist()
        return dict(zip(self.times, costs, strict=True))

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """The losses of separation in flight and the breaches at points, in order of time."""
        # The wake rule is left out, as stored attempts are replayed and must keep their scores.
        found = [
            Breach(loss.ids, loss.first, loss.last, loss.text(self.world.start))
            for loss in monitor(self.chart, list(self.flights.values()), wake=False)
        ]
        found += breaches_at_points(self.traffic, self.passes)
        return tuple(sorted(found, key=lambda each: each.first))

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


def breaches_at_points(traffic: Scenario, passes: Mapping[str, Mapping[str, int]]) -> list[Breach]:
    """Run the checker on the times at the points, and return its findings about safety.

    `passes` has each aircraft's time at each of its points, in the order of `traffic`.
    """
    final_times = {name: max(times.values()) for name, times in passes.items()}
    breaches = []
    for violation in check(traffic, list(final_times.values()), passes=list(passes.values())):
        if violation.rule not in _SAFETY_RULES:
            continue
        ids, point = violation.ids, violation.point
        # Aircraft on two different runways share no point, so their final times are compared.
        times = [passes[name].get(point or "", final_times[name]) for name in ids]
        breaches.append(Breach(ids, min(times), max(times), violation.message, point))
    return breaches


def passes_of(flight: Flight) -> dict[str, int]:
    """Return a flight's time at each of its points, rounded to whole seconds."""
    return {point: math.floor(time + 0.5) for point, time in flight.passes.items()}
