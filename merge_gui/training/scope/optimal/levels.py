"""The levels that the optimal controller assigns outside a stack, and when it ends them.

A level changes no time at a point, so it is added to a flight that is otherwise planned.
"""

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.scope.optimal.one_aircraft import StartingPoint
from merge_gui.training.scope.optimal.timetable import instructions_between
from merge_gui.training.scope.stack import assign_levels
from merge_gui.training.scope.vectoring import TroubleKind, flight_troubles
from solvers.airspace import Chart, Clearance, Flight, Kind
from solvers.airspace.control.encounters import encounters_of
from solvers.airspace.control.levels import lowest_profile
from solvers.airspace.control.monitor import losses_of, seconds_lost

_DESCENT_STEP_S = 20
"""The end of an assigned level is put off in steps of this length until it is safe."""
# A level is kept for a little longer than it is needed, since the times may still change.
_MARGIN_NM = 0.2
_MARGIN_S = 4


def kept_above(chart: Chart, start: StartingPoint, flight: Flight, others: list[Flight]) -> Flight:
    """Return the flight kept above those of `others` that it would meet, if that is safer.

    A flight that holds, or that has a level already, is returned unchanged.
    """
    now = start.acts_at
    if flight.laps or flight.assigned_level(now) is not None:
        return flight
    if (lost_s := _seconds_lost_from(now, chart, flight, others)) == 0:
        return flight
    near = encounters_of(chart, flight, others, margin_nm=_MARGIN_NM, margin_s=_MARGIN_S)
    ahead = [each for each in near if each.time[-1] >= now]
    levelled = flight
    time = now
    for wanted, level, _ in lowest_profile(chart, flight, ahead, now).changes:
        time = _next_free_moment(start, levelled, max(int(wanted), time))
        lowest, highest = flight.level_range(time)
        if time >= flight.end or (level is not None and not lowest <= level <= highest):
            return flight
        kind = Kind.DESCEND_VIA if level is None else Kind.MAINTAIN
        levelled = levelled.given(Clearance(time, kind, altitude=level))
    is_safer = _seconds_lost_from(now, chart, levelled, others) < lost_s
    return levelled if is_safer and flight_troubles(levelled) == flight_troubles(flight) else flight


def with_descent_resumed(
    chart: Chart, start: StartingPoint, flight: Flight, others: list[Flight]
) -> Flight:
    """End a flight's assigned level as soon as that loses no separation with `others`.

    The level may be all that keeps two aircraft apart. It always ends in time to land, if it can.
    """
    now = start.acts_at
    if flight.assigned_level(now) is None:
        return flight
    too_high = (t.at for t in flight_troubles(flight) if t.kind is TroubleKind.TOO_HIGH_TO_LAND)
    last_chance = next(too_high, flight.end)
    seconds_lost_by: dict[Flight, int] = {}
    time = _next_free_moment(start, flight, now)
    while time < flight.end and (time <= last_chance or not seconds_lost_by):
        resumed = assign_levels(chart, flight.given(Clearance(time, Kind.DESCEND_VIA)), others, now)
        seconds_lost_by[resumed] = _seconds_lost_from(now, chart, resumed, others)
        if seconds_lost_by[resumed] == 0:
            break
        time = _next_free_moment(start, flight, time + _DESCENT_STEP_S)
    return min(seconds_lost_by, key=seconds_lost_by.__getitem__, default=flight)


def _next_free_moment(start: StartingPoint, flight: Flight, wanted: int) -> int:
    """Return the first second, from `wanted` on, at which one more call can take effect."""
    timetable = start.timetable.with_instructions(instructions_between(start.cleared, flight))
    return timetable.next_free(wanted - PILOT_DELAY_S) + PILOT_DELAY_S


def _seconds_lost_from(now: int, chart: Chart, flight: Flight, others: list[Flight]) -> int:
    return seconds_lost(each for each in losses_of(chart, flight, others) if each.last >= now)
