"""Infeasibility by counting, which settles a gross overload of any size at once."""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.traffic import Traffic


def overcrowded(traffic: Traffic) -> Ints | None:
    """Aircraft that overrun all their windows even at the shortest interval, if any do."""
    first = traffic.piece_first[traffic.piece_start[:-1]]
    last = traffic.piece_last[traffic.piece_start[1:] - 1]
    # A zero is the diagonal of a pair matrix.
    shortest = traffic.table.min(initial=traffic.longest_tau, where=traffic.table > 0)
    queue = np.argsort(first, kind="stable")
    packed = shortest * np.arange(len(queue))
    head_start = first[queue] - packed
    overrun = np.maximum.accumulate(head_start) + packed > np.maximum.accumulate(last[queue])
    if not overrun.any():
        return None
    end = int(overrun.argmax()) + 1
    return np.sort(queue[head_start[:end].argmax() : end])
