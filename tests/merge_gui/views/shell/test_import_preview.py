import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from merge_gui.views.importing.dialog import ImportDialog
from tests.data import LISTS, PUBLIC_DATA, needs_public_data
from tests.merge_gui.state.waiting import wait_until


def choose(user, dialog, box, text):
    box.setFocus()
    user.type(text)
    wait_until(lambda: not dialog.runner.busy)


def shown(user, source):
    dialog = ImportDialog(user.window, source)
    dialog.open()
    wait_until(lambda: dialog.isActiveWindow() and not dialog.runner.busy)
    return dialog


def test_import_waits_until_each_question_is_settled(user):
    dialog = shown(user, "flight\tSTA\tETA\n<b>x\t1455\t1456\nB\t1457\t1459")
    assert "'STA' or 'ETA'" in dialog.verdict.text()
    choose(user, dialog, dialog.choices.columns["nominal"], "E")
    assert "seconds or a time of day" in dialog.verdict.text()
    assert not dialog.go_ahead.isEnabled()
    choose(user, dialog, dialog.choices.settings["time_format"], "T")
    user.click(dialog.go_ahead)
    scenario = dialog.opened().scenario
    assert (scenario.ids[0], scenario.clock(scenario.nominal[0])) == ("<b>x", "14:56:00")


def test_excluded_rows_can_be_kept_or_filtered(user):
    dialog = shown(user, LISTS / "05-cancelled.csv")
    rows = dialog.choices.rows
    assert dialog.verdict.text() == (
        "2 aircraft are ready; cancelled, diverted, departing or surface transport: 2."
    )
    assert f"TST101 (row 2); “{rows.keep.text()}” keeps them." in dialog.summary.toPlainText()
    rows.keep.click()
    wait_until(lambda: not dialog.runner.busy)
    assert len(dialog.opened().scenario) == 4
    for box, text in ((rows.column, "stat"), (rows.value, "Div"), (rows.test, "is n")):
        choose(user, dialog, box, text)
    assert dialog.opened().scenario.ids == ("TST101", "TST102", "TST104")
    dialog.reject()


@pytest.mark.parametrize(
    ("second_row", "box"), [("QB7100", "drop_code_shares"), ("QA100", "drop_repeats")]
)
def test_the_note_on_duplicates_names_the_box_that_drops_them(user, second_row, box):
    dialog = shown(user, f"flight,eta,from\nQA100,12:25,North\n{second_row},12:25,North")
    tick = getattr(dialog.choices.rows, box)
    assert dialog.verdict.text().endswith("among them: 1.")
    assert f"“{tick.text()}” keeps one row" in dialog.summary.toPlainText()
    assert "--" not in dialog.summary.toPlainText()
    tick.click()
    wait_until(lambda: not dialog.runner.busy)
    assert dialog.verdict.text() == "1 aircraft is ready."
    assert dialog.opened().scenario.ids == ("QA100",)
    dialog.reject()


def test_a_take_off_as_the_only_time_is_warned_of_beside_the_import_button(user):
    dialog = shown(user, "flight,start_time\nQA1,07:00")
    assert dialog.verdict.text().endswith("it seems to be a time of departure.")
    dialog.reject()


def test_a_long_list_offers_its_days(user):
    dialog = shown(user, LISTS / "11-span.csv")
    day = dialog.choices.rows.day
    assert dialog.verdict.text().endswith("pick a day.")
    assert dialog.focusWidget() is day
    for name in ("TST101", "TST102"):
        QTest.keyClick(day, Qt.Key.Key_Down)
        wait_until(lambda: not dialog.runner.busy)
        assert dialog.opened().scenario.ids == (name,)
    dialog.reject()


def test_pasted_json_names_its_unused_columns(user):
    dialog = shown(user, '[{"no": "ZZ1", "eta": "10:00", "dep": {"time": "0810"}}]')
    assert "Not used, as not a time of arrival: 'dep.time'." in dialog.summary.toPlainText()
    assert dialog.opened().scenario.ids == ("ZZ1",)
    dialog.reject()


@pytest.mark.parametrize("name", ["12-api.json", "23-old-workbook.xls"])
def test_open_shows_the_preview_for_any_kind_of_list(user, name):
    def accept():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and dialog.go_ahead.isEnabled():
            timer.stop()
            dialog.go_ahead.click()

    timer = QTimer(user.window, interval=20, timeout=accept)
    timer.start()
    assert len(user.open(LISTS / name).times) == 2
    assert not timer.isActive()


@needs_public_data
def test_the_heathrow_landings_go_from_file_to_proved_schedule(user):
    def work_the_dialog():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and dialog.isActiveWindow() and not dialog.runner.busy:
            timer.stop()
            choose(user, dialog, dialog.choices.rows.column, "I")
            choose(user, dialog, dialog.choices.rows.value, "27L")
            user.click(dialog.go_ahead)

    timer = QTimer(user.window, interval=20, timeout=work_the_dialog)
    timer.start()
    result = user.open(PUBLIC_DATA / "arrivals" / "heathrow_opensky_landings_2019-03-01.csv")
    assert (len(result.times), result.status) == (341, "optimal")
