"""Proving infeasibility by counting, which settles a gross overload of any size at once."""

import numpy as np

from solvers.arrays import Ints


def overcrowded(first: Ints, last: Ints, tables: list[Ints]) -> Ints | None:
    """Return the indices of aircraft that cannot fit even at the shortest interval, or None.

    Aircraft i must pass between the seconds `first[i]` and `last[i]`. The aircraft share several
    points, one for each separation matrix in `tables`.
    """
    # A zero is the diagonal of a pair matrix.
    shortest = min(table.min(initial=table.max(), where=table > 0) for table in tables)
    # n points serve no more than one point that is n times as fast, given n − 1 extra intervals.
    first, last = len(tables) * first, len(tables) * last + (len(tables) - 1) * shortest
    queue = np.argsort(first, kind="stable")
    packed = shortest * np.arange(len(queue))
    head_start = first[queue] - packed
    overrun = np.maximum.accumulate(head_start) + packed > np.maximum.accumulate(last[queue])
    if not overrun.any():
        return None
    end = int(overrun.argmax()) + 1
    return np.sort(queue[head_start[:end].argmax() : end])
