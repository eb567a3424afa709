import logging
import re
from collections import Counter
from pathlib import Path
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QAbstractButton, QApplication, QTreeWidget

from merge_gui.files.opening import open_scenario
from merge_gui.log import log_file, start_logging
from merge_gui.views.shell.commands import MENUS, WORKSPACES, MenuCommand
from merge_gui.views.shell.faults import FaultReporter
from merge_gui.views.widgets.theme import DARK, themes
from tests.merge_gui.state.waiting import pause


def test_no_key_or_menu_letter_has_two_meanings():
    entries = [[each for each in menu if each is not None] for menu in MENUS.values()]
    keys = [key for menu in entries for c in menu if isinstance(c, MenuCommand) for key in c.keys]
    assert Counter(keys).most_common(1)[0][1] == 1
    for menu in entries:
        letters = [re.search("&(.)", each.text)[1].lower() for each in menu]
        assert len(set(letters)) == len(letters), letters


def test_the_list_of_keys_follows_the_commands(user):
    user.keys("F1")
    tree = user.window.findChild(QTreeWidget)
    file_keys = tree.topLevelItem(0)
    assert file_keys.child(0).text(1) == "Start a scenario with one safe interval and no aircraft"


def test_workspaces_are_built_when_first_shown_and_fit_a_laptop(user):
    assert list(user.window.workspaces.built) == ["plan"]
    for number, name in enumerate(("plan", "explore", "methods", "capacity", "train"), start=1):
        user.keys(f"Ctrl+{number}")
        assert user.window.workspaces.built[name].isVisible()
        assert user.window.toolbar.tabs.currentIndex() == WORKSPACES.index(name)
        assert user.window.size().toTuple() == (1366, 768)


@pytest.mark.parametrize(("way", "workspace"), [("explore", "explore"), ("capacity", "capacity")])
def test_the_first_start_offers_ways_in_over_a_solved_example(start, way, workspace):
    first = start()
    assert first.solved().safe
    assert QApplication.activeModalWidget() is None
    first.click(first.window.welcome.buttons[way])
    assert first.window.workspaces.name == workspace
    first.window.close()

    second = start()
    assert not second.window.welcome.isVisible()
    assert second.window.workspaces.name == workspace


def test_the_welcome_leaves_once_another_workspace_is_found(start):
    first = start()
    assert first.window.welcome.isVisible()
    first.keys("Ctrl+5")
    assert not first.window.welcome.isVisible()


def test_train_says_when_attempts_are_kept_only_in_a_temporary_folder(user, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("MERGEPOINT_HOME", str(tmp_path / "a file" / "home"))
    monkeypatch.setattr("solvers.folders._private_temporary_folder", lambda: tmp_path)
    user.keys("Ctrl+5")
    assert "temporary folder" in user.window.workspaces.train.trouble.text.text()


def test_a_picture_borrows_height_from_the_timeline_and_gives_it_back(user):
    usual = user.plan.tabs.height()
    user.tab("Map")
    assert user.plan.tabs.height() > usual
    user.tab("Routes")
    assert user.plan.tabs.height() == usual


def test_theme_and_presentation_mode(user):
    user.choose("theme", "Dark")
    assert themes.current is DARK
    assert user.table.palette().base().color().name() == DARK.canvas

    def sizes():
        widgets = (user.timeline, user.plan.banner.headline, user.window.toolbar.tabs)
        return [user.table.rowHeight(0), *(each.fontMetrics().height() for each in widgets)]

    usual = sizes()
    user.keys("Ctrl+Shift+P")
    assert all(large > 1.2 * small for large, small in zip(sizes(), usual, strict=True))
    user.keys("Ctrl+Shift+P")
    assert sizes() == usual


def test_tab_reaches_each_part_of_plan_and_each_stop_has_a_name(user):
    user.timeline.setFocus()
    stops = []
    while not stops or stops[-1] is not user.timeline:
        user.keys("Tab")
        stops.append(QApplication.focusWidget())
        assert len(stops) < 80, "the focus is trapped"
    first_slider = user.plan.criterion.sliders["eta"].slider
    assert stops.index(user.table) < stops.index(first_slider)
    unnamed = [
        each
        for each in stops
        if not (each.accessibleName() or (isinstance(each, QAbstractButton) and each.text()))
    ]
    assert unnamed == []


def test_an_unexpected_exception_is_logged_and_shown_once_and_the_work_saves(user, pick, tmp_path):
    def fail():
        raise KeyError("<b>odd")

    start_logging()
    with FaultReporter(user.window):
        for expected in (1, 0):
            QTimer.singleShot(0, fail)
            pause(30)
            pause(1)
            assert ["<b>odd" in text for text in user.boxes()] == [True] * expected
    assert log_file().read_text(encoding="utf-8").count("KeyError: '<b>odd'") == 2
    pick(tmp_path / "rescued.json")
    user.keys("Ctrl+S")
    assert open_scenario(tmp_path / "rescued.json").scenario == user.scenario


def test_help_opens_the_log_or_says_why_not(user, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", open_url := Mock(return_value=True))
    user.window.commands["log"].trigger()
    assert user.boxes() == ["Nothing has been logged."]
    open_url.assert_not_called()

    start_logging()
    logging.getLogger("solvers").error("a child failed")
    user.window.commands["log"].trigger()
    assert Path(open_url.call_args.args[0].toLocalFile()) == log_file()
    assert user.boxes() == []

    open_url.return_value = False
    user.window.commands["log"].trigger()
    (text,) = user.boxes()
    assert str(log_file()) in text
