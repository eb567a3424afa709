"""The rungs of the scope's ladder: each aircraft's spacing in miles, and closures that it meets."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import PairSpacing


class Gap(NamedTuple):
    """An aircraft's spacing behind `leader`, the aircraft just ahead of it at a point."""

    leader: str
    spacing: PairSpacing

    @property
    def is_short(self) -> bool:
        return self.spacing.spare_s < 0


class Rung(NamedTuple):
    """What the ladder says of one aircraft, if it is turned in on time."""

    target: Target
    gap: Gap | None
    """The first of its gaps that is short, or else the tightest; None if it follows nobody."""
    closed_point: str | None
    """A point that is closed when the aircraft gets there."""
    is_unsafe: bool
    """Whether it meets a closure, or a gap is so short that separation is lost."""

    @property
    def figure(self) -> str:
        """The text beside the callsign: the miles that it has, and those that it needs."""
        if self.closed_point:
            return "closed"
        if self.gap is None:
            return ""
        spacing = self.gap.spacing
        return f"{spacing.miles_text.removesuffix(' NM')}/{spacing.needed_miles:.1f}"

    @property
    def sentence(self) -> str:
        """The meaning of `figure`, in full."""
        name = self.target.callsign
        if self.closed_point:
            return f"{name} will reach {self.closed_point} while it is closed."
        if self.gap is None:
            return f"Nobody is ahead of {name}."
        leader, spacing = self.gap
        return (
            f"{name} will be {spacing.miles_text} behind {leader} at {spacing.point}, "
            f"and needs {spacing.needed_miles:.1f} NM."
        )


def rungs(picture: TrafficPicture, targets: Sequence[Target]) -> list[Rung]:
    """Return a rung for each target, in the order of landing."""
    gaps_of = _gaps_ahead(picture, {each.callsign: each.expected for each in targets})
    found = []
    for target in sorted(targets, key=lambda each: each.estimate):
        gaps = gaps_of[target.callsign]
        tightest = min(gaps, key=lambda each: each.spacing.spare_s, default=None)
        shown = next((each for each in gaps if each.is_short), tightest)
        closed_point = _closed_point(picture, target)
        is_lost = any(_loses_separation(picture, target.callsign, each) for each in gaps)
        found.append(Rung(target, shown, closed_point, is_lost or closed_point is not None))
    return found


def _gaps_ahead(
    picture: TrafficPicture, expected: Mapping[str, Mapping[str, int]]
) -> dict[str, list[Gap]]:
    """Return each aircraft's gaps in the order of flight, from its times at the points ahead."""
    sky = picture.sky
    passes = {name: {**at, **expected.get(name, {})} for name, at in picture.estimates.items()}
    leaders = {}
    for point in sky.world.rules_at:
        queue = sorted((at[point], name) for name, at in passes.items() if point in at)
        leaders[point] = {name: leader for (_, leader), (_, name) in pairwise(queue)}

    def gap_at(point: str, name: str) -> Gap:
        leader = leaders[point][name]
        return Gap(leader, sky.spacing(leader, name, point, passes))

    return {
        name: [gap_at(point, name) for point in ahead if name in leaders[point]]
        for name, ahead in expected.items()
    }


def _closed_point(picture: TrafficPicture, target: Target) -> str | None:
    for point, time in target.expected.items():
        if any(start < time < end for start, end in picture.sky.world.rules_at[point].closures):
            return point
    return None


def _loses_separation(picture: TrafficPicture, name: str, gap: Gap) -> bool:
    """Whether a gap is under the radar minimum, or is short and ends in a loss as cleared.

    Only the conflict alert looks at the flights between the points.
    """
    if not gap.is_short:
        return False
    if gap.spacing.miles < picture.sky.chart.minima.miles:
        return True
    return picture.exercise.aids.conflicts and picture.has_loss_between(gap.leader, name)
