"""Variants of a scenario with fewer or longer delay schemes, to measure what each scheme is worth.

A variant with more delay allows every time that the original does. A variant no longer matches the
scenario's chart, so it keeps the seconds and drops the chart.
"""

from solvers.model.routes import Route, Stretch
from solvers.model.scenario import Scenario


def has_stretches(scenario: Scenario) -> bool:
    """Return whether any route or leg of `scenario` has a path stretch."""
    on_legs = any(point.leg.schemes for point in scenario.points if point.leg)
    return on_legs or any(route.stretches for route in scenario.routes)


def without_holds(scenario: Scenario) -> Scenario | None:
    """Return `scenario` with the holds removed from its routes.

    Returns None if an aircraft's window starts later than it can then be delayed to.
    """
    return _with_shorter_routes(
        scenario, [route.replace(schemes=route.stretches) for route in scenario.routes]
    )


def speed_only(scenario: Scenario) -> Scenario | None:
    """Return `scenario` with every delay scheme removed from its routes and legs.

    Returns None if an aircraft's window starts later than it can then be delayed to.
    """
    points = [p.replace(leg=p.leg.replace(schemes=())) if p.leg else p for p in scenario.points]
    routes = [route.replace(schemes=()) for route in scenario.routes]
    return _with_shorter_routes(
        scenario.replace(points=points, chart=None) if points else scenario, routes
    )


def with_allowance(scenario: Scenario, seconds: int) -> Scenario:
    """Return `scenario` with `seconds` of extra stretch on every route.

    An aircraft with its own limit of delay has that raised by the same amount.
    """
    if seconds == 0:
        return scenario
    extra = Stretch(seconds, "extra stretch")
    return scenario.replace(
        chart=None,
        routes=[route.replace(schemes=(*route.schemes, extra)) for route in scenario.routes],
        aircraft=[
            each if each.decelerate is None else each.replace(decelerate=each.decelerate + seconds)
            for each in scenario.aircraft
        ],
    )


def _with_shorter_routes(scenario: Scenario, routes: list[Route]) -> Scenario | None:
    """Replace the routes, and cap each aircraft's own limit of delay at its changed route's."""
    max_delay: dict[str | None, int] = {
        new.name: new.decelerate
        for old, new in zip(scenario.routes, routes, strict=True)
        if new != old
    }
    aircraft = []
    for each in scenario.aircraft:
        if each.route in max_delay:
            required_delay = -(each.accelerate or 0)
            if required_delay > max_delay[each.route]:
                return None
            if each.decelerate is not None:
                each = each.replace(decelerate=min(each.decelerate, max_delay[each.route]))
        aircraft.append(each)
    return scenario.replace(routes=routes, aircraft=aircraft, chart=None)
