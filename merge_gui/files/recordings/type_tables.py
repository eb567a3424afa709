"""A second table that gives the aircraft types, and perhaps the callsigns, by flight id."""

from merge_gui.files.recordings.columns import Columns
from merge_gui.files.tables.cells import is_blank
from merge_gui.files.tables.sources.grid import Row
from merge_gui.files.tables.table import InputTable
from solvers.studies.recordings.tracks.reports import FlightLabel

_KEY_FIELDS = ("flight_id", "address", "callsign", "id")


class TypeTables:
    """What all the tables of types in a recording say, by any name that they give a flight."""

    def __init__(self) -> None:
        self._labels: dict[str, FlightLabel] = {}

    def add(self, table: InputTable, columns: Columns) -> None:
        """Add the rows of `table`, whose fields are in `columns`."""
        for row in table.rows:
            label = FlightLabel(
                cell_of(row, columns, "callsign") or "",
                cell_of(row, columns, "type"),
                cell_of(row, columns, "wake"),
            )
            for field in _KEY_FIELDS:
                name = cell_of(row, columns, field)
                if name and not self.find(name).type:
                    self._labels[_key(name)] = label

    def find(self, *names: str) -> FlightLabel:
        """Return the entry for the first of `names` that has one, or else an empty label."""
        entries = (self._labels.get(_key(name)) for name in names)
        return next((entry for entry in entries if entry is not None), FlightLabel(""))


def cell_of(row: Row, columns: Columns, field: str) -> str | None:
    """Return the cell of `field` in `row`; None if it is blank or the table lacks the field."""
    if field not in columns or is_blank(row.cells[columns[field]]):
        return None
    return row.cells[columns[field]]


def _key(name: str) -> str:
    """An address may be written as `0x4CA621` or `4ca621`."""
    return name.casefold().removeprefix("0x")
