"""Reader of the airport JSON files of openScope, an open-source air traffic control simulator.

In a list of fixes, `@NAME` is a hold, `^NAME` is a fly-over fix, and `#090` is a heading to fly.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from merge_gui.files.airports.airport import (
    Airport,
    ArrivalStep,
    ProcedureTraffic,
    PublishedArrival,
    PublishedHold,
    RunwayEnd,
    runway_name,
)
from merge_gui.files.airports.sources import openscope_values as values
from merge_gui.files.airports.sources.geodesy import runway_between
from merge_gui.files.airports.sources.spawn_patterns import (
    SpawnPattern,
    fixes_along,
    read_arrival_patterns,
)
from merge_gui.files.errors import FileError, error_context
from merge_gui.files.storage.safe_json import parse_json
from solvers.airspace import Position, Wind
from solvers.validation import ScenarioError, quote
from solvers.validation import name as valid_name

_MAX_ARRIVALS = 20_000
_MAX_WIND_KT = 60
_RUNWAY_KEY = re.compile(r"(.*?)([0-9]{1,2}[A-Z]?)")
_HEADING = re.compile(r"#([0-9]{1,3})")
_NO_STAR_REMARK = (
    "The file has no STAR for the runway, so the routes are those of its arriving traffic."
)


class _ListedFix(NamedTuple):
    """One item of a STAR's list of fixes. `place` names that list in messages."""

    place: str
    name: str
    restrictions: str


def read_openscope(text: str, title: str) -> Airport:
    """Return the airport in an openScope file's `text`. `title` names it if it has no ICAO code.

    Raises `FileError` or `ScenarioError`, with the keys at fault, if the file is damaged.
    """
    # openScope takes the last of a repeated key, so its files have them.
    top = _read_object(parse_json(text, allow_repeated_keys=True), "an airport")
    code = _read_name(top["icao"], "icao") if top.get("icao") else title
    variation = values.number_or_zero(top.get("magnetic_north"), -180, 180)
    runways = dict(_read_runways(top))
    fixes, faults = _read_fixes(top)
    stars: dict[str, dict[str, Any]] = {}
    arrivals: list[PublishedArrival] = []
    for key, value in _read_object(top.get("stars") or {}, "stars").items():
        name = _read_name(key, "stars: a name")
        try:
            stars[name] = _read_object(value, "a STAR")
            read = _read_arrivals(name, stars[name], code, runways, variation)
            arrivals += list(islice(read, _MAX_ARRIVALS + 1))
        except (FileError, ScenarioError) as error:
            fault = f"stars: {name}: {error}"
            arrivals += [PublishedArrival(name, "", runway, (), fault=fault) for runway in runways]
        if len(arrivals) > _MAX_ARRIVALS:
            raise FileError(
                f"there are over {_MAX_ARRIVALS:,} combinations of STAR, entry and runway"
            )
    # The airport's own list of holds comes last, so that it overrides any STAR's as the default.
    patterns = {
        fix: values.parse_hold(hold, variation)
        for owner in (*stars.values(), top)
        for fix, hold in _hold_texts(owner).items()
    }
    usual = runway_name(str(top["arrivalRunway"])) if top.get("arrivalRunway") else None
    spawns = list(read_arrival_patterns(top))
    flows = list(_star_traffic(spawns, stars))
    # Many small airports have no STAR. Where one has some, other traffic is for the usual runway.
    served = {each.runway for each in arrivals}
    needing_routes = [
        name for name in runways if not served or (name == usual and name not in served)
    ]
    without_star = [each for each in spawns if not any(_star_traffic([each], stars))]
    for flow, steps in _direct_routes(without_star, top.get("airways"), stars):
        flows.append(flow)
        arrivals += [
            PublishedArrival(flow.procedure, "", runway, steps, remarks=(_NO_STAR_REMARK,))
            for runway in needing_routes
        ]
    return Airport(
        code,
        "openScope's airport file",
        runways,
        fixes,
        tuple(arrivals),
        patterns,
        usual_runway=usual,
        wind=_read_wind(top.get("wind")),
        flows=tuple(flows),
        faults=faults,
        remarks=(
            *_en_route_remarks([each for each in spawns if each not in without_star]),
            *_hold_remarks([*stars.values(), top]),
            *_elevation_remarks(top),
        ),
    )


def _en_route_remarks(spawns: Sequence[SpawnPattern]) -> tuple[str, ...]:
    """Name the fixes that `spawns`, which end in an entry, a STAR and a runway, pass first."""
    fixes = dict.fromkeys(fix for spawn in spawns for fix in spawn.parts[:-3:2] if fix)
    if not fixes:
        return ()
    return (f"Fixes left out, as the traffic passes them before its STAR: {', '.join(fixes)}.",)


def _hold_remarks(owners: Sequence[dict[str, Any]]) -> Iterator[str]:
    for owner in owners:
        for fix, text in _hold_texts(owner).items():
            for part in values.unreadable_hold_parts(text):
                yield (
                    f"holds: {fix}: {quote(part)} is not a radial, turn, leg, speed or height, and "
                    "was ignored."
                )


def _elevation_remarks(top: dict[str, Any]) -> Iterator[str]:
    """Say so if a runway's end has no elevation, and nor has the airport."""
    ends = (end for runway in top["runways"] for end in runway["end"])
    if values.parse_elevation(top.get("position")) is None and any(
        values.parse_elevation(end) is None for end in ends
    ):
        yield "Runways for which the file gives no readable elevation are put at sea level."


def _read_runways(top: dict[str, Any]) -> Iterator[tuple[str, RunwayEnd]]:
    entries = top.get("runways")
    if not isinstance(entries, list) or not entries:
        raise FileError("runways: an airport needs a list of at least one runway")
    airport_elevation_ft = values.parse_elevation(top.get("position")) or 0
    for number, entry in enumerate(entries, start=1):
        with error_context(f"runways, entry {number}"):
            fields = _read_object(entry, "a runway")
            names = _both_ends(fields, "name")
            ends = _both_ends(fields, "end")
            positions = [values.parse_position(end) for end in ends]
            for near, far in ((0, 1), (1, 0)):
                name = runway_name(str(names[near]))
                elevation_ft = values.parse_elevation(ends[near])
                if elevation_ft is None:
                    elevation_ft = airport_elevation_ft
                runway = runway_between(name, positions[near], positions[far])
                slope_deg = values.parse_glide_slope(fields.get("glideslope"), near)
                yield name, RunwayEnd(runway, elevation_ft, slope_deg)


def _both_ends(runway: dict[str, Any], key: str) -> list[Any]:
    pair = runway.get(key)
    if not isinstance(pair, list) or len(pair) != 2:
        raise FileError(f"'{key}' must list the runway's two ends, not {quote(pair)}")
    return pair


def _read_fixes(top: dict[str, Any]) -> tuple[dict[str, Position], dict[str, str]]:
    """Return the position of each fix, and the error message for each that cannot be read."""
    if "fixes" not in top:
        raise FileError("the airport has no 'fixes'")
    fixes, faults = {}, {}
    for name, value in _read_object(top["fixes"], "fixes").items():
        try:
            fixes[name.strip().upper()] = values.parse_position(value)
        except FileError as error:
            faults[name.strip().upper()] = f"fixes: {name}: {error}"
    return fixes, faults


def _read_arrivals(
    name: str, star: dict[str, Any], code: str, runways: Collection[str], variation: float
) -> Iterator[PublishedArrival]:
    """Join a STAR's entry, body and ending, for each of its entries and runways."""
    entries = _read_object(
        star.get("entryPoints") or star.get("transitions") or {"": []}, "entryPoints"
    )
    endings = _read_object(star.get("rwy") or dict.fromkeys(runways, ()), "rwy")
    holds = {fix: values.parse_hold(text, variation) for fix, text in _hold_texts(star).items()}
    for key, ending in endings.items():
        runway = _runway_of(key, code, endings)
        if runway not in runways:
            continue
        for entry, start in entries.items():
            entry_name = _read_name(entry, "entryPoints: a name") if entry.strip() else ""
            arrival = PublishedArrival(name, entry_name, runway, ())
            try:
                fixes = (
                    _read_fix_list(start, f"entryPoints: {entry}")
                    + _read_fix_list(star.get("body"), "body")
                    + _read_fix_list(ending, f"rwy: {key}")
                )
            except (FileError, ScenarioError) as error:
                yield arrival._replace(fault=f"stars: {name}: {error}")
            else:
                fixes = fixes or [_ListedFix("entryPoints", entry_name, "")]
                yield _with_steps(arrival, fixes, holds, variation)


def _with_steps(
    arrival: PublishedArrival,
    fixes: Sequence[_ListedFix],
    holds: dict[str, PublishedHold],
    variation: float,
) -> PublishedArrival:
    steps = []
    remarks = []
    heading = None
    for place, fix, restrictions in fixes:
        if vector := _HEADING.fullmatch(fix):
            heading = (int(vector[1]) + variation) % 360
            if restrictions:
                remarks.append(
                    f"stars: {arrival.procedure}: {place}: {quote(restrictions)} on the heading "
                    f"{vector[1]} was ignored, as limits are kept only at fixes."
                )
            continue
        if heading is not None:
            remarks.append(
                f"stars: {arrival.procedure}: the heading before {fix} was ignored, and the route "
                "goes direct."
            )
        heading = None
        step, unreadable = values.apply_restrictions(_parse_step(fix), restrictions)
        if step.fix in holds:
            step = step._replace(hold=True, pattern=holds[step.fix])
        steps.append(step)
        remarks += [
            f"stars: {arrival.procedure}: {place}: {quote(each)} at {step.fix} is not a "
            "restriction of height or speed, and was ignored."
            for each in unreadable
        ]
    return arrival._replace(steps=tuple(steps), heading=heading, remarks=tuple(remarks))


def _runway_of(key: str, code: str, keys: Collection[str]) -> str:
    """Return the runway that a key like `EIDW28L` or `28L` names, or else the key itself.

    If any of `keys` begins with this airport's `code`, another prefix means another airport.
    """
    key = key.strip().upper()
    found = _RUNWAY_KEY.fullmatch(key.removeprefix(code))
    if not found:
        return key
    prefix, runway = found.groups()
    if prefix not in ("", "RW", "RWY") and any(each.upper().startswith(code) for each in keys):
        return key
    return runway_name(runway)


def _read_fix_list(value: object, place: str) -> list[_ListedFix]:
    items = value or []
    if not isinstance(items, list):
        raise FileError(f"{place} must be a list of fixes, not {quote(value)}")
    fixes = []
    for item in items:
        parts = item if isinstance(item, list) else [item]
        if not all(isinstance(part, str) for part in parts):
            raise FileError(
                f'{place}: a fix must be like "NAME" or ["NAME", "A70+|S230-"], not {quote(item)}'
            )
        if parts and parts[0].strip():
            fixes.append(
                _ListedFix(place, _read_name(parts[0], f"{place}: a fix"), "|".join(parts[1:]))
            )
    return fixes


def _hold_texts(owner: dict[str, Any]) -> dict[str, str]:
    """Return the `holds` of a STAR, or of the whole airport, by fix."""
    holds = owner.get("holds")
    given = holds.items() if isinstance(holds, dict) else ()
    return {fix.strip().upper(): text for fix, text in given if isinstance(text, str)}


def _star_traffic(
    spawns: Sequence[SpawnPattern], stars: dict[str, dict[str, Any]]
) -> Iterator[ProcedureTraffic]:
    """Yield the traffic of the spawn patterns that end in a STAR, named by its key or `icao`."""
    key_by_name = {str(star.get("icao", key)).upper(): key for key, star in stars.items()}
    key_by_name |= {key: key for key in stars}
    for parts, rate in spawns:
        if len(parts) > 2 and parts[-2] in key_by_name:
            entry, star_name, destination = parts[-3:]
            found = _RUNWAY_KEY.fullmatch(destination)
            yield ProcedureTraffic(
                key_by_name[star_name], entry, runway_name(found[2]) if found else "", rate
            )


def _direct_routes(
    spawns: Sequence[SpawnPattern], airways: object, taken_names: Collection[str]
) -> Iterator[tuple[ProcedureTraffic, tuple[ArrivalStep, ...]]]:
    """Yield the traffic and the steps of routes from fix to fix, each named for its first fix."""
    rates: dict[tuple[str, ...], float] = defaultdict(float)
    for spawn in spawns:
        if fixes := fixes_along(spawn, airways):
            rates[tuple(_read_name(fix, "spawnPatterns: a fix") for fix in fixes)] += spawn.rate
    uses = Counter(dict.fromkeys(taken_names, 1))
    for route, rate in rates.items():
        entry = route[0].lstrip("@^")
        uses[entry] += 1
        name = entry if uses[entry] == 1 else f"{entry}-{uses[entry]}"
        steps = tuple(_parse_step(fix) for fix in route if not _HEADING.fullmatch(fix))
        yield ProcedureTraffic(name, "", "", rate), steps


def _parse_step(fix: str) -> ArrivalStep:
    name = fix.lstrip("@^")
    marks = fix.removesuffix(name)
    return ArrivalStep(name, fly_over="^" in marks, hold="@" in marks)


def _read_wind(wind: object) -> Wind | None:
    if not isinstance(wind, dict):
        return None
    return Wind(
        values.number_or_zero(wind.get("angle"), 0, 360),
        values.number_or_zero(wind.get("speed"), 0, _MAX_WIND_KT),
    )


def _read_name(value: object, place: str) -> str:
    return valid_name(value, place).strip().upper()


def _read_object(value: object, place: str) -> dict[str, Any]:
    """Check that `value` is a JSON object, and return it without its `_comment` keys."""
    if not isinstance(value, dict):
        raise FileError(f"{place} must be an object, not {quote(value)}")
    return {key: each for key, each in value.items() if not key.startswith("_comment")}
