"""Reads and writes exercise files, which are JSON."""

import dataclasses
import json
from pathlib import Path

from merge_gui.files.errors import error_context
from merge_gui.files.scenario_file import scenario_from_dict, scenario_to_dict
from merge_gui.files.storage import json_fields
from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.json_fields import Json
from merge_gui.files.storage.safe_json import read_json
from merge_gui.training.exercises.events import EVENTS, Event
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Aids, Exercise
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.scope import Scope
from merge_gui.training.exercises.scoring_rules import ScoringRules

FORMAT = "mergepoint-exercise"
VERSION = 3

_PLAIN_KEYS = ("summary", "briefing", "takeaway", "time_limit")


def exercise_to_dict(exercise: Exercise) -> Json:
    """Return the exercise as JSON data. One with the rules of version 1 stays in that version."""
    parts: Json = {
        "format": FORMAT,
        "version": VERSION if exercise.scoring else 1,
        "title": exercise.title,
        **{name: getattr(exercise, name) for name in _PLAIN_KEYS},
        "aids": dataclasses.asdict(exercise.aids),
        "scoring": exercise.scoring and dataclasses.asdict(exercise.scoring),
        "exam": exercise.exam and dataclasses.asdict(exercise.exam),
        "live": exercise.timing and dataclasses.asdict(exercise.timing),
        "scope": exercise.scope and dataclasses.asdict(exercise.scope),
        "events": [{"kind": each.kind, **dataclasses.asdict(each)} for each in exercise.events],
        "scenario": scenario_to_dict(exercise.scenario),
    }
    return {key: value for key, value in parts.items() if value}


def exercise_from_dict(value: object) -> Exercise:
    """Build an exercise from JSON data.

    Call this inside `error_context(place)`, which turns every validation error into a `FileError`.
    """
    version = json_fields.require_format(value, FORMAT, VERSION)
    optional = [*_PLAIN_KEYS, "aids", "live", "events"]
    if version > 1:
        optional += ["scoring", "exam", "scope"]
    parts = json_fields.require_object(value, ("format", "version", "title", "scenario"), optional)
    with error_context("scoring"):
        scoring = (
            json_fields.build_dataclass(ScoringRules, parts.get("scoring", {}))
            if version > 1
            else None
        )
    with error_context("exam"):
        exam = (
            None if parts.get("exam") is None else json_fields.build_dataclass(Exam, parts["exam"])
        )
    with error_context("scenario"):
        scenario = scenario_from_dict(parts["scenario"])
    with error_context("aids"):
        aids = json_fields.build_dataclass(Aids, parts.get("aids", {}))
    with error_context("live"):
        timing = (
            None
            if parts.get("live") is None
            else json_fields.build_dataclass(LiveTiming, parts["live"])
        )
    with error_context("scope"):
        scope = (
            None
            if parts.get("scope") is None
            else json_fields.build_dataclass(Scope, parts["scope"])
        )
    events: list[Event] = []
    for number, each in enumerate(json_fields.require_list(parts.get("events", []), "events"), 1):
        with error_context(f"event {number}"):
            events.append(json_fields.build_by_kind(EVENTS, each))
    plain = {name: parts[name] for name in _PLAIN_KEYS if name in parts}
    return Exercise(
        parts["title"],
        scenario,
        timing=timing,
        scope=scope,
        events=tuple(events),
        aids=aids,
        scoring=scoring,
        exam=exam,
        **plain,
    )


def open_exercise(path: Path) -> Exercise:
    """Read an exercise file. Raises `FileError` if it is unreadable or invalid."""
    value = read_json(path)
    with error_context(path):
        return exercise_from_dict(value)


def save_exercise(exercise: Exercise, path: Path) -> None:
    """Write an exercise file. Raises `FileError` if it cannot be written."""
    text = json.dumps(exercise_to_dict(exercise), ensure_ascii=False, indent=2)
    write_atomically(path, f"{text}\n".encode())
