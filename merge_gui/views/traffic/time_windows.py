"""The window of times in which each aircraft can pass a merge point."""

from typing import NamedTuple

import numpy as np

from solvers import Scenario
from solvers.arrays import Ints
from solvers.model.intervals import Interval, union_of
from solvers.model.points import BranchPath


class Windows(NamedTuple):
    """Each aircraft's nominal, earliest and latest time at one point, in scenario order."""

    nominal: Ints
    earliest: Ints
    latest: Ints
    order: Ints
    """The indices of the aircraft that can pass the point, sorted by nominal time."""


def windows_at(scenario: Scenario, point: str | None) -> Windows:
    """Return the windows, over all branches, at an upstream point or for None at the finals."""
    if point is None:
        return Windows(scenario.nominal, scenario.earliest, scenario.latest, scenario.nominal_order)
    # Aircraft with the same route and final point have the same paths, so one stands for all.
    representatives = {(each.route, each.final): at for at, each in enumerate(scenario.aircraft)}
    spans = {
        key: _offsets_at(scenario.paths_of(index), point) for key, index in representatives.items()
    }
    table = np.array([spans[each.route, each.final] for each in scenario.aircraft], np.int64)
    can_pass, offset, least, most = table.reshape(-1, 4).T
    nominal = scenario.nominal + offset
    order = np.argsort(nominal, kind="stable")
    return Windows(
        nominal,
        scenario.nominal - scenario.accelerate + least,
        scenario.nominal + scenario.decelerate + most,
        order[can_pass[order] > 0],
    )


def reachable_times_at(scenario: Scenario, index: int, point: str) -> tuple[Interval, ...]:
    """Return the intervals in which an aircraft can pass a point, or for "" any final point."""
    if not point:
        return scenario.reachable_times(index)
    parts = (cut_at(path, point) for path in scenario.paths_of(index) if point in path.points)
    return union_of(piece for part in parts for piece in scenario.reachable_along(index, part)[-1])


def cut_at(path: BranchPath, point: str) -> BranchPath:
    """Return the part of a path that ends at one of its points, keeping the nominal times."""
    at = path.points.index(point)
    return BranchPath(path.points[: at + 1], path.legs[:at], path.offsets[at])


def _offsets_at(paths: tuple[BranchPath, ...], point: str) -> tuple[int, int, int, int]:
    """Return 1 if a path has the point (else 0), then the usual, least and greatest offset."""
    parts = [cut_at(path, point) for path in paths if point in path.points]
    if not parts:
        return 0, 0, 0, 0
    least = min(part.longer - part.gain for part in parts)
    return 1, parts[0].longer, least, max(part.longer + part.loss for part in parts)
