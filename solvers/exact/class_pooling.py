"""Pooling similar separation classes, so that the Lagrangian bound is quick to compute."""

import numpy as np

from solvers.arrays import Ints


def pool_classes(tau: Ints, most: int) -> tuple[Ints, Ints]:
    """Group the classes of the separation matrix `tau` into at most `most` pools.

    Returns each class's pool, and the matrix between pools in seconds. That holds the least
    interval between any of their classes, so a bound made with it is still valid.
    """
    if len(tau) <= most:
        return np.arange(len(tau)), tau
    profile = np.hstack([tau, tau.T]).astype(np.float32)
    distance = np.full(len(profile), np.inf)
    pool = np.zeros(len(profile), dtype=np.int64)
    # Each new pool is centred on the class that is furthest from all centres so far.
    for number in range(most):
        to_centre = np.abs(profile - profile[distance.argmax()]).sum(axis=1)
        pool[to_centre < distance] = number
        distance = np.minimum(distance, to_centre)
    pools = [np.flatnonzero(pool == number) for number in range(pool.max() + 1)]
    rows = np.array([tau[each].min(axis=0) for each in pools])
    table = np.array([rows[:, each].min(axis=1) for each in pools]).T
    return pool, np.ascontiguousarray(table)
