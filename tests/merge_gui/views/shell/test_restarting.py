import subprocess
import sys

from PySide6.QtWidgets import QMessageBox

from merge_gui.files.scenario_file import save_scenario
from merge_gui.locations import data_folder
from tests.data import ROOT
from tests.merge_gui.state.scenarios import queue
from tests.merge_gui.state.waiting import wait_until

_EDIT_AND_STAY = """
from merge_gui.app import create_application
from merge_gui.state.autosave import Autosave
from merge_gui.state.document import Document
from tests.merge_gui.state.scenarios import queue

application = create_application()
document = Document(queue(100))
autosave = Autosave(document)
document.edit("rename", lambda scenario: scenario.replace_aircraft(0, id="PRECIOUS"))
application.exec()
"""


def records():
    return sorted((data_folder() / "autosave").glob("*.json"))


def test_autosave_survives_a_kill_and_a_running_copy_keeps_its_own(start, tmp_path):
    with subprocess.Popen([sys.executable, "-c", _EDIT_AND_STAY], cwd=ROOT) as other:
        try:
            wait_until(lambda: records() or other.poll() is not None)
            beside = start()
            assert "PRECIOUS" not in beside.scenario.ids
            assert beside.window.close()
        finally:
            other.kill()

    save_scenario(queue(7), tmp_path / "given.json")
    on_a_file = start(tmp_path / "given.json")
    assert on_a_file.solved().schedule == {"A": 7}
    assert on_a_file.window.autosave.has_unsaved_leftovers()
    assert on_a_file.window.close()

    after = start()
    assert after.scenario.ids == ("PRECIOUS",)
    assert after.document.modified
    assert "Recovered" in after.status


def test_discarded_changes_stay_discarded(start):
    first = start()
    first.fill(first.table, 0, "Callsign", "UNWANTED")
    wait_until(lambda: any(b"UNWANTED" in each.read_bytes() for each in records()))
    first.will_answer(QMessageBox.StandardButton.Discard)
    assert first.window.close()

    second = start()
    assert second.scenario.ids[0] == "TST101"
    assert not second.document.modified


def test_a_file_changed_or_lost_between_starts(start, tmp_path):
    save_scenario(queue(7), path := tmp_path / "work.json")
    first = start(path)
    first.solved()
    first.window.close()

    save_scenario(queue(8), path)
    second = start()
    assert second.solved().schedule == {"A": 8}
    second.window.close()

    path.unlink()
    third = start()
    assert third.solved().schedule == {"A": 8}
    assert third.document.modified


def test_damaged_settings_and_autosave_do_not_keep_the_window_shut(start):
    (data_folder() / "autosave").mkdir()
    (data_folder() / "autosave" / "old.json").write_text("[[[", encoding="utf-8")
    settings = "[General]\ngeometry=7\nworkspace=x\n[solver]\nmethod=magic\ntime_limit=a,b\n"
    (data_folder() / "settings.ini").write_text(settings, encoding="utf-8")
    assert len(start().solved().schedule) == 12


def test_a_home_that_cannot_be_written_does_not_either(start, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("MERGEPOINT_HOME", str(tmp_path / "file" / "home"))
    monkeypatch.setattr("solvers.folders._private_temporary_folder", lambda: tmp_path / "spare")
    user = start()
    assert user.solved().safe
    assert user.window.close()
    assert (tmp_path / "spare" / "data" / "settings.ini").exists()
