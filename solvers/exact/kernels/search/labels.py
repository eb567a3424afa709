"""Labels: the pairs of a last time and a cost with which a state can be reached.

A label dominates another that is no earlier and no cheaper. A front is a list of labels of which
none dominates another, so it runs from early and dear to late and cheap.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.exact.kernels.cells import Cells, seek
from solvers.exact.kernels.running import helper
from solvers.exact.kernels.search.dominance import Dominance
from solvers.exact.kernels.traffic import NEVER

Records = NDArray[Any]

LABEL = np.dtype([("cost", "f8"), ("time", "i4"), ("cell", "i4"), ("parent", "i4")], align=True)
"""The cost so far, the last aircraft's time and cell, and the label that this one came from."""

MOVE = np.dtype(
    [
        ("allowance", "f8"),  # the cost so far plus the onward bound must stay below this
        ("waiting", "i8"),  # the aircraft's neighbours that still wait, as bits
        ("first", "i4"),  # the labels of the state from which the move is made
        ("end", "i4"),
        ("aircraft", "i4"),
        ("wait", "i4"),  # the least safe interval behind the last aircraft
        ("gap", "i4"),  # the least interval of this move
        ("limit", "i4"),  # the aircraft's last useful time
        ("exact", "i4"),  # whether the interval must be `gap` and no more
        ("sibling", "i4"),  # another move into the same state, or −1
    ],
    align=True,
)
"""One aircraft served next after one state."""


@helper
def extend(
    cells: Cells, dominance: Dominance, labels: Records, move: Any, made: Records
) -> tuple[int, float]:
    """Put the front that `move` leads to in `made`. Return its size and its least estimate."""
    count = 0
    cheapest = estimate = np.inf
    cell, end = cells.start[move["aircraft"]], cells.start[move["aircraft"] + 1]
    for parent in range(move["first"], move["end"]):
        so_far = labels[parent]["cost"]
        ready = labels[parent]["time"] + move["gap"]
        cell = seek(cells, cell, end, ready)
        if cell == end or ready > move["limit"]:
            break
        if move["exact"]:
            until = ready + 1
        else:
            # From then on the next label, which is cheaper, can lead instead.
            until = labels[parent + 1]["time"] + move["gap"] if parent + 1 < move["end"] else NEVER
        until = min(until, move["limit"] + 1)
        at = cell
        while (
            at < end
            and cells.time[at] < until
            and so_far + dominance.outlook[at] < move["allowance"]
        ):
            cost = so_far + cells.cost[at]
            if (
                cost < cheapest
                and dominance.yields_to[at] & move["waiting"] == 0
                and dominance.rival_time[at] < labels[parent]["time"] + move["wait"]
            ):
                cheapest = cost
                if cost + dominance.onward[at] < move["allowance"]:
                    label = made[count]
                    label["cost"], label["time"], label["cell"] = cost, cells.time[at], at
                    label["parent"] = parent
                    estimate = min(estimate, cost + dominance.onward[at])
                    count += 1
            at = dominance.cheaper[at]
    return count, estimate


@helper
def merge(one: Records, one_size: int, other: Records, other_size: int, merged: Records) -> int:
    """Put the undominated labels of two fronts in `merged`, and return how many there are.

    The fronts have `one_size` and `other_size` labels.
    """
    i = j = count = 0
    while i < one_size or j < other_size:
        if j == other_size or (
            i < one_size
            and (one[i]["time"], one[i]["cost"]) <= (other[j]["time"], other[j]["cost"])
        ):
            merged[count] = one[i]
            i += 1
        else:
            merged[count] = other[j]
            j += 1
        if count == 0 or merged[count]["cost"] < merged[count - 1]["cost"]:
            count += 1
    return count


@helper
def drop_dominated_labels(front: Records, size: int, rivals: Records, handicap: int) -> int:
    """Drop each label that a rival matches in cost at least `handicap` seconds earlier.

    The front of `size` labels is compacted in place, and its new size is returned.
    """
    kept = rival = 0
    cheapest = np.inf
    for label in range(size):
        while rival < len(rivals) and rivals[rival]["time"] + handicap <= front[label]["time"]:
            cheapest = rivals[rival]["cost"]
            rival += 1
        if front[label]["cost"] < cheapest:
            front[kept] = front[label]
            kept += 1
    return kept
