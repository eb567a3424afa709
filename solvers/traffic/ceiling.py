"""The ceiling of a design: the demand at which its busiest merge point is never idle.

It assumes aircraft in random order at the minimum separations, divided among the branches in the
best way.
"""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Ints
from solvers.model.points import BranchPath
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation, Separation

Stream = tuple[float, Sequence[BranchPath]]
"""A share of the traffic, and the paths among which it can be divided."""


def ceiling(
    design: Scenario, streams: Sequence[Stream], wakes: Sequence[tuple[str | None, float]]
) -> float:
    """Return the ceiling in aircraft an hour.

    Parameters
    ----------
    design
        The scenario that gives the points and their separations.
    streams
        For each route, its share of the traffic and the paths that it can take.
    wakes
        Each wake class with its share of the traffic. The shares add up to 1.
    """
    names = [name for name, _ in wakes]
    mix = np.array([share for _, share in wakes])
    tables = {
        point: _separation_table(rules.separation, names)
        for point, rules in design.rules_at.items()
    }
    mean_intervals = {point: float(mix @ table @ mix) for point, table in tables.items()}
    seconds_per_aircraft = _least_peak_load(mean_intervals, streams)
    if design.between_finals:
        # The next aircraft needs either the separation of the same final point, or the interval
        # between final points.
        shortest = np.min([tables[final] for final in design.finals or tables], axis=0)
        seconds_per_aircraft = max(
            seconds_per_aircraft, float(mix @ shortest.clip(max=design.between_finals) @ mix)
        )
    return 3600 / seconds_per_aircraft


def _separation_table(separation: Separation, wakes: Sequence[str | None]) -> Ints:
    rows = [0] * len(wakes)
    if isinstance(separation, ClassSeparation):
        rows = [separation.classes.index(wake) for wake in wakes]
    return separation.table[np.ix_(rows, rows)]


def _least_peak_load(intervals: dict[str, float], streams: Sequence[Stream]) -> float:
    """Return the busiest point's seconds per aircraft, with the streams best divided among paths.

    `intervals` holds the mean separation at each point.
    """
    flows = [(number, path) for number, (_, paths) in enumerate(streams) for path in paths]
    # The seconds that one aircraft on each path (columns) takes at each point (rows).
    loads = np.zeros((len(intervals), len(flows)))
    for row, (point, mean) in enumerate(intervals.items()):
        loads[row] = [mean if point in path.points else 0 for _, path in flows]
    shares = [share for share, _ in streams]
    if len(intervals) == 1:
        return float(loads.max())
    if len(flows) == len(streams):
        return float((loads @ shares).max())
    # SciPy is slow to import, and only a choice of branches needs it.
    from scipy.optimize import linprog

    # The variables are the share of traffic on each path, and last the peak load to minimise.
    in_stream = np.equal.outer(np.arange(len(streams)), [number for number, _ in flows])
    answer = linprog(
        [0] * len(flows) + [1],
        A_ub=np.column_stack([loads, -np.ones(len(loads))]),
        b_ub=np.zeros(len(loads)),
        A_eq=np.column_stack([in_stream, np.zeros(len(streams))]),
        b_eq=shares,
    )
    assert answer.fun is not None
    return float(answer.fun)
