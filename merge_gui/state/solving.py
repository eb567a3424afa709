"""Solving from a background task, in such a way that the window never stalls.

A method that holds Python's global interpreter lock (the GIL) would starve the window's thread, so
it runs in a worker process. The others run in the task's own thread.
"""

import atexit
import dataclasses
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

from merge_gui.state.tasks import Task
from solvers import Progress, Result, Scenario, Status, solve
from solvers.processes.worker import CallAbandoned, Worker

# The exact method's compiled code releases the GIL, and greedy ends before a process could start.
_METHODS_IN_THREAD = ("exact", "greedy")
# How long a method that has a schedule may take to obey Stop, before its process is ended.
_STOP_GRACE_S = 1.0

_idle_workers: deque[Worker] = deque()


def solve_in_task(
    task: Task,
    scenario: Scenario,
    method: str,
    *,
    time_limit: float | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Result:
    """Do what `solvers.solve` does at the points, and stop with the task.

    `on_progress` runs in the task's thread.
    """
    if method in _METHODS_IN_THREAD:
        return _solve(scenario, method, time_limit, options, task.stopped, on_progress)
    best = Result(scenario, method, Status.NOT_FOUND, message="Stopped before any schedule.")
    if task.stopped():
        return best

    def keep_best(progress: Progress) -> None:
        nonlocal best
        if progress.best is not None:
            best = dataclasses.replace(progress.best, message="Stopped.")
        if on_progress is not None:
            on_progress(progress)

    worker = _idle_or_new_worker()
    try:
        result = worker.call(
            _solve,
            scenario,
            method,
            time_limit,
            options,
            stop=task.stopped,
            on_progress=keep_best,
            grace_s=_STOP_GRACE_S,
        )
    except CallAbandoned:
        return best
    except BaseException:
        # The worker may still be running this call.
        worker.close()
        raise
    _idle_workers.append(worker)
    return result


@atexit.register
def shut_down_solvers() -> None:
    """End the worker processes. Shut the task runners down first."""
    while _idle_workers:
        _idle_workers.pop().close()


def _solve(
    scenario: Scenario,
    method: str,
    time_limit: float | None,
    options: Mapping[str, Any],
    stop: Callable[[], bool],
    on_progress: Callable[[Progress], None] | None,
) -> Result:
    return solve(
        scenario,
        method,
        time_limit=time_limit,
        stop=stop,
        on_progress=on_progress,
        at_points=True,
        **options,
    )


def _idle_or_new_worker() -> Worker:
    while True:
        try:
            worker = _idle_workers.pop()
        except IndexError:
            return Worker()
        if worker.alive:
            return worker
        worker.close()
