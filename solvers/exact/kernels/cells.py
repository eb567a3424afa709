"""The cost table of a block: a cell for each second at which an aircraft may still pass."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.compiling import inner, kernel
from solvers.exact.kernels.traffic import Traffic, cost_at, last_piece_start


class Cells(NamedTuple):
    """Aircraft i owns the cells from `start[i]` up to `start[i + 1]`, in order of time."""

    start: Ints
    time: NDArray[np.int32]
    cost: Floats
    """What the aircraft pays there beyond what it would pay alone."""


@kernel
def make_cells(
    traffic: Traffic,
    members: Ints,
    alone: Floats,
    cutoff: float,
    first: Ints,
    last: Ints,
    most: int,
) -> tuple[Cells, bool]:
    """The cells from `first` to `last` that cost less than `cutoff`; false if over `most`."""
    # Past its last piece's start and its last dip an aircraft only waits for those ahead.
    horizon, room = -(2**40), 0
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


@inner
def seek(cells: Cells, cell: int, end: int, time: int) -> int:
    """The first cell from `cell` up to `end` that is not before `time`, or `end`."""
    if cell >= end or cells.time[cell] >= time:
        return cell
    # Cells are at least a second apart, and mostly exactly that.
    high = min(cell + time - cells.time[cell], end)
    if cells.time[high - 1] < time:
        return int(high)
    while cell < high:
        middle = (cell + high) >> 1
        if cells.time[middle] < time:
            cell = middle + 1
        else:
            high = middle
    return cell
