"""The window takes up the settings and the autosave that each release left behind."""

import shutil

import pytest

from merge_gui.files import open_scenario
from merge_gui.locations import data_folder
from merge_gui.views.widgets.theme import themes
from tests.compatibility.records import RELEASES
from tests.data import RELEASE_1_FILES
from tests.merge_gui.views.fixtures import start

__all__ = ["start"]


def start_after(release, start):
    """Start a window on a release's data folder, and check what every release stored."""
    shutil.copytree(release / "home", data_folder(), dirs_exist_ok=True)
    user = start()
    stored = open_scenario(release / "scenario.json").scenario
    assert user.document.scenario == stored.replace(title="Unsaved")
    assert user.document.modified
    assert user.plan.tabs.title == "Routes"
    assert (user.solver.method, user.solver.live, themes.current.name) == ("greedy", False, "dark")
    assert [path.name for path in user.window.settings.recent_files] == ["scenario.json"]
    assert not user.window.welcome.isVisible()
    return user


def test_settings_and_autosave_of_release_1_0_0(start):
    assert start_after(RELEASE_1_FILES, start).window.workspaces.name == "methods"


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name)
def test_settings_and_autosave_of_later_releases(release, start):
    user = start_after(release, start)
    workspaces = user.window.workspaces
    assert (workspaces.name, user.solver.time_limit_s) == ("capacity", 10.0)
    assert workspaces.capacity.form.advanced.isChecked()
    assert workspaces.train.home.trainee == "Trainee Three"
