"""Routes to a merge point, with their delay schemes (stretches and holds) and their branches."""

import dataclasses
import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Literal, Self, get_args

from solvers import validation
from solvers.model.intervals import Interval
from solvers.validation import MAX_BRANCHES, MAX_WINDOW, ScenarioError

Shape = Literal["trombone", "point-merge", "dog-leg"]
SHAPES: tuple[Shape, ...] = get_args(Shape)
_SPEED_RANGE_KT = (1, 1000)
# Keeps a duration that is a whole number from being rounded down by floating-point error.
_ROUNDING_TOLERANCE_S = 1e-9


@dataclass(frozen=True)
class Stretch:
    """A delay scheme that lengthens the path, and can add any delay up to a limit.

    The solvers use only `up_to`. The other fields describe the scheme for display and editing.

    Parameters
    ----------
    up_to
        The most delay that the stretch can add, in whole seconds.
    name
        The name that advice uses for it.
    shape
        "trombone", "point-merge", "dog-leg" or None.
    miles
        In NM: a trombone's extension, the length of a point merge's leg, or what a dog-leg adds.
    knots
        The ground speed at which it is flown.

    Raises
    ------
    ScenarioError
        If a value has the wrong type or is out of range.
    """

    up_to: int
    name: str = ""
    _: KW_ONLY
    shape: Shape | None = None
    miles: float | None = None
    knots: float | None = None

    def __post_init__(self) -> None:
        validation.text(self.name, "stretch: name")
        validation.set_fields(self, up_to=validation.allowance(self.up_to, "stretch: up_to"))
        if self.shape is not None and self.shape not in SHAPES:
            raise ScenarioError(
                f"stretch: shape must be one of {', '.join(SHAPES)}, "
                f"not {validation.quote(self.shape)}"
            )
        _check_dimensions(self, "stretch", miles=(0, 10_000), knots=_SPEED_RANGE_KT)

    @classmethod
    def measured(cls, shape: Shape | None, miles: float, knots: float, name: str = "") -> Self:
        """Return a stretch whose `up_to` is the time to fly `miles` NM at `knots`, rounded down.

        A trombone's extension is flown out and back, so it counts twice. The parameters and errors
        are those of the class.
        """
        # Building the stretch first validates the dimensions before they are divided.
        stretch = cls(0, name, shape=shape, miles=miles, knots=knots)
        miles_flown = 2 * miles if shape == "trombone" else miles
        return stretch.replace(up_to=math.floor(3600 * miles_flown / knots + _ROUNDING_TOLERANCE_S))

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Hold:
    """A holding pattern, which adds delay in whole laps.

    The solvers use only `lap` and `laps`. The other fields describe the pattern.

    Parameters
    ----------
    lap
        The duration of one lap, in whole seconds; at least 1.
    laps
        The most laps that one aircraft may fly.
    name
        The name that advice uses for it.
    leg_seconds
        The duration of one straight leg of the pattern.
    knots
        The speed at which it is flown.
    levels
        The number of levels in its stack, from 1 to 100. The capacity study reads it.

    Raises
    ------
    ScenarioError
        If a value has the wrong type or is out of range.
    """

    lap: int
    laps: int
    name: str = ""
    _: KW_ONLY
    leg_seconds: float | None = None
    knots: float | None = None
    levels: int | None = None

    def __post_init__(self) -> None:
        validation.text(self.name, "hold: name")
        validation.set_fields(
            self,
            lap=validation.allowance(self.lap, "hold: lap", low=1),
            laps=validation.allowance(self.laps, "hold: laps"),
        )
        _check_dimensions(self, "hold", leg_seconds=(0, MAX_WINDOW), knots=_SPEED_RANGE_KT)
        if self.levels is not None:
            validation.set_fields(
                self, levels=validation.whole(self.levels, "hold: levels", 1, 100)
            )

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)


def _check_dimensions(scheme: Stretch | Hold, place: str, **ranges: tuple[float, float]) -> None:
    for field, (low, high) in ranges.items():
        if (value := getattr(scheme, field)) is not None:
            checked = validation.number(value, f"{place}: {field}", low, high)
            validation.set_fields(scheme, **{field: checked})


@dataclass(frozen=True)
class Branch:
    """One way in which a route enters the scenario's points.

    Parameters
    ----------
    point
        The name of the first point on this branch. The legs lead on from there.
    longer
        The seconds after its nominal time at which an aircraft on this branch reaches its final
        point if it is given no instruction. A shortcut has a negative value.

    Raises
    ------
    ScenarioError
        If the name is blank, or `longer` is not a whole number within ±6 hours.
    """

    point: str
    longer: int = 0

    def __post_init__(self) -> None:
        validation.name(self.point, "branch: point")
        validation.set_fields(self, longer=validation.shift(self.longer, "branch: longer"))


@dataclass(frozen=True)
class Route:
    """An arrival route, which gives its aircraft their window and their means of delay.

    Parameters
    ----------
    name
        A name that is unique among the scenario's routes.
    accelerate
        The whole seconds that speed alone can gain.
    slow_down
        The whole seconds that speed alone can lose.
    schemes
        Any number of stretches and at most one hold.
    to
        The branches, the preferred one first. With none, the route leads to every final point.

    Raises
    ------
    ScenarioError
        If a value has the wrong type or is out of range, if there is more than one hold, or if the
        whole window is longer than 6 hours.
    """

    name: str
    accelerate: int
    slow_down: int
    schemes: tuple[Stretch | Hold, ...] = ()
    to: tuple[Branch, ...] = ()

    def __post_init__(self) -> None:
        place = f"route {validation.quote(validation.name(self.name, 'a route name'))}"
        validation.set_fields(
            self,
            accelerate=validation.allowance(self.accelerate, f"{place}: accelerate"),
            slow_down=validation.allowance(self.slow_down, f"{place}: slow_down"),
            schemes=tuple(self.schemes),
            to=tuple(self.to),
        )
        if not all(isinstance(branch, Branch) for branch in self.to):
            raise ScenarioError(f"{place}: each entry of 'to' must be a branch")
        if len(self.to) > MAX_BRANCHES:
            raise ScenarioError(
                f"{place} has {len(self.to):,} branches; the limit is {MAX_BRANCHES}"
            )
        if not all(isinstance(scheme, Stretch | Hold) for scheme in self.schemes):
            raise ScenarioError(f"{place}: each scheme must be a stretch or a hold")
        if len(self.schemes) - len(self.stretches) > 1:
            raise ScenarioError(f"{place} has more than one hold")
        if (width := self.accelerate + self.decelerate) > MAX_WINDOW:
            raise ScenarioError(f"{place} gives a window of {width:,} s; the limit is 6 hours")

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """The stretches among `schemes`, in their order."""
        return tuple(scheme for scheme in self.schemes if isinstance(scheme, Stretch))

    @cached_property
    def hold(self) -> Hold | None:
        """The route's hold, or None."""
        return next((scheme for scheme in self.schemes if isinstance(scheme, Hold)), None)

    @cached_property
    def continuous_delay(self) -> int:
        """The most seconds of delay without holding: by speed and by every stretch."""
        return self.slow_down + sum(stretch.up_to for stretch in self.stretches)

    @cached_property
    def decelerate(self) -> int:
        """The most seconds of delay in all: by speed, every stretch and every holding lap."""
        return self.continuous_delay + (self.hold.lap * self.hold.laps if self.hold else 0)

    @cached_property
    def gaps(self) -> tuple[Interval, ...]:
        """The delays that cannot be flown, as intervals of seconds that exclude their ends.

        There is a gap before each lap if a lap is longer than speed and stretches can bridge.
        """
        hold = self.hold
        reach = self.continuous_delay
        if hold is None or hold.lap <= reach + 1:
            return ()
        return tuple((k * hold.lap + reach, (k + 1) * hold.lap) for k in range(hold.laps))

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)
