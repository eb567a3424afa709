"""The cost table of a block. It has a cell for each aircraft and each second still open to it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.running import allow_interrupt, helper, kernel
from solvers.exact.kernels.traffic import TrafficArrays, cost_at, last_piece_start


class Cells(NamedTuple):
    """The cost table. Aircraft i owns the cells from `start[i]` up to `start[i + 1]`, by time."""

    start: Ints
    time: NDArray[np.int32]
    cost: Floats
    """The aircraft's cost at that time, less its cost at its ideal time."""


@kernel
def make_cells(
    traffic: TrafficArrays,
    members: Ints,
    alone: Floats,
    cutoff: float,
    first: Ints,
    last: Ints,
    most: int,
) -> tuple[Cells, bool]:
    """Return the table for `members`, and whether it fitted in `most` cells.

    Member i gets its allowed seconds from `first[i]` to `last[i]` that cost less than `cutoff`,
    counted from its ideal cost `alone[i]`.
    """
    # Once its last allowed interval has begun and its penalty only rises, an aircraft is delayed
    # only by those ahead of it. So cells beyond this horizon need not be listed.
    horizon = -(2**40)
    room = 0
    for i, aircraft in enumerate(members):
        last_piece = last_piece_start(traffic, aircraft)
        horizon = max(horizon, last_piece, traffic.nominal[aircraft] + traffic.rising_from)
        horizon = max(horizon, first[i])
        for piece in range(traffic.piece_start[aircraft], traffic.piece_start[aircraft + 1]):
            room += traffic.piece_last[piece] - traffic.piece_first[piece] + 1
    horizon += len(members) * traffic.longest_tau

    start = np.zeros(len(members) + 1, np.int64)
    times, costs = np.empty(min(room, most), np.int32), np.empty(min(room, most))
    made = 0
    for i, aircraft in enumerate(members):
        for piece in range(traffic.piece_start[aircraft], traffic.piece_start[aircraft + 1]):
            allow_interrupt()
            until = min(traffic.piece_last[piece], last[i], horizon)
            for time in range(max(traffic.piece_first[piece], first[i]), until + 1):
                cost = cost_at(traffic, aircraft, time) - alone[i]
                if cost < cutoff:
                    if made == len(times):
                        return Cells(start, times, costs), False
                    times[made], costs[made] = time, cost
                    made += 1
                elif time >= traffic.nominal[aircraft] + traffic.rising_from:
                    break
        start[i + 1] = made
    return Cells(start, times[:made], costs[:made]), True


@helper
def seek(cells: Cells, cell: int, end: int, time: int) -> int:
    """Return the first cell from `cell` up to `end` that is not before `time`, or else `end`."""
    if cell >= end or cells.time[cell] >= time:
        return cell
    # Cells are at least a second apart, and mostly exactly that.
    high = min(cell + time - cells.time[cell], end)
    if cells.time[high - 1] < time:
        return int(high)
    while cell < high:
        middle = (cell + high) // 2
        if cells.time[middle] < time:
            cell = middle + 1
        else:
            high = middle
    return cell
