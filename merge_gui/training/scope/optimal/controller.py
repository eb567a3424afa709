"""An automatic controller for the radar scope, which turns an optimal sequence into clearances."""

from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.sequencing import TargetSequence, best_sequence
from merge_gui.training.scope.optimal.slots import Slot, slots_of
from merge_gui.training.scope.optimal.timetable import (
    Timetable,
    instructions_between,
    with_early_notice,
)
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at, move_to_branch
from merge_gui.training.scope.sky import breaches_at_points, passes_of
from merge_gui.training.scope.stack import assign_levels, without_planned_levels
from solvers.airspace import Chart, Flight, Loss, monitor
from solvers.airspace.control.clearing import JudgedOption, best_option, track_start
from solvers.airspace.control.monitor import losses_of, seconds_lost
from solvers.airspace.control.room import ExtraIntervals, plans_with_more_room

NOT_WORTH_A_CALL_S = 10
"""An aircraft is not called to win this many seconds or fewer, unless another needs the room."""
_CLEARANCE_ROUNDS = 2
"""How often aircraft that lose separation in flight may choose their clearances."""
_EXTRA_INTERVAL_S = 15
"""The interval that is added, at each try, for a pair that loses separation in flight."""
_TARGET_TOLERANCE_S = 1.6
_BRANCH_NOTICE_S = 20


class _Plan(NamedTuple):
    """A sequence, the flights and the instructions that fly it, and the rules that they break."""

    sequence: TargetSequence
    flights: dict[str, Flight]
    instructions: list[RadioInstruction]
    losses: list[Loss]
    breaches_at_points: int

    @property
    def faults(self) -> tuple[int, int]:
        """A key that puts the safest plan first."""
        return seconds_lost(self.losses), self.breaches_at_points


class _Start(NamedTuple):
    """The state from which an aircraft's clearances are chosen."""

    cleared: Flight
    """The flight as cleared so far, on the branch that it is to take."""
    reroute: list[RadioInstruction]
    """The instruction to take that branch, if one is needed."""
    timetable: Timetable
    """The calls around which its own must be fitted."""

    @property
    def acts_at(self) -> int:
        """The first second at which a clearance can take effect."""
        return acts_at(self.cleared, self.timetable.next_free(self.timetable.free_at))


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
        self.sequence = TargetSequence({}, True)
        """The sequence of the latest plan."""
        self._extra: ExtraIntervals = {}

    def plan_instructions(self, picture: TrafficPicture) -> list[RadioInstruction]:
        """Return all the instructions still to give, in order. None has to wait for the frequency.

        The caller must have given every instruction of the previous plan that was due before now.
        """

        def plan_with(extra: ExtraIntervals) -> tuple[_Plan, ExtraIntervals]:
            sequence = best_sequence(picture, self._margin, self._planner, self.sequence, extra)
            plan = self._plan_clearances(picture, sequence, NOT_WORTH_A_CALL_S)
            if plan.breaches_at_points:
                punctual = self._plan_clearances(picture, sequence, 0)
                plan = min(plan, punctual, key=lambda each: each.faults)
            # A loss that involves a drifting estimate may disappear as the estimate settles.
            certain_losses = [
                each.ids for each in plan.losses if not any(map(picture.drift, each.ids))
            ]
            # No clearances keep these apart between the points, so they need more room at them.
            return plan, dict.fromkeys(certain_losses, _EXTRA_INTERVAL_S)

        tries = plans_with_more_room(plan_with, self._extra)
        best, self._extra = min(tries, key=lambda each: each[0].faults)
        self.sequence = best.sequence
        self._intended = best.flights
        if self._extra or not best.sequence.proved:
            self.proved = False
        return sorted(best.instructions, key=lambda each: each.at)

    def _plan_clearances(
        self, picture: TrafficPicture, sequence: TargetSequence, lateness_s: int
    ) -> _Plan:
        """Plan clearances for a sequence. Aircraft that lose separation choose a second time."""
        plan = self._plan_in_landing_order(picture, sequence, lateness_s, self._intended, set())
        best = plan
        for _ in range(_CLEARANCE_ROUNDS - 1):
            if in_a_loss := {name for each in plan.losses for name in each.ids}:
                plan = self._plan_in_landing_order(
                    picture, sequence, lateness_s, plan.flights, in_a_loss
                )
                best = min(best, plan, key=lambda each: each.faults)
        return best

    def _plan_in_landing_order(
        self,
        picture: TrafficPicture,
        sequence: TargetSequence,
        lateness_s: int,
        earlier: Mapping[str, Flight],
        choosing_again: set[str],
    ) -> _Plan:
        """Plan each aircraft in turn, so that those ahead have the first claim on the frequency.

        An aircraft keeps its `earlier` flight if that still serves, unless it is `choosing_again`.
        """
        chart = picture.sky.chart
        timetable = Timetable(picture.free_at)
        flights: dict[str, Flight] = {}
        instructions = []
        for name in sorted(picture.active, key=lambda each: max(sequence.targets[each].values())):
            slots = slots_of(picture, sequence, name, flights, self._margin, lateness_s)
            start = _start_of(picture, name, next(iter(slots)), timetable)
            flight = None if name in choosing_again else _kept(earlier.get(name), start, slots)
            if flight is None:
                others = {**earlier, **flights} if choosing_again else flights
                others = {each: other for each, other in others.items() if each != name}
                flight = _choose_clearances(chart, start, slots, list(others.values()))
            flights[name] = flight
            own = [*start.reroute, *instructions_between(start.cleared, flight)]
            timetable = timetable.with_instructions(own)
            instructions += own
        losses = [
            each for each in monitor(chart, list(flights.values())) if each.last > picture.now
        ]
        return _Plan(sequence, flights, instructions, losses, _count_breaches(picture, flights))


def _start_of(picture: TrafficPicture, name: str, first: str, timetable: Timetable) -> _Start:
    """Return an aircraft's start, moved if possible to the branch via the point `first`."""
    sky = picture.sky
    flight = sky.flights[name]
    cleared = without_planned_levels(flight, acts_at(flight, timetable.free_at))
    if first == flight.tracks[0].course.to:
        return _Start(cleared, [], timetable)
    path = next(p for p in sky.world.paths_of(sky.world.index_of[name]) if p.first == first)
    sent = timetable.next_free(flight.entry - _BRANCH_NOTICE_S)
    if (moved := move_to_branch(sky, cleared, path, acts_at(flight, sent))) is None:
        return _Start(cleared, [], timetable)
    after_the_call = Timetable(sent, timetable.busy).with_call(sent)
    return _Start(moved, [RadioInstruction(sent, name, ROUTE, name=first)], after_the_call)


def _kept(earlier: Flight | None, start: _Start, slots: Mapping[str, Slot]) -> Flight | None:
    """Return an earlier plan for an aircraft if it meets its slots with no change, else None."""
    if earlier is None or earlier.entry != start.cleared.entry:
        return None
    passes = earlier.passes
    if not passes.keys() == slots.keys() == start.cleared.passes.keys():
        return None
    for point, time in passes.items():
        is_on_target = abs(time - slots[point].target) <= _TARGET_TOLERANCE_S
        if time > start.acts_at and not is_on_target:
            return None
    return earlier if start.timetable.fitted(start.cleared, earlier) is earlier else None


def _choose_clearances(
    chart: Chart, start: _Start, slots: Mapping[str, Slot], others: list[Flight]
) -> Flight:
    """Add clearances that meet `slots` and keep the flight as clear of `others` as they can."""
    now = start.acts_at

    def judge(option: Flight, index: int) -> JudgedOption:
        option = start.timetable.fitted(start.cleared, with_early_notice(option, index, now))
        option = assign_levels(chart, option, others, now)
        point = option.tracks[index].course.to
        ends = option.passes[point]
        # The choice for this track cannot affect a loss that ends before the track, or now.
        ignored_until = max(track_start(option, index), now - 1)
        losses = (
            each for each in losses_of(chart, option, others, ends) if each.last > ignored_until
        )
        return JudgedOption(option, seconds_lost(losses), miss_s=slots[point].miss_s(ends))

    flight = assign_levels(chart, start.cleared, others, now)
    for index in range(flight.track_at(now), len(flight.tracks)):
        point = flight.tracks[index].course.to
        if point not in slots:
            continue  # The call to change its branch found no free moment in time.
        is_in_its_slot = slots[point].miss_s(flight.passes[point]) == 0
        if is_in_its_slot and judge(flight, index).seconds_lost == 0:
            continue
        unlevelled = without_planned_levels(flight, now)
        if (best := best_option(unlevelled, index, now, slots[point].target, judge)) is not None:
            flight = best.flight
    return flight


def _count_breaches(picture: TrafficPicture, flights: Mapping[str, Flight]) -> int:
    """Count the rules at points that `flights` would still break, going by their estimates."""
    estimates = dict(picture.estimates)
    for name, flight in flights.items():
        drift = picture.drift(name)
        estimates[name] = {point: time + drift for point, time in passes_of(flight).items()}
    breaches = breaches_at_points(picture.sky.traffic, estimates)
    return sum(each.last > picture.now for each in breaches)
