"""A row of an arrival list with its flight's name and time, as the search for duplicates needs."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from merge_gui.files.tables.cells import is_blank
from merge_gui.files.tables.sources.grid import Row
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.wording import short_list

_AIRLINE_AND_NUMBER = re.compile(r"([A-Z]{3}|[A-Z][A-Z\d]|\d[A-Z])(\d{1,4})[A-Z]{0,2}")
_MAX_EXAMPLES = 4
_MAX_NAME_LENGTH = 20


class Listing(NamedTuple):
    """One row, which may or may not be an aircraft of its own."""

    row: Row
    callsign: str
    """As the list writes it, or "" if the row has none."""
    time_s: float
    """The nominal time, in the scenario's seconds."""

    @property
    def name(self) -> str:
        """What a note calls the row: its callsign, or else its number."""
        return self.callsign[:_MAX_NAME_LENGTH] or f"row {self.row.number}"


class Duplicates(NamedTuple):
    """Rows that seem to list an aircraft which another row lists too."""

    rows: frozenset[int]
    """The numbers of the rows to leave out, so that one is left of each aircraft."""
    evidence: str
    """Why they seem so, as a sentence without its full stop."""


def list_flights(
    table: InputTable, id_column: int | None, seconds: Sequence[float | None]
) -> list[Listing]:
    """Return a listing for each row of `table` whose time in `seconds` is not None.

    `id_column` is the index of the column of callsigns, if there is one.
    """
    listings = []
    for row, time_s in zip(table.rows, seconds, strict=True):
        callsign = "" if id_column is None else row.cells[id_column]
        if time_s is not None:
            listings.append(Listing(row, "" if is_blank(callsign) else callsign, time_s))
    return listings


def plain_callsign(text: str) -> str:
    """Return `text` in a form for comparing flights: `qa 100` and `QA-100` give `QA100`."""
    return re.sub(r"[\s-]", "", text).upper()


def split_callsign(text: str) -> tuple[str, int] | None:
    """Return the airline's code and the number in `text`, or None if it is not like `QA 100`."""
    parts = _AIRLINE_AND_NUMBER.fullmatch(plain_callsign(text))
    return None if parts is None else (parts[1], int(parts[2]))


def group_examples(groups: Sequence[Sequence[Listing]]) -> str:
    """Return the first few of `groups` for a note: `QA1 = QB7001, QA2 = QB7002`."""
    names = (dict.fromkeys(each.name for each in group) for group in groups)
    joined = [short_list(list(distinct), _MAX_EXAMPLES, " = ") for distinct in names]
    return short_list(joined, _MAX_EXAMPLES)
