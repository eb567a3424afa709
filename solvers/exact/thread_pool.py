"""The threads that solve blocks, while the caller's thread watches for Stop and reports."""

import contextlib
import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self, TypeVar

import numpy as np

from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.running import Compiler, KernelInterrupted, running_kernels
from solvers.method import Control

_POLL_S = 0.01
# How long a halted thread is waited for, before the solve returns without it.
_HALT_GRACE_S = 0.05
# Each thread may hold a search pass of several hundred megabytes.
_MAX_THREADS = 4

_Job = TypeVar("_Job")


class BlockThreads:
    """Runs jobs in threads, and halts their kernels on Stop or at the work limit.

    `should_stop` is polled in the caller's thread only. The threads run their kernels through
    `compiler`. With a `work_limit` there is one thread, so that the same work is done every time.
    """

    def __init__(
        self,
        control: Control,
        should_stop: Callable[[], bool],
        compiler: Compiler | None,
        threads: int | None,
        work_limit: int | None,
    ) -> None:
        self.halted = False
        """Whether the work has been told to end, for any reason."""
        self.was_stopped = False
        """Whether `should_stop` was that reason."""
        self._control = control
        self._should_stop = should_stop
        self._compiler = compiler
        # All meters share this limit. Setting it below zero halts every kernel.
        self._steps_allowed = np.array([sys.maxsize], dtype=np.int64)
        self._steps_left = work_limit
        self._has_abandoned_thread = False
        self._threads = threads or min(os.cpu_count() or 1, _MAX_THREADS)
        if work_limit is not None:
            self._threads = 1
        self._executor = ThreadPoolExecutor(self._threads, thread_name_prefix="exact")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._halt()
        self._executor.shutdown(wait=not self._has_abandoned_thread)

    @property
    def ran_out_of_work(self) -> bool:
        """Whether the work limit has been reached."""
        return self._steps_left is not None and self._steps_left < 0

    def poll_stop(self) -> bool:
        """Halt the work if it should stop, and return whether it was stopped."""
        if not self.was_stopped and self._should_stop():
            self.was_stopped = True
            self._halt()
        return self.was_stopped

    def expect_long_work(self) -> None:
        """Bring the first report of progress forward."""
        self._control.report_soon()

    def new_meter(self) -> WorkMeter:
        """Return a meter that starts from zero, and through which this pool can halt a kernel."""
        return WorkMeter(np.zeros(1, dtype=np.int64), self._steps_allowed)

    def run(
        self,
        jobs: Sequence[_Job],
        work: Callable[[_Job], bool],
        meter_of: Callable[[_Job], WorkMeter],
        report: Callable[[], None] | None = None,
        *,
        in_this_thread: bool = False,
    ) -> None:
        """Do `work` on each job in turn, until it returns false for one or the pool halts.

        `meter_of` gives the meter on which a job counts its steps. `report` is called in this
        thread whenever progress is due. Brief work can run `in_this_thread`, which saves starting
        a thread, but nothing is reported meanwhile.
        """
        waiting = list(reversed(jobs))

        def take_jobs() -> None:
            while not self.halted:
                try:
                    job = waiting.pop()
                except IndexError:
                    return
                if not self._run_within_work_limit(meter_of(job), work, job):
                    waiting.clear()

        def take_jobs_in_thread() -> None:
            with (
                running_kernels(self._compiler, lambda: self.was_stopped),
                contextlib.suppress(KernelInterrupted),
            ):
                take_jobs()

        self.poll_stop()
        if in_this_thread:
            take_jobs()
            return
        threads = min(self._threads, len(jobs))
        futures = [self._executor.submit(take_jobs_in_thread) for _ in range(threads)]
        while wait(futures, _POLL_S).not_done:
            if self.poll_stop():
                # A compiled sweep of a huge table cannot be cut short. Its thread then runs to
                # the end of the sweep, and its result is discarded.
                self._has_abandoned_thread = bool(wait(futures, _HALT_GRACE_S).not_done)
                break
            if report is not None and not self.halted and self._control.report_due():
                report()
        for future in futures:
            if future.done():
                future.result()

    def _run_within_work_limit(
        self, meter: WorkMeter, work: Callable[[_Job], bool], job: _Job
    ) -> bool:
        if self._steps_left is None:
            return work(job)
        spent_before = int(meter.spent[0])
        self._steps_allowed[0] = spent_before + self._steps_left
        go_on = not self.halted and work(job)
        self._steps_left -= int(meter.spent[0]) - spent_before
        if self._steps_left < 0:
            self._halt()
        return go_on

    def _halt(self) -> None:
        self.halted = True
        self._steps_allowed[0] = -1
