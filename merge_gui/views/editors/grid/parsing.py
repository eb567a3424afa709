"""Parsers for the text that is typed into cells. Each raises `ScenarioError` for invalid text."""

import re

from merge_gui.files.times import parse_typed_time
from solvers import Scenario, ScenarioError
from solvers.validation import quote

_DURATION = re.compile(r"\+?([0-9]{1,9})(?::([0-5][0-9]))?(?::([0-5][0-9]))?\s*s?")


def parse_duration(text: str) -> int:
    """Parse a duration such as `90`, `90 s`, `1:30` or `1:00:30`, and return seconds."""
    match = _DURATION.fullmatch(text)
    if match is None:
        raise ScenarioError(f"{quote(text)} is not a duration: type seconds (90) or minutes (1:30)")
    parts = [int(part) for part in match.groups() if part is not None]
    return sum(part * 60**power for power, part in enumerate(reversed(parts)))


def parse_signed_duration(text: str) -> int:
    """Parse a duration that may have a minus sign, and return seconds."""
    negative = text.startswith(("-", "−"))
    return -parse_duration(text[1:].lstrip()) if negative else parse_duration(text)


def parse_number(text: str) -> float:
    """Parse a number with a decimal point or a decimal comma."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ScenarioError(f"{quote(text)} is not a number") from None


def parse_clock_time(scenario: Scenario, text: str, near: int) -> int:
    """Parse a clock time into scenario seconds, on the day that puts it closest to `near`."""
    return parse_typed_time(text, scenario.start, near)
