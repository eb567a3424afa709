"""The date of each row of a table, and the detection of whether dates put the day first."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from merge_gui.files.tables.calendar_words import MONTHS
from merge_gui.files.tables.cells import (
    SPREADSHEET_EPOCH,
    UNIX_EPOCH,
    YEAR_LAST,
    is_blank,
    parse_number,
)
from merge_gui.files.tables.options import OpenQuestion
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.yearless import DAY_AND_MONTH
from solvers.validation import quote

DATE_PARTS = ("year", "month", "day")
# Spreadsheets and data frames give one of these dates to a time that has no date.
PLACEHOLDER_DATES = (SPREADSHEET_EPOCH, date(1899, 12, 31), date(1900, 1, 1), UNIX_EPOCH)

_MONTHS = dict(enumerate(MONTHS, start=1))
_WEEKDAY = re.compile(r"^[^\W\d]+\.?,? ")
# A header may state the format, as in `Date (DD/MM/YYYY)` or `TT.MM.JJ`.
_DAY = r"(?:dd?|tt|jj|дд)"
_MONTH = r"(?:mm?|мм)"
_YEAR = r"(?:yy|jj|aa|гг)"
# The key says whether the day comes first.
_STATED_ORDERS = {
    True: re.compile(rf"(?<![^\W_]){_DAY}[\W_]?{_MONTH}[\W_]?{_YEAR}|\bdmy\b", re.IGNORECASE),
    False: re.compile(rf"(?<![^\W_]){_MONTH}[\W_]?{_DAY}[\W_]?{_YEAR}|\bmdy\b", re.IGNORECASE),
}


class _NumericDate(NamedTuple):
    """A date in figures. One of `first` and `second` is the day, and the other is the month."""

    text: str
    first: int
    separator: str
    second: int


def date_texts(table: InputTable, columns: Mapping[str, int]) -> list[str] | None:
    """Return the date of each row of `table` as text, or None if there is no column for it.

    `columns` gives the index of each field's column. Separate day, month and year are joined.
    """
    if "date" in columns:
        return fill_down(table.values(columns["date"]))
    if "day" not in columns:
        return None
    given = [fill_down(table.values(columns[part])) for part in DATE_PARTS if part in columns]
    parts = list(zip(*given, strict=True))
    joined = {each: _join_date_parts(each) for each in set(parts)}
    return [joined[each] for each in parts]


def fill_down(texts: Iterable[str]) -> list[str]:
    """Return `texts` with each empty cell replaced by the one above, as merged cells are meant."""
    filled = []
    above = ""
    for text in texts:
        above = text or above
        filled.append(above)
    return filled


def day_comes_first(
    whole: InputTable, own: Mapping[int, Sequence[str]], notes: list[str], *, yearless: bool
) -> bool:
    """Decide whether dates like 01/02/2026 have the day before the month.

    Parameters
    ----------
    whole : InputTable
        The unfiltered table. Its other cells and its headers are used as evidence.
    own : mapping of int to sequence of str
        The cells that are to be read, by the index of their column.
    notes : list of str
        A sentence is appended if the order is assumed from the dots in a date.
    yearless : bool
        Whether the dates have no year, as in `15.01`.

    Returns
    -------
    bool
        True if the day comes first, or if the order makes no difference.

    Raises
    ------
    OpenQuestion
        If the evidence is missing or contradictory.
    """
    ambiguous = [
        (column, found)
        for column, texts in own.items()
        for found in _numeric_dates(texts, yearless=yearless)
        if found.first != found.second
    ]
    if not ambiguous:
        return True
    for orders in _order_evidence(whole, own, yearless):
        if len(orders) == 1:
            return orders.pop()
        if len(orders) > 1:
            break
    column, example = ambiguous[0]
    if all(found.separator == "." and found.second <= 12 for _, found in ambiguous):
        notes.append(f"Dates like {example.text} were read day first; --date-order changes that.")
        return True
    place = f"the date {example.text} in column {quote(whole.headers[column])}"
    question = f"{place} may have the day or the month first"
    raise OpenQuestion(
        f"{question}: add --date-order day-first or --date-order month-first",
        "date_order",
        question,
    )


def _order_evidence(
    whole: InputTable, own: Mapping[int, Sequence[str]], yearless: bool
) -> Iterator[set[bool]]:
    """Yield the orders (True for day first) that each source supports, the most relevant first."""
    yield _orders_shown_by_dates((text for texts in own.values() for text in texts), yearless)
    yield _orders_stated_in_headers(whole.headers[column] for column in own)
    yield _orders_shown_by_dates(
        (text for column in own for text in whole.values(column)), yearless
    )
    yield _orders_stated_in_headers(whole.headers)
    yield _orders_shown_by_dates((cell for row in whole.rows for cell in row.cells), False)


def _orders_stated_in_headers(headers: Iterable[str]) -> set[bool]:
    return {
        day_first
        for header in headers
        for day_first, pattern in _STATED_ORDERS.items()
        if pattern.search(header)
    }


def _orders_shown_by_dates(texts: Iterable[str], yearless: bool) -> set[bool]:
    """A number from 13 to 31 can only be the day, so its position shows the order."""
    orders = set()
    for found in _numeric_dates(texts, yearless=yearless):
        if found.second <= 12 < found.first <= 31:
            orders.add(True)
        elif found.first <= 12 < found.second <= 31:
            orders.add(False)
    return orders


def _numeric_dates(texts: Iterable[str], *, yearless: bool) -> list[_NumericDate]:
    pattern = DAY_AND_MONTH if yearless else YEAR_LAST
    matches = (pattern.match(_WEEKDAY.sub("", text)) for text in dict.fromkeys(texts))
    return [_NumericDate(each[0], int(each[1]), each[2], int(each[3])) for each in matches if each]


def _join_date_parts(parts: tuple[str, ...]) -> str:
    """Join the cells (year, month, day), (month, day) or (day,) into the text of one date."""
    if any(map(is_blank, parts)):
        return ""
    values = [parse_number(part) for part in parts]
    numbers = [int(value) for value in values if value is not None and 0 < value < 10_000]
    if len(numbers) < len(parts):
        # The month may be a word.
        return " ".join(reversed(parts))
    if len(numbers) == 3:
        year, month, day = numbers
        if year < 100:
            year += 2000
        return f"{year}-{month:02}-{day:02}"
    if len(numbers) == 2:
        month, day = numbers
        return f"{day} {_MONTHS.get(month, '?')}"
    return str(numbers[0])
