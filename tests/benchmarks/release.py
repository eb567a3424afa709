"""Where people wait, beside another release in the same run: `--release FOLDER` holds its source.

Each figure comes from a new process that imports only the tree that it measures.
"""

import json
import os
import subprocess
import sys

from tests.data import CASES, ROOT

_PROBE = """
import json, statistics, sys, time
from merge_gui.files import open_scenario
from solvers import METHODS, BlockMemory, solve

def case(name):
    return open_scenario(f"{sys.argv[1]}/{name}.json").scenario

def seconds(scenario, **options):
    "To the first schedule or verdict that is reported, and to the end."
    news, begun = [], time.perf_counter()
    def listen(progress):
        if progress.best or getattr(progress, "verdict", None):
            news.append(time.perf_counter() - begun)
    result = solve(scenario.replace(), on_progress=listen, **options)
    return [*news, time.perf_counter() - begun], result

METHODS["exact"].load()
solve(case("same-30-ravine"))
figures = {}
for name in ("wake-60-ravine", "day-500-ravine", "points/tree-30-ravine"):
    figures[f"`{name}`, proved"] = statistics.median(seconds(case(name))[0][-1] for _ in range(9))
for name in ("three-zone", "ravine-timetable"):
    day = case(f"hub/hub-650-{name}")
    figures[f"`hub-650-{name}`, proved"] = statistics.median(seconds(day)[0][-1] for _ in range(3))
memory, edits = BlockMemory(), []
solve(day, memory=memory)
for index in range(25, len(day), 50):
    edited = day.replace_aircraft(index, nominal=day.aircraft[index].nominal + 60)
    edits.append(seconds(edited, memory=memory)[0][0])
figures["a safe schedule after one edit of that day, slowest of 13"] = max(edits)
overload = case("hub/hub-650-overload")
figures["`hub-650-overload`, verdict"] = seconds(overload, explain=False)[0][-1]
figures["the same with its explanation, 10 s limit"] = seconds(overload, time_limit=10)[0][-1]
print(json.dumps(figures))
"""


def beside(release):
    """Yield rows of (work, the release's time, this tree's)."""
    theirs, ours = (_figures(tree, _PROBE) if tree else {} for tree in (release, ROOT))
    for work, seconds in ours.items():
        before = f"that release: {theirs[work]:.2f} s" if work in theirs else ""
        yield work, before, f"{seconds:.2f} s"


def _figures(tree, probe):
    settings = os.environ | {"PYTHONPATH": str(tree)}
    command = [sys.executable, "-P", "-c", probe, str(CASES)]
    return json.loads(subprocess.check_output(command, env=settings))
