"""Edits of a scenario's routes and their delay schemes, which also adjust the aircraft on them."""

from collections.abc import Collection, Iterable, Sequence
from itertools import count

from solvers import Aircraft, Hold, Point, Route, Scenario, Stretch
from solvers.model.topology import paths_by_route

_NEW_ROUTE_GAIN_S = 30
_NEW_ROUTE_LOSS_S = 100


def unused_name(stem: str, taken: Collection[str]) -> str:
    """Return the first of `stem`1, `stem`2, … that is not in `taken`."""
    return next(name for number in count(1) if (name := f"{stem}{number}") not in taken)


def add_route(scenario: Scenario) -> Scenario:
    """Add a route with an unused name and no delay schemes."""
    name = unused_name("ROUTE", [route.name for route in scenario.routes])
    return scenario.replace(
        routes=(*scenario.routes, Route(name, _NEW_ROUTE_GAIN_S, _NEW_ROUTE_LOSS_S))
    )


def change_route(scenario: Scenario, route_index: int, **changes: object) -> Scenario:
    """Change fields of the route at `route_index`. If it is renamed, its aircraft stay on it."""
    routes = list(scenario.routes)
    aircraft = scenario.aircraft
    old = routes[route_index]
    new = old.replace(**changes)
    routes[route_index] = new
    if new.name != old.name:
        aircraft = tuple(a.replace(route=new.name) if a.route == old.name else a for a in aircraft)
    return scenario.replace(routes=routes, aircraft=aircraft)


def remove_route(scenario: Scenario, place: int) -> Scenario:
    """Remove the route at index `place`. Its aircraft stay, as `take_off_route` leaves them."""
    name = scenario.routes[place].name
    on_route = [index for index, each in enumerate(scenario.aircraft) if each.route == name]
    freed = take_off_route(scenario, on_route)
    return freed.replace(routes=[route for route in scenario.routes if route.name != name])


def put_on_route(scenario: Scenario, indices: Collection[int], name: str) -> Scenario:
    """Put the aircraft at `indices` on the route `name`.

    One that had no route drops its own limits, which would override what the route allows.
    """
    aircraft = list(scenario.aircraft)
    for index in indices:
        one = aircraft[index]
        limits = {"accelerate": None, "decelerate": None} if one.route is None else {}
        aircraft[index] = one.replace(route=name, **limits)
    return scenario.replace(aircraft=aircraft)


def take_off_route(scenario: Scenario, indices: Collection[int]) -> Scenario:
    """Clear the route of the aircraft at `indices`. Each keeps its window as its own limits."""
    aircraft = list(scenario.aircraft)
    for index in indices:
        aircraft[index] = aircraft[index].replace(
            route=None,
            accelerate=int(scenario.accelerate[index]),
            decelerate=int(scenario.decelerate[index]),
        )
    return scenario.replace(aircraft=aircraft)


def release_unreachable_finals(
    aircraft: Iterable[Aircraft], points: Sequence[Point], routes: Sequence[Route]
) -> list[Aircraft]:
    """Clear `final` on each aircraft whose route does not lead to that point in this layout."""
    paths = paths_by_route(points, routes)

    def can_reach_final(one: Aircraft) -> bool:
        return one.final is None or any(path.final == one.final for path in paths[one.route])

    return [each if can_reach_final(each) else each.replace(final=None) for each in aircraft]


def set_scheme(
    scenario: Scenario, route_index: int, scheme_index: int, scheme: Stretch | Hold | None
) -> Scenario:
    """Replace a route's delay scheme, or remove it with None. An index past the last adds it."""
    schemes = list(scenario.routes[route_index].schemes)
    schemes[scheme_index : scheme_index + 1] = [] if scheme is None else [scheme]
    return change_route(scenario, route_index, schemes=schemes)
