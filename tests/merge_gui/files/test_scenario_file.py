import errno
import io
import json
import os
import random
import zipfile
from datetime import datetime

import pytest

from merge_gui.files.errors import FileError
from merge_gui.files.opening import open_scenario
from merge_gui.files.scenario_file import save_scenario
from merge_gui.files.storage.spreadsheets import write_table
from solvers import Aircraft, Hold, Ravine, Route, Scenario, Stretch
from tests.data import RELEASE_1_FILES
from tests.solvers.random_scenarios import WAKE_MATRIX, random_scenario

VERSION_1 = RELEASE_1_FILES / "scenario.json"
TEXT = VERSION_1.read_text(encoding="utf-8")


def test_version_1_opens_whole():
    opened = open_scenario(VERSION_1)
    assert opened.notes == ()
    assert opened.scenario == Scenario(
        [
            Aircraft(
                "TST101",
                600,
                route="WEST",
                wake="M",
                early_weight=2.5,
                late_weight=0.5,
                type="A320",
            ),
            Aircraft("TST102", 640, wake="H", accelerate=30, decelerate=300, pinned=700),
        ],
        WAKE_MATRIX,
        Ravine(3, 40, 4000, 0.25),
        routes=[Route("WEST", 30, 100, [Stretch(80, "trombone"), Hold(300, 2, "stack")])],
        closures=[(1200, 1500)],
        order="route",
        title="Every key",
        description="Every later release must open this file whole.",
        start=datetime.fromisoformat("2026-06-01T07:00:00+02:00"),
    )


def test_any_scenario_survives_save_and_load(tmp_path):
    for seed in range(150):
        odd = "".join(random.Random(seed).choices('=<b>&"\\\n\t\0Ж✈ ', k=6))
        scenario = random_scenario(seed, seed % 7).replace(title=odd)
        scenario = scenario.replace_aircraft(0, id=f"x{odd}") if len(scenario) else scenario
        save_scenario(scenario, tmp_path / "saved.json")
        assert open_scenario(tmp_path / "saved.json").scenario == scenario


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1', '"version": 3', "a newer Mergepoint"),
        ('"separation"', '"seperation"', "has no 'separation'; is 'seperation' a misspelling"),
        ('"nominal": 640', '"nominal": NaN', "entry 2: aircraft 'TST102': nominal .* NaN"),
        ('"xi": 4000', '"xi": 1e999', "infinity"),
        ('"decelerate": 300', '"decelerate": -300', "must not be negative"),
        ('"TST102"', '"TST101"', "'TST101' is repeated"),
        ("[60, 69, 131]", "[60, 69]", "row 2 .* ragged"),
        ('"pinned": 700', '"pinned": 700, "pinned": 1', "'pinned' is repeated"),
        ('"order": "route",', '"order": "route"', "line 8, column 3"),
        ('"Every key"', "[" * 100_000, "nested too deeply"),
        ("700", "7" * 5000, "too many digits"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_its_file_and_place(tmp_path, old, new, words):
    (tmp_path / "bad.json").write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(FileError, match=f"bad.json: .*{words}"):
        open_scenario(tmp_path / "bad.json")


def test_an_unknown_key_gets_a_warning(tmp_path):
    (tmp_path / "typo.json").write_text(TEXT.replace('"pinned"', '"pined"'), encoding="utf-8")
    (note,) = open_scenario(tmp_path / "typo.json").notes
    assert "'pined'" in note
    assert "'pinned'" in note


def refusals(path, damaged):
    """How many of these contents are refused. Anything but `FileError` fails the test."""
    refused = 0
    for content in damaged:
        path.write_bytes(content)
        try:
            open_scenario(path)
        except FileError as error:
            refused += path.name in str(error)
    return refused


@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.xlsx", "a.txt"])
def test_damaged_bytes_give_only_the_clear_error(tmp_path, name):
    path, rng = tmp_path / name, random.Random(name)
    rows = [[f"A{k}", f"0{k}/06/2026 07:0{k}+01:00", "A320", 60, "1:30"] for k in (6, 6, 6)]
    write_table(path, ["flight", "eta", "type", "accelerate", "decelerate"], rows)
    sound = {"a.json": TEXT.encode(), "a.txt": b"2 0 0 1 5 9 1.5 2 99 3 0 1 6 9 1 1 3 99"}.get(
        name, path.read_bytes()
    )

    def damage():
        start = rng.randrange(len(sound))
        junk = rng.choice([rng.randbytes(2), bytes(rng.choices(b'019,."-:{[e\n', k=2)), b""])
        return sound[:start] + junk + sound[start + rng.choice([0, 1, 4, len(sound)]) :]

    assert refusals(path, (damage() for _ in range(250))) > 10


def test_a_wrong_value_anywhere_gives_only_the_clear_error(tmp_path):
    def spoiled(value):
        yield from (None, True, -1, 0.5, 1e300, "", "x", "\ud800", [], [[]], {}, {"kind": []})
        keys = (
            value
            if isinstance(value, dict)
            else range(len(value))
            if isinstance(value, list)
            else ()
        )
        for key in keys:
            for wrong in spoiled(value[key]):
                copy = value.copy()
                copy[key] = wrong
                yield copy

    assert (
        refusals(
            tmp_path / "a.json", (json.dumps(each).encode() for each in spoiled(json.loads(TEXT)))
        )
        > 500
    )


def test_the_limits_are_enforced_before_reading(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(51 * 2**20)
    with pytest.raises(FileError, match="50 MB"):
        open_scenario(tmp_path / "huge.csv")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101 * 2**20))
    (tmp_path / "bomb.xlsx").write_bytes(packed.getvalue())
    with pytest.raises(FileError, match="unpacks to more"):
        open_scenario(tmp_path / "bomb.xlsx")


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_failed_save_leaves_the_old_file_whole_and_says_so(tmp_path, monkeypatch, code):
    def fail(_):
        raise OSError(code, os.strerror(code))

    (path := tmp_path / "work.json").write_text("old", encoding="utf-8")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(FileError, match=f"{os.strerror(code)}.*unchanged"):
        save_scenario(random_scenario(1, 3), path)
    assert [each.read_text(encoding="utf-8") for each in tmp_path.iterdir()] == ["old"]
