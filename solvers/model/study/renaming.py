"""Keeps a study's shares and designs in step when a route or a wake class is renamed."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from solvers.model.definition import ScenarioDefinition
from solvers.model.separation import ClassSeparation
from solvers.model.study.design import Design
from solvers.model.study.study import Mix, Study

Renames = dict[Any, str]
"""New names, by the old name."""


def study_after_renaming(
    study: Study, before: ScenarioDefinition, after: ScenarioDefinition
) -> Study:
    """Return `study` with any route or wake class renamed as it was from `before` to `after`.

    A list of names counts as renamed if exactly one of its entries differs. If nothing was
    renamed, the result is the same object as `study`.
    """
    routes = _single_rename([r.name for r in before.routes], [r.name for r in after.routes])
    wakes: Renames = {}
    for old, new in zip(_class_separations(before), _class_separations(after), strict=False):
        if old.seconds == new.seconds:
            wakes |= _single_rename(old.classes, new.classes)
    if not routes and not wakes:
        return study
    return study.replace(
        route_shares=_rename_in_mix(study.route_shares, routes),
        wake_shares=_rename_in_mix(study.wake_shares, wakes),
        approach=_rename_classes(study.approach, wakes),
        designs=[
            Design(design.name, _rename_in_layout(design.layout, routes, wakes))
            for design in study.designs
        ],
    )


def _single_rename(before: Sequence[str], after: Sequence[str]) -> Renames:
    if len(before) != len(after):
        return {}
    changed = {old: new for old, new in zip(before, after, strict=True) if old != new}
    return changed if len(changed) == 1 else {}


def _class_separations(scenario: ScenarioDefinition) -> list[ClassSeparation]:
    separations = [scenario.separation, *(point.separation for point in scenario.points)]
    return [each for each in separations if isinstance(each, ClassSeparation)]


def _rename_in_mix(mix: Mix, renames: Renames) -> Mix:
    """Rename the shares. A share that already had one of the new names is dropped."""
    new_names = renames.values()
    return tuple((renames.get(name, name), share) for name, share in mix if name not in new_names)


def _rename_in_layout(
    layout: ScenarioDefinition, routes: Renames, wakes: Renames
) -> ScenarioDefinition:
    # The owner is the layout or its chart. Each has its own kind of routes and points.
    def renamed_routes(owner: Any) -> list[Any]:
        if any(route.name in routes.values() for route in owner.routes):
            return list(owner.routes)
        return [route.replace(name=routes.get(route.name, route.name)) for route in owner.routes]

    def renamed_points(owner: Any) -> list[Any]:
        return [p.replace(separation=_rename_classes(p.separation, wakes)) for p in owner.points]

    chart = layout.chart
    if chart is not None:
        chart = chart.replace(routes=renamed_routes(chart), points=renamed_points(chart))
    return layout.replace(
        separation=_rename_classes(layout.separation, wakes),
        routes=renamed_routes(layout),
        points=renamed_points(layout),
        chart=chart,
    )


def _rename_classes(owner: Any, wakes: Renames) -> Any:
    """Rename the `classes` of a dataclass, unless it has none or already has a new name."""
    classes = getattr(owner, "classes", ())
    if not classes or any(new in classes for new in wakes.values()):
        return owner
    return dataclasses.replace(owner, classes=tuple(wakes.get(each, each) for each in classes))
