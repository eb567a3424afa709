"""Choosing the two aircraft that move in a landscape, and the times at which the rest are held."""

from collections.abc import Sequence

import numpy as np

from merge_gui.views.traffic.schedule import same_traffic
from solvers import Result, Scenario
from solvers.arrays import Ints
from solvers.model.points import Passes
from solvers.studies.landscape.pair import Pair, in_nominal_order, tightest_pair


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
    """Chooses the pair: the selected aircraft, completed by those with the least time to spare.

    The pair is kept while only the criterion changes, so that a slider reshapes one landscape
    instead of jumping between several.
    """

    def __init__(self) -> None:
        self._pair: Pair | None = None
        self._chosen_for: tuple[Scenario, Sequence[str]] | None = None
        self._criterion_changed = False

    def forget(self) -> None:
        """Make the next call of `choose` choose afresh."""
        self._chosen_for = None

    def choose(
        self, scenario: Scenario, times: Ints, selection: Sequence[str], result: Result | None
    ) -> Pair | None:
        """Return the indices of the two aircraft, or None if there are not two."""
        selected = [scenario.index_of[each] for each in selection if each in scenario.index_of]
        if len(selected) >= 2:
            self.forget()
            return in_nominal_order(scenario, (selected[-2], selected[-1]))
        if self._can_keep_pair(scenario, selection):
            return self._pair
        if not selected and result is not None and result.times is None:
            # There is no schedule, so prefer two of the aircraft that the result names as
            # conflicting.
            at_fault = [scenario.index_of[i] for i in result.conflict if i in scenario.index_of]
            if (among := tightest_pair(scenario.subset(at_fault), times[at_fault])) is not None:
                self.forget()
                return in_nominal_order(scenario, (at_fault[among[0]], at_fault[among[1]]))
        including = selected[0] if selected else None
        passes = held_passes(scenario, result)
        self._pair = tightest_pair(scenario, times, including=including, passes=passes)
        self._chosen_for, self._criterion_changed = (scenario, selection), False
        return self._pair

    def _can_keep_pair(self, scenario: Scenario, selection: Sequence[str]) -> bool:
        if self._chosen_for is None:
            return False
        before, selected_before = self._chosen_for
        self._criterion_changed |= scenario.criterion != before.criterion
        return (
            self._criterion_changed
            and selection == selected_before
            and same_traffic(scenario, before)
        )


def next_pair(times: Ints, pair: Pair, step: int) -> Pair:
    """Return the neighbours one place later in the queue, or one place earlier if `step` is −1."""
    order = np.argsort(times, kind="stable").tolist()
    place = (min(map(order.index, pair)) + step) % (len(order) - 1)
    return order[place], order[place + 1]
