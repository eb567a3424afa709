"""Explains in one sentence why an aircraft has its time in a safe schedule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.arrays import Times
from solvers.explain.held_schedule import HeldSchedule
from solvers.explain.obstacles import Obstacles, Reason
from solvers.model.clock import format_duration, format_lateness
from solvers.model.points import BranchPath, Passes
from solvers.model.scenario import Scenario
from solvers.validation import ScenarioError

__all__ = ["Reason", "why"]


def why(
    scenario: Scenario, times: Times, index: int, *, passes: Sequence[Passes] | None = None
) -> Reason:
    """Explain one aircraft's time by what keeps it from a cheaper time, with all others fixed.

    Parameters
    ----------
    scenario
        The scenario that the schedule belongs to.
    times
        A safe schedule: each aircraft's final time in seconds, in the scenario's order.
    index
        The index of the aircraft to explain.
    passes
        Each aircraft's time at each point, as in `Result.passes`. It is required if the scenario
        has several points.

    Returns
    -------
    Reason
        The cause, with a sentence for the user.

    Raises
    ------
    ScenarioError
        If `passes` is required and is missing.
    """
    if passes is None and len(scenario.points) > 1:
        raise ScenarioError("with several points, why needs the schedule's passes")
    held = HeldSchedule(scenario, times, passes)
    aircraft = scenario.aircraft[index]
    time = int(held.times[index])
    path = held.paths[index]
    if aircraft.pinned is not None:
        text = f"{aircraft.id} is pinned at {scenario.clock(time)}."
        return Reason("pin", text, point=path.final or None)
    opening = f"{aircraft.id} is {format_lateness(time - aircraft.nominal)}"
    wanted = _cheapest_time(scenario, index, path)
    if time == wanted:
        reason = _reason_for_branch(held, index) or _reason_for_cheapest_time(
            scenario, index, path, time
        )
        return replace(reason, text=f"{opening}: {reason.text}.")

    step = 1 if wanted > time else -1
    obstacles = Obstacles(held, index, path, time)
    if (cause := obstacles.rule_forbidding(time + step)) is not None:
        notes = _note_on_limit(scenario, index, time) + _note_on_longer_way(path)
        return replace(cause, text=f"{opening}: {cause.text}.{notes}")
    cost_now, cost_after_step = scenario.cost_of(index, [time, time + step])
    if cost_after_step <= cost_now:
        return Reason("slack", f"{opening}, but nothing holds it there: it could move for free.")
    costs_more = "the criterion charges more for a smaller correction"
    if (cause := obstacles.rule_forbidding(wanted)) is None:
        return Reason("criterion", f"{opening}: {costs_more}.")
    text = f"{opening}: it cannot have {scenario.clock(wanted)}, as {cause.text}, and {costs_more}."
    return replace(cause, kind="criterion", text=text)


def _cheapest_time(scenario: Scenario, index: int, path: BranchPath) -> int:
    """Return the cheapest final time in the window on `path`; of equals, the nearest to nominal."""
    undisturbed = scenario.nominal[index] + path.longer
    first = undisturbed - scenario.accelerate[index] - path.gain
    window = np.arange(first, undisturbed + scenario.decelerate[index] + path.loss + 1)
    costs = scenario.cost_of(index, window)
    cheapest = window[costs == costs.min()]
    return int(cheapest[np.abs(cheapest - scenario.nominal[index]).argmin()])


def _reason_for_cheapest_time(
    scenario: Scenario, index: int, path: BranchPath, time: int
) -> Reason:
    """Explain the time of an aircraft that already has the cheapest time on its path."""
    deviation = time - scenario.aircraft[index].nominal
    clear = "nothing is in its way"
    if deviation == 0:
        return Reason("best", clear)
    caused_by_branch = np.sign(deviation) == np.sign(path.longer)
    if caused_by_branch:
        way = f"its way to {path.first} is {_length_difference(path)}"
        return Reason("branch", f"{way}, which it cannot make up, and {clear}", point=path.first)
    if deviation > 0 and scenario.accelerate[index] < 0:
        return Reason("limit", f"its window opens no sooner, and {clear}", point=path.first or None)
    if path.legs:
        text = f"that is all it can gain before {path.first} and from there to {path.final}"
        return Reason("leg", f"{text}, and {clear}", point=path.first)
    return Reason("limit", f"that is all it can gain, and {clear}", point=path.first or None)


def _reason_for_branch(held: HeldSchedule, index: int) -> Reason | None:
    """Explain why an aircraft is not on its cheapest branch; None if it is on that branch."""
    scenario = held.scenario
    own = held.paths[index]
    wanted = {path: _cheapest_time(scenario, index, path) for path in scenario.paths_of(index)}
    costs = {path: float(scenario.cost_of(index, time)) for path, time in wanted.items()}
    best = min(costs, key=costs.__getitem__)
    if costs[best] >= costs[own]:
        return None
    way = f"it takes the way to {own.first}"
    if own.longer:
        way += f", which is {_length_difference(own)}"
    clock = scenario.clock(wanted[best])
    cause = Obstacles(held, index, best, wanted[best]).rule_forbidding(wanted[best])
    if cause is None:
        return Reason("slack", f"{way}, though by {best.first} it could have {clock}")
    text = f"{way}. By {best.first} it cannot have {clock}, as {cause.text}"
    return replace(cause, kind="branch", text=text)


def _length_difference(path: BranchPath) -> str:
    return f"{format_duration(abs(path.longer))} {'longer' if path.longer > 0 else 'shorter'}"


def _note_on_longer_way(path: BranchPath) -> str:
    return f" Its way to {path.first} is {_length_difference(path)}." if path.longer else ""


def _note_on_limit(scenario: Scenario, index: int, time: int) -> str:
    if time == scenario.latest[index]:
        return " That is all the delay it can take."
    if time == scenario.earliest[index] and time <= scenario.nominal[index]:
        return " That is all it can gain."
    return ""
