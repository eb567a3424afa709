"""The optimal controller's choice of clearances for one aircraft, given its slots."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.optimal.sequencing import TargetSequence
from merge_gui.training.scope.optimal.slots import Slot
from merge_gui.training.scope.optimal.timetable import Timetable, with_early_notice
from merge_gui.training.scope.optimal.vector_options import vector_options
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at, move_to_branch
from merge_gui.training.scope.stack import assign_levels, without_planned_levels
from merge_gui.training.scope.vectoring import sent_direct
from solvers.airspace import Chart, Flight
from solvers.airspace.control.clearing import JudgedOption, best_option, track_start
from solvers.airspace.control.monitor import losses_of, seconds_lost

_TARGET_TOLERANCE_S = 1.6
_BRANCH_NOTICE_S = 20


class BranchChange(NamedTuple):
    """The instruction to take another branch, and the flight on that branch."""

    instruction: RadioInstruction
    flight: Flight


class StartingPoint(NamedTuple):
    """The state from which an aircraft's clearances are chosen."""

    cleared: Flight
    """The flight as cleared so far, on the branch that it is to take."""
    timetable: Timetable
    """The calls around which its own must be fitted."""

    @property
    def acts_at(self) -> int:
        """The first second at which a clearance can take effect."""
        return acts_at(self.cleared, self.timetable.next_free(self.timetable.free_at))


def changes_of_branch(picture: TrafficPicture, sequence: TargetSequence) -> dict[str, BranchChange]:
    """Return the changes of branch that a sequence needs, and that can be made in time.

    They have the first claim on the frequency, since a late one cannot be made up for.
    """
    sky = picture.sky
    timetable = Timetable(picture.free_at)
    changes = {}
    for name in sorted(picture.active, key=lambda each: sky.flights[each].entry):
        flight = _as_cleared(picture, name)
        first = next(iter(sequence.targets[name]))
        if first == flight.tracks[0].course.to:
            continue
        path = next(p for p in sky.world.paths_of(sky.world.index_of[name]) if p.first == first)
        sent = timetable.next_free(flight.entry - _BRANCH_NOTICE_S)
        if (moved := move_to_branch(sky, flight, path, acts_at(flight, sent))) is not None:
            changes[name] = BranchChange(RadioInstruction(sent, name, ROUTE, name=first), moved)
            timetable = timetable.with_call(sent)
    return changes


def starting_point(
    picture: TrafficPicture, name: str, change: BranchChange | None, timetable: Timetable
) -> StartingPoint:
    """Return an aircraft's starting point, which comes after its change of branch if it has one."""
    if change is None:
        return StartingPoint(_as_cleared(picture, name), timetable)
    return StartingPoint(change.flight, Timetable(change.instruction.at, timetable.busy))


def _as_cleared(picture: TrafficPicture, name: str) -> Flight:
    flight = picture.sky.flights[name]
    return without_planned_levels(flight, acts_at(flight, picture.free_at))


def kept_plan(
    earlier: Flight | None, start: StartingPoint, slots: Mapping[str, Slot]
) -> Flight | None:
    """Return an earlier plan for an aircraft if it meets its slots with no change, else None."""
    if earlier is None or earlier.entry != start.cleared.entry:
        return None
    passes = earlier.passes
    is_on_the_same_branch = passes.keys() == slots.keys() == start.cleared.passes.keys()
    if not is_on_the_same_branch:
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

    An aircraft on a heading is sent direct. One is turned off its route only if nothing on the
    chart can keep its interval.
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

    flight = assign_levels(chart, start.cleared, others, now)
    for index in range(flight.track_at(now), len(flight.tracks)):
        # A point has no slot if the call to change branch found no free moment in time.
        if slot := slots.get(flight.tracks[index].course.to):
            flight = _cleared_along_track(flight, index, now, slot, judge)
        elif index == 0:
            flight = sent_direct(flight, now)
    return flight


def _cleared_along_track(
    flight: Flight, index: int, now: int, slot: Slot, judge: Callable[[Flight, int], JudgedOption]
) -> Flight:
    """Return the flight with the fewest clearances on one track that bring it into its slot."""
    point = flight.tracks[index].course.to
    is_present_track = index == flight.track_at(now)
    is_on_a_heading = is_present_track and flight.heading_at(now) is not None
    is_in_its_slot = not is_on_a_heading and slot.miss_s(flight.passes[point]) == 0
    if is_in_its_slot and judge(flight, index).seconds_lost == 0:
        return flight
    unlevelled = without_planned_levels(flight, now)
    on_its_route = sent_direct(unlevelled, now) if is_on_a_heading else unlevelled
    if is_on_a_heading and slot.miss_s(on_its_route.passes[point]) == 0:
        best = judge(on_its_route, index)
    else:
        by_the_chart = best_option(on_its_route, index, now, slot.target, judge)
        best = by_the_chart or judge(on_its_route, index)
    needs_vectors = is_present_track and best.flight.passes[point] < slot.without_margin
    if is_on_a_heading or needs_vectors:
        for option in vector_options(unlevelled, now, slot.target):
            best = min(best, judge(option, index), key=_faults_and_calls)
            if best.seconds_lost == 0 and best.miss_s == 0:
                break
    return best.flight


def _faults_and_calls(option: JudgedOption) -> tuple[int, float, int]:
    return option.seconds_lost, option.miss_s, len(option.flight.clearances)
