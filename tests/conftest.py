import contextlib
import gc
import os
import re
import signal
import time

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The cores are taken by pytest's workers, and the idle threads of BLAS would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# As in the application: a collection in a worker thread destroys Qt objects there, and hangs.
gc.disable()


def pytest_sessionstart(session):
    """Compile both families of kernels at once, so that no test runs them slowly."""
    if hasattr(session.config, "workerinput"):
        return
    from solvers.exact.approaches import KernelFamily
    from solvers.exact.compilation.availability import compiled_kernels

    while [family for family in KernelFamily if compiled_kernels.is_compiling(family)]:
        time.sleep(0.2)


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """Keep settings, autosaves and records away from the user's own."""
    monkeypatch.setenv("MERGEPOINT_HOME", str(tmp_path / "mergepoint-home"))


@pytest.fixture
def empty_cache(tmp_path, monkeypatch, private_home):
    """Processes that the test starts find no compiled code. Their compilers end with the test."""
    from merge_gui.log import log_file

    monkeypatch.setenv("MERGEPOINT_CACHE", str(tmp_path / "cache"))
    yield
    log = log_file().read_text(encoding="utf-8") if log_file().exists() else ""
    for pid in re.findall(r"Process (\d+) compiles", log):
        with contextlib.suppress(OSError):
            os.kill(int(pid), signal.SIGTERM)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol():
    """Free what a test leaves behind, once pytest has let go of its fixtures.

    Widgets that stayed would slow down every later change of theme. What survives is frozen, so
    that the next collection walks only the next test's objects.
    """
    gc.disable()
    outcome = yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.freeze()
    return outcome
