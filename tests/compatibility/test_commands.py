"""Command lines that were written against each release still give the same answers."""

import json
import shlex
import shutil

import pytest

from merge_gui.cli.main import main
from tests.compatibility.records import RELEASES


def key_paths(value, path=""):
    if isinstance(value, list):
        return {each for entry in value for each in key_paths(entry, path)}
    if isinstance(value, dict):
        return {path, *(each for k, v in value.items() for each in key_paths(v, f"{path}/{k}"))}
    return {path}


def assert_has_values(answer, values, command):
    for key, value in values.items():
        expected = pytest.approx(value) if isinstance(value, float) else value
        assert answer[key] == expected, f"{command}: {key}"


@pytest.mark.parametrize("release", RELEASES, ids=lambda p: p.name)
def test_commands_keep_their_exit_codes_json_keys_and_answers(
    release, qapp, tmp_path, monkeypatch, capsys
):
    shutil.copytree(release / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for run in json.loads((release / "commands.json").read_text(encoding="utf-8")):
        command = run["command"]
        assert main(shlex.split(command)) == run["exit"], command
        printed = capsys.readouterr().out
        if "keys" in run:
            answer = json.loads(printed)
            assert set(run["keys"]) <= key_paths(answer), command
            assert_has_values(answer, run["values"], command)
            if "rows" in run:
                for row, values in zip(answer, run["rows"], strict=True):
                    assert_has_values(row, values, command)
        for name, header in run.get("headers", {}).items():
            assert (tmp_path / name).read_text(encoding="utf-8-sig").startswith(header), command
