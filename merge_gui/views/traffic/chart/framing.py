"""The places that a view of a chart must show: all of them, or only the terminal area."""

from collections.abc import Collection

import numpy as np

from merge_gui.views.traffic.chart.lines import lines_along, lines_of
from solvers.airspace import Chart, TrackKey, outlines
from solvers.airspace.flight.path import Places
from solvers.arrays import Floats

_MAX_WHOLE_CHART_RADIUS_NM = 55
_MIN_TERMINAL_RADIUS_NM = 35
_MAX_TERMINAL_RADIUS_NM = 65


def extent(chart: Chart, tracks: Collection[TrackKey] | None = None) -> Places:
    """Return the places of the runways, the final points and `tracks`, by default all of them.

    Fixes that no track uses count only while the chart has no routes.
    """
    fixes = _final_fixes(chart) if chart.routes else list(chart.fix_named)
    lines = lines_of(chart, chart.tracks if tracks is None else tracks)
    return np.concatenate([*lines, [chart.place_of(each) for each in fixes]])


def terminal_area(chart: Chart, in_use: Collection[TrackKey]) -> Places:
    """Return the places near the final points, where the traffic on `in_use` is sequenced.

    A chart that lies within 55 NM of its final points is returned whole. Of a larger one, the area
    reaches at least 35 NM, and takes in the holds and schemes in use that lie within 65 NM.
    """
    finals = np.array([chart.place_of(each) for each in _final_fixes(chart)])

    def miles_out(places: Places) -> Floats:
        miles: Floats = np.abs(places[:, None] - finals).min(axis=1)
        return miles

    whole = extent(chart)
    if not chart.routes or miles_out(whole).max() <= _MAX_WHOLE_CHART_RADIUS_NM:
        return whole
    radius_nm = float(_MIN_TERMINAL_RADIUS_NM)
    for key, outline in outlines(chart).items():
        _usual_path, *delay_lines = lines_along(outline)
        for line in delay_lines:
            reach_nm = float(miles_out(line).max())
            if key in in_use and reach_nm <= _MAX_TERMINAL_RADIUS_NM:
                radius_nm = max(radius_nm, reach_nm)
    places = extent(chart, in_use)
    return places[miles_out(places) <= radius_nm]


def _final_fixes(chart: Chart) -> list[str]:
    return [point.at.fix for point in chart.points if point.leg is None]
