"""Flies the planner's slots with random errors, and collects the statistics of a simulated run."""

import math
import random
from bisect import bisect_right, insort
from collections import Counter, defaultdict
from typing import NamedTuple, TypeVar

import numpy as np

from solvers.model.advice import Action, advise
from solvers.model.scenario import Scenario
from solvers.model.study.settings import Limits, Operation
from solvers.studies.capacity.operated.performance import (
    BATCHES,
    Estimate,
    LimitKind,
    Performance,
    Stack,
    StackLoad,
    Tally,
)
from solvers.studies.capacity.operated.simulation.network import Placing
from solvers.studies.capacity.operated.simulation.planner import FrozenSlot, draw_normal
from solvers.studies.capacity.operated.simulation.sequence import Inbound

_ROUNDING_S = 1e-4
_Key = TypeVar("_Key")


class _Pass(NamedTuple):
    """One aircraft's passage of one merge point."""

    row: int
    """Its row in the point's separation table."""
    time: float
    """Its planned time."""
    miss: float
    """The seconds by which it misses that time because the time is out of its reach."""
    error: float
    """Its random delivery error, in seconds."""


def stacks_of(design: Scenario, levels: int) -> dict[str, Stack]:
    """Return the holding stack of each route of `design` that has one, by the route's name.

    `levels` is the number of levels for a hold that does not give its own. On a chart, routes that
    hold at the same fix share one stack.
    """
    stacks = {}
    for route in design.routes:
        if route.hold is not None and route.hold.laps:
            name = f"{route.name} {route.hold.name or 'hold'}"
            stacks[route.name] = Stack(name, (route.name,), route.hold.levels or levels)
    if (chart := design.chart) is not None:
        fixes = {r.name: r.branches[0].hold for r in chart.routes if r.name in stacks}
        for name, fix in fixes.items():
            sharing = tuple(other for other in fixes if fixes[other] == fix)
            stacks[name] = Stack(f"the hold at {fix}", sharing, chart.hold_at[str(fix)].levels, fix)
    return stacks


class Delivery:
    """Accumulates the statistics of one run. Call `fly` with each slot, and then `performance`.

    Parameters
    ----------
    design
        The routes, points and separations.
    operation
        Gives the delivery error and the buffer.
    limits
        Gives the default number of stack levels, and the share that may find a stack full.
    counted
        The numbers of the aircraft that count in the statistics. Earlier ones are the warm-up.
    seed
        The seed of the delivery errors.
    """

    def __init__(
        self, design: Scenario, operation: Operation, limits: Limits, counted: range, seed: int
    ) -> None:
        self._operation = operation
        self._limits = limits
        self._counted = counted
        draw = random.Random(f"delivery {seed}")
        self._errors = [operation.delivery * draw_normal(draw) for _ in range(counted.stop)]
        self._separations = {
            p: rules.separation.table.tolist() for p, rules in design.rules_at.items()
        }
        self._between_finals_s = design.between_finals
        self._stacks = stacks_of(design, limits.levels)
        self._delay = Tally()
        self._unplaced = Tally()
        self._tight_infringed = Tally()
        self._infringed: defaultdict[str, Tally] = defaultdict(Tally)
        self._delays: list[float] = []
        self._delay_by_point: defaultdict[str | None, float] = defaultdict(float)
        self._unplaced_at: Counter[str | None] = Counter()
        self._unplaced_on: Counter[str | None] = Counter()
        # For each aircraft that holds: when it joins, when it leaves, and its batch.
        self._holding: defaultdict[Stack, list[tuple[float, float, int | None]]] = defaultdict(list)
        # The batch of each aircraft that passes a stack without holding.
        self._passing: defaultdict[Stack, list[int]] = defaultdict(list)
        self._last_pass: dict[str, _Pass] = {}
        # The separation row and the actual time of the last aircraft at each final point.
        self._landed: dict[str, tuple[int, float]] = {}
        self._last_final = ""

    def fly(self, slot: FrozenSlot) -> None:
        """Fly the aircraft of `slot`. Slots must come in the order in which they were frozen."""
        aircraft, placing, waits_for = slot
        counted = self._counted
        batch = None  # An aircraft of the warm-up is in no batch.
        if aircraft.number >= counted.start:
            batch = (aircraft.number - counted.start) * BATCHES // len(counted)
            self._unplaced.add(batch, placing is None)
        if placing is None:
            if batch is not None:
                self._unplaced_at[waits_for] += 1
                self._unplaced_on[aircraft.kind.route.name if aircraft.kind.route else None] += 1
            return
        miss = _out_of_reach(aircraft, placing)
        error = self._errors[aircraft.number]
        self._record_intervals(placing, miss, error, batch)
        self._record_holding(aircraft, placing, batch)
        delay = max(self._land(placing, miss + error) - aircraft.nominal, 0)
        if batch is not None:
            self._delay.add(batch, delay)
            self._delays.append(delay)
            if waits_for is not None:
                self._delay_by_point[waits_for] += delay

    def performance(self, rate: float) -> Performance:
        """Return the statistics so far, labelled with the demand `rate` (aircraft an hour)."""
        infringed = {point: tally.mean() for point, tally in self._infringed.items()}
        worst = max(infringed, key=infringed.__getitem__, default=None)
        overflow = Tally()
        stacks = {
            each: self._stack_load(each, overflow) for each in dict.fromkeys(self._stacks.values())
        }
        return Performance(
            rate=rate,
            aircraft=len(self._counted),
            delay=self._delay.mean(),
            p95_delay=float(np.percentile(self._delays or [0], 95)),
            unplaced=self._unplaced.mean(),
            infringed=Estimate(0, 0, 0) if worst is None else infringed[worst],
            tight_pairs=self._tight_infringed.count,
            tight_infringed=self._tight_infringed.mean().value
            if self._tight_infringed.count
            else None,
            stacks=stacks,
            busiest_point=_heaviest_key(self._delay_by_point) or None,
            infringed_point=worst or None,
            unplaced_point=_heaviest_key(self._unplaced_at) or None,
            unplaced_route=_majority(self._unplaced_on),
            by_batch={
                LimitKind.DELAY: self._delay.batch_means(),
                LimitKind.UNPLACED: self._unplaced.batch_means(),
                LimitKind.INFRINGED: () if worst is None else self._infringed[worst].batch_means(),
                LimitKind.STACK: overflow.batch_means(),
            },
        )

    def _record_intervals(
        self, placing: Placing, miss: float, error: float, batch: int | None
    ) -> None:
        """Record the interval to the leader at each point, before any controller intervenes."""
        way, times = placing
        for point, row, time in zip(way.path.points, way.rows, times, strict=True):
            pairs = []
            if (leader := self._last_pass.get(point)) is not None:
                least = self._separations[point][leader.row][row]
                if point != way.path.final and not self._operation.buffer_at_merges:
                    # The interval includes the buffer, so the minimum is that much shorter.
                    least -= self._operation.buffer
                pairs.append((leader, least))
            follows_other_final = point == way.path.final and self._last_final not in ("", point)
            if self._between_finals_s and follows_other_final:
                pairs.append((self._last_pass[self._last_final], self._between_finals_s))
            self._last_pass[point] = _Pass(row, time, miss, error)
            if batch is None or not pairs:
                continue
            chance_kept = 1.0
            for leader, least in pairs:
                margin = time - leader.time - least + _ROUNDING_S
                aimed_margin = margin + miss - leader.miss
                chance_kept *= self._chance_of_keeping(aimed_margin)
                if margin < self._operation.buffer + 2 * _ROUNDING_S:
                    self._tight_infringed.add(batch, aimed_margin + error - leader.error < 0)
            self._infringed[point].add(batch, 1 - chance_kept)
        self._last_final = way.path.final

    def _chance_of_keeping(self, margin: float) -> float:
        """Return the probability that two delivery errors do not use up `margin` seconds.

        Summing probabilities instead of outcomes keeps chance from deciding whether a limit is met.
        """
        sigma = self._operation.delivery
        return math.erfc(-margin / (2 * sigma)) / 2 if sigma else float(margin >= 0)

    def _land(self, placing: Placing, error: float) -> float:
        """Return the actual final time, after a controller has restored the minimum separation."""
        way, times = placing
        final = way.path.final
        row = way.rows[-1]
        time = times[-1] + error
        for point, (leader, landed) in self._landed.items():
            if point == final:
                time = max(time, landed + self._separations[final][leader][row])
            elif self._between_finals_s:
                time = max(time, landed + self._between_finals_s)
        self._landed[final] = (row, time)
        return time

    def _record_holding(self, aircraft: Inbound, placing: Placing, batch: int | None) -> None:
        if (route := aircraft.kind.route) is None or route.name not in self._stacks:
            return
        stack = self._stacks[route.name]
        way, times = placing
        change = math.ceil(times[0] - aircraft.estimate - way.offset)
        held = 0
        if change > route.continuous_delay:
            held = sum(s.seconds for s in advise(route, change) if s.action is Action.HOLD)
        if held:
            self._holding[stack].append((times[0] - held, times[0], batch))
        elif batch is not None:
            self._passing[stack].append(batch)

    def _stack_load(self, stack: Stack, all_overflow: Tally) -> StackLoad:
        """Count the levels that a stack's aircraft needed, and add them to `all_overflow`."""
        levels_needed = [(0, batch) for batch in self._passing[stack]]
        leaving: list[float] = []
        for joins, leaves, batch in sorted(self._holding[stack], key=lambda each: each[:2]):
            del leaving[: bisect_right(leaving, joins)]
            insort(leaving, leaves)
            if batch is not None:
                levels_needed.append((len(leaving), batch))
        overflow = Tally()
        for level, batch in levels_needed:
            overflow.add(batch, level > stack.levels)
            all_overflow.add(batch, level > stack.levels)
        levels = [*sorted((level for level, _ in levels_needed), reverse=True), 0]
        allowed_overflows = int(self._limits.overflow * len(levels_needed))
        return StackLoad(overflow.mean(), most=levels[0], needed=levels[allowed_overflows])


def _out_of_reach(aircraft: Inbound, placing: Placing) -> float:
    """Return the seconds by which an aircraft misses a slot planned on a wrong estimate."""
    if aircraft.estimate == aircraft.nominal:
        return 0
    way, times = placing
    path = way.path
    change = times[-1] - aircraft.nominal - path.longer
    misses = (
        min(max(change, first - path.gain), last + path.loss) - change
        for first, last in aircraft.kind.pieces
    )
    return min(misses, key=abs)


def _majority(counts: Counter[str | None]) -> str | None:
    return next((key for key, count in counts.items() if 2 * count > counts.total()), None)


def _heaviest_key(weights: dict[_Key, float] | Counter[_Key]) -> _Key | None:
    return max(weights, key=lambda key: weights[key], default=None)
