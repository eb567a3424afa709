"""Finds where a trainee on the scope acted late: last-minute calls, and alerts left standing."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator, Sequence

from merge_gui.training.exercises.scoring_rules import LEAST_NOTICE_S, REACTION_TIME_S
from merge_gui.training.play.attempt import ROUTE
from merge_gui.training.scope.picture import ALERT_LOOK_AHEAD_S
from merge_gui.training.scope.radio import transmit
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scoring.scope.calls import ENDING_ORDERS, Call
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.standing import Conflict
from solvers.airspace import Kind, reachable
from solvers.airspace.control.clearing import track_start
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, SPEEDS, VECTORS
from solvers.explain.wording import join_names
from solvers.model.intervals import Interval, union_of

_MANOEUVRE_S = 30
"""The time that a turn or a change of level needs to part two aircraft."""


def late_calls(calls: Sequence[Call]) -> list[Call]:
    """Return the calls that were left to the last minute, one of a kind for each aircraft.

    A call is late if it came within `LEAST_NOTICE_S` of the last chance, although it could have
    been given `REACTION_TIME_S` earlier. One that ends a delay is judged by the spacing it makes.
    """
    late: dict[tuple[str, str], Call] = {}
    for call in calls:
        if is_near_last_chance(call, LEAST_NOTICE_S) and _was_overdue(call):
            late.setdefault((call.callsign, call.order), call)
    return list(late.values())


def is_near_last_chance(call: Call, within_s: int) -> bool:
    """Whether a call did its job, and nothing of its kind could have done so `within_s` later."""
    if not call.exchange.taken or call.order in ENDING_ORDERS:
        return False
    if call.order in SPEEDS:
        return _is_near_last_chance_for_spacing(call, within_s)
    if call.order in (*VECTORS, *ASSIGNED_LEVELS):
        return _avoids_a_breach_before(call, call.acts_at + within_s + _MANOEUVRE_S)
    if call.order not in (Kind.EXTEND, Kind.HOLD, ROUTE):
        return False
    instruction = call.exchange.instruction
    put_off = dataclasses.replace(
        instruction, name=instruction.name or call.fix, sent=call.exchange.sent + within_s
    )
    _, exchange = transmit(call.before.sky, put_off)
    return not exchange.taken


def alert_periods(replay: ScopeAttemptReplay) -> Iterator[Conflict]:
    """Yield each unbroken period of conflict alert."""
    spans: dict[tuple[str, ...], list[Interval]] = defaultdict(list)
    ends = [*(each.picture.now for each in replay.frames[1:]), replay.attempt.clock]
    for frame, end in zip(replay.frames, ends, strict=True):
        if end <= frame.picture.now:
            continue  # No time passes in this frame, so the slow monitor need not run on it.
        for breach in frame.picture.sky.breaches:
            first = max(frame.picture.now, breach.first - ALERT_LOOK_AHEAD_S)
            last = min(end, breach.last)
            if first < last:
                spans[tuple(sorted(breach.ids))].append((first, last))
    clock = replay.attempt.exercise.scenario.clock
    for ids, pieces in spans.items():
        for first, last in union_of(pieces):
            text = f"The conflict of {join_names(ids)} came within sight at {clock(first)}"
            yield Conflict(replay.after(first), last, text, ids)


def _was_overdue(call: Call) -> bool:
    """Whether the call could have been given a reaction time earlier, on what was known then."""
    earlier = call.moment.at - REACTION_TIME_S
    flight = call.flight_before
    if earlier < track_start(flight, flight.track_at(call.acts_at)):
        return False
    if any(earlier < each.at for each in call.before.news):
        return False
    sky = call.before.sky
    conflicts = (each for each in sky.breaches if call.callsign in each.ids)
    concerned = {call.callsign, *(name for each in conflicts for name in each.ids)}
    return all(sky.flights[name].entry <= earlier for name in concerned)


def _avoids_a_breach_before(call: Call, time: int) -> bool:
    remaining = {frozenset(each.ids) for each in call.after.sky.breaches}
    return any(
        call.callsign in each.ids and each.first < time and frozenset(each.ids) not in remaining
        for each in call.before.sky.breaches
    )


def _is_near_last_chance_for_spacing(call: Call, within_s: int) -> bool:
    """Whether a speed makes an interval that the aircraft could not have made `within_s` later."""
    sky = call.before.sky
    missed_before = _missed_intervals(sky, call.callsign)
    missed_after = _missed_intervals(call.after.sky, call.callsign)
    for leader, follower, point in missed_before - missed_after:
        times = reachable(call.flight_before, call.acts_at + within_s).get(point)
        if not times:
            return True
        as_cleared = sky.passes[call.callsign][point]
        if call.callsign == follower:
            could_gain_s = times[-1][1] - as_cleared
        else:
            could_gain_s = as_cleared - times[0][0]
        if sky.spacing(leader, follower, point).spare_s + could_gain_s < 0:
            return True
    return False


def _missed_intervals(sky: Sky, callsign: str) -> set[tuple[str, str, str]]:
    """Return the leader, the follower and the point of each interval that an aircraft misses."""
    return {
        (each.ids[0], each.ids[1], each.point)
        for each in sky.missed_intervals
        if callsign in each.ids and each.point is not None
    }
