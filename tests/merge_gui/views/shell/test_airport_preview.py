from PySide6.QtCore import QMimeData, Qt, QTimer, QUrl
from PySide6.QtWidgets import QApplication

from merge_gui.views.importing.airport_dialog import AirportDialog
from tests.merge_gui.files.airports.invented import airport, arinc_airport, arinc_file, written
from tests.merge_gui.state.waiting import wait_until

FIXES = {"EAST": 50 + 20j, "WEST": -50 + 20j}


def settled(dialog):
    wait_until(lambda: dialog.isActiveWindow() and not dialog.runner.busy)
    return dialog


def shown(user, path):
    dialog = AirportDialog(user.window, path)
    dialog.open()
    return settled(dialog)


def test_the_airport_and_its_runways_are_picked(user, tmp_path):
    dialog = shown(user, arinc_file(tmp_path, arinc_airport("ZZZA") + arinc_airport("YYYB")))
    assert [box.text() for box in dialog.runways.values()] == [
        "27L (2 arrivals)",
        "27R (2 arrivals)",
    ]
    assert "3° slope" in dialog.assumptions.toPlainText()
    dialog.airports.setFocus()
    user.type("Y")
    settled(dialog).runways["27L"].click()
    assert "at least one runway" in dialog.verdict.text()
    assert not dialog.go_ahead.isEnabled()
    dialog.runways["27R"].click()
    user.click(settled(dialog).go_ahead)
    scenario = dialog.opened().scenario
    assert (scenario.title, scenario.chart) == ("YYYB, runway 27R", dialog.canvas.chart)


def test_stop_leaves_nothing_to_import_until_it_is_tried_again(user, tmp_path):
    dialog = AirportDialog(user.window, written(tmp_path, airport(FIXES, {"A": ["EAST"]})))
    dialog.open()
    dialog.stop.click()
    assert (dialog.verdict.text(), dialog.opened()) == ("Stopped.", None)
    dialog.stop.click()
    assert settled(dialog).go_ahead.isEnabled()
    dialog.reject()


def test_another_runway_is_offered_when_the_usual_one_has_no_arrival(user, tmp_path):
    dialog = shown(user, written(tmp_path, airport(FIXES, {"A": ["EAST"]}, arrivalRunway="09")))
    assert "no arrival for runway 09" in dialog.verdict.text()
    dialog.runways["27"].click()
    assert settled(dialog).go_ahead.isEnabled()
    dialog.reject()


def test_a_dropped_airport_goes_through_the_preview_to_a_schedule(user, tmp_path):
    def accept():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, AirportDialog) and dialog.go_ahead.isEnabled():
            timer.stop()
            dialog.go_ahead.click()

    path, data = written(tmp_path, airport(FIXES, {"A": ["EAST"], "B": ["WEST"]})), QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    timer = QTimer(user.window, interval=20, timeout=accept)
    timer.start()
    user.window.opener.take(data)
    document = user.window.workspaces.plan.document
    wait_until(lambda: document.scenario.title == "ZZZZ, runway 27")
    assert user.solved().plan.clear


def test_the_routes_with_traffic_are_ticked_and_the_chart_follows_the_ticks(user, tmp_path):
    stars = {"A": ["EAST"], "B": ["WEST"], "C": ["NORTH"]}
    flows = [
        {"category": "arrival", "route": route, "rate": rate}
        for route, rate in (("EAST.A.ZZZZ27", 5), ("WEST.B.ZZZZ27", 15))
    ]
    content = airport(FIXES | {"NORTH": 50j}, stars, spawnPatterns=flows)
    dialog = shown(user, written(tmp_path, content))
    routes = dialog.routes

    def charted():
        return {route.name for route in settled(dialog).canvas.chart.routes}

    shares = [(name, item.text(1)) for name, item in routes.items.items()]
    assert shares == [("B", "75 %"), ("A", "25 %"), ("C", "none")]
    assert set(routes.ticked) == charted() == {"A", "B"}
    routes.items["A"].setCheckState(0, Qt.CheckState.Unchecked)
    assert not dialog.go_ahead.isEnabled()
    assert charted() == {"B"}
    user.click(routes.tick_none)
    assert (dialog.verdict.text(), dialog.opened()) == ("Please tick at least one route.", None)
    user.click(routes.tick_all)
    assert charted() == {"A", "B", "C"}
    user.click(dialog.go_ahead)
    assert len(dialog.opened().scenario.routes) == 3


def test_all_routes_are_ticked_in_a_file_without_traffic(user, tmp_path):
    dialog = shown(user, written(tmp_path, airport(FIXES, {"A": ["EAST"], "B": ["WEST"]})))
    assert dialog.routes.ticked == ["A", "B"]
    dialog.reject()


def test_the_few_assumptions_that_matter_stand_apart_from_the_details(user, tmp_path):
    dialog = shown(user, written(tmp_path, airport(FIXES, {"A": ["EAST"], "B": ["WEST"]})))
    leading, details = dialog.assumptions.toPlainText().split("Other details")
    assert "hold" in leading
    assert all(each in leading + details for each in dialog.canvas.chart.assumptions)
    dialog.reject()


def test_the_ticks_outlast_a_change_of_runways(user, tmp_path):
    stars = {"A": {"body": ["EAST"]}, "B": {"body": ["WEST"]}}
    stars["C"] = {"body": ["NORTH"], "rwy": {"09": []}}
    dialog = shown(user, written(tmp_path, airport(FIXES | {"NORTH": 50j}, stars)))
    dialog.routes.items["A"].setCheckState(0, Qt.CheckState.Unchecked)
    settled(dialog).runways["27"].click()
    dialog.runways["09"].click()
    assert settled(dialog).routes.ticked == ["B", "C"]
    assert [route.name for route in dialog.canvas.chart.routes] == ["B", "C"]
    dialog.reject()
