from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from merge_gui.views.importing.dialog import ImportDialog
from tests.data import PUBLIC_DATA, needs_public_data
from tests.merge_gui.state.waiting import wait_until


def choose(user, dialog, box, text):
    box.setFocus()
    user.type(text)
    wait_until(lambda: not dialog.runner.busy)


def test_import_waits_until_each_question_is_settled(user):
    dialog = ImportDialog(user.window, "flight\tSTA\tETA\n<b>x\t1455\t1456\nB\t1457\t1459")
    dialog.open()
    wait_until(lambda: dialog.isActiveWindow() and not dialog.runner.busy)
    assert "'STA' or 'ETA'" in dialog.verdict.text()
    choose(user, dialog, dialog.choices.columns["nominal"], "E")
    assert "seconds or a time of day" in dialog.verdict.text()
    assert not dialog.go_ahead.isEnabled()
    choose(user, dialog, dialog.choices.settings["time_format"], "T")
    user.click(dialog.go_ahead)
    scenario = dialog.opened().scenario
    assert (scenario.ids[0], scenario.clock(scenario.nominal[0])) == ("<b>x", "14:56:00")


@needs_public_data
def test_the_heathrow_landings_go_from_file_to_proved_schedule(user):
    def work_the_dialog():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and dialog.isActiveWindow() and not dialog.runner.busy:
            timer.stop()
            choose(user, dialog, dialog.choices.filter_column, "I")
            choose(user, dialog, dialog.choices.filter_value, "27L")
            user.click(dialog.go_ahead)

    timer = QTimer(user.window, interval=20, timeout=work_the_dialog)
    timer.start()
    result = user.open(PUBLIC_DATA / "arrivals" / "heathrow_opensky_landings_2019-03-01.csv")
    assert (len(result.times), result.status) == (341, "optimal")
