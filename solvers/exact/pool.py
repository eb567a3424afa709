"""Threads that do the work, while the caller's thread watches the clock and reports."""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from types import TracebackType
from typing import Self, TypeVar

import numpy as np

from solvers.exact.kernels.meter import Meter
from solvers.method import Control

_POLL_SECONDS = 0.01
_GRACE_SECONDS = 0.05
# Each thread may hold a pass of several hundred megabytes.
_MOST_THREADS = 4

_Job = TypeVar("_Job")


class WorkerPool:
    """With a work limit there is one thread, so that the same work is done every time."""

    def __init__(self, control: Control, threads: int | None, work_limit: int | None) -> None:
        self.allowed = np.array([sys.maxsize], dtype=np.int64)
        """The limit of every meter. Below zero, it halts all kernels."""
        self._control = control
        self._halted = self._straggling = False
        self._work_left = work_limit
        self._threads = threads or min(os.cpu_count() or 1, _MOST_THREADS)
        if work_limit is not None:
            self._threads = 1
        self._pool = ThreadPoolExecutor(self._threads, thread_name_prefix="exact")

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._halt()
        self._pool.shutdown(wait=not self._straggling)

    @property
    def halted(self) -> bool:
        return self._halted

    def reason(self) -> str:
        """Why the work halted, as the opening of a sentence."""
        if self._work_left is not None and self._work_left < 0:
            return "The work limit was reached"
        return self._control.stop_reason()

    def expect_long_work(self) -> None:
        self._control.report_soon()

    def meter(self) -> Meter:
        return Meter(np.zeros(1, dtype=np.int64), self.allowed)

    def run(
        self,
        jobs: Sequence[_Job],
        work: Callable[[_Job], bool],
        meter_of: Callable[[_Job], Meter],
        report: Callable[[], None] | None = None,
        *,
        brief: bool = False,
    ) -> None:
        """Do `work` on each job in turn, until one returns false. `brief` work is not watched."""
        queue = list(reversed(jobs))

        def take_jobs() -> None:
            while not self.halted:
                try:
                    job = queue.pop()
                except IndexError:
                    return
                if not self._metered(meter_of(job), work, job):
                    queue.clear()

        self._watch()
        if brief:
            take_jobs()
            return
        futures = [self._pool.submit(take_jobs) for _ in range(min(self._threads, len(jobs)))]
        while wait(futures, _POLL_SECONDS).not_done:
            self._watch()
            if self.halted:
                # A sweep of a huge table cannot be cut short. It ends by itself, unheeded.
                self._straggling = bool(wait(futures, _GRACE_SECONDS).not_done)
                break
            if report is not None and self._control.report_due():
                report()
        for future in futures:
            if future.done():
                future.result()

    def _metered(self, meter: Meter, work: Callable[[_Job], bool], job: _Job) -> bool:
        if self._work_left is None:
            return work(job)
        before = int(meter.spent[0])
        self.allowed[0] = before + self._work_left
        go_on = not self._halted and work(job)
        self._work_left -= int(meter.spent[0]) - before
        if self._work_left < 0:
            self._halt()
        return go_on

    def _watch(self) -> None:
        if self._control.should_stop():
            self._halt()

    def _halt(self) -> None:
        self._halted = True
        self.allowed[0] = -1
