"""Fixtures for tests that go through the main window."""

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

from merge_gui.state import examples
from merge_gui.state.examples import OPENING_EXAMPLE
from merge_gui.views.widgets.theme import LIGHT, apply_theme
from tests.merge_gui.views.user import User, example

MORNING_BANK = example("morning")


@pytest.fixture
def start(qtbot, monkeypatch):
    """Starts a window each time it is called.

    With no work to resume it opens on Morning bank, which has routes, holds and wake classes to
    test. Pass `opening=OPENING_EXAMPLE` for the first screen that users get.
    """
    users, font = [], QApplication.font()

    def start_window(path=None, opening=MORNING_BANK, *, paints_workspaces=True):
        monkeypatch.setattr(examples, "OPENING_EXAMPLE", opening)
        users.append(User(path, paints_workspaces=paints_workspaces))
        return users[-1]

    yield start_window
    for each in users:
        each.leave()
    if QApplication.font() != font:
        QApplication.setFont(font)
    apply_theme(LIGHT)


@pytest.fixture
def user(start):
    """A window on Morning bank, solved."""
    # Painting is slow, and no test sees the states before the solved one. `newcomer` paints them.
    user = start(paints_workspaces=False)
    user.window.welcome.hide()
    user.solved()
    user.window.workspaces.setUpdatesEnabled(True)
    QApplication.processEvents()
    return user


@pytest.fixture
def newcomer(start):
    """A window as it is at the very first start: on the paper's problem, solved."""
    user = start(opening=OPENING_EXAMPLE)
    user.solved()
    return user


@pytest.fixture
def pick(monkeypatch):
    """Sets what the next file dialogs answer. The list returned gets the names they suggest."""

    def answer_with(path, *more):
        suggested = []

        def dialog(parent, title, suggestion, filters):
            suggested.append(suggestion)
            return str(path), ""

        def dialog_for_several(*arguments):
            first, chosen_filter = dialog(*arguments)
            return [first, *map(str, more)] if first else [], chosen_filter

        monkeypatch.setattr(QFileDialog, "getOpenFileNames", dialog_for_several)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        monkeypatch.setattr(QFileDialog, "getOpenFileName", dialog)
        monkeypatch.setattr(QFileDialog, "getSaveFileName", dialog)
        return suggested

    return answer_with
