"""A scenario whose optimum at the points cannot be flown, although a dearer plan can."""

from solvers.airspace import Track, TrackKey
from tests.solvers.airspace.charts import two_tracks


def late_crossing():
    """The tracks cross too near their ends for a level. A is pinned 10 s late, and B can slow."""
    scenario = two_tracks((-60, 4), (-60j, 4j))
    chart = scenario.chart
    for name in "AB":
        key = TrackKey(name, f"{name}2")
        (start,) = chart.tracks[key].waypoints
        chart = chart.with_track(key, Track(key.point, [start.replace(least=150)]))
    return (
        scenario.replace(chart=chart)
        .replace_aircraft(0, pinned=5010)
        .replace_aircraft(1, nominal=5020)
    )
