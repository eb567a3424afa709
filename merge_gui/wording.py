"""Formats numbers, names and clearances as text for the window and the command line."""

import math
from collections.abc import Collection
from typing import TYPE_CHECKING

from solvers import Criterion, Result, Scenario, UniformSeparation
from solvers.criteria import Drawn, Formula
from solvers.model.figures import SmallCorrection

if TYPE_CHECKING:
    from solvers.airspace import Plan, TrackKey

_WHOLE_COSTS_FROM = 10_000


def format_count(number: int, noun: str) -> str:
    """Write a number with its noun in the singular or plural: `1 overtake`, `3 overtakes`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def format_cost(cost: float) -> str:
    """Write a cost with up to two decimals, or none from 10,000 on: `3.25`, `12,480`."""
    if abs(cost) < _WHOLE_COSTS_FROM:
        digits = f"{cost:,.2f}".rstrip("0").rstrip(".")
    else:
        digits = f"{cost:,.0f}"
    return "0" if digits == "-0" else digits.replace("-", "−")


def format_elapsed(seconds: float) -> str:
    """Write a computing time in a suitable unit: `14 ms`, `2.3 s`."""
    if seconds < 0.001:
        return "<1 ms"
    milliseconds = round(seconds * 1000)
    return f"{milliseconds} ms" if milliseconds < 1000 else f"{seconds:.1f} s"


def with_pinned(verdict: str, scenario: Scenario) -> str:
    """Qualify a verdict by the pins that it obeys, if any: `proved optimal with 2 pinned`."""
    count = sum(aircraft.pinned is not None for aircraft in scenario.aircraft)
    return f"{verdict} with {count:,} pinned" if count else verdict


def small_corrections_note(criterion: Criterion) -> str:
    """Say in a sentence which deviations count as small corrections under `criterion`."""
    small = SmallCorrection.under(criterion)
    return (
        f"A small correction moves an aircraft by more than {small.above_s:g} s "
        f"and less than {small.below_s:g} s."
    )


def describe_criterion(criterion: Criterion, varied: Collection[str] = ()) -> str:
    """Name a criterion with all that defines it: `Ravine, η = 4 s, δ = 35 s, Ξ varied, α = 0.2`.

    `varied` names the parameters that have no single value, as in a sweep.
    """
    parts = [criterion.title]
    if isinstance(criterion, Formula):
        parts.append(f"f(x) = {' '.join(criterion.text.split())}")
    if isinstance(criterion, Drawn):
        parts.append(format_count(len(criterion.points), "point"))
    values = criterion.values()
    for each in criterion.parameters:
        if each.name in varied:
            parts.append(f"{each.symbol} varied")
        else:
            parts.append(f"{each.symbol} = {values[each.name]:.10g} {each.unit}".strip())
    return ", ".join(parts)


def describe_problem(scenario: Scenario, varied: Collection[str] = ()) -> str:
    """Write the caption of a picture: the scenario's title, its criterion and its safe interval.

    `varied` is as for `describe_criterion`.
    """
    sentences = [f"{scenario.title.rstrip('.')}."] if scenario.title else []
    sentences.append(f"Criterion: {describe_criterion(scenario.criterion, varied)}.")
    has_one_rule = not scenario.points and scenario.chart is None
    if has_one_rule and isinstance(scenario.separation, UniformSeparation):
        sentences.append(f"Safe interval τ = {scenario.separation.seconds} s.")
    return " ".join(sentences)


def track_name(key: "TrackKey") -> str:
    """Name a route's track as `NORTH to ALPHA`, and a point's leg as `leg from ALPHA`."""
    return f"leg from {key.point}" if key.route is None else f"{key.route} to {key.point}"


def clearances_to(plan: "Plan", callsign: str, since: float = -math.inf) -> list[str]:
    """List an aircraft's clearances from second `since` on, each as `07:05:30 turn base`."""
    spoken = (each for each in plan.spoken_to(callsign) if each.time >= since)
    return [f"{plan.scenario.clock(each.time)} {each.text}" for each in spoken]


def runway_loads(result: Result) -> str:
    """Count the aircraft at each final point: `7 on 27L, 5 on 27R`.

    The text is empty if the scenario has only one final point, or the result has no schedule.
    """
    finals = result.scenario.finals
    if len(finals) < 2 or result.passes is None:
        return ""
    loads = []
    for final in finals:
        count = sum(final in points_passed for points_passed in result.passes)
        loads.append(f"{count:,} on {final}")
    return ", ".join(loads)
