"""Logs from earlier releases: their words, and as much of them as today's flight can follow."""

import dataclasses
from typing import NamedTuple

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import ROUTE, Attempt, Entry, HintTaken, Move, replay_entries
from merge_gui.training.play.situation import MoveRefused, Relief, Situation
from merge_gui.training.play.stored_score import CURRENT_RULES
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.wording import format_count
from solvers.airspace import Kind

_FULL_WORDS: dict[str, str] = {
    Kind.RESUME: "resume normal speed",
    Kind.DIRECT: "proceed direct",
    Kind.LEAVE: "leave the hold",
}


class FittedLog(NamedTuple):
    """An attempt whose log can be replayed today."""

    attempt: Attempt
    left_out: tuple[int, ...] = ()
    """The places in the stored log, counted from 0, of the entries that cannot be followed."""


def fitted_log(attempt: Attempt) -> FittedLog:
    """Return the attempt without the entries that are refused today.

    An example is a call to an aircraft that has now landed by then. Entries from before today's
    opening of the exercise are moved to it. An attempt begun under today's rules is unchanged.
    """
    if attempt.rules == CURRENT_RULES:
        return FittedLog(attempt)
    exercise = attempt.exercise
    state = TrafficPicture.opening(exercise) if exercise.scope else Situation.opening(exercise)
    log = []
    left_out = []
    for place, stored in enumerate(attempt.log):
        entry = dataclasses.replace(stored, at=max(stored.at, state.now))
        try:
            state = _after(state, entry)
        except MoveRefused:
            left_out.append(place)
        else:
            log.append(entry)
    fitted = attempt.replace(log=tuple(log), clock=max(attempt.clock, state.now))
    return FittedLog(fitted, tuple(left_out))


def _after(state: Situation | TrafficPicture, entry: Entry) -> Situation | TrafficPicture:
    if isinstance(state, TrafficPicture):
        return state.after([entry])
    return replay_entries(state, [entry])


def entry_text(entry: Entry, exercise: Exercise) -> str:
    """Return an entry of an earlier release's log in words, without replaying it.

    Those releases had no headings or levels, so a number is a speed or the laps of a hold.
    """
    if isinstance(entry, Move):
        return f"{entry.id} to {exercise.scenario.clock(entry.time)}."
    if isinstance(entry, HintTaken):
        return f"Hint: {' '.join(entry.text.splitlines())}"
    if isinstance(entry, Relief):
        return entry.describe()
    words = f"{entry.id}, {_FULL_WORDS.get(entry.order, entry.order)}"
    if entry.name is not None:
        words += f" {'via' if entry.order == ROUTE else 'at'} {entry.name}"
    if entry.number is not None and entry.order == Kind.HOLD.value:
        words += f" for {format_count(entry.number, 'lap')}"
    elif entry.number is not None:
        words += f" to {entry.number} knots"
    return f"{words}."
