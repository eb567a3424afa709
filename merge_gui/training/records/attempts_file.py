"""Reads and writes attempts files (JSON), which carry attempts from one machine to another."""

import dataclasses
import sys
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from pathlib import Path

from merge_gui.files.errors import error_context
from merge_gui.files.storage import json_fields
from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.json_fields import Json
from merge_gui.files.storage.safe_json import read_json
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import exercise_from_dict, exercise_to_dict
from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import (
    ORDERS,
    Attempt,
    Entry,
    HintTaken,
    Move,
    RadioInstruction,
)
from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.planner import TrainingStopped, excess
from merge_gui.training.play.precedent import PRECEDENT_KINDS, Precedent
from merge_gui.training.play.situation import MoveRefused, Relief
from merge_gui.training.play.stored_score import (
    CURRENT_RULES,
    UNNUMBERED_RULES,
    AttemptMoment,
    Deduction,
    Score,
)
from merge_gui.training.scope.current_state import current_state, is_safe_state
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.worked_part import worked_part
from solvers import ScenarioError, validation

FORMAT = "mergepoint-attempts"
VERSION = 3

_ENTRY_TYPES: Mapping[str, type[Entry]] = {
    "move": Move,
    "clearance": RadioInstruction,
    "hint": HintTaken,
    "relief": Relief,
}
_ENTRY_KINDS = {kind: name for name, kind in _ENTRY_TYPES.items()}
_KEYS = ("id", "trainee", "started", "clock", "spent", "submitted", "log", "score")
_KEYS_SINCE_VERSION_2 = ("timed_out", "abandoned", "interruptions", "signed_as")
_KEYS_SINCE_VERSION_3 = ("rules", "interim_names", "precedents")
_LATER_KEYS = (*_KEYS_SINCE_VERSION_2, *_KEYS_SINCE_VERSION_3)
_YEARS = range(2000, 3000)
_NOT_PLAYED_TO_THE_END = "it has a score, but was not played to the end"
_MAX_INTERRUPTIONS = 10**6
_MAX_NUMBER = 99_999
"""The most knots, laps, degrees or feet in an instruction."""


def attempt_to_dict(attempt: Attempt) -> Json:
    """Return the attempt as JSON data, without its exercise, which many attempts share."""
    return {
        **{key: getattr(attempt, key) for key in (*_KEYS, *_LATER_KEYS)},
        "started": attempt.started.isoformat(),
        "log": [
            {"kind": _ENTRY_KINDS[type(each)], **dataclasses.asdict(each)} for each in attempt.log
        ],
        "score": attempt.score and dataclasses.asdict(attempt.score),
        "precedents": [precedent_to_dict(each) for each in attempt.precedents],
    }


def attempt_from_dict(value: object, exercise: Exercise) -> Attempt:
    """Build an attempt from JSON data, without replaying its log (see `verify`).

    Call this inside `error_context(place)`, which turns every validation error into a `FileError`.
    """
    parts = json_fields.require_object(value, _KEYS, ("exercise", *_LATER_KEYS))
    precedents = json_fields.require_list(parts.get("precedents", []), "precedents")
    return Attempt(
        exercise,
        validation.name(parts["trainee"], "trainee"),
        id=validation.name(parts["id"], "id"),
        started=_read_time(parts["started"], "started"),
        clock=validation.instant(parts["clock"], "clock"),
        spent=validation.whole(parts["spent"], "spent", 0, validation.MAX_TIME),
        submitted=json_fields.require_bool(parts["submitted"], "submitted"),
        log=tuple(map(_read_entry, json_fields.require_list(parts["log"], "log"))),
        score=None if parts["score"] is None else _read_score(parts["score"]),
        timed_out=json_fields.require_bool(parts.get("timed_out", False), "timed_out"),
        abandoned=json_fields.require_bool(parts.get("abandoned", False), "abandoned"),
        interruptions=validation.whole(
            parts.get("interruptions", 0), "interruptions", 0, _MAX_INTERRUPTIONS
        ),
        signed_as=validation.text(parts.get("signed_as", ""), "signed_as"),
        interim_names=_read_names(parts.get("interim_names", ()), "interim_names"),
        precedents=tuple(map(precedent_from_dict, precedents)),
        rules=_read_rules(parts, "rules"),
    )


def precedent_to_dict(precedent: Precedent) -> Json:
    """Return the precedent as JSON data."""
    return {**dataclasses.asdict(precedent), "when": precedent.when.isoformat()}


def precedent_from_dict(value: object) -> Precedent:
    """Build a precedent from JSON data. Raises `ScenarioError` if it is invalid."""
    stored = json_fields.build_dataclass(Precedent, value)
    if stored.kind not in PRECEDENT_KINDS:
        raise ScenarioError(
            f"precedents: kind must be one of {', '.join(PRECEDENT_KINDS)}, "
            f"not {validation.quote(stored.kind)}"
        )
    return Precedent(
        stored.kind,
        validation.name(stored.name, "precedents: name"),
        validation.name(stored.title, "precedents: title"),
        _read_time(stored.when, "precedents: when"),
    )


def verify(attempt: Attempt) -> None:
    """Raise `ScenarioError` unless the log keeps the rules and agrees with the score.

    What an earlier release stored is not replayed, because today's rules cannot judge it.
    """
    score = attempt.score
    if score and (attempt.abandoned or not attempt.submitted):
        raise ScenarioError(_NOT_PLAYED_TO_THE_END)
    if score and score.under_earlier_rules:
        calls = [each for each in attempt.log if isinstance(each, RadioInstruction)]
        if attempt.rules > score.rules or any(each.sent is not None for each in calls):
            raise ScenarioError("its score claims earlier rules than it was played under")
    elif score or attempt.rules == CURRENT_RULES:
        _verify_by_replay(attempt)


def _verify_by_replay(attempt: Attempt) -> None:
    try:
        outcome = _flown_in_turn(attempt) if attempt.exercise.scope else attempt.situation()
    except MoveRefused as refusal:
        raise ScenarioError(f"its log breaks the rules: {refusal}") from None
    if (score := attempt.score) is None:
        return
    if (worked := worked_part(attempt)) is not None:
        outcome = current_state(worked.attempt)
    elif attempt.exercise.live and not outcome.over:
        raise ScenarioError(_NOT_PLAYED_TO_THE_END)
    cost_differs = excess(score.cost, outcome.cost) or excess(outcome.cost, score.cost)
    if cost_differs or score.safe != is_safe_state(outcome):
        raise ScenarioError("its score does not belong to its moves")


def _flown_in_turn(attempt: Attempt) -> TrafficPicture:
    """Replay a scope attempt. Raises `MoveRefused`, also for a call that jumps the queue."""
    picture = TrafficPicture.opening(attempt.exercise)
    is_before_the_queue = attempt.rules < CURRENT_RULES
    for entry in attempt.log:
        picture = picture.advanced(entry.at)
        if isinstance(entry, RadioInstruction):
            is_before_the_queue = is_before_the_queue and entry.sent is None
            if not is_before_the_queue and entry.goes_out != picture.sends_at(entry.id):
                raise MoveRefused(f"A call to {validation.quote(entry.id)} is out of its turn.")
        picture = picture.after([entry])
    return picture.advanced(attempt.clock)


def save_attempts(attempts: Iterable[Attempt], path: Path) -> None:
    """Write the attempts, and each of their exercises once. Raises `FileError` on failure."""
    exercise_indexes: dict[Exercise, int] = {}
    entries = []
    for attempt in attempts:
        exercise_index = exercise_indexes.setdefault(attempt.exercise, len(exercise_indexes))
        entries.append({"exercise": exercise_index, **attempt_to_dict(attempt)})
    exercises = list(map(exercise_to_dict, exercise_indexes))
    whole = {"format": FORMAT, "version": VERSION, "exercises": exercises, "attempts": entries}
    write_atomically(path, f"{json_fields.compact_json(whole)}\n".encode())


def open_attempts(path: Path, stop: Callable[[], bool] = lambda: False) -> list[Attempt]:
    """Read an attempts file, and `verify` each attempt.

    One fault refuses the whole file with a `FileError`.
    Raises `TrainingStopped` if `stop` returns true.
    """
    value = read_json(path)
    exercises = []
    attempts = []
    with error_context(path):
        json_fields.require_format(value, FORMAT, VERSION)
        parts = json_fields.require_object(value, ("format", "version", "exercises", "attempts"))
        for number, each in enumerate(json_fields.require_list(parts["exercises"], "exercises"), 1):
            with error_context(f"exercise {number}"):
                exercises.append(exercise_from_dict(each))
        for number, each in enumerate(json_fields.require_list(parts["attempts"], "attempts"), 1):
            if stop():
                raise TrainingStopped
            with error_context(f"attempt {number}"):
                exercise_index = json_fields.require_object(
                    each, (*_KEYS, "exercise"), _LATER_KEYS
                )["exercise"]
                exercise = exercises[
                    validation.whole(exercise_index, "exercise", 0, len(exercises) - 1)
                ]
                attempts.append(attempt_from_dict(each, exercise))
                verify(attempts[-1])
    return attempts


def _read_time(value: object, place: str) -> datetime:
    try:
        moment = datetime.fromisoformat(validation.text(value, place))
    except ValueError:
        moment = datetime.min
    if moment.tzinfo is None or moment.year not in _YEARS:
        raise ScenarioError(
            f"{place} must be a date and time with its zone, not {validation.quote(value)}"
        )
    return moment.astimezone(UTC)


def _read_names(value: object, place: str) -> tuple[str, ...]:
    names = [] if value == () else json_fields.require_list(value, place)
    return tuple(validation.name(each, place) for each in names)


def _read_entry(value: object) -> Entry:
    entry = json_fields.build_by_kind(_ENTRY_TYPES, value)
    at = validation.instant(entry.at, "log: at")
    if isinstance(entry, Move):
        identity = validation.name(entry.id, "log: id")
        return Move(at, identity, validation.instant(entry.time, "log: time"))
    if isinstance(entry, RadioInstruction):
        return _read_instruction(at, entry)
    if isinstance(entry, HintTaken):
        step = validation.whole(entry.step, "log: step", 1, len(HINT_STEPS))
        ids = _read_names(entry.ids, "log: ids")
        return HintTaken(at, step, validation.text(entry.text, "log: text"), ids)
    extra = validation.allowance(entry.extra, "log: extra")
    return Relief(at, extra, json_fields.require_bool(entry.free_order, "log: free_order"))


def _read_instruction(at: int, entry: RadioInstruction) -> RadioInstruction:
    if entry.order not in ORDERS:
        raise ScenarioError(
            f"log: order must be one of {', '.join(ORDERS)}, not {validation.quote(entry.order)}"
        )
    number, name = entry.number, entry.name
    return RadioInstruction(
        at,
        validation.name(entry.id, "log: id"),
        entry.order,
        None if number is None else validation.whole(number, "log: number", 0, _MAX_NUMBER),
        None if name is None else validation.name(name, "log: name"),
        None if entry.sent is None else validation.instant(entry.sent, "log: sent"),
    )


def _read_moment(value: object) -> AttemptMoment:
    moment = json_fields.build_dataclass(AttemptMoment, value)
    step = validation.whole(moment.step, "score: step", 0, sys.maxsize)
    return AttemptMoment(validation.instant(moment.at, "score: at"), step)


def _read_rules(parts: Json, place: str) -> int:
    rules = validation.whole(parts.get("rules", UNNUMBERED_RULES), place, 1, sys.maxsize)
    if rules > CURRENT_RULES:
        raise ScenarioError(f"it is under rules of edition {rules}, from a newer Mergepoint")
    return rules


def _read_score(value: object) -> Score:
    required = ("safe", "cost", "target", "proved", "deductions")
    parts = json_fields.require_object(value, required, ("rules",))
    deductions = (
        json_fields.build_dataclass(Deduction, d)
        for d in json_fields.require_list(parts["deductions"], "deductions")
    )
    largest = sys.float_info.max
    score = Score(
        json_fields.require_bool(parts["safe"], "score: safe"),
        validation.number(parts["cost"], "score: cost", -largest, largest),
        validation.number(parts["target"], "score: target", -largest, largest),
        json_fields.require_bool(parts["proved"], "score: proved"),
        tuple(
            Deduction(
                validation.whole(each.points, "score: points", 1, FULL_MARKS),
                validation.text(each.reason, "score: reason"),
                None if each.moment is None else _read_moment(each.moment),
                _read_names(each.ids, "score: ids"),
            )
            for each in deductions
        ),
        _read_rules(parts, "score: rules"),
    )
    # A safe attempt earns at least one point, and an unsafe one earns none.
    if score.points < 0 or score.safe != (score.points > 0):
        raise ScenarioError("its lost points do not add up")
    return score
