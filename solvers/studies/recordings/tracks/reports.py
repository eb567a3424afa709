"""Position reports of many aircraft, as columns of numbers, and the unit of their altitudes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.studies.recordings.recording import AltitudeUnit
from solvers.studies.recordings.tracks.geometry import Positions, offset_nm

# Gradients are measured between reports about this far apart.
_GRADIENT_STEP_S = 30
_APPROACH_SPEEDS_KT = (90, 190)
# A glide path of 3° descends 318 ft, or 97 m, in each NM. This is the geometric mean of the two.
_GRADIENT_BETWEEN_UNITS = 176
# A step that descends less than this in each NM, in either unit, counts as level.
_LEVEL_GRADIENT = 40
# Airliners fly no higher, so larger altitudes must be in feet.
_HIGHEST_METRES = 16_000


class FlightLabel(NamedTuple):
    """What a report says about its flight."""

    id: str
    type: str | None = None
    wake: str | None = None


@dataclass(frozen=True, eq=False)
class Reports:
    """Position reports in any order. Each array has one entry for each report.

    Attributes
    ----------
    aircraft
        A number that the reports of one aircraft share. It may make several flights.
    label
        The index of the report's entry in `labels`.
    times
        Unix times in seconds; NaN if unknown.
    positions
        Longitude plus i times latitude, in degrees; NaN if unknown.
    altitudes_ft
        Altitudes above sea level; NaN if unknown.
    on_ground
        Whether the report is marked as made on the ground.
    labels
        The names and types of the flights.
    """

    aircraft: Ints
    label: Ints
    times: Floats
    positions: Positions
    altitudes_ft: Floats
    on_ground: Bools
    labels: tuple[FlightLabel, ...]


def altitude_unit_of(
    aircraft: Ints, times: Floats, positions: Positions, altitudes: Floats
) -> AltitudeUnit:
    """Tell whether `altitudes` are in feet or metres. The other arrays are as in `Reports`.

    The evidence is how high the aircraft fly, and how steeply they descend at approach speed.
    With no evidence, the answer is feet.
    """
    known = np.flatnonzero(np.isfinite(times) & np.isfinite(positions) & np.isfinite(altitudes))
    if not len(known) or np.percentile(altitudes[known], 90) > _HIGHEST_METRES:
        return "feet"
    rows = known[np.lexsort((times[known], aircraft[known]))]
    rows = rows[np.diff(times[rows] // _GRADIENT_STEP_S, prepend=np.nan) != 0]
    miles = np.abs(offset_nm(positions[rows[:-1]], positions[rows[1:]]))
    hours = np.diff(times[rows]) / 3600
    descent = -np.diff(altitudes[rows])
    slowest_kt, fastest_kt = _APPROACH_SPEEDS_KT
    approaching = (
        (np.diff(aircraft[rows]) == 0)
        & (miles > slowest_kt * hours)
        & (miles < fastest_kt * hours)
        & (descent > _LEVEL_GRADIENT * miles)
    )
    if not approaching.any():
        return "feet"
    # The upper quartile, because a step that is partly level descends less than the glide path.
    gradient = np.percentile(descent[approaching] / miles[approaching], 75)
    return "feet" if gradient > _GRADIENT_BETWEEN_UNITS else "metres"
