"""A grid with its header found."""

from collections import Counter
from dataclasses import dataclass

from merge_gui.files.errors import FileError
from merge_gui.files.tables.cells import looks_like_time
from merge_gui.files.tables.columns import key, recognised
from merge_gui.files.tables.grid import Grid, Row
from merge_gui.files.tables.options import ImportOptions
from solvers.validation import shown

_HEADER_WITHIN = 40
_MOST_LISTED = 40


@dataclass(frozen=True)
class Table:
    """Headers are distinct, and every row has at least a cell for each."""

    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...]
    title: str = ""

    def column(self, header: str) -> int:
        """The column that the user means by a header, in any case and spacing."""
        for same in (str, str.casefold, key):
            found = [i for i, each in enumerate(self.headers) if same(each) == same(header.strip())]
            if len(found) == 1:
                return found[0]
        raise FileError(f"there is no column {shown(header)}; there are {self.listing()}")

    def values(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def listing(self) -> str:
        more = ", …" if len(self.headers) > _MOST_LISTED else ""
        return ", ".join(map(shown, self.headers[:_MOST_LISTED])) + more


def find_table(grid: Grid, options: ImportOptions) -> Table:
    if not grid.rows:
        raise FileError("the file holds no rows")
    place, notes = _header_place(grid.rows[:_HEADER_WITHIN], options), list(grid.notes)
    above: tuple[Row, ...] = ()
    given: tuple[str, ...] = ()
    if place is None:
        rows = grid.rows
        notes.append("No header row was found, so the columns are numbered.")
    else:
        above, given, rows = grid.rows[:place], grid.rows[place].cells, grid.rows[place + 1 :]
    notes += [f"Row {row.number}, above the header, is no flight: {quoted(row)}." for row in above]
    # A column may lack a header, but a few rows with extra cells are faulty rows.
    widths = sorted(len(row.cells) for row in rows) or [0]
    width = max(len(given), widths[len(widths) // 2] if given else widths[-1])
    padded = tuple(Row(row.number, row.cells + ("",) * (width - len(row.cells))) for row in rows)
    title = above[0].cells[0] if above and len(above[0].cells) == 1 else ""
    return Table(_distinct(given + ("",) * (width - len(given))), padded, tuple(notes), title)


def quoted(row: Row) -> str:
    return shown(", ".join(cell for cell in row.cells if cell))


def _header_place(rows: tuple[Row, ...], options: ImportOptions) -> int | None:
    named = {key(header) for header in (*options.columns.values(), *dict(options.where))} - {""}
    scores = [recognised(row.cells) + len(named & set(map(key, row.cells))) for row in rows]
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    wide = [place for place, row in enumerate(rows) if 2 * sum(map(bool, row.cells)) > usual]
    worded = [place for place in wide if not any(map(looks_like_time, rows[place].cells))]
    best = max(worded, key=scores.__getitem__, default=None)
    if best is not None and scores[best]:
        return best
    # With no known word, the header is the last row of words before the times begin.
    first_timed = next((place for place in wide if place not in worded), None)
    if first_timed is None:
        return wide[0] if wide else 0
    return max((place for place in worded if place < first_timed), default=None)


def _distinct(headers: tuple[str, ...]) -> tuple[str, ...]:
    names: list[str] = []
    for number, header in enumerate(headers, start=1):
        name = " ".join(header.split()) or f"Column {number}"
        names.append(f"{name} ({number})" if name in names else name)
    return tuple(names)
