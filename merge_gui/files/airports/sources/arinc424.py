"""Reader of an airport's STARs, fixes and runways from ARINC 424 records, as in the FAA's CIFP.

The numbers passed to a record's methods are the standard's columns. A procedure has one record for
each leg. A STAR comes in up to three parts: entry transitions, a common route and runway
transitions.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from merge_gui.files.airports.airport import (
    Airport,
    ArrivalStep,
    PublishedArrival,
    PublishedHold,
    RunwayEnd,
    runway_name,
)
from merge_gui.files.airports.sources.arinc_estimates import estimate_missing_fixes, fix_links
from merge_gui.files.airports.sources.arinc_fixes import (
    FIX_KINDS,
    HOLDING,
    LOCALIZER,
    AirportFixes,
    FixReference,
)
from merge_gui.files.airports.sources.arinc_records import ArincRecord, split_records
from merge_gui.files.airports.sources.geodesy import runway_between
from merge_gui.files.errors import FileError, error_context
from solvers.airspace import Runway
from solvers.airspace.chart.plane import FEET_PER_MILE

Legs = Sequence[ArincRecord]

# The kinds of record, by their section and subsection codes.
_AIRPORT = "PA"
_RUNWAY = "PG"
_STAR = "PE"
# Departures, arrivals and approaches.
_PROCEDURE_KINDS = ("PD", _STAR, "PF")

# The route types of the three parts of a STAR.
_ENTRY_TYPES = ("1", "4", "7", "F", "R")
_COMMON_TYPES = ("2", "5", "8", "M", "N")
_RUNWAY_TYPES = ("3", "6", "9", "S", "P")
_ROUTE_TYPES = _ENTRY_TYPES + _COMMON_TYPES + _RUNWAY_TYPES

_HOLD_LEG_TYPES = ("HA", "HF", "HM")
_VECTOR_LEG_TYPES = ("FM", "VM")
_CURVED_LEG_TYPES = ("AF", "RF")
_TRANSITION_RANGE_FT = (1000, 45_000)


class _ProcedurePart(NamedTuple):
    """Identifies the legs that make one transition, or the common route, of a procedure."""

    kind: str
    procedure: str
    route_type: str
    transition: str


class Arinc424:
    """The records in the `text` of an ARINC 424 file, indexed so that any airport can be read.

    Raises `FileError` if a line is no record at all.
    """

    def __init__(self, text: str) -> None:
        self._records_by_fix: dict[str, list[ArincRecord]] = defaultdict(list)
        self._records_by_airport: dict[str, list[ArincRecord]] = defaultdict(list)
        self._holding_records: list[ArincRecord] = []
        codes_with_stars = {}
        for record in split_records(text):
            kind = record.kind
            if kind in FIX_KINDS:
                if record.is_primary(22):
                    name = record.field(14, 17 if kind == LOCALIZER else 18)
                    self._records_by_fix[name].append(record)
            elif kind == HOLDING:
                if record.is_primary(39):
                    self._holding_records.append(record)
            elif kind in (_AIRPORT, _RUNWAY, *_PROCEDURE_KINDS):
                code = record.field(7, 10)
                if record.is_primary(39 if kind in _PROCEDURE_KINDS else 22):
                    self._records_by_airport[code].append(record)
                if kind == _STAR:
                    codes_with_stars[code] = True
        self.codes = tuple(codes_with_stars)
        """The ICAO codes of the airports that have a STAR, in the file's order."""

    def read(self, code: str) -> Airport:
        """Return the airport with the ICAO `code`, which is one of `codes`.

        Raises `FileError` if it has no airport record or no runway, or if one of those is
        damaged. A damaged STAR or fix spoils only the arrivals that use it.
        """
        records = self._records_by_airport[code]
        airport = next((each for each in records if each.kind == _AIRPORT), None)
        if airport is None:
            raise FileError(f"{code} has STARs, but no airport record (section P, subsection A)")
        for record in records:
            if record.kind in (_AIRPORT, _RUNWAY):
                record.check_width()
        variation = airport.tenths(53, 56, "a magnetic variation") or 0
        if airport.field(52, 52) == "W":
            variation = -variation
        runway_records = [each for each in records if each.kind == _RUNWAY]
        runways = _read_runways(runway_records, airport, variation)
        if not runways:
            raise FileError(f"{code} has no runway record (section P, subsection G)")

        procedures = _group_legs(records)
        stars = {part: legs for part, legs in sorted(procedures.items()) if part.kind == _STAR}
        fixes = AirportFixes(self._records_by_fix, code, airport.position())
        # STARs ask for their fixes first, so that those keep their plain names.
        arrivals = tuple(_read_arrivals(stars, runways, fixes, variation))
        steps = [step for arrival in arrivals for step in arrival.steps]
        patterns, remarks = fixes.holding_patterns(self._holding_records, variation)
        links = [link for legs in procedures.values() for link in fix_links(legs, fixes, variation)]
        undefined = {step.fix for step in steps} - fixes.positions.keys() - fixes.faults.keys()
        located = estimate_missing_fixes(fixes.positions, links)
        estimated = {name: position for name, position in located.items() if name in undefined}
        if numbered := sorted({step.fix for step in steps if "-" in step.fix}):
            remarks.append(
                f"Different fixes of one name are told apart by a number: {', '.join(numbered)}."
            )
        return Airport(
            code,
            "ARINC 424 records",
            runways,
            fixes.positions | estimated,
            arrivals,
            {step.fix: step.pattern for step in steps if step.pattern} | patterns,
            faults=fixes.faults,
            estimated_fixes=frozenset(estimated),
            transition_ft=_transition_ft(airport),
            remarks=tuple(remarks),
        )


def _transition_ft(airport: ArincRecord) -> float | None:
    lowest_ft, highest_ft = _TRANSITION_RANGE_FT
    text = airport.field(71, 75)
    return int(text) if text.isdecimal() and lowest_ft <= int(text) <= highest_ft else None


def _group_legs(records: Sequence[ArincRecord]) -> dict[_ProcedurePart, list[ArincRecord]]:
    """Group the legs of all procedures, each group in the order of its sequence numbers."""
    parts: dict[_ProcedurePart, list[ArincRecord]] = defaultdict(list)
    for leg in sorted(records, key=lambda each: each.field(27, 29)):
        if leg.kind in _PROCEDURE_KINDS:
            part = _ProcedurePart(leg.kind, leg.field(14, 19), leg.field(20, 20), leg.field(21, 25))
            parts[part].append(leg)
    return parts


def _read_runways(
    records: Sequence[ArincRecord], airport: ArincRecord, variation: float
) -> dict[str, RunwayEnd]:
    with_position = [each for each in records if each.field(33, 51)]
    ends = {runway_name(each.field(14, 18)): each for each in with_position}
    runways = {}
    for name, record in ends.items():
        threshold = record.position()
        length_nm = (record.number(23, 27, "a length") or FEET_PER_MILE) / FEET_PER_MILE
        course = record.course(28, variation) or 0
        with error_context(f"line {record.line:,}"):
            runway = Runway(name, threshold.latitude, threshold.longitude, course, length_nm)
        opposite = ends.get(_opposite_runway(name))
        if opposite is not None:
            # The published bearing is rounded, and its variation may be an old one.
            far_end = opposite.position()
            with error_context(f"line {record.line:,}"):
                runway = runway_between(name, threshold, far_end)
        elevation_ft = record.feet(67) or airport.feet(57) or 0
        runways[name] = RunwayEnd(runway, elevation_ft)
    return runways


def _opposite_runway(name: str) -> str:
    """Return `26R` for `08L`."""
    if not name[:2].isdecimal():
        return ""
    number = (int(name[:2]) + 17) % 36 + 1
    side = name[2:].translate(str.maketrans("LR", "RL"))
    return f"{number:02}{side}"


def _read_arrivals(
    stars: Mapping[_ProcedurePart, Legs],
    runways: Collection[str],
    fixes: AirportFixes,
    variation: float,
) -> Iterator[PublishedArrival]:
    """Join the three parts of each STAR, for each of its entries and each runway it serves."""

    def transitions(procedure: str, route_types: Collection[str]) -> dict[str, Legs]:
        return {
            part.transition: legs
            for part, legs in stars.items()
            if part.procedure == procedure and part.route_type in route_types
        }

    for name in dict.fromkeys(part.procedure for part in stars):
        unknown = [
            legs[0]
            for part, legs in stars.items()
            if part.procedure == name and part.route_type not in _ROUTE_TYPES
        ]
        if unknown:
            fault = str(unknown[0].field_error(20, 20, "a STAR's route type"))
            yield from (PublishedArrival(name, "", runway, (), fault=fault) for runway in runways)
            continue
        entries = transitions(name, _ENTRY_TYPES) or {"": ()}
        common_routes = transitions(name, _COMMON_TYPES)
        endings = transitions(name, _RUNWAY_TYPES)
        for runway, (entry, entry_legs) in product(runways, entries.items()):
            common_legs = _legs_for_runway(common_routes, runway)
            ending_legs = _legs_for_runway(endings, runway)
            # The last part that the STAR has decides which runways it serves.
            if endings and ending_legs is None:
                continue
            if not endings and common_routes and common_legs is None:
                continue
            legs = [*entry_legs, *(common_legs or ()), *(ending_legs or ())]
            try:
                steps, heading = _read_legs(legs, fixes, variation)
            except FileError as error:
                yield PublishedArrival(name, entry, runway, (), fault=str(error))
            else:
                remarks = tuple(_leg_remarks(name, legs))
                yield PublishedArrival(name, entry, runway, steps, heading, remarks)


def _read_legs(
    legs: Legs, fixes: AirportFixes, variation: float
) -> tuple[tuple[ArrivalStep, ...], float | None]:
    """Return the steps of an arrival, and the heading of its last leg if that is a vector."""
    for leg in legs:
        leg.check_width()
    steps = tuple(
        _read_step(leg, fixes.name_of(FixReference.of(leg)), variation)
        for leg in filter(_has_fix, legs)
    )
    ends_in_vector = legs[-1].leg_type in _VECTOR_LEG_TYPES
    return steps, legs[-1].course(71, variation) if ends_in_vector else None


def _has_fix(leg: ArincRecord) -> bool:
    # A vector names the airport in place of a fix.
    return bool(leg.fix) and leg.fix_kind != _AIRPORT


def _leg_remarks(procedure: str, legs: Legs) -> Iterator[str]:
    """Name the legs that are not flown as published: curved ones, and those that end at no fix."""
    for leg in legs:
        is_last_vector = leg is legs[-1] and leg.leg_type in _VECTOR_LEG_TYPES
        has_limits = leg.field(85, 94) or leg.field(100, 102)
        if leg.leg_type in _CURVED_LEG_TYPES:
            yield f"{procedure}: the curved leg to {leg.fix} is flown straight."
        elif not _has_fix(leg) and (has_limits or not is_last_vector):
            yield (
                f"{procedure}: the {leg.leg_type} leg in line {leg.line:,} ends at no fix, and is "
                "left out with its limits."
            )


def _legs_for_runway(transitions: Mapping[str, Legs], runway: str) -> Legs | None:
    """Return the transition that names `runway` most exactly, or None if none serves it."""
    by_runway = {runway_name(name): legs for name, legs in transitions.items()}
    # A name like `RW16B` stands for all parallel runways with that number.
    names = (runway, f"{runway[:2]}B", "ALL", "")
    return next((by_runway[name] for name in names if name in by_runway), None)


def _read_step(leg: ArincRecord, fix: str, variation: float) -> ArrivalStep:
    floor_ft, ceiling_ft = _altitude_limits_ft(leg)
    is_holding_leg = leg.leg_type in _HOLD_LEG_TYPES
    step = ArrivalStep(
        fix,
        floor_ft,
        ceiling_ft,
        fly_over=leg.field(41, 41) in ("Y", "B"),
        hold=leg.field(43, 43) == "H" or is_holding_leg,
        pattern=_read_hold(leg, variation) if is_holding_leg else None,
    )
    if speed_kt := leg.number(100, 102, "a speed"):
        rule = leg.field(118, 118)
        if rule != "+":
            step = step._replace(max_speed_kt=speed_kt)
        if rule != "-" and not is_holding_leg:
            step = step._replace(min_speed_kt=speed_kt)
    return step


def _altitude_limits_ft(leg: ArincRecord) -> tuple[float, float]:
    """Return the lowest and the highest altitude that a leg allows at its fix."""
    rule = leg.field(83, 83)
    first, second = leg.feet(85), leg.feet(90)
    if first is None:
        return -math.inf, math.inf
    if rule == "-":  # At or below.
        return -math.inf, first
    if rule == "B":  # Between the two, of which the higher comes first.
        return second or first, first
    if rule in ("", "@"):  # At.
        return first, first
    return first, math.inf


def _read_hold(leg: ArincRecord, variation: float) -> PublishedHold:
    is_timed = leg.field(75, 75) == "T"
    return PublishedHold(
        inbound=leg.course(71, variation),
        left=leg.field(44, 44) == "L",
        leg_seconds=60 * (leg.tenths(76, 78, "a time") or 1) if is_timed else None,
        leg_miles=None if is_timed else leg.tenths(75, 78, "a distance"),
        knots=leg.number(100, 102, "a speed"),
    )
