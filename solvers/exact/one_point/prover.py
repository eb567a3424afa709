"""The bound and the label search, taking turns on one block until they meet."""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.meter import Meter
from solvers.exact.kernels.rules import Rules, make_rules
from solvers.exact.kernels.search.beam import BeamLimits, run_pass
from solvers.exact.kernels.search.dominance import make_dominance
from solvers.exact.kernels.search.moves import Search
from solvers.exact.kernels.traffic import Traffic
from solvers.exact.one_point.relaxation import Relaxation

_LARGEST_WITHOUT_BOUND = 7
_WIDTH_WITHOUT_BOUND = 64
_FIRST_WIDTH = 32
_WIDENING = 8
# Most layers are far narrower than the widest. So until a pass cuts something, a layer may be
# this many times its width, and all layers together may hold the states of the next pass.
_STRETCHES = 32, 8, 2
# That pays only where the bound leaves this share of the cells, and so is not worth waiting for.
_WEAK_BOUND = 0.9
_FEWEST_SWEEPS = 10
# The work that the bound gets in a turn, as a multiple of the last pass's.
_BOUND_WORK = 0.75
_MOST_SWEEPS = 500
_MOST_PASS_BYTES = 300_000_000
_MOST_HISTORY = 30_000_000


class Prover:
    """Looks for schedules below the incumbent's cutoff, or proves that its cells hold none."""

    def __init__(self, traffic: Traffic, members: Ints, incumbent: Incumbent, meter: Meter) -> None:
        self._traffic, self._members = traffic, members
        self._incumbent, self._meter = incumbent, meter
        self._rules = make_rules(traffic, members)

    def turns(self, cells: Cells, first_prices: Floats) -> Iterator[Ints | None]:
        incumbent, spent = self._incumbent, self._meter.spent
        queue = np.argsort(self._members if incumbent.times is None else incumbent.times)
        relaxation = Relaxation(self._rules, cells, first_prices, queue)
        if incumbent.times is None or self._has_few_orders():
            yield self._pass(relaxation, _room(self._rules, _WIDTH_WITHOUT_BOUND))
        width, sweeps = _FIRST_WIDTH, _FEWEST_SWEEPS
        while not incumbent.closed and _fits(self._rules, _room(self._rules, width)):
            target = 1.0 if incumbent.times is None else incumbent.cost
            incumbent.raise_bound(relaxation.tighten(target, incumbent.cutoff, sweeps, self._meter))
            yield None
            if incumbent.closed:
                return
            before = int(spent[0])
            weak = len(relaxation.cells.time) >= _WEAK_BOUND * len(cells.time)
            stretched = (_room(self._rules, width, each) for each in (_STRETCHES if weak else ()))
            roomy = (room for room in stretched if _fits(self._rules, room))
            yield self._pass(relaxation, next(roomy, _room(self._rules, width)))
            affordable = _BOUND_WORK * (spent[0] - before) / relaxation.sweep_steps
            sweeps = int(min(max(affordable, _FEWEST_SWEEPS), _MOST_SWEEPS))
            width *= _WIDENING

    def _has_few_orders(self) -> bool:
        """Whether the search is likely to finish sooner than a bound could be made."""
        if len(self._members) <= _LARGEST_WITHOUT_BOUND:
            return True
        weights = self._traffic.late_weight[self._members]
        alike = len(self._rules.tau) == 1 and weights.min() == weights.max()
        return bool(alike or not self._rules.unordered.any())

    def _pass(self, relaxation: Relaxation, room: BeamLimits) -> Ints | None:
        incumbent, cells = self._incumbent, relaxation.cells
        by_deadline = np.argsort(cells.time[cells.start[1:] - 1], kind="stable")
        dominance = make_dominance(
            self._traffic,
            self._members,
            self._rules,
            cells,
            relaxation.prices,
            relaxation.onward,
            by_deadline,
            self._meter,
        )
        slack_weight = 1.0 if incumbent.times is None else 0.0
        times = np.empty_like(self._members)
        search = Search(self._rules, cells, dominance, incumbent.cutoff, slack_weight)
        cost, cut = run_pass(search, room, times, self._meter)
        incumbent.raise_bound(min(cost, cut))
        return times if cost < np.inf else None


def _room(rules: Rules, width: int, stretch: int = 1) -> BeamLimits:
    count, labels = len(rules.kind), 32 * width + 4096
    moves = 1 << (max(8, 2 * stretch) * width + 4 * count + 512).bit_length()
    history = min(2 * count * labels + 50_000, _MOST_HISTORY)
    return BeamLimits(
        stretch * width, moves, stretch * labels, history, stretch, _WIDENING * count * width
    )


def _fits(rules: Rules, room: BeamLimits) -> bool:
    kinds, words = rules.kind_bits.shape
    return bool(room.moves * (120 + 8 * words + 4 * kinds) + 48 * room.labels <= _MOST_PASS_BYTES)
