"""Garbage collection on the main thread, because one in a worker can destroy Qt objects there."""

import ctypes
import gc
import sys
from typing import Self

from PySide6.QtCore import QTimer

_INTERVAL_MS = 250
_LARGE_IMPORT = 30
_TRIM_INTERVAL_MS = 20_000


def return_free_memory() -> None:
    """glibc keeps what each solver thread has freed, so a long session would keep growing."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


class MainThreadCollector:
    """While entered, a timer takes over Python's automatic collections.

    pyqtgraph's collector does the same, but cannot be undone, and its full collections walk
    every object of Qt, SciPy and numba, which stalls the window.
    """

    def __init__(self) -> None:
        self._modules = 0
        self._timer = QTimer(interval=_INTERVAL_MS)
        self._timer.timeout.connect(self._collect)
        self._trim = QTimer(interval=_TRIM_INTERVAL_MS)
        self._trim.timeout.connect(return_free_memory)

    def __enter__(self) -> Self:
        gc.disable()
        self._freeze()
        self._timer.start()
        self._trim.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.stop()
        self._trim.stop()
        gc.unfreeze()
        gc.enable()

    def _freeze(self) -> None:
        """Spare later collections whatever exists now."""
        gc.freeze()
        self._modules = len(sys.modules)

    def _collect(self) -> None:
        if len(sys.modules) - self._modules > _LARGE_IMPORT:
            # A library has been loaded, and its many objects are there for good.
            self._freeze()
        due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if due[2] else 1 if due[1] else 0)
