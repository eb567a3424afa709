"""Finds the rule that forbids an aircraft a final time, while all other aircraft stay fixed."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.explain.held_schedule import HeldSchedule
from solvers.explain.wording import closure_in_words
from solvers.model.clock import format_duration
from solvers.model.intervals import Interval, subtract_holes, union_of
from solvers.model.points import BranchPath

ReasonKind = Literal[
    "pin",
    "best",
    "leader",
    "follower",
    "closure",
    "gap",
    "limit",
    "criterion",
    "slack",
    "leg",
    "finals",
    "branch",
]

_INFINITY_S = 2**50


@dataclass(frozen=True)
class Reason:
    """Why an aircraft has its time, as `why` returns it.

    Attributes
    ----------
    kind
        The cause. "pin": it is pinned. "best": it has its cheapest time. "leader" or "follower":
        another aircraft is in the way. "closure", "gap" or "limit": a closure, a gap between
        holding laps, or the end of its window. "criterion": a smaller correction would cost more.
        "slack": nothing stops it from moving. "leg": the limits of its legs. "finals": the interval
        between final points. "branch": its choice of branch.
    text
        The explanation in words, for the user.
    ids
        The ids of the other aircraft involved.
    point
        In a scenario with points, the point at which the rule applies; for a leg, the point at
        which the leg begins.
    """

    kind: ReasonKind
    text: str
    ids: tuple[str, ...] = ()
    point: str | None = None


ForbiddenPeriod = tuple[Interval, Reason]
"""The times at one point, strictly between two ends, that a rule forbids; and that rule."""


class Obstacles:
    """The rules that restrict one aircraft on one path, given a fixed schedule and order.

    Parameters
    ----------
    held
        The schedule.
    index
        The index of the aircraft that is moved.
    path
        The path that it flies.
    pivot_time
        Fixes the order: the aircraft stays behind those whose final time is before this second, and
        ahead of the rest.
    others
        The indices of the aircraft that can be in its way. None means all others.
    """

    def __init__(
        self,
        held: HeldSchedule,
        index: int,
        path: BranchPath,
        pivot_time: float,
        others: Ints | None = None,
    ) -> None:
        self._held = held
        self._scenario = held.scenario
        self._index = index
        self._path = path
        self._pivot_time = pivot_time
        self._ahead = held.times < pivot_time
        everyone = np.arange(len(held.times))
        self._present = everyone != index if others is None else np.isin(everyone, others)

    def rule_forbidding(self, time: int) -> Reason | None:
        """Return the rule that forbids the final `time`, or None if the aircraft can have it.

        This works upstream from the final point, keeping the times at each point that could lead to
        `time`. The rule that removes the last of them is the one returned.
        """
        path = self._path
        pieces: tuple[Interval, ...] = ((time, time),)
        for at in reversed(range(len(path.points))):
            if at < len(path.legs):
                leg = path.legs[at]
                pieces = union_of((first - leg.most, last - leg.least) for first, last in pieces)
            for hole, reason in self._forbidden_periods(at, time):
                pieces = tuple(rest for piece in pieces for rest in subtract_holes(piece, [hole]))
                if not pieces:
                    return self._with_leg_limits(reason, at, time)
        return None

    def _forbidden_periods(self, at: int, time: int) -> list[ForbiddenPeriod]:
        point = self._path.points[at]
        side = "wait for" if self._pivot_time >= time else "pass before"
        periods: list[ForbiddenPeriod] = []
        for closure in self._scenario.rules_at[point].closures:
            text = f"it must {side} {closure_in_words(self._scenario, closure, point)}"
            periods.append((closure, Reason("closure", text, point=point or None)))
        if at == 0:
            periods = self._outside_window() + periods + self._gaps()
        neighbours = self._separations(point)
        if at == len(self._path.legs):
            neighbours += self._other_finals() + self._order_rule()

        def distance_outside(period: ForbiddenPeriod) -> int:
            (start, end), _ = period
            return max(start - time, time - end)

        # If several aircraft are in the way, the one whose period covers `time` deepest is named.
        return periods + sorted(neighbours, key=distance_outside)

    def _outside_window(self) -> list[ForbiddenPeriod]:
        index = self._index
        point = self._path.first
        start = self._scenario.aircraft[index].nominal + self._path.offsets[0]
        first = start - int(self._scenario.accelerate[index])
        last = start + int(self._scenario.decelerate[index])
        return [
            (
                (-_INFINITY_S, first),
                Reason("limit", f"it cannot reach {point} any sooner", point=point),
            ),
            (
                (last, _INFINITY_S),
                Reason("limit", f"it cannot reach {point} any later", point=point),
            ),
        ]

    def _gaps(self) -> list[ForbiddenPeriod]:
        route = self._scenario.route_of(self._index)
        point = self._path.first
        start = self._scenario.aircraft[self._index].nominal + self._path.offsets[0]
        periods = []
        for after, before in route.gaps if route else ():
            gap = f"between {format_duration(after)} and {format_duration(before)}"
            if self._path.legs:
                gap += f" before {point}"
            text = f"its route has no delay {gap}, as it holds in whole laps"
            periods.append(
                ((start + after, start + before), Reason("gap", text, point=point or None))
            )
        return periods

    def _separations(self, point: str) -> list[ForbiddenPeriod]:
        separation, rows, _ = self._scenario.rules_at[point]
        own = rows[self._index]
        needed = np.where(self._ahead, separation.table[rows, own], separation.table[own, rows])
        periods = []
        for hole, other in self._tightest_neighbours(self._held.at[point], needed):
            kind: ReasonKind = "leader" if self._ahead[other] else "follower"
            interval = self._interval_in_words(other, needed[other])
            text = f"it must pass {point} {interval}" if point else f"it must pass {interval}"
            periods.append((hole, Reason(kind, text, (self._scenario.ids[other],), point or None)))
        return periods

    def _other_finals(self) -> list[ForbiddenPeriod]:
        held = self._held
        final = self._path.final
        between = self._scenario.between_finals
        if not between:
            return []
        elsewhere = np.where(np.isnan(held.at[final]), held.times, np.nan)
        periods = []
        for hole, other in self._tightest_neighbours(elsewhere, between):
            interval = self._interval_in_words(other, between)
            text = (
                f"it must pass {final} {interval} at {held.paths[other].final}, "
                "the interval between final points"
            )
            periods.append((hole, Reason("finals", text, (self._scenario.ids[other],), final)))
        return periods

    def _order_rule(self) -> list[ForbiddenPeriod]:
        """Return what the order rule forbids. With one final point, separation already does."""
        scenario = self._scenario
        index = self._index
        final = self._path.final
        groups = scenario.order_groups
        nominal = scenario.nominal
        if groups[index] < 0 or len(scenario.finals) < 2:
            return []
        periods = []
        for other in np.flatnonzero(self._present & (groups == groups[index])).tolist():
            name = scenario.ids[other]
            time = int(self._held.times[other])
            if (nominal[other], other) < (nominal[index], index):
                reason = Reason("leader", f"it may not overtake {name}", (name,), final)
                periods.append(((-_INFINITY_S, time), reason))
            else:
                reason = Reason("follower", f"{name} may not overtake it", (name,), final)
                periods.append(((time, _INFINITY_S), reason))
        return periods

    def _tightest_neighbours(self, times: Floats, needed: Ints | int) -> list[tuple[Interval, int]]:
        """Return the most restrictive leader and follower, each with the times it forbids."""
        there = self._present & ~np.isnan(times)
        found = []
        if (leaders := there & self._ahead).any():
            ready = np.where(leaders, times + needed, -np.inf)
            found.append(((-_INFINITY_S, int(ready.max())), int(ready.argmax())))
        if (followers := there & ~self._ahead).any():
            due = np.where(followers, times - needed, np.inf)
            found.append(((int(due.min()), _INFINITY_S), int(due.argmin())))
        return found

    def _interval_in_words(self, other: int, seconds: int) -> str:
        aircraft = self._scenario.aircraft[other]
        who = aircraft.id
        if aircraft.pinned is not None:
            who += " (pinned)" if self._scenario.points else ", which is pinned"
        return f"{seconds} s {'behind' if self._ahead[other] else 'ahead of'} {who}"

    def _with_leg_limits(self, reason: Reason, at: int, time: int) -> Reason:
        """Add to a reason at an upstream point that the legs after it cannot make up for it."""
        rest = BranchPath(self._path.points[at:], self._path.legs[at:])
        if not rest.legs:
            return reason
        if reason.kind in ("leader", "follower"):
            gaining = reason.kind == "leader"
        else:
            gaining = time <= self._pivot_time
        verb, most = ("gain", rest.gain) if gaining else ("lose", rest.loss)
        legs = f"the {'legs' if len(rest.legs) > 1 else 'leg'} from there to {rest.final}"
        limit = f"no more than {most} s" if most else "nothing"
        return replace(reason, text=f"{reason.text}, and {legs} can {verb} {limit}")
