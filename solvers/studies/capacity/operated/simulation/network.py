"""A design's separation rules as plain numbers, fast enough to place millions of aircraft.

The rules are those of `solvers.model.passing`: aircraft keep one order at every point, and each
takes the earliest times that are safely behind all the aircraft before it.

Every rule is a numbered gate that opens at some time. There is a gate for each wake class at each
point, one for the interval between final points at each point, and one for each group of aircraft
that must keep its order. An aircraft waits until its gates are open, and then shuts some for a
while.
"""

import math
from typing import NamedTuple

from solvers.model.intervals import subtract_holes
from solvers.model.points import BranchPath
from solvers.model.routes import Route
from solvers.model.scenario import Scenario
from solvers.traffic.source import TrafficArrival

GateTimes = list[float]
"""For each gate, the time at which it next opens."""

_NO_ORDER_GATE = 0
"""The order gate of aircraft that have no order to keep. It is never shut."""


class GatedPath(NamedTuple):
    """The gates and flight times of one path, for aircraft of one profile."""

    path: BranchPath
    rows: tuple[int, ...]
    """At each point, the aircraft's row in the separation table."""
    gates: tuple[int, ...]
    """At each point, the gate of the aircraft's wake class."""
    finals_gate: int
    """The gate that aircraft at the other final points shut."""
    order_gate: int
    """The gate that aircraft which it may not overtake shut."""
    legs: tuple[tuple[int, int], ...]
    """The least and the most seconds on each leg."""
    shuts: tuple[tuple[int, int, float], ...]
    """For each gate that it shuts: the gate, the index of the point whose time counts, and for how
    many seconds.
    """
    offset: int
    """The seconds from the nominal time to the undisturbed time at the first point."""


class AircraftProfile(NamedTuple):
    """The profile that all aircraft with the same route, wake class and window share."""

    route: Route | None
    ways: tuple[GatedPath, ...]
    """The paths that the aircraft can take."""
    pieces: tuple[tuple[float, float], ...]
    """The intervals of delay in seconds, negative for a gain, that can be flown before the first
    point.
    """
    group: int
    """The order gate. Aircraft that share one, other than 0, must keep their order."""


Placing = tuple[GatedPath, list[float]]
"""An aircraft's planned path, and its time at each point of that path."""


class GateNetwork:
    """The gates of one design, and a cache of its aircraft profiles.

    Parameters
    ----------
    design
        The routes, points, separations and order rule.
    buffer
        The seconds added to every separation, and to the interval between final points.
    at_merges
        Whether the buffer is also added at the points before a final one.
    boundless
        Whether every aircraft can absorb any delay, whatever its route allows.
    """

    def __init__(
        self, design: Scenario, buffer: float, *, at_merges: bool = True, boundless: bool = False
    ) -> None:
        self.design = design
        self._buffer = buffer
        self._merge_buffer = buffer if at_merges else 0
        self._boundless = boundless
        self._profiles: dict[tuple[object, ...], AircraftProfile] = {}
        gates: list[tuple[str, object]] = [("unbound", None), ("order", None)]
        gates += [("order", route.name) for route in design.routes]
        for point, rules in design.rules_at.items():
            gates += [("finals", point)]
            gates += [("class", (point, row)) for row in range(len(rules.separation.table))]
        self._gate = {gate: number for number, gate in enumerate(gates)}

    def empty_sky(self) -> GateTimes:
        """Return the opening times before any aircraft has passed: all gates are open."""
        return [-math.inf] * len(self._gate)

    def kind_of(self, arrival: TrafficArrival) -> AircraftProfile:
        """Return the profile of `arrival`. Raises `ScenarioError` if the design cannot take it."""
        like = arrival.like
        key = (like.route, arrival.wake, like.accelerate, like.decelerate, like.final)
        if key not in self._profiles:
            alone = self.design.replace(aircraft=[like.replace(wake=arrival.wake)])
            self._profiles[key] = self._build_profile(alone)
        return self._profiles[key]

    def _build_profile(self, alone: Scenario) -> AircraftProfile:
        route = alone.route_of(0)
        group = _NO_ORDER_GATE
        if alone.order == "nominal":
            group = self._gate["order", None]
        elif alone.order == "route" and route is not None:
            group = self._gate["order", route.name]
        window = (-int(alone.accelerate[0]), int(alone.decelerate[0]))
        pieces = subtract_holes(window, route.gaps if route else ())
        ways = tuple(self._build_path(alone, path, group) for path in alone.paths_of(0))
        if self._boundless:
            return AircraftProfile(route, ways, ((window[0], math.inf),), group)
        return AircraftProfile(route, ways, pieces, group)

    def _build_path(self, alone: Scenario, path: BranchPath, group: int) -> GatedPath:
        rows = tuple(int(alone.rules_at[point].rows[0]) for point in path.points)
        last = len(rows) - 1
        shuts: list[tuple[int, int, float]] = []
        for at, (point, row) in enumerate(zip(path.points, rows, strict=True)):
            separations = alone.rules_at[point].separation.table[row].tolist()
            buffer = self._buffer if at == last else self._merge_buffer
            for follower, seconds in enumerate(separations):
                shuts.append((self._gate["class", (point, follower)], at, seconds + buffer))
        if between := alone.between_finals:
            others = (final for final in alone.finals if final != path.final)
            shuts += [(self._gate["finals", f], last, between + self._buffer) for f in others]
        if group != _NO_ORDER_GATE:
            shuts.append((group, last, 0))
        return GatedPath(
            path,
            rows,
            tuple(self._gate["class", at] for at in zip(path.points, rows, strict=True)),
            self._gate["finals", path.final],
            group,
            tuple((leg.least, leg.most) for leg in path.legs),
            tuple(shuts),
            path.offsets[0],
        )


def place(kind: AircraftProfile, estimate: float, gain: float, free: GateTimes) -> Placing | None:
    """Plan an aircraft for the earliest final time on any of its paths.

    Parameters
    ----------
    kind
        The aircraft's profile.
    estimate
        Its estimated undisturbed final time, in seconds.
    gain
        The most seconds by which it may be sped up.
    free
        The opening times of the gates.

    Returns
    -------
    Placing or None
        The path and the times; None if the aircraft cannot absorb the delay on any path.
    """
    best: Placing | None = None
    for way in kind.ways:
        path, _, gates, finals_gate, order_gate, legs, _, offset = way
        soonest = estimate + path.longer - gain
        time = max(free[gates[-1]], free[finals_gate], free[order_gate], soonest)
        times = [time]
        # Work back to the first point, absorbing as much delay as possible on the legs.
        if legs:
            for at in range(len(legs) - 1, -1, -1):
                time = max(free[gates[at]], time - legs[at][1])
                times.insert(0, time)
            time = max(time, estimate + offset - gain)
        # Round up to a delay that the route can give. If there is none, skip this path.
        change = time - estimate - offset
        for first, last in kind.pieces:
            if change <= last:
                times[0] = time if change >= first else estimate + offset + first
                break
        else:
            continue
        # Carry any added delay forward to the final point.
        for at, (least, _) in enumerate(legs):
            times[at + 1] = max(times[at + 1], times[at] + least)
        if best is None or times[-1] < final_time(best):
            best = way, times
    return best


def gates_after(placing: Placing, free: GateTimes) -> GateTimes:
    """Return a copy of the opening times `free`, after an aircraft passes as in `placing`."""
    way, times = placing
    free = free.copy()
    for gate, at, seconds in way.shuts:
        opens = times[at] + seconds
        if opens > free[gate]:
            free[gate] = opens
    return free


def delaying_point(kind: AircraftProfile, placing: Placing | None, free: GateTimes) -> str:
    """Return the point whose gates in `free` force the most delay on an aircraft of `kind`.

    The path is that of `placing`, or the first if the aircraft could not be placed. In a tie, the
    point furthest downstream is named.
    """
    way = kind.ways[0] if placing is None else placing[0]
    # For each point, the nominal time at which the aircraft would not have to wait there.
    needed = [free[gate] - offset for gate, offset in zip(way.gates, way.path.offsets, strict=True)]
    needed[-1] = max(needed[-1], free[way.finals_gate] - way.path.longer)
    downstream_first = reversed(range(len(needed)))
    return way.path.points[max(downstream_first, key=lambda at: needed[at])]


def final_time(placing: Placing) -> float:
    """Return the planned time at the final point, in seconds."""
    _, times = placing
    return times[-1]
