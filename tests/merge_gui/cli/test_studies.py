"""`compare`, `generate`, `capacity` and `report`."""

import json
import os
import subprocess
import sys

import pytest

from merge_gui.cli.main import main
from merge_gui.files.opening import open_scenario
from solvers import METHODS
from tests.data import CASES, ROOT
from tests.pdf_text import pdf_text

HOLDS = str(CASES / "holds-40-ravine.json")


def test_compare_lists_every_method(capsys):
    assert main(["compare", str(CASES / "greedy-trap.json"), "--json"]) == 0
    results = {each["method"]: each for each in json.loads(capsys.readouterr().out)}
    assert list(results) == list(METHODS)
    assert [results[m]["status"] for m in ("exact", "greedy", "order-search")] == [
        "optimal",
        "not-found",
        "optimal",
    ]


def test_generate_repeats_itself_for_one_seed(tmp_path):
    for name in "ab":
        words = ["generate", HOLDS, "--rate", "30", "--duration", "7200", "--seed", "4"]
        assert main([*words, "--wake-shares", "H=1", "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert {each.wake for each in open_scenario(tmp_path / "a").scenario.aircraft} == {"H"}


def test_capacity_as_json_and_as_a_table(tmp_path, capsys):
    words = ["capacity", HOLDS, "--rates", "10:90:80", "--samples", "5", "--workers", "1"]
    assert main([*words, "--json", "-o", str(tmp_path / "study.csv")]) == 0
    study = json.loads(capsys.readouterr().out)
    assert (study["capacity"], round(study["ceiling"])) == (10, 41)
    assert [
        (p["rate"], p["samples"], p["safe_share"], p["undecided"]) for p in study["points"]
    ] == [(10, 5, 1, 0), (90, 5, 0, 0)]
    assert (
        (tmp_path / "study.csv")
        .read_text(encoding="utf-8")
        .startswith("rate,samples,safe_share,low,high")
    )
    assert main(words) == 0
    assert "Capacity: 10 aircraft an hour" in capsys.readouterr().out


@pytest.mark.parametrize(
    "words",
    [
        ["--rates", "44:20:2"],
        ["--rates", "x"],
        ["--rates", "nan"],
        ["--samples", "0"],
        ["--level", "7"],
        ["--duration", "-5"],
    ],
)
def test_a_bad_study_exits_with_2_and_one_line(words, capsys):
    with pytest.raises(SystemExit, match="2"):
        sys.exit(main(["capacity", HOLDS, *words]))
    assert len(capsys.readouterr().err.splitlines()) == 1


def test_report_needs_no_display(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "merge_gui", "report", HOLDS, "-o", tmp_path / "out.pdf"]
    subprocess.run(command, cwd=ROOT, env=environment, check=True, timeout=300)
    assert "Safe, and proved optimal" in pdf_text(tmp_path / "out.pdf")
