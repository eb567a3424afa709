"""Derives the paths that a scenario's routes offer, and the rules in force at each point."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solvers.arrays import Ints, read_only
from solvers.model.aircraft import Aircraft
from solvers.model.intervals import Interval
from solvers.model.points import ONLY_POINT, BranchPath, Point, check_forest, follow_branch
from solvers.model.routes import Branch, Route
from solvers.model.separation import Separation
from solvers.validation import ScenarioError, quote


class PointRules(NamedTuple):
    """The separation and closures at one point, whether its own or the scenario's."""

    separation: Separation
    rows: Ints
    """Each aircraft's row and column of `separation.table`."""
    closures: tuple[Interval, ...]
    """The periods, in seconds, in which the point is closed."""


def rules_by_point(
    points: Sequence[Point], aircraft: Sequence[Aircraft], defaults: PointRules
) -> dict[str, PointRules]:
    """Return the rules at each of `points`, by name; under `ONLY_POINT` if there are no points.

    `defaults` holds the scenario's own separation, which applies at points that have none, and its
    closures, which apply at every final point. Raises `ScenarioError` if a point's separation does
    not cover all of `aircraft`.
    """
    rules = {}
    for point in points:
        closures = point.closures + (defaults.closures if point.leg is None else ())
        rules[point.name] = defaults._replace(closures=closures)
        if point.separation is not None:
            try:
                rows = read_only(point.separation.rows_of(aircraft))
            except ScenarioError as error:
                raise ScenarioError(f"point {quote(point.name)}: {error}") from None
            rules[point.name] = PointRules(point.separation, rows, closures)
    return rules or {ONLY_POINT: defaults}


def paths_by_route(
    points: Sequence[Point], routes: Sequence[Route]
) -> Mapping[str | None, tuple[BranchPath, ...]]:
    """Return each route's paths in order of preference, by the route's name.

    Under the key None are the paths of an aircraft with no route: one straight to each final point.
    Raises `ScenarioError` if the points are invalid or a route leads to an unknown point.
    """
    check_forest(points)
    by_name = {point.name: point for point in points}
    direct = tuple(BranchPath((point.name,)) for point in points if point.leg is None)
    paths: dict[str | None, tuple[BranchPath, ...]] = {None: direct or (BranchPath((ONLY_POINT,)),)}
    for route in routes:
        paths[route.name] = (
            tuple(_path_of_branch(route, each, by_name) for each in route.to) or paths[None]
        )
    return paths


def paths_to_own_final(aircraft: Aircraft, paths: tuple[BranchPath, ...]) -> tuple[BranchPath, ...]:
    """Return those of `paths` that end at `aircraft.final`, or raise `ScenarioError` if none do."""
    if kept := tuple(path for path in paths if path.final == aircraft.final):
        return kept
    finals = ", ".join(dict.fromkeys(path.final for path in paths))
    raise ScenarioError(
        f"aircraft {quote(aircraft.id)} cannot reach its final point {quote(aircraft.final)}: "
        + (f"it can reach {finals}" if finals else "the scenario has no points")
    )


def _path_of_branch(route: Route, branch: Branch, points: Mapping[str, Point]) -> BranchPath:
    if branch.point not in points:
        raise ScenarioError(
            f"route {quote(route.name)} leads to the unknown point {quote(branch.point)}"
        )
    return follow_branch(branch, points)
