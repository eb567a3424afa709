import cmath
import random
import re
from itertools import combinations

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtWidgets import QApplication

from merge_gui.views.traffic.chart import ChartCanvas, ChartLabel, LabelLine, LabelPlacer, extent
from merge_gui.views.traffic.look import Look
from merge_gui.views.widgets.picture_export import svg_of
from merge_gui.views.widgets.theme import LIGHT
from solvers import Aircraft, solve
from solvers.airspace import Chart, ChartPoint, ChartRoute, DogLeg, Track, Waypoint, outlines
from tests.merge_gui.views.traffic.hands import Hands, colour_at, overlapping, written
from tests.solvers.airspace.areas import AREAS, read
from tests.solvers.airspace.charts import CIRCUIT, PLANE, STRAIGHT, fixes_at, one_track, two_tracks


def crowded():
    """Eighteen arrivals over a hundred fixes."""
    places, routes = {"END": 0}, []
    for number in range(18):
        way = {
            f"F{number:02}{at}": cmath.rect(70 - 11 * at, number / 3 + at / 9) for at in range(6)
        }
        places |= way
        track = Track("END", [Waypoint(name, 8000, 230) for name in way])
        routes.append(ChartRoute(f"STAR{number}", [track]))
    end = ChartPoint("END", Waypoint("END", 3000, 180))
    return Chart(fixes_at(**places), [end], routes, centre=PLANE.centre)


@pytest.fixture
def hands(qtbot):
    hands = Hands(qtbot, ChartCanvas(), (900, 600))
    hands.view.show_chart(one_track(CIRCUIT).chart)
    return hands


def test_it_is_to_scale_with_north_up_and_shows_the_whole_chart(hands):
    chart, shown = hands.view.chart, hands.view.viewport.projection
    down, base, turn = (shown.pixel(chart.place_of(name)) for name in ("DOWN", "BASE", "TURN"))
    assert (base - down).toTuple() == pytest.approx((30 * shown.scale, 0), abs=0.01)
    assert (turn - base).toTuple() == pytest.approx((0, 5 * shown.scale), abs=0.01)
    assert all(shown.area.contains(shown.pixel(place)) for place in extent(chart))


def test_the_wheel_zooms_about_the_pointer_a_drag_pans_and_f_fits(hands):
    viewport, at = hands.view.viewport, QPointF(200, 150)
    fitted = viewport.projection
    hands.wheel(3, at)
    assert viewport.projection.scale > 1.5 * fitted.scale
    assert viewport.projection.place(at) == pytest.approx(fitted.place(at))
    hands.drag(at, at + QPointF(120, 80))
    assert viewport.projection.place(at + QPointF(120, 80)) == pytest.approx(fitted.place(at))
    hands.keys("F")
    assert viewport.projection == fitted


@pytest.mark.parametrize("chart", [crowded(), *(read(each).chart for each in AREAS)])
def test_names_never_collide_and_every_point_and_arrival_has_one(hands, monkeypatch, chart):
    hands.view.show_chart(chart)
    texts = written(hands.view, monkeypatch)
    assert not overlapping(texts)
    words = {word.strip(",") for text, _ in texts for word in text.split()}
    assert {each.name for each in (*chart.points, *chart.routes)} <= words


def test_a_scheme_is_drawn_until_it_is_back_on_the_track():
    (outline,) = outlines(one_track(CIRCUIT, DogLeg("DOWN", "left", 10)).chart).values()
    assert abs(outline.usual - outline.schemes[0].longest[-1]).min() < 0.15


def test_a_mark_colours_its_route_and_is_exported_with_its_note(hands):
    canvas = hands.view
    on_the_downwind = canvas.viewport.projection.pixel(-5 + 5j)
    assert colour_at(canvas, on_the_downwind) != LIGHT.selection
    canvas.mark(["END"], ["IN"], "bottleneck")
    assert LIGHT.selection in {colour_at(canvas, on_the_downwind + QPointF(0, y)) for y in (-1, 0)}
    svg = svg_of(canvas)
    assert b"bottleneck" in svg
    assert b"<image" not in svg


def test_data_blocks_keep_clear_and_seldom_change_sides(qapp):
    look, placer, draw = Look(LIGHT, QApplication.font()), LabelPlacer(), random.Random(1)
    flights = [
        (complex(draw.uniform(150, 650), draw.uniform(150, 450)), cmath.rect(1, draw.uniform(0, 7)))
        for _ in range(30)
    ]
    lines, sides, jumps = (LabelLine("TST101", "black"), LabelLine("070 230", "black")), {}, 0
    for frame in range(100):
        places = [start + frame * step for start, step in flights]
        labels = [
            ChartLabel(key, QPointF(at.real, at.imag), lines, rings=3, needed=True)
            for key, at in enumerate(places)
        ]
        boxes = placer.place(labels, look, QRectF(0, 0, 800, 600))
        inner = [box.adjusted(0.5, 0.5, -0.5, -0.5) for box in boxes.values()]
        assert len(inner) == 30
        assert not any(one.intersects(other) for one, other in combinations(inner, 2))
        now = {each.key: (boxes[each.key].topLeft() - each.anchor).toPoint() for each in labels}
        jumps += sum((now[key] - side).manhattanLength() > 2 for key, side in sides.items())
        sides = now
    assert jumps < 2 * len(flights)


def test_the_same_canvas_shows_a_chart_alone_or_with_a_scenarios_flights(hands, monkeypatch):
    canvas, scenario = hands.view, one_track(CIRCUIT)
    assert not canvas.airborne()
    canvas.show_chart(None)
    assert not written(canvas, monkeypatch)
    canvas.show_schedule(scenario)
    assert canvas.chart is scenario.chart
    first = scenario.ids[0]
    assert first in canvas.airborne()
    assert first in {text for text, _ in written(canvas, monkeypatch)}


def test_a_loss_of_wake_separation_is_named_with_the_distance_needed(hands, monkeypatch):
    # At 180 kt, 82 s are 4.1 NM: enough for the radar, but not behind a heavy.
    pair = [Aircraft("A", 5000, wake="H", route="IN"), Aircraft("B", 5082, wake="M", route="IN")]
    result = solve(one_track(STRAIGHT).replace(aircraft=pair), "greedy")
    hands.view.show_result(result.scenario, result, result.plan)
    hands.view.set_cursor(4800)
    texts = [text for text, _ in written(hands.view, monkeypatch)]
    assert any(re.fullmatch(r"wake: down to 4(\.1)? NM, needs 5", text) for text in texts)


def test_a_data_block_shows_the_level_to_which_an_aircraft_is_cleared(hands, monkeypatch):
    result = solve(two_tracks((-40, 20), (-40j, 20j), heights=(5000, 5000)))
    assert result.plan.clear
    climb = next(c for f in result.plan.flights.values() for c in f.clearances if c.altitude)
    hands.view.show_result(result.scenario, result, result.plan)
    hands.view.set_cursor(climb.time + 30)
    levels = {text.split()[0] for text, _ in written(hands.view, monkeypatch)}
    assert {"050", "055↑060"} <= levels
