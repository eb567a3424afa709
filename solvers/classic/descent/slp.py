"""Successive linear programming (SLP) with a trust region, keeping the aircraft in one order.

Each step replaces the cost by its tangent and solves the linear programme within a radius of the
present times. This is from section 2.2 of the paper by Spiridonov and Kumkov.
"""

import numpy as np

from solvers.arrays import Floats, Times
from solvers.classic.descent.driver import LOCAL_ONLY
from solvers.classic.descent.penalties import Penalties
from solvers.classic.descent.terms import STRICT
from solvers.classic.greedy import NoStartError
from solvers.classic.linear.timing import DifferenceConstraints, Kinks, best_timing
from solvers.classic.lineup import Lineup
from solvers.classic.trail import Trail
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

_MAX_STEPS = 300
_MIN_RADIUS_S = 0.02
# The radius halves if a step achieves less than this share of its predicted gain.
_POOR_GAIN_SHARE = 0.25
# It doubles if the step achieves more than this share, and reaches the edge of the region.
_GOOD_GAIN_SHARE = 0.75
_EDGE_SHARE = 0.99
_NO_SOFT_FORM = "Successive LP has no soft form, so it kept the safe intervals strictly."


def run(
    scenario: Scenario,
    control: Control,
    *,
    constraints: str,
    trust_radius: float,
    start: Times | None = None,
) -> Outcome:
    """Run SLP on a scenario with one merge point.

    `trust_radius` is the most seconds that an aircraft may move in the first step, and `start` a
    schedule to start from in place of the greedy one. Separations are kept strictly whatever
    `constraints` says. If there is no start, the outcome has only a message.
    """
    try:
        lineup = Lineup.of(scenario, control, start)
        earliest = lineup.greedy_start()
    except NoStartError as failure:
        return Outcome(message=str(failure))
    x = earliest if lineup.safe_start is None else lineup.safe_start
    separations = DifferenceConstraints.at_one_point(scenario, lineup.order, earliest, lineup.upper)
    penalties = Penalties.of(scenario, lineup.order)
    trail = Trail(lineup, control)
    trail.add(x, float(penalties.values(x).sum()))
    radii = np.where(earliest < lineup.upper, trust_radius, 0)
    ending = f"It had not settled after {_MAX_STEPS} steps."
    for _ in range(_MAX_STEPS):
        if radii.max(initial=0) < _MIN_RADIUS_S:
            ending = LOCAL_ONLY
            break
        x, radii = _step(lineup, separations, penalties, x, radii, control)
        trail.add(x, float(penalties.values(x).sum()))
        if control.should_stop():
            ending = f"{control.stop_reason()} before it had settled."
            break
    return trail.outcome(ending, "" if constraints == STRICT else _NO_SOFT_FORM)


def _step(
    lineup: Lineup,
    separations: DifferenceConstraints,
    penalties: Penalties,
    x: Floats,
    radii: Floats,
    control: Control,
) -> tuple[Floats, Floats]:
    """Solve one linear programme, and return the new deviations and trust radii.

    Groups of aircraft that cannot meet within the region are accepted or rejected separately.
    """
    # `separations` omits those that the earliest safe times imply, so those times are bounds.
    bounds = np.maximum(lineup.greedy_start(), x - radii), np.minimum(lineup.upper, x + radii)
    slopes, kinks = _linearise(penalties, x)
    trial = best_timing(separations, x, bounds, slopes, kinks, control.should_stop).deviations
    predicted = slopes * (x - trial)
    for point, coefficients in kinks:
        predicted += coefficients * (np.abs(x - point) - np.abs(trial - point))
    gained = penalties.values(x) - penalties.values(trial)

    starts = separations.breakable(*bounds).group_starts(len(x))
    sizes = np.diff(starts, append=len(x))
    group_gained, group_predicted = (
        np.repeat(np.add.reduceat(each, starts), sizes) for each in (gained, predicted)
    )
    accepted = group_gained > 0
    good = accepted & (group_gained > _GOOD_GAIN_SHARE * group_predicted)
    poor = ~accepted | (group_gained < _POOR_GAIN_SHARE * group_predicted)
    at_edge = np.abs(trial - x) > _EDGE_SHARE * radii
    factors = np.where(poor, 0.5, np.where(good & at_edge, 2, 1))
    return np.where(accepted, trial, x), radii * factors


def _linearise(penalties: Penalties, x: Floats) -> tuple[Floats, Kinks]:
    """Return the slope of each cost at `x`, and the convex kinks, which an LP takes exactly."""
    if (form := penalties.form) is None:
        return penalties.derivatives(x, _MIN_RADIUS_S)[0], ()
    slopes = form.c.copy()
    for point, coefficients in form.kinks:
        slopes += np.minimum(coefficients, 0) * np.sign(x - point)
    return slopes, [(point, np.maximum(coefficients, 0)) for point, coefficients in form.kinks]
