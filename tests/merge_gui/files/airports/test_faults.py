"""Small airports with an awkward feature each, and the right result for it."""

import cmath
import json
import math
import zipfile
from itertools import pairwise
from pathlib import Path

import pytest

from merge_gui.cli.main import main
from merge_gui.files import FileError, open_scenario, save_scenario
from merge_gui.files.airports.preview import preview_airport
from solvers.airspace import TrackKey, entering
from solvers.airspace.derivation import derive
from tests.merge_gui.files.airports.invented import airport, arinc_airport, arinc_file, imported
from tests.merge_gui.files.airports.test_charting import FORK, assumed, flown

FAULTS = Path(__file__).parent / "faults"


def fault(number):
    return next(FAULTS.glob(f"{number}-*"))


def opened(number):
    return open_scenario(fault(number)).scenario


def sharpest_turn_deg(scenario, route):
    places = [scenario.chart.place_of(fix) for fix in flown(scenario, route)]
    segments = [end - start for start, end in pairwise(places)]
    return math.degrees(max(abs(cmath.phase(b / a)) for a, b in pairwise(segments)))


def test_each_route_keeps_its_own_height_at_a_shared_fix():
    scenario = opened("01")
    heights = [flown(scenario, route)["JOINT"].altitude for route in ("NORTH1", "SOUTH1")]
    assert heights == [8000, 5000]


def test_a_height_that_cannot_be_kept_is_named_first(tmp_path):
    body = ["NORTH", ["JOIN", "A70"], ["MID", "A80"], "LAST"]
    scenario = imported(tmp_path, airport(FORK, {"A": body}))
    assert any(
        "JOIN on A (8,000 ft, not 7,000 ft)" in each for each in scenario.chart.assumptions[:4]
    )


def test_a_route_that_ends_past_the_runway_comes_back_on_an_offset_downwind():
    scenario = opened("02")
    assert sharpest_turn_deg(scenario, "ENTRY1") < 120
    (trombone,) = scenario.chart.routes[0].branches[0].schemes
    offset = scenario.chart.place_of(trombone.fix) - scenario.chart.place_of("ABEAM")
    assert abs(offset.imag) > 4


@pytest.mark.parametrize("vector", [[], ["#090"]])
def test_a_route_that_flies_inward_beside_the_final_does_not_turn_on_the_spot(tmp_path, vector):
    content = airport({"FAR": 50 + 5j, "END": 6 + 5j}, {"A": ["FAR", "END", *vector]})
    assert sharpest_turn_deg(imported(tmp_path, content), "A") < 120


def test_a_vor_and_an_ndb_of_one_name_are_two_fixes():
    scenario = opened("03")
    for route, latitude in (("NORTH1", 40.5), ("SOUTH1", 39.5)):
        fixes = (scenario.chart.fix_named[name] for name in flown(scenario, route))
        assert next(fix for fix in fixes if not fix.invented).latitude == latitude
    assert assumed(scenario, "of one name", "TWN-2")


def test_nobody_flies_over_250_knots_below_10000_feet():
    motion = entering(opened("04"), 0).seconds
    assert motion.altitude.max() >= 16_000
    assert motion.airspeed[motion.altitude < 10_000].max() <= 250


def test_a_faster_chart_of_the_users_own_gets_a_note(tmp_path, capsys):
    path = tmp_path / "own.json"
    save_scenario(opened("04"), path)
    convert = ["convert", str(path), str(tmp_path / "out.json")]
    assert main(convert) == 0
    assert "250 kt" not in capsys.readouterr().err
    content = json.loads(path.read_text(encoding="utf-8"))
    waypoints = content["chart"]["routes"][0]["branches"][0]["waypoints"]
    next(each for each in waypoints if each["fix"] == "OUTER")["greatest"] = 280
    path.write_text(json.dumps(content), encoding="utf-8")
    note = "The chart allows more than 250 kt below 10,000 ft, from OUTER to MIDDL."
    assert main(convert) == 0
    assert note in " ".join(capsys.readouterr().err.split())


def test_the_last_fixes_are_flown():
    assert {"WESTA", "WESTB", "WESTC"} <= set(flown(opened("05"), "ENTRY1"))


def test_fixes_that_a_trombone_replaces_are_named(tmp_path):
    fixes = {"FAR": -40 + 20j, "D0": 5j, "D13": 13 + 5j, "D25": 25 + 5j, "F25": 25, "F9": 9}
    scenario = imported(tmp_path, airport(fixes, {"A": list(fixes)}))
    assert assumed(scenario, "left out", "D25 on A, F25 on A")


def test_a_holding_record_gives_the_pattern():
    (hold,) = opened("06").chart.holds
    assert (hold.turn, hold.inbound, hold.leg_seconds, hold.speed) == ("left", 127, 90, 210)
    assert not hold.invented


def test_each_procedure_flies_its_own_pattern_at_a_shared_fix(tmp_path):
    stars = {
        "A": {"body": ["NORTH", "JOIN"], "holds": {"JOIN": "090|left|1min"}},
        "B": {"body": ["SOUTH", "JOIN"], "holds": {"JOIN": "120|right|2min"}},
    }
    save_scenario(imported(tmp_path, airport(FORK, stars)), tmp_path / "saved.json")
    chart = open_scenario(tmp_path / "saved.json").scenario.chart
    holds = [derive(chart).courses[TrackKey(route, "JOIN")].hold for route in "AB"]
    assert [(h.turn, h.inbound, h.leg_seconds) for h in holds] == [
        ("left", 270, 60),
        ("right", 300, 120),
    ]


def test_a_hold_in_the_airports_own_list_is_used_before_one_is_invented(tmp_path):
    content = airport(FORK, {"A": ["NORTH", "JOIN", "MID"]}, holds={"JOIN": "090|left|1min"})
    (hold,) = imported(tmp_path, content).chart.holds
    assert (hold.fix, hold.turn, hold.invented) == ("JOIN", "left", False)


def test_the_route_types_of_an_rnp_star_are_read(tmp_path):
    types = str.maketrans("456", "RNP")
    lines = [
        line[:19] + line[19].translate(types) + line[20:] if line[12] == "E" else line
        for line in arinc_airport("ZZZA")
    ]
    assert len(open_scenario(arinc_file(tmp_path, lines)).scenario.routes) == 2


@pytest.mark.parametrize(
    ("line", "spoil"),
    [
        (6, lambda text: text[:35] + "XX" + text[37:]),
        (6, lambda text: text[:60]),
        (9, lambda text: text.replace("12000", "12O00")),
        (10, lambda text: text[:60]),
    ],
)
def test_a_bad_record_costs_only_the_route_that_uses_it(tmp_path, line, spoil):
    lines = arinc_airport("ZZZA")
    lines[line - 1] = spoil(lines[line - 1])
    scenario = open_scenario(arinc_file(tmp_path, lines)).scenario
    assert [route.name for route in scenario.routes] == ["LOST.ONE1"]
    assert "NORTH.ONE1" in scenario.chart.assumptions[0]
    assert f"line {line}" in scenario.chart.assumptions[0]


def test_a_bad_star_or_fix_of_openscope_costs_only_its_routes(tmp_path):
    content = airport(FORK, {"A": ["NORTH", "JOIN"], "B": ["SOUTH", "JOIN"], "C": [7]})
    content["fixes"]["SOUTH"] = ["south", "west"]
    scenario = imported(tmp_path, content)
    assert [route.name for route in scenario.routes] == ["A"]
    assert assumed(scenario, "cannot be read: B", "fixes: SOUTH")
    assert assumed(scenario, "cannot be read: C", "stars: C: body")


@pytest.mark.parametrize(("slope", "feet"), [(None, 1800), ([5.5, 3], 3200), (5.5, 3200)])
def test_the_glide_slope_is_the_runways_own(tmp_path, slope, feet):
    content = airport(FORK, {"A": ["NORTH", "JOIN"]})
    content["runways"][0]["glideslope"] = slope
    assert flown(imported(tmp_path, content), "A")["FAF27"].altitude == feet


@pytest.mark.parametrize(("code", "feet"), [("EGZZ", 6000), ("KZZZ", 18_000), ("ZZZZ", 10_000)])
def test_the_transition_altitude_is_that_of_the_region(tmp_path, code, feet):
    scenario = imported(tmp_path, airport(FORK, {"A": {"body": ["NORTH"]}}, icao=code))
    assert scenario.chart.transition_altitude == feet
    assert assumed(scenario, "transition altitude", f"{feet:,} ft")


def test_an_arinc_file_gives_its_own_transition_altitude(tmp_path):
    first, *rest = arinc_airport("ZZZA")
    path = arinc_file(tmp_path, [f"{first[:70]}07000{first[75:]}", *rest])
    assert open_scenario(path).scenario.chart.transition_altitude == 7000


@pytest.mark.parametrize(("number", "name"), [("14", "X-Plane"), ("14b", "EuroScope")])
def test_another_format_is_named_with_those_that_are_read(number, name):
    with pytest.raises(FileError, match=f"{name}.*openScope.*ARINC 424"):
        opened(number)


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_member_of_a_zip_is_named(tmp_path, method):
    path = tmp_path / "cifp.zip"
    with zipfile.ZipFile(path, "w", method) as archive:
        archive.write(fault("06"), "FAACIFP18")
    damaged = bytearray(path.read_bytes())
    damaged[60:90] = b"\xff" * 30
    path.write_bytes(damaged)
    with pytest.raises(FileError, match=r"FAACIFP18.* cannot be unpacked from the archive"):
        open_scenario(path)
    assert "cannot be unpacked from the archive" in preview_airport(path).error_message


def test_a_zipped_file_is_read(tmp_path):
    path = tmp_path / "cifp.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Readme.pdf", "%PDF")
        archive.write(fault("06"), "FAACIFP18")
    assert open_scenario(path).scenario.chart == opened("06").chart
    assert preview_airport(path).routes == ("OUTER1",)
    with zipfile.ZipFile(path, "a") as archive:
        archive.write(fault("05"), "other")
    with pytest.raises(FileError, match="holds 2 airport files"):
        open_scenario(path)
