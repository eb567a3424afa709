"""The delay schemes of a chart: trombone, point merge, dog-leg and holding pattern.

They are described by their geometry; `solvers.airspace.allowance` works out the delay in seconds.
Each class raises `ScenarioError` when it is built with a bad value.
"""

import cmath
import math
from dataclasses import dataclass
from typing import ClassVar, Literal

from solvers import validation
from solvers.airspace.chart.parts import MAX_SPEED_KT, MIN_SPEED_KT, ChartPart
from solvers.model.routes import Shape
from solvers.validation import ScenarioError, quote

Side = Literal["left", "right"]

MAX_EXTENSION_NM = 100
MAX_LAPS = 60
_EXTENSION_RANGE_NM = (0.1, MAX_EXTENSION_NM)


@dataclass(frozen=True)
class Trombone(ChartPart):
    """A downwind leg that can be extended to delay an aircraft."""

    shape: ClassVar[Shape] = "trombone"

    fix: str
    """The fix at which the downwind normally ends. The next fix is where the base leg joins the
    final approach, and it moves out as far as the downwind is extended.
    """
    miles: float
    """The longest extension of the downwind, in NM. The flight grows by about twice this."""
    name: str = ""
    """An optional name to show to users."""
    invented: bool = False
    """Whether an import or a study made it up, where none is published."""

    def __post_init__(self) -> None:
        self._check_numbers(_checked_label(self), miles=_EXTENSION_RANGE_NM)


@dataclass(frozen=True)
class PointMerge(ChartPart):
    """A sequencing leg, from anywhere on which an aircraft can be sent direct to the next fix.

    Without a clearance, an aircraft skips the leg: at `fix` it turns direct to the fix after
    `last`.
    """

    shape: ClassVar[Shape] = "point-merge"

    fix: str
    """The first fix of the sequencing leg."""
    last: str
    """The last fix of the sequencing leg."""
    name: str = ""
    """An optional name to show to users."""
    invented: bool = False
    """Whether an import or a study made it up, where none is published."""

    def __post_init__(self) -> None:
        validation.name(self.last, f"{_checked_label(self)}: last")


@dataclass(frozen=True)
class DogLeg(ChartPart):
    """A straight segment that can be bent to one side to delay an aircraft."""

    shape: ClassVar[Shape] = "dog-leg"

    fix: str
    """The fix at which the segment starts."""
    side: Side
    """The side to which it bends, seen in the direction of flight."""
    miles: float
    """The most distance that the bend adds, in NM."""
    name: str = ""
    """An optional name to show to users."""
    invented: bool = False
    """Whether an import or a study made it up, where none is published."""

    def __post_init__(self) -> None:
        place = _checked_label(self)
        _check_side(self.side, f"{place}: side")
        self._check_numbers(place, miles=_EXTENSION_RANGE_NM)

    def apex(self, start: complex, end: complex) -> complex:
        """Return the tip of the full bend in the segment from `start` to `end`, in NM."""
        half_nm = abs(end - start) / 2
        aside_nm = math.sqrt((half_nm + self.miles / 2) ** 2 - half_nm**2)
        offset = complex(half_nm, aside_nm if self.side == "left" else -aside_nm)
        return start + offset * cmath.rect(1, cmath.phase(end - start))


Scheme = Trombone | PointMerge | DogLeg


@dataclass(frozen=True)
class Holding(ChartPart):
    """A holding pattern. All tracks that hold at its fix share its stack of levels."""

    fix: str
    """The holding fix."""
    inbound: float | None = None
    """The inbound course in degrees true. With None, the pattern lies along each track."""
    turn: Side = "right"
    """The direction of the turns."""
    leg_seconds: float = 60
    """The time on each straight leg."""
    speed: float = 220
    """The greatest indicated airspeed at the fix, in knots, even for aircraft that do not hold."""
    laps: int = 3
    """The most laps that one aircraft may fly."""
    levels: int = 6
    """The number of levels in the stack. The first pattern at a fix decides it."""
    name: str = ""
    """Tells apart the patterns at one fix, where procedures hold differently there."""
    invented: bool = False
    """Whether an import made it up, where no hold is published."""
    max_rotation: float = 0
    """The degrees by which the pattern may be rotated, so that it does not lie beyond its fix."""

    def __post_init__(self) -> None:
        place = f"the hold at {quote(validation.name(self.fix, 'hold: fix'))}"
        _check_side(self.turn, f"{place}: turn")
        validation.text(self.name, f"{place}: name")
        self._check_flags(place, "invented")
        self._check_numbers(place, leg_seconds=(30, 600), speed=(MIN_SPEED_KT, MAX_SPEED_KT))
        self._check_numbers(place, max_rotation=(0, 90))
        if self.inbound is not None:
            self._check_numbers(place, inbound=(0, 360))
        validation.set_fields(
            self,
            laps=validation.whole(self.laps, f"{place}: laps", 0, MAX_LAPS),
            levels=validation.whole(self.levels, f"{place}: levels", 1, 30),
        )


def _checked_label(scheme: Scheme) -> str:
    """Validate a scheme's fix, name and mark, and return its label for error messages."""
    place = f"the {scheme.shape} at {quote(validation.name(scheme.fix, f'{scheme.shape}: fix'))}"
    validation.text(scheme.name, f"{place}: name")
    scheme._check_flags(place, "invented")
    return place


def _check_side(side: object, place: str) -> None:
    if side not in ("left", "right"):
        raise ScenarioError(f"{place} must be left or right, not {quote(side)}")
