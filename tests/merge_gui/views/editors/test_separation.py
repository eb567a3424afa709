"""The one editor of separation: distances on a chart and on a final approach, and its report."""

import pytest

from merge_gui.files.presets import presets
from merge_gui.state.editing import distance_edits, separation_edits
from merge_gui.views.report.pdf import Paragraph, PdfTable
from merge_gui.views.report.separation_section import separation_blocks
from solvers import ClassSeparation, PairSeparation, Scenario, ScenarioError, UniformSeparation
from solvers.airspace import Spacing
from solvers.airspace.spacing import (
    points_short_of_wake,
    separation_at,
    spacing_at,
    with_separation_at,
    with_wake_covered,
)
from solvers.studies import Study
from tests.merge_gui.state.scenarios import queue
from tests.solvers.airspace.areas import AREAS, read

AREA = read(AREAS[1]).subset([2, 3])


def choose(box, text):
    (index,) = [at for at in range(box.count()) if box.itemText(at).startswith(text)]
    box.setCurrentIndex(index)
    box.activated.emit(index)


def test_one_interval_looks_simple(user):
    user.load(queue(100, 400))
    editor = user.tab("Separation")
    extras = (editor.place, editor.unit, editor.path, editor.warning, editor.cover_wake)
    assert not any(each.isVisible() for each in extras)
    assert not any(action.isVisible() for action in editor.matrix.table.actions())


def test_a_distance_at_the_runway_takes_effect_there_and_at_the_merge_points(user):
    user.load(AREA)
    editor = user.tab("Separation")
    table = editor.matrix.table
    assert [editor.place.itemText(at) for at in (0, 1)] == [
        "At 27: 3.3–5 NM",
        "At ALPHA: 5.5 NM and wake",
    ]
    assert user.cell(table, 0, "M").text == "5 NM, 124 s"
    user.fill(table, 0, "M", "7")
    for point in AREA.rules_at:
        assert user.scenario.tau(0, 1, point) > AREA.tau(0, 1, point) + 30
    choose(editor.place, "At ALPHA")
    assert user.cell(table, 0, "M").text.startswith("7 NM*")
    assert user.cell(table, 0, "M").typed is None
    user.fill(table, 1, "M", "6 NM")
    user.press_button(editor, "Copy to all")
    assert spacing_at(user.scenario, "JOIN") == Spacing(6, covers_wake=True)
    editor.presets.menu().actions()[[p.name for p in presets()].index("recat-eu")].trigger()
    assert editor.place.currentText() == "At 27: 3.3–8 NM"
    for _ in range(4):
        user.document.undo()
    assert user.scenario == AREA


def test_intervals_follow_from_distances_and_speeds_without_a_chart(user):
    study = Study(wake_shares={"S": 50, "L": 30, "H": 20})
    separation = ClassSeparation(["S", "L", "H"], [[90, 101, 77]] * 3)
    user.load(Scenario((), separation, study=study))
    editor = user.tab("Separation")
    choose(editor.unit, "in NM")
    assert user.scenario.separation == separation
    rows = (("100", 2.5, 2.5, 2.5), ("140", 4, 2.5, 2.5), ("150", 6, 5, 4))
    for row, values in enumerate(rows):
        for title, value in zip(("Speed", "S", "L", "H"), values, strict=True):
            user.fill(editor.matrix.table, row, title, str(value))
    editor.path.setValue(7)
    for figure in ("122.20 s", "29.46", "122.40 s", "29.41"):
        assert figure in editor.mean_interval.text()
    assert user.scenario.separation == user.scenario.study.approach.separation
    user.press_button(editor, "Add class")
    assert editor.unit.currentText() == "in NM"


@pytest.mark.parametrize("point", ["27", "ALPHA"])
def test_a_change_of_unit_or_form_shortens_nothing(point):
    seconds = distance_edits.in_seconds(AREA, point)
    assert spacing_at(seconds, point) is None
    assert seconds.points == AREA.points
    changed = [distance_edits.in_miles(seconds, point)]
    for start in (AREA, seconds):
        forms = (UniformSeparation, ClassSeparation, PairSeparation)
        changed += [separation_edits.set_form(start, point, form) for form in forms]
    for scenario in changed:
        assert scenario.tau(0, 1, point) >= AREA.tau(0, 1, point)


def test_a_distance_that_wake_overrides_is_refused():
    by_class = separation_edits.set_form(AREA, "ALPHA", ClassSeparation)
    with pytest.raises(ScenarioError, match="would have no effect"):
        distance_edits.set_distance(by_class, "ALPHA", "H", "M", 6)
    longer = distance_edits.set_distance(by_class, "ALPHA", "H", "M", 9)
    assert longer.tau(0, 1, "ALPHA") > AREA.tau(0, 1, "ALPHA")


@pytest.mark.parametrize("too_short", [Spacing(3), UniformSeparation(70)])
def test_intervals_short_of_wake_are_named_and_lengthened(too_short):
    scenario = with_separation_at(AREA, "27", too_short)
    scenario = with_separation_at(scenario, "ALPHA", too_short)
    assert {"27", "ALPHA"} <= set(points_short_of_wake(scenario))
    covered = with_wake_covered(scenario)
    assert points_short_of_wake(covered) == []
    for point in AREA.rules_at:
        assert covered.tau(0, 1, point) == AREA.tau(0, 1, point)


def test_the_report_has_only_what_is_used():
    unused = AREA.replace(separation=UniformSeparation(200))
    blocks = list(separation_blocks(unused))
    subjects = [each.text.split(" the ")[0] for each in blocks if isinstance(each, Paragraph)]
    assert subjects == ["At 27", "At ALPHA", "At BRAVO", "At JOIN"]
    tables = [each for each in blocks if isinstance(each, PdfTable)]
    assert tables[0].rows[0] == ("H", "4 NM, 100 s", "5 NM, 124 s")
    assert separation_at(unused, "27") == separation_at(AREA, "27")
