"""The greedy method: each aircraft in nominal order takes its earliest safe time.

This is section 2.1 of the paper by Spiridonov and Kumkov. The other classic methods start from it.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.classic.one_point import separation_table
from solvers.method import Control, Outcome
from solvers.model.intervals import first_at_or_after
from solvers.model.passing import TimedPath, first_come_first_served, smooth_upstream_times
from solvers.model.scenario import Scenario

TRY_EXACT = "A safe schedule may still exist: the exact method will find it or prove there is none."


_TIMES_BETWEEN_STOP_CHECKS = 256
_FLIGHTS_BETWEEN_STOP_CHECKS = 64


class NoStartError(Exception):
    """Raised when a method has no schedule to start from. A safe schedule may still exist.

    The message tells the user why.
    """


def check_not_stopped(control: Control) -> None:
    """Raise `NoStartError` if `control` says that the method should stop."""
    if control.should_stop():
        raise NoStartError(f"{control.stop_reason()} before there was a schedule.")


def greedy_times(
    scenario: Scenario,
    control: Control | None = None,
    order: Ints | None = None,
    floor: Ints | None = None,
) -> Ints:
    """Give each aircraft in turn its first allowed time that is safely behind all before it.

    Parameters
    ----------
    scenario
        A scenario with one merge point.
    control
        If given, it is asked regularly whether to stop.
    order
        The indices of the aircraft in the order to serve them. None means the nominal order.
    floor
        For each aircraft, a second before which it may not pass.

    Returns
    -------
    array
        The times in seconds, in the scenario's order.

    Raises
    ------
    NoStartError
        If an aircraft has no time left, or the method is stopped.
    """
    table, rows = separation_table(scenario)
    times = np.zeros(len(scenario), dtype=np.int64)
    free_from = np.full(len(table), scenario.earliest.min(initial=0))
    ranked = scenario.nominal_order if order is None else order
    soonest = (scenario.earliest if floor is None else floor).tolist()
    for place, index in enumerate(ranked.tolist(), start=1):
        if control is not None and place % _TIMES_BETWEEN_STOP_CHECKS == 0:
            check_not_stopped(control)
        time = first_at_or_after(
            scenario.allowed_times(index), max(int(free_from[rows[index]]), soonest[index])
        )
        if time is None:
            if order is None:
                raise _no_time_in_nominal_order(scenario, index)
            raise _no_time_from_given_start(scenario, index)
        times[index] = time
        np.maximum(free_from, time + table[rows[index]], out=free_from)
    return times


def greedy_flights(scenario: Scenario, control: Control | None = None) -> list[TimedPath]:
    """Return the greedy flights of a scenario with points, in the scenario's order.

    Each aircraft in nominal order takes the branch that gives it the earliest final time. Raises
    `NoStartError` if an aircraft has no time left, or if `control` says to stop.
    """
    flights = []
    for place, (index, flight) in enumerate(first_come_first_served(scenario), start=1):
        if control is not None and place % _FLIGHTS_BETWEEN_STOP_CHECKS == 0:
            check_not_stopped(control)
        if flight is None:
            raise _no_time_in_nominal_order(scenario, index)
        flights.append(flight)
    return smooth_upstream_times(scenario, sorted(flights))


def _no_time_in_nominal_order(scenario: Scenario, index: int) -> NoStartError:
    return NoStartError(
        f"Greedy finds no time for {scenario.ids[index]} in nominal order. {TRY_EXACT}"
    )


def _no_time_from_given_start(scenario: Scenario, index: int) -> NoStartError:
    return NoStartError(f"That start leaves no safe time for {scenario.ids[index]}. Try another.")


def run(scenario: Scenario, control: Control) -> Outcome:
    """Run the greedy method. If it finds no schedule, the outcome has only a message."""
    try:
        if scenario.points:
            flights = greedy_flights(scenario, control)
            times = [flight.times[-1] for flight in flights]
            return Outcome(times, passes=[flight.passes for flight in flights], iterations=1)
        return Outcome(greedy_times(scenario, control), iterations=1)
    except NoStartError as failure:
        return Outcome(message=str(failure))
