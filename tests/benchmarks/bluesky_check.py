"""BlueSky's check of exported plans: its times at the final point, and its separation in flight.

    python -m tests.benchmarks.bluesky_check [--python PATH] [--seeds N] [--raise-by FEET] [FILE …]

FILE is any charted scenario, such as a converted airport; by default, the bundled areas.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np

from merge_gui.files.results.bluesky_file import bluesky_names, bluesky_text, first_second
from solvers import solve
from solvers.airspace import spaced_traffic
from solvers.airspace.wake import wake_distances
from tests.solvers.airspace.areas import AREAS, read

RATE_PER_RUNWAY = 48
TRAFFIC_S = 900
# BlueSky follows the plan's heights only to some tens of feet, and levels are exactly 1,000 apart.
HEIGHT_TOLERANCE_FT = 100


class Flown(NamedTuple):
    """BlueSky's flight of one aircraft, at each of the scenario's seconds up to its final point."""

    time: np.ndarray
    place: np.ndarray
    feet: np.ndarray
    late_s: float
    final: str
    wake: str


def raised(area, feet):
    """The same area, at an airport that is `feet` higher."""

    def lift(waypoint):
        return waypoint.replace(altitude=waypoint.altitude + feet)

    def lift_track(track):
        return track and track.replace(waypoints=list(map(lift, track.waypoints)))

    chart = area.chart
    points = [each.replace(at=lift(each.at), leg=lift_track(each.leg)) for each in chart.points]
    routes = [each.replace(branches=list(map(lift_track, each.branches))) for each in chart.routes]
    return area.replace(chart=chart.replace(points=points, routes=routes))


def fly_in_bluesky(plans, python):
    """Return each plan's flights. Aircraft ignore each other in BlueSky, so one run does all."""
    lines = [line for plan in plans for line in bluesky_text(plan).splitlines()[1:]]
    lines.sort(key=lambda line: line.partition(">")[0])
    duration_s = max(
        round(flight.end) - first_second(plan) for plan in plans for flight in plan.flights.values()
    )
    runner = Path(__file__).with_name("bluesky_run.py")
    with tempfile.TemporaryDirectory() as folder:
        scenario, output = Path(folder, "plan.scn"), Path(folder, "tracks.json")
        scenario.write_text("\n".join(lines))
        # -P keeps this folder's modules from hiding BlueSky's own.
        subprocess.check_output([python, "-P", runner, scenario, str(duration_s + 40), output])
        tracks = json.loads(output.read_text())
    return [
        [
            _until_final_point(plan, callsign, np.array(tracks[name]), first_second(plan))
            for callsign, name in bluesky_names(plan).items()
        ]
        for plan in plans
    ]


def _until_final_point(plan, callsign, rows, zero):
    flight = plan.flights[callsign]
    time = rows[:, 0].astype(int) + zero
    place = np.array([plan.chart.plane.place(*row) for row in rows[:, 1:3].tolist()])
    # The real part is the distance past the final point, and the imaginary part that beside it.
    offset = (place - flight.motion.place[-1]) * np.exp(-1j * flight.motion.direction[-1])
    last = int(np.where(time > flight.end - 180, abs(offset), np.inf).argmin())
    assert abs(offset[last]) < 0.3, f"{callsign} missed its final point"
    passed = time[last] - offset[last].real / abs(place[last] - place[last - 1])
    wake = plan.scenario.aircraft[plan.scenario.index_of[callsign]].wake
    final = flight.tracks[-1].course.to
    return Flown(time[:last], place[:last], rows[:last, 3], passed - flight.end, final, wake)


def closest_nm(one, other):
    """The least distance between two flights while they are not separated by height."""
    _, mine, theirs = np.intersect1d(one.time, other.time, return_indices=True)
    counts = abs(one.feet[mine] - other.feet[theirs]) < 1000 - HEIGHT_TOLERANCE_FT
    if one.final != other.final:
        counts &= ~(_established(one)[mine] & _established(other)[theirs])
    return abs(one.place[mine] - other.place[theirs])[counts].min(initial=np.inf)


def _established(flown):
    direction = np.gradient(flown.place)
    on_course = abs(np.angle(direction / direction[-1])) < np.radians(10)
    return np.logical_and.accumulate(on_course[::-1])[::-1]


def wake_shortfall_nm(chart, leader, follower):
    """The most by which a follower on a leader's trail is inside the wake distance."""
    needed_nm = wake_distances(chart, follower.final).get((leader.wake, follower.wake), 0)
    along = np.concatenate(([0], np.cumsum(abs(np.diff(leader.place)))))
    shortfall_nm = 0
    _, ahead, behind = np.intersect1d(leader.time, follower.time, return_indices=True)
    for now, own in zip(ahead, behind, strict=True):
        trail = slice(along.searchsorted(along[now] - needed_nm), now + 1)
        aside_nm = abs(leader.place[trail] - follower.place[own])
        nearest = trail.start + aside_nm.argmin()
        below_ft = leader.feet[nearest] - follower.feet[own]
        if aside_nm.min() <= 0.25 and -100 <= below_ft < 1000 - HEIGHT_TOLERANCE_FT:
            shortfall_nm = max(shortfall_nm, needed_nm - (along[now] - along[nearest]))
    return shortfall_nm


def clear_plans(area, seeds):
    """Yield the plan for each seed's rush of traffic, unless it has a loss."""
    for seed in range(seeds):
        traffic = spaced_traffic(area, RATE_PER_RUNWAY * len(area.finals), TRAFFIC_S, seed)
        aircraft = [each.replace(id=f"S{seed}{each.id}") for each in traffic.aircraft]
        plan = solve(traffic.replace(aircraft=aircraft), time_limit=10).plan
        if plan is not None and plan.clear:
            yield plan


def measure(plans, python):
    """Return the cells of a table row."""
    if not plans:
        return "no plan without a loss", "", "", ""
    chart = plans[0].chart
    flown = fly_in_bluesky(plans, python)
    errors_s = [abs(each.late_s) for flights in flown for each in flights]
    pairs = [pair for flights in flown for pair in permutations(flights, 2)]
    holding = sum(flight.laps > 0 for plan in plans for flight in plan.flights.values())
    return (
        f"{len(errors_s)} in {len(plans)} plans; {holding} hold",
        f"{statistics.median(errors_s):.1f} s, {max(errors_s):.1f} s",
        f"{min(closest_nm(*pair) for pair in pairs):.2f} NM",
        f"{max(wake_shortfall_nm(chart, *pair) for pair in pairs):.2f} NM",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=AREAS)
    parser.add_argument("--python", default=sys.executable, help="one that has BlueSky")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--raise-by", type=int, default=0, metavar="FEET")
    asked = parser.parse_args()
    print("| Area | Aircraft | Time: median, worst | Closest | Most inside a wake distance |")
    print("|---|---|---|---|---|")
    for file in asked.files:
        area = raised(read(file), asked.raise_by)
        cells = measure(list(clear_plans(area, asked.seeds)), asked.python)
        print(f"| `{file.stem}` | {' | '.join(cells)} |", flush=True)
