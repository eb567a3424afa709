"""Describes in words how one airspace design differs from another."""

from collections.abc import Iterator, Sequence

from solvers.model.points import Leg
from solvers.model.routes import Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.model.separation import ClassSeparation, Separation, UniformSeparation


def differences(present: Scenario, other: Scenario) -> list[str]:
    """Return a line for each way in which `other` differs from `present`, saying what `other` has.

    Parts with the same new value share a line.
    """
    ours, theirs = dict(_facts(present)), dict(_facts(other))
    owners: dict[str, list[str]] = {}
    for owner in ours | theirs:
        if ours.get(owner) != theirs.get(owner):
            owners.setdefault(theirs.get(owner, "none"), []).append(owner)
    return [f"{', '.join(names)}: {fact}" for fact, names in owners.items()]


def _facts(design: Scenario) -> Iterator[tuple[str, str]]:
    """Yield the name and a description of each part of a design."""
    for route in design.routes:
        branches = ", ".join(f"{b.point} {b.longer:+} s".removesuffix(" +0 s") for b in route.to)
        fact = f"{_window_text(route)}, to {branches}" if branches else _window_text(route)
        yield f"route {route.name}", fact
    for point in design.points:
        leg = point.leg
        yield (
            f"point {point.name}",
            f"{leg.seconds} s to {leg.to}, {_window_text(leg)}" if leg else "final",
        )
    for name, rules in design.rules_at.items():
        yield f"separation at {name}" if name else "separation", _separation_text(rules.separation)
    yield "between final points", f"{design.between_finals} s"
    yield "order rule", design.order


def _window_text(way: Route | Leg) -> str:
    schemes: Sequence[Stretch | Hold] = way.schemes
    return ", ".join(
        [f"speed −{way.accelerate} to +{way.slow_down} s", *map(_scheme_text, schemes)]
    )


def _scheme_text(scheme: Stretch | Hold) -> str:
    if isinstance(scheme, Stretch):
        return f"{scheme.name or 'stretch'} {scheme.up_to} s"
    levels = f" on {scheme.levels} levels" if scheme.levels else ""
    return f"{scheme.name or 'hold'} {scheme.laps} × {scheme.lap} s{levels}"


def _separation_text(separation: Separation) -> str:
    if isinstance(separation, UniformSeparation):
        return f"{separation.seconds} s"
    if isinstance(separation, ClassSeparation):
        rows = zip(separation.classes, separation.seconds, strict=True)
        return ", ".join(f"{'/'.join(map(str, row))} s behind {name}" for name, row in rows)
    return "by pair"
