"""The `lp` method: the cheapest times in nominal order, found by a linear programme.

It needs a convex piecewise-linear criterion. See section 2.1 of the paper by Spiridonov and Kumkov.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.arrays import Floats
from solvers.classic.greedy import NoStartError, greedy_flights
from solvers.classic.linear.points_programme import PointsProgramme
from solvers.classic.linear.timing import DifferenceConstraints, TimingSolution, best_timing
from solvers.classic.linear_form import LinearForm
from solvers.classic.lineup import Lineup, split_note
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario


def run(scenario: Scenario, control: Control) -> Outcome:
    """Run the `lp` method. If the greedy method finds no start, the outcome has only a message."""

    def should_stop() -> bool:
        control.report()
        return control.should_stop()

    try:
        if scenario.points:
            return _at_points(scenario, control, should_stop)
        return _at_one_point(scenario, control, should_stop)
    except NoStartError as failure:
        return Outcome(message=str(failure))


def _at_one_point(scenario: Scenario, control: Control, should_stop: Callable[[], bool]) -> Outcome:
    lineup = Lineup.of(scenario, control)
    earliest = lineup.greedy_start()
    form = LinearForm.of(scenario).select(lineup.order)
    constraints = DifferenceConstraints.at_one_point(scenario, lineup.order, earliest, lineup.upper)
    timing = best_timing_in_order(constraints, earliest, lineup.upper, form, should_stop)
    outcome = _outcome_without_times(scenario, control, timing, lineup.split_count)
    return replace(outcome, times=lineup.rounded(timing.deviations))


def _at_points(scenario: Scenario, control: Control, should_stop: Callable[[], bool]) -> Outcome:
    programme = PointsProgramme(scenario, greedy_flights(scenario, control))
    constraints = programme.constraints()
    earliest = constraints.pushed_later(programme.lower)
    timing = best_timing_in_order(
        constraints, earliest, programme.upper, programme.form(), should_stop
    )
    flights = programme.flights(timing.deviations)
    return replace(
        _outcome_without_times(scenario, control, timing, programme.split_count),
        times=[flight.times[-1] for flight in flights],
        passes=[flight.passes for flight in flights],
    )


def _outcome_without_times(
    scenario: Scenario, control: Control, timing: TimingSolution, split_count: int
) -> Outcome:
    """Return the message, and claim a proof only if no other order, branch or piece exists."""
    untried = []
    if scenario.order != "nominal" and len(scenario) > 1:
        untried.append("order")
    has_branches = any(len(scenario.paths_of(index)) > 1 for index in range(len(scenario)))
    if has_branches:
        untried.append("choice of branches")
    if not timing.complete:
        cause = control.stop_reason() if control.should_stop() else "The linear solver failed"
        ending = f"{cause}; some aircraft keep the times that Greedy gave them."
    else:
        ending = "The best times in nominal order"
        ending += ", on the branches that Greedy chose." if has_branches else "."
        if untried:
            ending += f" Another {' or '.join(untried)} may cost less."
    reliable = timing.complete and LinearForm.of(scenario).is_well_scaled()
    return Outcome(
        proved=reliable and not untried and not split_count,
        message=f"{ending} {split_note(split_count)}".strip(),
        iterations=timing.pivots,
    )


def best_timing_in_order(
    constraints: DifferenceConstraints,
    earliest: Floats,
    upper: Floats,
    form: LinearForm,
    should_stop: Callable[[], bool],
) -> TimingSolution:
    """Return the cheapest deviations that keep `constraints`, and so keep one order.

    `earliest` are the smallest deviations that keep the constraints and `upper` the largest
    allowed, in seconds. The cost `form` must be convex between them.
    """
    # Nobody need wait longer than if all aimed at their cheapest times. That bound also parts the
    # traffic into groups that do not touch.
    cheapest = form.cheapest(earliest, upper)
    upper = np.minimum(upper, constraints.pushed_later(cheapest))
    timing = best_timing(constraints, earliest, (earliest, upper), form.c, form.kinks, should_stop)
    # Where a gain or a delay is free, the vertex may move an aircraft for nothing.
    best = constraints.pushed_earlier(np.maximum(cheapest, np.rint(timing.deviations)))
    best = constraints.pushed_later(np.minimum(cheapest, best))
    return timing._replace(deviations=best)
