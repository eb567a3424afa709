"""The Lagrangian bound of one block with points: prices for aircraft, and tolls for seconds."""

import math
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints, plain
from solvers.exact.forest.rules import keeping
from solvers.exact.kernels.bound.network import Network, make_network
from solvers.exact.kernels.bound.variable_fixing import ways_on
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.forest.ascent import raise_bound
from solvers.exact.kernels.forest.block import BlockRules, Options
from solvers.exact.kernels.forest.lagrangian import Relaxed
from solvers.exact.kernels.forest.ready import Onward
from solvers.exact.kernels.forest.tolls import Tolls
from solvers.exact.kernels.forest.ways import Ways
from solvers.exact.kernels.meter import Meter
from solvers.exact.pooling import pooled

_FIRST_POOLS = 12
# The stride shrinks as a turn converges, and the next turn has a new network to explore.
_FRESH_START = 3
_SWEEPS_TO_BUILD = 8
_MOST_LINKS = 6_000_000


class PricedCells(NamedTuple):
    """The cells that are still in question, with what the bound says of each."""

    options: Options
    prices: Floats
    onward: Onward
    tolled: Floats
    """A cell's cost with the least tolls on the way to it."""
    promise: Floats
    """That, and the cheapest way on from it."""
    detour: Floats
    """What using it adds to the bound."""

    def keeping(self, kept: Bools) -> "PricedCells":
        by_cell = (each[kept] for each in (self.tolled, self.promise, self.detour))
        return PricedCells(keeping(self.options, kept), self.prices, self.onward, *by_cell)


class _Final(NamedTuple):
    """The options that end at one final point, as a problem with one point."""

    point: int
    cell: Ints
    """The block's number for each of `cells`."""
    cells: Cells
    aircraft: Ints
    pool: Ints
    """For each option."""
    tau: Ints
    streams: Ints
    """Rows of kind, first point and pool."""


class Relaxation:
    """Holds the cells that are still in question, and the multipliers that bound them."""

    def __init__(
        self, ways: Ways, rules: BlockRules, options: Options, prices: Floats, queue: Ints
    ) -> None:
        """`queue` is the likely order of the aircraft."""
        self._options, self._prices = options, prices
        self._ways, self._rules, self._pools = ways, rules, _FIRST_POOLS
        self._origin = int(options.cells.time.min())
        self._seconds = int(options.cells.time.max()) - self._origin + 1
        self._layout = self._toll_layout()
        self._tolls, self._queue, self._stride = np.zeros(self._layout.paid.size), queue, 0.0
        # A toll is paid for many seconds, so it moves that much less. The last place is no second.
        scale = np.zeros_like(self._layout.paid)
        scale[:, :-1] = 1 / self._layout.occupancy.mean(axis=1, keepdims=True)
        self._scale = scale.ravel()
        # With no prices and nothing onward, the bound is simply that no cost is negative.
        none, no_streams = np.zeros(0, np.int64), np.zeros(rules.finals + 1, np.int64)
        nothing = Onward(no_streams, none, none, none, 0, np.zeros((0, 1)), self._layout)
        self.priced = PricedCells(
            options, np.zeros(len(prices)), nothing, *[options.cells.cost] * 3
        )
        self.sweep_steps = 1

    def tighten(self, target: float, cutoff: float, sweeps: int, meter: Meter) -> float:
        """Improve the multipliers, drop the cells that they rule out, and return the bound."""
        finals = self._finals()
        relaxed = self._relaxed(finals)
        cells, links = len(relaxed.tolled_cost), relaxed.networks.successor.size
        self.sweep_steps = (
            (cells * (1 + self._layout.paid.shape[0]) + links // 2) // 3 + len(self._tolls) + 100
        )
        bound, self._stride = raise_bound(
            relaxed,
            self._prices,
            self._tolls,
            self._scale,
            self._queue,
            _FRESH_START * self._stride,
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
        return bound if np.diff(self._options.start).all() else cutoff

    def _toll_layout(self) -> Tolls:
        ways, rules, options = self._ways, self._rules, self._options
        passed = np.unique(ways.chain[ways.first_point[options.number], 1:])
        tolled = passed[passed >= 0]
        occupancy = [rules.tau[rules.table[point]].min(axis=1) for point in tolled]
        origin = (self._origin - ways.most[tolled]).tolist()
        row = np.full(len(ways.depth) + 1, -1, np.int64)
        row[tolled] = np.arange(len(tolled))
        if ways.between_finals and rules.finals > 1:
            row[-1] = len(tolled)
            at_finals = rules.tau[rules.table[: rules.finals]].min(axis=(0, 2))
            occupancy.append(np.minimum(at_finals, ways.between_finals))
            origin.append(self._origin)
        seconds = self._seconds + int((ways.most - ways.least)[tolled].max(initial=0))
        return Tolls(
            row,
            np.array(origin, np.int64),
            np.array(occupancy, np.int64).reshape(len(origin), rules.tau.shape[1]),
            np.zeros((len(origin), seconds + 1)),
        )

    def _finals(self) -> list[_Final]:
        ways, options, cells = self._ways, self._options, self._options.cells
        first = ways.first_point[options.number]
        ends_at, sizes = ways.chain[first, 0], np.diff(cells.start)
        used = np.unique(ends_at).tolist()
        most = max(min(self._pools, math.isqrt(_MOST_LINKS // (len(used) * self._seconds))), 1)
        self._pools = 2 * most
        finals = []
        for point in used:
            own = ends_at == point
            aircraft = options.aircraft[own]
            codes = self._rules.kind[aircraft] * len(ways.depth) + first[own]
            codes, stream = np.unique(codes, return_inverse=True)
            kinds, points = np.divmod(codes, len(ways.depth))
            pool, tau = pooled(self._lifted(kinds, points), most)
            cell = np.flatnonzero(np.repeat(own, sizes))
            part = Cells(np.append(0, np.cumsum(sizes[own])), cells.time[cell], cells.cost[cell])
            streams = np.column_stack([kinds, points, pool])
            finals.append(_Final(point, cell, part, aircraft, pool[stream], tau, streams))
        pools = max(len(final.tau) for final in finals)
        return [
            each._replace(tau=np.pad(each.tau, (0, pools - len(each.tau)), constant_values=1))
            for each in finals
        ]

    def _lifted(self, kinds: Ints, first_points: Ints) -> Ints:
        """The least final interval between streams: at each point that two share, the
        separation there less what the legs that follow can make up."""
        ways, rules = self._ways, self._rules
        lifted = np.ones((len(kinds), len(kinds)), np.int64)
        for points in ways.chain[first_points].T:
            shared = (points[:, None] == points) & (points >= 0)
            needed = rules.tau[rules.table[points][:, None], kinds[:, None], kinds]
            slack = ways.most[points] - ways.least[points]
            lifted = np.maximum(lifted, np.where(shared, needed - slack, 1))
        return lifted

    def _relaxed(self, finals: list[_Final]) -> Relaxed:
        ways, cells = self._ways, self._options.cells
        networks = [_network(final, 1) for final in finals]
        for final, network in zip(finals, networks, strict=True):
            network.entry_cell[:] = final.cell[network.entry_cell]
        widest = self._layout.paid.shape[1] + 2 * int((ways.most - ways.least).max()) + 2
        return Relaxed(
            ways,
            self._rules.kind,
            self._options,
            self._layout,
            Network(*map(np.concatenate, zip(*networks, strict=True))),
            np.cumsum([0, *(len(network.best) for network in networks)], dtype=np.int64),
            np.cumsum([0, *(len(network.onward) for network in networks)], dtype=np.int64),
            self._rules.twin_count[[final.point for final in finals]],
            np.repeat(np.arange(len(cells.start) - 1, dtype=np.int64), np.diff(cells.start)),
            cells.cost.copy(),
            np.empty((ways.chain.shape[1] + 1, widest)),
        )

    def _fix_cells(
        self, finals: list[_Final], relaxed: Relaxed, bound: float, cutoff: float, meter: Meter
    ) -> None:
        """Keep the cells through which some path stays below the cutoff, with their ways on."""
        tolled, networks = relaxed.tolled_cost, relaxed.networks
        promise, detour = tolled.copy(), np.empty(len(tolled))
        promise[networks.entry_cell] += networks.onward
        pools = len(finals[0].tau)
        table = np.zeros((len(finals) * pools, self._seconds + 1))
        for number, final in enumerate(finals):
            final = final._replace(cells=final.cells._replace(cost=tolled[final.cell]))
            before = ways_on(_network(final, -1), self._prices, meter)
            sizes = np.diff(final.cells.start)
            onward = promise[final.cell] - np.repeat(self._prices[final.aircraft], sizes)
            detour[final.cell] = before + onward - onward.min(initial=0)
            open_ = bound + detour[final.cell] < cutoff
            row = number * pools + np.repeat(final.pool, sizes)
            at = row * table.shape[1] + (final.cells.time - self._origin)
            np.minimum.at(table.ravel(), at[open_], plain(onward[open_]))
        streams = np.concatenate(
            [np.add(each.streams, (0, 0, n * pools)) for n, each in enumerate(finals)]
        )
        counts = np.zeros(self._rules.finals + 1, np.int64)
        counts[[final.point + 1 for final in finals]] = [len(final.streams) for final in finals]
        kinds, first_points, rows = streams.T.copy()
        ahead = Onward(
            np.cumsum(counts),
            kinds,
            first_points,
            rows,
            self._origin,
            np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1].copy(),
            self._layout,
        )
        priced = PricedCells(self._options, self._prices, ahead, tolled, promise, detour)
        self.priced = priced.keeping(bound + detour < cutoff)
        self._options = self.priced.options


def _network(final: _Final, direction: int) -> Network:
    network = make_network(final.cells, final.pool, final.tau, direction)
    network.entry_aircraft[:] = final.aircraft[network.entry_aircraft]
    return network
