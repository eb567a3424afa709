import re
from datetime import datetime
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QFileDialog, QMessageBox

from merge_gui.views.plots.themed_plot import ClockAxis, Plot
from merge_gui.views.traffic.ladder import Ladder
from merge_gui.views.traffic.map import RouteMap
from merge_gui.views.traffic.timeline import Timeline
from merge_gui.views.widgets.exporter import FileExporter
from merge_gui.views.widgets.picture_export import image_of, svg_of
from merge_gui.views.widgets.theme import DARK, LIGHT, themes
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.views.traffic.hands import Hands, choose, traffic

MARKUP = "<b>x&y"


@pytest.fixture(params=[Plot, Timeline, Ladder, RouteMap])
def widget(qtbot, request):
    widget = request.param()
    if isinstance(widget, Plot):
        widget.add_legend()
        widget.plot([0, 1, 2], [1, 3, 2], name=MARKUP, pen="r", symbol="o")
    else:
        widget.show_schedule(traffic(100, 300).replace_aircraft(0, id=MARKUP), [100, 450])
    return Hands(qtbot, widget).view


def save(widget, monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    choose(widget, QPoint(300, 250), f"Save as {path.suffix[1:].upper()}…")
    wait_until(lambda: not FileExporter.of(widget).runner.busy)


def colours(image):
    return {image.pixel(x, y) for x in range(0, image.width(), 7) for y in range(0, 400, 3)}


def test_png_and_the_clipboard_get_the_same_sharp_picture(widget, monkeypatch, tmp_path):
    save(widget, monkeypatch, tmp_path / "picture.png")
    choose(widget, QPoint(300, 250), "Copy picture")

    saved, copied = QImage(str(tmp_path / "picture.png")), QGuiApplication.clipboard().image()
    assert saved.size() == copied.size()
    assert saved.width() == widget.width() * 3
    assert colours(saved) == colours(copied)
    assert len(colours(saved)) > 3
    QGuiApplication.clipboard().clear()


def test_svg_holds_shapes_and_keeps_text_as_text(widget, monkeypatch, tmp_path):
    save(widget, monkeypatch, path := tmp_path / "picture.svg")

    assert MARKUP in "".join(ElementTree.parse(path).getroot().itertext())
    assert b"<image" not in path.read_bytes()
    image = QImage(widget.size(), QImage.Format.Format_RGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(path)).render(painter)
    assert len(colours(image)) > 3


@pytest.mark.parametrize("odd", ["\x00", "\x01", "\x08", "\x1b", "\uffff"])
def test_svg_is_well_formed_whatever_a_callsign_or_a_title_holds(qtbot, odd):
    timeline = Timeline()
    timeline.show_schedule(traffic(100, 300).replace_aircraft(0, id=f"Я{odd}1"), [100, 450])
    timeline.setAccessibleName(f"{MARKUP}{odd}")
    texts = set(ElementTree.fromstring(svg_of(Hands(qtbot, timeline).view)).itertext())
    assert {"Я\ufffd1", f"{MARKUP}\ufffd"} <= texts


def test_a_picture_that_cannot_be_saved_says_so(widget, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    save(widget, monkeypatch, tmp_path / "file" / "picture.png")
    assert "picture.png" in widget.findChild(QMessageBox).text()


def test_the_background_follows_the_theme(widget):
    for theme in (DARK, LIGHT):
        themes.use(theme)
        assert widget.grab().toImage().pixelColor(widget.width() - 3, 416) == QColor(theme.canvas)


def test_a_picture_is_the_same_on_white_in_either_theme(widget):
    in_light = image_of(widget, 1)
    themes.use(DARK)
    assert image_of(widget, 1) == in_light
    assert in_light.pixelColor(in_light.width() - 1, in_light.height() - 1) == QColor("white")
    assert themes.current is DARK
    themes.use(LIGHT)


def test_a_picture_of_traffic_leaves_out_the_selection_and_names_the_criterion(qtbot):
    timeline = Timeline()
    timeline.show_schedule(scenario := traffic(100, 300), [100, 450])
    plain = image_of(Hands(qtbot, timeline).view, 1)
    timeline.set_selection(scenario.ids[:1])
    assert image_of(timeline, 1) == plain
    assert timeline.display.selection == scenario.ids[:1]
    assert f"Criterion: {scenario.criterion.title}" in svg_of(timeline).decode()


def test_saving_and_copying_say_where_the_picture_went(widget, monkeypatch, tmp_path):
    said = []
    FileExporter.of(widget).announce.connect(said.append)
    save(widget, monkeypatch, path := tmp_path / "picture.svg")
    choose(widget, QPoint(300, 250), "Copy picture")
    assert said == [f"Exported {path}", "Copied the picture to the clipboard."]
    QGuiApplication.clipboard().clear()


def test_a_clock_axis_shows_round_clock_times_across_midnight(qtbot):
    axis = ClockAxis(start=datetime(2026, 6, 1, 23, 47, 30))
    plot = Hands(qtbot, Plot(axes={"bottom": axis}, bottom=MARKUP)).view
    plot.setXRange(0, 1800)
    plot.grab()

    texts = list(ElementTree.fromstring(svg_of(plot)).itertext())
    assert {"23:50", "00:00 +1d", MARKUP} <= {each.strip() for each in texts}


def test_an_svg_clips_only_the_curves_and_needs_no_unscaled_lines(qtbot):
    plot = Hands(qtbot, Plot(bottom="Across", left="Up")).view
    plot.add_legend()
    plot.plot([0, 1000], [0, 1], name="Curve", pen="#123456")
    root = ElementTree.fromstring(svg_of(plot))
    clipped = {text for group in root.iterfind(".//*[@clip-path]") for text in group.itertext()}
    assert "Curve" in set(root.itertext()) - clipped
    (line,) = root.iterfind(".//*[@clip-path]/*[@stroke='#123456']/*")
    assert "vector-effect" not in line.attrib
    *_, right, _ = map(float, re.findall(r"[\d.]+", line.get("d") or line.get("points")))
    assert 0.9 * plot.width() < right < plot.width()
