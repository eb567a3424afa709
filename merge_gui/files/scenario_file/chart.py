"""Reading and writing of the chart in a scenario file.

A chart describes the airspace: its fixes, runways, routes and holds. It is a tree of dataclasses,
and the JSON keys are the names of their fields.
"""

import dataclasses
from collections.abc import Sequence
from typing import Any

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.scenario_file.entries import ObjectReader, int_if_whole, non_default_fields
from solvers import Point, Route, Scenario
from solvers.airspace import (
    Chart,
    ChartPoint,
    ChartRoute,
    DogLeg,
    Fix,
    Holding,
    Minima,
    PointMerge,
    Position,
    Runway,
    Spacing,
    Track,
    Trombone,
    Waypoint,
    Wind,
)
from solvers.airspace.chart.schemes import Scheme
from solvers.validation import quote

_SCHEMES: dict[str, type] = {kind.shape: kind for kind in (Trombone, PointMerge, DogLeg)}

# For each key that holds one object: the object's class, and its name in error messages.
_OBJECT_KEYS: dict[str, tuple[type, str]] = {
    "wind": (Wind, "the wind"),
    "minima": (Minima, "the minima"),
    "centre": (Position, "the centre"),
    "at": (Waypoint, "a waypoint"),
    "leg": (Track, "a track"),
    "separation": (Spacing, "a separation in NM"),
}
# For each key that holds a list of objects: their class, and their name in error messages.
_LIST_KEYS: dict[str, tuple[type, str]] = {
    "fixes": (Fix, "a fix"),
    "runways": (Runway, "a runway"),
    "holds": (Holding, "a hold"),
    "points": (ChartPoint, "a point of the chart"),
    "routes": (ChartRoute, "a route of the chart"),
    "branches": (Track, "a track"),
    "waypoints": (Waypoint, "a waypoint"),
}


def read_chart(reader: ObjectReader, entry: object) -> Chart:
    """Build a chart from the JSON object `entry`, noting unknown keys in `reader`.

    Raises `FileError` or `ScenarioError` if it is invalid.
    """
    chart: Chart = _read_part(reader, entry, Chart, "the chart")
    return chart


def chart_to_dict(chart: Chart) -> dict[str, Any]:
    """Return `chart` as a JSON object, without the fields that have their default values."""
    written: dict[str, Any] = _to_json(chart)
    return written


def mismatch_notes(
    scenario: Scenario, routes: Sequence[Route], points: Sequence[Point]
) -> list[str]:
    """Return a note if the file's `routes` and `points` differ from those derived from its chart.

    `scenario` holds the derived ones. The list is empty if they agree.
    """
    differing = [f"route {quote(each.name)}" for each in routes if each not in scenario.routes]
    differing += [f"point {quote(each.name)}" for each in points if each not in scenario.points]
    if not differing:
        return []
    return [f"The file and its chart differ on {', '.join(differing)}. The chart was followed."]


def _read_part(reader: ObjectReader, entry: object, kind: type, place: str) -> Any:
    fields = reader.fields(kind, entry, place)
    for key in fields:
        if key in _OBJECT_KEYS:
            with error_context(key):
                fields[key] = _read_part(reader, fields[key], *_OBJECT_KEYS[key])
        elif key in _LIST_KEYS:
            fields[key] = _read_parts(reader, fields, key)
        elif key == "schemes":
            fields[key] = reader.read_list(fields, key, _read_scheme)
    return kind(**fields)


def _read_parts(reader: ObjectReader, owner: dict[str, Any], key: str) -> tuple[Any, ...]:
    return reader.read_list(
        owner, key, lambda _, entry: _read_part(reader, entry, *_LIST_KEYS[key])
    )


def _read_scheme(reader: ObjectReader, entry: object) -> Any:
    kind = entry.get("kind") if isinstance(entry, dict) else None
    if not isinstance(entry, dict) or not isinstance(kind, str) or kind not in _SCHEMES:
        raise FileError(f"a scheme's kind must be one of {', '.join(_SCHEMES)}, not {quote(kind)}")
    rest = {key: value for key, value in entry.items() if key != "kind"}
    return _read_part(reader, rest, _SCHEMES[kind], f"a {kind}")


def _to_json(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_to_json(each) for each in value]
    if not dataclasses.is_dataclass(value):
        return int_if_whole(value)
    kind = {"kind": value.shape} if isinstance(value, Scheme) else {}
    return kind | {key: _to_json(field) for key, field in non_default_fields(value).items()}
