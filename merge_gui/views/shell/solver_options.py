"""The choices of the Solve menu, and their keeping between starts."""

import math
from collections.abc import Iterator
from functools import partial

from merge_gui.state.live import DEFAULT_TIME_LIMIT_S, LiveSolver
from merge_gui.state.settings import Settings
from merge_gui.views.shell.actions import Option
from solvers import METHODS

_TIME_LIMITS = {
    2.0: "2 seconds",
    10.0: "10 seconds",
    DEFAULT_TIME_LIMIT_S: f"{DEFAULT_TIME_LIMIT_S:g} seconds",
    300.0: "5 minutes",
    math.inf: "None",
}


def method_options(solver: LiveSolver) -> Iterator[Option]:
    for name, method in METHODS.items():
        choose = partial(solver.set_method, name)
        yield Option(method.title, choose, method.summary, chosen=name == solver.method)


def time_limit_options(solver: LiveSolver) -> Iterator[Option]:
    for seconds, text in _TIME_LIMITS.items():
        choose = partial(solver.set_time_limit, seconds)
        yield Option(text, choose, chosen=seconds == solver.time_limit_s)


def restore_choices(solver: LiveSolver, settings: Settings) -> None:
    method = settings.get("solver/method", solver.method)
    seconds = settings.get("solver/time_limit", solver.time_limit_s)
    solver.method = method if method in METHODS else solver.method
    solver.time_limit_s = seconds if seconds in _TIME_LIMITS else solver.time_limit_s
    solver.live = settings.get("solver/live", solver.live)


def store_choices(solver: LiveSolver, settings: Settings) -> None:
    settings.set("solver/method", solver.method)
    settings.set("solver/time_limit", solver.time_limit_s)
    settings.set("solver/live", solver.live)
