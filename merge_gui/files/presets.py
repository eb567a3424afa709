"""Ready-made separations, and the wake class that each aircraft gets under one.

The presets are in `resources/separation.toml`, and are for training only.
"""

import functools
import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from merge_gui.files.aircraft_types import WakeScheme, class_of_type
from merge_gui.files.class_conversion import with_classes
from merge_gui.files.errors import FileError
from merge_gui.locations import RESOURCES
from solvers import Aircraft, ClassSeparation, Scenario, UniformSeparation
from solvers.airspace import Spacing
from solvers.airspace.spacing import separation_at, spacing_at, with_separation_at
from solvers.explain.wording import join_names
from solvers.model.separation import Separation
from solvers.model.study.approach import FinalApproach
from solvers.model.study.design import Design
from solvers.model.study.study import Mix
from solvers.validation import quote

_MAX_ASSUMPTION_NOTES = 6
# At a chart's runways, the least distance is this many times the radar minimum in flight.
_RADAR_MARGIN = 1.1

_ClassMoves = Mapping[tuple[str | None, str | None], int]
"""The number of aircraft that went from one wake class to another, by (old, new)."""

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
    approach : FinalApproach or None
        The distances and speeds from which its intervals follow, if it is defined by distances.
    """

    name: str
    title: str
    summary: str
    separation: UniformSeparation | ClassSeparation
    scheme: WakeScheme = "icao"
    approach: FinalApproach | None = None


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


def with_preset(
    scenario: Scenario, preset: Preset, point: str | None = None
) -> tuple[Scenario, list[str]]:
    """Return `scenario` with the separation of `preset`, and notes on what was assumed.

    If the preset has classes, every aircraft gets one of them, from its present class or its type.
    The other matrices, and the study's traffic mix and designs, are restated in those classes.

    Parameters
    ----------
    scenario : Scenario
        On a chart, the preset goes to every runway, in NM if it has distances, and the merge points
        cover its wake distances. Without a chart, a point that has its own separation keeps it.
    preset : Preset
        The separation to use.
    point : str, optional
        The only point that is to get the preset's seconds.

    Returns
    -------
    tuple of Scenario and list of str
        The changed scenario, and sentences for the user.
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
    moves = Counter(
        (old.wake, new.wake) for old, new in zip(scenario.aircraft, aircraft, strict=True)
    )
    changed = _in_classes_of(preset, scenario, moves, aircraft)
    if point is None:
        changed = _apply(preset, changed)
        notes += _point_notes(changed)
    else:
        changed = with_separation_at(changed, point, preset.separation)
    if (study := scenario.study) is not None:
        mix, mix_notes = _convert_mix(preset, study.wake_shares, moves)
        designs, design_notes = _convert_designs(preset, scenario, study.designs, moves, point)
        changed = changed.replace(study=study.replace(wake_shares=mix, designs=designs))
        notes += mix_notes + design_notes
    return changed, notes


def _apply(preset: Preset, scenario: Scenario) -> Scenario:
    """Give `preset` to a scenario whose aircraft and matrices already have its classes."""
    chart = scenario.chart
    if chart is None:
        return with_separation_at(scenario, None, preset.separation)
    at_runways = None
    if preset.approach is not None:
        least_nm = round(chart.minima.miles * _RADAR_MARGIN, 2)
        miles = np.maximum(preset.approach.miles, least_nm).tolist()
        at_runways = Spacing(miles, preset.approach.classes)
    on_chart = []
    for point in chart.points:
        if point.leg is None:
            on_chart.append(point.replace(separation=at_runways))
        elif point.separation is None:
            on_chart.append(point)
        else:
            on_chart.append(point.replace(separation=point.separation.replace(covers_wake=True)))
    return scenario.replace(
        separation=preset.separation,
        chart=chart.replace(points=on_chart),
        points=[each if each.leg else each.replace(separation=None) for each in scenario.points],
        study=scenario.study,
    )


def _point_notes(scenario: Scenario) -> list[str]:
    own = [each.name for each in scenario.points if each.separation is not None]
    if scenario.chart is None:
        return [f"Point {quote(name)} keeps its own separation." for name in own]
    note = f"The preset holds at {join_names(scenario.finals)}"
    if (spacing := spacing_at(scenario, scenario.finals[0])) is not None:
        note += f", at the chart's speeds, with at least {np.min(spacing.miles):g} NM"
    if set(own) - set(scenario.finals):
        note += "; merge points keep their own separation"
    return [f"{note}."]


def _in_classes_of(
    preset: Preset, scenario: Scenario, moves: _ClassMoves, aircraft: Sequence[Aircraft]
) -> Scenario:
    """Return `scenario` with `aircraft`, and with its matrices in the preset's classes."""
    if not isinstance(preset.separation, ClassSeparation):
        return scenario.replace(aircraft=aircraft)
    # Each new class takes its intervals from itself, from the classes that its aircraft had, and
    # from its counterparts in the other scheme.
    alike = [pair for nearest in _NEAREST_CLASS.values() for pair in nearest.items()]
    sources = {
        name: {name}
        | {old for old, new in moves if new == name}
        | {other for pair in alike if name in pair for other in pair}
        for name in preset.separation.classes
    }
    return with_classes(scenario, sources, aircraft)


def _convert_mix(preset: Preset, mix: Mix, moves: _ClassMoves) -> tuple[Mix, list[str]]:
    """Share out each class of a traffic mix as its aircraft were, or give it to the nearest."""
    if not isinstance(preset.separation, ClassSeparation):
        return mix, []
    shares: dict[str | None, float] = defaultdict(float)
    changes = []
    for name, share in mix:
        counts = {new: count for (old, new), count in moves.items() if old == name}
        if not counts:
            typical = Aircraft("typical", 0, wake=name, accelerate=0, decelerate=0)
            counts = {_class_for(typical, preset)[0]: 1}
        for new, count in counts.items():
            shares[new] += share * count / sum(counts.values())
        if share and list(counts) != [name]:
            changes.append(f"{name or 'no class'} as {' and '.join(sorted(map(str, counts)))}")
    notes = [f"The study's traffic mix takes {', '.join(changes)}."] if changes else []
    return tuple(shares.items()), notes


def _convert_designs(
    preset: Preset,
    present: Scenario,
    designs: Sequence[Design],
    moves: _ClassMoves,
    point: str | None,
) -> tuple[list[Design], list[str]]:
    """Give the preset to designs that share the present separation. The others keep theirs."""
    converted = []
    notes = []
    for design in designs:
        layout = _in_classes_of(preset, design.layout, moves, ())
        if point is None and _at_runways(design.layout) == _at_runways(present):
            layout = _apply(preset, layout)
            notes.append(f"Design {quote(design.name)} takes the preset too.")
        else:
            notes.append(f"Design {quote(design.name)} keeps its own separation.")
        converted.append(Design(design.name, layout))
    return converted, notes


def _at_runways(scenario: Scenario) -> set[Spacing | Separation]:
    finals = scenario.finals or (None,)
    return {spacing_at(scenario, name) or separation_at(scenario, name) for name in finals}


def _assumption_notes(ids_by_assumption: Mapping[tuple[str, str], list[str]]) -> list[str]:
    commonest_first = sorted(ids_by_assumption.items(), key=lambda item: -len(item[1]))
    notes = [
        f"{len(ids):,} aircraft with {doubt} taken as class {wake}: {join_names(ids)}."
        for (doubt, wake), ids in commonest_first[:_MAX_ASSUMPTION_NOTES]
    ]
    if rest := [name for _, ids in commonest_first[_MAX_ASSUMPTION_NOTES:] for name in ids]:
        notes.append(f"The class of {len(rest):,} more aircraft was assumed: {join_names(rest)}.")
    return notes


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
    approach = None
    if "miles" in entry:
        approach = FinalApproach(entry["classes"], entry["knots"], entry["miles"], path=0)
        separation = approach.separation
    elif "classes" in entry:
        separation = ClassSeparation(entry["classes"], entry["seconds"])
    else:
        separation = UniformSeparation(entry["seconds"])
    scheme = entry.get("scheme", "icao")
    return Preset(name, entry["title"], entry["summary"], separation, scheme, approach)


def _read_resource(name: str) -> dict[str, Any]:
    return tomllib.loads((RESOURCES / name).read_text(encoding="utf-8"))
