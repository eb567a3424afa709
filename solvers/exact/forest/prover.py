"""The bound and the label search, taking turns on one block with points until they meet."""

from collections.abc import Generator, Iterator
from copy import copy

import numpy as np

from solvers.arrays import Ints
from solvers.exact.forest.relaxation import PricedCells, Relaxation
from solvers.exact.forest.search import LabelSearch
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.meter import Meter

_LARGEST_WITHOUT_BOUND = 4
_FIRST_WIDTH = 64
_WIDENING = 4
_FEWEST_SWEEPS = 15
_MOST_SWEEPS = 2000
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


class Prover:
    """Looks for schedules below the incumbent's cutoff, or proves that its cells hold none."""

    def __init__(
        self,
        relaxation: Relaxation,
        search: LabelSearch,
        reach: int,
        incumbent: Incumbent,
        meter: Meter,
    ) -> None:
        self._relaxation, self._search = relaxation, search
        self._stride = reach // _STRIDES_IN_REACH
        self._incumbent, self._meter = incumbent, meter

    def turns(self) -> Iterator[Ints | None]:
        incumbent, relaxation, spent = self._incumbent, self._relaxation, self._meter.spent
        if incumbent.times is None or len(relaxation.priced.prices) <= _LARGEST_WITHOUT_BOUND:
            yield self._full_pass(_FIRST_WIDTH)
        width, sweeps, bound = _FIRST_WIDTH, _FEWEST_SWEEPS, -np.inf
        while not incumbent.closed and self._search.fits(width):
            cost, earlier, begun = incumbent.cost, bound, int(spent[0])
            target = 1.0 if incumbent.times is None else cost
            bound = relaxation.tighten(target, incumbent.cutoff, sweeps, self._meter)
            incumbent.raise_bound(bound)
            yield None
            if incumbent.closed or self._meter.exhausted:
                return
            before = int(spent[0])
            width = yield from self._passes(width, before + _LEAST_SEARCH_WORK * (before - begun))
            stalled = incumbent.cost == cost and bound - earlier < _STALLED * (target - bound)
            affordable = (
                0 if stalled else _BOUND_WORK * (spent[0] - before) / relaxation.sweep_steps
            )
            sweeps = int(min(max(affordable, _FEWEST_SWEEPS), _MOST_SWEEPS))

    def _passes(self, width: int, until: float) -> Generator[Ints | None, None, int]:
        """Ever wider ones, until the meter shows `until`. Returns the next width."""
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
        """Few times, and so many orders; then every second around the schedule found."""
        priced = self._relaxation.priced
        found = self._search.run(priced, self._incumbent, width, self._stride)
        self._incumbent.raise_bound(found.bound)
        yield found.schedule
        if found.schedule is not None and not self._incumbent.closed:
            nearby = _around(priced, found.cells, self._stride)
            # A copy, so that the tables of all the cells are still there for the full pass.
            yield copy(self._search).run(nearby, self._incumbent, _POLISHING_WIDTH).schedule


def _around(priced: PricedCells, cells: Ints, reach: int) -> PricedCells:
    """These cells, and those of the same options within so many cells."""
    start = priced.options.cells.start
    option = np.searchsorted(start, cells, side="right") - 1
    near = cells[:, np.newaxis] + np.arange(-reach, reach + 1)
    kept = np.zeros(len(priced.promise), np.bool_)
    kept[near.clip(start[option, np.newaxis], start[option + 1, np.newaxis] - 1)] = True
    return priced.keeping(kept)
