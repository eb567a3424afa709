"""How often, and by how much, each method misses the optimum on seeded random flows."""

import argparse
import random
import statistics
from concurrent.futures import ProcessPoolExecutor
from itertools import accumulate, count, islice

from solvers import Aircraft, Quadratic, Ravine, Scenario, UniformSeparation, solve
from solvers.studies.comparison import entrants

AIRCRAFT, PER_HOUR = 30, 32
CRITERIA = (Quadratic(), Ravine())
MISSED_BY = 1e-3
HEADER = "| Missed | Unsafe | Median excess | Worst |\n|---|--:|--:|--:|--:|"


def flows():
    """Poisson flows, but for those in which the paper's interior start does not exist."""
    for seed in count():
        rng = random.Random(seed)
        times = accumulate(rng.expovariate(PER_HOUR / 3600) for _ in range(AIRCRAFT))
        aircraft = [
            Aircraft(str(k), round(t), accelerate=60, decelerate=600) for k, t in enumerate(times)
        ]
        flow = Scenario(aircraft, UniformSeparation(90))
        greedy = solve(flow, "greedy")
        if greedy.safe and (greedy.times < flow.latest).all():
            yield flow


def excesses(scenario, options=None):
    """Each method's cost as a share above the optimum; None where it is not safe."""
    field = entrants(options or {}, every_form=True)
    results = {each.title: solve(scenario, each.method, **each.options) for each in field}
    optimum = results.pop("Exact")
    assert optimum.status == "optimal"
    return {
        title: result.cost / optimum.cost - 1 if result.safe else None
        for title, result in results.items()
        if result.times is not None
    }


def summary(shares):
    safe = [share for share in shares if share is not None]
    missed = sum(share is None or share > MISSED_BY for share in shares)
    spread = f"{statistics.median(safe):.1%} | {max(safe):.1%}" if safe else "– | –"
    return f"{missed} | {len(shares) - len(safe)} | {spread}".replace("%", " %")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flows", type=int, default=100)
    chosen = list(islice(flows(), parser.parse_args().flows))
    with ProcessPoolExecutor() as pool:
        for criterion in CRITERIA:
            rows = list(pool.map(excesses, [flow.replace(criterion=criterion) for flow in chosen]))
            print(f"\n| {criterion.title} {HEADER}")
            for title in rows[0]:
                print(f"| {title} | {summary([row[title] for row in rows])} |", flush=True)


if __name__ == "__main__":
    main()
