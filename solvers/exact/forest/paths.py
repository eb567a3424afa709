"""Turning a scenario's points and paths into the arrays that the kernels read."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.forest.paths import PathArrays
from solvers.model.intervals import Interval
from solvers.model.points import BranchPath, follow_branch
from solvers.model.routes import Branch
from solvers.model.scenario import Scenario


class PathOption(NamedTuple):
    """One path that an aircraft can fly, with its intervals of allowed times at each point."""

    path: BranchPath
    pieces: tuple[tuple[Interval, ...], ...]

    def span_at(self, names: Collection[str]) -> Interval | None:
        """Return its first and last allowed second at whichever named point it passes, or None."""
        for name, pieces in zip(self.path.points, self.pieces, strict=True):
            if name in names:
                return pieces[0][0], pieces[-1][1]
        return None


def points_by_depth(scenario: Scenario) -> tuple[str, ...]:
    """Return the points' names in the kernels' order: final points first, then upstream."""
    return tuple(path.first for path in _paths_from_each(scenario))


def make_path_arrays(
    scenario: Scenario, options: Sequence[Sequence[PathOption]], file_index: Ints, origin: int
) -> PathArrays:
    """Return the arrays for `options`, which lists each aircraft's options in nominal order.

    `file_index` gives each aircraft's place in the scenario, and times count from `origin`.
    """
    onward = _paths_from_each(scenario)
    number = {path.first: at for at, path in enumerate(onward)}
    depths = len(onward[-1].points)
    chain = np.full((len(onward), depths), -1, np.int64)
    for at, path in enumerate(onward):
        chain[at, : len(path.points)] = [number[name] for name in reversed(path.points)]
    least = np.array([sum(leg.least for leg in path.legs) for path in onward], np.int64)
    most = np.array([sum(leg.most for leg in path.legs) for path in onward], np.int64)

    listed = [option for own in options for option in own]
    # Every option gets an entry for every depth, which is empty beyond its first point.
    padded: list[tuple[Interval, ...]] = []
    for option in listed:
        padded += reversed(option.pieces)
        padded += [() for _ in range(depths - len(option.pieces))]
    ends = np.array([piece for pieces in padded for piece in pieces], np.int64) - origin

    rules = [scenario.rules_at[name] for name in number]
    tables = {id(each.separation): each.separation.table for each in rules}
    starts = dict(zip(tables, np.cumsum([0, *(t.size for t in tables.values())]), strict=False))
    column = np.array([each.rows[file_index] for each in rules])
    row_start = [
        starts[id(each.separation)] + rows * len(each.separation.table)
        for each, rows in zip(rules, column, strict=True)
    ]
    longest = np.array([each.separation.table.max() for each in rules]) + most - least
    return PathArrays(
        option_start=np.cumsum([0, *map(len, options)], dtype=np.int64),
        first_point=np.array([number[option.path.first] for option in listed], np.int64),
        piece_start=np.cumsum([0, *map(len, padded)], dtype=np.int64),
        piece_first=ends[:, 0].copy(),
        piece_last=ends[:, 1].copy(),
        depth=np.array([len(path.legs) for path in onward], np.int64),
        chain=chain,
        least=least,
        most=most,
        tables=np.concatenate([table.ravel() for table in tables.values()]),
        row_start=np.array(row_start, np.int64),
        column=column,
        between_finals=scenario.between_finals,
        reach=max(int(longest.max()), scenario.between_finals, 1),
    )


def _paths_from_each(scenario: Scenario) -> list[BranchPath]:
    by_name = {point.name: point for point in scenario.points}
    return sorted(
        (follow_branch(Branch(name), by_name) for name in by_name), key=lambda p: len(p.legs)
    )
