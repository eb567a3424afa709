"""Names the changes from one airspace design to another, as a designer would say them."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from solvers.model.points import Leg
from solvers.model.routes import Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.model.separation import Separation, UniformSeparation


class _Change(NamedTuple):
    """A phrase in three parts. Changes that differ only in their `place` share one phrase."""

    opening: str
    place: str = ""
    ending: str = ""


def changes(baseline: Scenario, design: Scenario) -> tuple[str, ...]:
    """Return a phrase for each change from `baseline` to `design`; none if they are equal.

    Each can be the subject of a sentence, such as "a 4 NM dog-leg on NORTH".
    """
    places: dict[tuple[str, str], list[str]] = {}
    for opening, place, ending in _all_changes(baseline, design):
        places.setdefault((opening, ending), []).append(place)
    phrases = tuple(
        " ".join(filter(None, (opening, listed(names), ending)))
        for (opening, ending), names in places.items()
    )
    if not phrases and baseline != design:
        return ("a change to the chart" if design.chart else "a change of details",)
    return phrases


def listed(words: Sequence[str]) -> str:
    """Join `words` as in "A, B and C"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def _all_changes(old: Scenario, new: Scenario) -> Iterator[_Change]:
    yield from _point_changes(old, new)
    old_routes = {route.name: route for route in old.routes}
    for route in new.routes:
        if (before := old_routes.pop(route.name, None)) is None:
            yield _Change("adding route", route.name)
            continue
        yield from _way_changes(before, route, route.name)
        if before.to != route.to and _point_names(old) == _point_names(new):
            yield _Change("rerouting", route.name)
    yield from (_Change("removing route", name) for name in old_routes)
    if old.between_finals != new.between_finals:
        yield _Change(
            f"an interval of {new.between_finals} s between final points in place of "
            f"{old.between_finals} s"
        )
    if old.order != new.order:
        yield _Change(f"the order rule “{new.order}” in place of “{old.order}”")


def _point_names(design: Scenario) -> set[str]:
    return {point.name for point in design.points}


def _point_changes(old: Scenario, new: Scenario) -> Iterator[_Change]:
    old_points = {point.name: point for point in old.points}
    for point in new.points:
        if (before := old_points.pop(point.name, None)) is None:
            yield _Change("adding point", point.name)
        elif before.leg and point.leg and before.leg.to == point.leg.to:
            yield from _way_changes(before.leg, point.leg, f"the leg from {point.name}")
        elif before.leg != point.leg:
            yield _Change("rerouting", f"the leg from {point.name}")
    yield from (_Change("removing point", name) for name in old_points)
    for name, rules in new.rules_at.items():
        if name in old.rules_at and old.rules_at[name].separation != rules.separation:
            words = _separation_words(old.rules_at[name].separation, rules.separation)
            yield _Change(f"{words} at", name) if name else _Change(words)


def _separation_words(old: Separation, new: Separation) -> str:
    if isinstance(old, UniformSeparation) and isinstance(new, UniformSeparation):
        return f"an interval of {new.seconds} s in place of {old.seconds} s"
    if old.table.shape == new.table.shape:
        if (new.table <= old.table).all():
            return "closer separation"
        if (new.table >= old.table).all():
            return "wider separation"
    return "another table of separation"


def _way_changes(old: Route | Leg, new: Route | Leg, place: str) -> list[_Change]:
    """Return the changes to one route or leg.

    On a chart, a new scheme also moves the range of speed control and the flight time a little.
    These are therefore named only where the schemes are the same.
    """
    if of_schemes := list(_scheme_changes(old.schemes, new.schemes, place)):
        return of_schemes
    if isinstance(old, Leg) and isinstance(new, Leg) and old.seconds != new.seconds:
        return [_Change(f"a flight time of {new.seconds} s on", place)]
    if (old.accelerate, old.slow_down) != (new.accelerate, new.slow_down):
        return [_Change(f"speed control of −{new.accelerate} to +{new.slow_down} s on", place)]
    return []


def _scheme_changes(
    old: Sequence[Stretch | Hold], new: Sequence[Stretch | Hold], place: str
) -> Iterator[_Change]:
    for kind in dict.fromkeys(map(_kind, (*new, *old))):
        gone = [each for each in old if _kind(each) == kind and each not in new]
        added = [each for each in new if _kind(each) == kind and each not in old]
        for before, after in zip_longest(gone, added):
            if after is None:
                yield _Change(f"removing the {kind} on", place)
            elif before is None:
                yield _Change(f"{_with_article(_size(after))} {kind} on", place)
            elif isinstance(before, Hold) and isinstance(after, Hold):
                yield from _hold_changes(before, after, place)
            elif isinstance(before, Stretch) and isinstance(after, Stretch):
                yield from _stretch_changes(before, after, place)


def _stretch_changes(old: Stretch, new: Stretch, place: str) -> Iterator[_Change]:
    if old.up_to == new.up_to:
        return
    verb = "lengthening" if new.up_to > old.up_to else "shortening"
    sizes = f"from {old.up_to} to {new.up_to} s"
    if old.miles and new.miles and old.miles != new.miles:
        sizes = f"from {old.miles:g} to {new.miles:g} NM"
    yield _Change(f"{verb} the {_kind(new)} on", place, sizes)


def _hold_changes(old: Hold, new: Hold, place: str) -> Iterator[_Change]:
    if old.laps != new.laps:
        laps = "lap" if new.laps == 1 else "laps"
        yield _Change(f"allowing {new.laps} {laps} in place of {old.laps} on", place)
    if old.lap != new.lap:
        yield _Change(f"a lap of {new.lap} s in place of {old.lap} s on", place)
    if old.levels != new.levels:
        stack = f"a stack of {new.levels} levels" if new.levels else "a stack of the usual height"
        yield _Change(f"{stack} on", place)


def _kind(scheme: Stretch | Hold) -> str:
    if isinstance(scheme, Hold):
        return "hold"
    if scheme.shape == "point-merge":
        return "point-merge leg"
    return scheme.shape or scheme.name or "stretch"


def _size(scheme: Stretch | Hold) -> str:
    if isinstance(scheme, Hold):
        return f"{scheme.laps}-lap"
    return f"{round(scheme.miles, 1):g} NM" if scheme.miles else f"{scheme.up_to} s"


def _with_article(size: str) -> str:
    """Put "a" or "an" before words that begin with a number, as it is spoken."""
    whole = size.replace("-", " ").replace(".", " ").split()[0]
    begins_with_vowel = whole.startswith("8") or whole in ("11", "18")
    return f"an {size}" if begins_with_vowel else f"a {size}"
