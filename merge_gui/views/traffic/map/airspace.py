"""The layout of the schematic map: routes as lanes that run left to right and merge at points.

A position is a complex number of pixels, with y downward.
"""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from merge_gui.views.traffic.map.figures import SchemeFigure
from merge_gui.views.traffic.spreading import spread
from solvers import Hold, Route, Scenario
from solvers.model.points import ONLY_POINT, BranchPath

# With no routes, one lane would show no merging, so the aircraft are dealt out over several.
_LANES_WITHOUT_ROUTES = 3

# These are shares of the map's width.
_FINAL_POINT_X = 0.88
_TURN_TO_FINAL_WIDTH = 0.24
_TURN_TO_UPSTREAM_WIDTH = 0.12
_MAX_LEG_WIDTH = 0.28
_MAX_TOTAL_LEG_WIDTH = 0.44
_MAX_SCHEME_WIDTH = 0.17

# The share of a leg that is horizontal.
_HORIZONTAL_SHARE = 0.62
# The share of a lane that lies before its first scheme.
_LEAD_IN_SHARE = 0.22


@dataclass(frozen=True)
class Lane:
    """A route on the map: horizontal from `entry` to `turn`, then straight to a merge point.

    The horizontal part carries a figure for each of the route's delay schemes.
    """

    route: Route | None
    entry: complex
    turn: complex
    figures: tuple[SchemeFigure, ...]
    """In the order of the route's schemes, which is not the order in which they are flown."""


class MapAirspace:
    """The lanes and merge points of a scenario, laid out in `width` by `height` pixels.

    `margin` pixels stay free under each lane, for its name.
    """

    def __init__(self, scenario: Scenario, width: float, height: float, margin: float = 0) -> None:
        self.scenario = scenario
        self.width = width
        routes = _routes_from_the_top(scenario)
        self.pitch = height / len(routes)
        self.margin = min(margin, self.pitch * 0.4)
        figure_height = max(min(self.pitch - self.margin - 3, width * 0.1), 1)
        spare = (self.pitch - self.margin - figure_height) / 2
        lane_ys = [self.pitch * (at + 1) - self.margin - spare for at in range(len(routes))]
        depths = _depths(scenario)
        deepest = max(depths.values())
        leg_width = min(_MAX_LEG_WIDTH, _MAX_TOTAL_LEG_WIDTH / max(deepest, 1)) * width
        turn = _FINAL_POINT_X * width - deepest * leg_width
        turn -= (_TURN_TO_UPSTREAM_WIDTH if deepest else _TURN_TO_FINAL_WIDTH) * width
        self.lanes = tuple(
            _build_lane(route, complex(0, y), turn, width, figure_height)
            for route, y in zip(routes, lane_ys, strict=True)
        )
        heights = self._heights(depths, height)
        self.places = {
            name: complex(_FINAL_POINT_X * width - depth * leg_width, heights[name])
            for name, depth in depths.items()
        }
        """Where each point lies. The only merge point is `ONLY_POINT`."""
        self.legs: dict[str, Lane] = {}
        """The lane that leaves each upstream point. Its route is named for the next point."""
        for point in scenario.points:
            if (leg := point.leg) is not None:
                start = self.places[point.name]
                route = Route(leg.to, leg.accelerate, leg.slow_down, leg.schemes)
                leg_figure_height = max(min(figure_height, height / len(depths), start.imag - 1), 1)
                self.legs[point.name] = _build_lane(
                    route, start, leg_width * _HORIZONTAL_SHARE, width, leg_figure_height
                )
        self._by_name = {lane.route and lane.route.name: lane for lane in self.lanes}
        self._rank = np.argsort(scenario.nominal_order)

    def lane_of(self, index: int) -> Lane:
        """Return the lane on which the aircraft with this index enters."""
        if not self.scenario.routes:
            return self.lanes[int(self._rank[index]) % len(self.lanes)]
        return self._by_name[self.scenario.aircraft[index].route]

    def paths_from(self, lane: Lane) -> tuple[BranchPath, ...]:
        return self.scenario.paths_by_route[lane.route.name if lane.route else None]

    def exit_from(self, final: str) -> complex:
        """Return where aircraft leave the map after a final point."""
        return complex(self.width, self.places[final].imag)

    def _heights(self, depths: dict[str, int], height: float) -> dict[str, float]:
        """Return each point's y: near the mean of its feeders, and clear of its neighbours."""
        feeders = defaultdict[str, list[float]](list)
        alternative_feeders = defaultdict[str, list[float]](list)
        for lane in self.lanes:
            for branch, path in enumerate(self.paths_from(lane)):
                sources = feeders if branch == 0 else alternative_feeders
                sources[path.first].append(lane.entry.imag)
        onward = {each.name: each.leg.to for each in self.scenario.points if each.leg}
        heights: dict[str, float] = {}
        for depth in range(max(depths.values()), -1, -1):
            names = [name for name in depths if depths[name] == depth]
            wanted = {
                name: fmean(feeders[name] or alternative_feeders[name] or [height / 2])
                for name in names
            }
            names.sort(key=wanted.__getitem__)
            pitch = height / (len(names) + 1)
            edge = min(pitch, 2 * self.margin) if len(names) > 1 else 0
            places = spread([wanted[name] for name in names], pitch, edge, height - edge)
            heights.update(zip(names, places, strict=True))
            for name in onward.keys() & names:
                feeders[onward[name]].append(heights[name])
        return heights


def _routes_from_the_top(scenario: Scenario) -> list[Route | None]:
    """Order the routes so that those which merge first are adjacent, and few lines cross."""
    if not scenario.routes:
        return [None] * _LANES_WITHOUT_ROUTES
    rank = {point.name: at for at, point in enumerate(scenario.points)}

    def points_in_reverse(route: Route) -> list[int]:
        return [rank.get(name, 0) for name in scenario.paths_by_route[route.name][0].points[::-1]]

    routes: list[Route | None] = [*sorted(scenario.routes, key=points_in_reverse)]
    if any(each.route is None for each in scenario.aircraft):
        routes.append(None)
    return routes


def _depths(scenario: Scenario) -> dict[str, int]:
    """Return the number of legs from each point to its final point."""
    legs = {point.name: point.leg for point in scenario.points}

    def depth(name: str) -> int:
        return 0 if (leg := legs[name]) is None else 1 + depth(leg.to)

    return {name: depth(name) for name in legs} or {ONLY_POINT: 0}


def _build_lane(
    route: Route | None, entry: complex, length: float, width: float, figure_height: float
) -> Lane:
    schemes = route.schemes if route else ()
    slot_width = (1 - _LEAD_IN_SHARE) * length / max(len(schemes), 1)
    half_width = min(slot_width * 0.8, _MAX_SCHEME_WIDTH * width) / 2
    # Aircraft hold at the edge of the area, and are stretched on their way in.
    flying_order = sorted(range(len(schemes)), key=lambda at: not isinstance(schemes[at], Hold))
    figures = []
    for at, scheme in enumerate(schemes):
        middle = entry + _LEAD_IN_SHARE * length + slot_width * (flying_order.index(at) + 0.5)
        figures.append(
            SchemeFigure(scheme, middle - half_width, middle + half_width, figure_height)
        )
    return Lane(route, entry, entry + length, tuple(figures))
