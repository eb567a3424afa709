"""Restates a scenario's matrices of separation in other wake classes, with no interval shorter."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeVar

from solvers import Aircraft, ClassSeparation, Scenario
from solvers.airspace import Spacing
from solvers.model.study.approach import FinalApproach

ClassSources = Mapping[str, Collection[str | None]]
"""For each new class, in order, the old classes that it stands for."""

_Value = TypeVar("_Value", int, float)


def with_classes(
    scenario: Scenario, sources: ClassSources, aircraft: Sequence[Aircraft]
) -> Scenario:
    """Return `scenario` with every matrix by wake class restated in the classes of `sources`.

    A new pair gets the longest interval or distance of the old pairs that it stands for. A class
    that stands for none of a matrix's classes stands for all of them. `aircraft` replace the
    scenario's, and the study is left as it is. Raises `ScenarioError` if an aircraft's class is
    missing.
    """

    def restate(owner: Any) -> Any:
        return owner.replace(separation=_restated(owner.separation, sources))

    chart = scenario.chart
    if chart is not None:
        chart = chart.replace(points=list(map(restate, chart.points)))
    return scenario.replace(
        aircraft=aircraft,
        separation=_restated(scenario.separation, sources),
        points=list(map(restate, scenario.points)),
        chart=chart,
        study=scenario.study,
    )


def approach_with_classes(approach: FinalApproach, sources: ClassSources) -> FinalApproach:
    """Return `approach` in the classes of `sources`, each at the lowest speed it stands for."""
    groups = _rows_of_each_class(approach.classes, sources)
    knots = tuple(min(approach.knots[row] for row in rows) for rows in groups)
    return FinalApproach(tuple(sources), knots, _longest(approach.miles, groups), approach.path)


def _restated(separation: object, sources: ClassSources) -> object:
    if isinstance(separation, ClassSeparation):
        groups = _rows_of_each_class(separation.classes, sources)
        return ClassSeparation(tuple(sources), _longest(separation.seconds, groups))
    if isinstance(separation, Spacing) and isinstance(separation.miles, tuple):
        groups = _rows_of_each_class(separation.classes, sources)
        return separation.replace(classes=tuple(sources), miles=_longest(separation.miles, groups))
    return separation


def _rows_of_each_class(classes: Sequence[str], sources: ClassSources) -> list[Sequence[int]]:
    return [
        [row for row, name in enumerate(classes) if name in old] or range(len(classes))
        for old in sources.values()
    ]


def _longest(
    matrix: Sequence[Sequence[_Value]], groups: Sequence[Sequence[int]]
) -> tuple[tuple[_Value, ...], ...]:
    return tuple(
        tuple(max(matrix[row][column] for row in rows for column in columns) for columns in groups)
        for rows in groups
    )
