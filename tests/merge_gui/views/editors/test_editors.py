import csv
import io
from datetime import UTC, datetime

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from merge_gui.files.presets import presets
from merge_gui.files.scenario_file import scenario_from_dict, scenario_to_dict
from merge_gui.views.editors.routes.scheme_dialog import SchemeDialog
from merge_gui.views.traffic.map.figures import SchemeForm, form_of
from solvers import Aircraft, ClassSeparation, PairSeparation, Stretch, UniformSeparation
from tests.merge_gui.state.scenarios import queue


def test_the_aircraft_table_edits_every_field(user):
    for title, text in (
        ("Callsign", "<b>x&y"),
        ("Nominal", "07:00:30"),
        ("Pinned", "07:00:40"),
        ("Gain, s", "5"),
        ("Lose, s", "1:30"),
        ("Early weight", "2,5"),
        ("Late weight", "3"),
        ("Type", "=1+1"),
    ):
        user.fill(user.table, 0, title, text)
    for title in ("Wake", "Route"):
        user.click_cell(user.table, 0, title)
        user.keys("F2", "Down")

    assert user.scenario.aircraft[0] == Aircraft(
        "<b>x&y",
        30,
        route="NORTH",
        wake="L",
        accelerate=5,
        decelerate=90,
        pinned=40,
        early_weight=2.5,
        late_weight=3,
        type="=1+1",
    )
    user.solved()
    assert user.cell(user.table, 0, "Advice").text == "slow down 0:10"


def test_a_value_that_the_model_refuses_changes_nothing_and_is_explained(user):
    before = user.scenario
    for title, text, cause in (
        ("Callsign", "TST102", "is repeated"),
        ("Callsign", "", "must not be empty"),
        ("Lose, s", "99999", "6 hours"),
        ("Lose, s", "-4", "not a duration"),
        ("Late weight", "nan", "NaN"),
    ):
        user.fill(user.table, 0, title, text)
        assert user.scenario is before
        assert cause in user.status


def test_a_result_that_arrives_does_not_disturb_typing(user):
    user.fill(user.table, 0, "Callsign", "AB", finish=None)
    user.solver.solve()
    user.solved()
    user.type("C")
    user.keys("Return")
    assert user.scenario.ids[0] == "ABC"


def test_the_cursor_follows_an_aircraft_to_its_new_row(user):
    user.load(queue(100, 400, 700))
    user.fill(user.table, 0, "Nominal", "00:20")
    assert user.document.selection == ("A",)
    assert user.table.currentIndex().row() == 2
    user.keys("Ctrl+C")
    assert QApplication.clipboard().text().splitlines()[1].startswith("A\t\t\t00:20:00")


def test_copied_cells_keep_their_columns_and_are_no_formulas(user):
    names = ["=1+1", "A\tB", 'two\n"lines"']
    scenario = queue(100, 400, 700)
    aircraft = [
        a.replace(id=n, accelerate=-5) for a, n in zip(scenario.aircraft, names, strict=True)
    ]
    user.load(scenario.replace(aircraft=aircraft))
    user.document.select(names)
    user.table.copy()
    rows = list(csv.DictReader(io.StringIO(QApplication.clipboard().text()), delimiter="\t"))
    assert [row["Callsign"] for row in rows] == ["'=1+1", *names[1:]]
    assert [row["Gain, s"] for row in rows] == ["-5"] * 3


def test_a_click_on_a_heading_sorts_by_the_result(user):
    user.load(queue(100, 110, 700))
    header = user.table.horizontalHeader()
    column = user.index(user.table, 0, "Change").column()
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 15, 8))
    assert [user.cell(user.table, row, "Callsign").text for row in range(3)] == ["A", "C", "B"]


def test_only_the_rows_in_view_are_made(user):
    aircraft = [Aircraft(f"N{at}", 200 * at, accelerate=0, decelerate=60) for at in range(3000)]
    user.solver.set_method("greedy")
    user.load(queue().replace(aircraft=aircraft))
    user.click_cell(user.table, 2999, "Callsign")
    user.keys("Ctrl+A")
    assert len(user.document.selection) == 3000
    assert len(user.table.grid._cells) < 1000


def test_aircraft_follow_a_renamed_route_and_keep_their_windows_when_it_goes(user):
    editor, latest = user.tab("Routes"), user.scenario.latest.tolist()
    user.fill(editor.routes.table, 0, "Name", "W1")
    assert user.scenario.aircraft[0].route == "W1"
    user.press_button(editor.routes, "Remove")
    assert user.scenario.aircraft[0].route is None
    assert user.scenario.latest.tolist() == latest


def test_schemes_are_typed_in_seconds_or_designed_from_a_leg(user):
    editor = user.tab("Routes")
    user.fill(editor.schemes.table, 0, "Time, s", "100")
    user.press_button(editor.schemes, "Add hold…")
    dialog = editor.findChild(SchemeDialog)
    for field, text in ((dialog.knots, "240"), (dialog.miles, "6")):
        user.click(field)
        user.keys("Ctrl+A")
        user.type(text)
        user.keys("Tab")
    user.keys("Return")

    stretch, hold = user.scenario.routes[0].schemes
    assert stretch == Stretch(100, "trombone")
    # Two legs of 90 s and two half turns.
    assert hold.lap == 300


def test_a_scheme_comes_back_as_it_was_entered_and_is_drawn_so(user):
    editor = user.tab("Routes")
    user.press_button(editor.schemes, "Design…")
    dialog = editor.findChild(SchemeDialog)
    dialog.name.setText("East")
    dialog.shapes.setCurrentText("point-merge leg")
    dialog.knots.setValue(230)
    dialog.miles.setValue(20)
    dialog.accept()
    stretch = scenario_from_dict(scenario_to_dict(user.scenario)).routes[0].schemes[0]
    assert stretch == Stretch(313, "East", shape="point-merge", miles=20, knots=230)
    assert form_of(stretch) is SchemeForm.POINT_MERGE

    again = SchemeDialog(editor, stretch)
    shown = again.shapes.currentText(), again.miles.value(), again.knots.value()
    assert shown == ("point-merge leg", 20, 230)

    user.activate()
    user.fill(editor.schemes.table, 0, "Time, s", "626")
    assert user.scenario.routes[0].schemes[0].miles == pytest.approx(40, abs=0.02)


@pytest.mark.parametrize("dismissal", ["Esc", "Return"])
def test_opening_a_scheme_does_not_round_it(user, dismissal):
    before = user.scenario
    user.press_button(user.tab("Routes").schemes, "Design…")
    user.keys("Tab", "Tab", "Tab", dismissal)
    assert user.scenario is before


def test_the_separation_takes_each_form_without_getting_shorter(user):
    editor = user.tab("Separation")
    user.fill(editor.matrix.table, 0, "L", "200")
    assert user.scenario.separation.seconds[0] == (96, 157, 200)
    heavy_then_light = user.scenario.tau(1, 5)

    user.click(editor.forms[PairSeparation])
    assert user.scenario.separation.pairs[1][5] == heavy_then_light == 200
    user.fill(editor.matrix.table, 0, "TST102", "300")
    assert user.scenario.tau(0, 1) == 300
    user.click(editor.forms[UniformSeparation])
    assert user.scenario.separation == UniformSeparation(300)
    user.fill(editor.matrix.table, 0, "Any follower", "75")
    user.click(editor.forms[ClassSeparation])
    assert user.scenario.separation == ClassSeparation(("H", "M", "L"), ((75,) * 3,) * 3)


def test_a_preset_gives_classes_to_aircraft_that_have_none_and_says_so(user):
    user.load(queue(100, 400))
    place, preset = next((at, p) for at, p in enumerate(presets()) if p.scheme == "recat")
    user.tab("Separation").presets.menu().actions()[place].trigger()
    assert user.scenario.separation == preset.separation
    assert "2 aircraft with no type or wake class" in user.status


def test_a_class_is_added_and_renamed_but_not_removed_while_in_use(user):
    editor = user.tab("Separation")
    user.press_button(editor, "Add class")
    user.fill(editor.matrix.table, 0, "Leader", "HEAVY")
    assert user.scenario.separation.classes == ("HEAVY", "M", "L", "C1")
    assert user.scenario.aircraft[1].wake == "HEAVY"
    user.click_cell(editor.matrix.table, 1, "Leader")
    user.press_button(editor, "Remove class")
    assert "used by 9 aircraft" in user.status


def test_closures_and_the_order_rule(user):
    user.load(queue(100, 600))
    editor = user.tab("Rules")
    user.press_button(editor, "Add")
    user.fill(editor.closures.table, 0, "From", "00:09")
    user.fill(editor.closures.table, 0, "Length", "2:00")
    user.fill(editor.closures.table, 0, "To", "00:08")
    assert "must end after it starts" in user.status
    user.click(editor.orders.button(2), QPoint(8, 8))

    assert (user.scenario.closures, user.scenario.order) == (((540, 660),), "nominal")
    assert user.solved().schedule == {"A": 100, "B": 660}


def test_title_start_and_description(user):
    editor = user.tab("Details")
    for field, text in (
        (editor.title, "[*] <i>"),
        (editor.start, "9:30"),
        (editor.description, "d"),
    ):
        user.click(field)
        user.keys("Ctrl+A")
        user.type(text)
        user.keys("Tab")

    assert user.scenario.start == datetime(2026, 6, 1, 9, 30, tzinfo=UTC)
    assert user.plan.note.description.text() == "d"
    assert user.window.windowHandle().title().startswith("[*] <i> *")
    assert user.document.undo_stack.count() == 3
