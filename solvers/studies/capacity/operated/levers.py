"""The changes that let a route absorb more delay: a longer stretch, more laps, or more levels."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.schemes import MAX_EXTENSION_NM, MAX_LAPS, DogLeg, PointMerge, Trombone
from solvers.airspace.placement import DogLegSite, Room
from solvers.model.routes import Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.studies.capacity.operated.performance import Stack

_STEP_S = 15
_MAX_EXTRA_S = 1800
_STEP_NM = 1
_MAX_EXTRA_NM = 30
_AMPLE_ROOM_NM = 10
_MAX_EXTRA_LAPS = 8


class Lever(NamedTuple):
    """One delay scheme that can be enlarged in whole steps."""

    routes: tuple[str, ...]
    """The names of the routes that gain from it."""
    most: int
    """The greatest number of steps."""
    pull: Callable[[Scenario, int], Scenario]
    """Returns a scenario with the scheme enlarged by a number of steps."""
    words: Callable[[int], str]
    """Describes a number of steps, such as "2 more laps at BIRCH"."""


def stretch_levers(scenario: Scenario) -> list[Lever]:
    """Return the path stretches of `scenario` that can be lengthened, or added.

    Without a chart, each route has one, in steps of 15 s. On a chart they are trombones and
    dog-legs, in steps of 1 NM, and several routes may share one.
    """
    if (chart := scenario.chart) is None:
        return [
            Lever(
                (route.name,),
                _MAX_EXTRA_S // _STEP_S,
                partial(_change_route, route.name, _with_longer_stretch),
                partial(_stretch_words, route),
            )
            for route in scenario.routes
        ]
    users: dict[tuple[TrackKey, Trombone | DogLeg], list[str]] = {}
    room = Room(chart)
    for route in chart.routes:
        for track in route.branches:
            if found := _scheme_to_extend(chart, room, TrackKey(route.name, track.to)):
                users.setdefault(found, []).append(route.name)
    return [
        Lever(
            tuple(routes),
            int(min(_MAX_EXTRA_NM, MAX_EXTENSION_NM - scheme.miles) // _STEP_NM),
            partial(_with_longer_scheme, key, scheme),
            partial(_extension_words, scheme, scheme in chart.tracks[key].schemes),
        )
        for (key, scheme), routes in users.items()
    ]


def lap_levers(scenario: Scenario) -> list[Lever]:
    """Return a lever for each hold of `scenario`, with one more lap for each step."""
    if (chart := scenario.chart) is None:
        return [
            Lever(
                (r.name,),
                _MAX_EXTRA_LAPS,
                partial(_change_route, r.name, _with_more_laps),
                partial(_lap_words, ""),
            )
            for r in scenario.routes
            if r.hold is not None
        ]
    levers = []
    for hold in chart.hold_at.values():
        routes = tuple(
            route.name
            for route in chart.routes
            for track in route.branches
            if track.hold == hold.fix
        )
        if routes:
            most = min(_MAX_EXTRA_LAPS, MAX_LAPS - hold.laps)
            words = partial(_lap_words, f" at {hold.fix}")
            levers.append(Lever(routes, most, partial(_with_more_laps_at, hold.fix), words))
    return levers


def with_stack_levels(scenario: Scenario, levels: Mapping[Stack, int]) -> Scenario:
    """Return `scenario` with the given number of `levels` in each of those stacks."""
    for stack, count in levels.items():
        if stack.fix is not None:
            scenario = _with_holding(scenario, stack.fix, levels=count)
        else:
            scenario = _change_route(stack.routes[0], _with_hold_levels, scenario, count)
    return scenario


def _change_route(
    name: str, change: Callable[[Route, int], Route], scenario: Scenario, steps: int
) -> Scenario:
    """Change one route. Its aircraft with their own limit of delay gain as much as it does."""
    (old,) = (route for route in scenario.routes if route.name == name)
    new = change(old, steps)
    more = new.decelerate - old.decelerate
    return scenario.replace(
        routes=[new if route is old else route for route in scenario.routes],
        aircraft=[
            each.replace(decelerate=each.decelerate + more)
            if each.route == name and each.decelerate is not None
            else each
            for each in scenario.aircraft
        ],
    )


def _with_scheme(route: Route, old: Stretch | Hold, new: Stretch | Hold) -> Route:
    schemes = list(route.schemes)
    schemes[schemes.index(old)] = new
    return route.replace(schemes=schemes)


def _with_longer_stretch(route: Route, steps: int) -> Route:
    if not route.stretches:
        return route.replace(schemes=(Stretch(steps * _STEP_S), *route.schemes))
    old = route.stretches[-1]
    new = old.replace(up_to=old.up_to + steps * _STEP_S)
    if old.miles is not None:
        new = new.replace(miles=round(old.miles + _extra_miles(old, steps), 2))
    return _with_scheme(route, old, new)


def _extra_miles(stretch: Stretch, steps: int) -> float:
    miles = steps * _STEP_S * (stretch.knots or 0) / 3600
    return miles / 2 if stretch.shape == "trombone" else miles


def _stretch_words(route: Route, steps: int) -> str:
    if not route.stretches:
        return f"a new stretch of {steps * _STEP_S} s"
    last = route.stretches[-1]
    miles = f" ({_extra_miles(last, steps):.1f} NM)" if last.knots else ""
    return f"{steps * _STEP_S} s{miles} more on the {last.name or last.shape or 'stretch'}"


def _with_more_laps(route: Route, steps: int) -> Route:
    assert route.hold is not None
    return _with_scheme(route, route.hold, route.hold.replace(laps=route.hold.laps + steps))


def _with_hold_levels(route: Route, levels: int) -> Route:
    assert route.hold is not None
    return _with_scheme(route, route.hold, route.hold.replace(levels=levels))


def _lap_words(where: str, steps: int) -> str:
    noun = "laps" if steps > 1 else "lap"
    return f"{steps} more {noun}{where}"


def _with_more_laps_at(fix: str, scenario: Scenario, steps: int) -> Scenario:
    assert scenario.chart is not None
    return _with_holding(scenario, fix, laps=scenario.chart.hold_at[fix].laps + steps)


def _with_holding(scenario: Scenario, fix: str, **changes: int) -> Scenario:
    assert scenario.chart is not None
    holds = [hold.replace(**changes) if hold.fix == fix else hold for hold in scenario.chart.holds]
    return scenario.replace(chart=scenario.chart.replace(holds=holds))


def _scheme_to_extend(
    chart: Chart, room: Room, branch: TrackKey
) -> tuple[TrackKey, Trombone | DogLeg] | None:
    """Return the first trombone or dog-leg from a branch on, or else a dog-leg to add.

    A dog-leg is also added if an invented scheme has little room to grow, and there is more
    elsewhere.
    """
    existing = next(
        (
            (key, scheme)
            for key in chart.keys_from(branch)
            for scheme in chart.tracks[key].schemes
            if not isinstance(scheme, PointMerge)
        ),
        None,
    )
    spare_nm = -1.0
    if existing is not None:
        key, scheme = existing
        if not scheme.invented:
            return existing
        most_nm = min(scheme.miles + _AMPLE_ROOM_NM, MAX_EXTENSION_NM)
        spare_nm = max(room.clear_miles(key, scheme, most_nm) - scheme.miles, 0)
        if scheme.miles + spare_nm >= most_nm:
            return existing
    sites = {
        site: room.clear_miles(site.key, site.dog_leg, min(site.segment_nm, _MAX_EXTRA_NM))
        for site in room.dog_leg_sites([branch])
        if site.segment_nm >= _STEP_NM
    }

    def merit(site: DogLegSite) -> tuple[float, ...]:
        clear_nm = sites[site]
        return min(clear_nm, _AMPLE_ROOM_NM), not site.is_awkward, clear_nm, site.segment_nm

    best = max(sites, key=merit, default=None)
    if best is None or sites[best] <= spare_nm:
        return existing
    # Keep the dog-legs of the other routes away from this one.
    room.occupy(branch, best.dog_leg.replace(miles=max(min(sites[best], _AMPLE_ROOM_NM), _STEP_NM)))
    return branch, best.dog_leg


def _with_longer_scheme(
    key: TrackKey, scheme: Trombone | DogLeg, scenario: Scenario, steps: int
) -> Scenario:
    assert scenario.chart is not None
    track = scenario.chart.tracks[key]
    if scheme in track.schemes:
        longer = scheme.replace(miles=scheme.miles + steps * _STEP_NM)
        schemes = [longer if each == scheme else each for each in track.schemes]
    else:
        schemes = [*track.schemes, scheme.replace(miles=steps * _STEP_NM)]
    return scenario.replace(chart=scenario.chart.with_track(key, track.replace(schemes=schemes)))


def _extension_words(scheme: Trombone | DogLeg, exists: bool, steps: int) -> str:
    if exists:
        return f"{steps * _STEP_NM} NM more on the {scheme.shape} at {scheme.fix}"
    return f"a new dog-leg of {steps * _STEP_NM} NM at {scheme.fix}"
