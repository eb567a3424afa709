"""The optimal controller's choice of clearances for one aircraft, given its slots."""

from collections.abc import Mapping
from typing import NamedTuple

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.optimal.slots import Slot
from merge_gui.training.scope.optimal.timetable import (
    Timetable,
    instructions_between,
    with_early_notice,
)
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at, move_to_branch
from merge_gui.training.scope.stack import assign_levels, without_planned_levels
from merge_gui.training.scope.vectoring import TroubleKind, flight_troubles, sent_direct
from solvers.airspace import Chart, Clearance, Flight, Kind
from solvers.airspace.control.clearing import JudgedOption, best_option, track_start
from solvers.airspace.control.monitor import losses_of, seconds_lost

_TARGET_TOLERANCE_S = 1.6
_BRANCH_NOTICE_S = 20
_DESCENT_STEP_S = 20
"""The end of an assigned level is put off in steps of this length until it is safe."""


class StartingPoint(NamedTuple):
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


def starting_point(
    picture: TrafficPicture, name: str, first: str, timetable: Timetable
) -> StartingPoint:
    """Return an aircraft's start, moved if possible to the branch via the point `first`."""
    sky = picture.sky
    flight = sky.flights[name]
    cleared = without_planned_levels(flight, acts_at(flight, timetable.free_at))
    if first == flight.tracks[0].course.to:
        return StartingPoint(cleared, [], timetable)
    path = next(p for p in sky.world.paths_of(sky.world.index_of[name]) if p.first == first)
    sent = timetable.next_free(flight.entry - _BRANCH_NOTICE_S)
    if (moved := move_to_branch(sky, cleared, path, acts_at(flight, sent))) is None:
        return StartingPoint(cleared, [], timetable)
    after_the_call = Timetable(sent, timetable.busy).with_call(sent)
    return StartingPoint(moved, [RadioInstruction(sent, name, ROUTE, name=first)], after_the_call)


def kept_plan(
    earlier: Flight | None, start: StartingPoint, slots: Mapping[str, Slot]
) -> Flight | None:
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


def choose_clearances(
    chart: Chart, start: StartingPoint, slots: Mapping[str, Slot], others: list[Flight]
) -> Flight:
    """Add clearances that meet `slots` and keep the flight as clear of `others` as they can.

    An aircraft on a heading is first sent direct.
    """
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

    flight = assign_levels(chart, sent_direct(start.cleared, now), others, now)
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


def with_descent_resumed(
    chart: Chart, start: StartingPoint, flight: Flight, others: list[Flight]
) -> Flight:
    """End a flight's assigned level as soon as that loses no separation with `others`.

    The level may be all that keeps two aircraft apart. It always ends in time to land, if it can.
    """
    if flight.assigned_level(start.acts_at) is None:
        return flight
    timetable = start.timetable.with_instructions(instructions_between(start.cleared, flight))
    too_high = (t.at for t in flight_troubles(flight) if t.kind is TroubleKind.TOO_HIGH_TO_LAND)
    last_chance = next(too_high, flight.end)
    tried: list[JudgedOption] = []
    time = acts_at(flight, timetable.next_free(start.acts_at - PILOT_DELAY_S))
    while time < flight.end and (time <= last_chance or not tried):
        resumed = flight.given(Clearance(time, Kind.DESCEND_VIA))
        resumed = assign_levels(chart, resumed, others, start.acts_at)
        losses = (each for each in losses_of(chart, resumed, others) if each.last >= start.acts_at)
        tried.append(JudgedOption(resumed, seconds_lost(losses)))
        if tried[-1].seconds_lost == 0:
            break
        time = acts_at(flight, timetable.next_free(time + _DESCENT_STEP_S))
    return min(tried, key=lambda each: each.seconds_lost).flight if tried else flight
