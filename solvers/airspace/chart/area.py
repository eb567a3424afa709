"""The `Area` class: the rectangle of sky in which a controller may vector aircraft."""

import math
from collections.abc import Collection
from typing import NamedTuple

_MARGIN_NM = 10
_ROUNDED_TO_NM = 5


class Area(NamedTuple):
    """A rectangle on the flat map. Its edges are in NM east and north of the chart's centre."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, places: Collection[complex]) -> "Area":
        """Return the area that holds `places`, with at least 10 NM to spare on every side."""
        eastings = [place.real for place in places]
        northings = [place.imag for place in places]
        return cls(
            west=-_widened(-min(eastings)),
            south=-_widened(-min(northings)),
            east=_widened(max(eastings)),
            north=_widened(max(northings)),
        )

    def miles_to_edge(self, place: complex, direction: float) -> float:
        """Return the NM from `place` to the edge that lies in `direction`; 0 if already beyond it.

        `direction` is in radians, anticlockwise from east.
        """
        eastward, northward = math.cos(direction), math.sin(direction)
        distances = []
        if eastward:
            distances.append(((self.east if eastward > 0 else self.west) - place.real) / eastward)
        if northward:
            edge = self.north if northward > 0 else self.south
            distances.append((edge - place.imag) / northward)
        return max(min(distances), 0)


def _widened(miles: float) -> float:
    return math.ceil((miles + _MARGIN_NM) / _ROUNDED_TO_NM) * _ROUNDED_TO_NM
