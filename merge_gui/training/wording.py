"""Phrases about times that hints, scores and debriefs share."""

from solvers import Scenario
from solvers.model.advice import advice_text
from solvers.model.clock import format_duration


def shift_text(seconds: int) -> str:
    """Return a change of time in words, such as `1:20 later` or `0:15 earlier`."""
    return f"{format_duration(abs(seconds))} {'later' if seconds > 0 else 'earlier'}"


def clearance_text(scenario: Scenario, index: int, time: int) -> str:
    """Return an aircraft's time with the way to reach it, such as `07:12:30 (slow down 0:45)`."""
    deviation = time - scenario.aircraft[index].nominal
    return f"{scenario.clock(time)} ({advice_text(scenario.route_of(index), deviation)})"
