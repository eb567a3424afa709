"""The "release" repair: the fewest pins, closures and fixed final points to give up."""

from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

from solvers.explain.closures import ClosedPeriod, overlapping_closures
from solvers.explain.covering import CoverConstraint, smallest_cover
from solvers.explain.probing import Prober, Repair
from solvers.explain.wording import closure_in_words, join_names
from solvers.model.intervals import Interval
from solvers.model.result import Status
from solvers.model.scenario import Scenario

_MAX_ALTERNATIVES = 4


class FixedField(NamedTuple):
    """An aircraft's pin or its fixed final point: the aircraft's index, and the field's name."""

    aircraft: int
    field: Literal["pinned", "final"]


Restriction = FixedField | ClosedPeriod


def release_repairs(scenario: Scenario, prober: Prober) -> list[Repair]:
    """Return repairs that give up restrictions of an infeasible scenario, while `prober` has time.

    There is one repair for each single restriction that is enough, up to four. If none is enough
    alone, there is one repair with the smallest set that was found, or there is none.
    """
    # Once its final point is released, an aircraft can meet the closures of its other branches.
    with_free_finals = _without(
        scenario, [FixedField(index, "final") for index in range(len(scenario))]
    )
    restrictions = _restrictions_on(scenario, with_free_finals, range(len(scenario)))
    item_of = {restriction: item for item, restriction in enumerate(restrictions)}

    def restrictions_of(items: Iterable[int]) -> list[Restriction]:
        return [restrictions[item] for item in sorted(items)]

    def trial(items: frozenset[int]) -> list[CoverConstraint] | None:
        answer = prober.probe(_without(scenario, restrictions_of(items)), explain=True)
        if answer.status is not Status.INFEASIBLE:
            return [] if answer.safe else None
        members = [scenario.index_of[identity] for identity in answer.conflict]
        relevant = {item_of[each] for each in _restrictions_on(scenario, with_free_finals, members)}
        return [CoverConstraint.one_of(sorted(relevant - items))]

    if not restrictions:
        return []
    constraints = trial(frozenset())
    if not constraints:
        return []
    singles: list[Repair] = []
    for restriction in restrictions_of(constraints[0].items):
        if len(singles) == _MAX_ALTERNATIVES or prober.should_stop():
            break
        if prober.probe(_without(scenario, [restriction])).safe:
            singles.append(_repair(scenario, [restriction], proved=True))
    if singles:
        return singles
    items, proved = smallest_cover(len(restrictions), trial, prober)
    return [] if items is None else [_repair(scenario, restrictions_of(items), proved=proved)]


def _restrictions_on(
    scenario: Scenario, with_free_finals: Scenario, members: Collection[int]
) -> list[Restriction]:
    """Return the restrictions that affect the aircraft with indices `members`."""
    return [
        *(FixedField(i, "pinned") for i in members if scenario.aircraft[i].pinned is not None),
        *(
            FixedField(i, "final")
            for i in members
            if scenario.paths_of(i) != with_free_finals.paths_of(i)
        ),
        *overlapping_closures(with_free_finals, members),
    ]


def _without(scenario: Scenario, restrictions: Collection[Restriction]) -> Scenario:
    aircraft = list(scenario.aircraft)
    for each in restrictions:
        if (
            isinstance(each, FixedField)
            and getattr(aircraft[each.aircraft], each.field) is not None
        ):
            aircraft[each.aircraft] = aircraft[each.aircraft].replace(**{each.field: None})

    def kept(closures: Iterable[Interval], point: str | None) -> list[Interval]:
        return [period for period in closures if ClosedPeriod(period, point) not in restrictions]

    return scenario.replace(
        aircraft=aircraft,
        closures=kept(scenario.closures, None),
        points=[each.replace(closures=kept(each.closures, each.name)) for each in scenario.points],
    )


def _repair(scenario: Scenario, restrictions: list[Restriction], *, proved: bool) -> Repair:
    names = [_in_words(scenario, each) for each in restrictions]
    title = f"Release {names[0]}" if len(names) == 1 else f"Release {len(names)} restrictions"
    detail = f"Everyone fits without {join_names(names)}."
    return Repair("release", title, detail, _without(scenario, restrictions), proved)


def _in_words(scenario: Scenario, restriction: Restriction) -> str:
    if isinstance(restriction, ClosedPeriod):
        return closure_in_words(scenario, *restriction)
    aircraft = scenario.aircraft[restriction.aircraft]
    if restriction.field == "pinned":
        return f"the pin of {aircraft.id}"
    return f"the tie of {aircraft.id} to {aircraft.final}"
