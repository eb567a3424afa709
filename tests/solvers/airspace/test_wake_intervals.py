"""Intervals at merge points that cover wake, and the speed limit of the bundled charts."""

from itertools import pairwise

import numpy as np
import pytest

from merge_gui.files.presets import find_preset
from merge_gui.training.exercises.lessons import lessons, task_of
from solvers import Aircraft, UniformSeparation
from solvers.airspace import TrackKey
from solvers.airspace.derivation import derive
from solvers.airspace.flight.progress import usual_progress
from solvers.airspace.wake import ICAO_DISTANCES, wake_distances
from tests.solvers.airspace.areas import AREAS, read

BUNDLED = [read(file) for file in AREAS]
HEAVY_THEN_MEDIUM = [Aircraft(wake, 0, wake=wake, accelerate=0, decelerate=0) for wake in "HM"]


def with_spacings(area, change):
    points = [point.replace(separation=change(point)) for point in area.chart.points]
    return area.replace(chart=area.chart.replace(points=points))


@pytest.mark.parametrize("area", BUNDLED, ids=lambda area: area.title)
def test_a_medium_stays_five_miles_behind_a_heavy_along_each_leg(area):
    pair = area.replace(aircraft=HEAVY_THEN_MEDIUM)
    for point in (each for each in area.points if each.leg):
        usual = usual_progress(derive(area.chart).courses[TrackKey(None, point.name)])
        time, along = usual.ahead.time, usual.path.miles
        behind = time - pair.tau(0, 1, point.name)
        # On the final approach, the runway's own interval keeps them apart.
        before_final = usual.ahead.airspeed >= 180
        gaps = (along - np.interp(behind, time, along))[before_final & (behind >= 0)]
        assert gaps.min(initial=5) >= 4.95
        assert pair.tau(1, 0, point.name) < pair.tau(0, 1, point.name) <= pair.tau(0, 1)


def test_a_spacing_that_does_not_cover_wake_keeps_its_one_interval():
    stored = with_spacings(BUNDLED[1], lambda point: point.separation.replace(covers_wake=False))
    assert stored.points[0].separation == UniformSeparation(77)


def test_a_runway_in_seconds_has_icaos_distances():
    area = with_spacings(BUNDLED[1], lambda point: point.separation if point.leg else None)
    assert area.points[0].separation == BUNDLED[1].points[0].separation
    assert wake_distances(area.chart, "27") == ICAO_DISTANCES
    assert wake_distances(BUNDLED[1].chart, "27") == {("H", "H"): 4, ("H", "M"): 5}


def test_no_bundled_chart_allows_over_250_knots_below_10000_feet():
    charts = [each.chart for each in (*BUNDLED, *(lesson.scenario for lesson in lessons()))]
    too_fast = [
        start.fix
        for chart in filter(None, charts)
        for key in chart.tracks
        for start, end in pairwise(chart.waypoints_of(key))
        if min(start.altitude, end.altitude) < 10_000 and (start.greatest or start.speed) > 250
    ]
    assert too_fast == []


def test_a_lesson_on_the_chart_of_an_earlier_release_still_counts():
    lesson = next(each for each in lessons() if each.title == "First on the scope")
    chart = lesson.scenario.chart
    routes = [
        route.replace(branches=[t.replace(waypoints=t.waypoints[::2]) for t in route.branches])
        for route in chart.routes
    ]
    earlier = lesson.replace(scenario=lesson.scenario.replace(chart=chart.replace(routes=routes)))
    assert earlier.task != lesson.task == task_of(earlier)
    other_traffic = lesson.replace(scenario=lesson.scenario.subset(range(3)))
    assert task_of(other_traffic) != lesson.task


def test_the_icao_preset_has_the_distances_of_the_wake_rule():
    approach = find_preset("icao").approach
    for leader, row in zip(approach.classes, approach.miles, strict=True):
        assert row == tuple(ICAO_DISTANCES.get((leader, each), 3) for each in approach.classes)
