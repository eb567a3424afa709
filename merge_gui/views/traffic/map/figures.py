"""The shapes of holds and path stretches on the schematic map.

A position is a complex number of pixels, with y downward.
"""

import cmath
import math
from dataclasses import dataclass
from enum import StrEnum

from solvers import Hold, Stretch

_ARC_POINTS = 12


class SchemeForm(StrEnum):
    """The shapes in which a delay scheme can be drawn."""

    HOLD = "hold"
    TROMBONE = "trombone"
    POINT_MERGE = "point merge"
    DOG_LEG = "dog-leg"


# English and Russian word parts that suggest a shape.
_NAME_PARTS = {
    SchemeForm.TROMBONE: ("tromb", "downwind", "тромб"),
    SchemeForm.POINT_MERGE: ("merge", "fan", "sequencing", "веер", "дуг"),
}


def form_of(scheme: Stretch | Hold) -> SchemeForm:
    """Return the shape of a scheme. A stretch that gives no shape is drawn as its name suggests."""
    if isinstance(scheme, Hold):
        return SchemeForm.HOLD
    name = (scheme.shape or scheme.name).casefold()
    for form, parts in _NAME_PARTS.items():
        if any(part in name for part in parts):
            return form
    return SchemeForm.DOG_LEG


@dataclass(frozen=True)
class SchemeFigure:
    """A delay scheme drawn above the horizontal line from `start` to `end`, up to `height` high."""

    scheme: Stretch | Hold
    start: complex
    end: complex
    height: float

    def detour(self, share: float) -> list[complex]:
        """Return the path from `start` to `end` that uses `share` (0 to 1) of a stretch."""
        start = self.start
        end = self.end
        width = (self.end - self.start).real
        middle = (start + end) / 2
        rise = self.height * share
        form = form_of(self.scheme)
        if share <= 0 or form is SchemeForm.HOLD:
            return [start, end]
        if form is SchemeForm.DOG_LEG:
            return [start, middle - rise * 1j, end]
        if form is SchemeForm.POINT_MERGE:
            # The sequencing leg of a point merge is an arc around the merge fix.
            sweep = math.asin(min(self.height / width, 0.9)) * share
            return [*_arc(end, width, math.pi, math.pi + sweep), end]
        half = min(width / 4, self.height / 2.4)
        cap = min(half, rise)
        top = [complex(p.real * half, p.imag * cap) for p in _arc(0, 1, math.pi, 2 * math.pi)]
        turn = [middle - (rise - cap) * 1j + each for each in top]
        return [start, middle - half, *turn, middle + half, end]

    @property
    def fix(self) -> complex:
        """Where a lap of the hold begins and ends."""
        return self.end - self._radius

    @property
    def gate(self) -> complex:
        """Where an aircraft leaves its lane to fly the scheme. Beyond it, the scheme is missed."""
        return self.fix if isinstance(self.scheme, Hold) else self.start

    def lap(self) -> list[complex]:
        """Return the path of one lap of a hold."""
        radius = self._radius
        far = self.fix - radius * 1j
        near = self.start + radius - radius * 1j
        outward = _arc(far, radius, math.pi / 2, -math.pi / 2)
        return [*outward, *_arc(near, radius, -math.pi / 2, -3 * math.pi / 2), self.fix]

    @property
    def _radius(self) -> float:
        return min(self.height / 2, (self.end - self.start).real / 4)


def _arc(centre: complex, radius: float, first: float, last: float) -> list[complex]:
    turn = (last - first) / _ARC_POINTS
    return [centre + cmath.rect(radius, first + turn * step) for step in range(_ARC_POINTS + 1)]
