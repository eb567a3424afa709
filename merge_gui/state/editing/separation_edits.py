"""Edits of the separation: the least interval, in seconds, between a leader and a follower.

A separation is uniform, by wake class, or by pair of aircraft. Converting it from one form to
another never shortens the interval of any pair.
"""

from collections.abc import Callable

import numpy as np

from merge_gui.files.class_conversion import approach_with_classes, with_classes
from merge_gui.state.editing.distance_edits import approach_at, set_approach
from merge_gui.state.editing.edits import DEFAULT_SEPARATION_S
from merge_gui.state.editing.route_edits import unused_name
from solvers import ClassSeparation, PairSeparation, Scenario, ScenarioError, UniformSeparation
from solvers.airspace.spacing import separation_at, spacing_at, with_separation_at
from solvers.model.separation import Separation
from solvers.validation import MAX_AIRCRAFT_WITH_PAIRS, quote

_USUAL_CLASSES = ("H", "M", "L")
_USUAL_CLASS = "M"


def change_at_point(
    scenario: Scenario, point: str | None, change: Callable[[Scenario], Scenario]
) -> Scenario:
    """Apply an edit of the scenario's separation at `point`, which then has its own in seconds.

    With None as the point, the edit applies to the scenario's main separation.
    """
    if point is None:
        return change(scenario)
    changed = change(with_separation_at(scenario, None, separation_at(scenario, point)))
    return with_separation_at(
        scenario.replace(aircraft=changed.aircraft), point, changed.separation
    )


def form_at(scenario: Scenario, point: str | None) -> type:
    """Return the class of separation whose form the user gave at `point`, in seconds or in NM."""
    if (spacing := spacing_at(scenario, point)) is None:
        return type(separation_at(scenario, point))
    return ClassSeparation if spacing.classes else UniformSeparation


def set_form(scenario: Scenario, point: str | None, form: type) -> Scenario:
    """Convert the separation at `point` to the form of the class `form`. A chart's NM stay NM."""
    spacing = spacing_at(scenario, point)
    if spacing is None or form is PairSeparation:
        convert = {UniformSeparation: as_uniform, ClassSeparation: as_classes}.get(form, as_pairs)
        return change_at_point(scenario, point, convert)
    longest_nm = float(np.max(spacing.miles))
    if form is UniformSeparation:
        return with_separation_at(scenario, point, spacing.replace(miles=longest_nm, classes=()))
    classes = _classes_for(scenario)
    miles = np.full((len(classes), len(classes)), longest_nm).tolist()
    by_class = spacing.replace(miles=miles, classes=classes)
    return with_separation_at(_all_classified(scenario), point, by_class)


def points_like(scenario: Scenario, point: str | None) -> list[str]:
    """List the other final points if `point` is final, or else the other merge points."""
    if point is None:
        return []
    is_final = point in scenario.finals
    return [p.name for p in scenario.points if (p.leg is None) == is_final and p.name != point]


def copy_to_points_like(scenario: Scenario, point: str | None) -> Scenario:
    """Give the separation at `point` to each of `points_like`."""
    value = spacing_at(scenario, point) or separation_at(scenario, point)
    for name in points_like(scenario, point):
        scenario = with_separation_at(scenario, name, value)
    return scenario


def as_uniform(scenario: Scenario) -> Scenario:
    """Convert the separation to a single interval: the longest that it has."""
    return scenario.replace(separation=UniformSeparation(_longest_interval_s(scenario)))


def as_classes(scenario: Scenario) -> Scenario:
    """Convert the separation to a matrix by wake class, filled with its longest interval.

    Aircraft without a wake class become medium.
    """
    classes = _classes_for(scenario)
    row = (_longest_interval_s(scenario),) * len(classes)
    table = (row,) * len(classes)
    return _all_classified(scenario).replace(separation=ClassSeparation(classes, table))


def as_pairs(scenario: Scenario) -> Scenario:
    """Convert the separation to a matrix with one interval for each ordered pair of aircraft."""
    if len(scenario) > MAX_AIRCRAFT_WITH_PAIRS:
        raise ScenarioError(
            f"an interval for each pair is limited to {MAX_AIRCRAFT_WITH_PAIRS:,} aircraft"
        )
    rows = scenario.separation_rows
    pairs = scenario.separation.table[np.ix_(rows, rows)]
    return scenario.replace(separation=PairSeparation(pairs.tolist()))


def set_interval(scenario: Scenario, leader: int, follower: int, seconds: int) -> Scenario:
    """Set the matrix cell in row `leader` and column `follower`, or the uniform interval."""
    if isinstance(scenario.separation, UniformSeparation):
        return scenario.replace(separation=UniformSeparation(seconds))
    separation = scenario.separation
    table = separation.table.tolist()
    table[leader][follower] = seconds
    if isinstance(separation, ClassSeparation):
        return scenario.replace(separation=ClassSeparation(separation.classes, table))
    return scenario.replace(separation=PairSeparation(table))


def add_class(scenario: Scenario, point: str | None = None) -> Scenario:
    """Add a wake class to those at `point`, in every matrix, with its longest interval."""
    classes = _classes_at(scenario, point)
    return _with_only_classes(scenario, point, (*classes, unused_name("C", classes)))


def rename_class(scenario: Scenario, old: str, new: str) -> Scenario:
    """Rename a wake class in the aircraft and in every matrix, including the chart's."""

    def rename_in(separation: Separation) -> Separation:
        if not isinstance(separation, ClassSeparation):
            return separation
        classes = tuple(new if each == old else each for each in separation.classes)
        return ClassSeparation(classes, separation.seconds)

    if (chart := scenario.chart) is not None:
        points = list(chart.points)
        for index, point in enumerate(points):
            if (spacing := point.separation) is not None:
                classes = [new if each == old else each for each in spacing.classes]
                points[index] = point.replace(separation=spacing.replace(classes=classes))
        chart = chart.replace(points=points)
    return scenario.replace(
        chart=chart,
        aircraft=[a.replace(wake=new) if a.wake == old else a for a in scenario.aircraft],
        separation=rename_in(scenario.separation),
        points=[
            each if each.separation is None else each.replace(separation=rename_in(each.separation))
            for each in scenario.points
        ],
    )


def remove_class(scenario: Scenario, point: str | None, name: str) -> Scenario:
    """Remove one of the wake classes at `point` from every matrix, unless an aircraft has it."""
    if user_count := sum(each.wake == name for each in scenario.aircraft):
        raise ScenarioError(
            f"class {quote(name)} is used by {user_count} aircraft: give them another first"
        )
    kept = tuple(each for each in _classes_at(scenario, point) if each != name)
    return _with_only_classes(scenario, point, kept)


def _with_only_classes(scenario: Scenario, point: str | None, classes: tuple[str, ...]) -> Scenario:
    sources = {name: [name] for name in classes}
    changed = with_classes(scenario, sources, scenario.aircraft)
    if (approach := approach_at(scenario, point)) is None:
        return changed
    return set_approach(changed, point, approach_with_classes(approach, sources))


def _classes_at(scenario: Scenario, point: str | None) -> tuple[str, ...]:
    if not isinstance(separation := separation_at(scenario, point), ClassSeparation):
        raise ScenarioError("the separation is not by wake class")
    return separation.classes


def _classes_for(scenario: Scenario) -> tuple[str, ...]:
    """Return the classes for a new matrix: those of one in use, or else those of the aircraft."""
    for rules in scenario.rules_at.values():
        if isinstance(rules.separation, ClassSeparation):
            return rules.separation.classes
    used = {each.wake or _USUAL_CLASS for each in scenario.aircraft}
    return _USUAL_CLASSES if used <= set(_USUAL_CLASSES) else tuple(sorted(used))


def _all_classified(scenario: Scenario) -> Scenario:
    aircraft = [each.replace(wake=each.wake or _USUAL_CLASS) for each in scenario.aircraft]
    return scenario.replace(aircraft=aircraft)


def _longest_interval_s(scenario: Scenario) -> int:
    return int(scenario.separation.table.max(initial=0)) or DEFAULT_SEPARATION_S
