"""Reading and writing of routes, points and their delay schemes in a scenario file."""

from collections.abc import Iterable
from typing import Any

from merge_gui.files.errors import FileError
from merge_gui.files.scenario_file.entries import (
    ObjectReader,
    int_if_whole,
    non_default_fields,
    optional_list,
)
from merge_gui.files.scenario_file.separation import read_separation
from solvers import Branch, Hold, Leg, Point, Route, Stretch
from solvers.validation import quote

_SCHEMES: dict[str, type[Stretch | Hold]] = {"stretch": Stretch, "hold": Hold}


def read_route(reader: ObjectReader, entry: object) -> Route:
    """Build a route from the JSON object `entry`, noting unknown keys in `reader`.

    Raises `FileError` or `ScenarioError` if it is invalid.
    """
    fields = reader.fields(Route, entry, "a route")
    fields["schemes"] = [_read_scheme(reader, each) for each in optional_list(fields, "schemes")]
    fields["to"] = [
        Branch(**reader.fields(Branch, each, "a branch")) for each in optional_list(fields, "to")
    ]
    return Route(**fields)


def read_point(reader: ObjectReader, entry: object) -> Point:
    """Build a merge point from the JSON object `entry`, noting unknown keys in `reader`.

    Raises `FileError` or `ScenarioError` if it is invalid.
    """
    fields = reader.fields(Point, entry, "a point")
    fields["closures"] = optional_list(fields, "closures")
    if "separation" in fields:
        fields["separation"] = read_separation(reader, fields["separation"])
    if "leg" in fields:
        leg = reader.fields(Leg, fields["leg"], "a leg")
        leg["schemes"] = [_read_scheme(reader, each) for each in optional_list(leg, "schemes")]
        fields["leg"] = Leg(**leg)
    return Point(**fields)


def route_to_dict(route: Route) -> dict[str, Any]:
    """Return `route` as a JSON object. Defaults are left out, but "schemes" is always written."""
    fields = non_default_fields(route)
    fields["schemes"] = _schemes_to_list(route.schemes)
    if route.to:
        fields["to"] = [non_default_fields(branch) for branch in route.to]
    return fields


def point_to_dict(point: Point) -> dict[str, Any]:
    """Return `point` as a JSON object, without the fields that have their default values."""
    fields = non_default_fields(point)
    if point.separation is not None:
        fields["separation"] = non_default_fields(point.separation)
    if point.leg is not None:
        fields["leg"] = non_default_fields(point.leg) | {
            "schemes": _schemes_to_list(point.leg.schemes)
        }
    return fields


def has_dimensions(scheme: Stretch | Hold) -> bool:
    """Return whether `scheme` has a shape, distance, speed or the like, which needs version 2."""
    return not set(non_default_fields(scheme)) <= {"up_to", "lap", "laps", "name"}


def _read_scheme(reader: ObjectReader, entry: object) -> Stretch | Hold:
    kind = entry.get("kind") if isinstance(entry, dict) else None
    if not isinstance(entry, dict) or not isinstance(kind, str) or kind not in _SCHEMES:
        raise FileError(f"a scheme's kind must be stretch or hold, not {quote(kind)}")
    rest = {key: value for key, value in entry.items() if key != "kind" and value is not None}
    if kind == "stretch" and reader.version > 1 and {"miles", "knots"} <= set(rest):
        measured = Stretch.measured(rest.get("shape"), rest["miles"], rest["knots"])
        rest.setdefault("up_to", measured.up_to)
    return _SCHEMES[kind](**reader.fields(_SCHEMES[kind], rest, f"a {kind}"))


def _schemes_to_list(schemes: Iterable[Stretch | Hold]) -> list[dict[str, Any]]:
    kind_names = {kind: name for name, kind in _SCHEMES.items()}
    entries = []
    for scheme in schemes:
        fields = {key: int_if_whole(value) for key, value in non_default_fields(scheme).items()}
        entries.append({"kind": kind_names[type(scheme)], **fields})
    return entries
