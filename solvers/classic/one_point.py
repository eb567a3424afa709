"""Helpers for a scenario with a single merge point, whether or not it lists that point by name."""

from solvers.arrays import Ints, Times
from solvers.method import Outcome
from solvers.model.scenario import Scenario


def separation_table(scenario: Scenario) -> tuple[Ints, Ints]:
    """Return the point's separation table in seconds, and each aircraft's row and column of it."""
    if len(scenario.points) != 1:
        return scenario.separation.table, scenario.separation_rows
    rules = scenario.rules_at[scenario.points[0].name]
    return rules.separation.table, rules.rows


def one_point_outcome(scenario: Scenario, times: Times) -> Outcome:
    """Return an outcome with these `times`, and with their passes if the point has a name."""
    if not scenario.points:
        return Outcome(times)
    return Outcome(times, passes=[{scenario.points[0].name: int(time)} for time in times])
