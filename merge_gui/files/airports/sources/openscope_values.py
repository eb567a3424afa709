"""Parsing of the positions, elevations, restrictions and holds in an openScope airport file."""

import math
import re

from merge_gui.files.airports.airport import ArrivalStep, PublishedHold
from merge_gui.files.errors import FileError
from solvers.airspace import Position
from solvers.airspace.chart.plane import FEET_PER_METRE
from solvers.validation import quote

_NUMBER = r"([0-9]{1,9}(?:\.[0-9]*)?)"
_ANGLE = re.compile(
    rf"([NSEW+-]?)\s*{_NUMBER}(?:[D°º:\s]\s*(?:{_NUMBER}(?:[M'′:\s]\s*(?:{_NUMBER}[S\"″]?)?)?)?)?"
    r"\s*([NSEW]?)"
)
_HEIGHT = re.compile(rf"(-?){_NUMBER}\s*(FT|M|)")
_RESTRICTION = re.compile(rf"([AS]){_NUMBER}([+-]?)")
_LEG = re.compile(rf"{_NUMBER}(MIN|NM)")
_ELEVATION_RANGE_FT = (-1400, 16_000)
_GLIDE_SLOPE_RANGE_DEG = (1, 10)
# An altitude restriction is in hundreds of feet. A number above this is taken as feet.
_MAX_FLIGHT_LEVEL = 600


def parse_position(value: object) -> Position:
    """Return the position in `value`, a JSON list that begins with a latitude and a longitude.

    Each is a number of degrees, or text like `N53d25m17.0`. Raises `FileError` for anything else.
    """
    if not isinstance(value, list) or len(value) < 2:
        raise FileError(f"a position must be a latitude and a longitude, not {quote(value)}")
    first, second = value[:2]
    if isinstance(first, str) and first.strip().upper().startswith(("E", "W")):
        first, second = second, first
    return Position(
        _parse_degrees(first, "latitude", "NS", 90), _parse_degrees(second, "longitude", "EW", 180)
    )


def parse_elevation(value: object) -> float | None:
    """Return the elevation in feet from the third item of the position `value`, such as `242ft`.

    Metres are converted. Returns None if the item is absent, unreadable or implausible.
    """
    if not isinstance(value, list) or len(value) < 3:
        return None
    found = _HEIGHT.fullmatch(str(value[2]).strip().upper())
    if not found:
        return None
    sign, digits, unit = found.groups()
    feet = float(sign + digits)
    if unit == "M":
        feet *= FEET_PER_METRE
    lowest, highest = _ELEVATION_RANGE_FT
    return feet if lowest <= feet <= highest else None


def parse_glide_slope(value: object, end: int) -> float:
    """Return the slope in degrees at a runway's `end`, 0 or 1, from its `glideslope`, or else 3.

    `value` is one number for both ends, or a list with one for each.
    """
    if isinstance(value, list):
        value = value[end] if end < len(value) else None
    return number_or_zero(value, *_GLIDE_SLOPE_RANGE_DEG) or 3


def number_or_zero(value: object, low: float, high: float) -> float:
    """Return `value` as a number if it is one from `low` to `high`, and otherwise 0."""
    try:
        given = float(str(value))
    except ValueError:
        return 0
    return given if low <= given <= high else 0


def apply_restrictions(step: ArrivalStep, text: str) -> tuple[ArrivalStep, list[str]]:
    """Return `step` with the restrictions in `text`, and the parts that could not be read.

    `A70+|S230-` means at or above 7,000 ft, and at most 230 kt.
    """
    unreadable = []
    for part in filter(None, re.split(r"[|\s,]+", text.upper())):
        found = _RESTRICTION.fullmatch(part)
        if not found:
            unreadable.append(part)
            continue
        letter, digits, sign = found.groups()
        value = float(digits)
        if letter == "S":
            if sign != "-":
                step = step._replace(min_speed_kt=value)
            if sign != "+":
                step = step._replace(max_speed_kt=value)
        else:
            feet = _altitude_ft(value)
            if sign != "-":
                step = step._replace(floor_ft=feet)
            if sign != "+":
                step = step._replace(ceiling_ft=feet)
    return step, unreadable


def parse_hold(text: str, variation: float) -> PublishedHold:
    """Return the holding pattern in `text`, such as `030|right|1min|S230-`, ignoring odd parts.

    The course in `text` is the magnetic radial away from the fix. `variation` is the magnetic
    variation in degrees, positive to the east.
    """
    hold = PublishedHold()
    for part in _hold_parts(text):
        hold = _with_part(hold, part, variation) or hold
    return hold


def unreadable_hold_parts(text: str) -> list[str]:
    """Return the parts of a holding pattern's `text` that `parse_hold` ignores."""
    return [part for part in _hold_parts(text) if _with_part(PublishedHold(), part, 0) is None]


def _hold_parts(text: str) -> list[str]:
    return [part for part in text.upper().replace(" ", "").split("|") if part]


def _with_part(hold: PublishedHold, part: str, variation: float) -> PublishedHold | None:
    """Return `hold` with what one part of its text says, or None if that cannot be read."""
    if re.fullmatch(_NUMBER, part):
        return hold._replace(inbound=round(float(part) + variation + 180, 1) % 360)
    if part in ("LEFT", "L", "RIGHT", "R"):
        return hold._replace(left=part.startswith("L"))
    if leg := _LEG.fullmatch(part):
        if leg[2] == "MIN":
            return hold._replace(leg_seconds=60 * float(leg[1]))
        return hold._replace(leg_miles=float(leg[1]))
    limit = _RESTRICTION.fullmatch(part)
    if limit is None:
        return None
    letter, digits, sign = limit.groups()
    if letter == "S":
        return hold._replace(knots=float(digits))
    if sign != "-":
        hold = hold._replace(floor_ft=_altitude_ft(float(digits)))
    if sign != "+":
        hold = hold._replace(ceiling_ft=_altitude_ft(float(digits)))
    return hold


def _altitude_ft(value: float) -> float:
    return value * 100 if value <= _MAX_FLIGHT_LEVEL else value


def _parse_degrees(value: object, coordinate: str, hemispheres: str, max_degrees: int) -> float:
    degrees = math.nan
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= max_degrees:
        degrees = value
    elif isinstance(value, str) and (found := _ANGLE.fullmatch(value.strip().upper())):
        # After minutes and seconds, a last S is the unit if the hemisphere has been given.
        sign = found[1] or found[5] or ("S" if value.strip().endswith("S") else "+")
        whole, minutes, seconds = (float(part or 0) for part in found.group(2, 3, 4))
        # Published files have 60 seconds and more, which openScope simply adds up.
        if sign in f"{hemispheres}+-" and max(minutes, seconds) < 100:
            degrees = whole + minutes / 60 + seconds / 3600
            if sign in "SW-":
                degrees = -degrees
    if not abs(degrees) <= max_degrees:
        example = f"{hemispheres[0]}53d25m17.0"
        raise FileError(
            f"{quote(value)} is not a {coordinate} like {example}, within {max_degrees}°"
        )
    return degrees
