"""The rules between a block's aircraft and its cost table, for several merge points."""

import numpy as np

from solvers.arrays import Bools, Floats, Ints, read_only
from solvers.exact.forest.problem import ForestProblem
from solvers.exact.kernels.cells import Cells, make_cells
from solvers.exact.kernels.forest.block import ForestRules, OpenOptions
from solvers.exact.kernels.rules import make_rules
from solvers.exact.kernels.traffic import NEVER, TrafficArrays
from solvers.validation import MAX_FINALS


def block_rules(problem: ForestProblem, members: Ints) -> ForestRules:
    """Return the separation classes, the order rule and the twin final points of `members`."""
    separations = list({id(rules.separation): rules for rules in problem.rules}.values())
    index = problem.file_index[problem.owner]
    by_table = []
    for separation, rows, _ in separations:
        table = read_only(separation.table)
        traffic = problem.traffic._replace(table=table, row=rows[index])
        by_table.append(make_rules(traffic, problem.path_arrays.option_start[members]))
    kinds, kind = np.unique([each.kind for each in by_table], axis=1, return_inverse=True)
    place = {id(rules.separation): at for at, rules in enumerate(separations)}
    tables = np.array([place[id(rules.separation)] for rules in problem.rules], np.int64)
    tau = np.array([each.tau[np.ix_(own, own)] for each, own in zip(by_table, kinds, strict=True)])
    return ForestRules(
        kind.ravel().astype(np.int64),
        tau,
        tables,
        by_table[0].predecessor,
        by_table[0].unordered,
        len(problem.scenario.finals),
        *_twins(problem, members, tau[tables[: len(problem.scenario.finals)]]),
    )


def open_options(
    problem: ForestProblem,
    traffic: TrafficArrays,
    members: Ints,
    rules: ForestRules,
    alone: Floats,
    cutoff: float,
    within: tuple[Ints, Ints],
    most: int,
) -> OpenOptions | None:
    """Return the cost table of `members`, or None if it would have more than `most` cells.

    It has a cell for each option and each final time that costs less than `cutoff`, counted from
    the ideal costs `alone`. `within` holds each aircraft's first and last time of interest.
    """
    path_arrays = problem.path_arrays
    starts, ends = path_arrays.option_start[members], path_arrays.option_start[members + 1]
    aircraft = np.repeat(np.arange(len(members), dtype=np.int64), ends - starts)
    number = np.concatenate([np.arange(a, b) for a, b in zip(starts, ends, strict=True)])
    kept = rules.twin_count[path_arrays.chain[path_arrays.first_point[number], 0]] > 0
    aircraft, number = aircraft[kept], number[kept].astype(np.int64)

    # Once its last allowed interval has begun at every point and its penalty only rises, an
    # aircraft is delayed only by those ahead of it. So later cells need not be listed.
    points = path_arrays.chain[path_arrays.first_point[number]]
    last_piece = path_arrays.piece_start[1:].reshape(-1, points.shape[1])[number] - 1
    opened = np.where(
        points >= 0, path_arrays.piece_first[last_piece] + path_arrays.most[points], -NEVER
    ).max()
    settled = traffic.nominal[number].max() + traffic.rising_from
    horizon = max(opened, settled, within[0].max()) + len(members) * path_arrays.reach
    first, last = within[0][aircraft], np.minimum(within[1][aircraft], horizon)
    endless = traffic._replace(longest_tau=NEVER)
    cells, fitted = make_cells(endless, number, alone[aircraft], cutoff, first, last, most)
    return _without_empty(len(members), number, aircraft, cells) if fitted else None


def keep_cells(options: OpenOptions, kept: Bools) -> OpenOptions:
    """Return the same options with only the cells for which `kept` is true."""
    cells = options.cells
    start = np.concatenate([[0], np.cumsum(kept)])[cells.start]
    fewer = Cells(start, cells.time[kept], cells.cost[kept])
    return _without_empty(len(options.start) - 1, options.number, options.aircraft, fewer)


def _without_empty(count: int, number: Ints, aircraft: Ints, cells: Cells) -> OpenOptions:
    used = np.diff(cells.start) > 0
    start = np.searchsorted(aircraft[used], np.arange(count + 1)).astype(np.int64)
    cells = cells._replace(start=cells.start[np.append(used, True)])
    return OpenOptions(start, number[used], aircraft[used], cells)


def _twins(problem: ForestProblem, members: Ints, tau_at_finals: Ints) -> tuple[Ints, Ints]:
    """Group the twins: final points that each aircraft can reach directly at the same times."""
    offers: list[list[object]] = [[table.tobytes()] for table in tau_at_finals]
    number = {name: at for at, name in enumerate(problem.points)}
    for member in members.tolist():
        for path, pieces in problem.options[member]:
            offers[number[path.final]].append((member, path.points[:-1], pieces))
    twins = np.zeros((len(offers), MAX_FINALS), np.int64)
    count = np.zeros(len(offers), np.int64)
    for final, offer in enumerate(offers):
        first = offers.index(offer)
        twins[first, count[first]] = final
        count[first] += 1
    return twins, count
