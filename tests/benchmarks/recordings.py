"""The speed and memory of a review, and its agreement with the real recordings."""

import json
import random
import tempfile
import time
from pathlib import Path

from merge_gui.files.recordings import review_recording
from tests.benchmarks.measuring import apart, memory_in_use
from tests.data import PUBLIC_DATA
from tests.recorded import LOG_HEADERS, NOON, TRACK_HEADERS, arrival, iso, write_csv

REPORTS = 1_000_000


def targets():
    with tempfile.TemporaryDirectory() as name:
        for work, path in made_up_recordings(Path(name)):
            target = "20 s" if "log" in work else "20 s, 1 GB"
            yield f"Review of {work}", target, apart(review_alone, path)
    if PUBLIC_DATA.is_dir():
        yield from real_recordings(PUBLIC_DATA / "recorded")


def made_up_recordings(folder):
    for work, types in (("no types", [""]), ("types", ["B77W", "A320", "B738"])):
        path = write_csv(folder / "log.csv", LOG_HEADERS, month_of_landings(types))
        yield f"a month's log with {work}", path
    rows = []
    while len(rows) < REPORTS:
        number = len(rows) // 200
        rows += arrival(f"TST{number}", NOON + 110 * number)
    yield "a million reports in CSV", write_csv(folder / "tracks.csv", TRACK_HEADERS, rows)
    records = (json.dumps(dict(zip(TRACK_HEADERS, row, strict=True))) for row in rows)
    (folder / "tracks.json").write_text(f"[{','.join(records)}]", encoding="utf-8")
    yield "a million reports in JSON", folder / "tracks.json"


def month_of_landings(types):
    """650 landings a day on one runway, in a queue that is nearly saturated."""
    draw = random.Random(1)
    for day in range(31):
        landing = 0
        first = NOON + 86_400 * day - 7 * 3600
        for number in range(650):
            nominal = first + 98 * number + draw.randrange(900)
            landing = max(nominal, landing + round(draw.gauss(93, 12)))
            entry = iso(nominal - 700)
            bearing = draw.randrange(360)
            yield f"TST{number}", iso(landing), "27", entry, bearing, draw.choice(types)


def review_alone(path):
    began = time.process_time()
    figures = review_recording(path).figures
    proof = (
        "; least delay not proved" if figures.least_delay_range and not figures.least_delay else ""
    )
    seconds = time.process_time() - began
    return f"{seconds:.1f} s of CPU, {memory_in_use('VmHWM')}; {figures.landings:,} landings{proof}"


def real_recordings(folder):
    for airport, target in (("EGLL", "within 25 %; under 1 %"), ("LSZH", ""), ("EHAM", "")):
        figures = review_recording(sorted(folder.glob(f"logs-2019/{airport}*"))).figures
        yield (
            f"{airport}: simulated delay against additional time; unplaced",
            target,
            f"{figures.simulated_delay:.0f} s against {figures.additional:.0f} s; "
            f"{100 * figures.simulated_unplaced:.1f} %",
        )
    for name, count in (("heathrow-2017", 45), ("hong-kong-2018-05-01.zip", 539)):
        found = review_recording(folder / name).figures.landings
        yield f"Landings in `{name}`", f"{count} within 3 %", str(found)
    paris = review_recording(folder / "paris-quickstart.json.gz").recording.airports[:3]
    counts = ", ".join(str(len(airport.landings)) for airport in paris)
    yield "Landings at the three airports of Paris", "about 39, 25, 14", counts
