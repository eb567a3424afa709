"""The ways in which a function is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from solvers.exact.kernels.pipeline import KernelCompiler, linked_into_callers
from solvers.exact.kernels.store import KernelStore

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Rewrites fuse array expressions, of which the kernels have none.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and no other compiled function."""
    compiled = numba.njit(nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)(function)
    if hasattr(compiled, "_cache"):
        compiled._cache = KernelStore(function)
    return cast(_Function, compiled)


def allocating(function: _Function) -> _Function:
    """Compile a function that only kernels call, and that makes or returns arrays."""
    return cast(_Function, linked_into_callers(function, **_OPTIONS))


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call, and that neither makes nor returns an array.

    It does no reference counting, which would otherwise cost more than its own work.
    """
    return cast(_Function, linked_into_callers(function, _nrt=False, forceinline=True, **_OPTIONS))


def bulky(function: _Function) -> _Function:
    """As `inner`, for one that is too long to be copied into each of its several callers."""
    return cast(_Function, linked_into_callers(function, _nrt=False, **_OPTIONS))
