"""Hints on the radar scope: what the optimal controller would say next."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids.advice import advised_margin_s, beyond_help_text
from merge_gui.training.scope.optimal.controller import Controller
from merge_gui.training.scope.optimal.sequencing import TargetSequence
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.vectoring import best_fix, sent_direct
from solvers.airspace import Kind

_TURN_BEFORE_EDGE_S = 30


class ScopeHint(NamedTuple):
    """A hint on the scope: the clearances for one aircraft, or the reason that there are none."""

    text: str
    ids: tuple[str, ...] = ()
    """The aircraft to call. Empty if the hint gives no clearance, and then it is free."""
    until: int | None = None
    """The second at which the hint's last clearance is due."""


def find_hint(picture: TrafficPicture, planner: TrainingPlanner) -> ScopeHint:
    """Return a hint with all the clearances for the aircraft that should be called first.

    The hint names any aircraft that is beyond help. If such a one is to be called first, the hint
    goes on to the first of the rest.
    """
    controller = Controller(advised_margin_s(picture), planner)
    agenda = controller.plan_instructions(picture)
    if agenda is None or controller.sequence is None:
        return ScopeHint("No safe sequence was found from here.")
    agenda = _with_turns_from_headings(picture, agenda, controller.sequence)
    beyond_help = beyond_help_text(picture, controller.sequence)
    if not agenda:
        return ScopeHint(
            beyond_help or "Nothing needs to be said to the aircraft that you know of."
        )
    doomed = controller.sequence.doomed
    first_of_the_rest = next((each.id for each in agenda if each.id not in doomed), agenda[0].id)
    ids = tuple(dict.fromkeys([agenda[0].id, first_of_the_rest]))
    instructions = [each for each in agenda if each.id in ids]
    after = picture
    for each in instructions:
        after = after.advanced(each.at)
        after = after.with_instruction(after.queued(each))
    calls = after.radio[-len(instructions) :]
    clock = picture.sky.world.clock
    sentences = [beyond_help]
    for name in ids:
        steps = (f"at {clock(each.at)}, {each.said}" for each in calls if each.callsign == name)
        sentences.append(f"{name}: {'; '.join(steps)}.")
    return ScopeHint(" ".join(sentences).strip(), ids, instructions[-1].at)


def _with_turns_from_headings(
    picture: TrafficPicture, agenda: list[RadioInstruction], sequence: TargetSequence
) -> list[RadioInstruction]:
    """Give each aircraft on a heading one instruction, "proceed direct", in place of any others."""
    turns = {
        name: _turn_from_heading(picture, name, sequence.targets[name])
        for name in picture.active
        if picture.sky.flights[name].heading_at(picture.acts_at(name)) is not None
    }
    others = (each for each in agenda if each.id not in turns)
    return sorted([*others, *turns.values()], key=lambda each: each.at)


def _turn_from_heading(
    picture: TrafficPicture, name: str, wanted: Mapping[str, int]
) -> RadioInstruction:
    """Return "proceed direct" at the second from which it meets the time wanted at the next point.

    If the heading never loses that much, it is given before the aircraft leaves the area.
    """
    flight = picture.sky.flights[name]
    first = picture.acts_at(name)
    point = flight.tracks[flight.track_at(first)].course.to
    wanted_s = wanted.get(point, first) - picture.drift(name)
    reaches_edge = min(time for time in flight.edge_times if time > first)
    times = range(first, max(math.floor(reaches_edge) - _TURN_BEFORE_EDGE_S, first) + 1)
    too_early = bisect_left(times, wanted_s, key=lambda t: sent_direct(flight, t).passes[point])
    time = times[min(too_early, len(times) - 1)]
    given_at = picture.now if time == first else time - PILOT_DELAY_S
    return RadioInstruction(given_at, name, Kind.DIRECT_TO.value, name=best_fix(flight, time))
