"""Compiling kernels with numba, and storing the result. No other module imports numba.

Two things here go beyond numba's documented interface. If a later numba drops either, the error is
caught in `availability.py`, and the kernels run as plain Python.

- The option `_nrt=False` turns off reference counting in small helpers.
- `_KernelStore` replaces numba's own cache. That cache fails for good on a damaged file, raises on
  a full disk, and has file names too long for Windows.
"""

import contextlib
import hashlib
import os
import pickle
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from numba.extending import overload, register_jitable

from solvers.exact.kernels.running import HELPERS, allow_interrupt

VERSION: str = numba.__version__

_CHECKSUM_BYTES = 32
# Division by zero gives infinity, as it does in NumPy, and does not raise.
_OPTIONS = {"error_model": "numpy"}

_registered_helpers: set[Callable[..., Any]] = set()
_registering = threading.Lock()


class NotStored(Exception):
    """A kernel's compiled code is missing or damaged, and compiling it was not allowed."""


class NumbaCompiler:
    """Gives each kernel's compiled form, which is stored in `folder` and loaded from there.

    While `may_compile` is false, calling a kernel that is not stored raises `NotStored`.
    """

    def __init__(self, folder: Path, *, may_compile: bool) -> None:
        self.folder = folder
        self.may_compile = may_compile
        self.save_error: OSError | None = None
        """Why a compiled kernel could not be stored, if that has happened."""
        self.dispatchers: dict[Callable[..., Any], Any] = {}
        """numba's compiled form of each kernel that has been asked for."""

    def __call__(self, function: Callable[..., Any]) -> Any:
        if function not in self.dispatchers:
            _register_new_helpers()
            dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
            if not hasattr(dispatcher, "_cache"):
                raise RuntimeError(f"numba {VERSION} offers no way to store compiled code")
            dispatcher._cache = _KernelStore(function, self)
            self.dispatchers[function] = dispatcher
        return self.dispatchers[function]


# Not with `inline="always"`: numba then removes writes to arrays in the caller as dead code.
@overload(allow_interrupt, jit_options={"forceinline": True})
def _allow_interrupt_when_compiled():  # type: ignore[no-untyped-def]
    return lambda: None


def _register_new_helpers() -> None:
    """Let compiled code call the helpers, which stay plain functions for everyone else."""
    with _registering:
        for function, allocates, inline in HELPERS:
            if function not in _registered_helpers:
                register_jitable(_nrt=allocates, forceinline=inline, **_OPTIONS)(function)
                _registered_helpers.add(function)


class _KernelStore:
    """One kernel's files, each with a checksum. numba calls these methods on its cache."""

    def __init__(self, function: Callable[..., Any], compiler: NumbaCompiler) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        self._compiler = compiler
        self.cache_path = compiler.folder

    def load_overload(self, signature: object, context: Any) -> Any:
        context.refresh()
        try:
            stored = self._path(signature, context.codegen()).read_bytes()
        except OSError:
            stored = b""
        checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if checksum == hashlib.sha256(code).digest():
            return CompileResult._rebuild(context, *pickle.loads(code))
        if not self._compiler.may_compile:
            raise NotStored(self._name)
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        code = dumps(compiled._reduce())
        path = self._path(signature, compiled.codegen)
        unfinished = path.with_name(f"{path.stem}-{os.getpid()}{path.suffix}")
        try:
            unfinished.write_bytes(hashlib.sha256(code).digest() + code)
            unfinished.replace(path)
        except OSError as error:
            self._compiler.save_error = error
            with contextlib.suppress(OSError):
                unfinished.unlink()

    def _path(self, signature: object, codegen: Any) -> Path:
        # The magic tuple names the processor, so different machines can share a folder.
        key = f"{self._name} {signature} {codegen.magic_tuple()}"
        return self.cache_path / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.kernel"
