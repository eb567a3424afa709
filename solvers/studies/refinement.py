"""The order in which a study makes its many solves, so that a rough picture comes first."""

import numpy as np

from solvers.arrays import Ints

TIME_LIMITS = (0.5, 30.0)
"""Seconds for each solve in a first pass, and in a second over what that left unproved."""


def coarseness(count: int) -> Ints:
    """The widest power-of-two spacing that includes each place of a row; the ends come top."""
    places = np.arange(count)
    spacing = places & -places
    spacing[:1] = spacing[-1:] = 2 * count
    return spacing


def coarse_first(*counts: int) -> list[tuple[int, ...]]:
    """The places of a row or a grid: the ends, the middle, the quarters and so on."""
    spacing = np.minimum.reduce(np.meshgrid(*map(coarseness, counts), indexing="ij"))
    order = np.unravel_index(np.argsort(-spacing, axis=None, kind="stable"), spacing.shape)
    return list(zip(*(axis.tolist() for axis in order), strict=True))
