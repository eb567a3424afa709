"""Ready-made separations, and the wake class that each aircraft gets under one.

The presets are in `resources/separation.toml`, and are for training only.
"""

import functools
import math
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from merge_gui.files.aircraft_types import WakeScheme, class_of_type
from merge_gui.files.errors import FileError
from merge_gui.locations import RESOURCES
from solvers import Aircraft, ClassSeparation, Point, Scenario, UniformSeparation
from solvers.explain.wording import join_names
from solvers.validation import quote

_MAX_ASSUMPTION_NOTES = 6

_ICAO_WORDS = {
    "J": ("super", "superheavy", "сверхтяжелый", "сверхтяжелое"),
    "H": ("heavy", "hj", "т", "тяжелый", "тяжелое", "тяжелая", "н"),
    "M": ("medium", "mj", "mt", "с", "средний", "среднее", "средняя", "м"),
    "L": ("light", "lj", "lt", "lp", "л", "легкий", "легкое", "легкая"),
}
_CLASS_BY_SPELLING = {
    **{word: wake for wake, words in _ICAO_WORDS.items() for word in (wake.lower(), *words)},
    **{prefix + wake.lower(): wake for wake in "ABCDEF" for prefix in ("", "cat")},
    "upperheavy": "B",
    "lowerheavy": "C",
    "uppermedium": "D",
    "lowermedium": "E",
}
# For each scheme, its class for each class of the other scheme. Where two would fit, it is the
# one that most such aircraft have.
_NEAREST_CLASS: Mapping[WakeScheme, Mapping[str, str]] = {
    "icao": {"A": "J", "B": "H", "C": "H", "D": "M", "E": "M", "F": "L"},
    "recat": {"J": "A", "H": "B", "M": "D", "L": "F"},
}


@dataclass(frozen=True)
class Preset:
    """A named separation that the user can choose.

    Attributes
    ----------
    name : str
        The word that `--separation` takes.
    title, summary : str
        The name and the description shown to the user.
    separation : UniformSeparation or ClassSeparation
        The intervals, in seconds.
    scheme : {"icao", "recat"}
        The scheme that its wake classes belong to.
    """

    name: str
    title: str
    summary: str
    separation: UniformSeparation | ClassSeparation
    scheme: WakeScheme = "icao"


@functools.cache
def presets() -> tuple[Preset, ...]:
    """Return all bundled presets, in the order of their file."""
    return tuple(
        _read_preset(name, entry) for name, entry in _read_resource("separation.toml").items()
    )


def find_preset(name: str) -> Preset:
    """Return the preset called `name`, or a uniform one if `name` is a whole number of seconds.

    The part of a name before its hyphen is enough. Raises `FileError` for an unknown name, and
    `ScenarioError` for seconds that are out of range.
    """
    if re.fullmatch(r"[0-9]{1,9}", name):
        return Preset(name, f"{int(name)} s between any two", "", UniformSeparation(int(name)))
    for preset in presets():
        if name.lower() in (preset.name, preset.name.partition("-")[0]):
            return preset
    names = ", ".join(preset.name for preset in presets())
    raise FileError(f"--separation takes whole seconds or one of {names}, not {quote(name)}")


def parse_wake_class(text: str) -> str | None:
    """Return the class letter that `text` spells (H for `Heavy`, D for `CAT-D`), or None."""
    return _CLASS_BY_SPELLING.get(re.sub(r"[\W_]", "", text.casefold().replace("ё", "е")))


def with_preset(scenario: Scenario, preset: Preset) -> tuple[Scenario, list[str]]:
    """Return `scenario` with the separation of `preset`, and notes on what was assumed.

    If the preset has classes, every aircraft gets one of them, from its present class or its
    type. A point that has its own separation keeps it.
    """
    by_class = isinstance(preset.separation, ClassSeparation)
    aircraft = []
    ids_by_assumption: dict[tuple[str, str], list[str]] = {}
    for each in scenario.aircraft:
        wake, doubt = _class_for(each, preset)
        if doubt and by_class:
            ids_by_assumption.setdefault((doubt, wake), []).append(each.id)
        # A uniform separation needs no classes, so it only fills in those that are certain.
        may_change = by_class or not (doubt or each.wake)
        aircraft.append(each.replace(wake=wake) if may_change and each.wake != wake else each)
    notes = _assumption_notes(ids_by_assumption)
    points = [
        _convert_point_classes(point, scenario.aircraft, aircraft, notes)
        for point in scenario.points
    ]
    return scenario.replace(aircraft=aircraft, separation=preset.separation, points=points), notes


def _assumption_notes(ids_by_assumption: Mapping[tuple[str, str], list[str]]) -> list[str]:
    commonest_first = sorted(ids_by_assumption.items(), key=lambda item: -len(item[1]))
    notes = [
        f"{len(ids):,} aircraft with {doubt} taken as class {wake}: {join_names(ids)}."
        for (doubt, wake), ids in commonest_first[:_MAX_ASSUMPTION_NOTES]
    ]
    if rest := [name for _, ids in commonest_first[_MAX_ASSUMPTION_NOTES:] for name in ids]:
        notes.append(f"The class of {len(rest):,} more aircraft was assumed: {join_names(rest)}.")
    return notes


def _convert_point_classes(
    point: Point, before: Sequence[Aircraft], after: Sequence[Aircraft], notes: list[str]
) -> Point:
    """Restate a point's own separation in the new classes, so that no interval gets shorter."""
    own = point.separation
    if own is None:
        return point
    notes.append(f"Point {quote(point.name)} keeps its own separation.")
    classes_changed = any(old.wake != new.wake for old, new in zip(before, after, strict=True))
    if not isinstance(own, ClassSeparation) or not classes_changed:
        return point
    old_rows_by_class: dict[str, set[int]] = {}
    for row, each in zip(own.rows_of(before), after, strict=True):
        old_rows_by_class.setdefault(str(each.wake), set()).add(int(row))

    def longest_interval(leaders: set[int], followers: set[int]) -> int:
        return max(own.seconds[leader][follower] for leader in leaders for follower in followers)

    groups = old_rows_by_class.values()
    seconds = tuple(
        tuple(longest_interval(leaders, followers) for followers in groups) for leaders in groups
    )
    return point.replace(separation=ClassSeparation(tuple(old_rows_by_class), seconds))


def _class_for(aircraft: Aircraft, preset: Preset) -> tuple[str, str]:
    """Return the aircraft's class under a preset, and why it had to be assumed ("" if not)."""
    from_other_scheme = _NEAREST_CLASS[preset.scheme]
    given = parse_wake_class(aircraft.wake or "")
    from_type = class_of_type(aircraft.type, preset.scheme)
    doubt = ""
    if given is not None and given not in from_other_scheme:
        wake = given
    elif from_type is not None:
        wake = from_type
    elif given is not None:
        wake = from_other_scheme[given]
        doubt = f"class {given} of another scheme"
    else:
        wake = from_other_scheme.get("M", "M")
        if aircraft.wake:
            doubt = f"the unknown wake class {quote(aircraft.wake)}"
        elif aircraft.type:
            doubt = f"the unknown type {quote(aircraft.type)}"
        else:
            doubt = "no type or wake class"
    separation = preset.separation
    if isinstance(separation, ClassSeparation) and wake not in separation.classes:
        return separation.classes[0], f"class {wake}, which this separation lacks,"
    return wake, doubt


def _read_preset(name: str, entry: Mapping[str, Any]) -> Preset:
    separation: UniformSeparation | ClassSeparation
    if "classes" not in entry:
        separation = UniformSeparation(entry["seconds"])
    else:
        seconds = entry.get("seconds") or [
            _seconds_to_fly(row, entry["knots"]) for row in entry["miles"]
        ]
        separation = ClassSeparation(entry["classes"], tuple(seconds))
    return Preset(name, entry["title"], entry["summary"], separation, entry.get("scheme", "icao"))


def _seconds_to_fly(distances_nm: Sequence[float], speeds_kt: Sequence[int]) -> list[int]:
    # The inner rounding keeps a floating-point error from adding a whole second.
    return [
        math.ceil(round(3600 * distance_nm) / speed_kt)
        for distance_nm, speed_kt in zip(distances_nm, speeds_kt, strict=True)
    ]


def _read_resource(name: str) -> dict[str, Any]:
    return tomllib.loads((RESOURCES / name).read_text(encoding="utf-8"))
