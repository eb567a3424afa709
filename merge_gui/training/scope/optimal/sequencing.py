"""Finds the best arrival sequence on the radar scope, from the present moment on.

The exact method gives each aircraft a target time at each point. There is always a sequence: an
aircraft that cannot keep its intervals is named, and the others are planned around it.
"""

from bisect import bisect_left
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.remaining import (
    Options,
    build_problem,
    estimated_traffic,
    options_behind,
    reduced_margin,
    remaining_options,
)
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import breaches_at_points
from solvers import Scenario, Status
from solvers.airspace.control.room import ExtraIntervals
from solvers.model.intervals import piece_containing
from solvers.model.points import Passes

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
    """The aircraft that miss an interval or meet a closure even at their target times."""
    needing_a_heading: frozenset[str] = frozenset()
    """The aircraft that cannot reach their target times by speed, extension or holding."""


@dataclass(frozen=True)
class _Sequencer:
    """Solves for the target times of some traffic, whose aircraft have only their `options`."""

    traffic: Scenario
    options: Mapping[str, Options]
    extra: ExtraIntervals
    planner: TrainingPlanner

    def only(self, names: Collection[str]) -> "_Sequencer":
        kept = [index for index, name in enumerate(self.traffic.ids) if name in names]
        return replace(self, traffic=self.traffic.subset(kept))

    def solve(self, margin: int, order: str = "route") -> TargetSequence | None:
        problem = build_problem(self.traffic, self.options, margin, self.extra)
        best = self.planner.best(problem.replace(order=order))
        if not best.safe or best.passes is None:
            return None
        targets = dict(zip(self.traffic.ids, best.passes, strict=True))
        return TargetSequence(targets, best.status is Status.OPTIMAL)

    def solve_with_what_fits(self, margin: int) -> TargetSequence | None:
        """Solve with `margin`, or else with the largest of a few smaller margins that fits."""
        margins = {margin, reduced_margin(margin), margin // 2, min(margin, 1), 0}
        for margin_s in sorted(margins, reverse=True):
            if found := self.solve(margin_s):
                return found
        # Overtaking on one track is a last resort, whatever the scenario allows.
        return self.solve(margin, "free") or self.solve(0, "free")

    def count_that_fit(self, queue: list[str]) -> int:
        """Return how many aircraft from the head of `queue` have a sequence together."""

        def is_too_many(count: int) -> bool:
            return self.only(queue[:count]).solve(0, "free") is None

        return bisect_left(range(1, len(queue) + 1), True, key=is_too_many)


def best_sequence(
    picture: TrafficPicture,
    margin: int,
    planner: TrainingPlanner,
    before: TargetSequence | None = None,
    extra: ExtraIntervals | None = None,
) -> TargetSequence:
    """Return the best sequence that is found, with a target for every active aircraft.

    It has `margin` seconds over each minimum interval, or fewer if they do not fit. A little of the
    margin is given up if that avoids putting an aircraft far back from its time in the sequence
    `before`. `extra` widens the intervals of particular pairs. Time is lost on headings only if
    that saves an aircraft which the chart's own means cannot.
    """
    if (traffic := estimated_traffic(picture)) is None:
        return TargetSequence({}, True)

    def sequence_with(options: Mapping[str, Options]) -> TargetSequence:
        sequencer = _Sequencer(traffic, options, extra or {}, planner)
        found = _sequence_near(before, sequencer, margin)
        if found is None:
            found = TargetSequence(_targets_in_groups(sequencer, margin, picture.estimates), False)
        breaches = breaches_at_points(traffic, found.targets)
        return found._replace(doomed=frozenset(b.ids[-1] for b in breaches if b.last > picture.now))

    chart_options = {name: remaining_options(picture, name) for name in traffic.ids}
    by_the_chart = sequence_with(chart_options)
    if not by_the_chart.doomed:
        return by_the_chart
    vectored = sequence_with(
        {name: remaining_options(picture, name, by_vectors=True) for name in traffic.ids}
    )
    if len(vectored.doomed) >= len(by_the_chart.doomed):
        return by_the_chart
    needing_a_heading = frozenset(
        name
        for name, passes in vectored.targets.items()
        if not _can_reach(chart_options[name], passes, picture.now)
    )
    return vectored._replace(proved=False, needing_a_heading=needing_a_heading)


def _can_reach(options: Options, passes: Passes, now: int) -> bool:
    """Whether `options` allow an aircraft its times at the points that come after `now`."""
    along = next(along for path, along in options.items() if {*path.points} == {*passes})
    return all(
        time <= now or piece_containing(pieces, time) is not None
        for time, pieces in zip(passes.values(), along, strict=True)
    )


def _sequence_near(
    before: TargetSequence | None, sequencer: _Sequencer, margin: int
) -> TargetSequence | None:
    found = sequencer.solve_with_what_fits(margin)
    if found is not None and _puts_an_aircraft_far_back(found, before):
        tighter = sequencer.solve(reduced_margin(margin))
        if tighter is not None and not _puts_an_aircraft_far_back(tighter, before):
            return tighter
    return found


def _targets_in_groups(
    sequencer: _Sequencer, margin: int, estimates: Mapping[str, Passes]
) -> dict[str, Passes]:
    """Return target times for traffic that has no sequence as a whole.

    The aircraft queue by their soonest landing. As many as fit are solved together, and the rest
    are then solved behind them in the same way. The first of the rest gets all the room that it can
    still make.
    """
    traffic, options = sequencer.traffic, sequencer.options
    queue = sorted(traffic.ids, key=lambda name: _soonest_landing(options[name]))
    targets: dict[str, Passes] = {}
    while queue:
        behind = {
            name: options_behind(traffic, name, options[name], targets, margin) for name in queue
        }
        rest = replace(sequencer, options=behind)
        count = max(rest.count_that_fit(queue), 1)
        group, queue = queue[:count], queue[count:]
        # A group's margins take room from the aircraft that does not fit behind it.
        found = rest.only(group).solve_with_what_fits(reduced_margin(margin) if queue else margin)
        targets |= found.targets if found else {name: estimates[name] for name in group}
    return {name: targets[name] for name in traffic.ids}


def _soonest_landing(options: Options) -> int:
    return min(along[-1][0][0] for along in options.values())


def _puts_an_aircraft_far_back(sequence: TargetSequence, before: TargetSequence | None) -> bool:
    """Whether any aircraft lands much later in `sequence` than it did in `before`."""
    return before is not None and any(
        max(sequence.targets[name].values()) > max(passes.values()) + _MAX_SETBACK_S
        for name, passes in before.targets.items()
        if name in sequence.targets
    )
