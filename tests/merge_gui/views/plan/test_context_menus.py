"""A context menu acts on what was clicked, and names it."""

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from merge_gui.views.traffic.gestures.gesture import TimeHandle

Reason = QContextMenuEvent.Reason


def entries_at(widget, point, reason=Reason.Mouse):
    """Open the context menu and close it again. Return its actions by their text."""
    point = QPointF(point).toPoint()
    QApplication.sendEvent(widget, QContextMenuEvent(reason, point, widget.mapToGlobal(point)))
    menu = QApplication.activePopupWidget()
    menu.hide()
    return {each.text().split("\t")[0]: each for each in menu.actions()}


def removals(entries):
    return [text for text in entries if text.startswith("Remove")]


def centre_of_row(table, row):
    return table.visualRect(table.grid.index(row, 0)).center()


def place_of_fifth_aircraft(user, where):
    if where == "table":
        return user.table.viewport(), centre_of_row(user.table, 4)
    if where == "ladder":
        ladder = user.tab("Ladder")
        ladder.show_all()
        return ladder, ladder.handle_point("TST105", TimeHandle.ASSIGNED)
    on_bar = user.timeline.handle_point("TST105", TimeHandle.NOMINAL)
    x = {"bar": on_bar.x(), "label": 30, "empty part of the row": user.timeline.width() - 40}
    return user.timeline, QPointF(x[where], on_bar.y())


@pytest.mark.parametrize("where", ["bar", "label", "empty part of the row", "table", "ladder"])
def test_remove_takes_the_clicked_aircraft_and_not_the_selected_one(user, where):
    before = set(user.scenario.ids)
    user.document.select(["TST101"])
    entries_at(*place_of_fifth_aircraft(user, where))["Remove TST105"].trigger()
    assert before - set(user.scenario.ids) == {"TST105"}


def test_a_click_within_a_selection_names_all_of_it(user):
    user.document.select(["TST105", "TST101"])
    entries = entries_at(*place_of_fifth_aircraft(user, "bar"))
    assert removals(entries) == ["Remove TST105 and TST101"]
    assert "Type the nominal time of TST105…" in entries
    user.document.select(user.scenario.ids)
    entries = entries_at(*place_of_fifth_aircraft(user, "table"))
    assert removals(entries) == ["Remove TST101 and 11 more"]


def test_a_click_on_no_aircraft_offers_to_remove_none(user):
    user.load(user.scenario.subset([0, 1]))
    user.document.select(["TST101"])
    for widget in (user.timeline, user.table.viewport()):
        assert removals(entries_at(widget, QPoint(400, widget.height() - 5))) == []


def test_the_menu_key_acts_on_the_selection(user):
    user.document.select(["TST102"])
    for widget in (user.timeline, user.table):
        entries = entries_at(widget, widget.rect().center(), Reason.Keyboard)
        assert removals(entries) == ["Remove TST102"]


def test_other_tables_name_the_clicked_row_as_it_was_typed(user):
    table = user.tab("Routes").routes.table
    user.fill(table, 1, "Name", "N&{0}")
    table.choose_row(0)
    entries_at(table.viewport(), centre_of_row(table, 1))["Remove route N&&{0}"].trigger()
    assert [route.name for route in user.scenario.routes] == ["WEST", "EAST"]
