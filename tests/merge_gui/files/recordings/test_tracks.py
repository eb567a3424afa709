"""Landings are found in tracks of any form, however dirty."""

import gzip
import json
import random
import zipfile
from collections import Counter
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from merge_gui.files import FileError, ImportOptions, open_scenario
from merge_gui.files.recordings import read_recording, recording_kind, review_recording, sources
from merge_gui.files.recordings.tracks import reports
from merge_gui.files.results.tracks_file import HEADERS, track_rows
from merge_gui.locations import RESOURCES
from solvers import solve
from solvers.airspace import spaced_traffic
from solvers.studies.recordings import ReviewStopped
from tests.data import PUBLIC_DATA, needs_public_data
from tests.recorded import NOON, TRACK_HEADERS, arrival, iso, report, straight, stream, write_csv

ROWS, TIMES = stream()


def read(tmp_path, rows, headers=TRACK_HEADERS, **options):
    return read_recording(write_csv(tmp_path / "tracks.csv", headers, rows), **options)


def landings(recording):
    return [(each.id, each.time, each.runway) for each in recording.airports[0].landings]


def assert_true_landings(recording, runway="27"):
    ids, times, runways = zip(*landings(recording), strict=True)
    assert list(ids) == [f"TST{number}" for number in range(len(TIMES))]
    assert set(runways) == {runway}
    assert times == pytest.approx(TIMES, abs=3)


def test_a_landing_has_its_entry_and_its_track(tmp_path):
    recording = read(tmp_path, ROWS)
    assert_true_landings(recording)
    (airport,) = recording.airports
    first = airport.landings[0]
    # The base leg is 11 NM east of the runway's middle, so it meets the circle 38.5 NM south.
    assert first.time - first.entry == pytest.approx(250 + 15 * 38.5, abs=5)
    assert first.bearing == pytest.approx(164, abs=1)
    assert 45 < abs(first.track.places[0]) < 53
    assert airport.finals[0].course == pytest.approx(270, abs=0.5)


@pytest.mark.parametrize(
    ("options", "runway"),
    [
        ({"course": 2}, "36"),
        ({"course": 44, "elevation_ft": 8300}, "04"),
        ({"airport": (-17, 179.95)}, "27"),
    ],
)
def test_an_airport_may_be_anywhere(tmp_path, options, runway):
    assert_true_landings(read(tmp_path, stream(**options)[0]), runway)


@pytest.mark.parametrize("step_s", [30, 60])
def test_sparse_tracks_that_end_early_keep_their_gaps(tmp_path, step_s):
    rows = [row for row in stream(step_s=step_s)[0] if row[4] > 1200]
    times = [time for _, time, _ in landings(read(tmp_path, rows))]
    assert np.diff(times) == pytest.approx(np.diff(TIMES), abs=2)


def test_our_own_flights_give_back_their_gaps(tmp_path):
    area = open_scenario(RESOURCES / "areas" / "4-two-runways.json").scenario
    result = solve(spaced_traffic(area, 30, 900, 1))
    rows = [row for row in track_rows(result.plan) if row[0] % 30 == 0]
    found = {name: rest for name, *rest in landings(read(tmp_path, rows, HEADERS))}
    for runway in ("27L", "27R"):
        flown = [
            (i, p[runway])
            for i, p in zip(result.scenario.ids, result.passes, strict=True)
            if runway in p
        ]
        assert {found[name][1] for name, _ in flown} == {runway}
        assert np.ptp([found[name][0] - time for name, time in flown]) <= 5


def duplicates(rows, draw):
    return rows + draw.sample(rows, len(rows) // 3)


def jumps(rows, draw):
    for row in draw.sample(rows, len(rows) // 25):
        row[2] += draw.choice([-2, -0.3, 0.04, 1])
    return rows


def altitude_jumps(rows, draw):
    for row in draw.sample(rows, len(rows) // 25):
        row[4] += draw.choice([-3000, 1200, 35000])
    return rows


def frozen(rows, draw):
    for start in draw.sample(range(len(rows) - 6), len(rows) // 40):
        for row in rows[start + 1 : start + 6]:
            if row[1] == rows[start][1]:
                row[2:4] = rows[start][2:4]
    return rows


def ground_points(rows, draw):
    for number, time in enumerate(TIMES):
        for second in range(5, 400, 5):
            miles = min(second, 25) / 35 + second / 400
            rows.append(report(time + second, f"TST{number}", complex(-miles), 300))
    return rows


def gaps(rows, draw):
    starts = {f"TST{n}": time - draw.randrange(200, 900) for n, time in enumerate(TIMES)}
    return [row for row in rows if not 0 < row[0] - starts[row[1]] < 180]


def blanks(rows, draw):
    for row in draw.sample(rows, len(rows) // 25):
        row[draw.choice([0, 2, 3, 4])] = draw.choice(["", "NaN", "?"])
    return rows


FAULTS = [gaps, ground_points, frozen, jumps, altitude_jumps, duplicates, blanks]


@pytest.mark.parametrize("faults", [*([fault] for fault in FAULTS), FAULTS])
def test_a_dirty_file_gives_the_landings_of_a_clean_one(tmp_path, faults):
    draw = random.Random(1)
    rows = [list(row) for row in ROWS]
    for fault in faults:
        rows = fault(rows, draw)
    draw.shuffle(rows)
    assert_true_landings(read(tmp_path, rows))


def test_other_flights_are_counted_by_cause(tmp_path):
    missed = arrival("AGAIN", NOON - 3000) + straight("AGAIN", NOON - 3000, 350, 4000)
    others = straight("UP", NOON, 400, 6000) + straight("OVER", NOON, 30000, 30000, place=9 + 0j)
    recording = read(tmp_path, ROWS + missed + others + ROWS[:7])
    assert_true_landings(recording)
    assert recording.left_out == {
        "duplicate reports": 7,
        "go-arounds": 1,
        "departures": 1,
        "overflights and fragments of tracks": 1,
    }


def test_an_aircraft_may_land_twice_in_a_day(tmp_path):
    rows = ROWS + straight("TST0", NOON + 2400, 400, 6000) + arrival("TST0", NOON + 9000)
    assert [name for name, _, _ in landings(read(tmp_path, rows))].count("TST0") == 2


def test_parallel_runways_and_a_second_airport_are_told_apart(tmp_path):
    rows = list(ROWS)
    for number in range(4):
        rows += arrival(f"L{number}", NOON + 200 * number, left_nm=0.2)
        rows += arrival(f"FAR{number}", NOON + 200 * number, course=90, airport=(50.3, 8))
    path = write_csv(tmp_path / "two.csv", TRACK_HEADERS, rows)
    counts = {name: each.landings for name, each in review_recording(path).runways.items()}
    assert counts == {"27R": 12, "27L": 4}
    assert list(review_recording(path, ImportOptions(airport="2")).runways) == ["09"]


def test_metres_are_told_by_the_data_and_can_be_overruled(tmp_path):
    rows = [[t, name, "abc" + name, lat, lon, ft * 0.3048, False] for t, name, lat, lon, ft in ROWS]
    opensky = ("time", "callsign", "icao24", "lat", "lon", "baroaltitude", "onground")
    recording = read(tmp_path, rows, opensky)
    assert_true_landings(recording)
    assert recording.altitude_unit == "metres"
    assert any("taken as metres" in note for note in recording.notes)
    assert read(tmp_path, ROWS).altitude_unit == "feet"
    with pytest.raises(FileError, match=r"no landing was found.*taken as feet, as you chose"):
        read(tmp_path, rows, opensky, altitude_unit="feet")


def as_records():
    return [dict(zip(TRACK_HEADERS, [row[0] * 1000, *row[1:]], strict=True)) for row in ROWS]


def gzipped_json(folder):
    (path := folder / "t.json.gz").write_bytes(gzip.compress(json.dumps(as_records()).encode()))
    return path


def json_lines(folder):
    (path := folder / "t.jsonl").write_text("\n".join(map(json.dumps, as_records())))
    return path


def parquet(folder):
    table = pa.Table.from_pylist(as_records())
    table = table.set_column(0, "timestamp", table[0].cast(pa.timestamp("ms", "Europe/Paris")))
    pq.write_table(table, path := folder / "t.parquet")
    return path


def flightradar_folder(folder):
    for name, own in groupby(ROWS, key=lambda row: row[1]):
        rows = [[t, iso(t), f"{lat},{lon}", ft] for t, _, lat, lon, ft in own]
        write_csv(folder / f"{name}.csv", ("Timestamp", "UTC", "Position", "Altitude"), rows)
    (folder / "readme.txt").write_text("Twelve flights.")
    return folder


def zipped_folder(folder):
    files = list(flightradar_folder(folder).iterdir())
    with zipfile.ZipFile(path := folder / "t.zip", "w") as archive:
        for file in files:
            archive.write(file, f"day/{file.name}")
    return path


def german_spreadsheet(folder):
    lines = ["Anflüge", "Date;Time;Callsign;Lat;Lon;Alt"]
    for time, *rest in ROWS:
        lines.append(f"07.05.2026;{iso(time)[11:19]};" + ";".join(map(str, rest)).replace(".", ","))
    (path := folder / "t.csv").write_text("\r\n".join(lines), encoding="utf-16")
    return path


@pytest.mark.parametrize(
    "write",
    [gzipped_json, json_lines, parquet, flightradar_folder, zipped_folder, german_spreadsheet],
)
def test_every_form_gives_the_same_landings(tmp_path, write):
    path = write(tmp_path)
    assert recording_kind(path) == "tracks"
    assert_true_landings(read_recording(path))


def test_columns_can_be_named_and_types_come_from_a_second_table(tmp_path):
    tracks = write_csv(tmp_path / "a.csv", ("timestamp", "who", "lat", "lon", "height"), ROWS)
    types = write_csv(tmp_path / "b.csv", ("flight_id", "typecode"), [("TST1", "B744")])
    with pytest.raises(FileError, match="--column altitude=HEADER"):
        read_recording(tracks)
    options = ImportOptions(columns={"id": "who", "altitude": "height"})
    (airport,) = read_recording([types, tracks], options).airports
    assert [each.type for each in airport.landings[:3]] == [None, "B744", None]


@pytest.mark.parametrize("write", [gzipped_json, zipped_folder])
def test_the_limit_counts_what_an_archive_expands_to(tmp_path, monkeypatch, write):
    path = write(tmp_path)
    monkeypatch.setattr(sources, "MAX_RECORDING_BYTES", path.stat().st_size + 1000)
    with pytest.raises(FileError, match=r"over the limit .* once it is unpacked"):
        read_recording(path)


def test_too_many_reports_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reports, "MAX_REPORTS", 100)
    with pytest.raises(FileError, match="over the limit of 100 reports"):
        read(tmp_path, ROWS)


@pytest.mark.parametrize("write", [gzipped_json, parquet, zipped_folder])
def test_a_file_that_is_cut_short_is_named(tmp_path, write):
    path = write(tmp_path)
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(FileError, match=path.name):
        read_recording(path)


def test_progress_rises_to_the_end_and_a_stop_is_heeded(tmp_path):
    path = zipped_folder(tmp_path)
    shares = []
    review_recording(path, on_progress=lambda share, _: shares.append(round(share, 6)))
    assert shares == sorted(shares)
    assert shares[-1] == 1
    shares.clear()
    with pytest.raises(ReviewStopped):
        review_recording(
            path, stop=lambda: len(shares) > 20, on_progress=lambda share, _: shares.append(share)
        )
    assert len(shares) == 21


@needs_public_data
@pytest.mark.parametrize(
    ("name", "count", "runways"),
    [("heathrow-2017", 45, {"27L", "27R"}), ("hong-kong-2018-05-01.zip", 539, {"07L", "25R"})],
)
def test_real_landings_are_counted(name, count, runways):
    found = landings(read_recording(PUBLIC_DATA / "recorded" / name))
    assert len(found) == pytest.approx(count, rel=0.03)
    assert {name for name, _ in Counter(each[2] for each in found).most_common(2)} == runways


def test_several_aircraft_with_no_id_are_refused(tmp_path):
    rows = [[time, *rest] for time, _, *rest in ROWS]
    with pytest.raises(FileError, match="--column id=HEADER"):
        read(tmp_path, rows, ("time", "lat", "lon", "alt"))


@pytest.mark.parametrize("mark", ",. ")
def test_altitudes_may_have_their_thousands_marked(tmp_path, mark):
    rows = [[*row[:4], f"{row[4]:,}".replace(",", mark)] for row in ROWS]
    assert_true_landings(read(tmp_path, rows))


def test_a_gap_on_final_does_not_change_the_runway(tmp_path):
    opposite = [row for n in range(5) for row in arrival(f"E{n}", NOON + 9000 + 99 * n, course=90)]
    for row in opposite:
        row[3] -= 0.04
    # Its last report, just short of the runway, comes after a silence of three minutes.
    silent = [row for row in arrival("GAP", NOON - 900) if not NOON - 1090 < row[0] < NOON - 905]
    found = landings(read(tmp_path, ROWS + opposite + silent[:-1]))
    assert found[0] == ("GAP", pytest.approx(NOON - 900, abs=3), "27")


def test_a_jump_among_sparse_reports_loses_no_landing(tmp_path):
    rows, _ = stream(step_s=60)
    clean = landings(read(tmp_path, rows))
    time, name, latitude, *rest = rows[-3]
    assert landings(read(tmp_path, [*rows, [time + 7, name, latitude + 0.1, *rest]])) == clean


def test_a_flight_that_the_end_of_the_recording_cuts_off_has_not_landed(tmp_path):
    recording = read(tmp_path, [row for row in ROWS if row[0] < TIMES[5] + 20])
    assert [name for name, _, _ in landings(recording)] == [f"TST{n}" for n in range(6)]
    assert recording.left_out["flights still on final when the recording ends"] == 2


def test_the_last_arrival_lands_even_if_its_track_ends_early(tmp_path):
    assert_true_landings(read(tmp_path, [row for row in ROWS if row[0] < TIMES[-1] - 60]))


def test_a_jump_to_the_stand_loses_no_landing(tmp_path):
    rows = list(ROWS)
    for number, time in enumerate(TIMES):
        name = f"TST{number}"
        rows += [report(time + t, name, complex(-t / 300), 300) for t in range(10, 300, 10)]
        rows.append(report(time + 300, name, -1 - 1j, 300))
    assert_true_landings(read(tmp_path, rows))


def test_a_lone_descent_far_above_the_departures_is_no_landing(tmp_path):
    high = straight("OVER", NOON, 14000, 9500, place=20j)
    with pytest.raises(FileError, match=r"no landing was found.*departures, 1"):
        read(tmp_path, straight("UP", NOON, 400, 6000) + high)


def test_a_close_parallel_runway_may_be_seldom_used(tmp_path):
    rows, _ = stream(count=40, step_s=20)
    rows += [row for n in range(3) for row in arrival(f"L{n}", NOON + 300 * n, left_nm=0.2)]
    assert Counter(each[2] for each in landings(read(tmp_path, rows))) == {"27R": 40, "27L": 3}


@pytest.mark.parametrize("header", ["id", "landed"])
def test_a_further_column_does_not_hide_the_tracks(tmp_path, header):
    rows = [[number, *row] for number, row in enumerate(ROWS)]
    assert_true_landings(read(tmp_path, rows, (header, *TRACK_HEADERS)))


def test_times_that_have_lost_their_seconds_are_refused(tmp_path):
    with pytest.raises(FileError, match="'timestamp' have no seconds"):
        read(tmp_path, [[iso(time)[:16], *rest] for time, *rest in ROWS])


def test_a_faulty_last_report_makes_no_runway_of_its_own(tmp_path):
    rows, _ = stream(step_s=60)
    rows[-1][2] += 0.03
    by_runway = Counter(each[2] for each in landings(read(tmp_path, rows)))
    assert by_runway == {"27": 12}


def test_the_first_report_from_the_stand_is_on_the_ground(tmp_path):
    rows, _ = stream(step_s=60)
    clean = landings(read(tmp_path, rows))
    time, name, *_ = rows[-1]
    rows.append(report(time + 120, name, -1 + 0.5j, 275))
    rows += [report(time + 120 + 60 * n, name, -1 + 0.5j + n / 100, 325) for n in range(1, 5)]
    assert landings(read(tmp_path, rows)) == clean


def test_a_turn_out_of_coverage_is_not_taken_for_taxiing(tmp_path):
    downwind = [report(NOON - 1500 + 60 * n, "TURN", 3 * n - 9 + 2j, 4000) for n in range(5)]
    final = [row for row in arrival("TURN", NOON - 900, step_s=60) if row[0] >= NOON - 960]
    assert landings(read(tmp_path, ROWS + downwind + final))[0] == ("TURN", NOON - 900, "27")
