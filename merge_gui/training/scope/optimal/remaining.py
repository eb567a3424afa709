"""What is left to decide on the radar scope, as a scenario for the exact method.

The scenario has the trainee's estimates, and only the options that each flight still has.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from merge_gui.training.exercises.scope_events import intervals_at
from merge_gui.training.scope.optimal.vector_options import MOST_DELAY_BY_VECTORS_S, can_be_vectored
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import move_to_branch
from merge_gui.training.scope.sky import passes_of
from merge_gui.training.scope.stack import without_planned_levels
from merge_gui.training.scope.vectoring import sent_direct
from solvers import Asymmetric, PairSeparation, Route, Scenario, UniformSeparation
from solvers.airspace import Flight, reachable
from solvers.airspace.control.room import ExtraIntervals
from solvers.arrays import Ints
from solvers.model.intervals import Interval, subtract_holes, union_of
from solvers.model.points import BranchPath, Passes

TimesAlongPath = tuple[tuple[Interval, ...], ...]
"""The times that an aircraft can have at each point of a path."""
Options = Mapping[BranchPath, TimesAlongPath]
"""The times that an aircraft can have, on each branch that it can still take."""

_CRITERION = Asymmetric(k_minus=2, k_plus=1)
"""The scope counts delay. An aircraft is hurried only if that saves over twice as much of it."""
_KEPT_AFTER_LANDING_S = 300
"""An aircraft stays in the problem for this long after it has passed its final point."""
_MARGIN_SLACK_S = 4
"""The part of the margin that may be given up to keep an aircraft in its place."""


@dataclass(frozen=True)
class _RemainingScenario(Scenario):
    """A scenario in which each aircraft has just the options that its flight leaves."""

    options: Mapping[str, Options] = field(default_factory=dict, kw_only=True, hash=False)

    def paths_of(self, index: int) -> tuple[BranchPath, ...]:
        return tuple(self.options[self.ids[index]])

    def reachable_along(self, index: int, path: BranchPath) -> TimesAlongPath:
        return self.options[self.ids[index]][path]


def reduced_margin(margin: int) -> int:
    """Return the seconds of a margin that are kept even where a little of it is given up."""
    return max(margin - _MARGIN_SLACK_S, min(margin, 1))


def estimated_traffic(picture: TrafficPicture) -> Scenario | None:
    """Return the aircraft that still matter, with drift in their nominal times; None if none do."""
    traffic, times = picture.sky.traffic, picture.sky.times.values()
    recent = [at for at, time in enumerate(times) if time > picture.now - _KEPT_AFTER_LANDING_S]
    if not recent:
        return None
    known = [
        each.replace(nominal=each.nominal + picture.drift(each.id)) for each in traffic.aircraft
    ]
    return traffic.replace(aircraft=known).subset(recent)


def remaining_options(picture: TrafficPicture, name: str, *, by_vectors: bool = False) -> Options:
    """Return the times that an aircraft can still reach, on each branch that it can still take.

    One that is on a heading can be sent direct now, or later. With `by_vectors`, any aircraft that
    is far enough out can be given a heading.
    """
    world = picture.sky.world
    now = picture.acts_at(name)
    cleared = without_planned_levels(picture.sky.flights[name], now)
    flight = sent_direct(cleared, now)
    is_on_a_heading = flight is not cleared
    vectored_s = 0
    if is_on_a_heading:
        vectored_s = min(max(round(cleared.end - flight.end), 0), MOST_DELAY_BY_VECTORS_S)
    elif by_vectors and can_be_vectored(flight, now):
        vectored_s = MOST_DELAY_BY_VECTORS_S
    # The present branch comes first, because the solver takes the first of two equal branches.
    paths = world.paths_of(world.index_of[name])
    options = {}
    for path in sorted(paths, key=lambda each: each.first != flight.tracks[0].course.to):
        if (on_path := move_to_branch(picture.sky, flight, path, now)) is not None:
            ahead = {
                point: _later(pieces, picture.drift(name), vectored_s)
                for point, pieces in reachable(on_path, now).items()
            }
            options[path] = _times_along(on_path, path, ahead)
    return options


def options_behind(
    traffic: Scenario, name: str, options: Options, leaders: Mapping[str, Passes], margin: int
) -> Options:
    """Return the options that keep an aircraft behind `leaders`, whose times are settled.

    Where it cannot keep its interval and `margin`, it is left with its latest time.
    """

    def ready(point: str) -> Iterable[int]:
        for leader, passes in leaders.items():
            if point in passes:
                interval = traffic.tau(traffic.index_of[leader], traffic.index_of[name], point)
                yield passes[point] + interval + margin
            elif point in traffic.finals and traffic.between_finals:
                yield max(passes.values()) + traffic.between_finals + margin

    behind = {}
    for path, along in options.items():
        kept: list[tuple[Interval, ...]] = []
        for at, reach in enumerate(_avoid_closures(traffic, path, along, margin)):
            pieces = _reached_from(kept, path, reach) or reach
            last = pieces[-1][1]
            first = max(ready(path.points[at]), default=pieces[0][0])
            kept.append(_overlaps(pieces, [(min(first, last), last)]))
        behind[path] = tuple(kept)
    return behind


def _later(pieces: Iterable[Interval], by_s: int, up_to_more_s: int) -> tuple[Interval, ...]:
    return union_of((first + by_s, last + by_s + up_to_more_s) for first, last in pieces)


def _times_along(
    flight: Flight, path: BranchPath, ahead: Mapping[str, tuple[Interval, ...]]
) -> TimesAlongPath:
    """Return the times at each point of a path: those `ahead`, and one at each passed point."""
    flown = passes_of(flight)
    along: list[tuple[Interval, ...]] = []
    for at, point in reversed(list(enumerate(path.points))):
        if point in ahead:
            pieces = ahead[point]
        else:
            time = flown[point]
            if along:
                # A leg's window is rounded inward, so a real flight can be a second or two
                # outside it. Move the past time until it agrees with the times ahead.
                leg, onward = path.legs[at], along[-1]
                time = min(max(time, onward[0][0] - leg.most), onward[-1][1] - leg.least)
            pieces = ((time, time),)
        along.append(pieces)
    return tuple(reversed(along))


def build_problem(
    traffic: Scenario,
    options: Mapping[str, Options],
    margin: int,
    extra: ExtraIntervals,
) -> Scenario:
    """Build the scenario to solve. Its windows are so wide that only `options` limits the times."""
    options = {
        name: {
            path: _avoid_closures(traffic, path, along, margin)
            for path, along in options[name].items()
        }
        for name in traffic.ids
    }
    extra_table = np.array([[extra.get((a, b), 0) for b in traffic.ids] for a in traffic.ids])
    aircraft = []
    for each in traffic.aircraft:
        changes = [
            time - each.nominal - path.offsets[0]
            for path, along in options[each.id].items()
            for time in (along[0][0][0], along[0][-1][1])
        ]
        aircraft.append(each.replace(accelerate=-min(*changes, 0), decelerate=max(*changes, 0)))
    return _RemainingScenario(
        tuple(aircraft),
        UniformSeparation(1),
        _CRITERION,
        routes=tuple(Route(each.name, 0, 0, to=each.to) for each in traffic.routes),
        points=tuple(
            point.replace(
                separation=_planning_intervals(traffic, options, point.name, margin + extra_table),
                closures=(),
            )
            for point in traffic.points
        ),
        between_finals=traffic.between_finals + margin if traffic.between_finals else 0,
        options=options,
    )


def _avoid_closures(
    traffic: Scenario, path: BranchPath, along: TimesAlongPath, margin: int
) -> TimesAlongPath:
    """Remove the closures, and `margin` seconds around them, from the times along a path.

    If no time is left, the margin is dropped. If there is still none, the times are returned
    unchanged, and the checker will report the breach.
    """
    for margin_s in (margin, 0):
        kept: list[tuple[Interval, ...]] = []
        for at, point in enumerate(path.points):
            pieces = _reached_from(kept, path, along[at])
            closed = [(a - margin_s, b + margin_s) for a, b in traffic.rules_at[point].closures]
            kept.append(tuple(part for piece in pieces for part in subtract_holes(piece, closed)))
        if kept[-1]:
            return tuple(kept)
    return along


def _reached_from(
    earlier: list[tuple[Interval, ...]], path: BranchPath, pieces: tuple[Interval, ...]
) -> tuple[Interval, ...]:
    """Return the part of a point's `pieces` that follows from the times at the `earlier` points."""
    if not earlier:
        return pieces
    leg = path.legs[len(earlier) - 1]
    arrivals = union_of((first + leg.least, last + leg.most) for first, last in earlier[-1])
    return _overlaps(pieces, arrivals)


def _overlaps(pieces: Iterable[Interval], others: Collection[Interval]) -> tuple[Interval, ...]:
    overlaps = []
    for first, last in pieces:
        for other_first, other_last in others:
            start, end = max(first, other_first), min(last, other_last)
            if start <= end:
                overlaps.append((start, end))
    return tuple(overlaps)


def _planning_intervals(
    traffic: Scenario,
    options: Mapping[str, Options],
    point: str,
    margin: Ints,
) -> PairSeparation:
    """Return the intervals to plan with at a point: the minima plus the margins.

    A pair that can pass in only one order is asked for no more room than it can still make, so that
    one unavoidable breach does not leave the other aircraft without a sequence.
    """
    first = np.full(len(traffic), np.inf)
    last = np.full(len(traffic), -np.inf)
    for index, name in enumerate(traffic.ids):
        for path, along in options[name].items():
            if point in path.points:
                pieces = along[path.points.index(point)]
                first[index] = min(first[index], pieces[0][0])
                last[index] = max(last[index], pieces[-1][1])
    # Every table below has a row for each leader and a column for each follower.
    least = intervals_at(traffic, point)
    widest_gap = last - first[:, None]
    cannot_swap = widest_gap.T < least.T
    order_is_forced = cannot_swap & (widest_gap >= widest_gap.T) & np.isfinite(widest_gap)
    # A follower that has turned in a little early must not push its leader out of its place.
    is_committed = last - first <= _MARGIN_SLACK_S
    wanted = least + np.where(is_committed, np.vectorize(reduced_margin)(margin), margin)
    is_capped = order_is_forced | (is_committed & (widest_gap > least))
    wanted = np.where(is_capped, np.minimum(wanted, widest_gap), wanted)
    return PairSeparation(np.maximum(wanted, 1).astype(np.int64).tolist())
