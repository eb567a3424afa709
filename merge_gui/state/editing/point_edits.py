"""Edits of the merge points and route branches of a scenario that has no chart.

Each edit also adjusts the legs, routes and aircraft that refer to the changed point.
"""

from collections.abc import Iterable, Sequence

from merge_gui.state.editing import edits
from merge_gui.state.editing.route_edits import release_unreachable_finals, unused_name
from solvers import Branch, Leg, Point, Route, Scenario

_NEW_LEG_DURATION_S = 300
_NEW_LEG_GAIN_S = 10
_NEW_LEG_LOSS_S = 30
_ROUTES_JOINED_BY_NEW_POINT = 2


def finals_in_reach(scenario: Scenario, index: int) -> list[str]:
    """List the final points to which the route of the aircraft at `index` leads."""
    reached = {path.final for path in scenario.paths_by_route[scenario.aircraft[index].route]}
    return [name for name in scenario.finals if name in reached]


def fix_final(scenario: Scenario, ids: Iterable[str], final: str | None) -> Scenario:
    """Make these aircraft use the final point `final`. None lets the solver choose."""
    return edits.change(scenario, ids, final=final)


def add_final(scenario: Scenario) -> Scenario:
    """Add a final point (a runway) that every route can reach.

    In a scenario with one unnamed merge point, that point first becomes the final point R1.
    """
    points = _explicit_points(scenario)
    new = Point(unused_name("R", [each.name for each in points]))
    # A route without branches already reaches every final point.
    routes = [
        route.replace(to=(*route.to, Branch(new.name))) if route.to else route
        for route in scenario.routes
    ]
    return _replace_layout(scenario, (*points, new), routes)


def add_upstream(scenario: Scenario, before: str | None = None) -> Scenario:
    """Add a merge point upstream of `before`, which by default is the first final point.

    The first two routes that lead straight to `before` now join at the new point.
    """
    points = _explicit_points(scenario)
    finals = [each.name for each in points if each.leg is None]
    before = before or finals[0]
    name = unused_name("P", [each.name for each in points])
    routes = list(scenario.routes)
    joined = 0
    for index, route in enumerate(routes):
        branches = route.to or [Branch(each) for each in finals]
        if joined < _ROUTES_JOINED_BY_NEW_POINT and any(each.point == before for each in branches):
            routes[index] = route.replace(to=_redirect_branches(branches, before, name))
            joined += 1
    new = Point(name, leg=_new_leg(before))
    return _replace_layout(scenario, (*points, new), routes)


def rename_point(scenario: Scenario, old: str, new: str) -> Scenario:
    """Rename a point, and update the legs, branches and aircraft that refer to it."""
    points = [
        each.replace(
            name=new if each.name == old else each.name,
            leg=each.leg.replace(to=new) if each.leg and each.leg.to == old else each.leg,
        )
        for each in scenario.points
    ]
    return scenario.replace(
        points=points,
        routes=[
            route.replace(to=_redirect_branches(route.to, old, new)) for route in scenario.routes
        ],
        aircraft=[a.replace(final=new) if a.final == old else a for a in scenario.aircraft],
    )


def lead_to(scenario: Scenario, name: str, to: str | None) -> Scenario:
    """Make the leg of point `name` end at point `to`. With None, the point becomes final."""
    points = list(scenario.points)
    for index, point in enumerate(points):
        if point.name == name:
            leg = None if to is None else (point.leg or _new_leg(to)).replace(to=to)
            points[index] = point.replace(leg=leg)
    return _replace_layout(scenario, points, scenario.routes)


def remove_point(scenario: Scenario, name: str) -> Scenario:
    """Remove a point. Its traffic goes to the next point or, if it was final, to another final.

    If one point is left, and no branch to it is longer than its route, the result is a plain
    one-point scenario.
    """
    removed = next(each for each in scenario.points if each.name == name)
    other_finals = (each for each in scenario.finals if each != name)
    successor = removed.leg.to if removed.leg else next(other_finals, None)
    points = [
        _bypass_point(each, removed, successor) for each in scenario.points if each is not removed
    ]
    routes = []
    for route in scenario.routes:
        kept = tuple(each for each in route.to if each.point != name)
        # A branch to a removed final point is dropped, unless it is the route's only branch.
        if successor is not None and (removed.leg is not None or not kept):
            kept = _redirect_branches(route.to, name, successor)
        routes.append(route.replace(to=kept))
    if not points:
        return as_one_point(scenario)
    changed = _replace_layout(scenario, points, routes)
    has_longer_branch = any(branch.longer for route in routes for branch in route.to)
    if len(points) == 1 and not has_longer_branch:
        return as_one_point(changed)
    return changed


def as_one_point(scenario: Scenario) -> Scenario:
    """Make a one-point scenario with the separation and closures of the first final point."""
    if not scenario.points:
        return scenario
    separation, _, closures = scenario.rules_at[scenario.finals[0]]
    return scenario.replace(
        points=(),
        between_finals=0,
        separation=separation,
        closures=closures,
        routes=[route.replace(to=()) for route in scenario.routes],
        aircraft=[each.replace(final=None) for each in scenario.aircraft],
    )


def set_branches(scenario: Scenario, index: int, branches: Sequence[Branch]) -> Scenario:
    """Replace the branches of the route at `index` in `scenario.routes`."""
    routes = list(scenario.routes)
    routes[index] = routes[index].replace(to=branches)
    return _replace_layout(scenario, scenario.points, routes)


def _explicit_points(scenario: Scenario) -> tuple[Point, ...]:
    """The scenario's points, with a name given to the single point of a one-point scenario."""
    return scenario.points or (Point("R1"),)


def _new_leg(to: str) -> Leg:
    return Leg(to, _NEW_LEG_DURATION_S, _NEW_LEG_GAIN_S, _NEW_LEG_LOSS_S)


def _redirect_branches(branches: Iterable[Branch], old: str, new: str) -> tuple[Branch, ...]:
    redirected = (Branch(new, each.longer) if each.point == old else each for each in branches)
    return tuple(dict.fromkeys(redirected))


def _bypass_point(point: Point, removed: Point, successor: str | None) -> Point:
    """If the leg of `point` ends at `removed`, lead it on to `successor`.

    Two legs in a row become one that takes as long, and can gain and lose as much.
    """
    if (leg := point.leg) is None or leg.to != removed.name:
        return point
    if (onward := removed.leg) is None:
        return point.replace(leg=None if successor is None else leg.replace(to=successor))
    joined = Leg(
        onward.to,
        leg.seconds + onward.seconds,
        leg.accelerate + onward.accelerate,
        leg.slow_down + onward.slow_down,
        leg.schemes + onward.schemes,
    )
    return point.replace(leg=joined)


def _replace_layout(
    scenario: Scenario, points: Sequence[Point], routes: Sequence[Route]
) -> Scenario:
    aircraft = release_unreachable_finals(scenario.aircraft, points, routes)
    return scenario.replace(points=points, routes=routes, aircraft=aircraft)
