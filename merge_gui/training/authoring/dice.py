"""Seeded draws that every machine and release repeats."""

import itertools
import random
from collections.abc import Sequence
from typing import TypeVar

from solvers import Aircraft

T = TypeVar("T")

_AIRLINES = (
    *("ALF", "BRV", "CHA", "DLT", "ECO", "FOX", "GLF", "HTL"),
    *("IND", "JUL", "KIL", "LIM", "MIK", "NOV", "OSC", "PAP"),
)


class Dice:
    """Draws with `random()` alone: of all generators, only it is promised never to change."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def between(self, low: int, high: int) -> int:
        return low + int(self._random() * (high - low + 1))

    def pick(self, options: Sequence[T]) -> T:
        return options[self.between(0, len(options) - 1)]

    def traffic(
        self, count: int, mean: int, first: int, routes: Sequence[str], wakes: Sequence[str]
    ) -> list[Aircraft]:
        """About `mean` seconds apart, from `first` on. With no `wakes` they have no class."""
        return [
            Aircraft(
                self._callsign(number),
                nominal,
                route=self.pick(routes),
                wake=self.pick(wakes) if wakes else None,
            )
            for number, nominal in enumerate(self._arrivals(count, mean, first))
        ]

    def _arrivals(self, count: int, mean: int, first: int) -> list[int]:
        """One interval in four is long, which gives the bunches and lulls of real arrivals."""
        intervals = (
            self.between(3 * mean // 2, 5 * mean // 2)
            if self.between(1, 4) == 1
            else self.between(mean // 6, 7 * mean // 6)
            for _ in range(count - 1)
        )
        return list(itertools.accumulate(intervals, initial=first))

    def _callsign(self, number: int) -> str:
        return f"{_AIRLINES[number]}{self.between(10, 99)}"
