"""Edits of the capacity study that is saved with a scenario: its settings and named designs."""

import dataclasses
from typing import Any

from solvers import Scenario
from solvers.model.study.design import Design, parts_of
from solvers.model.study.study import Study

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
    if study_of(scenario).baseline == old:
        scenario = set_setting(scenario, "baseline", new)
    return set_setting(scenario, "designs", renamed)


def remove_design(scenario: Scenario, name: str) -> Scenario:
    kept = [each for each in study_of(scenario).designs if each.name != name]
    if study_of(scenario).baseline == name:
        scenario = set_setting(scenario, "baseline", None)
    return set_setting(scenario, "designs", kept)


def use_design(scenario: Scenario, name: str) -> Scenario:
    """Replace the present layout with that of a saved design. Aircraft and closures stay."""
    (layout,) = (each.layout for each in study_of(scenario).designs if each.name == name)
    closures = {point.name: point.closures for point in scenario.points}
    points = [point.replace(closures=closures.get(point.name, ())) for point in layout.points]
    parts = parts_of(layout) | {"points": points}
    return scenario.replace(**parts, study=scenario.study)
