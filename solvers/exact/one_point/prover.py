"""Proving a block's optimum at one merge point: the bound and the label search take turns.

The bound discards cells and the search looks for cheaper schedules, so each helps the other. The
search is a beam, which is wider in each turn until it has to cut nothing off.
"""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.rules import OnePointRules, make_rules
from solvers.exact.kernels.search.beam import BeamLimits, run_pass
from solvers.exact.kernels.search.dominance import make_dominance
from solvers.exact.kernels.search.moves import PassInput
from solvers.exact.kernels.traffic import TrafficArrays
from solvers.exact.one_point.relaxation import OnePointRelaxation

_LARGEST_WITHOUT_BOUND = 7
_WIDTH_WITHOUT_BOUND = 64
_FIRST_WIDTH = 32
_WIDENING = 8
# Most layers are far narrower than the widest. So until a pass cuts something off, one layer may
# exceed the beam's width by the largest of these factors that fits in memory.
_BEAM_WIDTH_FACTORS = 32, 8, 2
# That pays only where the bound is weak: where it leaves at least this share of the cells.
_WEAK_BOUND_SHARE = 0.9
_MIN_SWEEPS = 10
# The work that the bound gets in a turn, as a multiple of the last pass's.
_BOUND_WORK = 0.75
_MAX_SWEEPS = 500
_MAX_PASS_BYTES = 300_000_000
_MAX_HISTORY = 30_000_000


class OnePointProver:
    """Looks for schedules below the incumbent's cutoff, or proves that the cells hold none."""

    def __init__(
        self, traffic: TrafficArrays, members: Ints, incumbent: Incumbent, meter: WorkMeter
    ) -> None:
        self._traffic = traffic
        self._members = members
        self._incumbent = incumbent
        self._meter = meter
        self._rules = make_rules(traffic, members)

    def turns(self, cells: Cells, first_prices: Floats) -> Iterator[Ints | None]:
        """Yield after each turn the better schedule that it found, or None.

        It ends with the proof, or when a wider beam would not fit in memory. `first_prices` are the
        Lagrange multipliers from which the bound starts.
        """
        incumbent = self._incumbent
        spent = self._meter.spent
        queue = np.argsort(self._members if incumbent.times is None else incumbent.times)
        relaxation = OnePointRelaxation(self._rules, cells, first_prices, queue)
        if incumbent.times is None or self._has_few_orders():
            yield self._pass(relaxation, _beam_limits(self._rules, _WIDTH_WITHOUT_BOUND))
        width = _FIRST_WIDTH
        sweeps = _MIN_SWEEPS
        while not incumbent.closed and _fits(self._rules, _beam_limits(self._rules, width)):
            target = 1.0 if incumbent.times is None else incumbent.cost
            incumbent.raise_bound(relaxation.tighten(target, incumbent.cutoff, sweeps, self._meter))
            yield None
            if incumbent.closed:
                return
            before = int(spent[0])
            bound_is_weak = len(relaxation.cells.time) >= _WEAK_BOUND_SHARE * len(cells.time)
            yield self._pass(relaxation, self._largest_limits(width, bound_is_weak))
            affordable = _BOUND_WORK * (spent[0] - before) / relaxation.sweep_steps
            sweeps = int(min(max(affordable, _MIN_SWEEPS), _MAX_SWEEPS))
            width *= _WIDENING

    def _largest_limits(self, width: int, bound_is_weak: bool) -> BeamLimits:
        if bound_is_weak:
            for factor in _BEAM_WIDTH_FACTORS:
                limits = _beam_limits(self._rules, width, factor)
                if _fits(self._rules, limits):
                    return limits
        return _beam_limits(self._rules, width)

    def _has_few_orders(self) -> bool:
        """Whether the search is likely to finish sooner than a bound could be made."""
        if len(self._members) <= _LARGEST_WITHOUT_BOUND:
            return True
        weights = self._traffic.late_weight[self._members]
        alike = len(self._rules.tau) == 1 and weights.min() == weights.max()
        return bool(alike or not self._rules.unordered.any())

    def _pass(self, relaxation: OnePointRelaxation, room: BeamLimits) -> Ints | None:
        incumbent = self._incumbent
        cells = relaxation.cells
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
        search = PassInput(self._rules, cells, dominance, incumbent.cutoff, slack_weight)
        cost, cut = run_pass(search, room, times, self._meter)
        incumbent.raise_bound(min(cost, cut))
        return times if cost < np.inf else None


def _beam_limits(rules: OnePointRules, width: int, stretch: int = 1) -> BeamLimits:
    """Return the sizes of a pass's arrays, for a beam of `width` states."""
    count = len(rules.kind)
    labels = 32 * width + 4096
    moves_needed = max(8, 2 * stretch) * width + 4 * count + 512
    moves = 2 ** moves_needed.bit_length()
    history = min(2 * count * labels + 50_000, _MAX_HISTORY)
    return BeamLimits(
        states=stretch * width,
        moves=moves,
        labels=stretch * labels,
        history=history,
        stretch=stretch,
        credit=_WIDENING * count * width,
    )


def _fits(rules: OnePointRules, room: BeamLimits) -> bool:
    """Return whether a pass of this size fits in memory, from the bytes of a move and a label."""
    kinds, words = rules.kind_bits.shape
    return bool(room.moves * (120 + 8 * words + 4 * kinds) + 48 * room.labels <= _MAX_PASS_BYTES)
