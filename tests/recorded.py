"""Made-up recordings whose true landings are known, for the tests and benchmarks of a review."""

import cmath
import csv
import math
from datetime import UTC, datetime

NOON = 1_778_155_200  # 2026-05-07 12:00 UTC
TRACK_HEADERS = ("timestamp", "callsign", "latitude", "longitude", "altitude")


def write_csv(path, headers, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headers, *rows])
    return path


def iso(time):
    return f"{datetime.fromtimestamp(time, UTC):%Y-%m-%dT%H:%M:%SZ}"


def report(time, name, place, altitude_ft, airport=(50, 8)):
    """A row of `TRACK_HEADERS`. `place` is in NM east and north of the airport."""
    latitude = airport[0] + place.imag / 60
    longitude = airport[1] + place.real / 60 / math.cos(math.radians(airport[0]))
    return [time, name, round(latitude, 6), round((longitude + 180) % 360 - 180, 6), altitude_ft]


def arrival(name, landing, *, course=270, left_nm=0, elevation_ft=300, step_s=5, airport=(50, 8)):
    """Reports of 18 minutes: a base leg at 240 kt from 55 NM, and a final of 10 NM at 144 kt."""
    ahead = cmath.rect(1, math.radians(90 - course))
    rows = []
    for time in range(landing - 1080, landing + 1):
        if time % step_s == 0:
            final_nm = min(landing - time, 250) / 25
            base_nm = max(landing - time - 250, 0) / 15
            place = ahead * complex(-final_nm, left_nm + base_nm)
            altitude_ft = round(elevation_ft + 50 + 318 * final_nm + 200 * base_nm)
            rows.append(report(time, name, place, altitude_ft, airport))
    return rows


def straight(name, start, first_ft, last_ft, seconds=300, place=0j):
    """Reports of a flight to the west at 180 kt, which climbs or descends evenly."""
    return [
        report(
            start + t, name, place - t / 20, round(first_ft + (last_ft - first_ft) * t / seconds)
        )
        for t in range(5, seconds, 5)
    ]


def stream(count=12, gap_s=97, **options):
    """The reports of `count` arrivals, and their true landing times."""
    times = [NOON + gap_s * number for number in range(count)]
    rows = [row for n, time in enumerate(times) for row in arrival(f"TST{n}", time, **options)]
    return rows, times


def queue_log(gaps, *, start=NOON, bank=10, types=("",)):
    """Rows of id, landing, runway, entry, bearing and type, for banks that each arrive at once.

    The first of a bank flies the unimpeded 600 s, and the rest land behind it at the `gaps`.
    """
    rows = []
    gaps = iter(gaps)
    for first in range(start, start + 10 * 3600, 3600):
        time = first
        for _ in range(bank):
            kind = types[len(rows) % len(types)]
            rows.append([f"TST{len(rows)}", iso(time), "27", iso(first - 600), 100, kind])
            time += next(gaps)
    return rows


LOG_HEADERS = ("id", "landing", "runway", "entry", "bearing", "type")
