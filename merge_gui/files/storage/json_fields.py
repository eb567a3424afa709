"""Strict checks of parsed JSON values, for exercise files, attempts files and training records."""

import dataclasses
import json
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from solvers import ScenarioError, validation
from solvers.validation import quote

T = TypeVar("T")
Json = dict[str, Any]


def require_object(
    value: object, required: Collection[str], optional: Collection[str] = ()
) -> Json:
    """Return `value` if it is a JSON object with all `required` keys, and only `optional` others.

    Raises `ScenarioError` otherwise. An unknown key is refused because a misspelt rule would change
    an exercise without anyone noticing.
    """
    if not isinstance(value, dict):
        raise ScenarioError(f"expected an object, not {quote(value)}")
    for key in required:
        if key not in value:
            raise ScenarioError(f"{quote(key)} is missing")
    for key in value:
        if key not in required and key not in optional:
            raise ScenarioError(f"unknown key {quote(key)}")
    return value


def require_list(value: object, place: str) -> list[Any]:
    """Return `value` if it is a list. Otherwise raise `ScenarioError`, naming it as `place`."""
    if not isinstance(value, list):
        raise ScenarioError(f"{place} must be a list, not {quote(value)}")
    return value


def require_bool(value: object, place: str) -> bool:
    """Return `value` if it is a bool. Otherwise raise `ScenarioError`, naming it as `place`."""
    if not isinstance(value, bool):
        raise ScenarioError(f"{place} must be true or false, not {quote(value)}")
    return value


def build_dataclass(kind: type[T], value: object) -> T:
    """Build the dataclass `kind` from the JSON object `value`, whose keys are its fields.

    Fields with defaults may be left out. Raises `ScenarioError` for a missing or unknown key.
    """
    assert dataclasses.is_dataclass(kind)
    fields = dataclasses.fields(kind)
    required = [each.name for each in fields if each.default is dataclasses.MISSING]
    return kind(**require_object(value, required, [each.name for each in fields]))


def build_by_kind(kinds: Mapping[str, type[T]], value: object) -> T:
    """Build a dataclass from the JSON object `value`, whose key "kind" picks one of `kinds`.

    The other keys are the fields. Raises `ScenarioError` for an unknown kind, or for a missing or
    unknown key.
    """
    kind = value.get("kind") if isinstance(value, dict) else None
    if not isinstance(value, dict) or not isinstance(kind, str) or kind not in kinds:
        raise ScenarioError(f"kind must be one of {', '.join(kinds)}, not {quote(kind)}")
    return build_dataclass(kinds[kind], {key: each for key, each in value.items() if key != "kind"})


def require_format(value: object, name: str, newest: int) -> int:
    """Check that the JSON object `value` has the format `name`, and return its version.

    Raises `ScenarioError` for another format, or for a version that is not from 1 to `newest`.
    """
    found = value.get("format") if isinstance(value, dict) else None
    if not isinstance(value, dict) or found != name:
        raise ScenarioError(f"its format is {quote(found)}, where {quote(name)} is needed")
    version = validation.whole(value.get("version"), "version", 1, 10**9)
    if version > newest:
        raise ScenarioError(
            f"it is version {version}, from a newer Mergepoint; this one reads up to {newest}"
        )
    return version


def compact_json(value: object) -> str:
    """Return `value` as JSON text on one line, with no spaces between its items."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
