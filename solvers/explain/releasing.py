"""The fewest pins and closures to give up."""

from solvers.explain.covering import Demand, fewest
from solvers.explain.probing import Prober, Repair
from solvers.explain.wording import closure_named, listed
from solvers.model.result import Status
from solvers.model.scenario import Scenario

_MOST_ALTERNATIVES = 4


def releases(scenario: Scenario, prober: Prober) -> list[Repair]:
    """Each single pin or closure that would do; failing that, one smallest set of them.

    An item is an aircraft's index for its pin, or the number of aircraft plus a closure's index.
    """

    def trial(items: frozenset[int]) -> list[Demand] | None:
        answer = prober.probe(_released(scenario, items), explain=True)
        if answer.status is not Status.INFEASIBLE:
            return [] if answer.safe else None
        return [Demand.one_of(sorted(_bearing_on(scenario, answer.conflict) - items))]

    if not _bearing_on(scenario, scenario.ids) or not (demands := trial(frozenset())):
        return []
    singles: list[Repair] = []
    for item in demands[0].items:
        if len(singles) == _MOST_ALTERNATIVES or prober.should_stop():
            break
        if prober.probe(_released(scenario, frozenset({item}))).safe:
            singles.append(_repair(scenario, frozenset({item}), proved=True))
    if singles:
        return singles
    items, proved = fewest(len(scenario) + len(scenario.closures), trial, prober)
    return [] if items is None else [_repair(scenario, items, proved=proved)]


def _bearing_on(scenario: Scenario, ids: tuple[str, ...]) -> set[int]:
    """The pins and closures that restrict these aircraft."""
    members = [scenario.index_of[identity] for identity in ids]
    first, last = scenario.earliest[members], scenario.latest[members]
    return {index for index in members if scenario.aircraft[index].pinned is not None} | {
        len(scenario) + number
        for number, (start, end) in enumerate(scenario.closures)
        if ((first < end) & (last > start)).any()
    }


def _released(scenario: Scenario, items: frozenset[int]) -> Scenario:
    return scenario.replace(
        aircraft=[
            aircraft.replace(pinned=None) if index in items else aircraft
            for index, aircraft in enumerate(scenario.aircraft)
        ],
        closures=[
            closure
            for item, closure in enumerate(scenario.closures, start=len(scenario))
            if item not in items
        ],
    )


def _repair(scenario: Scenario, items: frozenset[int], *, proved: bool) -> Repair:
    names = [
        f"the pin of {scenario.ids[item]}"
        if item < len(scenario)
        else closure_named(scenario, scenario.closures[item - len(scenario)])
        for item in sorted(items)
    ]
    title = f"Release {names[0] if len(names) == 1 else f'{len(names)} restrictions'}"
    detail = f"Everyone fits without {listed(names)}."
    return Repair("release", title, detail, _released(scenario, items), proved)
