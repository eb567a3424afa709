"""Plans that are safe in flight, on the public airports and the bundled areas.

    python -m tests.benchmarks.flight [--seeds N] [--runway R]… [FILE …]

Each seed is an hour of traffic at 32 an hour for each runway, a quarter of it heavy, on the routes
that carry traffic. A plan counts only if a second monitor finds no fault in its exported tracks.
"""

import argparse
import statistics
import time
from pathlib import Path

from merge_gui.files import ImportOptions, open_scenario
from solvers import solve
from solvers.airspace import spaced_at_entry
from solvers.traffic.source import TrafficSource
from tests.data import PUBLIC_DATA
from tests.solvers.airspace.areas import AREAS
from tests.solvers.airspace.independent_monitor import faults_in

SEEDS = 20
RATE_PER_RUNWAY = 32
TIME_LIMIT_S = 20
TIMED_AIRCRAFT = 35


def public_airports():
    folder = PUBLIC_DATA / "airports"
    return sorted([*folder.glob("*.json"), *folder.glob("*.txt")])


def busy_hour(area, seed):
    shares = dict(area.study.route_shares) if area.study else {}
    source = TrafficSource.of(
        area,
        route_shares=shares or {route.name: 1 for route in area.routes},
        wake_shares={"H": 1, "M": 3},
    )
    return spaced_at_entry(source.generate(RATE_PER_RUNWAY * len(area.finals), 3600, seed))


def safe_in_flight(files=None, seeds=SEEDS, runways=()):
    for file in files or [*public_airports(), *AREAS]:
        area = open_scenario(file, ImportOptions(runways=tuple(runways))).scenario
        # Loads the compiled code, so that it is not timed.
        solve(area)
        excesses, seconds, at_the_optimum, failed = [], [], 0, []
        for seed in range(seeds):
            scenario = busy_hour(area, seed)
            began = time.process_time()
            result = solve(scenario, time_limit=TIME_LIMIT_S)
            seconds.append((time.process_time() - began) * TIMED_AIRCRAFT / len(scenario))
            if not result.safe:
                failed.append(f"{seed} ({result.status})")
            elif not result.plan.clear:
                failed.append(f"{seed} ({result.plan.headline})")
            elif faults := faults_in(result.plan):
                failed.append(f"{seed} (second monitor: {' '.join(faults[0])})")
            else:
                excesses.append(100 * (result.cost - result.bound) / max(result.bound, 1))
                at_the_optimum += result.status == "optimal"
        yield (
            f"`{file.stem}`, {seeds} busy hours",
            f"{'all' if file in AREAS else '95 %'} safe in flight; median within 10 %; 2 s",
            f"{len(excesses)} safe, {at_the_optimum} of them optimal; above the bound: median "
            f"{statistics.median(excesses or [0]):.1f} %, worst {max(excesses, default=0):.1f} %; "
            f"CPU for {TIMED_AIRCRAFT} aircraft: median {statistics.median(seconds):.1f} s, "
            f"worst {max(seconds):.1f} s" + (f"; failed: {', '.join(failed)}" if failed else ""),
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seeds", type=int, default=SEEDS)
    parser.add_argument("--runway", action="append", default=[])
    asked = parser.parse_args()
    print("| Work | Target | Measured |\n|---|---|---|")
    for row in safe_in_flight(asked.files, asked.seeds, asked.runway):
        print(f"| {' | '.join(row)} |", flush=True)
