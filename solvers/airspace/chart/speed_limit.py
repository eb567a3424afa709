"""The limit of 250 kt indicated below 10,000 ft, and the test of a chart against it."""

from itertools import pairwise

from solvers.airspace.chart.chart import Chart

LOW_LEVEL_CEILING_FT = 10_000
LOW_LEVEL_LIMIT_KT = 250


def speed_limit_notes(chart: Chart) -> list[str]:
    """Return a note that names the segments of `chart` that allow too high a speed, or no note.

    A waypoint's speeds hold as far as the next waypoint, so the lower end of a segment decides.
    """
    too_fast = {
        f"{start.fix} to {end.fix}": None
        for key in chart.tracks
        for start, end in pairwise(chart.waypoints_of(key))
        if min(start.altitude, end.altitude) < LOW_LEVEL_CEILING_FT
        and (start.greatest or start.speed) > LOW_LEVEL_LIMIT_KT
    }
    if not too_fast:
        return []
    return [
        f"The chart allows more than {LOW_LEVEL_LIMIT_KT} kt below {LOW_LEVEL_CEILING_FT:,} ft, "
        f"from {', '.join(too_fast)}."
    ]
