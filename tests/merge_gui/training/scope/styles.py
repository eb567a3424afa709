"""Scripted styles of play on the scope. Each takes any exercise, and returns its attempt."""

import dataclasses
from contextlib import suppress

import numpy as np

from merge_gui.training.exercises.events import ClosureEvent
from merge_gui.training.exercises.scope import ANNOUNCEMENT_LEAD_S, PILOT_DELAY_S
from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.scope.optimal.reference import fly_reference, references
from merge_gui.training.scope.optimal.vector_options import vector_options
from merge_gui.training.scope.radio import instruction_for, transmit
from solvers import Criterion
from solvers.airspace import Kind
from solvers.airspace.flight.progress import clearable_speeds
from tests.merge_gui.training.scope.flying import on_duty, say, wait

VECTORED_FOR_S = 120
QUIET_S = 20
"""A call that is this far from any other neither waits for the frequency nor holds it up."""


def played(exercise, instructions):
    play = on_duty(exercise, exercise.opening)
    for each in sorted(instructions, key=lambda each: each.at):
        if each.id in wait(play, each.at).picture.active:
            play.instruct(each)
    play.finish()
    return play


def best_but(exercise, seconds_later):
    """The optimal controller's play, with each call put off by `seconds_later(call)`."""
    log = references(exercise, TrainingPlanner()).best.attempt.log
    return played(
        exercise, [dataclasses.replace(e, at=e.at + seconds_later(e)) for e in log]
    ).attempt


def typed(exercise, *commands):
    """The attempt in which each command, given as (second, text), is typed."""
    play = on_duty(exercise)
    for at, text in commands:
        say(wait(play, at), text)
    return play.attempt


def tidy_play(exercise):
    return references(exercise, TrainingPlanner()).with_margin


def tidy(exercise):
    """Plans ahead, says only what is needed, and leaves the exercise's tolerance in each gap."""
    return tidy_play(exercise).attempt


def cautious(exercise):
    """Plans ahead too, but leaves about a mile more in each gap."""
    return flown_with(exercise, (23, 26, 29), TrainingPlanner())


def flown_with(exercise, margins, planner):
    """The automatic controller's play, with the first of the margins at which it stays clear."""
    for margin in margins[:-1]:
        with suppress(Unsolvable):
            return fly_reference(exercise, planner, margin).attempt
    return fly_reference(exercise, planner, margins[-1]).attempt


def late(exercise):
    """Leaves the least room, and puts off each delay for as long as the traffic stays clear."""
    best = references(exercise, TrainingPlanner()).best
    plan = best.attempt.log
    best_sky = best.outcome.sky
    log = list(plan)
    play = on_duty(exercise, exercise.opening)
    for instruction in plan:
        sky = wait(play, instruction.at).picture.sky
        play.instruct(instruction)
        if instruction.order in (Kind.HEADING, Kind.MAINTAIN):
            later_logs = last_minute_manoeuvres(sky, instruction, log, best_sky)
        else:
            others = [each for each in log if each != instruction]
            substitutes = last_minute_substitutes(sky, instruction, others)
            later_logs = ([*others, each] for each in substitutes[:3])
        log = next((each for each in later_logs if stays_clear(exercise, each)), log)
    return played(exercise, log).attempt


def stays_clear(exercise, log):
    picture = played(exercise, log).picture
    is_all_taken = all(each.taken for each in picture.radio)
    return is_all_taken and not (picture.sky.breaches or picture.sky.troubles)


def last_minute_manoeuvres(sky, instruction, log, best_sky):
    """Yield logs in which a heading or a level waits until its conflict is close, latest first."""
    conflicts = [each.first for each in sky.breaches if instruction.id in each.ids]
    for notice_s in (45, 60, 75, 90) if conflicts else ():
        at = max(conflicts[0] - notice_s, instruction.at)
        others = [each for each in log if each != instruction]
        if instruction.order == Kind.MAINTAIN:
            yield [*others, dataclasses.replace(instruction, at=at)]
            continue
        name = instruction.id
        others = [each for each in others if (each.id, each.order) != (name, Kind.DIRECT_TO)]
        flight = sky.flights[name]
        point = flight.tracks[flight.track_at(at)].course.to
        due = best_sky.passes[name][point]
        for option in vector_options(flight, at + PILOT_DELAY_S, due + 5):
            yield [*others, *(instruction_for(name, each) for each in option.clearances[-2:])]


def last_minute_substitutes(sky, instruction, others):
    """Later instructions that do the same as one that starts a delay, the latest first."""
    if instruction.order not in (Kind.REDUCE, Kind.EXTEND, Kind.HOLD):
        return []
    flight, _ = transmit(sky, instruction)
    track = flight.tracks[flight.track_at(instruction.at + QUIET_S)]
    if instruction.order == Kind.REDUCE:
        instruction = dataclasses.replace(
            instruction, number=min(clearable_speeds(track.corners_after(instruction.at), False))
        )
    own_later = [e.at for e in others if e.id == instruction.id and e.at > instruction.at]
    deadline = min([*own_later, round(track.end + flight.held)])
    substitutes = []
    for at in range(instruction.at + 10, deadline, 10):
        substitute = dataclasses.replace(instruction, at=at, sent=at)
        other_flight, exchange = transmit(sky, substitute)
        if not exchange.taken or other_flight.end < flight.end - 8:
            break
        if other_flight.end < flight.end + 8 and is_quiet(at, others, 10):
            substitutes.append(substitute)
    return substitutes[::-1]


def is_quiet(at, log, quiet_s=QUIET_S):
    return all(abs(at - each.at) >= quiet_s for each in log)


def chattering(exercise):
    """Flies the tidy plan, but first says a speed twice to each aircraft, to no lasting effect."""
    reference = tidy_play(exercise)
    log = list(reference.attempt.log)
    for name, flight in reference.outcome.sky.flights.items():
        first_call = min((each.at for each in log if each.id == name), default=round(flight.end))
        announced = max(flight.entry - ANNOUNCEMENT_LEAD_S, exercise.opening)
        at = next((at for at in range(announced, first_call) if is_quiet(at, log)), None)
        if at is not None:
            resume = RadioInstruction(at, name, Kind.RESUME.value)
            speeds = clearable_speeds(flight.tracks[0].corners_after(flight.entry), faster=False)
            if speeds:
                slow = RadioInstruction(at, name, Kind.REDUCE.value, speeds[0])
                log += [slow, slow, resume]
            else:
                log += [resume, resume]
    return played(exercise, log).attempt


@dataclasses.dataclass(frozen=True)
class TenMinutesLate(Criterion):
    """Prefers each aircraft to land ten minutes late."""

    kind, title, paper, summary = "ten-minutes-late", "Ten minutes late", "", ""
    parameters = ()

    def value(self, x):
        return np.abs(x - 600.0)

    def slope(self, x):
        return np.sign(x - 600.0)


class DelayingPlanner(TrainingPlanner):
    def best(self, scenario):
        return super().best(scenario.replace(criterion=TenMinutesLate()))


def holding_everyone(exercise):
    """Safely holds, extends and slows every aircraft, for up to ten minutes, needed or not.

    Where the routes cannot lose much time, a make-believe closure has it vector them all.
    """
    world = exercise.world
    margins = (20, 25, 15, 30, 10, 40)
    if np.median(world.latest - world.nominal) >= VECTORED_FOR_S:
        return flown_with(exercise, margins, DelayingPlanner())
    opens = int(world.nominal.min()) + VECTORED_FOR_S
    closure = ClosureEvent(exercise.opening, exercise.opening + 1, opens)
    believed = exercise.replace(events=(closure, *exercise.events))
    return played(exercise, flown_with(believed, margins, TrainingPlanner()).log).attempt


def doing_nothing(exercise):
    return on_duty(exercise).finish()


STYLES = (tidy, cautious, late, chattering, holding_everyone, doing_nothing)
"""From the best to the worst."""
