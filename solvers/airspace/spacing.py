"""Reads and changes the separation at one point of a scenario, whether in NM or in seconds.

The point None stands for the scenario's own separation, which holds at points that have none.
"""

import numpy as np

from solvers.airspace.chart.parts import Spacing
from solvers.airspace.derivation import covering_wake
from solvers.airspace.wake import ICAO_DISTANCES
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation, Separation, UniformSeparation

_USUAL_CLASS = "M"


def spacing_at(scenario: Scenario, point: str | None) -> Spacing | None:
    """Return the distances in NM that the chart gives `point`, or None if it gives none."""
    if scenario.chart is None or point is None:
        return None
    return scenario.chart.point_named[point].separation


def separation_at(scenario: Scenario, point: str | None) -> Separation:
    """Return the intervals in seconds that the solvers keep at `point`."""
    return scenario.separation if point is None else scenario.rules_at[point].separation


def uses_default_separation(scenario: Scenario) -> bool:
    """Return whether the scenario's own separation holds anywhere."""
    return not scenario.points or any(each.separation is None for each in scenario.points)


def with_separation_at(
    scenario: Scenario, point: str | None, value: Spacing | Separation | None
) -> Scenario:
    """Return `scenario` with another separation at one point.

    Parameters
    ----------
    scenario
        The scenario to change.
    point
        The name of the point, or None for the scenario's own separation.
    value
        Distances in NM, which need a chart; intervals in seconds; or None to follow the scenario.

    Raises
    ------
    ScenarioError
        If `value` lacks the wake class of some aircraft, or does not suit `point`.
    """
    if point is None:
        return scenario.replace(separation=value, study=scenario.study)
    spacing = value if isinstance(value, Spacing) else None
    seconds = None if isinstance(value, Spacing) and scenario.chart else value
    points = [p.replace(separation=seconds) if p.name == point else p for p in scenario.points]
    chart = scenario.chart
    if chart is not None:
        on_chart = [p.replace(separation=spacing) if p.name == point else p for p in chart.points]
        chart = chart.replace(points=on_chart)
    changed = scenario.replace(chart=chart, points=points, study=scenario.study)
    if chart is None or uses_default_separation(changed):
        return changed
    # The unused default still decides which classes aircraft may have, and what a new runway gets.
    return with_separation_at(changed, None, separation_at(changed, changed.finals[0]))


def points_short_of_wake(scenario: Scenario) -> list[str]:
    """List the points of a chart whose intervals let its aircraft inside a wake distance."""
    if scenario.chart is None:
        return []
    classes = _classes_in_use(scenario)
    return [
        name
        for name, rules in scenario.rules_at.items()
        if covering_wake(scenario.chart, name, rules.separation, classes) is not rules.separation
    ]


def with_wake_covered(scenario: Scenario) -> Scenario:
    """Return `scenario` with the intervals at `points_short_of_wake` made long enough.

    No interval gets shorter. Aircraft that have no wake class become medium.
    """
    if not (short := points_short_of_wake(scenario)):
        return scenario
    classes = _classes_in_use(scenario)
    aircraft = [each.replace(wake=each.wake or _USUAL_CLASS) for each in scenario.aircraft]
    scenario = scenario.replace(aircraft=aircraft)
    for final in scenario.finals:
        scenario = with_separation_at(scenario, final, _by_class(scenario, final, classes))
    for name in short:
        spacing = spacing_at(scenario, name)
        if spacing is None and scenario.chart is not None:
            longer = covering_wake(scenario.chart, name, separation_at(scenario, name), classes)
            scenario = with_separation_at(scenario, name, longer)
        elif spacing is not None and name not in scenario.finals:
            scenario = with_separation_at(scenario, name, spacing.replace(covers_wake=True))
    return scenario


def _by_class(scenario: Scenario, final: str, classes: tuple[str, ...]) -> Spacing | Separation:
    """Return a final point's separation as a matrix, from which merge points take their classes."""
    spacing = spacing_at(scenario, final)
    separation = separation_at(scenario, final)
    if not isinstance(separation, UniformSeparation):
        return spacing or separation
    if spacing is None:
        return ClassSeparation(classes, ((separation.seconds,) * len(classes),) * len(classes))
    least_nm = float(np.min(spacing.miles))
    miles = tuple(
        tuple(max(ICAO_DISTANCES.get((leader, follower), 0), least_nm) for follower in classes)
        for leader in classes
    )
    return Spacing(miles, classes)


def _classes_in_use(scenario: Scenario) -> tuple[str, ...]:
    return tuple(sorted({_USUAL_CLASS, *(each.wake for each in scenario.aircraft if each.wake)}))
