"""Merge points, the legs between them, and the paths that lead through them to a final point."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Self

from solvers import validation
from solvers.model.intervals import Interval, checked_closures
from solvers.model.routes import Branch, Route, Stretch
from solvers.model.separation import Separation
from solvers.validation import MAX_FINALS, MAX_POINTS, MAX_POINTS_ON_A_BRANCH, ScenarioError, quote

Passes = Mapping[str, int]
"""One aircraft's time at each point of its branch, by the point's name, in the order flown."""


@dataclass(frozen=True)
class Leg:
    """The way from one point to the next. No aircraft may overtake another on it.

    Parameters
    ----------
    to
        The name of the point at which the leg ends.
    seconds
        The time that the leg takes with no instruction; at least 1.
    accelerate
        The seconds that speed can gain on the leg; fewer than `seconds`.
    slow_down
        The seconds that speed can lose on the leg.
    schemes
        Stretches that can add more delay. A leg cannot have a hold.

    Raises
    ------
    ScenarioError
        If a value has the wrong type or is out of range.
    """

    to: str
    seconds: int
    accelerate: int = 0
    slow_down: int = 0
    schemes: tuple[Stretch, ...] = ()

    def __post_init__(self) -> None:
        validation.name(self.to, "leg: to")
        validation.set_fields(
            self,
            seconds=validation.allowance(self.seconds, "leg: seconds", low=1),
            accelerate=validation.allowance(self.accelerate, "leg: accelerate"),
            slow_down=validation.allowance(self.slow_down, "leg: slow_down"),
            schemes=tuple(self.schemes),
        )
        if not all(isinstance(scheme, Stretch) for scheme in self.schemes):
            raise ScenarioError("leg: each scheme must be a stretch, as a leg has no hold")
        if self.least < 1:
            raise ScenarioError(
                f"leg: it takes {self.seconds} s, so it cannot gain {self.accelerate} s"
            )
        validation.allowance(self.most - self.least, "leg: all that it can gain and lose")

    @property
    def least(self) -> int:
        """The shortest time in which the leg can be flown, in seconds."""
        return self.seconds - self.accelerate

    @cached_property
    def most(self) -> int:
        """The longest time that the leg can take, with every stretch, in seconds."""
        return self.seconds + self.slow_down + sum(stretch.up_to for stretch in self.schemes)

    @cached_property
    def as_route(self) -> Route:
        """A route with the leg's speed limits and stretches, which `advise` can take."""
        return Route(self.to, self.accelerate, self.slow_down, self.schemes)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Point:
    """A place at which aircraft must be kept apart: a merge point or a runway.

    Parameters
    ----------
    name
        A name that is unique among the scenario's points.
    separation
        The least interval between two aircraft here. None means the scenario's separation.
    closures
        Periods (start, end) in seconds. No aircraft may pass here strictly inside one.
    leg
        The leg to the next point. A point with no leg is a final point, such as a runway.

    Raises
    ------
    ScenarioError
        If a value has the wrong type, the name is blank, or a closure does not end after it starts.
    """

    name: str
    _: KW_ONLY
    separation: Separation | None = None
    closures: tuple[Interval, ...] = ()
    leg: Leg | None = None

    def __post_init__(self) -> None:
        place = f"point {quote(validation.name(self.name, 'a point name'))}"
        if not isinstance(self.leg, Leg | None):
            raise ScenarioError(f"{place}: leg must be a Leg, not {quote(self.leg)}")
        if not isinstance(self.separation, Separation | None):
            raise ScenarioError(f"{place}: {quote(self.separation)} is not a separation")
        validation.set_fields(self, closures=checked_closures(self.closures, f"{place}: "))

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class BranchPath:
    """The points and legs that an aircraft flies, from the end of its route to a final point.

    Attributes
    ----------
    points
        The names of the points in the order flown.
    legs
        Leg k leads from point k to point k + 1.
    longer
        The seconds after its nominal time at which an aircraft with no instruction arrives.
    """

    points: tuple[str, ...]
    legs: tuple[Leg, ...] = ()
    longer: int = 0

    @property
    def first(self) -> str:
        """The name of the first point."""
        return self.points[0]

    @property
    def final(self) -> str:
        """The name of the final point."""
        return self.points[-1]

    @cached_property
    def offsets(self) -> tuple[int, ...]:
        """The seconds from its nominal time at which an undisturbed aircraft passes each point."""
        return tuple(
            self.longer - sum(leg.seconds for leg in self.legs[at:])
            for at in range(len(self.points))
        )

    @cached_property
    def gain(self) -> int:
        """The most seconds that can be gained on all the legs together."""
        return sum(leg.accelerate for leg in self.legs)

    @cached_property
    def loss(self) -> int:
        """The most seconds that can be lost on all the legs together."""
        return sum(leg.most - leg.seconds for leg in self.legs)


ONLY_POINT = ""
"""The name of the merge point in a scenario that lists no points."""


def follow_branch(branch: Branch, points: Mapping[str, Point]) -> BranchPath:
    """Return the path that begins with `branch` and follows the legs of `points`, given by name.

    Raises `ScenarioError` if the legs run in a circle.
    """
    names = [branch.point]
    legs = []
    while (leg := points[names[-1]].leg) is not None:
        if leg.to in names:
            circle = " → ".join([*names[names.index(leg.to) :], leg.to])
            raise ScenarioError(f"the legs run in a circle: {circle}")
        names.append(leg.to)
        legs.append(leg)
    return BranchPath(tuple(names), tuple(legs), branch.longer)


def check_forest(points: Sequence[Point]) -> None:
    """Raise `ScenarioError` unless the points form trees whose roots are the final points.

    Repeated names are refused too, and so are too many points, final points or points on one path.
    """
    if len(points) > MAX_POINTS:
        raise ScenarioError(f"{len(points):,} points are over the limit of {MAX_POINTS}")
    validation.require_distinct([point.name for point in points], "point name")
    if (finals := sum(point.leg is None for point in points)) > MAX_FINALS:
        raise ScenarioError(f"{finals} final points are over the limit of {MAX_FINALS}")
    by_name = {point.name: point for point in points}
    for point in points:
        if point.leg is not None and point.leg.to not in by_name:
            raise ScenarioError(
                f"the leg of point {quote(point.name)} leads to the unknown point "
                f"{quote(point.leg.to)}"
            )
    for point in points:
        if (
            length := len(follow_branch(Branch(point.name), by_name).points)
        ) > MAX_POINTS_ON_A_BRANCH:
            raise ScenarioError(
                f"the branch from point {quote(point.name)} has {length} points; "
                f"the limit is {MAX_POINTS_ON_A_BRANCH} on one branch"
            )


def runways(count: int) -> tuple[Point, ...]:
    """Return `count` final points named R1, R2 and so on.

    Raises `ScenarioError` unless `count` is from 1 to `MAX_FINALS`.
    """
    limit = "the limit of final points"
    count = validation.whole(count, "the number of runways", 1, MAX_FINALS, limit)
    return tuple(Point(f"R{number}") for number in range(1, count + 1))
