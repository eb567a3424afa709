"""The exact method's compiled code, made ready once for everyone who waits for it."""

import threading
import time
from collections.abc import Callable

from solvers import METHODS, Scenario
from solvers.exact import code_cache

_POLL = 0.01


class Preparation:
    """Compiles in a child process if need be, then loads. It outlives the tasks that wait."""

    def __init__(self) -> None:
        self.ready: set[str] = set()
        """The families of kernels that are loaded."""
        self.held_back = False
        """Set until the window is first painted, which importing numba would delay."""
        self._lock = threading.Lock()
        self._stop = threading.Event()
        self._threads: dict[str, threading.Thread] = {}
        self._failure: Exception | None = None

    def ready_for(self, scenario: Scenario | None) -> bool:
        return code_cache.family_for(scenario) in self.ready

    def wait(self, stop: Callable[[], bool], scenario: Scenario | None = None) -> bool:
        """Block until a scenario's code is ready or `stop()` is true, and say if it is ready."""
        if self.ready_for(scenario):
            return True
        while self.held_back:
            if stop():
                return False
            time.sleep(_POLL)
        family = code_cache.family_for(scenario)
        with self._lock:
            if (thread := self._threads.get(family)) is None or not thread.is_alive():
                self._stop.clear()
                self._failure = None
                thread = threading.Thread(None, self._prepare, "compile", [scenario], daemon=True)
                self._threads[family] = thread
                thread.start()
        while thread.is_alive() and not stop():
            thread.join(_POLL)
        if self._failure is not None:
            raise self._failure
        return self.ready_for(scenario)

    def abandon(self) -> None:
        """End a compilation that is under way, and wait for it."""
        self.held_back = False
        self._stop.set()
        for thread in list(self._threads.values()):
            thread.join()
        code_cache.abandon_compiling()

    def _prepare(self, scenario: Scenario | None) -> None:
        family = code_cache.family_for(scenario)
        try:
            if code_cache.compile_apart(self._stop.is_set, family):
                METHODS["exact"].load(scenario)
                self.ready.add(family)
                # Begun now, so that the rest is likely to be there when it is wanted.
                for other in code_cache.FAMILIES:
                    code_cache.compile_apart(lambda: True, other)
        except Exception as error:
            self._failure = error


exact_code = Preparation()
