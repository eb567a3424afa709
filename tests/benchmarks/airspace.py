"""Charts: separation over many seeds, and the speed of an edit.

    python -m tests.benchmarks.airspace [--only PART …] [FILE …]

FILE is any charted scenario, such as a converted airport; by default, the bundled areas.
"""

import argparse
import statistics
import time
from pathlib import Path

from solvers import solve
from solvers.airspace import fly, outlines
from tests.solvers.airspace.areas import AREAS, busy, read

SEEDS = 100


def separation(files=AREAS, method="exact"):
    for file in files:
        area = read(file)
        results = [solve(busy(area, seed), method, time_limit=5) for seed in range(SEEDS)]
        plans = [result.plan for result in results if result.safe]
        flights = [flight for plan in plans for flight in plan.flights.values()]
        proved = sum(result.status == "optimal" for result in results)
        yield (
            f"`{file.stem}`, {SEEDS} seeds of busy traffic",
            "no loss of separation",
            f"{sum(len(plan.losses) for plan in plans)} losses and "
            f"{sum(len(plan.unflown) for plan in plans)} times missed in {len(flights):,} flights, "
            f"{sum(flight.laps > 0 for flight in flights):,} of which hold; "
            f"{len(plans)} schedules, {proved} proved",
        )


def speed(files=AREAS, method="exact"):
    for file in files:
        scenario = read(file)
        result, chart = solve(scenario, method, time_limit=60), scenario.chart
        fix = chart.points[0].at.fix

        def drag(step, scenario=scenario, chart=chart, fix=fix):
            moved = chart.with_fix_at(fix, chart.place_of(fix) + 0.01 * (step + 1))
            outlines(scenario.replace(chart=moved).chart)

        middle = statistics.median(result.times) - 600
        yield f"`{file.stem}`: derive and outline after a drag", "a part of 100 ms", _timed(drag)
        yield (
            f"`{file.stem}`: clear, fly and monitor {len(scenario)} aircraft",
            "none",
            _timed(lambda _, result=result: fly(result.scenario, result.passes)),
        )
        yield (
            f"`{file.stem}`: all positions at a moment",
            "a part of 33 ms",
            _timed(lambda step, plan=result.plan, middle=middle: plan.at(middle + step / 30)),
        )


def _timed(work, runs=9):
    seconds = []
    for step in range(runs):
        began = time.process_time()
        work(step)
        seconds.append(time.process_time() - began)
    return f"{1000 * statistics.median(seconds):.1f} ms"


if __name__ == "__main__":
    parts = {"separation": separation, "speed": speed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=AREAS)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--method", default="exact")
    asked = parser.parse_args()
    print("| Work | Target | Measured |\n|---|---|---|")
    for name in asked.only:
        for row in parts[name](asked.files, asked.method):
            print(f"| {' | '.join(row)} |", flush=True)
