"""Runs Python's garbage collection on the main thread only.

A collection in a worker thread can destroy Qt objects there, which Qt does not allow.
"""

import ctypes
import gc
import sys
from typing import Self

from PySide6.QtCore import QTimer

_COLLECT_INTERVAL_MS = 250
_LARGE_IMPORT_MODULES = 30
_TRIM_INTERVAL_MS = 20_000


def return_free_memory() -> None:
    """On Linux, give freed heap memory back to the system.

    glibc keeps the memory that each solver thread has freed, so a long session would keep growing.
    """
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


class MainThreadCollector:
    """A context manager that replaces Python's automatic collections with a main-thread timer.

    pyqtgraph's collector does the same, but cannot be undone, and its full collections walk every
    object of Qt, SciPy and numba, which stalls the window.
    """

    def __init__(self) -> None:
        self._module_count = 0
        self._collect_timer = QTimer(interval=_COLLECT_INTERVAL_MS)
        self._collect_timer.timeout.connect(self._collect)
        self._trim_timer = QTimer(interval=_TRIM_INTERVAL_MS)
        self._trim_timer.timeout.connect(return_free_memory)

    def __enter__(self) -> Self:
        gc.disable()
        self._freeze()
        self._collect_timer.start()
        self._trim_timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._collect_timer.stop()
        self._trim_timer.stop()
        gc.unfreeze()
        gc.enable()

    def _freeze(self) -> None:
        """Exclude all existing objects from later collections."""
        gc.freeze()
        self._module_count = len(sys.modules)

    def _collect(self) -> None:
        if len(sys.modules) - self._module_count > _LARGE_IMPORT_MODULES:
            # A library has been loaded, and its many objects will never become garbage.
            self._freeze()
        young_due, middle_due, old_due = (
            count > threshold
            for count, threshold in zip(gc.get_count(), gc.get_threshold(), strict=True)
        )
        if not young_due:
            return
        if old_due:
            gc.collect(generation=2)
        elif middle_due:
            gc.collect(generation=1)
        else:
            gc.collect(generation=0)
