"""The altitude and speed at each fix of an imported arrival.

They are calculated backwards from the threshold, for a steady descent within the published limits.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from merge_gui.files.airports.airport import ArrivalStep, RunwayEnd
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from solvers.airspace import PointMerge, Waypoint
from solvers.airspace.chart.plane import FEET_PER_MILE
from solvers.airspace.chart.speed_limit import LOW_LEVEL_CEILING_FT, LOW_LEVEL_LIMIT_KT
from solvers.airspace.chart.tracks import span_of
from solvers.airspace.flight.path import STEEPEST_FEET_PER_MILE

_THRESHOLD_CROSSING_FT = 50
_GLIDE_SLOPE_LENGTH_NM = 13
_DESCENT_FT_PER_NM = 250
# An arrival that still descended here would pass through the lowest levels of the stack.
_LEVEL_BEFORE_HOLD_NM = 12
_CRUISE_FT = 30_000
_MAX_ALTITUDE_FT = 41_000

_THRESHOLD_KT = 140
_MIN_SPEED_KT = 160
_MAX_SPEED_KT = 400
_HIGH_LEVEL_FLOOR_FT = 15_000
_HIGH_LEVEL_USUAL_KT = 280
_HIGH_LEVEL_MIN_KT = 240
_SPEED_MARGIN_KT = 20
_NO_SPEED_UP_WITHIN_NM = 25
# Up to each distance from the threshold in NM: the usual speed and the lowest speed, in knots.
_SPEED_BANDS = (
    (6, 160, 160),
    (15, 180, 160),
    (25, 210, 180),
    (40, 230, 200),
    (math.inf, LOW_LEVEL_LIMIT_KT, 210),
)

ASSUMPTIONS = (
    f"Heights: where no limit says otherwise, aircraft descend {_DESCENT_FT_PER_NM} ft a mile, "
    f"from no higher than {_CRUISE_FT:,} ft, and level off before a hold.",
    f"Speeds: where no limit says otherwise, {_HIGH_LEVEL_USUAL_KT} kt above "
    f"{_HIGH_LEVEL_FLOOR_FT:,} ft, then 250, 230 from 40 NM to go, 210 from 25, 180 and 160 on "
    f"final, and {_THRESHOLD_KT} at the threshold. They may be reduced by up to 40 kt, and raised "
    f"by {_SPEED_MARGIN_KT} until {_NO_SPEED_UP_WITHIN_NM} NM to go. A clearance to slow down "
    "cancels a published speed. No segment that reaches below 10,000 ft allows over 250 kt.",
)


class ProfilePoint(NamedTuple):
    """A `waypoint` with its altitude and speeds, and the distance left to fly from it."""

    waypoint: Waypoint
    to_go_nm: float
    lowest_ft: float
    """The lowest that an aircraft may be here, if a steep descent lies ahead."""


def threshold_point(fix: str, elevation_ft: float) -> ProfilePoint:
    """Return the end of a profile: 50 ft above the threshold `fix`, which is at `elevation_ft`."""
    altitude_ft = round(elevation_ft + _THRESHOLD_CROSSING_FT)
    return ProfilePoint(Waypoint(fix, altitude_ft, _THRESHOLD_KT), 0, altitude_ft)


def glide_slope_ft_per_nm(end: RunwayEnd) -> float:
    """Return the descent on the glide slope to the runway `end`, in feet for each NM."""
    return FEET_PER_MILE * math.tan(math.radians(end.glide_slope_deg))


def propagate_upper_limits(steps: Sequence[ArrivalStep]) -> Iterator[ArrivalStep]:
    """Yield `steps`, each with the ceiling and the speed limit of those before it too.

    An arrival neither climbs nor speeds up. Only a published floor can raise the ceiling again.
    """
    ceiling_ft = max_speed_kt = math.inf
    for step in steps:
        ceiling_ft = max(min(ceiling_ft, step.ceiling_ft), step.floor_ft)
        max_speed_kt = min(max_speed_kt, step.max_speed_kt)
        yield step._replace(ceiling_ft=ceiling_ft, max_speed_kt=max_speed_kt)


def profile_before(
    draft: ChartDraft, branch: DraftBranch, steps: Sequence[ArrivalStep], end: ProfilePoint
) -> list[ProfilePoint]:
    """Return a profile point for each of `steps`, the consecutive steps of `branch` before `end`.

    `draft` gives the distances between the fixes.
    """
    centres = _point_merge_centres(branch)
    points = {end.waypoint.fix: end}
    following = end
    level_nm = 0.0
    glide_ft_per_nm = glide_slope_ft_per_nm(draft.airport.runways[branch.runway])
    for step in reversed(steps):
        if step.fix in centres:
            # On a sequencing leg, the distance to go is measured direct to the centre. The leg is
            # never quite round, so a floor is needed to keep the aircraft from climbing along it.
            level_ft = min(following.waypoint.altitude, step.ceiling_ft)
            step = step._replace(floor_ft=max(step.floor_ft, level_ft))
            following = points[centres[step.fix]]
        distance_nm = draft.miles(step.fix, following.waypoint.fix)
        if following.waypoint.fix == branch.hold:
            level_nm = _LEVEL_BEFORE_HOLD_NM
        descent_nm = max(distance_nm - level_nm, 0)
        level_nm = max(level_nm - distance_nm, 0)
        altitude_ft = _altitude_ft(step, following, descent_nm, glide_ft_per_nm)
        if step.fix == branch.hold:
            altitude_ft = _whole_level_ft(step, altitude_ft, following.waypoint.altitude)
        points[step.fix] = _point_before(step, following, distance_nm, altitude_ft)
        following = points[step.fix]
    return [points[step.fix] for step in steps]


def _point_merge_centres(branch: DraftBranch) -> Mapping[str, str]:
    """Return the centre of the point merge for each fix on a sequencing leg."""
    fixes = branch.fixes
    spans = (span_of(each, fixes) for each in branch.schemes if isinstance(each, PointMerge))
    return {fix: fixes[centre] for start, centre in spans for fix in fixes[start:centre]}


def _point_before(
    step: ArrivalStep, following: ProfilePoint, distance_nm: float, altitude_ft: float
) -> ProfilePoint:
    to_go_nm = following.to_go_nm + distance_nm
    usual_kt, lowest_kt, highest_kt = _speeds_kt(step, following, altitude_ft, to_go_nm)
    waypoint = Waypoint(
        step.fix,
        altitude_ft,
        usual_kt,
        lowest_kt if lowest_kt < usual_kt else None,
        highest_kt if highest_kt > usual_kt else None,
        step.fly_over,
    )
    lowest_ft = min(altitude_ft, following.lowest_ft + STEEPEST_FEET_PER_MILE * distance_nm)
    return ProfilePoint(waypoint, to_go_nm, lowest_ft)


def _whole_level_ft(step: ArrivalStep, altitude_ft: float, next_ft: float) -> float:
    """Return the whole thousand of feet nearest to `altitude_ft`, if the limits allow one."""
    levels_ft = (1000 * math.floor(altitude_ft / 1000), 1000 * math.ceil(altitude_ft / 1000))
    allowed = (ft for ft in levels_ft if max(step.floor_ft, next_ft) <= ft <= step.ceiling_ft)
    return min(allowed, key=lambda ft: abs(ft - altitude_ft), default=altitude_ft)


def _altitude_ft(
    step: ArrivalStep, following: ProfilePoint, distance_nm: float, glide_ft_per_nm: float
) -> float:
    next_ft = following.waypoint.altitude
    glide_nm = min(max(_GLIDE_SLOPE_LENGTH_NM - following.to_go_nm, 0), distance_nm)
    descent_nm = distance_nm - glide_nm
    steady_ft = next_ft + glide_ft_per_nm * glide_nm + _DESCENT_FT_PER_NM * descent_nm
    capped_ft = min(round(steady_ft, -2), _CRUISE_FT, step.ceiling_ft)
    return min(max(capped_ft, step.floor_ft, next_ft), _MAX_ALTITUDE_FT)


def _speeds_kt(
    step: ArrivalStep, following: ProfilePoint, altitude_ft: float, to_go_nm: float
) -> tuple[float, float, float]:
    """Return the usual, the lowest and the highest speed at a step."""
    band_kt, band_min_kt = next(
        (usual, lowest) for up_to_nm, usual, lowest in _SPEED_BANDS if to_go_nm <= up_to_nm
    )
    if band_kt == LOW_LEVEL_LIMIT_KT and altitude_ft > _HIGH_LEVEL_FLOOR_FT:
        band_kt, band_min_kt = _HIGH_LEVEL_USUAL_KT, _HIGH_LEVEL_MIN_KT
    # These speeds hold as far as the next fix, so the height there counts too.
    is_low = altitude_ft <= LOW_LEVEL_CEILING_FT or following.lowest_ft < LOW_LEVEL_CEILING_FT
    limit_kt = min(step.max_speed_kt, LOW_LEVEL_LIMIT_KT if is_low else _MAX_SPEED_KT)
    limit_kt = max(limit_kt // 10 * 10, _MIN_SPEED_KT)
    published_kt = math.ceil(max(step.min_speed_kt, 0) / 10) * 10
    usual_kt = min(max(band_kt, published_kt, following.waypoint.speed), limit_kt)
    lowest_kt = min(band_min_kt, max(usual_kt - _SPEED_MARGIN_KT, _MIN_SPEED_KT))
    may_speed_up = to_go_nm > _NO_SPEED_UP_WITHIN_NM
    highest_kt = min(usual_kt + _SPEED_MARGIN_KT, limit_kt) if may_speed_up else usual_kt
    return usual_kt, lowest_kt, highest_kt
