"""Marking functions as kernels, and running them either compiled or as plain Python.

A kernel is an inner loop of the exact method. It is written in the subset of Python that numba can
compile, and gives the same result both ways. Nothing here imports numba.

Two rules keep the two ways equal. No integer may overflow its type, since NumPy does not widen a
32-bit value as compiled code does. And a record's field is read as `record["field"]`.
"""

import contextlib
import functools
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

# A plain kernel that ends within this time is never interrupted.
_INTERRUPT_CHECK_INTERVAL_S = 0.1

_Function = TypeVar("_Function", bound=Callable[..., Any])

Compiler = Callable[[Callable[..., Any]], Callable[..., Any]]
"""Gives the compiled form of a kernel's plain function."""


class KernelHelper(NamedTuple):
    """A function that only kernels call, with how it is to be compiled."""

    function: Callable[..., Any]
    allocates: bool
    inline: bool


HELPERS: list[KernelHelper] = []
"""Every helper in the modules that have been imported so far."""


class KernelInterrupted(Exception):
    """A long kernel in plain Python was told to stop. Its output is incomplete."""


class _ThreadSettings(threading.local):
    compiler: Compiler | None = None
    should_interrupt: Callable[[], bool] | None = None
    next_check = 0.0


_this_thread = _ThreadSettings()


@contextlib.contextmanager
def running_kernels(
    compiler: Compiler | None, should_interrupt: Callable[[], bool] | None = None
) -> Iterator[None]:
    """Within the block, run this thread's kernels through `compiler`, or with None as Python.

    A kernel in plain Python raises `KernelInterrupted` soon after `should_interrupt()` is true.
    """
    before = _this_thread.compiler, _this_thread.should_interrupt
    _this_thread.compiler, _this_thread.should_interrupt = compiler, should_interrupt
    try:
        yield
    finally:
        _this_thread.compiler, _this_thread.should_interrupt = before


def kernel(function: _Function) -> _Function:
    """Mark a function that Python calls. Neither a kernel nor a helper may call it."""

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        if _this_thread.compiler is not None:
            return _this_thread.compiler(function)(*arguments)
        _this_thread.next_check = time.monotonic() + _INTERRUPT_CHECK_INTERVAL_S
        # Compiled code makes infinities and NaNs without a warning too.
        with np.errstate(all="ignore"):
            return function(*arguments)

    return cast(_Function, run)


def helper(function: _Function) -> _Function:
    """Mark a function that only kernels call, and that neither makes nor returns an array.

    It is compiled without reference counting, which would cost more than its own work, and is
    copied into each of its callers.
    """
    HELPERS.append(KernelHelper(function, allocates=False, inline=True))
    return function


def large_helper(function: _Function) -> _Function:
    """Mark a function as `helper` does, but one too long to copy into its several callers."""
    HELPERS.append(KernelHelper(function, allocates=False, inline=False))
    return function


def allocating_helper(function: _Function) -> _Function:
    """Mark a function that only kernels call, and that makes or returns arrays."""
    HELPERS.append(KernelHelper(function, allocates=True, inline=False))
    return function


def allow_interrupt() -> None:
    """Raise `KernelInterrupted` if it is time to. A loop that may be long calls this often.

    In compiled code it does nothing: such loops are about a hundred times faster there.
    """
    if time.monotonic() >= _this_thread.next_check:
        should_interrupt = _this_thread.should_interrupt
        if should_interrupt is not None and should_interrupt():
            raise KernelInterrupted
        _this_thread.next_check = time.monotonic() + _INTERRUPT_CHECK_INTERVAL_S
