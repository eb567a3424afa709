"""A full capacity study on the command line, and the window's first curve."""

import json
import subprocess
import sys
import time

from tests.data import CASES, ROOT
from tests.merge_gui.state.waiting import wait_until

CASE = CASES / "holds-40-ravine.json"
STUDY = "--rates 20:44:2 --samples 200 --duration 3600 --pattern poisson --seed 1 --json"


def full_study():
    command = [sys.executable, "-m", "merge_gui", "capacity", CASE, *STUDY.split()]
    began = time.perf_counter()
    points = json.loads(subprocess.check_output(command, cwd=ROOT))["points"]
    seconds, undecided = time.perf_counter() - began, sum(point["undecided"] for point in points)
    yield (
        "`capacity` on `holds-40-ravine`, 2,400 samples",
        "60 s",
        f"{seconds:.0f} s; {undecided} undecided",
    )


def first_curve(user):
    """Seconds from the click on Capacity to a curve with a point at every demand."""
    user.open(CASE)
    began = time.perf_counter()
    user.window.workspaces.switch_to("capacity")
    panel = user.window.workspaces.capacity.curves
    wait_until(lambda: panel.curve and len(panel.curve.points) == len(panel.curve.study.rates))
    panel.safe.repaint()
    seconds = time.perf_counter() - began
    panel.stop()
    return seconds
