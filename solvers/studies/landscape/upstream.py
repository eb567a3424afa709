"""For each final time of an aircraft, its earliest and latest times at the upstream merge points.

This computes the same as the model's `earliest_along` and `latest_along`, but for a whole window of
final times at once.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.explain.held_schedule import HeldSchedule
from solvers.model.intervals import Interval
from solvers.model.points import BranchPath


def passing_limits(
    held: HeldSchedule, index: int, path: BranchPath, others: Ints, finals: Ints
) -> tuple[Floats, Floats]:
    """Return an aircraft's earliest and latest upstream times for each of some final times.

    Parameters
    ----------
    held
        The schedule that the other aircraft keep.
    index
        The aircraft's index in the scenario.
    path
        The branch that it flies.
    others
        The indices of the aircraft from which it must stay separated.
    finals
        The final times to consider, in seconds.

    Returns
    -------
    tuple[Floats, Floats]
        The earliest and the latest times, each with a row for each upstream point and a column for
        each final time. Where no times are safe, the earliest is later than the latest.
    """
    scenario = held.scenario
    # At each point, the aircraft must pass at `ready` or later, and by `due`.
    ready = []
    due = []
    for name in path.points[:-1]:
        separation, rows, _ = scenario.rules_at[name]
        # Nobody overtakes on a leg, so the final times say who is ahead here.
        there = others[~np.isnan(held.at[name][others])]
        there = there[np.argsort(held.times[there], kind="stable")]
        places = np.searchsorted(held.times[there], finals)
        after = np.ceil(held.at[name][there] + separation.table[rows[there], rows[index]])
        before = np.floor(held.at[name][there] - separation.table[rows[index], rows[there]])
        ready.append(np.maximum.accumulate(np.append(-np.inf, after))[places])
        due.append(np.minimum.accumulate(np.append(before, np.inf)[::-1])[::-1][places])
    pieces = scenario.reachable_along(index, path)[:-1]
    shape = (len(pieces), len(finals))
    legs = [(leg.least, leg.most) for leg in path.legs]
    earliest = _earliest_times(np.reshape(ready, shape), finals, pieces, legs)
    # The latest times are the earliest times of the same problem with time reversed.
    mirrored_pieces = [_negated(reversed(each)) for each in pieces]
    latest = -_earliest_times(-np.reshape(due, shape), -finals, mirrored_pieces, _negated(legs))
    return earliest, latest


def _negated(intervals: Iterable[Interval]) -> list[Interval]:
    return [(-last, -first) for first, last in intervals]


def _earliest_times(
    ready: Floats, finals: Ints, pieces: Sequence[Sequence[Interval]], legs: Sequence[Interval]
) -> Floats:
    """Return the earliest upstream times from `ready` on that lead to each final time, or infinity.

    Each time must lie in its point's `pieces`, and each leg's duration in its range in `legs`.
    Times are raised until they meet both conditions.
    """
    times = np.vstack([ready, finals])
    ends = [np.array([*each, (np.inf, np.inf)]).T for each in pieces]
    while True:
        before = times.copy()
        for at in reversed(range(len(legs))):
            np.maximum(times[at], times[at + 1] - legs[at][1], out=times[at])
        for at, (firsts, lasts) in enumerate(ends):
            np.maximum(times[at], firsts[np.searchsorted(lasts, times[at])], out=times[at])
            np.maximum(times[at + 1], times[at] + legs[at][0], out=times[at + 1])
        times[:, times[-1] > finals] = np.inf
        if np.array_equal(times, before):
            return times[:-1]
