import gc
import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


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
