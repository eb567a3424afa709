import csv
import json
import re

import pytest
from geographiclib.geodesic import Geodesic

from merge_gui.cli.main import main
from merge_gui.files import save_scenario
from solvers.airspace import Holding, Trombone
from tests.data import CASES
from tests.solvers.airspace.charts import CIRCUIT, one_track, two_tracks

GREEDY = ["--method", "greedy"]


@pytest.fixture
def circuit(tmp_path):
    scenario = one_track(CIRCUIT, Trombone("BASE", 6), hold=Holding("DOWN"))
    save_scenario(scenario.replace_aircraft(0, id="a 1;QUIT", pinned=5400), tmp_path / "in.json")
    return str(tmp_path / "in.json")


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_clearances_stand_in_the_json_the_table_and_the_export(circuit, tmp_path, capsys):
    assert main(["solve", circuit, *GREEDY, "--json", "-o", str(tmp_path / "out.csv")]) == 0
    result = json.loads(capsys.readouterr().out)
    hold, descend, extend, turn = result["schedule"][0]["clearances"]
    assert descend["text"] == "descend via the arrival"
    assert re.fullmatch(
        r"hold at DOWN, expect approach 01:\d\d, climb and maintain 1,000 feet", hold["text"]
    )
    assert (extend["text"], turn["text"], result["losses"]) == ("extend downwind", "turn base", [])
    assert hold["time"] < extend["time"] < turn["time"]
    (row,) = rows_of(tmp_path / "out.csv")
    assert (row["clearances"][-9:], row["monitor"]) == ("turn base", "separated")
    assert main(["solve", circuit, *GREEDY]) == 0
    assert row["clearances"] in capsys.readouterr().out


def test_no_verdict_is_plainly_safe_with_a_loss(tmp_path, capsys):
    file, table = str(tmp_path / "in.json"), str(tmp_path / "out.csv")
    # They cross too near their final points for a level.
    save_scenario(two_tracks((-20, 4), (-20j, 4j), nominal=(4680, 4680)), file)
    for words, verdict in (
        (["solve", file, *GREEDY, "-o", table], "feasible"),
        (["fly", file, *GREEDY, "-o", str(tmp_path / "tracks.csv")], "feasible"),
        (["check", file, table], "safe"),
    ):
        assert main(words) == 0
        printed = capsys.readouterr().out
        assert f"{verdict} at the points, but 1 loss of separation in flight:" in printed
        assert "0.0 NM and 0 ft apart at 01:16:40" in printed
    assert all("0.0 NM" in row["monitor"] for row in rows_of(tmp_path / "out.csv"))
    assert main(["compare", file]) == 0
    printed = capsys.readouterr().out
    assert re.search(r"greedy +safe at the points", printed)
    assert "exact: 1 loss of separation in flight" in printed
    main(["solve", file, *GREEDY, "--json"])
    result = json.loads(capsys.readouterr().out)
    assert "1 loss of separation" in result["message"]
    assert (result["losses"][0]["latitude"], result["losses"][0]["time"]) == (53, 4600)


def test_tracks_agree_with_their_own_speeds_and_courses(circuit, tmp_path):
    assert main(["fly", circuit, *GREEDY, "-o", str(tmp_path / "out.csv")]) == 0
    rows = rows_of(tmp_path / "out.csv")
    assert (
        ",".join(rows[0]) == "time,timestamp,callsign,latitude,longitude,altitude,groundspeed,track"
    )
    times = [int(row["time"]) for row in rows]
    assert times == list(range(times[0], times[-1] + 1))
    assert times[-1] == pytest.approx(5400, abs=2)
    assert rows[-1]["latitude"] == "53.000000"
    for one, middle, other in list(zip(rows, rows[1:], rows[2:-1], strict=False))[::7]:
        ends = (float(row[key]) for row in (one, other) for key in ("latitude", "longitude"))
        line = Geodesic.WGS84.Inverse(*ends)
        assert line["s12"] / 1852 * 1800 == pytest.approx(float(middle["groundspeed"]), abs=1)
        assert (line["azi1"] - float(middle["track"]) + 180) % 360 == pytest.approx(180, abs=1.5)


def test_bluesky_gets_timed_commands_and_no_text_of_the_user(circuit, tmp_path):
    assert main(["fly", circuit, *GREEDY, "-o", str(tmp_path / "plan.scn")]) == 0
    _, *lines = (tmp_path / "plan.scn").read_text().splitlines()
    assert all(re.fullmatch(r"\d\d:\d\d:\d\d\.\d\d>[A-Z]+ [-A-Z\d.,]+", line) for line in lines)
    assert [line[:11] for line in lines] == sorted(line[:11] for line in lines)
    commands = [line[12:].split()[0] for line in lines]
    assert not {"HOLD", "RTA", "QUIT"} & set(commands)
    # The hold and the trombone are waypoints of the one route, so no turn depends on the clock.
    assert [commands.count(each) for each in ("CRE", "DELRTE", "HDG")] == [1, 0, 0]
    assert commands.count("ADDWPT") > 30


def test_fly_needs_a_chart(tmp_path, capsys):
    assert main(["fly", str(CASES / "greedy-trap.json"), "-o", str(tmp_path / "out.csv")]) == 2
    assert "it has no chart" in capsys.readouterr().err
