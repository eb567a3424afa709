import csv
import json
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from merge_gui.cli.main import main
from merge_gui.files.scenario_file import save_scenario
from tests.data import CASES, ROOT
from tests.solvers.random_scenarios import poisson_flow

TRAP = str(CASES / "greedy-trap.json")


def test_the_json_of_the_contract(capsys):
    assert main(["solve", TRAP, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result.pop("seconds") >= 0
    assert result == {
        "status": "optimal",
        "method": "exact",
        "cost": 100,
        "bound": 100,
        "schedule": [
            {"id": "B", "time": 10, "deviation": 0},
            {"id": "A", "time": 100, "deviation": 100},
        ],
        "conflict": [],
        "message": "",
    }


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        ([TRAP, "--criterion", "asymmetric", "--set", "k_plus=3"], 0, "optimal: cost 300"),
        ([TRAP, "--method", "greedy"], 1, "not-found"),
        ([str(CASES / "two-fixed-clash.json")], 1, "Repair: Allow 90 s more delay (proved least)"),
        ([TRAP, "--set", "xi=3"], 2, "no parameter 'xi'"),
        ([TRAP, "-o", TRAP], 2, "that is the input file"),
        (["absent.json"], 2, "absent.json: there is no such file"),
        ([str(CASES)], 2, "cannot be read"),
    ],
)
def test_exit_codes(capsys, words, code, said):
    assert main(["solve", *words]) == code
    out, err = capsys.readouterr()
    assert said in (err if code == 2 else out)
    assert len(err.splitlines()) == (code == 2)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_schedule_is_read_back_and_text_stays_text(tmp_path, capsys, suffix):
    names = ["=1+1", "<b>x", "'=2", "-5", '@a,"b"', "Ж_x0041_", "007"]
    flow = poisson_flow(1, len(names), 100)
    save_scenario(
        flow.replace(aircraft=[a.replace(id=n) for a, n in zip(flow.aircraft, names, strict=True)]),
        tmp_path / "in.json",
    )
    files = [str(tmp_path / "in.json"), str(tmp_path / f"out.{suffix}")]
    assert main(["solve", files[0], "-o", files[1]]) == main(["check", *files]) == 0
    assert "safe: 7 aircraft" in capsys.readouterr().out
    if suffix == "xlsx":
        assert {cell.data_type for cell in load_workbook(files[1]).active["A"]} == {"s"}
    elif suffix == "csv":
        rows = csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
        assert not any(row[0].startswith(("=", "-", "@")) for row in rows)


@pytest.mark.parametrize(
    ("rows", "code", "said"),
    [
        ("A,0\nB,30", 1, ["separation: B passes 30 s after A", "window: B is 20 s late"]),
        ("A,100", 1, ["missing: B"]),
        ("A,00:01:40\nB,10", 0, ["cost 100"]),
        ("A,100\nC,10", 2, ["row 3", "no aircraft 'C'"]),
        ("A,100\nA,10", 2, ["listed twice"]),
        ("A,100.5\nB,10", 2, ["whole number"]),
    ],
)
def test_check_lists_each_violation(tmp_path, capsys, rows, code, said):
    (tmp_path / "mine.csv").write_text(f"id,time\n{rows}\n", encoding="utf-8")
    assert main(["check", TRAP, str(tmp_path / "mine.csv")]) == code
    output = "".join(capsys.readouterr())
    assert all(words in output for words in said)


def test_solving_imports_no_qt():
    program = (
        "import sys; from merge_gui.cli.main import main; "
        f"sys.exit(main(['solve', {TRAP!r}]) or 'PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT, timeout=300).returncode == 0
