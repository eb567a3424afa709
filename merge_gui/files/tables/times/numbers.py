"""Interpretation of bare numbers in a column of times: 1455 may be seconds, minutes or 14:55.

The possible forms are "seconds", "minutes", "hhmm" (a time of day without its colon), "spreadsheet"
(days, with the time of day as the fraction) and "unix" (seconds or milliseconds since 1970).
"""

import re
from collections.abc import Sequence
from datetime import timedelta
from typing import Literal

from merge_gui.files.tables import headers
from merge_gui.files.tables.cells import (
    SPREADSHEET_EPOCH,
    UNIX_EPOCH,
    ParsedTime,
    looks_like_time,
    parse_number,
)
from merge_gui.files.tables.options import OpenQuestion
from solvers.model.clock import DAY_S
from solvers.validation import quote

MAX_DAY_FRACTION = 1.5
"""A spreadsheet time with no date is below this many days: noon of the following day."""

# The years 2001 to 2096.
_MIN_UNIX_S = 10**9
_MAX_UNIX_S = 4 * 10**9
# The years 1982 to 2091.
_MIN_SPREADSHEET_DAY = 30_000
_MAX_SPREADSHEET_DAY = 70_000
_MAX_SPAN_DAYS = 32

_HHMM = re.compile(r"(\d\d?)\.?(\d\d)", re.ASCII)
_HHMMSS = re.compile(r"(\d\d)(\d\d)(\d\d)", re.ASCII)
_MM = re.compile(r"\d\d?", re.ASCII)
_LEADING_ZERO = re.compile(r"0\d{3}(\d\d)?")
_TIMETABLE_WORDS = headers.vocabulary("arr arrival sta sched scheduled crs")
# Six in ten counts of seconds are also valid as hhmm, so this many are not all valid by chance.
_CONVINCING_COUNT = 20
# Times of day, written as hhmm.
_ONE_AM = 100
_FIVE_AM = 500
_TEN_AM = 1000


def is_unix(number: float) -> bool:
    """Return whether `number` is a plausible Unix time, in seconds or in milliseconds."""
    return any(_MIN_UNIX_S <= number / per_second < _MAX_UNIX_S for per_second in (1, 1000))


def parse_hhmm(text: str, *, dotted: bool = False) -> int | None:
    """Return the seconds since midnight for `text` like `0815`, `815.0` or `081530`, or None.

    `dotted` says that the column writes 08:15 as `8.15`, so that `8` is 08:00 and not 00:08.
    """
    text = text.replace(",", ".")
    if not dotted:
        text = re.sub(r"\.0*$", "", text)
    elif short := re.fullmatch(r"(\d\d?)(?:\.(\d?))?", text):
        # A spreadsheet has dropped the zeros that ended 8.30 or 9.00.
        text = f"{short[1]}.{short[2] or 0}0"
    hour = second = 0
    if found := _HHMM.fullmatch(text):
        hour, minute = map(int, found.groups())
    elif found := _HHMMSS.fullmatch(text):
        hour, minute, second = map(int, found.groups())
    elif _MM.fullmatch(text):
        minute = int(text)
    else:
        return None
    seconds = hour * 3600 + minute * 60 + second
    return seconds if minute < 60 and second < 60 and seconds <= DAY_S else None


def is_dotted(texts: Sequence[str]) -> bool:
    """Return whether the column with the cells `texts` writes 08:15 as `8.15` and not as `815`."""
    numbers = {text: number for text in set(texts) if (number := parse_number(text)) is not None}
    dotted_count = sum(bool(re.fullmatch(r"\d\d?[.,]\d\d", text)) for text in numbers)
    undotted_count = sum(number >= _ONE_AM for number in numbers.values())
    return dotted_count > undotted_count


def parse_number_as_time(
    text: str, form: str | None, unit_s: int, *, dotted: bool
) -> ParsedTime | None:
    """Read a bare number as a time.

    Parameters
    ----------
    text : str
        The cell.
    form : {"seconds", "minutes", "hhmm", "spreadsheet", "unix"} or None
        The meaning of numbers in its column. None means that they are not times.
    unit_s : int
        For the form "seconds", the seconds in the header's unit: 60 under `ETA (min)`, else 1.
    dotted : bool
        For the form "hhmm", whether the column writes 08:15 as `8.15`.

    Returns
    -------
    ParsedTime or None
        None if `text` is not a valid number of that form.
    """
    number = parse_number(text)
    if number is None:
        return None
    if form == "seconds":
        return ParsedTime(number * unit_s)
    if form == "minutes":
        return ParsedTime(number * 60)
    if form == "hhmm":
        seconds = parse_hhmm(text, dotted=dotted)
        return None if seconds is None else ParsedTime(seconds)
    if form == "spreadsheet" and 0 <= number < _MAX_SPREADSHEET_DAY:
        if number < _MIN_SPREADSHEET_DAY:
            return ParsedTime(round(number * DAY_S, 1))
        return ParsedTime(round(number % 1 * DAY_S, 1), SPREADSHEET_EPOCH + timedelta(int(number)))
    if form == "unix" and is_unix(number):
        unix_s = number if number < _MAX_UNIX_S else number / 1000
        return ParsedTime(unix_s % DAY_S, UNIX_EPOCH + timedelta(unix_s // DAY_S), offset=0)
    return None


def detect_number_form(header: str, texts: Sequence[str], *, dated: bool) -> tuple[str | None, str]:
    """Decide what the bare numbers in a column of times mean.

    Parameters
    ----------
    header : str
        The column's header.
    texts : sequence of str
        Its cells.
    dated : bool
        Whether the rows also have dates, which makes times of day more likely.

    Returns
    -------
    form : {"seconds", "hhmm", "spreadsheet", "unix"} or None
        None if there are no bare numbers, or only stray ones among written times.
    note : str
        A sentence for the user, or "".

    Raises
    ------
    OpenQuestion
        If the numbers can be read in more than one way.
    """
    numbers = {
        text: number
        for text in dict.fromkeys(texts)
        if (number := parse_number(text)) is not None and not looks_like_time(text)
    }
    if not numbers:
        return None, ""
    example = max(numbers, key=len)
    read_as = f"Numbers like {example} were read as"
    has_unit = headers.unit_seconds(header) is not None
    if not has_unit and _are_spreadsheet_times(list(numbers.values())):
        return "spreadsheet", f"{read_as} spreadsheet times, counted in days."
    if sum(map(is_unix, numbers.values())) >= len(numbers) / 2:
        return "unix", f"{read_as} Unix times."
    if has_unit:
        return "seconds", ""
    has_written_times = any(":" in text for text in texts)
    verdict = _are_hhmm(header, numbers, dotted=is_dotted(texts))
    if verdict == "yes":
        return "hhmm", f"{read_as} hours and minutes; --time-format changes that."
    # Mergepoint's own header `nominal` means seconds, unless the table suggests times of day.
    defaults_to_seconds = (
        headers.header_key(header) == "nominal" and not has_written_times and not dated
    )
    if verdict == "maybe" and not defaults_to_seconds:
        raise _time_format_question(
            f"{example} in column {quote(header)} may be seconds or a time of day",
            "add --time-format seconds, --time-format minutes or --time-format hhmm",
        )
    if has_written_times:
        return None, ""
    like_thousands = [text for text in numbers if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text)]
    if like_thousands and len(like_thousands) == sum(not text.isdecimal() for text in numbers):
        raise _time_format_question(
            f"{like_thousands[0]} in column {quote(header)} may have thousands or decimals",
            "remove the separators, or add --time-format seconds for decimals",
        )
    return "seconds", f"{read_as} seconds; --time-format minutes or hhmm changes that."


def _are_spreadsheet_times(numbers: Sequence[float]) -> bool:
    low, high = min(numbers), max(numbers)
    are_times_of_day = low >= 0 and high < MAX_DAY_FRACTION
    are_dated = low > _MIN_SPREADSHEET_DAY and high < min(
        low + _MAX_SPAN_DAYS, _MAX_SPREADSHEET_DAY
    )
    has_fractions = any(number % 1 for number in numbers)
    return has_fractions and (are_times_of_day or are_dated)


def _are_hhmm(
    header: str, numbers: dict[str, float], *, dotted: bool
) -> Literal["yes", "maybe", "no"]:
    """Judge whether a column's distinct `numbers`, keyed by their text, are times of day."""
    valid = {
        text: number
        for text, number in numbers.items()
        if parse_hhmm(text, dotted=dotted) is not None
    }
    invalid_count = len(numbers) - len(valid)
    nearly_all_valid = len(valid) >= 0.9 * len(numbers)
    may_have_one_typo = invalid_count == 1 and len(valid) >= 3
    # A list in seconds begins near zero, and a list of times of day seldom does.
    low, high = min(numbers.values()), max(numbers.values())
    header_words = headers.words(header)
    if "hhmm" in "".join(header_words) and valid:
        return "yes"
    are_half_minutes = all(number % 30 == 0 for number in numbers.values())
    if are_half_minutes and not nearly_all_valid:
        return "no"
    if any(map(_LEADING_ZERO.fullmatch, valid)):
        if nearly_all_valid or (may_have_one_typo and low >= _ONE_AM):
            return "yes"
        return "maybe" if low >= _ONE_AM or invalid_count == 1 else "no"
    if not nearly_all_valid:
        return "maybe" if may_have_one_typo and low >= _FIVE_AM else "no"
    if high >= _TEN_AM and headers.header_key(header) != "nominal":
        # Multiples of 50 are valid as hhmm whatever they mean, so they are no evidence.
        unrounded = [number for number in valid.values() if number % 50]
        distinct_minutes = {number % 100 for number in unrounded}
        if len(unrounded) >= _CONVINCING_COUNT and len(distinct_minutes) > 5:
            return "yes"
        # A data frame turns a timetable's 0815 into 815.0 as soon as one cell is empty.
        are_floats = all(re.search(r"\.0+$", text) for text in numbers)
        is_timetable = not _TIMETABLE_WORDS.isdisjoint(header_words)
        if are_floats and is_timetable and low >= _FIVE_AM and not are_half_minutes:
            return "yes"
    all_are_dotted_times = dotted and invalid_count == 0
    all_have_hours = all_are_dotted_times or all(number >= _ONE_AM for number in valid.values())
    return "maybe" if all_have_hours or high >= _TEN_AM else "no"


def _time_format_question(question: str, advice: str) -> OpenQuestion:
    return OpenQuestion(f"{question}: {advice}", "time_format", question)
