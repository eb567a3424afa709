"""Default heights and speeds for the new waypoints of a chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from merge_gui.state.editing.chart.invention import is_imported
from solvers.airspace import Chart, Waypoint

_DESCENT_FT_PER_NM = 280
_WHOLE_LEVELS_ABOVE_FT = 4000
_CEILING_FT = 18_000


class _SpeedBand(NamedTuple):
    """The speeds of a new waypoint that lies below a height. None means no limit is given."""

    below_ft: float
    usual_kt: float
    least_kt: float | None
    greatest_kt: float | None


_SPEED_BANDS = (
    _SpeedBand(2000, 160, None, None),
    _SpeedBand(4000, 180, 160, None),
    _SpeedBand(6000, 210, 180, 220),
    _SpeedBand(10_000, 230, 200, 250),
    _SpeedBand(math.inf, 260, 220, 280),
)


def descent_waypoints(chart: Chart, fixes: Sequence[str], end: Waypoint) -> list[Waypoint]:
    """Make a waypoint at each of `fixes`, on a steady descent that leads on to `end`."""
    waypoints = []
    next_fix = end.fix
    slope_ft = end.altitude
    invented = is_imported(chart)
    for fix in reversed(fixes):
        slope_ft += _DESCENT_FT_PER_NM * abs(chart.place_of(fix) - chart.place_of(next_fix))
        # Above the final approach, heights are whole thousands of feet, as a holding stack needs.
        rounded_ft = round(slope_ft, -3 if slope_ft > _WHOLE_LEVELS_ABOVE_FT else -2)
        height_ft = max(min(rounded_ft, _CEILING_FT), end.altitude)
        band = next(band for band in _SPEED_BANDS if height_ft < band.below_ft)
        waypoint = Waypoint(
            fix, height_ft, band.usual_kt, band.least_kt, band.greatest_kt, invented=invented
        )
        waypoints.append(with_speed(waypoint, max(waypoint.speed, end.speed)))
        next_fix = fix
    return waypoints[::-1]


def waypoint_between(chart: Chart, fix: str, before: Waypoint, after: Waypoint) -> Waypoint:
    """Make a waypoint at `fix` with the speeds of `before` and an interpolated height."""
    flown_nm = abs(chart.place_of(fix) - chart.place_of(before.fix))
    total_nm = flown_nm + abs(chart.place_of(fix) - chart.place_of(after.fix))
    altitude_ft = before.altitude
    if total_nm > 0:
        altitude_ft += (after.altitude - before.altitude) * flown_nm / total_nm
    return before.replace(fix=fix, altitude=round(altitude_ft, -2), fly_over=False)


def with_speed(waypoint: Waypoint, knots: float) -> Waypoint:
    """Set a waypoint's usual speed, and widen its speed limits if they would exclude it."""
    least = None if waypoint.least is None else min(waypoint.least, knots)
    greatest = None if waypoint.greatest is None else max(waypoint.greatest, knots)
    return waypoint.replace(speed=knots, least=least, greatest=greatest)
