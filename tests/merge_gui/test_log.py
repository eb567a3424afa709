import logging
import os
import re
import subprocess
import sys
import threading
from pathlib import Path
from unittest.mock import Mock

import pytest

from merge_gui import log
from merge_gui.cli.main import main
from merge_gui.log import last_record_was_written, log_file, showing_notes, start_logging
from merge_gui.state.examples import example_files
from tests.data import ROOT
from tests.full_disk import full_disk

SOLVE = ["solve", str(example_files()[0]), "--method", "greedy"]
SOLVERS = logging.getLogger("solvers.exact.example")

_LOG_MANY = """
import logging, sys
from merge_gui import log
log.MAX_LOG_BYTES = int(sys.argv[2])
log.start_logging()
for number in range(300):
    logging.getLogger("solvers.example").error("%s %d\\n%s", sys.argv[1], number, sys.argv[1] * 99)
"""
_LOG_IN_THE_WINDOW = """
import logging, sys, threading
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from merge_gui import app
from merge_gui.views.shell.window import MainWindow

def work():
    logging.getLogger("solvers.example").error("a child failed")
    logging.getLogger("solvers.example").warning("it runs slowly")

def start_and_log(window, path, start=MainWindow.start):
    start(window, path)
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    QTimer.singleShot(0, lambda: look(window))

def look(window):
    boxes = [box for box in window.findChildren(QMessageBox) if box.isVisible()]
    print([(box.text(), box.isModal()) for box in boxes])
    window.close()

MainWindow.start = start_and_log
sys.exit(app.run())
"""


def logged():
    return log_file().read_text(encoding="utf-8")


def troubled_command(arguments):
    def work():
        for _ in range(2):
            try:
                raise ImportError("no numba")
            except ImportError as error:
                SOLVERS.warning("%s,\nso it runs slowly", error, exc_info=True)
                SOLVERS.exception("a child failed")
        logging.getLogger("merge_gui.example").warning("not for the user")

    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    return 0


def test_a_command_prints_a_note_once_and_keeps_errors_for_the_file(capsys, monkeypatch):
    monkeypatch.setattr("merge_gui.cli.commands.solve.run", troubled_command)
    assert main(SOLVE) == 0
    assert capsys.readouterr() == ("", "mergepoint: no numba, so it runs slowly\n")
    assert logged().count("ERROR solvers.exact.example: a child failed\nTraceback") == 2
    assert "WARNING solvers.exact.example: no numba" in logged()
    assert "WARNING merge_gui.example: not for the user" in logged()


def test_a_command_with_nothing_to_log_makes_no_data_folder():
    assert main(SOLVE) == 0
    assert not Path(os.environ["MERGEPOINT_HOME"]).exists()


def test_an_exception_that_ends_a_command_is_logged(monkeypatch):
    monkeypatch.setattr("merge_gui.cli.commands.solve.run", Mock(side_effect=KeyError("odd")))
    with pytest.raises(KeyError):
        main(SOLVE)
    assert logged().count("KeyError: 'odd'") == 1


def test_a_log_that_cannot_be_opened_changes_nothing_for_a_command(capsys, monkeypatch):
    log_file().mkdir()
    monkeypatch.setattr("merge_gui.cli.commands.solve.run", troubled_command)
    assert main(SOLVE) == 0
    assert capsys.readouterr().err == "mergepoint: no numba, so it runs slowly\n"
    assert not last_record_was_written()


def test_logging_resumes_when_a_full_disk_has_room_again(capsys, monkeypatch):
    # pytest would capture the lone surrogate below, and cannot send it between its workers.
    monkeypatch.setattr(logging.getLogger("solvers"), "propagate", False)
    start_logging()
    with full_disk():
        SOLVERS.error("lost")
    assert not last_record_was_written()
    SOLVERS.error("kept \udcff")
    assert last_record_was_written()
    assert logged().endswith("kept \\udcff\n")
    assert "lost" not in logged()
    assert capsys.readouterr().err == ""


def test_a_full_log_is_rotated_and_one_old_file_is_kept(monkeypatch):
    monkeypatch.setattr(log, "MAX_LOG_BYTES", 10)
    start_logging()
    for word in ("first", "second", "third"):
        SOLVERS.error(word)
    texts = {path.name: path.read_text(encoding="utf-8") for path in log_file().parent.iterdir()}
    words = {name: re.findall(r": (\w+)", text) for name, text in texts.items()}
    assert words == {"errors.log": ["third"], "errors.old.log": ["second"]}


def test_a_record_is_kept_when_the_log_cannot_be_rotated(monkeypatch):
    monkeypatch.setattr(log, "MAX_LOG_BYTES", 10)
    monkeypatch.setattr(Path, "replace", Mock(side_effect=PermissionError("in use")))
    start_logging()
    for word in ("first", "second"):
        SOLVERS.error(word)
    assert re.findall(r": (\w+)", logged()) == ["first", "second"]


@pytest.mark.parametrize("rotating", [False, True])
def test_two_processes_share_the_log_without_mixing_entries(rotating):
    limit = str(5000 if rotating else log.MAX_LOG_BYTES)
    writers = [
        subprocess.Popen(
            [sys.executable, "-c", _LOG_MANY, name, limit], cwd=ROOT, stderr=subprocess.PIPE
        )
        for name in "ab"
    ]
    assert [writer.communicate(timeout=120)[1] for writer in writers] == [b"", b""]
    text = "".join(path.read_text(encoding="utf-8") for path in log_file().parent.iterdir())
    entries = re.findall(r"^\d{4}-.* solvers\.example: ([ab]) \d+\n\1{99}$", text, re.MULTILINE)
    assert 2 * len(entries) == text.count("\n") > 0
    assert len(entries) < 100 if rotating else len(entries) == 600


def test_notes_end_with_their_context():
    notes = []
    with showing_notes(notes.append):
        SOLVERS.warning("inside")
    SOLVERS.warning("outside")
    assert notes == ["inside"]


def test_the_window_shows_a_note_from_another_thread_without_blocking_the_user():
    ended = subprocess.run(
        [sys.executable, "-c", _LOG_IN_THE_WINDOW],
        cwd=ROOT,
        env=os.environ | {"QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert (ended.returncode, ended.stdout) == (0, "[('it runs slowly', False)]\n")
    assert "a child failed" in logged()
    assert "a child failed" not in ended.stderr
