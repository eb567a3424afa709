"""The Pareto front of some schedules, judged on two figures at once."""

import numpy as np

from solvers.arrays import Bools, Floats


def non_dominated(points: Floats) -> Bools:
    """Mark the rows that no other row beats, where lower figures are better.

    A row is beaten by one that is lower in one figure and not higher in the other.

    Parameters
    ----------
    points
        An array of shape (n, 2), with the two figures of each of n schedules.

    Returns
    -------
    Bools
        For each row, whether it is on the Pareto front. Equal rows get the same answer.
    """
    points = np.asarray(points, dtype=np.float64).reshape(-1, 2)
    # Sorted by the first figure and then the second, a row is on the front if its second figure
    # is lower than that of every row before it.
    distinct, row_of = np.unique(points, axis=0, return_inverse=True)
    best_before = np.minimum.accumulate(np.append(np.inf, distinct[:-1, 1]))
    front: Bools = (distinct[:, 1] < best_before[: len(distinct)])[row_of.ravel()]
    return front
