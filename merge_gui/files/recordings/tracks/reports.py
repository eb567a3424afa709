"""Gathering of the position reports of many files into one set of `Reports`."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.recordings.columns import missing_from_tracks
from merge_gui.files.recordings.layout import Layout
from merge_gui.files.recordings.sources import SourceFile
from merge_gui.files.recordings.tracks import values
from merge_gui.files.recordings.tracks.cells import text_batches
from merge_gui.files.recordings.type_tables import TypeTables
from merge_gui.files.tables.options import ImportOptions
from solvers.airspace.chart.plane import FEET_PER_METRE
from solvers.arrays import Bools, Floats, Ints
from solvers.studies.recordings.progress import Stage
from solvers.studies.recordings.recording import AltitudeUnit
from solvers.studies.recordings.tracks.geometry import Positions
from solvers.studies.recordings.tracks.reports import (
    FlightLabel,
    Reports,
    altitude_unit_of,
)
from solvers.validation import quote

MAX_REPORTS = 5_000_000

_MAX_REPORTS_OF_ONE_TIME = 3
_VALUE_FIELDS = ("time", "date", "latitude", "longitude", "position", "altitude", "ground")
_NAME_FIELDS = ("flight_id", "address", "callsign", "id", "type", "wake")


class _Names(NamedTuple):
    """The names in one report, as text. The fields are `_NAME_FIELDS` and the file's name."""

    flight_id: str
    address: str
    callsign: str
    id: str
    type: str
    wake: str
    file: str


class _Values(NamedTuple):
    aircraft: Ints
    label: Ints
    times: Floats
    positions: Positions
    altitudes_ft: Floats
    on_ground: Bools


@dataclass
class _Group:
    """The cells of all files that have the same headers, and so presumably the same units."""

    first_file: str
    headers: dict[str, str]
    chunks: defaultdict[str, list[pa.Array]] = field(default_factory=lambda: defaultdict(list))

    def take(self, name: str) -> pa.Array | None:
        """Remove and return the whole column of the field `name`, if there is one."""
        chunks = self.chunks.pop(name, None)
        return None if chunks is None else pa.concat_arrays(chunks)


def _lacks_seconds(aircraft: Ints, times: Floats) -> bool:
    """Return whether the times were cut to whole minutes, so that most reports share theirs."""
    known = np.isfinite(times)
    if (times[known] % 60).any():
        return False
    minutes = np.unique(times[known] + 1j * aircraft[known])
    return bool(_MAX_REPORTS_OF_ONE_TIME * len(minutes) < np.count_nonzero(known))


class ReportReader:
    """Reads the files of tracks of one recording. Call `add` for each, and then `reports`.

    What is left out is counted in `left_out`, and what is assumed is added to `notes`.

    Attributes
    ----------
    units : set of {"feet", "metres"}
        The units in which `reports` took the altitudes.
    names_flights : bool
        Whether `reports` found an id in any report.
    """

    def __init__(self, options: ImportOptions, left_out: Counter[str], notes: list[str]) -> None:
        self.units: set[AltitudeUnit] = set()
        self.names_flights = False
        self._options = options
        self._left_out = left_out
        self._notes = notes
        self._groups: dict[tuple[tuple[str, str], ...], _Group] = {}
        self._count = 0
        self._aircraft: dict[str, int] = {}
        self._labels: dict[FlightLabel, int] = {}

    def add(self, file: SourceFile, layout: Layout, stage: Stage) -> None:
        """Read the cells of one file. Raises `FileError` if it lacks a column or is too long."""
        if missing := missing_from_tracks(layout.columns):
            raise FileError(
                f"tracks need a column for the {missing[0]}: name it with --column "
                f"{missing[0]}=HEADER. There are {layout.head.list_headers()}"
            )
        fields = [name for name in (*_VALUE_FIELDS, *_NAME_FIELDS) if name in layout.columns]
        headers = {name: layout.head.headers[layout.columns[name]] for name in fields}
        group = self._groups.setdefault(tuple(headers.items()), _Group(file.name, headers))
        indices = sorted({layout.columns[name] for name in fields})
        for batch in text_batches(file.data, layout, indices, self._options, self._left_out):
            stage.check()
            rows = len(batch[0])
            self._count += rows
            if self._count > MAX_REPORTS:
                raise FileError(
                    f"the recording is over the limit of {MAX_REPORTS:,} reports; "
                    "review fewer days at a time"
                )
            if rows:
                for name in fields:
                    group.chunks[name].append(batch[indices.index(layout.columns[name])])
                group.chunks["file"].append(pa.repeat(file.stem, rows))

    def reports(self, types: TypeTables, unit: AltitudeUnit | None, stage: Stage) -> Reports:
        """Return all the reports, with the names and types that `types` adds.

        `unit` is that of the altitudes; with None, it is told from the data. Raises `FileError` if
        there are no reports, or their times are unclear.
        """
        groups = [group for group in self._groups.values() if group.chunks]
        if not groups:
            first = next(iter(self._groups.values()))
            raise FileError(f"{first.first_file}: it has headers, but no rows")
        parts = []
        for number, group in enumerate(groups):
            part = stage.part(number / len(groups), (number + 1) / len(groups))
            with error_context(group.first_file):
                parts.append(self._convert(group, types, unit, part))
        joined = _Values(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))
        return Reports(*joined, tuple(self._labels))

    def _convert(
        self, group: _Group, types: TypeTables, unit: AltitudeUnit | None, stage: Stage
    ) -> _Values:
        stage.report(0)
        aircraft, label = self._identify(group, types)
        times = values.unix_times_of(
            group.headers["time"],
            group.take("time"),
            group.take("date"),
            self._options,
            self._notes,
            stage.part(0.2, 0.5),
        )
        if not np.isfinite(times).any():
            raise FileError(f"no time can be read in column {quote(group.headers['time'])}")
        if _lacks_seconds(aircraft, times):
            raise FileError(
                f"the times in column {quote(group.headers['time'])} have no seconds, though there "
                "are several reports in a minute; a spreadsheet may have dropped them on saving"
            )
        stage.report(0.5)
        if "latitude" in group.headers and "longitude" in group.headers:
            latitudes = values.numbers_of(group.take("latitude"))
            longitudes = values.numbers_of(group.take("longitude"))
        else:
            latitudes, longitudes = values.pairs_of(group.take("position"))
        positions = longitudes + 1j * latitudes
        stage.report(0.7)
        altitude_cells = group.take("altitude")
        altitudes = values.altitudes_of(altitude_cells)
        on_ground = values.says_ground(altitude_cells)
        if (flags := group.take("ground")) is not None:
            on_ground = on_ground | values.flags_of(flags)
        stage.report(0.9)
        reason = "as you chose"
        if unit is None:
            unit = altitude_unit_of(aircraft, times, positions, altitudes)
            reason = "to judge by the descents; --altitude-unit changes that"
        self.units.add(unit)
        header = quote(group.headers["altitude"])
        self._notes.append(f"The altitudes in {header} were taken as {unit}, {reason}.")
        altitudes_ft = altitudes * FEET_PER_METRE if unit == "metres" else altitudes
        return _Values(aircraft, label, times, positions, altitudes_ft, on_ground)

    def _identify(self, group: _Group, types: TypeTables) -> tuple[Ints, Ints]:
        """Return each report's aircraft and label, working once on each distinct set of names."""
        count = sum(map(len, group.chunks["file"]))
        combination = np.zeros(count, dtype=np.int64)
        columns: list[tuple[Ints, list[str]]] = []
        for name in _Names._fields:
            cells = group.take(name)
            if cells is None:
                columns.append((np.zeros(count, dtype=np.int64), [""]))
                continue
            indices, texts = values.distinct_texts(cells)
            if len(texts) == count > 1:
                # It differs in every row, so it numbers the reports and not the flights.
                indices, texts = np.zeros_like(indices), [""]
            columns.append((indices, texts))
            _, combination = np.unique(combination * len(texts) + indices, return_inverse=True)
        _, first_rows = np.unique(combination, return_index=True)
        distinct = [_Names(*(texts[at[row]] for at, texts in columns)) for row in first_rows]
        aircraft, labels = self._number(distinct, types)
        return np.array(aircraft)[combination], np.array(labels)[combination]

    def _number(self, distinct: Sequence[_Names], types: TypeTables) -> tuple[list[int], list[int]]:
        aircraft = []
        labels = []
        for names in distinct:
            # A callsign may be missing from some reports, or be used by two aircraft.
            own_name = names.flight_id or names.address or names.callsign or names.id
            self.names_flights |= bool(own_name)
            key = own_name or names.file
            entry = types.find(key, names.address, names.callsign)
            label = FlightLabel(
                names.callsign or entry.id or key,
                names.type or entry.type,
                names.wake or entry.wake,
            )
            aircraft.append(self._aircraft.setdefault(key.casefold(), len(self._aircraft)))
            labels.append(self._labels.setdefault(label, len(self._labels)))
        return aircraft, labels
