"""Finds the pairs of aircraft whose windows let them come closer than their separation."""

import numpy as np

from solvers.arrays import Floats, Ints


def followers_in_reach(first: Ints | Floats, last: Ints | Floats, longest_interval: int) -> Ints:
    """For each aircraft in a queue, count how many of the next ones it may come too close to.

    `first` and `last` are the ends of the windows in the queue's order, and `longest_interval` is
    the largest separation, all in seconds. The count may include pairs that cannot conflict.
    """
    soonest_from_here = np.minimum.accumulate(first[::-1])[::-1]
    out_of_reach = np.searchsorted(soonest_from_here, last + longest_interval)
    counts: Ints = np.maximum(out_of_reach - np.arange(1, len(first) + 1), 0)
    return counts


def pairs_in_reach(
    first: Ints | Floats, last: Ints | Floats, longest_interval: int
) -> tuple[Ints, Ints]:
    """Return the pairs that `followers_in_reach` counts, as leaders' and followers' positions.

    The parameters are those of that function, in seconds. The pairs are sorted by leader and then
    by follower.
    """
    counts = followers_in_reach(first, last, longest_interval)
    leaders = np.repeat(np.arange(len(first)), counts)
    run_starts = np.repeat(np.cumsum(counts) - counts, counts)
    return leaders, leaders + 1 + np.arange(len(leaders)) - run_starts
