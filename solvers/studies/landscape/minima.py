"""Finds the local minima of a cost landscape, exact to the second.

A landscape is the total cost as two aircraft move, while all others keep their times.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.model.intervals import Interval
from solvers.studies.landscape.surface import Landscape, PairTimes

MAX_SEARCHED_PAIRS = 4_000_000
# Values that differ by less than this share count as equal.
_ROUNDING = 1e-12
# Up to this many candidates are compared with all their neighbours at once.
_FEW_POINTS = 500
_NEIGHBOUR_STEPS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)])


class Minimum(NamedTuple):
    """A local minimum of a `Landscape`."""

    point: PairTimes
    """The times of the first and the second aircraft, in seconds."""
    value: float
    """The landscape's value there."""


def local_minima(
    landscape: Landscape, spans: tuple[Interval, Interval] | None = None
) -> list[Minimum] | None:
    """Find the pairs of times that no move of one second, by either or both aircraft, improves.

    The plain cost is minimised over the safe pairs. A descent's objective, which adds barriers or
    penalties to the cost, is minimised wherever it is finite. A flat minimum counts once, at the
    pair nearest the nominal times.

    Parameters
    ----------
    landscape
        The landscape to search.
    spans
        The first and last second to search for each aircraft; by default their whole windows.

    Returns
    -------
    list[Minimum] or None
        The minima, lowest first. None if the spans hold more than four million pairs.
    """
    one, other = landscape.rooms
    spans = spans or ((one.first, one.last), (other.first, other.last))
    curves = [_padded_curve(landscape, side) for side in (0, 1)]
    candidate_indices = []
    for room, curve, (low, high) in zip(landscape.rooms, curves, spans, strict=True):
        inside = (room.seconds >= low) & (room.seconds <= high)
        candidate_indices.append(np.flatnonzero(inside & np.isfinite(curve[1:-1])) + 1)
    if len(candidate_indices[0]) * len(candidate_indices[1]) > MAX_SEARCHED_PAIRS:
        return None
    first_times, second_times = _diagonal_minima(landscape, curves, candidate_indices)
    # From indices into the padded curves to times.
    first_times = first_times + one.first - 1
    second_times = second_times + other.first - 1
    values = _value_or_infinity(landscape, first_times, second_times)
    kept = np.isfinite(values)
    steps = _NEIGHBOUR_STEPS
    while len(steps):
        first_times, second_times, values = first_times[kept], second_times[kept], values[kept]
        # A flat minimum leaves many candidates, which are cheaper to thin out one step at a time.
        count = len(steps) if len(values) <= _FEW_POINTS else 1
        taken, steps = steps[:count], steps[count:]
        kept = _none_improves(landscape, first_times, second_times, values, taken)
    found = zip(
        first_times[kept].tolist(), second_times[kept].tolist(), values[kept].tolist(), strict=True
    )
    return sorted((Minimum((a, b), value) for a, b, value in found), key=lambda each: each.value)


def _none_improves(
    landscape: Landscape, first_times: Ints, second_times: Ints, values: Floats, steps: Ints
) -> Bools:
    """Return, for each pair of times, whether all of `steps` lead to a worse pair.

    Between equal values, the pair nearer the nominal times is better, and then the earlier one.
    """
    across, up = steps[:, :1], steps[:, 1:]
    there = first_times + across, second_times + up
    rise = _value_or_infinity(landscape, *there) - values
    distance_here = _squared_distance_from_nominal(landscape, first_times, second_times)
    farther = _squared_distance_from_nominal(landscape, *there) - distance_here
    is_level = np.abs(rise) <= _ROUNDING * np.abs(values)
    is_later = (across > 0) | ((across == 0) & (up > 0))
    worse = np.where(is_level, (farther > 0) | ((farther == 0) & is_later), rise > 0)
    return np.asarray(worse.all(axis=0))


def _padded_curve(landscape: Landscape, side: int) -> Floats:
    """Return one aircraft's own cost curve, with infinity at forbidden times and past each end."""
    curve = landscape.own[side]
    if landscape.terms is None:
        curve = np.where(landscape.rooms[side].free, curve, np.inf)
    return np.concatenate([[np.inf], curve, [np.inf]])


def _diagonal_minima(
    landscape: Landscape, curves: list[Floats], places: list[Ints]
) -> tuple[Ints, Ints]:
    """Return the index pairs at which moving both aircraft a second, either way, gains nothing.

    This is a cheap first filter. Such a move keeps the distance between the two, so only their own
    curves matter, unless the move makes them too close at an upstream point that they share.
    """
    one, other = curves
    rows, columns = places
    slack = _ROUNDING * (np.abs(one[rows]).max(initial=0) + np.abs(other[columns]).max(initial=0))
    later, earlier = (
        np.greater_equal.outer(
            one[rows + step] - one[rows] + slack, other[columns] - other[columns + step]
        )
        for step in (1, -1)
    )
    if not landscape.band.straight:
        first, second = landscape.rooms
        for dips, step in ((later, 1), (earlier, -1)):
            first_times = (first.seconds[rows - 1] + step).clip(first.first, first.last)
            dips |= ~landscape.band.clear(
                first_times[:, np.newaxis], second.seconds[columns - 1] + step
            )
    row, column = np.divmod(np.flatnonzero(later & earlier), max(len(columns), 1))
    return rows[row], columns[column]


def _value_or_infinity(landscape: Landscape, first_times: Ints, second_times: Ints) -> Floats:
    one, other = landscape.rooms
    a, b = first_times.clip(one.first, one.last), second_times.clip(other.first, other.last)
    allowed = (a == first_times) & (b == second_times)
    if landscape.terms is None:
        allowed &= landscape.safe(a, b)
    return np.where(allowed, landscape.value(a, b), np.inf)


def _squared_distance_from_nominal(
    landscape: Landscape, first_times: Ints, second_times: Ints
) -> Ints:
    one, other = landscape.scenario.nominal[list(landscape.pair)]
    squares: Ints = (first_times - one) ** 2 + (second_times - other) ** 2
    return squares
