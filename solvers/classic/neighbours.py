"""The pairs of aircraft whose windows let them come too close."""

import numpy as np

from solvers.arrays import Floats, Ints


def followers_in_reach(first: Ints | Floats, last: Ints | Floats, longest_interval: int) -> Ints:
    """For each place in a queue, how many of the next places it may come too close to."""
    soonest_from_here = np.minimum.accumulate(first[::-1])[::-1]
    out_of_reach = np.searchsorted(soonest_from_here, last + longest_interval)
    counts: Ints = np.maximum(out_of_reach - np.arange(1, len(first) + 1), 0)
    return counts


def pairs_in_reach(
    first: Ints | Floats, last: Ints | Floats, longest_interval: int
) -> tuple[Ints, Ints]:
    """The places of every such leader and follower, sorted by leader and then by follower."""
    counts = followers_in_reach(first, last, longest_interval)
    leaders = np.repeat(np.arange(len(first)), counts)
    run_starts = np.repeat(np.cumsum(counts) - counts, counts)
    return leaders, leaders + 1 + np.arange(len(leaders)) - run_starts
