import pytest
from PySide6.QtWidgets import QInputDialog

from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.train.workspace import TrainWorkspace
from merge_gui.views.widgets import text
from tests.merge_gui.training.plays import traffic
from tests.merge_gui.views.train.hands import settle


@pytest.fixture
def open_train(qtbot):
    """Opens a workspace in which time passes only through `session.elapse`."""

    def opened():
        workspace = TrainWorkspace(Document(traffic(1000, 1040, 1300, 1340)), real_time=lambda: 0.0)
        qtbot.addWidget(workspace)
        workspace.resize(1366, 660)
        with qtbot.waitActive(workspace, timeout=30_000):
            workspace.show()
            workspace.activateWindow()
        settle(qtbot, workspace.archive.reader)
        return workspace

    yield opened
    TaskRunner.shut_down_all()


@pytest.fixture
def saving_to(tmp_path, monkeypatch):
    def choose(name):
        monkeypatch.setattr(text, "pick_file_to_save", lambda *_: tmp_path / name)
        return tmp_path / name

    return choose


@pytest.fixture
def answering(monkeypatch):
    """Gives these answers to the next questions, and returns the list of what was asked."""

    def answer(*answers):
        asked, left = [], list(answers)
        monkeypatch.setattr(
            QInputDialog,
            "getText",
            lambda *words: asked.append(words[2]) or (left[0] or "", left.pop(0) is not None),
        )
        return asked

    return answer


@pytest.fixture
def train(open_train):
    return open_train()
