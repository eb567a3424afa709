"""Solving from a task, in such a way that the event loop never stalls."""

import atexit
import dataclasses
from collections import deque
from collections.abc import Callable
from typing import Any

from merge_gui.state.compiling import exact_code
from merge_gui.state.solver_process import Request, SolverProcess
from merge_gui.state.tasks import Task
from solvers import Progress, Result, Scenario, Status, solve

# The exact method lets go of the GIL, and greedy is over before a process could start.
_IN_THREAD = ("exact", "greedy")

_idle_processes: deque[SolverProcess] = deque()


def solve_in_task(
    task: Task,
    scenario: Scenario,
    method: str,
    *,
    time_limit: float | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Result:
    """As `solvers.solve`, stopping with the task. `on_progress` runs in the task's thread."""
    stopped = Result(scenario, method, Status.NOT_FOUND, message="Stopped before any schedule.")
    if method == "exact" and not wait_for_exact(task, scenario):
        return stopped
    if method in _IN_THREAD:
        return solve(
            scenario,
            method,
            time_limit=time_limit,
            stop=task.stopped,
            on_progress=on_progress,
            **options,
        )

    def keep_best(progress: Progress) -> None:
        nonlocal stopped
        if progress.best is not None:
            stopped = dataclasses.replace(progress.best, message="Stopped.")
        if on_progress is not None:
            on_progress(progress)

    request = Request(scenario, method, time_limit, options)
    return _solve_apart(request, task, keep_best) or stopped


def wait_for_exact(task: Task, scenario: Scenario | None = None) -> bool:
    """Block until the exact method is compiled and loaded; False if the task stopped first."""
    return exact_code.wait(task.stopped, scenario)


@atexit.register
def shut_down_solvers() -> None:
    """End the compilation and the child processes. Shut the task runners down first."""
    exact_code.abandon()
    while _idle_processes:
        _idle_processes.pop().close()


def _solve_apart(
    request: Request, task: Task, on_progress: Callable[[Progress], None]
) -> Result | None:
    process = _borrow_process()
    try:
        result = process.solve(request, task.stopped, on_progress)
    except BaseException:
        # It may still be answering this request.
        process.close()
        raise
    _idle_processes.append(process)
    return result


def _borrow_process() -> SolverProcess:
    while True:
        try:
            process = _idle_processes.pop()
        except IndexError:
            return SolverProcess()
        if process.alive:
            return process
        process.close()
