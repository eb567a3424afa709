"""Explains a loss of separation at a holding stack, whose levels the trainee does not assign."""

from merge_gui.training.scope.sky import Breach, Sky
from merge_gui.training.scope.stack import level_of, stack_levels
from solvers.airspace import Flight, Kind


def stack_explanation(sky: Sky, breach: Breach) -> str:
    """Return a sentence on why the levels of a stack do not keep a pair apart.

    It is empty if the breach has nothing to do with a stack, or if either aircraft has an assigned
    level or a heading.
    """
    if breach.point is not None or len(breach.ids) != 2:
        return ""
    pair = sorted((sky.flights[name] for name in breach.ids), key=lambda each: each.joins)
    earlier, later = pair
    fix = _holding_fix(earlier)
    if fix is None or fix != _holding_fix(later) or not earlier.laps:
        return ""
    is_at_the_stack = any(_holds_during(each, breach) for each in pair)
    if not is_at_the_stack or any(_has_level_or_heading(each, breach.first) for each in pair):
        return ""
    name = later.callsign
    if not later.laps:
        is_inbound = breach.first < later.joins
        return (
            f"{name} does not hold, and descends through the stack at {fix}." if is_inbound else ""
        )
    if later.leaves <= breach.first:
        return f"{name} leaves the stack at {fix} before {earlier.callsign}, which is below it."
    told_to_hold = next(each.time for each in later.clearances if each.kind is Kind.HOLD)
    time = max(breach.first, told_to_hold)
    if level_of(earlier, time) == level_of(later, time) == stack_levels(sky.chart, fix)[-1]:
        return f"The stack at {fix} is full, so {name} has no level of its own."
    when_told, in_its_way = later.at(told_to_hold), earlier.at(breach.first)
    if (
        when_told
        and in_its_way
        and when_told.altitude < in_its_way.altitude + sky.chart.minima.feet
    ):
        return f"{name} was told to hold at {fix} too late to stay above {earlier.callsign}."
    return ""


def _holds_during(flight: Flight, breach: Breach) -> bool:
    return flight.laps > 0 and flight.joins <= breach.last and breach.first < flight.leaves


def _has_level_or_heading(flight: Flight, time: int) -> bool:
    return flight.assigned_level(time) is not None or flight.heading_at(time) is not None


def _holding_fix(flight: Flight) -> str | None:
    hold = flight.tracks[0].course.hold
    return None if hold is None else hold.fix
