"""Edits of the named criteria that a scenario keeps for comparison, beside its current one."""

from itertools import count

from solvers import Scenario
from solvers.criteria import NamedCriterion


def keep(scenario: Scenario, name: str) -> Scenario:
    """Keep the current criterion under `name`, in place of any kept criterion of that name."""
    kept = {each.name: each for each in scenario.kept_criteria}
    kept[name] = NamedCriterion(name, scenario.criterion)
    return scenario.replace(kept_criteria=kept.values())


def forget(scenario: Scenario, name: str) -> Scenario:
    """Remove the kept criterion called `name`."""
    kept = [each for each in scenario.kept_criteria if each.name != name]
    return scenario.replace(kept_criteria=kept)


def rename(scenario: Scenario, name: str, new_name: str) -> Scenario:
    """Rename the kept criterion called `name`."""
    kept = [
        NamedCriterion(new_name, each.criterion) if each.name == name else each
        for each in scenario.kept_criteria
    ]
    return scenario.replace(kept_criteria=kept)


def unused_name(scenario: Scenario) -> str:
    """Suggest a name for keeping the current criterion: its title, numbered if that is taken."""
    title = scenario.criterion.title
    taken = {each.name for each in scenario.kept_criteria}
    names = (title if number == 1 else f"{title} {number}" for number in count(1))
    return next(name for name in names if name not in taken)
