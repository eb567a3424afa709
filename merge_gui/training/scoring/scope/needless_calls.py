"""Finds the calls of a scope attempt that took up the frequency for nothing."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from enum import Enum
from itertools import pairwise

import numpy as np

from merge_gui.training.exercises.scoring_rules import TRYING_TIME_S
from merge_gui.training.play.attempt import ROUTE
from merge_gui.training.scoring.scope.calls import ENDING_ORDERS, Call
from solvers.airspace import Flight, Kind
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, SPEEDS

_ALTERNATIVES = (
    SPEEDS,
    ASSIGNED_LEVELS,
    (Kind.HEADING,),
    (Kind.DIRECT_TO,),
    (Kind.HOLD,),
    (ROUTE,),
)
"""The groups of orders in which a later one replaces an earlier one."""
_SAME_TIME_S = 0.5
_SAME_PLACE_NM = 0.02
_SAME_HEIGHT_FT = 100


class Needless(Enum):
    """Why a call was needless. Each value completes a sentence about the call."""

    REFUSED = "which the pilot could not do"
    NO_EFFECT = "which changed nothing"
    OVERRIDDEN = "and replaced it at once"
    TAKEN_BACK = "and took it back before it had any effect"
    BACK_AND_FORTH = "going back and forth on its speed with no news"


def needless_calls(calls: Sequence[Call], news: Collection[int]) -> list[tuple[Call, Needless]]:
    """Return the needless calls in order, each with one reason.

    `news` has the seconds at which something happened that justifies a change of mind.
    """
    reasons: dict[Call, Needless] = {}
    effective: dict[str, list[Call]] = defaultdict(list)
    for call in calls:
        if not call.exchange.taken:
            reasons[call] = Needless.REFUSED
        elif _fly_alike(call.flight_before, call.flight_after):
            reasons[call] = Needless.NO_EFFECT
        else:
            effective[call.callsign].append(call)
    for own_calls in effective.values():
        reasons |= _changes_of_mind(own_calls, news)
    return [(call, reasons[call]) for call in calls if call in reasons]


def new_instructions(calls: Sequence[Call]) -> list[Call]:
    """Return the calls that start something. One that ends a delay or a level is always due."""
    return [call for call in calls if call.order not in ENDING_ORDERS or _is_short_cut(call)]


def _is_short_cut(call: Call) -> bool:
    """Whether a call sends an aircraft direct from its route, and so ends no heading."""
    return call.order == Kind.DIRECT_TO and call.flight_before.heading_at(call.acts_at) is None


def _changes_of_mind(own_calls: Sequence[Call], news: Collection[int]) -> dict[Call, Needless]:
    """Return the needless ones among the effective calls to one aircraft."""
    reasons = {}
    for place, call in enumerate(own_calls):
        later = [each for each in own_calls[place + 1 :] if not _news_between(call, each, news)]
        if any(_overrides(each, call) for each in later):
            reasons[call] = Needless.OVERRIDDEN
        elif later and _fly_alike(call.flight_before, later[0].flight_after):
            reasons[call] = Needless.TAKEN_BACK
    speeds = [call for call in own_calls if call.order in SPEEDS and call not in reasons]
    return reasons | dict.fromkeys(_repeated_reversals(speeds, news), Needless.BACK_AND_FORTH)


def _overrides(later: Call, call: Call) -> bool:
    if later.acts_at - call.acts_at > TRYING_TIME_S:
        return False
    return any(call.order in orders and later.order in orders for orders in _ALTERNATIVES)


def _repeated_reversals(speeds: Sequence[Call], news: Collection[int]) -> Iterator[Call]:
    """Yield the speeds that change between slower and faster on one track, after the first.

    The first change is free, since a speed is often ended once it has done its work.
    """
    has_reversed = False
    for earlier, call in pairwise(speeds):
        flight = call.flight_after
        is_new_track = flight.track_at(earlier.acts_at) != flight.track_at(call.acts_at)
        if is_new_track or _news_between(earlier, call, news):
            has_reversed = False
        elif call.delays != earlier.delays:
            if has_reversed:
                yield call
            has_reversed = True


def _news_between(earlier: Call, later: Call, news: Collection[int]) -> bool:
    return any(earlier.moment.at < at <= later.moment.at for at in news)


def _fly_alike(one: Flight, other: Flight) -> bool:
    if abs(one.end - other.end) > _SAME_TIME_S:
        return False
    own = one.seconds
    others = other.motion.at(own.time)
    return bool(
        np.abs(own.place - others.place).max() <= _SAME_PLACE_NM
        and np.abs(own.altitude - others.altitude).max() <= _SAME_HEIGHT_FT
    )
