"""`capacity --operated`, and the saved study on the command line."""

import json
import sys
from itertools import pairwise

import pytest
from pypdf import PdfReader

from merge_gui.cli.main import main
from merge_gui.files import open_scenario, save_scenario
from merge_gui.locations import RESOURCES
from solvers import Aircraft, Scenario, UniformSeparation
from solvers.airspace import spaced_at_entry
from solvers.studies import Design, Measurement, Operation, Pattern, Study
from tests.data import PUBLIC_DATA
from tests.pdf_text import pdf_text

QUEUE = Scenario(
    [Aircraft("A", 0, accelerate=60, decelerate=20_000)], UniformSeparation(90), order="nominal"
)
AREA = RESOURCES / "areas" / "1-point-merge.json"
EXACT = "--drift 0 --delivery 0 --buffer 0"


@pytest.fixture
def capacity(tmp_path, capsys):
    def run(options, scenario=QUEUE):
        save_scenario(scenario, tmp_path / "in.json")
        words = ["capacity", str(tmp_path / "in.json"), "--operated", "--workers", "1", "--json"]
        assert main([*words, *options.split()]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_exactly_the_given_rates_are_run_and_match_the_queue(capacity):
    found = capacity(f"--rates 20,30 --hours 150 --horizon 600 --max-delay 100 {EXACT}")
    assert (found["capacity"], found["bottleneck"], found["complete"]) == (20, "mean delay", True)
    assert [(p["rate"], p["mean_delay"], p["unplaced_share"]) for p in found["points"]] == [
        (20, pytest.approx(45, rel=0.1), 0),
        (30, pytest.approx(135, rel=0.1), 0),
    ]
    assert capacity("--rates 60 --hours 2")["capacity"] is None


def test_the_saved_study_gives_the_defaults_and_flags_outrank_it(capacity):
    slow = Design("Slow", QUEUE.replace(separation=UniformSeparation(180)))
    study = Study(hours=6, seed=4, operation=Operation(buffer=50, horizon=0), designs=[slow])
    found = capacity("--horizon 900", QUEUE.replace(study=study))
    assert (found["seed"], found["operation"]["buffer"], found["operation"]["horizon"]) == (
        4,
        50,
        900,
    )
    assert found["designs"][0]["capacity"] < found["capacity"]


def test_a_day_on_a_chart_makes_a_report(capacity, qapp, tmp_path):
    area = open_scenario(AREA).scenario
    area = area.replace(aircraft=area.aircraft[:8], study=Study(designs=[Design("<b>Now", area)]))
    found = capacity(f"--grow 25 --hours 0.1 -o {tmp_path / 'out.pdf'}", area)
    assert found["day"]["grown"]["aircraft"] == 100
    first = " ".join(PdfReader(tmp_path / "out.pdf").pages[0].extract_text().split())
    for words in (f"Operated capacity: {found['capacity']:g}", found["bottleneck"], "<b>Now"):
        assert words in first
    text = pdf_text(tmp_path / "out.pdf")
    for words in (
        "Bottleneck",
        "Routes and separation",
        "Grown by 25",
        "empty sky",
        "Delivery error",
    ):
        assert words in text


@pytest.mark.parametrize(
    "options",
    [
        "--operated --hours 0",
        "--operated --delivery -1",
        "--operated --buffer nan",
        "--operated --max-unplaced 5",
        "--operated --rates 0",
        "--operated --rates 3000 --hours 9000",
        "--operated --rates 20 --grow 5",
        "--operated --route-shares NOWHERE=1",
        "--buffer 0",
        "--operation tight",
        "--operated --operation bold",
        f"--operated --operation {AREA}",
        "--operated --baseline Today",
    ],
)
def test_a_bad_option_exits_with_2_and_one_line(options, capsys):
    with pytest.raises(SystemExit, match="2"):
        sys.exit(main(["capacity", str(AREA), *options.split()]))
    assert len(capsys.readouterr().err.splitlines()) == 1


def test_generate_takes_the_saved_spacing_and_spaces_a_chart_at_entry(tmp_path):
    def generated(scenario):
        save_scenario(scenario, tmp_path / "in.json")
        words = ["generate", str(tmp_path / "in.json"), "--rate", "40", "-o", str(tmp_path / "out")]
        assert main(words) == 0
        return open_scenario(tmp_path / "out").scenario

    study = Study(pattern=Pattern(least_spacing=75))
    made = generated(QUEUE.replace(study=study))
    assert (min(b - a for a, b in pairwise(made.nominal)), made.study) == (75, study)
    made = generated(open_scenario(AREA).scenario)
    assert spaced_at_entry(made) == made


def test_both_operations_are_given_until_one_is_chosen(capacity):
    both = capacity("--hours 3")
    tight = capacity("--hours 3 --operation tight")
    assert [(each["name"], each["capacity"]) for each in both["operations"]] == [
        ("cautious", both["capacity"]),
        ("tight", tight["capacity"]),
    ]
    assert len(tight["operations"]) == 1
    assert (both["throughput"], tight["throughput"]) == pytest.approx((3600 / 125, 3600 / 100.5))


def test_the_operation_may_come_from_a_reviewed_file_and_flags_outrank_it(capacity, tmp_path):
    source = Measurement(recording="May", landings=90, gaps=40, gap=93, buffer=3, delivery=8)
    study = Study(operation=Operation(buffer=3, delivery=8, source=source))
    save_scenario(QUEUE.replace(study=study), day := tmp_path / "day.json")
    found = capacity(f"--rates 30 --hours 3 --operation {day}")
    assert (found["operation"]["buffer"], found["operations"][0]["measured"]) == (3, True)
    assert found["points"][0]["infringed_share"] < found["limits"]["infringed"]
    found = capacity(f"--rates 30 --hours 3 --operation {day} --buffer 9")
    assert (found["operation"]["buffer"], found["operations"][0]["measured"]) == (9, False)


@pytest.mark.skipif(not PUBLIC_DATA.is_dir(), reason="needs the public data")
def test_heathrow_lands_as_many_as_the_real_runway(capacity, tmp_path, capsys):
    airport, chart = PUBLIC_DATA / "airports" / "egll.json", tmp_path / "heathrow.json"
    assert main(["convert", str(airport), str(chart), "--routes", "flown"]) == 0
    capsys.readouterr()
    options = "--operation tight --wake-shares H=35,M=65 --rates 20 --hours 1"
    found = capacity(options, open_scenario(chart).scenario)
    assert found["throughput"] == pytest.approx(38.5, rel=0.1)


def test_the_report_leads_with_what_a_change_buys_and_says_what_it_assumes(
    capacity, qapp, tmp_path
):
    slow = Design("Slow", QUEUE.replace(separation=UniformSeparation(150)))
    scenario = QUEUE.replace(study=Study(hours=8, designs=[Design("Quick", QUEUE), slow]))
    found = capacity(f"--baseline Slow --demand 15 -o {tmp_path / 'out.pdf'}", scenario)
    (comparison,) = found["comparisons"]
    assert comparison["summary"].startswith("An interval of 90 s in place of 150 s saves")
    text = " ".join(pdf_text(tmp_path / "out.pdf").split())
    assert text.index(comparison["summary"]) < text.index("Operated capacity:")
    for words in ("assumed, not measured", "Tight, like Heathrow", "Departures are not modelled"):
        assert words in text
    assert "Present design" not in text
