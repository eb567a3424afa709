import gc
import os
import time

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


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


@pytest.fixture(autouse=True)
def collect_on_the_main_thread():
    """As the application does: a collection in a worker destroys Qt objects there, and hangs."""
    gc.disable()
    yield
    gc.collect(1)
