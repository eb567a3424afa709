"""Derives intervals at a runway threshold from distances, approach speeds and a final path."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers import validation
from solvers.arrays import Floats
from solvers.model.separation import ClassSeparation
from solvers.validation import ScenarioError, quote

_ROUNDING_TOLERANCE_S = 1e-9


@dataclass(frozen=True)
class FinalApproach:
    """A final approach on which each wake class flies at its own constant ground speed.

    Parameters
    ----------
    classes
        The names of the wake classes, all different.
    knots
        The ground speed of each class, from 30 to 400 kt.
    miles
        The least distance between two aircraft, from 0.1 to 50 NM. The row is the leader's class
        and the column is the follower's.
    path
        The length of the final path that all aircraft share, from 0 to 50 NM.

    Raises
    ------
    ScenarioError
        If a value is out of range, or there is not one entry for each class.
    """

    classes: tuple[str, ...]
    knots: tuple[float, ...]
    miles: tuple[tuple[float, ...], ...]
    path: float

    def __post_init__(self) -> None:
        if not isinstance(self.classes, list | tuple) or not self.classes:
            raise ScenarioError("final approach: classes must be a list of at least one name")
        validation.set_fields(
            self,
            classes=tuple(validation.name(c, "final approach: a class") for c in self.classes),
            knots=self._checked_numbers(self.knots, "knots", 30, 400),
            miles=tuple(
                self._checked_numbers(row, "miles", 0.1, 50)
                for row in self._one_per_class(self.miles, "miles")
            ),
            path=validation.number(self.path, "final approach: path", 0, 50),
        )
        validation.require_distinct(self.classes, "final approach: class")

    @property
    def seconds(self) -> Floats:
        """The intervals at the threshold in seconds, not rounded. The row is the leader's class.

        A faster follower is closest to its leader at the threshold. A slower one is closest when
        its leader joins the common path, and falls back from there.
        """
        seconds_per_mile = 3600 / np.array(self.knots)
        falling_back = self.path * (seconds_per_mile[None, :] - seconds_per_mile[:, None]).clip(
            min=0
        )
        seconds: Floats = np.array(self.miles) * seconds_per_mile[None, :] + falling_back
        return seconds

    @property
    def separation(self) -> ClassSeparation:
        """The intervals as a separation, rounded up to whole seconds."""
        rows = (
            tuple(math.ceil(each - _ROUNDING_TOLERANCE_S) for each in row) for row in self.seconds
        )
        return ClassSeparation(self.classes, tuple(rows))

    def mean_interval(self, shares: Sequence[float], *, rounded: bool = False) -> float:
        """Return the mean interval, in seconds, of a mix of classes in random order.

        Parameters
        ----------
        shares
            The share of each class. Only their proportions matter.
        rounded
            Whether to use the whole seconds of `separation` rather than `seconds`.

        Raises
        ------
        ScenarioError
            If there is not one share for each class, a share is negative, or all are 0.
        """
        mix = np.array(self._checked_numbers(shares, "shares", 0, validation.MAX_COEFFICIENT))
        if not mix.any():
            raise ScenarioError("at least one wake class must have a share above 0")
        table = self.separation.table if rounded else self.seconds
        return float(mix @ table @ mix / mix.sum() ** 2)

    def _one_per_class(self, values: object, what: str) -> Sequence[object]:
        if not isinstance(values, list | tuple) or len(values) != len(self.classes):
            raise ScenarioError(
                f"final approach: {what} must have an entry for each class, not {quote(values)}"
            )
        return values

    def _checked_numbers(
        self, values: object, what: str, low: float, high: float
    ) -> tuple[float, ...]:
        place = f"final approach: {what}"
        return tuple(
            validation.number(v, place, low, high) for v in self._one_per_class(values, what)
        )
