import pytest

from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.train.workspace import TrainWorkspace
from tests.merge_gui.training.plays import traffic


@pytest.fixture
def open_train(qtbot):
    """Opens a workspace in which time passes only through `session.elapse`."""

    def opened():
        workspace = TrainWorkspace(Document(traffic(1000, 1040, 1300, 1340)), watch=lambda: 0.0)
        qtbot.addWidget(workspace)
        workspace.resize(1366, 660)
        with qtbot.waitActive(workspace, timeout=30_000):
            workspace.show()
            workspace.activateWindow()
        return workspace

    yield opened
    TaskRunner.shut_down_all()


@pytest.fixture
def train(open_train):
    return open_train()
