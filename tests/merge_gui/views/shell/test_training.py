"""What the window does for Train."""

from merge_gui.training.exercises.exam import Exam
from tests.merge_gui.state.waiting import wait_until
from tests.merge_gui.training.plays import begin, planning
from tests.merge_gui.views.user import example


def toolbar_texts(user):
    return [each.iconText() for each in user.window.toolbar.actions()]


def test_train_has_its_own_title_and_one_undo(user):
    window, before, title = user.window, toolbar_texts(user), user.window.windowTitle()
    user.keys("Ctrl+5")
    assert window.windowTitle().startswith("Train ")
    window.workspaces.train.start(planning(0, 40))
    assert window.windowTitle().startswith("Planning ")
    assert set(before) - set(toolbar_texts(user)) == {"Undo", "Redo"}
    user.keys("Ctrl+1")
    assert (toolbar_texts(user), window.windowTitle()) == (before, title)


def test_an_exam_locks_the_other_workspaces_until_it_is_handed_in(user):
    window, scenario, tabs = user.window, user.scenario, user.window.toolbar.tabs
    user.keys("Ctrl+5")
    train = window.workspaces.train
    exam = planning(0, 40).replace(exam=Exam.released_by("blue heron"))
    train.open_attempt(begin(exam).attempt)
    user.keys("Ctrl+1", "Ctrl+I", "Ctrl+N")
    user.click(tabs, tabs.tabRect(0).center())
    window.workspaces.switch_to("methods")
    assert (train.board.isVisible(), user.scenario is scenario) == (True, True)
    assert not window.commands["examples"].isEnabled()
    train.board.submitted.emit()
    user.click(tabs, tabs.tabRect(0).center())
    assert window.workspaces.name == "plan"
    assert window.commands["examples"].isEnabled()


def test_after_a_crash_the_window_points_to_the_unfinished_attempt(start):
    crashed = start().window.workspaces.train
    crashed.open_attempt(begin(planning(0, 40), "Guest", B=90).attempt)
    assert "resume it in Train" in start(example("wake")).boxes()[0]
    train = start().window.workspaces.train
    wait_until(train.home.resume_button.isVisible)
    crashed.go_home()
    assert start().window.workspaces.name == "plan"
