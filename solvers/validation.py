"""The limits of a scenario, and the functions that validate values while one is built.

Each validating function takes the `value` and a `place`, which names the value in the error
message, such as "aircraft 'A': nominal". It returns the value in its proper type, or raises
`ScenarioError`. `MAX_WINDOW`, `MAX_SPAN` and `MAX_TIME` are in seconds.
"""

import math
from collections.abc import Sequence
from numbers import Integral, Real

MAX_AIRCRAFT = 20_000
MAX_AIRCRAFT_WITH_PAIRS = 2_000
MAX_POINTS = 32
MAX_FINALS = 8
MAX_POINTS_ON_A_BRANCH = 8
MAX_BRANCHES = 32
MAX_WINDOW = 6 * 3600
MAX_SPAN = 31 * 86_400
# Room for Unix times, while every sum of times stays exact in a float.
MAX_TIME = 10**10
# Keeps the cost of the largest scenario finite and its differences meaningful.
MAX_COEFFICIENT = 1e9

_MAX_QUOTED_CHARACTERS = 60


class ScenarioError(ValueError):
    """Raised for a value that the model cannot accept.

    The message names the value and the cause.
    """


def quote(value: object) -> str:
    """Return the `repr` of `value` for an error message, shortened if it is long."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a number of more than 38 digits"
    quoted = repr(value)
    if len(quoted) <= _MAX_QUOTED_CHARACTERS:
        return quoted
    return quoted[: _MAX_QUOTED_CHARACTERS - len("...")] + "..."


def number(
    value: object, place: str, low: float = 0, high: float = MAX_COEFFICIENT, limit: str = ""
) -> float:
    """Validate a finite number from `low` to `high`, and return it as a float.

    `limit` explains `high` in the error message. True and False are not accepted as numbers.
    """
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ScenarioError(f"{place} must be a number, not {quote(value)}")
    exact = int(value) if isinstance(value, Integral) else float(value)
    if isinstance(exact, float) and not math.isfinite(exact):
        name = "NaN" if math.isnan(exact) else "infinity"
        raise ScenarioError(f"{place} must be a finite number, not {name}")
    if exact < low:
        rule = "must not be negative" if low == 0 else f"must be at least {low:,.12g}"
        raise ScenarioError(f"{place} {rule}, but is {quote(exact)}")
    if exact > high:
        most = f"{high:,.12g}" + (f" ({limit})" if limit else "")
        raise ScenarioError(f"{place} must be at most {most}, but is {quote(exact)}")
    return float(exact)


def whole(value: object, place: str, low: int, high: int, limit: str = "") -> int:
    """Validate a whole number from `low` to `high`, and return it as an int.

    90.0 counts as whole. `limit` explains `high` in the error message.
    """
    if type(value) is int and low <= value <= high:
        return value
    checked = number(value, place, low, high, limit)
    if not checked.is_integer():
        raise ScenarioError(f"{place} must be a whole number, not {checked}")
    return int(checked)


def instant(value: object, place: str) -> int:
    """Validate a time in whole seconds, within ±`MAX_TIME`."""
    return whole(value, place, -MAX_TIME, MAX_TIME)


def allowance(value: object, place: str, low: int = 0) -> int:
    """Validate the whole seconds that an aircraft can gain or lose, from `low` to `MAX_WINDOW`."""
    return whole(value, place, low, MAX_WINDOW, "the limit of a window is 6 hours")


def shift(value: object, place: str) -> int:
    """Validate whole seconds that may be negative, within ±`MAX_WINDOW`."""
    return allowance(value, place, -MAX_WINDOW)


def text(value: object, place: str) -> str:
    """Validate a string that can be stored as UTF-8. It may be empty."""
    if not isinstance(value, str):
        raise ScenarioError(f"{place} must be text, not {quote(value)}")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ScenarioError(f"{place} is not valid Unicode text: {quote(value)}") from None
    return value


def name(value: object, place: str) -> str:
    """Validate a string that identifies something, and so must not be blank."""
    checked = text(value, place)
    if not checked.strip():
        raise ScenarioError(f"{place} must not be empty")
    return checked


def require_distinct(names: Sequence[str], what: str) -> None:
    """Raise `ScenarioError` if one of `names` occurs twice. `what` says what they are names of."""
    first_place: dict[str, int] = {}
    for place, each in enumerate(names, start=1):
        if first_place.setdefault(each, place) != place:
            raise ScenarioError(
                f"{what} {quote(each)} is repeated (entries {first_place[each]} and {place})"
            )


def set_fields(frozen: object, **values: object) -> None:
    """Set fields of the frozen dataclass `frozen`. Use it only while that object is being built."""
    for field, value in values.items():
        object.__setattr__(frozen, field, value)
