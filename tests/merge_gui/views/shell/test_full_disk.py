import sys

from PySide6.QtWidgets import QApplication

from merge_gui.files.scenario_file import save_scenario
from merge_gui.log import start_logging
from merge_gui.state.settings import Settings
from merge_gui.views.shell.faults import FaultReporter
from tests.full_disk import full_disk
from tests.merge_gui.state.scenarios import queue


def test_a_full_disk_costs_neither_the_file_nor_the_open_work_nor_the_settings(start, tmp_path):
    save_scenario(queue(7), path := tmp_path / "work.json")
    saved = path.read_bytes()
    user = start(path)
    user.solved()
    user.window.settings.write()
    user.fill(user.table, 0, "Callsign", "PRECIOUS")

    start_logging()
    with full_disk():
        user.keys("Ctrl+S")
        (refusal,) = user.boxes()
        with FaultReporter(user.window):
            sys.excepthook(KeyError, KeyError("odd"), None)
        QApplication.processEvents()
        (fault,) = user.boxes()
        user.window.settings.set("workspace", "explore")
        user.window.settings.write()

    assert "work.json: cannot be written" in refusal
    assert "The log could not be written" in fault
    assert path.read_bytes() == saved
    assert user.document.modified
    assert Settings().recent_files == [path]
    user.keys("Ctrl+S")
    assert b"PRECIOUS" in path.read_bytes()
