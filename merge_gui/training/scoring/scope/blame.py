"""Finds the decision, or the omission, behind whatever went wrong in a scope attempt."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.sky import Breach, Sky
from merge_gui.training.scope.vectoring import Trouble, TroubleKind
from merge_gui.training.scoring.scope.calls import ENDING_ORDERS, Call
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from solvers.airspace import Kind
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, VECTORS
from solvers.airspace.flight.pilot import turn_for

_TIME_TO_THINK_S = 20
_TIME_TO_AVOID_TROUBLE_S = 60
_ENDS_OF_A_HOLD = (Kind.LEAVE, Kind.HOLD, *VECTORS)


class Cause(NamedTuple):
    """What a trainee did or left undone to one aircraft, and a moment at which to do better."""

    callsign: str
    moment: AttemptMoment
    text: str
    """A sentence without its full stop."""


class Blame:
    """Explains the outcome of a replayed attempt, beside the optimal controller's in `best`."""

    def __init__(self, replay: ScopeAttemptReplay, calls: Sequence[Call], best: Sky) -> None:
        self._replay = replay
        self._calls = [call for call in calls if call.exchange.taken]
        self._sky = replay.outcome.sky
        self._best = best

    def for_breach(self, breach: Breach) -> Cause:
        """Blame an order that was never ended, the call that made the breach, or inaction."""
        heights_matter = breach.point is None
        for trouble in self._sky.troubles:
            is_relevant = heights_matter or trouble.kind is TroubleKind.LEAVES_THE_AREA
            if is_relevant and trouble.callsign in breach.ids and trouble.at <= breach.happens:
                return self.for_trouble(trouble)
        for callsign in breach.ids:
            omission = self._missing_end(callsign)
            if omission is not None and omission.moment.at < breach.happens:
                return omission
        calls = [c for c in self._calls if c.callsign in breach.ids and c.acts_at <= breach.happens]
        if not heights_matter:
            calls = [call for call in calls if call.order not in ASSIGNED_LEVELS]
        for call in reversed(calls):
            if not any(set(each.ids) == set(breach.ids) for each in call.before.sky.breaches):
                return Cause(call.callsign, call.moment, call.text)
        if calls:
            last = calls[-1]
            return Cause(last.callsign, last.moment, f"{last.text}, which did not mend it")
        entered = max(self._sky.flights[callsign].entry for callsign in breach.ids)
        text = f"Nothing was said to {' or '.join(breach.ids)} in time"
        return Cause(breach.ids[-1], self._replay.before(entered), text)

    def for_delay(self, callsign: str) -> Cause:
        """Blame the decision that settled the time of an aircraft that landed late."""
        for trouble in self._sky.troubles:
            if (trouble.callsign, trouble.kind) == (callsign, TroubleKind.LEAVES_THE_AREA):
                return self.for_trouble(trouble)
        if (omission := self._missing_end(callsign)) is not None:
            return omission
        calls = [call for call in self._calls_to(callsign) if _changes_the_time(call)]
        if not calls:
            entry = self._sky.flights[callsign].entry
            return Cause(callsign, self._replay.before(entry), f"Nothing was said to {callsign}")
        last = calls[-1]
        if last.order in ENDING_ORDERS and len(calls) > 1:
            moment = min(self._in_time_to_end(calls[-2], last.moment.at), last.moment)
            return Cause(callsign, moment, last.text)
        return Cause(callsign, last.moment, last.text)

    def for_trouble(self, trouble: Trouble) -> Cause:
        """Blame the heading that was never ended, or the level that was never resumed."""
        callsign = trouble.callsign
        calls = [call for call in self._calls_to(callsign) if call.acts_at <= trouble.at]
        vectors = [call for call in calls if call.order in VECTORS]
        levels = [call for call in calls if call.order in ASSIGNED_LEVELS]
        is_too_high = trouble.kind is TroubleKind.TOO_HIGH_TO_LAND
        if is_too_high and levels and levels[-1].order != Kind.DESCEND_VIA:
            start = levels[-1]
            missing = "resume the descent"
        elif vectors and vectors[-1].order == Kind.HEADING:
            start = vectors[-1]
            missing = "proceed direct"
        else:
            # Nothing was left open, so a short cut left too few miles for the descent.
            last = (vectors or calls or self._calls_to(callsign))[-1]
            return Cause(callsign, last.moment, last.text)
        moment = self._replay.before(
            max(trouble.at - _TIME_TO_AVOID_TROUBLE_S, start.moment.at + 1)
        )
        return Cause(callsign, moment, f"{callsign} was never told to {missing} in time")

    def _calls_to(self, callsign: str) -> list[Call]:
        return [call for call in self._calls if call.callsign == callsign]

    def _late_s(self, callsign: str) -> int:
        return self._sky.times[callsign] - self._best.times[callsign]

    def _in_time_to_end(self, start: Call, ended_at: float) -> AttemptMoment:
        """Return a moment after `start` from which a rehearsal can end its delay in time."""
        due = math.floor(ended_at) - max(self._late_s(start.callsign), 0)
        return self._replay.before(max(due - _TIME_TO_THINK_S, start.moment.at + 1))

    def _missing_end(self, callsign: str) -> Cause | None:
        """Return the first extension or open hold that ran out, if that made the aircraft late."""
        if self._late_s(callsign) <= 0:
            return None
        calls = self._calls_to(callsign)
        for place, call in enumerate(calls):
            later = calls[place + 1 :]
            if call.order == Kind.EXTEND and not any(_ends_extension(c, call) for c in later):
                return self._missing_turn(call)
            is_open_hold = call.order == Kind.HOLD and call.exchange.instruction.number is None
            if is_open_hold and not any(each.order in _ENDS_OF_A_HOLD for each in later):
                moment = self._in_time_to_end(call, self._sky.flights[callsign].leaves)
                text = f"{callsign} was never told to leave the hold, and held as long as it could"
                return Cause(callsign, moment, text)
        return None

    def _missing_turn(self, extension: Call) -> Cause:
        flight = extension.flight_after
        track = flight.tracks[flight.track_at(extension.acts_at)]
        detour = next(each for each in track.course.detours if each.scheme.fix == extension.fix)
        turn = "turn base" if turn_for(detour) is Kind.TURN_BASE else "proceed direct"
        text = f"{flight.callsign} was never told to {turn} in time, and flew its whole extension"
        moment = self._in_time_to_end(extension, track.last_turn(detour) + flight.held)
        return Cause(flight.callsign, moment, text)


def _ends_extension(call: Call, extension: Call) -> bool:
    turns_in = call.order in (Kind.TURN_BASE, Kind.DIRECT) and call.fix == extension.fix
    return turns_in or call.order in VECTORS


def _changes_the_time(call: Call) -> bool:
    return round(call.flight_after.end) != round(call.flight_before.end)
