"""Cuts a live attempt of either kind, if its time ran out, to the traffic that can be judged."""

import dataclasses
from contextlib import suppress
from typing import NamedTuple

from merge_gui.training.exercises.events import Event, GoAround, NewEstimate, Priority
from merge_gui.training.exercises.scoring_rules import REACTION_TIME_S
from merge_gui.training.play.attempt import Attempt, Entry, Move, RadioInstruction
from merge_gui.training.scope.current_state import current_state
from merge_gui.training.scope.picture import TrafficPicture
from solvers import ScenarioError

UNAVOIDABLE_WITHIN_S = 30
"""A loss or a trouble that is this near when time runs out counts, as no call could prevent it."""


class Danger(NamedTuple):
    """A loss or a trouble that lay ahead when time ran out, unless something more was said."""

    message: str
    ids: tuple[str, ...]

    @property
    def text(self) -> str:
        return f"With nothing more said, {self.message}."


class WorkedPart(NamedTuple):
    """An attempt that is cut down to the aircraft and events that the trainee answers for."""

    attempt: Attempt
    unworked: int
    """The number of aircraft that the trainee had no time for."""
    total: int
    """The number of aircraft in the whole exercise."""
    danger: Danger | None = None
    """The first danger to the aircraft on the scope that had entered, and are not judged."""

    @property
    def text(self) -> str:
        exercise = self.attempt.exercise
        when = f"The time limit came at {exercise.scenario.clock(self.attempt.clock)}"
        if not self.unworked:
            return f"{when}, and later events are left out."
        why = "had not landed" if exercise.scope else "had not appeared, or had only just"
        verb = "is" if self.unworked == 1 else "are"
        return f"{when}: {self.unworked} of the {self.total} aircraft {why}, and {verb} not judged."

    @property
    def unworked_share(self) -> float:
        return self.unworked / self.total


def worked_part(attempt: Attempt) -> WorkedPart | None:
    """Return the part of an attempt to judge, or None if the whole of it is to be judged.

    Only a time limit cuts an attempt. A trainee who finishes by choice answers for all the traffic.
    """
    exercise = attempt.exercise
    if not attempt.timed_out or not exercise.live:
        return None
    state = current_state(attempt)
    heard = [each for each in exercise.events if each not in state.pending]
    danger = None
    if isinstance(state, TrafficPicture):
        worked = _worked_on_the_scope(state)
        danger = _first_danger(state, worked)
        # A go-around is left out unless the second approach that it causes is judged.
        heard = [e for e in heard if not isinstance(e, GoAround) or e.second_id in worked]
    else:
        worked = _worked_on_the_timeline(attempt, heard)
    traffic = exercise.scenario
    kept = [index for index, name in enumerate(traffic.ids) if name in worked]
    if len(kept) == len(traffic) and len(heard) == len(exercise.events):
        return None
    # An exercise cannot be empty, so the first aircraft stays in any case.
    shown = traffic.subset(kept or [int(traffic.nominal_order[0])])
    part = exercise.replace(scenario=shown, events=())
    for event in heard:
        with suppress(ScenarioError):  # The event concerns only aircraft that are left out.
            part = part.replace(events=(*part.events, event))
    log = tuple(
        _not_before(part.opening, each)
        for each in attempt.log
        if not isinstance(each, RadioInstruction) or each.id in worked
    )
    cut = attempt.replace(exercise=part, log=log, clock=max(attempt.clock, part.opening))
    return WorkedPart(cut, len(traffic) - len(kept), len(traffic), danger)


def _worked_on_the_scope(picture: TrafficPicture) -> set[str]:
    """Return the aircraft that have landed or have been in trouble.

    Clearances are given just in time, so the others are not judged on how they would fly on. After
    a loss of separation, all that have entered are kept, so that the loss stands.
    """
    sky = picture.sky
    certain_until = picture.now + UNAVOIDABLE_WITHIN_S
    entered = _entered(picture)
    if any(each.happens <= certain_until and entered.issuperset(each.ids) for each in sky.losses):
        return entered
    in_trouble = {each.callsign for each in sky.troubles if each.at <= certain_until}
    return in_trouble | (sky.flights.keys() - picture.active)


def _first_danger(picture: TrafficPicture, worked: set[str]) -> Danger | None:
    sky = picture.sky
    dangers = [Danger(each.message, each.ids) for each in sky.losses]
    dangers += [Danger(each.message, (each.callsign,)) for each in sky.troubles]
    entered = _entered(picture)
    for danger in dangers:
        if entered.issuperset(danger.ids) and not worked.issuperset(danger.ids):
            return danger
    return None


def _entered(picture: TrafficPicture) -> set[str]:
    return {name for name, flight in picture.sky.flights.items() if flight.entry <= picture.now}


def _worked_on_the_timeline(attempt: Attempt, heard: list[Event]) -> set[str]:
    """Return the aircraft that were moved, were in the news, or were in sight for long enough."""
    clock = max(attempt.clock - REACTION_TIME_S, attempt.exercise.opening)
    log = tuple(each for each in attempt.log if each.at <= clock)
    return {
        *attempt.replace(log=log, clock=clock).situation().flights,
        *(each.id for each in attempt.log if isinstance(each, Move)),
        *(each.id for each in heard if isinstance(each, GoAround | NewEstimate | Priority)),
    }


def _not_before(opening: int, entry: Entry) -> Entry:
    """Postpone an entry to the part's opening. No aircraft has entered, so all fly as before."""
    if entry.at >= opening:
        return entry
    if isinstance(entry, RadioInstruction):
        return dataclasses.replace(entry, at=opening, sent=max(entry.goes_out, opening))
    return dataclasses.replace(entry, at=opening)
