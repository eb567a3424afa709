"""Separation: the least safe interval τ(leader, follower), in seconds, between two aircraft.

There are three forms: one interval for all, a matrix of wake classes, and a matrix of aircraft.
Each offers `table` and `rows_of`, so that solvers can treat them alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers import validation
from solvers.arrays import Ints, read_only
from solvers.model.aircraft import Aircraft
from solvers.validation import MAX_AIRCRAFT_WITH_PAIRS, MAX_SPAN, ScenarioError, quote

Matrix = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class UniformSeparation:
    """The same interval between any two aircraft.

    Parameters
    ----------
    seconds
        The interval, in whole seconds.

    Raises
    ------
    ScenarioError
        If `seconds` is not a whole number from 1 second to 31 days.
    """

    seconds: int

    def __post_init__(self) -> None:
        validation.set_fields(self, seconds=_checked_interval(self.seconds, "separation: seconds"))

    @cached_property
    def table(self) -> Ints:
        """The interval in seconds, as a read-only 1 × 1 array."""
        return _as_array(((self.seconds,),))

    def rows_of(self, aircraft: Sequence[Aircraft]) -> Ints:
        """Return the row and column of `table` for each of `aircraft`, which is always 0."""
        return np.zeros(len(aircraft), dtype=np.int64)


@dataclass(frozen=True)
class ClassSeparation:
    """An interval for each ordered pair of wake classes.

    Parameters
    ----------
    classes
        The names of the wake classes, all different.
    seconds
        A square matrix of whole seconds, each at least 1. The row is the leader's class and the
        column is the follower's.

    Raises
    ------
    ScenarioError
        If a name or an interval is invalid, or the matrix does not match the classes.
    """

    classes: tuple[str, ...]
    seconds: Matrix

    def __post_init__(self) -> None:
        if not isinstance(self.classes, list | tuple) or not self.classes:
            raise ScenarioError("separation: classes must be a list of at least one name")
        classes = tuple(validation.name(each, "separation: a class") for each in self.classes)
        validation.require_distinct(classes, "separation: class")
        seconds = _checked_matrix(self.seconds, "separation: seconds", with_diagonal=True)
        if len(seconds) != len(classes):
            raise ScenarioError(
                f"separation: seconds has {len(seconds)} rows for {len(classes)} classes"
            )
        validation.set_fields(self, classes=classes, seconds=seconds)

    @cached_property
    def table(self) -> Ints:
        """`seconds` as a read-only array."""
        return _as_array(self.seconds)

    def rows_of(self, aircraft: Sequence[Aircraft]) -> Ints:
        """Return the row and column of `table` for each of `aircraft`.

        Raises `ScenarioError` if an aircraft's wake class is missing or is not among `classes`.
        """
        row: dict[str | None, int] = {wake: index for index, wake in enumerate(self.classes)}
        for each in aircraft:
            if each.wake not in row:
                has = f"the unknown wake class {quote(each.wake)}" if each.wake else "no wake class"
                raise ScenarioError(
                    f"aircraft {quote(each.id)} has {has}; "
                    f"the separation needs one of {', '.join(self.classes)}"
                )
        return np.array([row[each.wake] for each in aircraft], dtype=np.int64)


@dataclass(frozen=True)
class PairSeparation:
    """An interval for each ordered pair of aircraft.

    Parameters
    ----------
    pairs
        A square matrix of whole seconds, each at least 1, in the order of the scenario's aircraft.
        The row is the leader and the column is the follower. The diagonal is ignored and stored as
        0.

    Raises
    ------
    ScenarioError
        If an interval is invalid, or the matrix is not square or has more than 2,000 rows.
    """

    pairs: Matrix

    def __post_init__(self) -> None:
        pairs = _checked_matrix(self.pairs, "separation: pairs", with_diagonal=False)
        validation.set_fields(self, pairs=pairs)

    @cached_property
    def table(self) -> Ints:
        """`pairs` as a read-only array."""
        return _as_array(self.pairs)

    def rows_of(self, aircraft: Sequence[Aircraft]) -> Ints:
        """Return the row and column of `table` for each of `aircraft`, which is its index.

        Raises `ScenarioError` if the matrix does not have one row for each aircraft.
        """
        if len(self.pairs) != len(aircraft):
            raise ScenarioError(
                f"separation: pairs has {len(self.pairs)} rows for {len(aircraft)} aircraft"
            )
        return np.arange(len(aircraft), dtype=np.int64)


Separation = UniformSeparation | ClassSeparation | PairSeparation


def separation_of_subset(separation: Separation, indices: Sequence[int] | Ints) -> Separation:
    """Return `separation` cut down to the aircraft at `indices`, in that order."""
    if not isinstance(separation, PairSeparation):
        return separation
    kept = np.asarray(indices, dtype=np.int64)
    return PairSeparation(separation.table[np.ix_(kept, kept)].tolist())


def _checked_interval(value: object, place: str) -> int:
    return validation.whole(value, place, 1, MAX_SPAN, "the limit of a span is 31 days")


def _as_array(matrix: Matrix) -> Ints:
    return read_only(np.array(matrix, dtype=np.int64).reshape(len(matrix), len(matrix)))


def _checked_matrix(rows: object, place: str, *, with_diagonal: bool) -> Matrix:
    if isinstance(rows, np.ndarray):
        rows = rows.tolist()
    if not isinstance(rows, list | tuple):
        raise ScenarioError(f"{place} must be a list of rows, not {quote(rows)}")
    if len(rows) > MAX_AIRCRAFT_WITH_PAIRS:
        raise ScenarioError(
            f"{place} has {len(rows):,} rows; the limit is {MAX_AIRCRAFT_WITH_PAIRS:,}"
        )
    return tuple(
        _checked_row(row, len(rows), f"{place}, row {index + 1}", None if with_diagonal else index)
        for index, row in enumerate(rows)
    )


def _checked_row(row: object, size: int, place: str, diagonal: int | None) -> tuple[int, ...]:
    if not isinstance(row, list | tuple):
        raise ScenarioError(f"{place} must be a list of numbers, not {quote(row)}")
    if len(row) != size:
        raise ScenarioError(f"{place} has {len(row)} entries, not {size}: the matrix is ragged")
    cells = list(row)
    if diagonal is not None:
        cells[diagonal] = 1  # Any valid interval, so that the check passes over the diagonal.
    # A matrix may have four million cells, so a row of valid integers skips the cell-by-cell check.
    if set(map(type, cells)) != {int} or min(cells) < 1 or max(cells) > MAX_SPAN:
        cells = [
            _checked_interval(cell, f"{place}, column {at}") for at, cell in enumerate(cells, 1)
        ]
    if diagonal is not None:
        cells[diagonal] = 0
    return tuple(cells)
