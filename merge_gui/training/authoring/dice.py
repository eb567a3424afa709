"""Seeded random traffic that is the same on every machine and in every release."""

import bisect
import itertools
import random
from collections.abc import Mapping, Sequence
from typing import TypeVar

from solvers import Aircraft

T = TypeVar("T")

_AIRLINES = (
    *("ALF", "BRV", "CHA", "DLT", "ECO", "FOX", "GLF", "HTL"),
    *("IND", "JUL", "KIL", "LIM", "MIK", "NOV", "OSC", "PAP"),
)


class Dice:
    """A source of random draws that a seed repeats exactly.

    It uses only `random.random()`, the one method whose results Python promises never to change.
    """

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def between(self, low: int, high: int) -> int:
        """Draw a whole number from `low` to `high`, both included."""
        return low + int(self._random() * (high - low + 1))

    def pick(self, options: Sequence[T]) -> T:
        return options[self.between(0, len(options) - 1)]

    def weighted(self, weights: Mapping[T, float]) -> T:
        """Pick a key of `weights`, with a chance in proportion to its weight."""
        totals = list(itertools.accumulate(weights.values()))
        return list(weights)[bisect.bisect_right(totals, self._random() * totals[-1])]

    def callsign(self, number: int) -> str:
        """Draw the callsign of the aircraft at place `number`. No two places get the same one."""
        turn, airline = divmod(number, len(_AIRLINES))
        return f"{_AIRLINES[airline]}{100 * turn + self.between(10, 99)}"

    def traffic(
        self,
        count: int,
        mean_interval_s: int,
        first: int,
        routes: Sequence[str],
        wakes: Sequence[str],
    ) -> list[Aircraft]:
        """Draw `count` aircraft whose nominal times are about `mean_interval_s` apart.

        The first is due at the second `first`. Each takes one of `routes` and one of the classes in
        `wakes`. If `wakes` is empty, the aircraft have no wake class.
        """
        return [
            Aircraft(
                self.callsign(number),
                nominal,
                route=self.pick(routes),
                wake=self.pick(wakes) if wakes else None,
            )
            for number, nominal in enumerate(self._nominal_times(count, mean_interval_s, first))
        ]

    def _nominal_times(self, count: int, mean_interval_s: int, first: int) -> list[int]:
        """Draw nominal times. One interval in four is long, which gives realistic bunches."""
        intervals = (
            self.between(3 * mean_interval_s // 2, 5 * mean_interval_s // 2)
            if self.between(1, 4) == 1
            else self.between(mean_interval_s // 6, 7 * mean_interval_s // 6)
            for _ in range(count - 1)
        )
        return list(itertools.accumulate(intervals, initial=first))
