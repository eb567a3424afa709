import ctypes
import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from merge_gui import app, startup_errors
from merge_gui.cli.main import main
from merge_gui.startup_errors import why_no_window
from tests.data import ROOT

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="X displays are met on Linux")

_CLOSE_WHEN_SOLVED = """
import sys
from PySide6.QtCore import QTimer
from merge_gui.app import run
from merge_gui.views.traffic.timeline.widget import Timeline

painted = []

def first_paint(timeline, event):
    if not painted:
        painted.append(True)
        print("heavy:", sorted({"numba", "scipy"} & sys.modules.keys()))
        close_when_solved(timeline.window())

def close_when_solved(window):
    if window.solver.busy or window.document.result is None:
        QTimer.singleShot(20, lambda: close_when_solved(window))
    else:
        print(window.document.result.status)
        window.close()

Timeline.paintEvent = first_paint
sys.exit(run())
"""


def run_python(program, environment):
    command = [sys.executable, "-c", program]
    return subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", timeout=300
    )


def test_a_first_start_paints_before_heavy_imports_and_proves_before_compiling(
    tmp_path, empty_cache
):
    ended = run_python(_CLOSE_WHEN_SOLVED, os.environ | {"QT_QPA_PLATFORM": "offscreen"})
    assert ended.returncode == 0
    assert ended.stdout.splitlines() == ["heavy: []", "optimal"]
    (build,) = (tmp_path / "cache").iterdir()
    assert list(build.glob("*.ready")) == []
    assert "Traceback" not in ended.stderr


@pytest.fixture
def box(monkeypatch):
    """The message box of Windows, for a program that was started there without a console."""
    monkeypatch.setattr(startup_errors, "sys", Mock(platform="win32", __stderr__=None))
    monkeypatch.setattr(ctypes, "windll", windll := Mock(), raising=False)
    monkeypatch.delenv("QT_QPA_PLATFORM", raising=False)
    return windll.user32.MessageBoxW


def test_without_a_console_a_box_says_why_no_window_came(box, monkeypatch):
    with pytest.raises(SystemExit):
        main(["absent.json"])
    monkeypatch.setattr(app, "create_application", Mock(side_effect=ImportError("No DLL.")))
    assert main([]) == 2
    monkeypatch.setattr(app, "create_application", Mock(side_effect=KeyError("odd")))
    with pytest.raises(KeyError):
        main([])

    absent, no_qt, fault = (call.args[1] for call in box.call_args_list)
    assert "absent.json is neither a file" in absent
    assert "cannot open its window: No DLL." in no_qt
    assert "KeyError: 'odd'" in fault


@on_linux
def test_no_display_gets_a_sentence_and_not_an_abort():
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    ended = run_python("from merge_gui.app import run; exit(run())", environment)
    assert ended.returncode == 2
    (sentence,) = ended.stderr.splitlines()
    assert "there is no display" in sentence


@on_linux
def test_the_missing_library_is_named_whichever_qt_blames(monkeypatch):
    def load(name):
        if name in ("libxcb-util.so.1", "libxcb-image.so.0"):
            raise OSError("libxcb-util.so.1: cannot open shared object file")

    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.delenv("QT_QPA_PLATFORM", raising=False)
    sentence = why_no_window("xcb-cursor0 or libxcb-cursor0 is needed")
    assert "lacks libxcb-util.so.1. " in sentence
    assert "apt install libxcb-util1`" in sentence
