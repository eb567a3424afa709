"""Finds the closures that overlap an aircraft's window, and so may be in its way."""

from collections.abc import Iterable
from typing import NamedTuple

from solvers.model.intervals import Interval
from solvers.model.points import BranchPath
from solvers.model.scenario import Scenario


class ClosedPeriod(NamedTuple):
    """A closed period, in seconds, with the point that it closes."""

    period: Interval
    point: str | None
    """The point's name, or None for a closure of the scenario, which closes every final point."""


def overlapping_closures(scenario: Scenario, members: Iterable[int]) -> list[ClosedPeriod]:
    """Return the closures, sorted by time, that overlap a window of one of the `members`.

    `members` are indices of aircraft. Every point on every one of their paths counts.
    """
    own = {point.name: point.closures for point in scenario.points}
    met: set[ClosedPeriod] = set()
    for index in members:
        for path in scenario.paths_of(index):
            for name, (first, last) in windows_along(scenario, index, path).items():
                there = [ClosedPeriod(period, name) for period in own.get(name, ())]
                if name == path.final:
                    there += [ClosedPeriod(period, None) for period in scenario.closures]
                met.update(c for c in there if c.period[0] < last and c.period[1] > first)
    return sorted(met, key=lambda closure: (closure.period, closure.point or ""))


def windows_along(scenario: Scenario, index: int, path: BranchPath) -> dict[str, Interval]:
    """Return the first and last second, by point, of the aircraft at `index` on `path`.

    Gaps, closures and pins are ignored.
    """
    start = scenario.aircraft[index].nominal + path.offsets[0]
    first = start - int(scenario.accelerate[index])
    last = start + int(scenario.decelerate[index])
    windows = {path.first: (first, last)}
    for leg in path.legs:
        first += leg.least
        last += leg.most
        windows[leg.to] = (first, last)
    return windows
