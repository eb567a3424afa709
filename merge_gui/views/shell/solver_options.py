"""The Solve menu's choices of method and time limit, and their storage in the settings."""

import math
from collections.abc import Iterator
from functools import partial

from merge_gui.state.live import DEFAULT_TIME_LIMIT_S, LiveSolver
from merge_gui.state.settings import Settings
from merge_gui.views.shell.actions import MenuOption
from solvers import METHODS

_TIME_LIMITS = {
    2.0: "2 seconds",
    10.0: "10 seconds",
    DEFAULT_TIME_LIMIT_S: f"{DEFAULT_TIME_LIMIT_S:g} seconds",
    300.0: "5 minutes",
    math.inf: "No limit",
}


def method_options(solver: LiveSolver) -> Iterator[MenuOption]:
    """List the entries of Solve ▸ Method."""
    for name, method in METHODS.items():
        choose = partial(solver.set_method, name)
        yield MenuOption(method.title, choose, method.summary, chosen=name == solver.method)


def time_limit_options(solver: LiveSolver) -> Iterator[MenuOption]:
    """List the entries of Solve ▸ Time limit."""
    for seconds, text in _TIME_LIMITS.items():
        choose = partial(solver.set_time_limit, seconds)
        yield MenuOption(text, choose, chosen=seconds == solver.time_limit_s)


def restore_choices(solver: LiveSolver, settings: Settings) -> None:
    """Give the solver its stored choices. Values that the menus do not offer are ignored."""
    method = settings.get("solver/method", solver.method)
    seconds = settings.get("solver/time_limit", solver.time_limit_s)
    if method in METHODS:
        solver.method = method
    if seconds in _TIME_LIMITS:
        solver.time_limit_s = seconds
    solver.live = settings.get("solver/live", solver.live)


def store_choices(solver: LiveSolver, settings: Settings) -> None:
    """Store the solver's method, time limit and Live switch for the next start."""
    settings.set("solver/method", solver.method)
    settings.set("solver/time_limit", solver.time_limit_s)
    settings.set("solver/live", solver.live)
