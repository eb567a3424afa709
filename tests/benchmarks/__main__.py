"""Every speed target in one run: `python -m tests.benchmarks`. The tables are in Markdown."""

import argparse

from tests.benchmarks import (
    airspace,
    capacity,
    exact,
    first_start,
    flight,
    points,
    recordings,
    release,
)
from tests.benchmarks.measuring import in_ms
from tests.data import PUBLIC_DATA


def window():
    from tests.benchmarks.window import figures_of, window_figures

    theirs = figures_of(arguments.release) if arguments.release else {}
    for work, seconds, target in window_figures():
        before = f"; that release: {in_ms(theirs[work])}" if work in theirs else ""
        yield work, (in_ms(target) if target else "") + before, in_ms(seconds)


PARTS = {
    "peers": exact.against_peers,
    "public": exact.public_sets,
    "cases": exact.own_cases,
    "hard": exact.too_hard_to_prove,
    "points": points.own_cases,
    "runways": points.public_sets,
    "first-start": first_start.measure,
    "waiting": lambda: release.beside(arguments.release),
    "flight": airspace.separation,
    "safe": flight.safe_in_flight,
    "charts": airspace.speed,
    "capacity": capacity.full_study,
    "recordings": recordings.targets,
    "window": window,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--release", metavar="FOLDER", help="the source of a release to compare")
    arguments, rows = parser.parse_args(), []
    for name in arguments.only:
        if name in ("peers", "public", "runways") and not PUBLIC_DATA.is_dir():
            print(f"Skipping {name}: the public data is not in {PUBLIC_DATA}.")
        else:
            rows += PARTS[name]()
    print("\n| Work | Target | Measured |\n|---|---|---|")
    for row in rows:
        print(f"| {' | '.join(row)} |")
