import random

import pytest

from merge_gui.files.scenario_file import scenario_from_dict, scenario_to_dict
from merge_gui.state.document import Document
from merge_gui.state.editing.chart.charting import start_chart
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.state.examples import new_scenario
from merge_gui.views.editors.chart.editor import ChartEditor
from merge_gui.views.editors.chart.fixes_and_runways import parse_degrees
from solvers import ScenarioError
from solvers.airspace import Holding, Minima, Trombone, Waypoint, Wind
from tests.merge_gui.views.designer import type_anything
from tests.solvers.airspace.areas import AREAS, read


class Typist:
    def __init__(self, qtbot, scenario):
        self.document, self.refusals = Document(scenario), []
        self.document.edit_refused.connect(self.refusals.append)
        self.editor = ChartEditor(self.document, ChartSelection())
        qtbot.addWidget(self.editor)
        self.editor.show()

    def press(self, sheet, text):
        (action,) = [e for e in self.editor.open(sheet).table.actions() if e.text() == text]
        action.trigger()

    def fill(self, sheet, row, cells):
        model = self.editor.open(sheet).model
        for title, text in cells.items():
            column = [each.title for each in model.headings].index(title)
            model.setData(model.index(row % model.rowCount(), column), text)


def test_a_whole_area_can_be_typed(qtbot):
    typist = Typist(qtbot, start_chart(new_scenario()))
    for name, east, north in (("DOWN", "-20", "6"), ("BASE", "10", "6")):
        typist.press("Fixes", "Add")
        typist.fill("Fixes", -1, {"Name": name, "East, NM": east, "North, NM": north})
    typist.press("Tracks", "Add route")
    typist.fill("Tracks", 0, {"Route": "WEST", "Through": "down base FAF27 RW27"})
    typist.fill("Heights", 0, {"Feet": "9000", "Knots": "240", "Least": "210", "Most": ""})
    typist.press("Schemes", "+ Trombone")
    typist.fill("Schemes", 0, {"NM": "7,5"})
    typist.press("Holds", "Add")
    typist.fill("Holds", 0, {"Fix": "DOWN", "Turn": "left", "Knots": "210", "Levels": "4"})
    for row, value in enumerate(("250", "20", "2.5")):
        typist.fill("Wind, minima", row, {"Value": value})
    typist.press("Assumptions", "Add")

    assert not typist.refusals
    chart = typist.document.scenario.chart
    ((key, track),) = chart.tracks.items()
    assert (key.route, [each.fix for each in track.waypoints]) == (
        "WEST",
        ["DOWN", "BASE", "FAF27"],
    )
    assert chart.place_of("DOWN") == pytest.approx(-20 + 6j, abs=1e-3)
    assert track.waypoints[0] == Waypoint("DOWN", 9000, 240, 210)
    assert (track.schemes, track.hold) == ((Trombone("BASE", 7.5),), "DOWN")
    assert chart.holds == (Holding("DOWN", turn="left", speed=210, levels=4),)
    assert (chart.wind, chart.minima, len(chart.assumptions)) == (Wind(250, 20), Minima(2.5), 1)


@pytest.mark.parametrize("seed", range(2))
def test_whatever_is_typed_is_taken_or_refused_and_can_be_saved_and_undone(qtbot, seed):
    rng, area = random.Random(seed), read(AREAS[seed % len(AREAS)])
    typist = Typist(qtbot, area)
    for _ in range(80):
        type_anything(typist.editor.open(rng.choice(list(typist.editor.pages))), rng)
    scenario, steps = typist.document.scenario, typist.document.undo_stack
    assert typist.refusals
    assert steps.count() > 10
    assert scenario_from_dict(scenario_to_dict(scenario)) == scenario
    steps.setIndex(0)
    assert typist.document.scenario is area


@pytest.mark.parametrize("text", ["-6.27", "−6,27", "6 16 12 W", "w6°16.2'", "0061612W", "6.27W"])
def test_degrees_are_typed_in_the_usual_spellings(text):
    assert parse_degrees(text, "EW") == -6.27


@pytest.mark.parametrize("text", ["", "6 16 N", "6 75", "-6 W", "1e3", "6.1.2", "west"])
def test_other_text_is_no_longitude(text):
    with pytest.raises(ScenarioError, match="not an angle"):
        parse_degrees(text, "EW")
