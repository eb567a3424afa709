"""The warning that an arrival list has flights to several airports. No row is removed here."""

from collections import Counter
from collections.abc import Sequence

from merge_gui.files.tables.cells import is_blank
from merge_gui.files.tables.columns.contents import ColumnProfile
from merge_gui.files.tables.headers import AIRPORT, vocabulary
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.wording import format_option
from solvers.validation import quote

_DESTINATION = vocabulary("dest destination ades destino куда ziel to")


def destination_column(columns: Sequence[ColumnProfile]) -> ColumnProfile | None:
    """Return the first of `columns` that holds the codes of the airports of arrival, or None."""
    for column in columns:
        arrival_airport = column.words & {"arrival", "arr"} and column.words & AIRPORT
        if (column.words & _DESTINATION or arrival_airport) and _holds_airports(column):
            return column
    return None


def destination_notes(table: InputTable, columns: Sequence[ColumnProfile]) -> list[str]:
    """Return a warning if one of `columns` gives the rows of `table` several destinations."""
    column = destination_column(columns)
    if column is None:
        return []
    counts = Counter(cell for cell in table.values(column.index) if not is_blank(cell))
    if len(counts) < 2:
        return []
    advice = format_option("where", f"{column.header}={counts.most_common(1)[0][0]}")
    return [
        f"The flights go to {len(counts):,} airports by {quote(column.header)}, and were "
        f"all put in one stream; {advice} keeps the busiest."
    ]


def _holds_airports(column: ColumnProfile) -> bool:
    if column.words & {"gate", "terminal", "state", "country"}:
        return False
    return column.share(_looks_like_airport_code) > 0.8


def _looks_like_airport_code(cell: str) -> bool:
    return cell.isalpha() and cell.isupper() and len(cell) in (3, 4)
