"""Finds the best arrival sequence on the radar scope, from the present moment on.

The estimates, and the options that each flight has left, are turned into a scenario for the exact
method. Its solution gives each aircraft a target time at each point.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from merge_gui.training.exercises.scope_events import intervals_at
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at, move_to_branch
from merge_gui.training.scope.sky import breaches_at_points, passes_of
from merge_gui.training.scope.stack import without_planned_levels
from solvers import PairSeparation, Route, Scenario, Status, UniformSeparation
from solvers.airspace import Flight, reachable
from solvers.airspace.control.room import ExtraIntervals
from solvers.arrays import Ints
from solvers.model.intervals import Interval, subtract_holes, union_of
from solvers.model.points import BranchPath

TimesAlongPath = tuple[tuple[Interval, ...], ...]
"""The times that an aircraft can have at each point of a path."""

_KEPT_AFTER_LANDING_S = 300
"""An aircraft stays in the problem for this long after it has passed its final point."""
_MARGIN_SLACK_S = 4
"""The part of the margin that may be given up to keep an aircraft in its place."""
_MAX_SETBACK_S = 45
"""An aircraft that is put back by more than this has lost its place in the sequence."""


class TargetSequence(NamedTuple):
    """The planned order of arrival, as target times."""

    targets: Mapping[str, Mapping[str, int]]
    """Each aircraft's target time at each point.

    Like its estimates, the times include its drift.
    """
    proved: bool
    """Whether the exact method proved the sequence to be the best."""
    doomed: frozenset[str] = frozenset()
    """The aircraft that will break a rule of safety at a point, whatever is said now."""


@dataclass(frozen=True)
class _RemainingScenario(Scenario):
    """A scenario in which each aircraft has just the options that its flight leaves."""

    options: Mapping[str, Mapping[BranchPath, TimesAlongPath]] = field(
        default_factory=dict, kw_only=True, hash=False
    )

    def paths_of(self, index: int) -> tuple[BranchPath, ...]:
        return tuple(self.options[self.ids[index]])

    def reachable_along(self, index: int, path: BranchPath) -> TimesAlongPath:
        return self.options[self.ids[index]][path]


def best_sequence(
    picture: TrafficPicture,
    margin: int,
    planner: TrainingPlanner,
    before: TargetSequence | None = None,
    extra: ExtraIntervals | None = None,
) -> TargetSequence | None:
    """Return the best sequence, or None if none is found.

    It has `margin` seconds over each minimum interval, or fewer if they do not fit. A little of the
    margin is given up if that avoids putting an aircraft far back from its time in the sequence
    `before`. `extra` widens the intervals of particular pairs.
    """
    if (traffic := _estimated_traffic(picture)) is None:
        return TargetSequence({}, True)
    options = {name: _remaining_options(picture, name) for name in traffic.ids}
    extra = extra or {}
    extra_table = np.array([[extra.get((a, b), 0) for b in traffic.ids] for a in traffic.ids])

    def solve_with(margin_s: int, order: str = "route") -> TargetSequence | None:
        best = planner.best(
            _build_problem(traffic, options, margin_s, extra_table).replace(order=order)
        )
        if not best.safe or best.passes is None:
            return None
        targets = dict(zip(traffic.ids, best.passes, strict=True))
        ahead = (each for each in breaches_at_points(traffic, targets) if each.last > picture.now)
        doomed = frozenset(each.ids[-1] for each in ahead)
        return TargetSequence(targets, best.status is Status.OPTIMAL, doomed)

    reduced_margin = max(margin - _MARGIN_SLACK_S, min(margin, 1))
    found = solve_with(margin)
    if found is not None and _puts_an_aircraft_far_back(found, before):
        tighter = solve_with(reduced_margin)
        if tighter is not None and not _puts_an_aircraft_far_back(tighter, before):
            return tighter
        return found
    smaller_margins = {reduced_margin, margin // 2, min(margin, 1), 0} - {margin}
    for margin_s in sorted(smaller_margins, reverse=True):
        found = found or solve_with(margin_s)
    # Overtaking on one track is a last resort, whatever the scenario allows.
    return found or solve_with(margin, "free")


def _puts_an_aircraft_far_back(sequence: TargetSequence, before: TargetSequence | None) -> bool:
    """Whether any aircraft lands much later in `sequence` than it did in `before`."""
    return before is not None and any(
        max(sequence.targets[name].values()) > max(passes.values()) + _MAX_SETBACK_S
        for name, passes in before.targets.items()
        if name in sequence.targets
    )


def _estimated_traffic(picture: TrafficPicture) -> Scenario | None:
    """Return the aircraft that still matter, with drift in their nominal times; None if none do."""
    traffic, times = picture.sky.traffic, picture.sky.times.values()
    recent = [at for at, time in enumerate(times) if time > picture.now - _KEPT_AFTER_LANDING_S]
    if not recent:
        return None
    known = [
        each.replace(nominal=each.nominal + picture.drift(each.id)) for each in traffic.aircraft
    ]
    return traffic.replace(aircraft=known).subset(recent)


def _remaining_options(picture: TrafficPicture, name: str) -> dict[BranchPath, TimesAlongPath]:
    """Return the times that an aircraft can still reach, on each branch that it can still take."""
    world = picture.sky.world
    index = world.index_of[name]
    now = acts_at(picture.sky.flights[name], picture.now)
    flight = without_planned_levels(picture.sky.flights[name], now)
    # The present branch comes first, because the solver takes the first of two equal branches.
    paths = sorted(world.paths_of(index), key=lambda p: p.first != flight.tracks[0].course.to)
    flights = {path: move_to_branch(picture.sky, flight, path, now) for path in paths}
    return {
        path: _times_along(each, path, now, picture.drift(name))
        for path, each in flights.items()
        if each is not None
    }


def _times_along(flight: Flight, path: BranchPath, now: int, drift: int) -> TimesAlongPath:
    """Return the reachable times at each point of a path. A passed point has only one."""
    ahead = reachable(flight, now)
    flown = passes_of(flight)
    along: list[tuple[Interval, ...]] = []
    for at, point in reversed(list(enumerate(path.points))):
        if point in ahead:
            pieces = tuple((first + drift, last + drift) for first, last in ahead[point])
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


def _build_problem(
    traffic: Scenario,
    options: Mapping[str, Mapping[BranchPath, TimesAlongPath]],
    margin: int,
    extra_table: Ints,
) -> Scenario:
    """Build the scenario to solve. Its windows are so wide that only `options` limits the times."""
    options = {
        name: {path: _avoid_closures(traffic, path, along, margin) for path, along in paths.items()}
        for name, paths in options.items()
    }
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
        traffic.criterion,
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
            pieces = along[at]
            if at > 0:
                leg = path.legs[at - 1]
                arrivals = union_of(
                    (first + leg.least, last + leg.most) for first, last in kept[-1]
                )
                pieces = _overlaps(pieces, arrivals)
            closed = [(a - margin_s, b + margin_s) for a, b in traffic.rules_at[point].closures]
            kept.append(tuple(part for piece in pieces for part in subtract_holes(piece, closed)))
        if kept[-1]:
            return tuple(kept)
    return along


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
    options: Mapping[str, Mapping[BranchPath, TimesAlongPath]],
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
    reduced_margin = np.maximum(margin - _MARGIN_SLACK_S, np.minimum(margin, 1))
    wanted = least + np.where(is_committed, reduced_margin, margin)
    is_capped = order_is_forced | (is_committed & (widest_gap > least))
    wanted = np.where(is_capped, np.minimum(wanted, widest_gap), wanted)
    return PairSeparation(np.maximum(wanted, 1).astype(np.int64).tolist())
