"""The first use after installing: whole processes that start with an empty cache."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from merge_gui.files import open_scenario
from merge_gui.state.examples import area_files, example_files
from tests.data import CASES

_WINDOW_UNTIL_PROVED = """
import json, sys, time
from PySide6.QtCore import QTimer
from merge_gui.app import create_application, run
from merge_gui.views.shell.window import MainWindow

application = create_application()
beats = []

def close_when_proved():
    beats.append(time.time())
    (window,) = [each for each in application.topLevelWidgets() if isinstance(each, MainWindow)]
    result = window.document.current_result
    if result is not None and result.bound == result.cost:
        timer.stop()
        stall = max((b - a for a, b in zip(beats[1:], beats[2:])), default=0)
        print(json.dumps([beats[-1], stall]))
        window.close()

timer = QTimer(interval=5)
timer.timeout.connect(close_when_proved)
timer.start()
sys.exit(run(*sys.argv[1:]))
"""


def measure():
    """Yield rows of (work, target, measured)."""
    one_point = [each for each in example_files() if len(open_scenario(each).scenario.points) < 2]
    slowest_s = max(map(_solve_command_s, one_point))
    yield "`solve`, slowest bundled example with one point", "3 s", f"{slowest_s:.1f} s"
    for name, target in (("same-30-ravine", "3 s"), ("points/tree-30-ravine", "")):
        yield f"`solve` on `{name}`", target, f"{_solve_command_s(CASES / f'{name}.json'):.1f} s"
    for work, target, files in (
        ("the window's proved optimum of its opening example", "3 s", []),
        ("the same for the first charted area", "", area_files()[:1]),
    ):
        with _new_installation() as (environment, _):
            began = time.time()
            command = [sys.executable, "-c", _WINDOW_UNTIL_PROVED, *files]
            proved_at, stall_s = json.loads(subprocess.check_output(command, env=environment))
        yield work, target, f"{proved_at - began:.1f} s; longest stall {1000 * stall_s:.0f} ms"
    yield "until the kernels are stored: one point; several", "", _compiling_times()


@contextlib.contextmanager
def _new_installation():
    """The environment of a user with no settings and no cache. Its compilers end with it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield os.environ | {"MERGEPOINT_CACHE": folder, "MERGEPOINT_HOME": folder}, Path(folder)
        log = Path(folder, "errors.log").read_text(encoding="utf-8")
        for pid in re.findall(r"Process (\d+) compiles", log):
            with contextlib.suppress(OSError):
                os.kill(int(pid), signal.SIGTERM)


def _run_solve(path, environment):
    command = [sys.executable, "-m", "merge_gui", "solve", path]
    ended = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert re.search("^(optimal|infeasible)", ended.stdout, re.MULTILINE), ended


def _solve_command_s(path):
    with _new_installation() as (environment, _):
        began = time.perf_counter()
        _run_solve(path, environment)
        return time.perf_counter() - began


def _compiling_times():
    times = []
    with _new_installation() as (environment, folder):
        began = time.perf_counter()
        _run_solve(example_files()[0], environment)
        for family in ("one-point", "forest"):
            while not any(folder.glob(f"*/{family}.ready")):
                time.sleep(0.1)
            times.append(f"{time.perf_counter() - began:.0f} s")
    return "; ".join(times)
