import json

import pytest

from merge_gui.files import FileError, ImportOptions, open_scenario
from merge_gui.files.airports.sources.openscope import read_openscope
from merge_gui.files.airports.sources.openscope_values import parse_elevation, parse_position
from tests.data import LISTS
from tests.merge_gui.files.airports.invented import airport, imported, written

FIXES = {"FAR": 50 + 20j, "NEAR": 20}


def sound():
    return airport(FIXES, {"ONE": ["FAR", "NEAR"]})


@pytest.mark.parametrize(
    "spelling",
    [
        ["S12d30m36.00", "W007d15m00"],
        ["S12d30.6", "W7d15"],
        ["S12d30.6m0", "W7d14m60.0", "80ft"],
        ["s12.51", "w7.25"],
        ["S12d30m36s", "W7d15m0s"],
        ["S12°30'36\"", "W7 15 00"],
        ["12d30m36S", "7d15mW"],
        ["W7.25", "S12.51"],
        ["-12.51", "-7.25"],
        [-12.51, -7.25],
    ],
    ids=str,
)
def test_spellings_of_a_position(spelling):
    at = parse_position(spelling)
    assert (at.latitude, at.longitude) == pytest.approx((-12.51, -7.25))


def test_spellings_of_a_height():
    heights = [parse_elevation([0, 0, each]) for each in ("-11ft", "30.48m", 7, "high")]
    assert heights == [-11, pytest.approx(100), 7, None]


@pytest.mark.parametrize(
    ("rwy", "runways"),
    [
        ({"ZZZZ9": []}, {"09"}),
        ({"09": [], "27": []}, {"09", "27"}),
        ({}, {"09", "27"}),
        ({"ZZZZ27": [], "YYYY09": []}, {"27"}),
        ({"YYYY09": []}, {"09"}),
    ],
)
def test_the_runways_of_a_star(rwy, runways):
    text = json.dumps(airport(FIXES, {"ONE": {"body": ["FAR"], "rwy": rwy}}))
    assert {each.runway for each in read_openscope(text, "").arrivals} == runways


def test_what_openscope_lets_pass_is_let_pass(tmp_path):
    content = airport(FIXES, {"ONE": {"entryPoints": {"far": [["far", "Q9"]], "NEAR": []}}})
    content["fixes"]["UNUSED"] = ["north", "west"]
    path = written(tmp_path, content)
    path.write_text(path.read_text().replace('"fixes": {', '"fixes": {"FAR": [0, 0], '))
    opened = open_scenario(path)
    assert [route.name for route in opened.scenario.routes] == ["FAR.ONE", "NEAR.ONE"]
    assert any("entryPoints: far: 'Q9' at FAR" in note for note in opened.notes)
    assert not opened.is_scenario_file


def test_spawn_patterns_share_out_the_traffic_but_drop_no_arrival(tmp_path):
    stars = {name: {"entryPoints": {name: [name]}} for name in ("BUSY", "IDLE")}
    flows = [{"category": "arrival", "route": "X..BUSY.BUSY.ZZZZ27", "rate": 20}]
    content = airport({"BUSY": 50 + 20j, "IDLE": 50 - 20j}, stars, spawnPatterns=flows)
    scenario = imported(tmp_path, content)
    assert [route.name for route in scenario.routes] == ["BUSY", "IDLE"]
    assert {each.route for each in scenario.aircraft} == {"BUSY"}
    assert dict(scenario.study.route_shares) == {"BUSY": 100}
    assert any(each.endswith("before its STAR: X.") for each in scenario.chart.assumptions)


def spawning(*routes):
    return [{"category": "arrival", "route": route, "rate": 5} for route in routes]


def test_a_spawn_pattern_may_name_a_star_by_its_icao_and_comments_are_passed_over():
    star = {"icao": "ONE1A", "entryPoints": {"_comment": "by day", "FAR": ["FAR"]}}
    content = airport(FIXES, {"ONE": star}, spawnPatterns=spawning("FAR.ONE1A.ZZZZ"))
    assert read_openscope(json.dumps(content), "").flows == (("ONE", "FAR", "", 5),)


def test_with_no_star_the_routes_are_those_of_the_traffic(tmp_path):
    fixes = FIXES | {"A": 40 + 25j, "B": 30 + 15j, "SOUTH": -40j}
    patterns = spawning("FAR..NEAR", "SOUTH", "FAR.Y1.@NEAR", "FAR..NEAR", "FAR.Y1.NEAR..#270")
    content = airport(fixes, {}, spawnPatterns=patterns, airways={"Y1": ["NEAR", "B", "A", "FAR"]})
    read = read_openscope(json.dumps(content), "")
    assert {each.procedure: [s.fix for s in each.steps] for each in read.arrivals_to("09")} == {
        "FAR": ["FAR", "NEAR"],
        "SOUTH": ["SOUTH"],
        "FAR-2": ["FAR", "A", "B", "NEAR"],
        "FAR-3": ["FAR", "A", "B", "NEAR"],
    }
    assert read.flows[0].rate == 10
    opened = open_scenario(written(tmp_path, content))
    assert len(opened.scenario.routes) == 4
    assert any("no STAR" in note for note in opened.notes)


@pytest.mark.parametrize(("usual", "served"), [("27", ["ONE27"]), ("9", ["ONE27", "NEAR09"])])
def test_beside_stars_direct_traffic_serves_only_a_usual_runway_that_has_none(usual, served):
    content = sound() | {"arrivalRunway": usual, "spawnPatterns": spawning("NEAR", "FAR.ONE.27")}
    arrivals = read_openscope(json.dumps(content), "").arrivals
    assert [each.procedure + each.runway for each in arrivals] == served


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"fixes": {"FAR": ["N95d0m0", "W20"]}}, "fixes: FAR: 'N95d0m0' is not a latitude"),
        ({"fixes": {"FAR": [48]}}, "fixes: FAR: a position must be"),
        ({"fixes": []}, "fixes must be an object"),
        ({"fixes": {}}, "none of their fixes is defined"),
        ({"runways": []}, "runways: an airport needs"),
        ({"runways": [{"name": ["27", "09"]}]}, "runways, entry 1: 'end' must list"),
        ({"stars": {}}, "no runway of ZZZZ has an arrival"),
        ({"stars": {"ONE": {"body": [7]}}}, "stars: ONE: body: a fix must be like"),
        ({"stars": {"ONE": {"rwy": {"27": "FAR"}}}}, "stars: ONE: rwy: 27 must be a list"),
        ({"arrivalRunway": "9"}, "no arrival for runway 09; those with arrivals are 27$"),
    ],
)
def test_a_bad_file_is_refused_with_the_place_and_the_cause(tmp_path, change, message):
    with pytest.raises(FileError, match=f"zzzz.json: .*{message}"):
        imported(tmp_path, sound() | change)


def test_a_file_cut_short_is_refused_with_its_line(tmp_path):
    (path := tmp_path / "cut.json").write_text(json.dumps(sound(), indent=1)[:-40])
    with pytest.raises(FileError, match=r"line \d\d, column \d+: not valid JSON"):
        open_scenario(path)


def test_options_that_do_not_fit_are_refused(tmp_path):
    path = written(tmp_path, sound())
    for file, options, message in (
        (path, {"runways": ("14",)}, "no runway '14'; those with arrivals are 27"),
        (path, {"airport": "EEEE"}, "no STAR for 'EEEE', only for ZZZZ"),
        (LISTS / "23-old-workbook.xls", {"runways": ("27",)}, "are for airports"),
    ):
        with pytest.raises(FileError, match=message):
            open_scenario(file, ImportOptions(**options))


def test_a_chosen_separation_applies_at_the_threshold(tmp_path):
    scenario = open_scenario(written(tmp_path, sound()), ImportOptions(separation="70")).scenario
    assert (scenario.separation.seconds, scenario.points[-1].separation) == (70, None)
