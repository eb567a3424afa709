import pytest

from merge_gui.files import FileError, ImportOptions, open_scenario
from merge_gui.files.storage import reading
from tests.merge_gui.files.airports.invented import arinc_airport, arinc_file


def test_a_star_with_its_limits_hold_and_a_fix_that_must_be_reckoned(tmp_path):
    opened = open_scenario(arinc_file(tmp_path, arinc_airport("ZZZA")))
    chart = opened.scenario.chart
    assert [route.name for route in chart.routes] == ["LOST.ONE1", "NORTH.ONE1"]
    assert [(each.name, round(each.course)) for each in chart.runways] == [("27L", 270)]
    north, join = chart.routes[1].branches[0].waypoints
    assert 12_000 <= north.altitude <= 15_000
    assert (join.altitude, join.speed) == (7000, 220)
    (hold,) = chart.holds
    assert (hold.fix, hold.inbound, hold.turn, hold.leg_seconds) == ("HOLDS", 225, "left", 90)
    assert chart.place_of("LOST") == pytest.approx(50 + 20j, abs=0.3)
    assert any("courses and distances" in note and "LOST" in note for note in opened.notes)


def test_the_airport_is_picked(tmp_path):
    path = arinc_file(tmp_path, arinc_airport("ZZZA") + arinc_airport("ZZZB"))
    assert "ZZZA was read, not ZZZB; --airport picks one." in open_scenario(path).notes
    options = ImportOptions(airport="zzzb", runways=("RW27R",))
    assert open_scenario(path, options).scenario.title == "ZZZB, runway 27R"
    with pytest.raises(FileError, match="runway 09L; those with arrivals are 27L, 27R"):
        open_scenario(path, ImportOptions(runways=("9L",)))


def test_of_many_airports_none_is_guessed_and_the_file_may_be_larger(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_FILE_BYTES", 1000)
    path = arinc_file(tmp_path, [line for n in range(20) for line in arinc_airport(f"ZZ{n:02}")])
    with pytest.raises(FileError, match=r"ZZ00, ZZ01, .* and 12 more: pick one with --airport"):
        open_scenario(path)


@pytest.mark.parametrize(
    ("line", "spoil", "message"),
    [
        (4, lambda text: text[:70], "line 4 has 70 columns"),
        (7, lambda text: text[:35] + "XX" + text[37:], "line 7, columns 33–51: .* not a position"),
        (13, lambda text: text.replace("07000", "07O00"), "line 13, columns 85–89: '07O00'"),
        (9, lambda text: text[:19] + "0" + text[20:], "line 9, column 20: .* route type"),
        (1, lambda text: "", "ZZZA has STARs, but no airport record"),
    ],
)
def test_a_bad_record_is_named(tmp_path, line, spoil, message):
    lines = arinc_airport("ZZZA")
    lines[line - 1] = spoil(lines[line - 1])
    with pytest.raises(FileError, match=message):
        open_scenario(arinc_file(tmp_path, lines))
