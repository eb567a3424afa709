"""The planner's open sequence: the aircraft that are not frozen yet, and can be reordered."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from solvers.studies.capacity.operated.simulation.network import (
    AircraftProfile,
    GateTimes,
    Placing,
    final_time,
    gates_after,
    place,
)

# Leaving an aircraft unplaced costs more than any saving of delay.
_UNPLACED_COST = 1e9
# The cost has a quadratic term, with which a delay this long counts double. That spreads delay
# among the aircraft, and so keeps room in their windows.
_DOUBLE_COST_DELAY_S = 3600
# A new order must save more than rounding could.
_MIN_SAVING = 1e-3


@dataclass(slots=True)
class Inbound:
    """An aircraft that the planner can see."""

    number: int
    """Its index among the arrivals."""
    nominal: int
    """Its true undisturbed final time, in seconds."""
    kind: AircraftProfile
    drift: float
    """The error of its estimate, in seconds for each second still to fly."""
    estimate: float = 0
    """The planner's present estimate of `nominal`."""


class SequenceEntry(NamedTuple):
    """One aircraft in a sequence, with its plan."""

    aircraft: Inbound
    placing: Placing | None
    """Its path and times; None if it cannot be placed at this position."""
    cost: float
    """The total cost of this aircraft and all before it in the sequence."""
    free: GateTimes
    """The opening times of the gates after it has passed."""


class OpenSequence:
    """Aircraft in a planned order. Each has its earliest safe times, which minimises delay.

    Parameters
    ----------
    free
        The opening times of the gates after the frozen aircraft.
    gain
        The most seconds by which an aircraft may be sped up.
    """

    def __init__(self, free: GateTimes, gain: float = 0) -> None:
        self.free = free
        self.gain = gain
        self.steps: list[SequenceEntry] = []

    @property
    def unplaced(self) -> list[int]:
        """The positions of the aircraft that have no times."""
        return [at for at, step in enumerate(self.steps) if step.placing is None]

    @property
    def order(self) -> list[Inbound]:
        """The aircraft, from first to last."""
        return [step.aircraft for step in self.steps]

    def append(self, aircraft: Inbound) -> None:
        """Add `aircraft` at the end, and plan its times."""
        self.steps += self._plan_from(len(self.steps), [aircraft], math.inf)

    def retime(self, order: list[Inbound]) -> None:
        """Replace the sequence with the aircraft in `order`, and plan all their times again."""
        self.steps = self._plan_from(0, order, math.inf)

    def freeze_first(self) -> SequenceEntry:
        """Remove and return the first entry. The rest must stay behind it from now on."""
        first, *rest = self.steps
        self.free = first.free
        self.steps = [
            SequenceEntry(aircraft, placing, cost - first.cost, free)
            for aircraft, placing, cost, free in rest
        ]
        return first

    def advance(self, at: int, reach: int) -> None:
        """Move the aircraft at position `at` up by at most `reach` places, if that is cheaper."""
        if not self.is_late(at):
            return
        order = self.order
        moved = order[at]
        for to in range(at - 1, max(at - reach, 0) - 1, -1):
            must_stay_behind = moved.kind.group and order[to].kind.group == moved.kind.group
            if must_stay_behind:
                return
            self._replace_if_cheaper(to, [moved, *order[to:at], *order[at + 1 :]])

    def rearrange(self, count: int) -> None:
        """Give the last `count` aircraft the cheapest of all their orders, by branch and bound."""
        start = max(len(self.steps) - count, 0)
        if any(map(self.is_late, range(start + 1, len(self.steps)))):
            self._branch(self.steps[:start], self.order[start:])

    def _branch(self, steps: list[SequenceEntry], waiting: list[Inbound]) -> None:
        """Try each order of `waiting` after `steps`, and keep any that beats the present one."""
        cost, free = (steps[-1].cost, steps[-1].free) if steps else (0.0, self.free)
        placings = [place(each.kind, each.estimate, self.gain, free) for each in waiting]
        costs = list(map(_cost, waiting, placings))
        # Waiting behind more aircraft never costs less, so this is a lower bound.
        bound = cost + sum(costs) + _MIN_SAVING
        groups = set()
        for at, (aircraft, placing) in enumerate(zip(waiting, placings, strict=True)):
            if bound >= self.steps[-1].cost:
                return
            # Of a group that must keep its order, only the first aircraft can go next.
            group = aircraft.kind.group
            if group and group in groups:
                continue
            groups.add(group)
            after = free if placing is None else gates_after(placing, free)
            longer = [*steps, SequenceEntry(aircraft, placing, cost + costs[at], after)]
            if len(waiting) == 1:
                self.steps = longer
            else:
                self._branch(longer, waiting[:at] + waiting[at + 1 :])

    def is_late(self, at: int) -> bool:
        """Return whether the aircraft at position `at` is unplaced or delayed."""
        aircraft, placing, _, _ = self.steps[at]
        return placing is None or final_time(placing) > aircraft.estimate

    def _replace_if_cheaper(self, start: int, rest: list[Inbound]) -> None:
        """Replace the entries from `start` on with the aircraft `rest`, if that is cheaper."""
        if steps := self._plan_from(start, rest, self.steps[-1].cost - _MIN_SAVING):
            self.steps[start:] = steps

    def _plan_from(self, start: int, rest: list[Inbound], bound: float) -> list[SequenceEntry]:
        """Plan the aircraft `rest` from position `start` on; empty if the cost reaches `bound`."""
        cost = 0.0
        free = self.free
        if start > 0:
            _, _, cost, free = self.steps[start - 1]
        steps = []
        for aircraft in rest:
            placing = place(aircraft.kind, aircraft.estimate, self.gain, free)
            if placing is not None:
                free = gates_after(placing, free)
            cost += _cost(aircraft, placing)
            if cost >= bound:
                return []
            steps.append(SequenceEntry(aircraft, placing, cost, free))
        return steps


def _cost(aircraft: Inbound, placing: Placing | None) -> float:
    if placing is None:
        return _UNPLACED_COST
    delay = final_time(placing) - aircraft.estimate
    return delay + delay * delay / _DOUBLE_COST_DELAY_S if delay > 0 else 0
