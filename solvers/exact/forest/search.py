"""Running one pass of the label search with several points, and reading off its schedule."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints, with_native_dtype
from solvers.exact.forest.problem import ForestProblem
from solvers.exact.forest.relaxation import PricedCells
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.forest.beam import ForestBeamLimits, link_cells, run_pass
from solvers.exact.kernels.forest.block import ForestRules, OpenOptions
from solvers.exact.kernels.forest.exchange import mark_exchanges
from solvers.exact.kernels.forest.moves import ForestPassInput, WaitingCosts
from solvers.exact.kernels.forest.paths import CHOICE, FINAL
from solvers.exact.kernels.forest.sequence import make_safe
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.traffic import NEVER, TrafficArrays

_MAX_PASS_BYTES = 300_000_000
_MAX_HISTORY = 20_000_000
_MOVES_FOR_A_LABEL = 16
_MAX_WAITING_COST_ENTRIES = 1_000_000
_GRAINS_IN_REACH = 10


class PassResult(NamedTuple):
    """The result of one pass of the search."""

    schedule: Ints | None
    """The cheapest schedule found below the cutoff, if any."""
    bound: float
    """No schedule among the cells searched costs less, unless it costs the cutoff or more."""
    cells: Ints
    """The cells that the schedule uses."""


class LabelSearch:
    """Prepares the tables that the search kernel needs for the aircraft `members`, and runs it."""

    def __init__(
        self,
        problem: ForestProblem,
        traffic: TrafficArrays,
        members: Ints,
        rules: ForestRules,
        meter: WorkMeter,
    ) -> None:
        self._problem = problem
        self._path_arrays = problem.path_arrays
        self._traffic = traffic
        self._members = members
        self._rules = rules
        self._meter = meter
        self._cached_tables: tuple[PricedCells, ForestPassInput] | None = None

    def fits(self, width: int) -> bool:
        """Return whether memory allows a pass with `width` labels in a layer."""
        ready_times = len(self._rules.table) * self._rules.tau.shape[1]
        label_bytes = 180 + 16 * ready_times + len(self._members) // 4 + 44 * _MOVES_FOR_A_LABEL
        return bool(width * label_bytes <= _MAX_PASS_BYTES)

    def run(
        self, priced: PricedCells, incumbent: Incumbent, width: int, stride: int = 1
    ) -> PassResult:
        """Search below the incumbent's cutoff with a beam of `width` labels.

        Where an aircraft's cost falls with time, only times `stride` seconds apart are tried.
        """
        count = len(self._members)
        history = min((count + 8) * width + 1, _MAX_HISTORY)
        moves = _MOVES_FOR_A_LABEL * width + 1024
        grain = self._path_arrays.reach // _GRAINS_IN_REACH
        chosen = np.zeros((count, 2), np.int64)
        if self._cached_tables is None or self._cached_tables[0] is not priced:
            self._cached_tables = priced, self._tables(priced)
        slack_weight = 1.0 if incumbent.times is None else 0.0
        search = self._cached_tables[1]._replace(
            cutoff=incumbent.cutoff, stride=stride, slack_weight=slack_weight
        )
        cost, cut = run_pass(
            search, ForestBeamLimits(width, moves, history, grain), chosen, self._meter
        )
        schedule = self._schedule(priced.options, chosen) if cost < np.inf else None
        return PassResult(schedule, min(cost, cut), chosen[:, 0])

    def _tables(self, priced: PricedCells) -> ForestPassInput:
        path_arrays = self._path_arrays
        rules = self._rules
        traffic = self._traffic
        options = priced.options
        cells = options.cells
        own = options.start[:-1]
        opening = np.minimum.reduceat(cells.time[cells.start[:-1]], own).astype(np.int64)
        windows_end = traffic.piece_last[traffic.piece_start[options.number + 1] - 1]
        rank = np.argsort(np.argsort(np.maximum.reduceat(windows_end, own), kind="stable"))
        opens_at = self._opens_at(options)
        count, points = opens_at.shape
        by_kind = np.full((count + 1, points, rules.tau.shape[1]), NEVER, np.int32)
        by_kind[np.arange(count), :, rules.kind] = opens_at
        outlook, cheaper, cheapest = link_cells(cells, priced.promise)
        return ForestPassInput(
            path_arrays=path_arrays,
            rules=rules,
            options=options,
            prices=priced.prices,
            onward=priced.onward,
            waiting_costs=self._waiting_costs(priced, opening),
            promise=priced.promise,
            outlook=outlook,
            cheaper=cheaper,
            cheapest=cheapest,
            yields_to=mark_exchanges(
                path_arrays, traffic, self._members, rules, options, rank, self._meter
            ),
            deadline=np.maximum.reduceat(cells.time[cells.start[1:] - 1], own).astype(np.int64),
            opens_at=opens_at,
            soonest_from=np.minimum.accumulate(by_kind[::-1])[::-1].copy(),
            opening=np.minimum.accumulate(opening[::-1])[::-1].copy(),
            cutoff=np.inf,
            stride=1,
            slack_weight=0.0,
        )

    def _waiting_costs(self, priced: PricedCells, opening: Ints) -> WaitingCosts:
        rules, cells, count = self._rules, priced.options.cells, len(self._members)
        owner = np.repeat(priced.options.aircraft, np.diff(cells.start))
        since = cells.time - opening[owner]
        shift = (count * int(since.max()) // _MAX_WAITING_COST_ENTRIES).bit_length()
        table = np.full((2, count, (since.max() >> shift) + 1), np.inf)
        at = owner * table.shape[2] + (since >> shift)
        np.minimum.at(table[0].ravel(), at, with_native_dtype(priced.tolled - priced.prices[owner]))
        np.minimum.at(table[1].ravel(), at, with_native_dtype(priced.detour))
        # Finite, so that they can be subtracted and added up.
        owed, detour = np.minimum.accumulate(table[:, :, ::-1], axis=2)[:, :, ::-1].clip(0, 1e300)
        lead = rules.tau[rules.table[: rules.finals]].min(axis=(0, 1))[rules.kind]
        if rules.finals > 1:
            lead = np.minimum(lead, self._path_arrays.between_finals)
        return WaitingCosts(
            opening - lead, shift, np.stack([owed, (detour - owed).clip(0)], axis=2)
        )

    def _opens_at(self, options: OpenOptions) -> NDArray[np.int32]:
        path_arrays, rules = self._path_arrays, self._rules
        chains = path_arrays.chain[path_arrays.first_point[options.number]]
        option, depth = np.nonzero(chains >= 0)
        points = chains[option, depth]
        piece = path_arrays.piece_start[options.number[option] * chains.shape[1] + depth]
        final_time = options.cells.time[options.cells.start[option]]
        times = np.maximum(path_arrays.piece_first[piece], final_time - path_arrays.most[points])
        opens_at = np.full((len(self._members), len(path_arrays.depth)), NEVER, np.int32)
        np.minimum.at(opens_at, (options.aircraft[option], points), times)
        for final, count in enumerate(rules.twin_count):
            opens_at[:, rules.twins[final, :count]] = opens_at[:, [final]]
        return opens_at

    def _schedule(self, options: OpenOptions, chosen: Ints) -> Ints:
        """Turn each place's cell and final point into a schedule with upstream times."""
        problem, rows = self._problem, self._problem.blank(len(chosen))
        at = np.searchsorted(options.cells.start, chosen[:, 0], side="right") - 1
        order = self._members[options.aircraft[at]]
        rows[:, CHOICE] = options.number[at] - problem.path_arrays.option_start[order]
        rows[:, FINAL] = options.cells.time[chosen[:, 0]]
        for row, aircraft, final in zip(rows, order.tolist(), chosen[:, 1].tolist(), strict=True):
            own, name = problem.options[aircraft], problem.points[final]
            if own[row[CHOICE]].path.final != name:
                twin = name, own[row[CHOICE]].pieces
                row[CHOICE] = [(each.path.final, each.pieces) for each in own].index(twin)
        make_safe(problem.path_arrays, problem.traffic, order, rows)
        return rows[np.argsort(order)]
