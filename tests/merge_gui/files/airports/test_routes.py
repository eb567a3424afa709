"""The choice of routes, their traffic, and where the invented parts of their chart lie."""

import pytest

from merge_gui.cli.main import main
from merge_gui.files import FileError, ImportOptions, open_scenario
from merge_gui.files.airports.preview import preview_airport
from solvers.airspace import outlines
from tests.data import needs_public_data
from tests.merge_gui.files.airports.invented import airport, written
from tests.merge_gui.files.airports.real import real
from tests.solvers.airspace.test_placement import encloses

FIXES = {"N": 50 + 40j, "E": 70, "S": 50 - 40j, "END": 30 + 10j, "OTHER": 30 - 15j}


@pytest.fixture
def source(tmp_path):
    stars = {
        "ONE": {"entryPoints": {"N": ["N"], "E": ["E"]}, "body": ["END"]},
        "TWO": {"entryPoints": {"S": ["S"]}, "body": ["OTHER"]},
    }
    flows = [
        {"category": "arrival", "route": route, "rate": rate}
        for route, rate in (("N.ONE.ZZZZ", 9), ("S.TWO.ZZZZ27", 3))
    ]
    return written(tmp_path, airport(FIXES, stars, spawnPatterns=flows))


@pytest.mark.parametrize(
    ("asked", "names"),
    [
        ("all", ["E.ONE", "N.ONE", "TWO"]),
        ("flown", ["N.ONE", "TWO"]),
        ("two, e.one", ["E.ONE", "TWO"]),
        ("ONE", ["E.ONE", "N.ONE"]),
    ],
)
def test_the_command_takes_the_routes_asked_for(source, tmp_path, asked, names):
    assert main(["convert", str(source), str(tmp_path / "out.json"), "--routes", asked]) == 0
    assert [route.name for route in open_scenario(tmp_path / "out.json").scenario.routes] == names


def test_an_unknown_route_is_refused_with_those_that_there_are(source):
    with pytest.raises(FileError, match=r"no route 'SIX'.*E\.ONE, N\.ONE, TWO"):
        open_scenario(source, ImportOptions(routes=("SIX",)))


def test_the_shares_are_the_files_and_traffic_left_out_is_named(source):
    assert dict(open_scenario(source).scenario.study.route_shares) == {"N.ONE": 75, "TWO": 25}
    preview = preview_airport(source, ticks={"E.ONE": True, "N.ONE": False, "TWO": False})
    assert dict(preview.scenario.study.route_shares) == {"E.ONE": 100}
    leading = preview.scenario.chart.assumptions[: preview.leading_assumptions]
    assert any("N.ONE (9 an hour), TWO (3 an hour)" in each for each in leading)
    assert not any("wind." in each.split() for each in leading)


def test_routes_share_a_marked_hold_where_their_procedure_ends(source):
    chart = open_scenario(source).scenario.chart
    assert {(hold.fix, hold.invented) for hold in chart.holds} == {("END", True), ("OTHER", True)}
    assert {fix.name for fix in chart.fixes if not fix.invented} == {*FIXES, "RW27"}
    invented = {w.fix for key in chart.tracks for w in chart.waypoints_of(key) if w.invented}
    assert invented & {*FIXES, "GATE27"} == {"END", "OTHER"}


@pytest.mark.parametrize("body", [["@END"], ["NEAR", "END"], ["CLOSE"]])
def test_a_route_starts_well_before_its_hold(tmp_path, body):
    content = airport(FIXES | {"NEAR": 35 + 12j, "CLOSE": 12 + 1j}, {"A": body})
    chart = open_scenario(written(tmp_path, content)).scenario.chart
    (track,) = chart.routes[0].branches
    assert abs(chart.place_of(track.waypoints[0].fix) - chart.place_of(track.hold)) > 17


@needs_public_data
@pytest.mark.parametrize(
    ("name", "fixes"),
    [
        ("egll.json", {"BNN", "LAM", "BIG", "OCK"}),
        ("eham.json", {"SUGOL", "RIVER", "ARTIP"}),
        ("egkk.json", {"WILLO", "TIMBA"}),
    ],
)
def test_real_stacks_are_found_and_nothing_invented_covers_another_route(name, fixes):
    chart = real(name, "flown").chart
    assert {hold.fix for hold in chart.holds} == fixes
    drawn = outlines(chart)
    paths = [list(chart.keys_from(key)) for key in chart.tracks if key.route]
    for key, outline in drawn.items():
        track = chart.tracks[key]
        strangers = [
            path
            for path in paths
            if key not in path and (track.hold is None or chart.tracks[path[0]].hold != track.hold)
        ]
        areas = [each.longest for each in outline.schemes]
        areas += [] if outline.hold is None else [outline.hold]
        for area in areas:
            assert not any(encloses(area, drawn[each].usual) for path in strangers for each in path)
