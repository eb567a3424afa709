"""The Lagrangian bound of a block at one merge point.

Each aircraft has a price, its Lagrange multiplier. `kernels/bound/network.py` explains how prices
give a lower bound.
"""

import math

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.class_pooling import pool_classes
from solvers.exact.kernels.bound.network import BACKWARD, FORWARD, make_network
from solvers.exact.kernels.bound.pricing import raise_bound
from solvers.exact.kernels.bound.variable_fixing import cheapest_path_after, rule_out
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.rules import OnePointRules

# Each turn tells twice as many separation classes apart, which is slower but tightens the bound.
_FIRST_KINDS = 12
_MAX_LINKS = 12_000_000
# The step size shrinks as a turn converges. The next turn has a new network, so it grows again.
_STEP_SIZE_GROWTH = 3


class OnePointRelaxation:
    """Holds the cells that may still be in a better schedule, and the prices that bound them."""

    def __init__(
        self, rules: OnePointRules, cells: Cells, first_prices: Floats, queue: Ints
    ) -> None:
        """Start from `first_prices`. `queue` is the likely order of the aircraft."""
        self.cells = cells
        # With no prices and nothing onward, the bound is simply that no cost is negative.
        self.prices = np.zeros(len(queue))
        self.onward = np.zeros(len(cells.time))
        self._next_prices = first_prices
        self._queue = queue
        self._step_size = 0.0
        self._rules = rules
        self._kinds = _FIRST_KINDS

    @property
    def sweep_steps(self) -> float:
        """An estimate of the work of one shortest-path sweep."""
        return len(self.cells.time) * (1 + min(self._kinds, len(self._rules.tau)) / 2) / 3 + 500

    def tighten(self, target: float, cutoff: float, sweeps: int, meter: WorkMeter) -> float:
        """Improve the prices, drop the cells that they rule out, and return the bound.

        It makes up to `sweeps` shortest-path sweeps. `target` is the cost that the bound aims at,
        and a cell is dropped if no schedule through it can cost less than `cutoff`.
        """
        seconds = int(self.cells.time.max()) - int(self.cells.time.min()) + 1
        kinds = max(min(self._kinds, math.isqrt(_MAX_LINKS // seconds)), 1)
        pool, tau = pool_classes(self._rules.tau, kinds)
        kind = pool[self._rules.kind]
        self._kinds = 2 * kinds
        prices = self._next_prices.copy()
        network = make_network(self.cells, kind, tau, FORWARD)
        bound, self._step_size = raise_bound(
            network,
            prices,
            self._queue,
            _STEP_SIZE_GROWTH * self._step_size,
            target,
            cutoff,
            sweeps,
            meter,
        )
        if bound >= cutoff or meter.exhausted:
            return bound
        after = cheapest_path_after(network, prices, meter)
        del network
        before = cheapest_path_after(make_network(self.cells, kind, tau, BACKWARD), prices, meter)
        self.cells, self.onward = rule_out(self.cells, before, after, prices, cutoff)
        self.prices = self._next_prices = prices
        everyone_has_a_cell = np.diff(self.cells.start).all()
        return bound if everyone_has_a_cell else cutoff
