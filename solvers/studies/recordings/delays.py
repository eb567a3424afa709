"""The delay of a recorded queue when it is flown again: by the capacity study, and at best.

A queue is the arrivals of one runway on one day. Runways are taken as independent.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from solvers.model.result import Status
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation
from solvers.model.study.settings import Operation
from solvers.model.study.study import Study
from solvers.solving import solve
from solvers.studies.capacity.operated.trial import Trial, TrialStopped
from solvers.studies.recordings.arrivals import RecordedArrival
from solvers.studies.recordings.progress import ReviewStopped
from solvers.studies.recordings.spacing import RecordedSpacing
from solvers.studies.recordings.traffic import MAX_DELAY_S, aircraft_of
from solvers.studies.workers import Stop
from solvers.traffic.source import TrafficArrival
from solvers.validation import MAX_WINDOW


@dataclass(frozen=True)
class QueueDelays:
    """The totals of one queue, or of several added together. Delays are in seconds."""

    aircraft: int = 0
    placed: float = 0
    """The number of aircraft for which the capacity study found a time."""
    simulated: float = 0
    """The delay of those aircraft."""
    least_bound: float = 0
    """A proved lower bound on the delay of any schedule that lands every aircraft."""
    least_found: float = 0
    """The delay of the best such schedule that was found."""

    def __add__(self, other: Self) -> Self:
        return type(self)(
            self.aircraft + other.aircraft,
            self.placed + other.placed,
            self.simulated + other.simulated,
            self.least_bound + other.least_bound,
            self.least_found + other.least_found,
        )


def fly_again(
    queue: Sequence[RecordedArrival],
    spacing: RecordedSpacing,
    operation: Operation,
    time_limit_s: float,
    stop: Stop,
) -> QueueDelays:
    """Return the delays of `queue` with the separation of `spacing` and the measured `operation`.

    The search for the least delay may take `time_limit_s`. Raises `ReviewStopped` once `stop()` is
    true.
    """
    start = min(each.nominal for each in queue)
    scenario = Scenario(tuple(aircraft_of(queue, spacing, start)), spacing.separation)
    placed, simulated = _simulate(scenario, operation, stop)
    bound, found = _least_delay(scenario, operation.buffer, time_limit_s, stop)
    return QueueDelays(len(queue), placed, simulated, bound, found)


def _simulate(scenario: Scenario, operation: Operation, stop: Stop) -> tuple[float, float]:
    """Return the number of aircraft that the capacity study places, and their total delay."""
    trial = Trial.of(scenario, Study(operation=operation))
    arrivals = [TrafficArrival(each.nominal, each.wake, each) for each in scenario.aircraft]
    try:
        performance = trial.fly(arrivals, stop=stop)
    except TrialStopped:
        raise ReviewStopped from None
    placed = len(scenario) * (1 - performance.unplaced.value)
    return placed, placed * performance.delay.value


def _least_delay(
    scenario: Scenario, buffer_s: float, time_limit_s: float, stop: Stop
) -> tuple[float, float]:
    """Return a proved lower bound on the total delay, and the least total that was found."""
    separation = scenario.separation
    in_order = _delays_in_nominal_order(scenario, buffer_s)
    if not isinstance(separation, ClassSeparation):
        # With one interval for all, swapping two aircraft into nominal order keeps the same times
        # and so the same total. Landing each as early as that order allows is therefore optimal.
        return sum(in_order), sum(in_order)
    # An overloaded day needs longer windows, if every aircraft is to land.
    window_s = min(max(math.ceil(max(in_order)), MAX_DELAY_S), MAX_WINDOW)
    spaced = scenario.replace(
        aircraft=[each.replace(decelerate=window_s) for each in scenario.aircraft],
        separation=ClassSeparation(
            separation.classes, (separation.table + round(buffer_s)).tolist()
        ),
    )
    result = solve(spaced, time_limit=time_limit_s, stop=stop, explain=False)
    if stop():
        raise ReviewStopped
    if not result.safe or result.cost is None:
        return 0, sum(in_order)
    if result.status is Status.OPTIMAL:
        return result.cost, result.cost
    return max(result.bound or 0, 0), min(result.cost, sum(in_order))


def _delays_in_nominal_order(scenario: Scenario, buffer_s: float) -> list[float]:
    """Return each aircraft's delay when they land first come, first served."""
    table = scenario.separation.table.tolist()
    free_at = [-math.inf] * len(table)
    delays = []
    for aircraft, row in zip(scenario.aircraft, scenario.separation_rows.tolist(), strict=True):
        time = max(aircraft.nominal, free_at[row])
        free_at = [
            max(before, time + seconds + buffer_s)
            for before, seconds in zip(free_at, table[row], strict=True)
        ]
        delays.append(time - aircraft.nominal)
    return delays
