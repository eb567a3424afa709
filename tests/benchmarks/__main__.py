"""Every speed target in one run: `python -m tests.benchmarks`. The tables are in Markdown."""

import argparse

from tests.benchmarks import capacity, exact
from tests.data import PUBLIC_DATA


def window():
    from tests.benchmarks.window import window_figures

    for work, seconds, target in window_figures():
        yield work, f"{1000 * target:,.0f} ms", f"{1000 * seconds:,.0f} ms"


PARTS = {
    "peers": exact.against_peers,
    "public": exact.public_sets,
    "cases": exact.own_cases,
    "hard": exact.too_hard_to_prove,
    "capacity": capacity.full_study,
    "window": window,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    rows = []
    for name in parser.parse_args().only:
        if name in ("peers", "public") and not PUBLIC_DATA.is_dir():
            print(f"Skipping {name}: the public data is not in {PUBLIC_DATA}.")
        else:
            rows += PARTS[name]()
    print("\n| Work | Target | Measured |\n|---|---|---|")
    for row in rows:
        print(f"| {' | '.join(row)} |")
