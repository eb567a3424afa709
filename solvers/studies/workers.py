"""Running one function on many jobs, on all cores."""

import contextlib
import os
import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, TypeVar

from solvers.catalogue import METHODS
from solvers.processes.worker import CallAbandoned, Worker

Stop = Callable[[], bool]
"""Asked often during long work, which ends once it returns true."""

_POLL_S = 0.02
# Each worker holds its own copy of numba, which takes memory.
_MAX_WORKERS = 16

_Job = TypeVar("_Job")
_Answer = TypeVar("_Answer")

# In a worker process, the function that its jobs are for. It is sent once, and not with each job.
_work_in_this_process: list[Callable[[Any, Stop], Any]] = []


def never() -> bool:
    """The `Stop` of work that always runs to its end."""
    return False


def available_cores() -> int:
    """Return the number of workers that is worth starting on this machine."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_WORKERS)


def run_jobs(
    work: Callable[[_Job, Stop], _Answer],
    jobs: Sequence[_Job],
    workers: int,
    stop: Stop,
    *,
    exact: bool = True,
) -> Iterator[tuple[_Job, _Answer]]:
    """Yield each job with its answer, roughly in order, until all are done or `stop()` is true.

    Parameters
    ----------
    work
        Called as `work(job, stop)`. With more than one worker it must be picklable.
    jobs
        The jobs, in the order in which they are begun.
    workers
        How many processes share the jobs. With 1, the caller's thread does them all.
    stop
        Polled in the caller's thread.
    exact
        Whether `work` uses the exact method. The processes then take a second or two to load it,
        and the caller's thread does jobs meanwhile.

    Raises
    ------
    RuntimeError
        If a worker process fails. A `ScenarioError` from `work` is raised as it is.
    """
    waiting = deque(jobs)

    def work_here(condition: Callable[[], bool]) -> Iterator[tuple[_Job, _Answer]]:
        while condition() and not stop():
            try:
                job = waiting.popleft()
            except IndexError:
                return
            answer = work(job, stop)
            if not stop():
                yield job, answer

    # Workers would only take the cores from a compiler that is about to make them far faster.
    yield from work_here(lambda: workers <= 1 or (exact and METHODS["exact"].is_compiling()))
    if not waiting or stop():
        return
    with contextlib.closing(_ProcessPool(work, waiting, workers, exact)) as pool:
        yield from work_here(lambda: exact and not pool.has_started.is_set())
        yield from pool.answers(stop)


class _ProcessPool(Generic[_Job, _Answer]):
    """Worker processes that take jobs from `waiting`. A thread of this process serves each."""

    def __init__(
        self, work: Callable[[_Job, Stop], _Answer], waiting: deque[_Job], size: int, exact: bool
    ) -> None:
        self.has_started = threading.Event()
        self._waiting = waiting
        self._closing = threading.Event()
        self._answers: queue.SimpleQueue[tuple[_Job, _Answer]] = queue.SimpleQueue()
        self._errors: list[Exception] = []
        # They are daemons, because a program may exit without reading a study to its end.
        self._threads = [
            threading.Thread(target=self._serve, args=[work, exact], name="jobs", daemon=True)
            for _ in range(size)
        ]
        for thread in self._threads:
            thread.start()

    def answers(self, stop: Stop) -> Iterator[tuple[_Job, _Answer]]:
        while not stop():
            all_ended = not any(thread.is_alive() for thread in self._threads)
            if self._errors:
                raise self._errors[0]
            if all_ended and self._answers.empty():
                return
            with contextlib.suppress(queue.Empty):
                yield self._answers.get(timeout=_POLL_S)

    def close(self) -> None:
        self._closing.set()
        for thread in self._threads:
            thread.join()

    def _serve(self, work: Callable[[_Job, Stop], _Answer], exact: bool) -> None:
        try:
            with contextlib.closing(Worker(low_priority=True)) as worker:
                self._feed(worker, work, exact)
        except CallAbandoned:
            pass
        except Exception as error:
            self._errors.append(error)

    def _feed(self, worker: Worker, work: Callable[[_Job, Stop], _Answer], exact: bool) -> None:
        is_closing = self._closing.is_set
        worker.call(_prepare, work, exact, stop=lambda: is_closing() or not self._waiting)
        self.has_started.set()
        while not is_closing():
            try:
                job = self._waiting.popleft()
            except IndexError:
                return
            self._answers.put((job, worker.call(_do_job, job, stop=is_closing)))


def _prepare(work: Callable[[Any, Stop], Any], exact: bool, stop: Stop, report: object) -> None:
    if exact:
        METHODS["exact"].load()
    _work_in_this_process[:] = [work]


def _do_job(job: Any, stop: Stop, report: object) -> Any:
    (work,) = _work_in_this_process
    return work(job, never)
