"""Proving a block's optimum with several points: the bound and the label search take turns.

A coarse pass of the search tries times some seconds apart, and so reaches many orders. A full pass
tries every second, and is the proof once it has to cut nothing off.
"""

from collections.abc import Generator, Iterator
from copy import copy

import numpy as np

from solvers.arrays import Ints
from solvers.exact.forest.relaxation import ForestRelaxation, PricedCells
from solvers.exact.forest.search import LabelSearch
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.meter import WorkMeter

_LARGEST_WITHOUT_BOUND = 4
_FIRST_WIDTH = 64
_WIDENING = 4
_MIN_SWEEPS = 15
_MAX_SWEEPS = 2000
# The work that the bound gets in a turn, as a multiple of the last search's.
_BOUND_WORK = 1
# Passes go on until they have had this share of the work of the bound before them.
_LEAST_SEARCH_WORK = 0.5
# A turn of the bound that closes less than this share of its gap is not given more work.
_STALLED = 0.05
_STRIDES_IN_REACH = 16
_WIDEST_COARSE = 4096
_POLISHING_WIDTH = 256
# After a coarse pass that saves this share, the bound can rule out more before a full one.
_LARGE_SAVING = 0.03


class ForestProver:
    """Looks for schedules below the incumbent's cutoff, or proves that the cells hold none.

    `reach` is the distance in seconds at which aircraft cannot hinder each other.
    """

    def __init__(
        self,
        relaxation: ForestRelaxation,
        search: LabelSearch,
        reach: int,
        incumbent: Incumbent,
        meter: WorkMeter,
    ) -> None:
        self._relaxation = relaxation
        self._search = search
        self._stride = reach // _STRIDES_IN_REACH
        self._incumbent = incumbent
        self._meter = meter

    def turns(self) -> Iterator[Ints | None]:
        """Yield after each turn the better schedule that it found, or None.

        It ends with the proof, or when a wider beam would not fit in memory.
        """
        incumbent = self._incumbent
        relaxation = self._relaxation
        spent = self._meter.spent
        if incumbent.times is None or len(relaxation.priced.prices) <= _LARGEST_WITHOUT_BOUND:
            yield self._full_pass(_FIRST_WIDTH)
        width = _FIRST_WIDTH
        sweeps = _MIN_SWEEPS
        bound = -np.inf
        while not incumbent.closed and self._search.fits(width):
            cost = incumbent.cost
            earlier_bound = bound
            turn_start = int(spent[0])
            target = 1.0 if incumbent.times is None else cost
            bound = relaxation.tighten(target, incumbent.cutoff, sweeps, self._meter)
            incumbent.raise_bound(bound)
            yield None
            if incumbent.closed or self._meter.exhausted:
                return
            search_start = int(spent[0])
            search_end = search_start + _LEAST_SEARCH_WORK * (search_start - turn_start)
            width = yield from self._passes(width, search_end)
            stalled = incumbent.cost == cost and bound - earlier_bound < _STALLED * (target - bound)
            affordable = (
                0 if stalled else _BOUND_WORK * (spent[0] - search_start) / relaxation.sweep_steps
            )
            sweeps = int(min(max(affordable, _MIN_SWEEPS), _MAX_SWEEPS))

    def _passes(self, width: int, until: float) -> Generator[Ints | None, None, int]:
        """Run ever wider passes until the meter shows `until`. Return the next width."""
        incumbent = self._incumbent
        while not incumbent.closed and self._search.fits(width):
            cost = incumbent.cost
            if self._stride > 1 and width <= _WIDEST_COARSE and cost < np.inf:
                yield from self._coarse_pass(width)
            if self._meter.spent[0] < until or incumbent.cost >= (1 - _LARGE_SAVING) * cost:
                yield self._full_pass(width)
                width *= _WIDENING
            if self._meter.spent[0] >= until or self._meter.exhausted:
                break
        return width

    def _full_pass(self, width: int) -> Ints | None:
        found = self._search.run(self._relaxation.priced, self._incumbent, width)
        self._incumbent.raise_bound(found.bound)
        return found.schedule

    def _coarse_pass(self, width: int) -> Iterator[Ints | None]:
        """Search times some seconds apart, and then every second around the schedule found."""
        priced = self._relaxation.priced
        found = self._search.run(priced, self._incumbent, width, self._stride)
        self._incumbent.raise_bound(found.bound)
        yield found.schedule
        if found.schedule is not None and not self._incumbent.closed:
            nearby = _cells_around(priced, found.cells, self._stride)
            # A copy, so that the tables of all the cells are still there for the full pass.
            yield copy(self._search).run(nearby, self._incumbent, _POLISHING_WIDTH).schedule


def _cells_around(priced: PricedCells, cells: Ints, reach: int) -> PricedCells:
    """Return only these cells, and those of the same options within `reach` cells of them."""
    start = priced.options.cells.start
    option = np.searchsorted(start, cells, side="right") - 1
    near = cells[:, np.newaxis] + np.arange(-reach, reach + 1)
    kept = np.zeros(len(priced.promise), np.bool_)
    kept[near.clip(start[option, np.newaxis], start[option + 1, np.newaxis] - 1)] = True
    return priced.keep_cells(kept)
