"""Edits of the separation: the least interval, in seconds, between a leader and a follower.

A separation is uniform, by wake class, or by pair of aircraft. Converting it from one form to
another never shortens the interval of any pair.
"""

from collections.abc import Callable

import numpy as np

from merge_gui.state.editing.edits import DEFAULT_SEPARATION_S, change_point
from merge_gui.state.editing.route_edits import unused_name
from solvers import ClassSeparation, PairSeparation, Scenario, ScenarioError, UniformSeparation
from solvers.arrays import Ints
from solvers.model.separation import Separation
from solvers.validation import MAX_AIRCRAFT_WITH_PAIRS, quote

_USUAL_CLASSES = ("H", "M", "L")
_USUAL_CLASS = "M"


def with_separation_of(scenario: Scenario, point: str | None) -> Scenario:
    """Return the scenario with the separation that applies at `point` as its main separation."""
    if point is None or (separation := scenario.rules_at[point].separation) is scenario.separation:
        return scenario
    return scenario.replace(separation=separation)


def change_at_point(
    scenario: Scenario, point: str | None, change: Callable[[Scenario], Scenario]
) -> Scenario:
    """Apply a separation edit at `point`, which then has a separation of its own.

    With None as the point, the edit applies to the scenario's main separation.
    """
    if point is None:
        return change(scenario)
    # `change` works on the scenario's separation, so the point's is put there for the time being.
    swapped = change_point(with_separation_of(scenario, point), point, separation=None)
    changed = change(swapped)
    changed = change_point(changed, point, separation=changed.separation)
    return changed.replace(separation=scenario.separation)


def as_uniform(scenario: Scenario) -> Scenario:
    """Convert the separation to a single interval: the longest that it has."""
    return scenario.replace(separation=UniformSeparation(_longest_interval_s(scenario)))


def as_classes(scenario: Scenario) -> Scenario:
    """Convert the separation to a matrix by wake class, filled with its longest interval.

    Aircraft without a wake class become medium.
    """
    aircraft = [each.replace(wake=each.wake or _USUAL_CLASS) for each in scenario.aircraft]
    used = dict.fromkeys(each.wake for each in aircraft if each.wake)
    classes = _USUAL_CLASSES if used.keys() <= set(_USUAL_CLASSES) else tuple(sorted(used))
    row = (_longest_interval_s(scenario),) * len(classes)
    table = (row,) * len(classes)
    return scenario.replace(aircraft=aircraft, separation=ClassSeparation(classes, table))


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


def add_class(scenario: Scenario) -> Scenario:
    """Add a wake class, with the longest existing interval to and from every class."""
    classes, table = _class_matrix(scenario)
    grown = np.pad(table, (0, 1), constant_values=table.max()).tolist()
    return scenario.replace(
        separation=ClassSeparation((*classes, unused_name("C", classes)), grown)
    )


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


def remove_class(scenario: Scenario, place: int) -> Scenario:
    """Remove the wake class at index `place`. This is refused if any aircraft has that class."""
    classes, table = _class_matrix(scenario)
    if user_count := sum(each.wake == classes[place] for each in scenario.aircraft):
        raise ScenarioError(
            f"class {quote(classes[place])} is used by {user_count} aircraft: "
            "give them another first"
        )
    smaller = np.delete(np.delete(table, place, 0), place, 1).tolist()
    return scenario.replace(
        separation=ClassSeparation(classes[:place] + classes[place + 1 :], smaller)
    )


def _class_matrix(scenario: Scenario) -> tuple[tuple[str, ...], Ints]:
    if not isinstance(scenario.separation, ClassSeparation):
        raise ScenarioError("the separation is not by wake class")
    return scenario.separation.classes, scenario.separation.table


def _longest_interval_s(scenario: Scenario) -> int:
    return int(scenario.separation.table.max(initial=0)) or DEFAULT_SEPARATION_S
