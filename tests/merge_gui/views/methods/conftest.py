import pytest

from merge_gui.state.solving import shut_down_solvers
from tests.merge_gui.views.fixtures import pick, start, user

__all__ = ["pick", "start", "user"]


@pytest.fixture(scope="module", autouse=True)
def shared_worker_process():
    """An idle worker serves the next test's window too, because it takes long to start."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("merge_gui.views.shell.window.shut_down_solvers", lambda: None)
        yield
    shut_down_solvers()
