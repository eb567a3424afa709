"""Parsing of a single table cell as a number, a time of day, a date, or a date with a time."""

import functools
import re
import unicodedata
from datetime import date, datetime, timedelta
from typing import NamedTuple

from merge_gui.files.tables.calendar_words import translate_date
from merge_gui.files.times import CLOCK, clock_seconds
from solvers.model.clock import DAY_S

SPREADSHEET_EPOCH = date(1899, 12, 30)
UNIX_EPOCH = date(1970, 1, 1)

_BLANKS = {"", "na", "n/a", "#n/a", "null", "none", "-", "--", "–", "—", "--:--", "<na>", "\\n"}
# Data frames write a missing value like this. The case matters, because NAN or NAT may be a name.
_MISSING = {"NaN", "nan", "NaT"}
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,2})?", re.ASCII)
_NUMBER_WITH_THOUSANDS = re.compile(
    r"[-+]?\d{1,3}(([ '’])\d{3})+([.,]\d+)?|[-+]?\d{1,3}(,\d{3})+\.\d+", re.ASCII
)
_ZONE = (
    r"\s*(?P<zone>z|utc|gmt|(?:utc|gmt)?\s*"
    r"(?P<sign>[-+])(?P<zone_hours>\d\d?):?(?P<zone_minutes>\d\d)?(?:\s*utc)?)?"
)
_DATE_TIME_ZONE = re.compile(
    rf"(?:(?P<date>.*?[^\s,])(?:,?\s+|(?<=\d)t))??{CLOCK}{_ZONE}(?:\s*\(?(?P<days>\+\d)\s*d\)?)?",
    re.IGNORECASE | re.ASCII,
)
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)", re.ASCII)
YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)", re.ASCII)
# Hours ahead of UTC. A name with several meanings has the one that American flight trackers use.
_ZONE_HOURS = {"wet": 0, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3}
_ZONE_HOURS |= {"msk": 3, "мск": 3, "edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6}
_ZONE_HOURS |= {"mst": -7, "pdt": -7, "pst": -8}
_MAX_TIME_LENGTH = 60
_MAX_NUMBER_LENGTH = 40
_MAX_UTC_OFFSET_S = 14 * 3600


class ParsedTime(NamedTuple):
    """A time read from a cell, with its date and its UTC offset if the cell gives them."""

    seconds: float
    """Seconds since midnight. A time on a following day has more than 24 hours of them."""
    day: date | None = None
    offset: int | None = None
    """Seconds ahead of UTC."""


def is_blank(text: str) -> bool:
    """Return whether `text` is empty or marks a missing value, as `N/A` and `--` do."""
    return text.lower() in _BLANKS or text in _MISSING


def parse_number(text: str) -> float | None:
    """Return the number in `text`, or None if it is not a number.

    It may have a decimal point or comma. Thousands may be separated by spaces or apostrophes, or
    by commas if there is also a decimal point.
    """
    text = _normalise(text)
    if _NUMBER_WITH_THOUSANDS.fullmatch(text):
        text = re.sub(r"[ '’]|,(?=.*\.)", "", text)
    if len(text) < _MAX_NUMBER_LENGTH and _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    return None


@functools.lru_cache(maxsize=4096)
def parse_time(text: str, *, day_first: bool) -> ParsedTime | None:
    """Return the time of day in `text`, with any date and time zone, or None if it has none.

    `day_first` says whether a date like 01/02/2026 has the day before the month. A bare number
    such as `0815` is not read here, because only its whole column can show what it means.
    """
    text = _standardise_time(_normalise(text))
    match = _DATE_TIME_ZONE.fullmatch(text) if len(text) < _MAX_TIME_LENGTH else None
    if match is None:
        return None
    seconds = clock_seconds(match)
    if seconds is None:
        return None
    day = None
    if match["date"]:
        day = parse_date(match["date"], day_first=day_first)
        if day is None or seconds > DAY_S:
            return None
    offset = 0 if match["zone"] else None
    if match["sign"]:
        offset = int(match["zone_hours"]) * 3600 + int(match["zone_minutes"] or 0) * 60
        if offset > _MAX_UTC_OFFSET_S:
            return None
        if match["sign"] == "-":
            offset = -offset
        # Timetables write the next day as "00:20 +1", whereas a UTC offset has two digits.
        if day is None and match["zone"].strip() in ("+1", "+2"):
            return ParsedTime(seconds + DAY_S * int(match["zone_hours"]))
    return ParsedTime(seconds + DAY_S * int(match["days"] or 0), day, offset)


def _standardise_time(text: str) -> str:
    """Rewrite compact times with colons, and the name of a time zone as an offset."""
    # 0815Z
    text = re.sub(r"(?i)^(\d\d)(\d\d)z$", r"\1:\2z", text)
    # 20260114T081500
    text = re.sub(r"(?i)^(\d{8}t\d\d)(\d\d)(\d\d)", r"\1:\2:\3", text)
    # 202601140815, with or without seconds
    text = re.sub(r"^(20\d{6})(\d\d)(\d\d)(\d\d)?$", r"\1 \2:\3:\4", text).removesuffix(":")
    # 8pm
    text = re.sub(r"(?i)^(\d\d?)\s?([ap]m)$", r"\1:00 \2", text)
    clock, _, last_word = text.rpartition(" ")
    if last_word.lower() in _ZONE_HOURS:
        return f"{clock}{_ZONE_HOURS[last_word.lower()]:+03}:00"
    if last_word.lower() in ("uhr", "lt", "h", "hrs"):
        return clock
    return text


@functools.lru_cache(maxsize=4096)
def parse_date(text: str, *, day_first: bool) -> date | None:
    """Return the date in `text`, or None if it is not a complete and valid date.

    It may be in figures or words, a spreadsheet's count of days, or a Unix time at midnight.
    `day_first` says whether a date like 01/02/2026 has the day before the month.
    """
    text = _normalise(text)
    try:
        if match := _YEAR_FIRST.fullmatch(text):
            return date(int(match[1]), int(match[3]), int(match[4]))
        if match := YEAR_LAST.fullmatch(text):
            first, _, second, year = match.groups()
            day, month = (first, second) if day_first else (second, first)
            century = 2000 if len(year) == 2 else 0
            return date(century + int(year), int(month), int(day))
        if re.fullmatch(r"[0-9]{5}", text):
            return SPREADSHEET_EPOCH + timedelta(days=int(text))
        if re.fullmatch(r"1[0-9]{7}00(000)?", text):
            # A local midnight lies within half a day of midnight in UTC.
            return UNIX_EPOCH + timedelta(days=round(int(text[:10]) / DAY_S))
        has_word = len(text) < _MAX_TIME_LENGTH and re.search(r"[^\W\d]{2}", text)
        if has_word and len(re.findall(r"\d+", text)) > 1:
            return _parse_date_in_words(text, day_first)
    except (ValueError, OverflowError):
        return None
    return None


def looks_like_time(text: str) -> bool:
    """Return whether `text` is a written time of day, with or without a date."""
    return any(parse_time(text, day_first=order) for order in (True, False))


def date_in_cell(text: str, *, day_first: bool) -> date | None:
    """Return the date in `text`, whether or not a time follows it, or None if it has none.

    `day_first` says whether a date like 01/02/2026 has the day before the month.
    """
    moment = parse_time(text, day_first=day_first)
    return moment.day if moment else parse_date(text, day_first=day_first)


def looks_like_date(text: str) -> bool:
    """Return whether `text` is a date with no time. A bare number like 20260114 does not count."""
    if text.isdecimal() or looks_like_time(text):
        return False
    return any(parse_date(text, day_first=order) for order in (True, False))


def _parse_date_in_words(text: str, day_first: bool) -> date | None:
    from dateutil import parser

    text = translate_date(text)
    if not re.search(r"[^\W\d]", text):
        return parse_date(text, day_first=day_first)
    text = re.sub(r"(?<=\d)\. ", " ", text)
    # dateutil takes any missing part from the default, so the date is complete only if two
    # different defaults give the same result. Both are in leap years, to allow 29 February.
    one = parser.parse(text, default=datetime(2004, 1, 1), ignoretz=True).date()
    other = parser.parse(text, default=datetime(2012, 3, 3), ignoretz=True).date()
    return one if one == other else None


def _normalise(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())
