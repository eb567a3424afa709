"""The Lagrangian bound of a block with several points.

There are two kinds of Lagrange multiplier: a price for each aircraft, and a toll for each second at
an upstream point (see `kernels/forest/tolls.py`). A stream is the aircraft of one separation class
that start from one point.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints, with_native_dtype
from solvers.exact.class_pooling import pool_classes
from solvers.exact.forest.rules import keep_cells
from solvers.exact.kernels.bound.network import BACKWARD, FORWARD, PathNetwork, make_network
from solvers.exact.kernels.bound.variable_fixing import cheapest_path_after
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.forest.ascent import raise_bound
from solvers.exact.kernels.forest.block import ForestRules, OpenOptions
from solvers.exact.kernels.forest.lagrangian import RelaxedProblem
from solvers.exact.kernels.forest.paths import PathArrays
from solvers.exact.kernels.forest.ready import CompletionBound
from solvers.exact.kernels.forest.tolls import Tolls
from solvers.exact.kernels.meter import WorkMeter

_FIRST_POOLS = 12
# The step size shrinks as a turn converges. The next turn has a new network, so it grows again.
_STEP_SIZE_GROWTH = 3
_SWEEPS_TO_BUILD = 8
_MAX_LINKS = 6_000_000


class PricedCells(NamedTuple):
    """The cells that may still be in a better schedule, with what the bound says of each."""

    options: OpenOptions
    prices: Floats
    onward: CompletionBound
    tolled: Floats
    """For each cell, its cost plus the least tolls on the way to it."""
    promise: Floats
    """For each cell, its tolled cost plus the cheapest priced path after it."""
    detour: Floats
    """For each cell, by how much the bound rises if the cell must be used."""

    def keep_cells(self, kept: Bools) -> "PricedCells":
        """Return a copy with only the cells for which `kept` is true."""
        by_cell = (each[kept] for each in (self.tolled, self.promise, self.detour))
        return PricedCells(keep_cells(self.options, kept), self.prices, self.onward, *by_cell)


class _Final(NamedTuple):
    """The options that end at one final point, as a problem with one point."""

    point: int
    cell: Ints
    """The block's number for each of `cells`."""
    cells: Cells
    aircraft: Ints
    pool: Ints
    """For each option, the pool of its stream."""
    tau: Ints
    """The least interval between pools, in seconds."""
    streams: Ints
    """A row for each stream: its separation class, first point and pool."""


class ForestRelaxation:
    """Holds the cells that may still be in a better schedule, and the multipliers."""

    def __init__(
        self,
        path_arrays: PathArrays,
        rules: ForestRules,
        options: OpenOptions,
        prices: Floats,
        queue: Ints,
    ) -> None:
        """Start from `prices` and no tolls. `queue` is the likely order of the aircraft."""
        self._options = options
        self._prices = prices
        self._path_arrays = path_arrays
        self._rules = rules
        self._pools = _FIRST_POOLS
        self._origin = int(options.cells.time.min())
        self._seconds = int(options.cells.time.max()) - self._origin + 1
        self._layout = self._toll_layout()
        self._tolls = np.zeros(self._layout.paid.size)
        self._queue = queue
        self._step_size = 0.0
        # An aircraft pays the tolls of many seconds, so each takes smaller steps than a price.
        # The last column of a row stands for no second, and never moves.
        scale = np.zeros_like(self._layout.paid)
        scale[:, :-1] = 1 / self._layout.occupancy.mean(axis=1, keepdims=True)
        self._scale = scale.ravel()
        # With no prices and nothing onward, the bound is simply that no cost is negative.
        none = np.zeros(0, np.int64)
        no_streams = np.zeros(rules.finals + 1, np.int64)
        nothing = CompletionBound(no_streams, none, none, none, 0, np.zeros((0, 1)), self._layout)
        cost = options.cells.cost
        self.priced = PricedCells(options, np.zeros(len(prices)), nothing, cost, cost, cost)
        self.sweep_steps = 1

    def tighten(self, target: float, cutoff: float, sweeps: int, meter: WorkMeter) -> float:
        """Improve the multipliers, drop the cells that they rule out, and return the bound.

        It makes up to `sweeps` shortest-path sweeps. `target` is the cost that the bound aims at,
        and a cell is dropped if no schedule through it can cost less than `cutoff`.
        """
        finals = self._finals()
        relaxed = self._relaxed_problem(finals)
        cells = len(relaxed.tolled_cost)
        links = relaxed.networks.successor.size
        self.sweep_steps = (
            (cells * (1 + self._layout.paid.shape[0]) + links // 2) // 3 + len(self._tolls) + 100
        )
        bound, self._step_size = raise_bound(
            relaxed,
            self._prices,
            self._tolls,
            self._scale,
            self._queue,
            _STEP_SIZE_GROWTH * self._step_size,
            target,
            cutoff,
            sweeps,
            self.sweep_steps,
            meter,
        )
        meter.spent[0] += _SWEEPS_TO_BUILD * self.sweep_steps
        if bound >= cutoff or meter.exhausted:
            return bound
        self._fix_cells(finals, relaxed, bound, cutoff, meter)
        everyone_has_a_cell = np.diff(self._options.start).all()
        return bound if everyone_has_a_cell else cutoff

    def _toll_layout(self) -> Tolls:
        path_arrays, rules, options = self._path_arrays, self._rules, self._options
        passed = np.unique(path_arrays.chain[path_arrays.first_point[options.number], 1:])
        tolled = passed[passed >= 0]
        occupancy = [rules.tau[rules.table[point]].min(axis=1) for point in tolled]
        origin = (self._origin - path_arrays.most[tolled]).tolist()
        row = np.full(len(path_arrays.depth) + 1, -1, np.int64)
        row[tolled] = np.arange(len(tolled))
        if path_arrays.between_finals and rules.finals > 1:
            row[-1] = len(tolled)
            at_finals = rules.tau[rules.table[: rules.finals]].min(axis=(0, 2))
            occupancy.append(np.minimum(at_finals, path_arrays.between_finals))
            origin.append(self._origin)
        seconds = self._seconds + int((path_arrays.most - path_arrays.least)[tolled].max(initial=0))
        return Tolls(
            row,
            np.array(origin, np.int64),
            np.array(occupancy, np.int64).reshape(len(origin), rules.tau.shape[1]),
            np.zeros((len(origin), seconds + 1)),
        )

    def _finals(self) -> list[_Final]:
        path_arrays, options, cells = self._path_arrays, self._options, self._options.cells
        first = path_arrays.first_point[options.number]
        ends_at, sizes = path_arrays.chain[first, 0], np.diff(cells.start)
        used = np.unique(ends_at).tolist()
        most = max(min(self._pools, math.isqrt(_MAX_LINKS // (len(used) * self._seconds))), 1)
        self._pools = 2 * most
        finals = []
        for point in used:
            own = ends_at == point
            aircraft = options.aircraft[own]
            # One number for each pair of a class and a first point, to find the distinct streams.
            codes = self._rules.kind[aircraft] * len(path_arrays.depth) + first[own]
            codes, stream = np.unique(codes, return_inverse=True)
            kinds, points = np.divmod(codes, len(path_arrays.depth))
            pool, tau = pool_classes(self._lifted_intervals(kinds, points), most)
            cell = np.flatnonzero(np.repeat(own, sizes))
            part = Cells(np.append(0, np.cumsum(sizes[own])), cells.time[cell], cells.cost[cell])
            streams = np.column_stack([kinds, points, pool])
            finals.append(_Final(point, cell, part, aircraft, pool[stream], tau, streams))
        pools = max(len(final.tau) for final in finals)
        return [
            each._replace(tau=np.pad(each.tau, (0, pools - len(each.tau)), constant_values=1))
            for each in finals
        ]

    def _lifted_intervals(self, kinds: Ints, first_points: Ints) -> Ints:
        """Return the least interval at the final point between each two streams.

        At each point that two share, that is the separation there, less what the later legs can
        make up.
        """
        path_arrays, rules = self._path_arrays, self._rules
        lifted = np.ones((len(kinds), len(kinds)), np.int64)
        for points in path_arrays.chain[first_points].T:
            shared = (points[:, None] == points) & (points >= 0)
            needed = rules.tau[rules.table[points][:, None], kinds[:, None], kinds]
            slack = path_arrays.most[points] - path_arrays.least[points]
            lifted = np.maximum(lifted, np.where(shared, needed - slack, 1))
        return lifted

    def _relaxed_problem(self, finals: list[_Final]) -> RelaxedProblem:
        path_arrays, cells = self._path_arrays, self._options.cells
        networks = [_network(final, FORWARD) for final in finals]
        for final, network in zip(finals, networks, strict=True):
            network.entry_cell[:] = final.cell[network.entry_cell]
        widest = (
            self._layout.paid.shape[1] + 2 * int((path_arrays.most - path_arrays.least).max()) + 2
        )
        return RelaxedProblem(
            path_arrays,
            self._rules.kind,
            self._options,
            self._layout,
            PathNetwork(*map(np.concatenate, zip(*networks, strict=True))),
            np.cumsum([0, *(len(network.best) for network in networks)], dtype=np.int64),
            np.cumsum([0, *(len(network.onward) for network in networks)], dtype=np.int64),
            self._rules.twin_count[[final.point for final in finals]],
            np.repeat(np.arange(len(cells.start) - 1, dtype=np.int64), np.diff(cells.start)),
            cells.cost.copy(),
            np.empty((path_arrays.chain.shape[1] + 1, widest)),
        )

    def _fix_cells(
        self,
        finals: list[_Final],
        relaxed: RelaxedProblem,
        bound: float,
        cutoff: float,
        meter: WorkMeter,
    ) -> None:
        """Keep only the cells through which some priced path stays below the cutoff."""
        tolled, networks = relaxed.tolled_cost, relaxed.networks
        promise, detour = tolled.copy(), np.empty(len(tolled))
        promise[networks.entry_cell] += networks.onward
        pools = len(finals[0].tau)
        table = np.zeros((len(finals) * pools, self._seconds + 1))
        for number, final in enumerate(finals):
            final = final._replace(cells=final.cells._replace(cost=tolled[final.cell]))
            before = cheapest_path_after(_network(final, BACKWARD), self._prices, meter)
            sizes = np.diff(final.cells.start)
            onward = promise[final.cell] - np.repeat(self._prices[final.aircraft], sizes)
            detour[final.cell] = before + onward - onward.min(initial=0)
            still_open = bound + detour[final.cell] < cutoff
            row = number * pools + np.repeat(final.pool, sizes)
            at = row * table.shape[1] + (final.cells.time - self._origin)
            np.minimum.at(table.ravel(), at[still_open], with_native_dtype(onward[still_open]))
        streams = np.concatenate(
            [np.add(each.streams, (0, 0, n * pools)) for n, each in enumerate(finals)]
        )
        counts = np.zeros(self._rules.finals + 1, np.int64)
        counts[[final.point + 1 for final in finals]] = [len(final.streams) for final in finals]
        kinds, first_points, rows = streams.T.copy()
        ahead = CompletionBound(
            np.cumsum(counts),
            kinds,
            first_points,
            rows,
            self._origin,
            np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1].copy(),
            self._layout,
        )
        priced = PricedCells(self._options, self._prices, ahead, tolled, promise, detour)
        self.priced = priced.keep_cells(bound + detour < cutoff)
        self._options = self.priced.options


def _network(final: _Final, direction: int) -> PathNetwork:
    network = make_network(final.cells, final.pool, final.tau, direction)
    network.entry_aircraft[:] = final.aircraft[network.entry_aircraft]
    return network
