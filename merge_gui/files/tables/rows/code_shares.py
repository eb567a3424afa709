"""Detection of code-shares: one aircraft that an arrival list has under several flight numbers."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from merge_gui.files.tables import headers
from merge_gui.files.tables.cells import is_blank
from merge_gui.files.tables.columns.contents import MAJORITY, ColumnProfile
from merge_gui.files.tables.headers import vocabulary
from merge_gui.files.tables.rows.destinations import destination_column
from merge_gui.files.tables.rows.exclusions import parse_flag
from merge_gui.files.tables.rows.listings import (
    Duplicates,
    Listing,
    group_examples,
    plain_callsign,
    split_callsign,
)
from merge_gui.files.tables.wording import row_numbers
from merge_gui.wording import format_count
from solvers.validation import quote

_ORIGIN = vocabulary(
    """origin from adep orig откуда von herkunft provenance origen procedencia origem apname city
    город"""
)
_IDENTIFYING_WORDS = {
    "stand": vocabulary("stand stnd gate bay pos стоянка выход ausgang porte puerta"),
    "registration": vocabulary("registration reg tail tailnum icao24 hex"),
}
# A column with one of these words may name the flight that the aircraft really flies as.
_OPERATING_WORDS = vocabulary(
    "main master operating operated operator parent prime primary codeshare codeshared cs"
)
_NOT_ORIGIN_WORDS = (
    headers.STATUS | headers.AIRCRAFT | headers.PLACE | vocabulary("country runway rwy airline")
)
_MIN_PLACE_NAME_LETTERS = 3


def find_code_shares(
    listings: Sequence[Listing], columns: Sequence[ColumnProfile], used: Collection[int]
) -> Iterator[Duplicates]:
    """Yield the code-shares among `listings` that `columns` mark, and then those that they suggest.

    `used` has the indices of the columns that give a field of the aircraft.
    """
    unused = [column for column in columns if column.index not in used and column.sample]
    for column in unused:
        if marked := _marked_rows(listings, column):
            yield Duplicates(
                frozenset(marked),
                f"Column {quote(column.header)} marks code-shares in {row_numbers(marked)}",
            )
            shared = set(marked)
            listings = [each for each in listings if each.row.number not in shared]
    yield from _likely_code_shares(listings, unused)


def _marked_rows(listings: Sequence[Listing], column: ColumnProfile) -> list[int]:
    """Return the numbers of the rows that `column` marks as another airline's flight."""
    cells = {each.row.number: each.row.cells[column.index] for each in listings}
    # The flight data service aviationstack fills this column only in a code-share's row.
    if {"codeshared", "number"} <= column.words:
        return [number for number, cell in cells.items() if not is_blank(cell)]
    if column.key in ("iscodeshare", "iscodeshared"):
        return [number for number, cell in cells.items() if parse_flag(cell)]
    # AeroDataBox has a status for them.
    if "codeshare" in column.key and "IsCodeshared" in cells.values():
        return [number for number, cell in cells.items() if cell == "IsCodeshared"]
    return _rows_flown_as_another(listings, column) if column.words & _OPERATING_WORDS else []


def _rows_flown_as_another(listings: Sequence[Listing], column: ColumnProfile) -> list[int]:
    """Return all rows but one of each operating flight that `column` names at one time."""
    by_flight = defaultdict(list)
    for each in listings:
        cell = each.row.cells[column.index]
        operating = cell if split_callsign(cell) else each.callsign
        by_flight[each.time_s, plain_callsign(operating)].append(each)
    marked = []
    for (_, operating), group in by_flight.items():
        callsigns = [plain_callsign(each.callsign) for each in group]
        kept = operating if operating in callsigns else callsigns[0]
        marked += [each.row.number for each in group if plain_callsign(each.callsign) != kept]
    return sorted(marked)


def _likely_code_shares(
    listings: Sequence[Listing], columns: Sequence[ColumnProfile]
) -> Iterator[Duplicates]:
    """Find rows that have the same time, and the same origin, stand and registration if given."""
    filled = [column for column in columns if column.filled > MAJORITY and not column.holds_clocks]
    compared = _identifying_columns(filled)
    # One airline may have two flights from one place at one time, but not on one stand.
    needs_two_airlines = compared.keys() <= {"origin"}
    destination = destination_column(filled)
    places = [column for column in filled if column is not destination]
    if "origin" not in compared and (origin := _unnamed_origin(listings, places)):
        compared = {quote(origin.header): origin.index} | compared
    by_details = defaultdict(list)
    for each in listings:
        cells = [each.row.cells[index] for index in compared.values()]
        if each.callsign and not all(map(is_blank, cells)):
            airport = each.row.cells[destination.index] if destination else ""
            by_details[each.time_s, airport, *map(_comparable, cells)].append(each)
    found = (_one_flight(group, needs_two_airlines) for group in by_details.values())
    groups = [group for group in found if len(group) > 1]
    if groups:
        *others, last = ["time", *compared]
        yield Duplicates(
            frozenset(each.row.number for group in groups for each in group[1:]),
            f"{format_count(sum(map(len, groups)), 'row')} share {', '.join(others)} and {last}, "
            f"so they look like code-shares of {format_count(len(groups), 'flight')}: "
            f"{group_examples(groups)}",
        )


def _one_flight(group: Sequence[Listing], needs_two_airlines: bool) -> list[Listing]:
    """Return the operating flight of `group`, followed by its code-shares.

    Airlines give their code-shares high numbers, so the lowest is taken as the operating flight.
    """
    operating = min(group, key=_flight_number)

    def is_code_share(other: Listing) -> bool:
        if needs_two_airlines and _airline(operating) and _airline(other) == _airline(operating):
            return False
        return plain_callsign(other.callsign) != plain_callsign(operating.callsign)

    return [operating, *filter(is_code_share, group)]


def _comparable(cell: str) -> str:
    """Return `cell` without the case, accents and punctuation in which airlines' feeds differ."""
    return "".join(headers.words(cell))


def _airline(listing: Listing) -> str:
    parts = split_callsign(listing.callsign)
    return parts[0] if parts else ""


def _flight_number(listing: Listing) -> float:
    parts = split_callsign(listing.callsign)
    return parts[1] if parts else float("inf")


def _identifying_columns(columns: Sequence[ColumnProfile]) -> dict[str, int]:
    """Return the index of the first column for each of origin, stand and registration."""
    found = {}
    for column in columns:
        is_departure_airport = column.is_of_departure and column.words & headers.AIRPORT
        names_origin = column.words & _ORIGIN or is_departure_airport
        if names_origin and not column.words & _IDENTIFYING_WORDS["stand"]:
            found["origin"] = column.index
            break
    for column in reversed(columns):
        for name, header_words in _IDENTIFYING_WORDS.items():
            if column.words & header_words:
                found[name] = column.index
    return found


def _unnamed_origin(
    listings: Sequence[Listing], columns: Sequence[ColumnProfile]
) -> ColumnProfile | None:
    """Return the column that seems to hold the origins, although its header does not say so.

    It is the most varied column of names in which several airlines share a name. That last test
    rules out the names of the airlines themselves.
    """

    def is_shared_by_airlines(column: ColumnProfile) -> bool:
        pairs = {(_comparable(each.row.cells[column.index]), _airline(each)) for each in listings}
        return len(pairs) > len({cell for cell, _ in pairs})

    candidates = [
        column
        for column in columns
        if not column.words & _NOT_ORIGIN_WORDS
        and len(set(column.sample)) > 1
        and column.share(_is_place_name) > MAJORITY
        and is_shared_by_airlines(column)
    ]
    return max(candidates, key=lambda column: len(set(column.sample)), default=None)


def _is_place_name(cell: str) -> bool:
    has_digit = any(map(str.isdigit, cell))
    return len(cell) >= _MIN_PLACE_NAME_LETTERS and not has_digit and parse_flag(cell) is None
