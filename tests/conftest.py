import gc
import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


def pytest_sessionstart(session):
    """Compile once before the workers start, rather than in each of them."""
    if getattr(session.config.option, "numprocesses", None):
        from solvers.exact import code_cache

        for family in code_cache.FAMILIES:
            code_cache.compile_apart(lambda: False, family)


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
