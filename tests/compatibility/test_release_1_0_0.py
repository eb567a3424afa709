"""What was written against release 1.0.0, or stored with it, still works.

Its exercise, attempts and records are opened and scored in the tests of the records.
"""

import json
import shlex
import shutil

import pytest

from merge_gui.cli.main import main
from merge_gui.files import open_scenario
from merge_gui.locations import data_folder
from merge_gui.views.widgets.theme import themes
from tests.data import RELEASE_1_FILES
from tests.merge_gui.views.fixtures import start

__all__ = ["start"]

RUNS = json.loads((RELEASE_1_FILES / "commands.json").read_text(encoding="utf-8"))


def key_paths(value, path=""):
    if isinstance(value, list):
        return {each for entry in value for each in key_paths(entry, path)}
    if isinstance(value, dict):
        return {path, *(each for k, v in value.items() for each in key_paths(v, f"{path}/{k}"))}
    return {path}


def test_commands_keep_their_exit_codes_json_keys_and_answers(qapp, tmp_path, monkeypatch, capsys):
    shutil.copytree(RELEASE_1_FILES / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for run in RUNS:
        assert main(shlex.split(run["command"])) == run["exit"], run["command"]
        printed = capsys.readouterr().out
        if "keys" in run:
            answer = json.loads(printed)
            assert set(run["keys"]) <= key_paths(answer), run["command"]
            for key, value in run["values"].items():
                assert answer[key] == (pytest.approx(value) if key == "cost" else value)
        for name, header in run.get("headers", {}).items():
            assert (tmp_path / name).read_text(encoding="utf-8-sig").startswith(header)


def test_its_settings_and_autosave_are_taken_up(start):
    shutil.copytree(RELEASE_1_FILES / "home", data_folder(), dirs_exist_ok=True)
    user = start()
    stored = open_scenario(RELEASE_1_FILES / "scenario.json").scenario
    assert user.document.scenario == stored.replace(title="Unsaved")
    assert user.document.modified
    assert (user.window.workspaces.name, user.plan.tabs.title) == ("methods", "Routes")
    assert (user.solver.method, user.solver.live, themes.current.name) == ("greedy", False, "dark")
    assert [path.name for path in user.window.settings.recent_files] == ["scenario.json"]
    assert not user.window.welcome.isVisible()
