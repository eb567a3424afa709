"""Warnings that an arrival list may have code-shares, or flights to several airports.

A code-share is one aircraft listed under several flight numbers. No row is removed here.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from merge_gui.files.tables.cells import is_blank
from merge_gui.files.tables.columns.contents import ColumnProfile
from merge_gui.files.tables.headers import vocabulary
from merge_gui.files.tables.sources.grid import Row
from merge_gui.files.tables.wording import format_option, row_numbers, short_list
from merge_gui.wording import format_count
from solvers import Aircraft
from solvers.validation import quote

Flights = Sequence[tuple[Row, Aircraft]]
"""The imported rows, each with the aircraft that was made from it."""

_ORIGIN = vocabulary(
    """origin from adep orig откуда von herkunft provenance origen procedencia origem apname city
    город"""
)
_IDENTIFYING_WORDS = {
    "stand": vocabulary("stand stnd gate bay pos стоянка выход ausgang porte puerta"),
    "registration": vocabulary("registration reg tail tailnum icao24 hex"),
}
_DESTINATION = vocabulary("dest destination ades destino куда ziel to")
_AIRPORT = vocabulary("airport iata icao")
_MAX_EXAMPLES = 4


def code_share_notes(flights: Flights, columns: Sequence[ColumnProfile]) -> list[str]:
    """Return a warning if `columns` mark or suggest code-shares among `flights`; otherwise []."""
    return _marked_code_shares(flights, columns) or _likely_code_shares(flights, columns)


def destination_notes(flights: Flights, columns: Sequence[ColumnProfile]) -> list[str]:
    """Return a warning if one of `columns` gives `flights` several destinations; otherwise []."""
    for column in columns:
        arrival_airport = column.words & {"arrival", "arr"} and column.words & _AIRPORT
        if (column.words & _DESTINATION or arrival_airport) and _holds_airports(column):
            cells = (row.cells[column.index] for row, _ in flights)
            counts = Counter(cell for cell in cells if not is_blank(cell))
            if len(counts) < 2:
                return []
            advice = format_option("where", f"{column.header}={counts.most_common(1)[0][0]}")
            return [
                f"The flights go to {len(counts):,} airports by {quote(column.header)}, and were "
                f"all put in one stream; {advice} keeps the busiest."
            ]
    return []


def _holds_airports(column: ColumnProfile) -> bool:
    if column.words & {"gate", "terminal", "state", "country"}:
        return False
    return column.share(_looks_like_airport_code) > 0.8


def _looks_like_airport_code(cell: str) -> bool:
    return cell.isalpha() and cell.isupper() and len(cell) in (3, 4)


def _marked_code_shares(flights: Flights, columns: Sequence[ColumnProfile]) -> list[str]:
    """Find the code-shares that the flight data services AeroDataBox and aviationstack mark.

    The first has a status for them. The second gives the number of the operating flight.
    """
    for column in columns:
        if "codeshare" not in column.key or not column.sample:
            continue
        if "codeshared" in column.words and "number" in column.words:
            rows = [row.number for row, _ in flights if row.cells[column.index]]
            condition = "="
        else:
            rows = [row.number for row, _ in flights if row.cells[column.index] == "IsCodeshared"]
            condition = "!=IsCodeshared"
        if rows:
            option = format_option("where", column.header + condition)
            return [
                f"Column {quote(column.header)} marks code-shares in {row_numbers(rows)}, each "
                f"counted as an aircraft; {option} drops them."
            ]
    return []


def _likely_code_shares(flights: Flights, columns: Sequence[ColumnProfile]) -> list[str]:
    """Find rows that have the same time, and the same origin, stand and registration if given."""
    filled = [column for column in columns if column.filled > 0.5 and not column.holds_clocks]
    compared = _identifying_columns(filled)
    destinations = [each for each in filled if each.words & _DESTINATION and _holds_airports(each)]
    ids_by_details = defaultdict(list)
    for row, aircraft in flights:
        cells = [row.cells[index] for index in compared.values()]
        if not all(map(is_blank, cells)):
            destination = row.cells[destinations[0].index] if destinations else ""
            ids_by_details[aircraft.nominal, destination, *cells].append(aircraft.id)
    groups = [ids for ids in ids_by_details.values() if len(ids) > 1]
    if not groups:
        return []
    *others, last = ["time", *compared]
    examples = short_list([short_list(ids, _MAX_EXAMPLES, " = ") for ids in groups], _MAX_EXAMPLES)
    rows = format_count(sum(map(len, groups)), "row")
    return [
        f"{rows} share {', '.join(others)} and {last}, so they "
        f"may be code-shares of {len(groups):,} aircraft, yet each was counted: {examples}."
    ]


def _identifying_columns(columns: Sequence[ColumnProfile]) -> dict[str, int]:
    """Return the index of the first column for each of origin, stand and registration."""
    found = {}
    for column in columns:
        is_departure_airport = column.is_of_departure and column.words & _AIRPORT
        if (
            column.words & _ORIGIN or is_departure_airport
        ) and not column.words & _IDENTIFYING_WORDS["stand"]:
            found["origin"] = column.index
            break
    for column in reversed(columns):
        for name, header_words in _IDENTIFYING_WORDS.items():
            if column.words & header_words:
                found[name] = column.index
    return found
