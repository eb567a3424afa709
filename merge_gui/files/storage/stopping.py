"""Cancelling the writing of a file, so that the old file at its path is left unchanged.

The caller wraps a writer in `stoppable`. Every writer ends in `write_atomically`, which checks for
a stop, so no writer needs a parameter for it. A writer with a long loop also passes its items
through `until_stopped`, so that it stops sooner.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from solvers import Result
    from solvers.airspace import Plan

T = TypeVar("T")

_stop: ContextVar[Callable[[], bool] | None] = ContextVar("stop", default=None)


class WritingStopped(Exception):
    """A writer was stopped on request, and nothing was written."""


@contextmanager
def stoppable(stop: Callable[[], bool]) -> Iterator[None]:
    """Within the block, make this thread's writers raise `WritingStopped` once `stop()` is true."""
    token = _stop.set(stop)
    try:
        yield
    finally:
        _stop.reset(token)


def stop_requested() -> bool:
    """Return whether the enclosing `stoppable` block has been asked to stop."""
    stop = _stop.get()
    return stop is not None and stop()


def raise_if_stopped() -> None:
    """Raise `WritingStopped` if the enclosing `stoppable` block has been asked to stop."""
    if stop_requested():
        raise WritingStopped


def until_stopped(items: Iterable[T]) -> Iterator[T]:
    """Yield `items`, checking before each for a stop, which raises `WritingStopped`."""
    for each in items:
        raise_if_stopped()
        yield each


def fly_stoppably(result: "Result") -> "Plan | None":
    """Return the flown plan of `result`, or None if it has no chart or no schedule.

    This equals `result.plan`, but a stop interrupts the simulation and raises `WritingStopped`.
    """
    stop = _stop.get()
    if stop is None or result.has_plan or result.scenario.chart is None or result.passes is None:
        return result.plan
    from solvers.airspace import fly

    plan = fly(result.scenario, result.passes, stop)
    raise_if_stopped()
    return plan
