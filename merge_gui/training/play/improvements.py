"""Finds changes that improve a schedule and puts them into words, for hints and debriefs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.wording import shift_text
from solvers import Scenario, check
from solvers.explain.wording import join_names

Plan = tuple[int, ...]
"""A time for each aircraft, in the order of the scenario."""

_MAX_CHANGES = 3
_AIRCRAFT_FREED = 3
_MAX_RUNS_TRIED = 12
_MOST_STEPS_NAMED = 4
_MOST_VIOLATIONS = 5000


@dataclass(frozen=True)
class Change:
    """New times for a group of aircraft, which can be adopted without moving any other."""

    times: Mapping[int, int]
    """The new times, by aircraft index."""
    gain: float
    """The cost that the change saves. It is often negative when a conflict is removed."""
    mended: int
    """The number of conflicts that the change removes."""
    text: str


def changes_towards(scenario: Scenario, times: Plan, better: Plan) -> list[Change]:
    """Split the difference between `times` and a `better` safe plan into independent changes.

    A change that removes no conflict and saves nothing is left out.
    """
    saved = scenario.costs(times) - scenario.costs(better)
    cost = scenario.cost(times)
    conflicts = [set(each.ids) for each in check(scenario, times, limit=_MOST_VIOLATIONS)]
    changes = []
    for group in _dependent_groups(scenario, times, better):
        names = {scenario.ids[index] for index in group}
        mended = sum(not names.isdisjoint(each) for each in conflicts)
        gain = float(saved[group].sum())
        if mended or excess(cost, cost - gain):
            moved = {index: better[index] for index in group}
            changes.append(Change(moved, gain, mended, _describe_change(scenario, times, moved)))
    return changes


def best_changes(
    scenario: Scenario, times: Plan, best: Plan, planner: TrainingPlanner
) -> list[Change]:
    """Return up to three changes to `times`, each the best once those before it are made.

    Small changes are preferred: a few neighbours are set free, the rest are pinned, and the exact
    method solves again. A larger change is taken from the plan `best` only if `times` is unsafe or
    no small change helps.
    """
    chosen: list[Change] = []
    for _ in range(_MAX_CHANGES):
        large = changes_towards(scenario, times, best)
        if not large:
            break
        unsafe = any(each.mended for each in large)
        small = [] if unsafe else list(_small_changes(scenario, times, best, planner))
        chosen.append(max(small or large, key=lambda c: (c.mended, c.gain, -len(c.times))))
        times = with_times(times, chosen[-1].times)
    return chosen


def with_times(times: Plan, moved: Mapping[int, int]) -> Plan:
    """Return the plan with the times in `moved`, which are given by aircraft index."""
    return tuple(moved.get(index, time) for index, time in enumerate(times))


def _small_changes(
    scenario: Scenario, times: Plan, best: Plan, planner: TrainingPlanner
) -> Iterator[Change]:
    """Solve again for each short run of neighbours, where the plan loses most against `best`."""
    order = np.argsort(times, kind="stable").tolist()
    extra_costs = np.maximum(scenario.costs(times) - scenario.costs(best), 0)
    runs = [order[at : at + _AIRCRAFT_FREED] for at in range(len(order))]
    pinned = [each.replace(pinned=t) for each, t in zip(scenario.aircraft, times, strict=True)]
    for run in sorted(runs, key=lambda run: -extra_costs[run].sum())[:_MAX_RUNS_TRIED]:
        aircraft = [scenario.aircraft[at] if at in run else pinned[at] for at in range(len(times))]
        result = planner.best(scenario.replace(aircraft=aircraft))
        if result.safe and result.times is not None:
            yield from changes_towards(scenario, times, result.times)


def _dependent_groups(scenario: Scenario, old: Plan, new: Plan) -> Iterator[list[int]]:
    """Yield groups of moved aircraft, such that none needs a time that another group vacates."""

    def clash(a: int, b: int) -> bool:
        """Whether `a` at its new time conflicts with `b` at its old time."""
        apart = old[b] - new[a]
        if -scenario.tau(b, a) < apart < scenario.tau(a, b):
            return True
        order_differs = (apart > 0) != (new[b] > new[a])
        return scenario.order != "free" and order_differs

    ungrouped = sorted((at for at in range(len(old)) if old[at] != new[at]), key=new.__getitem__)
    while ungrouped:
        group = [ungrouped.pop(0)]
        # The group grows during the loop, so those that join are examined in their turn.
        for member in group:
            joining = [each for each in ungrouped if clash(member, each) or clash(each, member)]
            group += joining
            ungrouped = [each for each in ungrouped if each not in joining]
        yield sorted(group, key=new.__getitem__)


def _describe_change(scenario: Scenario, old: Plan, moved: Mapping[int, int]) -> str:
    steps = [
        f"{scenario.ids[index]} {shift_text(time - old[index])}, at {scenario.clock(time)}"
        for index, time in moved.items()
    ]
    if len(steps) > _MOST_STEPS_NAMED + 1:
        steps[_MOST_STEPS_NAMED:] = [f"and {len(steps) - _MOST_STEPS_NAMED} more to fit"]
    return f"{_headline(scenario, old, with_times(old, moved), list(moved))}: {'; '.join(steps)}."


def _headline(scenario: Scenario, old: Plan, new: Plan, moved: Sequence[int]) -> str:
    """Return a headline for a change, such as `Put A ahead of B` or `Bring forward`."""
    ids = scenario.ids
    index = max(moved, key=lambda at: abs(new[at] - old[at]))
    others = sorted(range(len(old)), key=new.__getitem__)
    passed = [ids[at] for at in others if old[at] < old[index] and new[at] > new[index]]
    if passed:
        return f"Put {ids[index]} ahead of {join_names(passed)}"
    passing = [ids[at] for at in others if old[at] > old[index] and new[at] < new[index]]
    if passing:
        return f"Put {ids[index]} behind {join_names(passing)}"
    if all(new[at] < old[at] for at in moved):
        return "Bring forward"
    return "Move back" if all(new[at] > old[at] for at in moved) else "Share the time differently"
