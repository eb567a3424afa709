"""Cuts a live attempt of either kind, if its time ran out, to the traffic that was seen."""

from contextlib import suppress
from typing import NamedTuple

from merge_gui.training.exercises.events import GoAround, NewEstimate, Priority
from merge_gui.training.exercises.scoring_rules import REACTION_TIME_S
from merge_gui.training.play.attempt import Attempt, Move, RadioInstruction
from merge_gui.training.play.situation import Situation
from merge_gui.training.scope.current_state import current_state
from solvers import ScenarioError


class WorkedPart(NamedTuple):
    """An attempt that is cut down to the aircraft and events that the trainee could work on."""

    attempt: Attempt
    unworked: int
    """The number of aircraft that are left out."""

    @property
    def text(self) -> str:
        worked = self.attempt.exercise.scenario
        return (
            f"When time ran out at {worked.clock(self.attempt.clock)}, {self.unworked} of the "
            f"{self.unworked + len(worked)} aircraft had not appeared, or had only just."
        )

    @property
    def unworked_share(self) -> float:
        return self.unworked / (self.unworked + len(self.attempt.exercise.scenario))


def worked_part(attempt: Attempt) -> WorkedPart | None:
    """Return the part of an attempt to judge, or None if the whole of it is to be judged.

    Only a time limit cuts an attempt. An aircraft is kept if the trainee dealt with it, heard news
    of it, or had it in sight for `REACTION_TIME_S`.
    """
    exercise = attempt.exercise
    if not attempt.timed_out or not exercise.live:
        return None
    pending = current_state(attempt).pending
    past_events = [each for each in exercise.events if each not in pending]
    worked = _in_sight_at(attempt, max(attempt.clock - REACTION_TIME_S, exercise.opening))
    worked |= {each.id for each in attempt.log if isinstance(each, Move | RadioInstruction)}
    worked |= {e.id for e in past_events if isinstance(e, GoAround | NewEstimate | Priority)}
    traffic = exercise.scenario
    kept = [index for index, name in enumerate(traffic.ids) if name in worked]
    kept = kept or [int(traffic.nominal_order[0])]
    if len(kept) == len(traffic):
        return None
    part = exercise.replace(scenario=traffic.subset(kept), events=())
    for event in past_events:
        with suppress(ScenarioError):  # The event concerns only aircraft that are left out.
            part = part.replace(events=(*part.events, event))
    cut = attempt.replace(exercise=part, clock=max(attempt.clock, part.opening))
    return WorkedPart(cut, len(traffic) - len(kept))


def _in_sight_at(attempt: Attempt, clock: int) -> set[str]:
    log = tuple(each for each in attempt.log if each.at <= clock)
    state = current_state(attempt.replace(log=log, clock=clock))
    return set(state.flights if isinstance(state, Situation) else state.sky.flights)
