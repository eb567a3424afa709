"""A simulated arrival manager, which gives each arriving aircraft a slot.

It sees an aircraft only from a horizon before its nominal time, re-plans as more appear, and
freezes each slot some time before it is flown. It aims first to place every aircraft, and then for
the least delay. For that it tries every order of each new aircraft and the three before it, so its
plans are safe but not proved optimal. It speeds aircraft up only if that places more of them.
"""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

from solvers.model.study.settings import Operation
from solvers.studies.capacity.operated.simulation.network import (
    GateNetwork,
    Placing,
    delaying_point,
    final_time,
)
from solvers.studies.capacity.operated.simulation.sequence import Inbound, OpenSequence
from solvers.traffic.source import TrafficArrival

# The number of unfrozen aircraft is limited, for speed. Aircraft further back in the queue hardly
# affect which one should go first.
_MAX_OPEN_BASE = 8
_MAX_OPEN_PER_FINAL = 4
_REORDER_DEPTH = 4
_MAX_LOOKAHEAD_S = 7200


class FrozenSlot(NamedTuple):
    """The plan with which one aircraft was frozen."""

    aircraft: Inbound
    placing: Placing | None
    """Its path and times. None if it could not be placed; it then diverts, and delays nobody."""
    waits_for: str | None
    """The point that delayed it or left it without a time; None if it is not late."""


def draw_normal(draw: random.Random) -> float:
    """Draw a standard normal number by the Box–Muller transform.

    `Random.gauss` is not used, because only `random()` gives the same numbers in every Python
    version.
    """
    return math.sqrt(-2 * math.log1p(-draw.random())) * math.cos(math.tau * draw.random())


class ArrivalManager:
    """Plans one run of traffic. Use a new instance for each run.

    Parameters
    ----------
    network
        The design's separation rules, including the buffer.
    operation
        Gives the horizon, the freeze time and the drift of the estimates.
    reorders
        Whether aircraft may be reordered. If not, it is first come, first served.
    """

    def __init__(
        self, network: GateNetwork, operation: Operation, *, reorders: bool = True
    ) -> None:
        self._network = network
        self._operation = operation
        self._reorders = reorders and network.design.order != "nominal"
        self._horizon = min(operation.horizon, operation.freeze + _MAX_LOOKAHEAD_S)
        self._max_open = _MAX_OPEN_BASE + _MAX_OPEN_PER_FINAL * max(len(network.design.finals), 1)
        self._open = OpenSequence(network.empty_sky())
        self._now = -math.inf

    def slots(self, arrivals: list[TrafficArrival], seed: int) -> Iterator[FrozenSlot]:
        """Yield a slot for each of `arrivals`, which must be in nominal order.

        Slots come in the order of freezing, which is also the order at every point. `seed` is for
        the errors of the estimates.
        """
        draw = random.Random(f"drift {seed}")
        drift_per_second = self._operation.drift / 60
        for number, arrival in enumerate(arrivals):
            seen_at = arrival.nominal - self._horizon
            while self._open.steps:
                freeze_at = self._next_freeze_time()
                if freeze_at >= seen_at and len(self._open.steps) < self._max_open:
                    break
                yield self._freeze_first(freeze_at)
            self._now = max(self._now, seen_at)
            profile = self._network.kind_of(arrival)
            drift = drift_per_second * draw_normal(draw) if drift_per_second else 0
            self._admit(Inbound(number, arrival.nominal, profile, drift))
        while self._open.steps:
            yield self._freeze_first(self._next_freeze_time())

    def _next_freeze_time(self) -> float:
        aircraft, placing, _, _ = self._open.steps[0]
        planned = aircraft.estimate if placing is None else final_time(placing)
        return max(planned - self._operation.freeze, self._now)

    def _update_estimate(self, aircraft: Inbound) -> None:
        seconds_to_fly = max(aircraft.nominal - self._now, 0)
        aircraft.estimate = aircraft.nominal + round(aircraft.drift * seconds_to_fly)

    def _admit(self, aircraft: Inbound) -> None:
        """Add a newly seen aircraft at the end of the sequence, and reorder if it is late there."""
        self._update_estimate(aircraft)
        sequence = self._open
        last = len(sequence.steps)
        sequence.append(aircraft)
        if self._reorders and sequence.is_late(last):
            if sequence.steps[last].placing is None:
                sequence.advance(last, reach=last)
            sequence.rearrange(_REORDER_DEPTH)

    def _freeze_first(self, now: float) -> FrozenSlot:
        """Re-plan with the estimates of second `now`, and fix the first aircraft's slot."""
        self._now = now
        sequence = self._open
        if self._operation.drift:
            order = sequence.order
            for aircraft in order:
                self._update_estimate(aircraft)
            sequence.retime(order)
        if self._reorders and len(sequence.steps) > 1:
            # This is the last chance for the second aircraft to go first.
            sequence.advance(1, reach=1)
        if sequence.unplaced:
            sequence = self._make_room()
        gates_before = sequence.free
        late = sequence.is_late(0)
        aircraft, placing, _, _ = sequence.freeze_first()
        if sequence is not self._open:
            # Only the frozen aircraft is sped up for certain. The others are decided in their turn.
            self._open.free = sequence.free
            self._open.retime(sequence.order)
        point = delaying_point(aircraft.kind, placing, gates_before) if late else None
        return FrozenSlot(aircraft, placing, point)

    def _make_room(self) -> OpenSequence:
        """Try to place the first unplaced aircraft, by moving it up and by speeding others up.

        Returns a sped-up copy of the open sequence if that places more, and else the sequence.
        """
        sped_up = OpenSequence(self._open.free, gain=self._horizon)
        sped_up.retime(self._open.order)
        if self._reorders:
            for sequence in (self._open, sped_up):
                if sequence.unplaced:
                    sequence.advance(sequence.unplaced[0], _REORDER_DEPTH)
        return sped_up if len(sped_up.unplaced) < len(self._open.unplaced) else self._open
