"""The orders in which nobody moves far, as in Balas and Simonetti's dynamic programme."""

from collections.abc import Iterator

from solvers.model.scenario import Scenario

Served = tuple[int, frozenset[int]]
"""The first place in nominal order that waits, and the later places that are served."""

NOBODY: Served = 0, frozenset()


class NearOrders:
    def __init__(self, scenario: Scenario, reach: int) -> None:
        self._order, self._reach = scenario.nominal_order.tolist(), reach
        self._groups = scenario.order_groups[scenario.nominal_order].tolist()

    def after(self, state: Served) -> Iterator[tuple[int, Served]]:
        """Each aircraft that may pass next, with the state to which that leads."""
        (waiting, served), count, groups_ahead = state, len(self._order), set()
        for place in range(waiting, min(waiting + self._reach, count)):
            if place in served or (group := self._groups[place]) in groups_ahead:
                continue
            if group >= 0:
                groups_ahead.add(group)
            done = served | {place}
            head = next(p for p in range(waiting, count + 1) if p not in done)
            yield self._order[place], (head, frozenset(p for p in done if p > head))
