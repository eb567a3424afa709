"""`mergepoint review`."""

import json
import subprocess
import sys
from itertools import repeat

import pytest

from merge_gui.cli.main import main
from merge_gui.files import open_scenario
from tests.data import ROOT
from tests.pdf_text import pdf_text
from tests.recorded import LOG_HEADERS, queue_log, write_csv


@pytest.fixture
def log(tmp_path):
    headers = ("id", "when", *LOG_HEADERS[2:])
    return str(write_csv(tmp_path / "log.csv", headers, queue_log(repeat(100), bank=5)))


def test_json_and_a_scenario(log, tmp_path, capsys):
    output = tmp_path / "day.json"
    assert main(["review", log, "--column", "landing=when", "--json", "-o", str(output)]) == 0
    found = json.loads(capsys.readouterr().out)
    second = {"id": "TST1", "time": "2026-05-07T12:01:40Z", "runway": "27", "additional": 100}
    assert second.items() <= found["landings"][1].items()
    runway = {"name": "27", "landings": 50, "busiest_hour": 5, "pressured_gap": 100}
    assert runway.items() <= found["runways"][0].items()
    assert (found["additional"], found["least_delay"], found["simulated_unplaced"]) == (200, 200, 0)
    assert open_scenario(output).scenario.study.operation.buffer == found["operation"]["buffer"]


def test_a_report_has_the_delays_and_what_they_assume(log, tmp_path, qapp):
    output = tmp_path / "report.pdf"
    assert main(["review", log, "--column", "landing=when", "-o", str(output)]) == 0
    text = " ".join(pdf_text(output).split())
    for words in ("50 landings on 2026-05-07", "Recorded: 3:20", "Unexplained", "RECAT-EU"):
        assert words in text


def test_the_example_says_that_it_is_invented(capsys):
    assert main(["review", "--example", "--time-limit", "60"]) == 0
    printed = capsys.readouterr()
    assert "125 landings" in printed.out
    assert "knowledge, proved." in printed.out
    assert "This recording is invented" in printed.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "--column landing=HEADER"),
        (["--column", "landing=nothing"], "there is no column 'nothing'"),
        (["--column", "nominal=when"], "--column has no field 'nominal'"),
        (["--column", "landing=when", "--airport", "3"], "no airport '3'"),
        (["--heavy", "135"], "--heavy"),
        (["-o", "out.png"], "the name must end in"),
    ],
)
def test_bad_input_names_its_cause(log, capsys, words, cause):
    assert main(["review", log, *words]) == 2
    assert cause in capsys.readouterr().err


def test_a_log_is_reviewed_without_the_library_for_tracks(log):
    code = (
        "import sys; from merge_gui.cli.main import main;"
        f"code = main(['review', {log!r}, '--column', 'landing=when']);"
        "sys.exit(code or 'pyarrow' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True, capture_output=True)
