"""Choosing the two aircraft that move in a landscape, and the times at which the rest are held."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from merge_gui.views.traffic.schedule import same_traffic
from solvers import Result, Scenario
from solvers.arrays import Ints
from solvers.classic.descent.terms import ConstraintTerms
from solvers.model.points import Passes
from solvers.studies.landscape.highlights import clearest_pair, has_room
from solvers.studies.landscape.pair import Pair, in_nominal_order, tightest_pair
from solvers.studies.landscape.surface import Landscape


def held_times(scenario: Scenario, result: Result | None) -> Ints:
    """Return the time at which each aircraft is held, in scenario seconds.

    If the result is for an earlier scenario or has no schedule, an aircraft takes its pinned time,
    else its time in the result, else its nominal time.
    """
    if result is not None and result.times is not None and result.scenario is scenario:
        return np.array(result.times, dtype=np.int64)
    known = {} if result is None else result.schedule
    return np.array(
        [known.get(a.id, a.nominal) if a.pinned is None else a.pinned for a in scenario.aircraft],
        dtype=np.int64,
    )


def held_passes(scenario: Scenario, result: Result | None) -> list[Passes] | None:
    """Return each aircraft's times at every point, as far as the result has them."""
    if result is None or result.passes is None:
        return None
    known = dict(zip(result.scenario.ids, result.passes, strict=True))
    return [known.get(name, {}) for name in scenario.ids]


class PairChoice:
    """Chooses the pair: the selected aircraft, completed by those that give the clearest landscape.

    The pair is kept during a drag, and while only the criterion or the separation changes. One
    landscape then changes its shape, instead of jumping between several.
    """

    def __init__(self) -> None:
        self._pair: Pair | None = None
        self._chosen_for: tuple[Scenario, Sequence[str]] | None = None
        self._slider_moved = False

    def forget(self) -> None:
        """Make the next call of `choose` choose afresh."""
        self._chosen_for = None

    def choose(
        self,
        scenario: Scenario,
        selection: Sequence[str],
        result: Result | None,
        terms: ConstraintTerms | None,
        *,
        dragging: bool,
    ) -> Landscape | None:
        """Return the landscape of the chosen pair, or None if there are not two aircraft."""
        times, passes = held_times(scenario, result), held_passes(scenario, result)
        landscape_of = partial(Landscape, scenario, times, terms=terms, passes=passes)
        selected = [scenario.index_of[each] for each in selection if each in scenario.index_of]
        if len(selected) >= 2:
            self.forget()
            return landscape_of(in_nominal_order(scenario, (selected[-2], selected[-1])))
        is_stale = result is not None and result.scenario is not scenario
        is_solved = result is not None and result.safe and not is_stale
        if self._pair is not None and self._can_keep_pair(
            scenario, selection, dragging or is_stale
        ):
            kept = landscape_of(self._pair)
            if not is_solved or has_room(kept):
                return kept
        if not selected and (at_fault := _pair_at_fault(scenario, times, result)) is not None:
            self.forget()
            return landscape_of(at_fault)
        if len(scenario) < 2:
            return None
        including = selected[0] if selected else None
        pair = clearest_pair(scenario, times, including=including, passes=passes)
        self._pair = pair or tightest_pair(scenario, times, including=including, passes=passes)
        self._chosen_for = scenario, selection
        self._slider_moved = False
        return None if self._pair is None else landscape_of(self._pair)

    def _can_keep_pair(self, scenario: Scenario, selection: Sequence[str], in_flux: bool) -> bool:
        if self._chosen_for is None:
            return False
        before, selected_before = self._chosen_for
        if selection != selected_before:
            return False
        if in_flux and scenario.ids == before.ids:
            return True
        if scenario.separation != before.separation:
            self._slider_moved = True
            return scenario.aircraft == before.aircraft
        self._slider_moved |= scenario.criterion != before.criterion
        return self._slider_moved and same_traffic(scenario, before)


def _pair_at_fault(scenario: Scenario, times: Ints, result: Result | None) -> Pair | None:
    """With no schedule, return the tightest two of the aircraft that the result blames."""
    if result is None or result.times is not None:
        return None
    at_fault = [scenario.index_of[each] for each in result.conflict if each in scenario.index_of]
    if (among := tightest_pair(scenario.subset(at_fault), times[at_fault])) is None:
        return None
    return in_nominal_order(scenario, (at_fault[among[0]], at_fault[among[1]]))


def next_pair(times: Ints, pair: Pair, step: int) -> Pair:
    """Return the neighbours one place later in the queue, or one place earlier if `step` is −1."""
    order = np.argsort(times, kind="stable").tolist()
    place = (min(map(order.index, pair)) + step) % (len(order) - 1)
    return order[place], order[place + 1]
