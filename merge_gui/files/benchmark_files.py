"""Reader of two public benchmark formats for aircraft landing: OR-Library's and the ddo solver's.

Both consist of numbers separated by white space, and the count of numbers tells them apart.
The manual gives their layouts.
"""

import re
from typing import Any

from merge_gui.files.errors import FileError, error_context
from solvers import Aircraft, ClassSeparation, PairSeparation, Scenario
from solvers.model.points import runways
from solvers.validation import MAX_AIRCRAFT, MAX_AIRCRAFT_WITH_PAIRS, quote, whole

_NUMBERS_ONLY = re.compile(r"\s*\d+\s+[-+\d][-+.\deE\s]*")


def looks_like_benchmark(text: str) -> bool:
    """Return whether `text` begins with three or more numbers, of which the first is whole."""
    head = text[:60].split()[:8]
    return len(head) > 2 and _NUMBERS_ONLY.fullmatch(" ".join(head)) is not None


def read_benchmark(text: str, title: str) -> Scenario:
    """Return the scenario in a benchmark file's `text`, with the given `title`.

    Times are taken as seconds, and aircraft are numbered from 1. Raises `FileError` if the text
    fits neither format, and `ScenarioError` if a value is out of range.
    """
    first_number = _parse_number(text.split(maxsplit=1)[0], 1)
    count = whole(first_number, "the number of aircraft", 1, MAX_AIRCRAFT)
    words = text.split(maxsplit=_orlib_length(MAX_AIRCRAFT_WITH_PAIRS))
    classes = int(words[1]) if words[1].isdecimal() and len(words[1]) < 5 else 0
    is_ddo = classes > 0 and len(words) == 3 + 3 * count + classes**2
    is_orlib = len(words) == _orlib_length(count)
    if not is_ddo and count > MAX_AIRCRAFT_WITH_PAIRS:
        raise FileError(
            f"{count:,} aircraft are over the limit of {MAX_AIRCRAFT_WITH_PAIRS:,} "
            "for a file with a separation for each pair"
        )
    if not is_orlib and not is_ddo:
        raise FileError(
            f"an OR-Library file of {count} aircraft has {_orlib_length(count):,} numbers, "
            f"and this one has {len(words):,}"
        )
    numbers = [_parse_number(word, place) for place, word in enumerate(words, start=1)]
    scenario = _read_orlib(numbers, count) if is_orlib else _read_ddo(numbers, count, classes)
    return scenario.replace(title=title)


def _orlib_length(count: int) -> int:
    """The file opens with two numbers. Each aircraft then has six, and a row of separations."""
    return 2 + count * (6 + count)


def _read_orlib(numbers: list[Any], count: int) -> Scenario:
    aircraft, pairs = [], []
    for index in range(count):
        start = 2 + index * (count + 6)
        _, earliest, target, latest, early, late, *row = numbers[start : start + count + 6]
        with error_context(f"aircraft {index + 1}"):
            if not earliest <= target <= latest:
                raise FileError(f"its target {target} is outside {earliest} to {latest}")
            limits = {"accelerate": target - earliest, "decelerate": latest - target}
            weights = {"early_weight": early, "late_weight": late}
            aircraft.append(Aircraft(str(index + 1), target, **limits, **weights))
        pairs.append(tuple(row))
    return Scenario(tuple(aircraft), PairSeparation(tuple(pairs)))


def _read_ddo(numbers: list[Any], count: int, classes: int) -> Scenario:
    aircraft = []
    for index in range(count):
        target, latest, wake = numbers[3 + 3 * index : 6 + 3 * index]
        aircraft.append(
            Aircraft(
                str(index + 1), target, accelerate=0, decelerate=latest - target, wake=str(wake)
            )
        )
    cells = numbers[3 + 3 * count :]
    rows = tuple(tuple(cells[row * classes : (row + 1) * classes]) for row in range(classes))
    separation = ClassSeparation(tuple(map(str, range(classes))), rows)
    runway_count = numbers[2]
    points = () if runway_count == 1 else runways(runway_count)
    return Scenario(tuple(aircraft), separation, points=points)


def _parse_number(word: str, place: int) -> float:
    try:
        return int(word) if word.isdecimal() else float(word)
    except ValueError:
        raise FileError(f"value {place:,} is {quote(word)}, which is not a number") from None
