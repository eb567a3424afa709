"""Sets of aircraft as bits: aircraft i is bit i % 64 of the word i // 64 in a row of words."""

import numpy as np

from solvers.exact.kernels.running import helper

WORD_BITS = 64


@helper
def words_for(count: int) -> int:
    """Return how many words hold a set of `count` aircraft."""
    return (count + WORD_BITS - 1) >> 6


@helper
def word_of(aircraft: int) -> int:
    """Return the index of the word that holds this aircraft's bit."""
    return aircraft >> 6


@helper
def bit_of(aircraft: int) -> np.int64:
    """Return a word in which only this aircraft's bit is set."""
    # With NumPy's type the top bit is the sign, as in compiled code. Python's int would grow.
    return np.int64(1) << np.int64(aircraft & (WORD_BITS - 1))
