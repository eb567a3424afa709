"""Converts a scenario with one named point to the plain form that timeline exercises use."""

from solvers import Scenario, ScenarioError


def with_point_unnamed(scenario: Scenario) -> Scenario:
    """Return the same problem without `points` and without a chart.

    The scenario must have exactly one point. Raises `ScenarioError` if a route's branch adds time.
    """
    (point,) = scenario.points
    rules = scenario.rules_at[point.name]
    longer = {name: paths[0].longer for name, paths in scenario.paths_by_route.items()}
    if any(longer.values()):
        raise ScenarioError("a timeline exercise cannot have a route with a longer branch")
    return scenario.replace(
        aircraft=[each.replace(final=None) for each in scenario.aircraft],
        separation=rules.separation,
        closures=rules.closures,
        routes=[route.replace(to=()) for route in scenario.routes],
        points=(),
        chart=None,
    )
