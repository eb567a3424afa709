"""Edits of the capacity study that is saved with a scenario: its settings and named designs."""

import dataclasses
from typing import Any

from solvers import ClassSeparation, Scenario, ScenarioError
from solvers.model.study.approach import FinalApproach
from solvers.model.study.design import Design, parts_of
from solvers.model.study.study import Study
from solvers.validation import quote

_DEFAULT_STUDY = Study()


def study_of(scenario: Scenario) -> Study:
    """Return the scenario's saved study, or the default one if it has none."""
    return scenario.study or _DEFAULT_STUDY


def with_setting(study: Study, path: str, value: Any) -> Study:
    """Return the study with one field changed. `path` names it, as in `seed` or `limits.delay`."""
    group, _, field = path.rpartition(".")
    if group:
        return study.replace(
            **{group: dataclasses.replace(getattr(study, group), **{field: value})}
        )
    return study.replace(**{field: value})


def set_setting(scenario: Scenario, path: str, value: Any) -> Scenario:
    """Change one field of the scenario's study. `path` is as in `with_setting`."""
    return scenario.replace(study=with_setting(study_of(scenario), path, value))


def save_design(scenario: Scenario, name: str) -> Scenario:
    """Save the scenario's present layout as a design, in place of any of the same name."""
    designs = {each.name: each for each in study_of(scenario).designs}
    designs[name] = Design(name, scenario)
    return set_setting(scenario, "designs", designs.values())


def rename_design(scenario: Scenario, old: str, new: str) -> Scenario:
    designs = study_of(scenario).designs
    renamed = [Design(new, each.layout) if each.name == old else each for each in designs]
    return set_setting(scenario, "designs", renamed)


def remove_design(scenario: Scenario, name: str) -> Scenario:
    kept = [each for each in study_of(scenario).designs if each.name != name]
    return set_setting(scenario, "designs", kept)


def use_design(scenario: Scenario, name: str) -> Scenario:
    """Replace the present layout with that of a saved design. Aircraft and closures stay."""
    (layout,) = (each.layout for each in study_of(scenario).designs if each.name == name)
    closures = {point.name: point.closures for point in scenario.points}
    points = [point.replace(closures=closures.get(point.name, ())) for point in layout.points]
    parts = parts_of(layout) | {"points": points}
    return scenario.replace(**parts, study=scenario.study)


def derive_intervals(scenario: Scenario, approach: FinalApproach) -> Scenario:
    """Give every final point the separation that follows from `approach`, and save `approach`."""
    separation = approach.separation
    chart = scenario.chart
    scenario = set_setting(scenario, "approach", approach)
    for each in scenario.aircraft:
        if each.wake not in separation.classes:
            raise ScenarioError(f"aircraft {quote(each.id)} needs a wake class first")
    if not any(point.leg for point in scenario.points) and chart is None:
        points = [point.replace(separation=None) for point in scenario.points]
        return scenario.replace(separation=separation, points=points, study=scenario.study)
    if chart is not None:
        # A distance set on the chart would override the intervals, so the final points lose theirs.
        on_chart = [p if p.leg else p.replace(separation=None) for p in chart.points]
        chart = chart.replace(points=on_chart)
    points = [p if p.leg else p.replace(separation=separation) for p in scenario.points]
    return scenario.replace(points=points, chart=chart, study=scenario.study)


def final_classes(scenario: Scenario) -> tuple[str, ...]:
    """List the wake classes of the first final point's matrix or, without one, of the aircraft."""
    rules = scenario.rules_at[scenario.finals[0]] if scenario.finals else scenario
    if isinstance(rules.separation, ClassSeparation):
        return rules.separation.classes
    return tuple(sorted({each.wake for each in scenario.aircraft if each.wake}))
