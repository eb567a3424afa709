"""An automatic controller for the radar scope, which turns an optimal sequence into clearances."""

import dataclasses
import math
from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.sequencing import TargetSequence, best_sequence
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at, instruction_for, move_to_branch
from merge_gui.training.scope.stack import assign_levels, without_planned_levels
from solvers.airspace import Chart, Flight, Kind, Loss, monitor
from solvers.airspace.control.clearing import JudgedOption, clear_around_traffic, track_start
from solvers.airspace.control.monitor import losses_of, seconds_lost
from solvers.airspace.control.room import ExtraIntervals, plans_with_more_room

_CLEARANCE_ROUNDS = 2
"""How often aircraft that lose separation in flight may choose their clearances."""
_EXTRA_INTERVAL_S = 15
"""The interval that is added, at each try, for a pair that loses separation in flight."""
_TARGET_TOLERANCE_S = 1.6
_HOLD_NOTICE_S = 420
_EXTENSION_NOTICE_S = 150
_BRANCH_NOTICE_S = 20


class _Plan(NamedTuple):
    """A sequence, the flights with all the clearances for it, and their losses of separation."""

    sequence: TargetSequence
    flights: dict[str, Flight]
    losses: list[Loss]

    @property
    def seconds_of_loss(self) -> int:
        return seconds_lost(self.losses)


class Controller:
    """Plans clearances from the estimates that a trainee sees.

    It leaves `margin` seconds over each minimum interval where they fit. It keeps the clearances
    that it planned earlier for as long as they still meet their target times.
    """

    def __init__(self, margin: int, planner: TrainingPlanner) -> None:
        self.proved = True
        """Whether every sequence so far was proved to be the best."""
        self._margin = margin
        self._planner = planner
        self._intended: dict[str, Flight] = {}
        self.sequence: TargetSequence | None = None
        self._extra: ExtraIntervals = {}

    def plan_instructions(self, picture: TrafficPicture) -> list[RadioInstruction] | None:
        """Return all the instructions still to give, in order; None if no safe sequence is found.

        The caller must have given every instruction of the previous plan that was due before now.
        """
        best: _Plan | None = None
        before = self.sequence

        def plan_with(extra: ExtraIntervals) -> tuple[_Plan, ExtraIntervals] | None:
            sequence = best_sequence(picture, self._margin, self._planner, before, extra)
            if sequence is None:
                return None
            plan = self._plan_clearances(picture, sequence)
            # A loss that involves a drifting estimate may disappear as the estimate settles.
            certain_losses = [
                each.ids for each in plan.losses if not any(map(picture.drift, each.ids))
            ]
            # No clearances keep these apart between the points, so they need more room at them.
            return plan, dict.fromkeys(certain_losses, _EXTRA_INTERVAL_S)

        for plan, extra in plans_with_more_room(plan_with, self._extra):
            if best is None or plan.seconds_of_loss < best.seconds_of_loss:
                best = plan
                self._extra = extra
                self.sequence = plan.sequence
                if extra or not plan.sequence.proved:
                    self.proved = False
        if best is None:
            return None
        self._intended = best.flights
        instructions = (
            each
            for flight in best.flights.values()
            for each in _remaining_instructions(picture, flight)
        )
        return sorted(instructions, key=lambda each: each.at)

    def _plan_clearances(self, picture: TrafficPicture, sequence: TargetSequence) -> _Plan:
        """Choose clearances that meet the sequence's times, for each aircraft in landing order.

        Aircraft that then lose separation choose again, in view of all the others.
        """
        chart = picture.sky.chart
        now = picture.now + PILOT_DELAY_S
        targets = _true_targets(picture, sequence)
        cleared = {
            name: _present_flight(picture, name, next(iter(at))) for name, at in targets.items()
        }
        flights = {
            name: flight
            for name, flight in self._intended.items()
            if name in targets
            and flight.entry == cleared[name].entry
            and _meets_targets(flight, targets[name], now)
        }
        choosing = targets.keys() - flights.keys()
        plans: list[_Plan] = []
        for _ in range(_CLEARANCE_ROUNDS):
            for name in targets:
                if name in choosing:
                    others = [each for each in flights.values() if each.callsign != name]
                    flights[name] = _choose_clearances(
                        others, chart, cleared[name], targets[name], now
                    )
            all_losses = monitor(chart, list(flights.values()))
            losses = [each for each in all_losses if each.last >= now]
            plans.append(_Plan(sequence, dict(flights), losses))
            choosing = {name for each in losses for name in each.ids}
            if not choosing:
                break
        return min(plans, key=lambda each: each.seconds_of_loss)


def _true_targets(picture: TrafficPicture, sequence: TargetSequence) -> dict[str, dict[str, int]]:
    """Return the target times of the active aircraft without their drift, in landing order."""
    targets = {}
    for name in sorted(sequence.targets, key=lambda each: max(sequence.targets[each].values())):
        if name in picture.active:
            drift = picture.drift(name)
            targets[name] = {point: time - drift for point, time in sequence.targets[name].items()}
    return targets


def _present_flight(picture: TrafficPicture, name: str, first: str) -> Flight:
    """Return the flight as cleared so far, moved if possible to the branch via point `first`."""
    sky = picture.sky
    time = acts_at(sky.flights[name], picture.now)
    flight = without_planned_levels(sky.flights[name], time)
    path = next(p for p in sky.world.paths_of(sky.world.index_of[name]) if p.first == first)
    return move_to_branch(sky, flight, path, time) or flight


def _meets_targets(flight: Flight, targets: Mapping[str, int], now: int) -> bool:
    passes = flight.passes
    return passes.keys() == targets.keys() and all(
        time <= now or abs(time - targets[point]) <= _TARGET_TOLERANCE_S
        for point, time in passes.items()
    )


def _choose_clearances(
    others: list[Flight], chart: Chart, flight: Flight, targets: Mapping[str, int], now: int
) -> Flight:
    """Add clearances that meet `targets` and keep the flight as clear of `others` as they can."""
    now = max(now, flight.entry)

    def judge(option: Flight, track_index: int) -> JudgedOption:
        option = _give_early_notice(option, track_index, now)
        if track_index == 0:
            # Only the first track can have a stack.
            option = assign_levels(chart, option, others, now)
        until = targets[option.tracks[track_index].course.to]
        # The choice for this track cannot affect a loss that ends before the track, or now.
        ignored_until = max(track_start(option, track_index), now - 1)
        losses = losses_of(chart, option, others, until)
        return JudgedOption(
            option, seconds_lost(each for each in losses if each.last > ignored_until)
        )

    return clear_around_traffic(flight, targets, now, judge)


def _give_early_notice(flight: Flight, track_index: int, now: int) -> Flight:
    """Move the holds and extensions on one track earlier, which changes no time at a point.

    An aircraft that hears of its hold early stops its descent, and need not climb to its level.
    """
    if track_index == 0:
        track_starts = flight.entry
    else:
        track_starts = math.ceil(flight.tracks[track_index - 1].end + flight.held)
    clearances = []
    not_before = max(now, track_starts)
    for clearance in flight.clearances:
        time = clearance.time
        if time > not_before and clearance.kind is Kind.HOLD:
            time = min(time, max(now, track_starts, math.floor(flight.joins) - _HOLD_NOTICE_S))
        elif time > not_before and clearance.kind is Kind.EXTEND:
            follows_hold = flight.laps and time > flight.leaves
            time = max(not_before, time - _EXTENSION_NOTICE_S)
            if follows_hold:
                time = max(time, math.ceil(flight.leaves))
        clearances.append(dataclasses.replace(clearance, time=time))
        if clearance.kind is not Kind.LEVEL:
            not_before = max(not_before, time)
    clearances.sort(key=lambda each: each.time)
    return dataclasses.replace(flight, clearances=tuple(clearances))


def _remaining_instructions(picture: TrafficPicture, intended: Flight) -> list[RadioInstruction]:
    """Return the instructions that turn an aircraft's present flight into the intended one."""
    name = intended.callsign
    cleared = picture.sky.flights[name]
    instructions = []
    first_point = intended.tracks[0].course.to
    if cleared.tracks[0].course.to != first_point:
        at = max(picture.now, cleared.entry - _BRANCH_NOTICE_S)
        instructions.append(RadioInstruction(at, name, ROUTE, name=first_point))
    given_count = sum(each.kind is not Kind.LEVEL for each in cleared.clearances)
    planned = [each for each in intended.clearances if each.kind is not Kind.LEVEL]
    return instructions + [instruction_for(name, each) for each in planned[given_count:]]
