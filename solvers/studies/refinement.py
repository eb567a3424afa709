"""Orders the solves of a study from coarse to fine, so that a rough picture is ready early."""

import numpy as np

from solvers.arrays import Ints

TIME_LIMITS_S = (0.5, 30.0)
"""The seconds for each solve: in a first pass, and in a second pass over those not proved."""


def coarseness(count: int) -> Ints:
    """Rank the indices below `count` by the largest power of two that divides each.

    The two ends rank above all others.
    """
    spacing = _lowest_set_bit(np.arange(count))
    spacing[:1] = spacing[-1:] = 2 * count
    return spacing


def _lowest_set_bit(numbers: Ints) -> Ints:
    return numbers & -numbers


def coarse_first(*counts: int) -> list[tuple[int, ...]]:
    """Return every index tuple of a grid with `counts` values on its axes, coarse ones first.

    The ends come first, then the middle, then the quarters, and so on.
    """
    spacing = np.minimum.reduce(np.meshgrid(*map(coarseness, counts), indexing="ij"))
    order = np.unravel_index(np.argsort(-spacing, axis=None, kind="stable"), spacing.shape)
    return list(zip(*(axis.tolist() for axis in order), strict=True))
