"""The simple parts of a chart: positions, fixes, runways, wind and separation minima.

Each class raises `ScenarioError` when it is built with a value of the wrong type or out of range.
"""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from solvers import validation
from solvers.validation import ScenarioError, quote

MIN_SPEED_KT = 60
MAX_SPEED_KT = 400
_Kind = TypeVar("_Kind")


class ChartPart:
    """Base class of the chart's frozen dataclasses."""

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the fields in `changes` replaced.

        Raises
        ------
        ScenarioError
            If a new value is invalid.
        """
        copy: Self = dataclasses.replace(self, **changes)  # type: ignore[type-var]
        return copy

    def _check_numbers(self, place: str, **ranges: tuple[float, float]) -> None:
        for field, (low, high) in ranges.items():
            value = validation.number(getattr(self, field), f"{place}: {field}", low, high)
            validation.set_fields(self, **{field: value})

    def _check_flags(self, place: str, *fields: str) -> None:
        for field in fields:
            if not isinstance(getattr(self, field), bool):
                raise ScenarioError(f"{place}: {field} must be true or false")


def checked_tuple(values: Iterable[_Kind], kind: Any, place: str) -> tuple[_Kind, ...]:
    """Return `values` as a tuple, after checking that each is an instance of `kind`.

    Raises `ScenarioError` otherwise. `place` names the field in that error's message.
    """
    if not isinstance(values, Iterable) or isinstance(values, str):
        raise ScenarioError(f"{place} must be a list, not {quote(values)}")
    kept = tuple(values)
    for value in kept:
        if not isinstance(value, kind):
            raise ScenarioError(f"{place} cannot hold {quote(value)}")
    return kept


@dataclass(frozen=True)
class Position(ChartPart):
    """A latitude and longitude on the WGS 84 ellipsoid, in degrees north and east."""

    latitude: float
    longitude: float

    def __post_init__(self) -> None:
        self._check_numbers("a position", latitude=(-90, 90), longitude=(-180, 180))


@dataclass(frozen=True)
class Fix(ChartPart):
    """A named position. `latitude` and `longitude` are in degrees north and east (WGS 84)."""

    name: str
    latitude: float
    longitude: float
    invented: bool = False
    """Whether an import made it up, because the published procedures have no fix there."""

    def __post_init__(self) -> None:
        place = f"fix {quote(validation.name(self.name, 'a fix name'))}"
        self._check_flags(place, "invented")
        self._check_numbers(place, latitude=(-90, 90), longitude=(-180, 180))


@dataclass(frozen=True)
class Runway(ChartPart):
    """A runway. It is only drawn: flights end at a final merge point.

    Attributes
    ----------
    name
        The designator, such as "27L".
    latitude, longitude
        The position of the threshold, in degrees.
    course
        The direction from the threshold along the runway, in degrees true.
    miles
        The length in NM.
    """

    name: str
    latitude: float
    longitude: float
    course: float
    miles: float = 1.6

    def __post_init__(self) -> None:
        place = f"runway {quote(validation.name(self.name, 'a runway name'))}"
        self._check_numbers(
            place, latitude=(-90, 90), longitude=(-180, 180), course=(0, 360), miles=(0.01, 10)
        )


@dataclass(frozen=True)
class Wind(ChartPart):
    """The wind, which is the same at all places and altitudes."""

    direction: float = 0
    """The direction from which it blows, in degrees true."""
    speed: float = 0
    """Its speed in knots, up to 150."""

    def __post_init__(self) -> None:
        self._check_numbers("the wind", direction=(0, 360), speed=(0, 150))


@dataclass(frozen=True)
class Minima(ChartPart):
    """Separation minima in flight. Two aircraft must keep at least one of the two."""

    miles: float = 3
    """The horizontal minimum in NM."""
    feet: float = 1000
    """The vertical minimum in feet."""

    def __post_init__(self) -> None:
        self._check_numbers("the minima", miles=(0.1, 20), feet=(100, 5000))


@dataclass(frozen=True)
class Spacing(ChartPart):
    """The distance required between successive aircraft at a merge point."""

    miles: float | tuple[tuple[float, ...], ...]
    """One distance in NM or, with `classes`, a matrix indexed [leader's class][follower's class].
    """
    classes: tuple[str, ...] = ()
    """The wake classes, in the order of the matrix's rows and columns."""
    covers_wake: bool = False
    """Whether the interval also keeps the final point's wake distances along the point's leg."""

    def __post_init__(self) -> None:
        place = "separation: miles"
        limits = (0.1, 50)
        classes = checked_tuple(self.classes, str, "separation: classes")
        validation.set_fields(self, classes=classes)
        self._check_flags("separation", "covers_wake")
        if not classes:
            self._check_numbers("separation", miles=limits)
            return
        rows = checked_tuple(self.miles, list | tuple, place)  # type: ignore[arg-type]
        if len(rows) != len(classes) or any(len(row) != len(classes) for row in rows):
            raise ScenarioError(f"{place} must have a row and a column for each class")
        miles = tuple(tuple(validation.number(v, place, *limits) for v in row) for row in rows)
        validation.set_fields(self, miles=miles)
