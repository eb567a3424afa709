"""Whatever an import cannot keep, or cannot place well, is named in its assumptions."""

import pytest

from merge_gui.files import open_scenario, save_scenario
from solvers.airspace import TrackKey
from solvers.airspace.flight.course import lay_out
from solvers.airspace.flight.holding import usual_lap
from solvers.airspace.placement import Room
from tests.merge_gui.files.airports.invented import (
    airport,
    arinc_airport,
    arinc_file,
    imported,
    polar,
    record,
    spelled,
)
from tests.merge_gui.files.airports.test_charting import FORK, assumed

LINE = {"FAR": 80, "OUTER": 55, "INNER": 30}


def from_arinc(folder, lines):
    return open_scenario(arinc_file(folder, lines)).scenario


def leg(part, number, fix, path, *fields):
    return record(5, "P ZZZAZZEONE1", 20, part, 27, f"{number:03}{fix}", 39, "0", 48, path, *fields)


def test_an_airports_hold_that_no_route_uses_is_named(tmp_path):
    holds = dict.fromkeys(("OUTER", "INNER"), "090|right|1min|S230-")
    scenario = imported(tmp_path, airport(LINE, {"A": list(LINE)}, holds=holds))
    assert [hold.fix for hold in scenario.chart.holds] == ["INNER"]
    assert assumed(scenario, "Holds not used", "OUTER on A")


def test_a_holds_heights_are_kept_and_its_odd_parts_named(tmp_path):
    holds = {"INNER": "090|left|1min|A120+|A140-|2laps"}
    scenario = imported(tmp_path, airport(LINE, {"A": list(LINE)}, holds=holds))
    track = scenario.chart.routes[0].branches[0]
    assert next(each.altitude for each in track.waypoints if each.fix == "INNER") == 11_000
    assert scenario.chart.holds[0].levels == 3
    assert assumed(scenario, "INNER", "'2LAPS'", "ignored")


@pytest.mark.parametrize(("turn", "side"), [("left", 1), ("right", -1)])
@pytest.mark.parametrize(
    ("offset", "is_beyond"), [(0, False), (-20, False), (-80, True), (80, False)]
)
def test_a_pattern_lies_before_its_fix_or_is_named(tmp_path, turn, side, offset, is_beyond):
    radial = 90 + side * offset
    content = airport(LINE, {"A": list(LINE)}, holds={"INNER": f"{radial}|{turn}|1min"})
    scenario = imported(tmp_path, content)
    chart = scenario.chart
    lap = usual_lap(lay_out(chart, TrackKey("A", "27")))
    centre = (lap.place.mean() - chart.place_of("INNER")) / polar(1, 90 - radial)
    assert (centre.real < 0) == assumed(scenario, "beyond its fix", "INNER") == is_beyond
    assert chart.holds[0].inbound == radial + 180
    assert assumed(scenario, "rotated", "INNER") == (offset == -20)
    save_scenario(scenario, tmp_path / "saved.json")
    assert open_scenario(tmp_path / "saved.json").scenario.chart == chart


def test_headings_that_are_not_flown_are_named(tmp_path):
    body = ["NORTH", "#200", "JOIN", "MID", ["#270", "A60"]]
    scenario = imported(tmp_path, airport(FORK, {"A": body}))
    assert assumed(scenario, "heading before JOIN")
    assert assumed(scenario, "'A60' on the heading 270")


def test_a_missing_elevation_is_named(tmp_path):
    runways = [{"name": ["27", "9"], "end": [spelled(0), spelled(-1.6)]}]
    content = airport(LINE, {"A": list(LINE)}, runways=runways)
    assert assumed(imported(tmp_path, content), "sea level")
    assert not assumed(imported(tmp_path, content | {"position": [48, -20, "9m"]}), "sea level")


def test_a_published_reversal_is_named(tmp_path):
    fixes = {"FAR": 70 + 30j, "NEAR": 30 + 30j, "BACK": 45 + 29j}
    scenario = imported(tmp_path, airport(fixes, {"A": list(fixes)}))
    assert assumed(scenario, "turn back", "at NEAR from FAR to BACK")


def encircled_end(folder, earlier):
    """A comes from `earlier` to END, round which B flies."""
    fixes = {"FAR": earlier, "END": 30 + 20j, "OUT": 70 + 5j}
    ring = {f"R{n}": fixes["END"] + polar(3, 60 * n) for n in range(6)}
    return imported(folder, airport(fixes | ring, {"A": ["FAR", "END"], "B": [*ring, "OUT"]}))


def test_a_hold_with_no_room_moves_to_an_earlier_fix(tmp_path):
    scenario = encircled_end(tmp_path, 30 + 45j)
    assert scenario.chart.routes[0].branches[0].hold == "FAR"
    assert not assumed(scenario, "No free room", "the hold at")


def test_a_hold_with_no_room_in_the_terminal_area_is_named(tmp_path):
    scenario = encircled_end(tmp_path, 30 + 75j)
    hold = next(each for each in scenario.chart.holds if each.fix == "END")
    assert Room(scenario.chart).hold_overlap_nm(hold) > 1
    assert assumed(scenario, "No free room", "the hold at END")


def test_legs_that_are_not_flown_as_published_are_named(tmp_path):
    lines = [
        each.replace("TF", "RF") if "020HOLDS" in each else each for each in arinc_airport("ZZZA")
    ]
    scenario = from_arinc(tmp_path, [*lines, leg("4NORTH", 15, "", "VA", 83, "+ 09000")])
    assert assumed(scenario, "curved leg to HOLDS")
    assert assumed(scenario, "VA leg in line 17")


def test_a_runways_own_transition_comes_before_that_for_all_parallels(tmp_path):
    own = [leg("6RW27L", 10, "JOIN", "IF"), leg("6RW27L", 20, "HOLDS", "TF", 83, "  06000")]
    chart = from_arinc(tmp_path, arinc_airport("ZZZA") + own).chart
    waypoints = (each for key in chart.tracks for each in chart.waypoints_of(key))
    assert {each.altitude for each in waypoints if each.fix == "HOLDS"} == {6000}


@pytest.mark.parametrize(("region", "turn"), [("ZZ", "left"), ("YY", "right")])
def test_the_holding_record_of_a_namesake_in_another_region_is_not_taken(tmp_path, region, turn):
    lines = [each for each in arinc_airport("ZZZA") if "HM" not in each]
    lines = [each.replace("020HOLDS    ", "020HOLDSZZPC") for each in lines]
    lines.append(record(5, "EPENRT", 28, f"00HOLDS{region}PC0", 40, "2350L   15"))
    (hold,) = from_arinc(tmp_path, lines).chart.holds
    assert (hold.fix, hold.turn, hold.invented) == ("HOLDS", turn, region == "YY")
