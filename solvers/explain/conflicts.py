"""Describes a conflict, a set of aircraft proved to have no safe schedule: why, and where."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solvers.explain.bottlenecks import bottlenecks, least_span_of_finals, usable_times_by_path
from solvers.explain.closures import overlapping_closures
from solvers.explain.stranded import describe_stranded, stranding_points
from solvers.explain.wording import closure_in_words, in_words, join_names
from solvers.model.intervals import Interval
from solvers.model.scenario import Scenario


class _Shortage(NamedTuple):
    """The points at which a number of aircraft do not fit, and the period that they have there."""

    points: tuple[str, ...]
    aircraft: int
    period: Interval
    needed: int = 0
    """A lower bound on the seconds from the first aircraft to the last."""
    constant: bool = False
    """Whether every order needs exactly `needed` seconds."""


def describe_conflict(scenario: Scenario, members: Sequence[int]) -> str:
    """Explain in a controller's terms why the aircraft with indices `members` cannot all fit.

    The conflict must already be proved. If counting seconds is enough to show it, the text quotes
    the seconds needed and available; otherwise it lists the rules involved.
    """
    stranded = _first_stranded(scenario, members)
    if stranded is not None:
        return describe_stranded(scenario, stranded)
    shortage = _find_shortage(scenario, members)
    names = join_names([scenario.ids[index] for index in members])
    opening = f"{names} cannot {'both' if len(members) == 2 else 'all'} fit"
    if scenario.points and shortage.points:
        opening += f" at {join_names(shortage.points)}"
    if len(shortage.points) > 1:
        opening += " taken together"
    pinned = [scenario.ids[i] for i in members if scenario.aircraft[i].pinned is not None]
    pins = f" {join_names(pinned)} {'is' if len(pinned) == 1 else 'are'} pinned." if pinned else ""
    return f"{opening}: {_cause_in_words(scenario, members, shortage)}.{pins}"


def _cause_in_words(scenario: Scenario, members: Sequence[int], shortage: _Shortage) -> str:
    points, count, (first, last), needed, constant = shortage
    available = last - first
    period = f"from {scenario.clock(first)} to {scenario.clock(last)}"
    some = f"{in_words(count)} of them" if count < len(members) else None
    if needed > available:
        if available == 0:
            period = f"at {scenario.clock(first)}"
        who = some or f"these {in_words(count)}"
        need = f"{needed} s" if constant else f"at least {needed} s"
        return f"{who} need {need} from first to last and have {available} s, {period}"

    have = f"{available} s"
    if len(points) > 1 and not set(points) <= set(scenario.finals):
        have += " for their final times"
    choices = "order"
    if any(len(scenario.paths_of(index)) > 1 for index in members):
        choices += " or choice of branches"
    obstacles = join_names(_obstacles_in_words(scenario, members, points))
    return (
        f"{some or 'they'} have {have}, {period}, "
        f"but no {choices} keeps them apart, given {obstacles}"
    )


def conflict_points(scenario: Scenario, members: Sequence[int]) -> tuple[str, ...]:
    """Return the points that `describe_conflict` names; none in a scenario without points."""
    if not scenario.points:
        return ()
    if (alone := _first_stranded(scenario, members)) is not None:
        return stranding_points(scenario, alone)
    return _find_shortage(scenario, members).points


def _first_stranded(scenario: Scenario, members: Sequence[int]) -> int | None:
    """Return the first of `members` that has no allowed time even when alone, or None."""
    return next((index for index in members if not scenario.allowed_times(index)), None)


def _find_shortage(scenario: Scenario, members: Sequence[int]) -> _Shortage:
    """Locate the conflict as narrowly as can be proved.

    That is one point, or else the final points together, or else every point at which the aircraft
    can meet.
    """
    candidates = sorted(
        bottlenecks(scenario, members), key=lambda bottleneck: -bottleneck.shortfall
    )
    for bottleneck in candidates:
        if len(scenario.rules_at) == 1 or bottleneck.shortfall > 0 or bottleneck.no_order_fits():
            return _Shortage(
                (bottleneck.point,),
                len(bottleneck.members),
                bottleneck.period,
                *bottleneck.least_span,
            )
    pieces = [scenario.allowed_times(index) for index in members]
    first = min(each[0][0] for each in pieces)
    last = max(each[-1][1] for each in pieces)
    visitors: Counter[str] = Counter()
    for index in members:
        visitors.update({name for way in usable_times_by_path(scenario, index) for name in way})
    finals = tuple(name for name in scenario.finals if visitors[name])
    if (needed := least_span_of_finals(scenario, members, finals)) > last - first:
        return _Shortage(finals, len(members), (first, last), needed)
    joined = finals if scenario.between_finals or _order_binds(scenario, members) else ()
    points = tuple(name for name in scenario.rules_at if visitors[name] > 1 or name in joined)
    return _Shortage(points, len(members), (first, last))


def _obstacles_in_words(
    scenario: Scenario, members: Sequence[int], points: Sequence[str]
) -> list[str]:
    obstacles = ["their windows"]
    if any((route := scenario.route_of(index)) and route.gaps for index in members):
        obstacles.append("the gaps between holding laps")
    if any(path.legs for index in members for path in scenario.paths_of(index)):
        obstacles.append("the limits of the legs")
    obstacles += [
        closure_in_words(scenario, *each) for each in overlapping_closures(scenario, members)
    ]
    if scenario.between_finals and len(set(points) & set(scenario.finals)) > 1:
        obstacles.append(f"the {scenario.between_finals} s between final points")
    if _order_binds(scenario, members):
        obstacles.append("the ban on overtaking")
    return obstacles


def _order_binds(scenario: Scenario, members: Sequence[int]) -> bool:
    """Return whether the order rule ties any two of `members` together."""
    groups = [group for group in scenario.order_groups[list(members)].tolist() if group >= 0]
    return len(set(groups)) < len(groups)
