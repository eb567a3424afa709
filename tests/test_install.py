"""The wheel works away from the checkout."""

import json
import os
import subprocess
import sys
import tomllib

import numba
import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from merge_gui.locations import MANUAL
from merge_gui.state.examples import example_files
from merge_gui.training.exercises.lessons import lessons
from solvers.exact.compilation.cache import build_folder
from tests.data import CASES, ROOT
from tests.manual import PAGES, PICTURES

_LOOK_AROUND = """
import json
import merge_gui, solvers
from merge_gui.app import create_application
from merge_gui.locations import MANUAL
from merge_gui.state.examples import area_files
from merge_gui.state.examples import examples
from merge_gui.views.shell.window import MainWindow
from PySide6.QtCore import QDeadlineTimer, QEventLoop, QTimer

def wait_until(done):
    deadline = QDeadlineTimer(120_000)
    while not done() and not deadline.hasExpired():
        loop = QEventLoop()
        QTimer.singleShot(20, loop.quit)
        loop.exec()

create_application()
window = MainWindow()
window.solver.set_method("greedy")
window.start()
window.workspaces.switch_to("train")
train, monitor = window.workspaces.train, window.document.monitor
seen = {
    "packages": [merge_gui.__file__, solvers.__file__],
    "aircraft": len(window.document.scenario),
    "examples": len(examples()),
    "lessons": train.home.lessons.list.count(),
}
train.start(next(each for each in train.home.lessons.exercises if each.scope))
seen["on the scope"] = train.scope.isVisible() and bool(train.scope.position.radar.targets)
window.opener.open_example(area_files()[0])
wait_until(lambda: monitor.plan is not None)
seen["flown"] = window.workspaces.plan.chart.isVisible() and len(monitor.plan.flights)
window.commands["manual"].trigger()
seen["manual"] = window.manual.view.toPlainText().splitlines()[0]
seen["shipped"] = sorted(path.relative_to(MANUAL).as_posix() for path in MANUAL.rglob("*.*"))
window.shut_down()
print(json.dumps(seen))
"""

_START_WITHOUT_STREAMS = """
import json, sys
from importlib.metadata import entry_points
from PySide6.QtCore import QTimer
from merge_gui.views.shell.window import MainWindow

def start_and_close(window, path, start=MainWindow.start):
    start(window, path)
    sys.stderr.write("a library's warning")
    shown.append(window.isVisible())
    QTimer.singleShot(0, window.close)

shown, MainWindow.start = [], start_and_close
(script,) = entry_points(group="gui_scripts", name="mergepoint-window")
sys.stdin = sys.stdout = sys.stderr = None
print(json.dumps([script.load()(), *shown]), file=sys.__stdout__)
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs Python with the wheel installed in a folder whose name has a space and Cyrillic."""
    folder = tmp_path_factory.mktemp("install") / "Точка слияния"
    pip = [sys.executable, "-m", "pip", "-q"]
    subprocess.run([*pip, "wheel", "--no-deps", "-w", folder.parent, ROOT], check=True)
    (wheel,) = folder.parent.glob("*.whl")
    install = ["install", "--no-deps", "--no-compile", "--target", folder, wheel]
    subprocess.run([*pip, *install], check=True)

    def run_python(*words):
        # With the checkout's cache, the installed copy leaves no compiler running after the test.
        cache = build_folder(numba.__version__).parent
        environment = os.environ | {"PYTHONPATH": str(folder), "MERGEPOINT_CACHE": str(cache)}
        command = [sys.executable, *words]
        return json.loads(subprocess.check_output(command, cwd=folder.parent, env=environment))

    return run_python


def test_the_installed_window_flies_an_area_and_a_scope_lesson_and_solve_works(installed):
    seen = installed("-c", _LOOK_AROUND)
    assert all("Точка слияния" in path for path in seen.pop("packages"))
    assert seen == {
        "aircraft": 10,
        "examples": len(example_files()),
        "lessons": len(lessons()),
        "on the scope": True,
        "flown": 24,
        "manual": "Solve the paper's problem",
        "shipped": sorted(path.relative_to(MANUAL).as_posix() for path in (*PAGES, *PICTURES)),
    }
    words = ["solve", CASES / "same-30-earliest.json", "--method", "lp", "--json"]
    assert installed("-m", "merge_gui", *words)["cost"] == 6495


def test_the_windowed_entry_point_needs_no_standard_streams(installed):
    assert installed("-c", _START_WITHOUT_STREAMS) == [0, True]


@pytest.mark.parametrize(
    ("system", "machine", "allowed"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("linux", "x86_64", True)],
)
def test_only_intel_macs_are_held_to_the_last_numba_with_wheels_for_them(system, machine, allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    there = {"sys_platform": system, "platform_machine": machine}
    versions = SpecifierSet()
    for needed in map(Requirement, project["dependencies"]):
        if needed.name == "numba" and (needed.marker is None or needed.marker.evaluate(there)):
            versions &= needed.specifier
    assert ("0.62.1" in versions, "0.63.0" in versions) == (True, allowed)
