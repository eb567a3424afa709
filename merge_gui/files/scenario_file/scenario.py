"""Reading and writing of a whole scenario file: its top-level keys, version and text layout."""

import dataclasses
import json
from datetime import datetime
from pathlib import Path
from typing import Any

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.scenario_file.chart import chart_to_dict, mismatch_notes, read_chart
from merge_gui.files.scenario_file.criterion import (
    criterion_to_dict,
    kept_criterion_to_dict,
    read_criterion,
    read_kept_criterion,
)
from merge_gui.files.scenario_file.entries import (
    FORMAT,
    ObjectReader,
    non_default_fields,
    optional_list,
)
from merge_gui.files.scenario_file.routes import (
    has_dimensions,
    point_to_dict,
    read_point,
    read_route,
    route_to_dict,
)
from merge_gui.files.scenario_file.separation import read_separation
from merge_gui.files.scenario_file.study import read_study, study_to_dict
from merge_gui.files.storage.atomic import write_atomically
from solvers import Aircraft, Scenario, ScenarioError
from solvers.criteria.user_defined import UserCriterion
from solvers.validation import MAX_AIRCRAFT, quote

# These objects are written with a line for each key. Other nested objects take one line.
_MULTILINE_KEYS = ("chart", "study")
_PLAIN_KEYS = ("order", "title", "description", "between_finals")
_TOP_KEYS = ("format", "version", *(field.name for field in dataclasses.fields(Scenario)))


def save_scenario(scenario: Scenario, path: Path | str) -> None:
    """Write a scenario file, in the oldest version that can hold the scenario.

    Parameters
    ----------
    scenario : Scenario
        The scenario to save.
    path : Path or str
        The file to create or replace. It is JSON in UTF-8, whatever its suffix.

    Raises
    ------
    FileError
        If the file cannot be written. The write is atomic, so an existing file is then unchanged.
    """
    write_atomically(path, scenario_to_text(scenario).encode())


def scenario_to_text(scenario: Scenario) -> str:
    """Return the text of the scenario file for `scenario`.

    Each aircraft, route and fix has a line of its own, so that people can edit and compare files.
    """
    return _format_json(scenario_to_dict(scenario), "", line_per_key=True) + "\n"


def _format_json(value: object, indent: str, *, line_per_key: bool = False) -> str:
    inner = indent + "  "
    if line_per_key and isinstance(value, dict):
        lines = [
            f'{inner}"{key}": {_format_json(item, inner, line_per_key=key in _MULTILINE_KEYS)}'
            for key, item in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | str):
        lines = [inner + _format_json(item, inner) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)


def scenario_to_dict(scenario: Scenario) -> dict[str, Any]:
    """Return `scenario` as the JSON object of a scenario file, without empty optional keys."""
    optional = {
        "title": scenario.title,
        "description": scenario.description,
        "start": scenario.start and scenario.start.isoformat(),
        "order": scenario.order if scenario.order != "free" or scenario.chart else None,
        "closures": [list(closure) for closure in scenario.closures],
        "points": [point_to_dict(point) for point in scenario.points],
        "between_finals": scenario.between_finals,
        "kept_criteria": [kept_criterion_to_dict(each) for each in scenario.kept_criteria],
        "routes": [route_to_dict(route) for route in scenario.routes],
        "chart": scenario.chart and chart_to_dict(scenario.chart),
        "study": scenario.study and study_to_dict(scenario.study, scenario_to_dict),
    }
    return {
        "format": FORMAT,
        "version": version_needed(scenario),
        **{key: value for key, value in optional.items() if value},
        "separation": non_default_fields(scenario.separation),
        "criterion": criterion_to_dict(scenario.criterion),
        "aircraft": [non_default_fields(aircraft) for aircraft in scenario.aircraft],
    }


def version_needed(scenario: Scenario) -> int:
    """Return the oldest version of the file format, 1 or 2, that can hold all of `scenario`."""
    version_2_features = (
        scenario.points,
        scenario.between_finals,
        scenario.kept_criteria,
        isinstance(scenario.criterion, UserCriterion),
        scenario.study,
        any((each.accelerate or 0) < 0 for each in scenario.aircraft),
        any(has_dimensions(scheme) for route in scenario.routes for scheme in route.schemes),
    )
    return 2 if any(version_2_features) else 1


def scenario_from_dict(content: object, notes: list[str] | None = None) -> Scenario:
    """Build a scenario from the parsed JSON of a scenario file.

    Parameters
    ----------
    content : object
        The parsed file, of version 1 or 2.
    notes : list of str, optional
        Warnings are appended to this list, such as one for each unknown key that was ignored.

    Returns
    -------
    Scenario

    Raises
    ------
    FileError
        If `content` is not a valid scenario, or is of a newer version.
    """
    reader = ObjectReader(content)
    try:
        scenario = _read_scenario(reader, content)
    except ScenarioError as error:
        raise FileError(str(error)) from None
    if notes is not None:
        notes += reader.notes()
    return scenario


def _read_scenario(reader: ObjectReader, content: object) -> Scenario:
    required = ("separation", "criterion", "aircraft")
    top = reader.entries(content, "the scenario", _TOP_KEYS, required)
    count = len(optional_list(top, "aircraft"))
    if count > MAX_AIRCRAFT:
        raise FileError(f"{count:,} aircraft are over the limit of {MAX_AIRCRAFT:,}")
    points = reader.read_list(top, "points", read_point)
    routes = reader.read_list(top, "routes", read_route)
    with error_context("chart"):
        chart = read_chart(reader, top["chart"]) if "chart" in top else None
    scenario = Scenario(
        reader.read_list(top, "aircraft", _read_aircraft),
        read_separation(reader, top["separation"]),
        read_criterion(reader, top["criterion"]),
        routes=routes,
        closures=tuple(optional_list(top, "closures")),
        start=_read_start(top.get("start")),
        points=points,
        chart=chart,
        kept_criteria=reader.read_list(top, "kept_criteria", read_kept_criterion),
        study=read_study(reader, top["study"], _read_scenario) if "study" in top else None,
        **{key: top[key] for key in _PLAIN_KEYS if key in top},
    )
    if chart is not None:
        reader.remarks += mismatch_notes(scenario, routes, points)
    return scenario


def _read_aircraft(reader: ObjectReader, entry: object) -> Aircraft:
    aircraft = Aircraft(**reader.fields(Aircraft, entry, "an aircraft"))
    if reader.version < 2 and (aircraft.accelerate or 0) < 0:
        raise FileError(
            f"aircraft {quote(aircraft.id)}: accelerate must not be negative in a file of version 1"
        )
    return aircraft


def _read_start(value: Any) -> datetime | None:
    try:
        return None if value is None else datetime.fromisoformat(value)
    except (TypeError, ValueError):
        raise FileError(
            f"'start' must be a date and time like 2026-06-01T07:00:00+00:00, not {quote(value)}"
        ) from None
