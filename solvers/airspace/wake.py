"""The wake distances that aircraft keep in flight on their way to a final point of a chart."""

from collections.abc import Mapping
from functools import lru_cache

from solvers.airspace.chart.chart import Chart
from solvers.airspace.chart.parts import Spacing

WakeDistances = Mapping[tuple[str, str], float]
"""Distances in NM, by the wake classes of the leader and the follower. Other pairs need none."""

_ICAO_NM = {
    ("J", "H"): 6.0,
    ("J", "M"): 7.0,
    ("J", "L"): 8.0,
    ("H", "H"): 4.0,
    ("H", "M"): 5.0,
    ("H", "L"): 6.0,
    ("M", "L"): 5.0,
}
# Each of ICAO's classes, followed by the RECAT-EU classes that are nearest to it.
_ALIKE_CLASSES = {"J": "JA", "H": "HBC", "M": "MDE", "L": "LF"}
ICAO_DISTANCES: WakeDistances = {
    (leader, follower): miles
    for (icao_leader, icao_follower), miles in _ICAO_NM.items()
    for leader in _ALIKE_CLASSES[icao_leader]
    for follower in _ALIKE_CLASSES[icao_follower]
}


def wake_distances(chart: Chart, final: str) -> WakeDistances:
    """Return the wake distances of aircraft that are bound for the final point named `final`.

    They are the distances of that point's matrix that exceed its least. A point that has no matrix
    in NM has ICAO's.
    """
    return _distances_in(chart.point_named[final].separation)


@lru_cache(maxsize=64)
def _distances_in(spacing: Spacing | None) -> WakeDistances:
    if spacing is None or not isinstance(spacing.miles, tuple):
        return ICAO_DISTANCES
    least_nm = min(map(min, spacing.miles))
    return {
        (leader, follower): miles
        for leader, row in zip(spacing.classes, spacing.miles, strict=True)
        for follower, miles in zip(spacing.classes, row, strict=True)
        if miles > least_nm
    }


def final_after(chart: Chart, point: str) -> str:
    """Return the name of the final point that the legs from `point` lead to; its own if final."""
    while (leg := chart.point_named[point].leg) is not None:
        point = leg.to
    return point
