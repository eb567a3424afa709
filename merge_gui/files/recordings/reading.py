"""Reading of a whole recording from its files."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.recordings.columns import Columns, check_fields, find_columns
from merge_gui.files.recordings.layout import HEAD_BYTES, Layout, layout_of, whole_table
from merge_gui.files.recordings.logs import LogReader, no_landing_column
from merge_gui.files.recordings.sources import SourceFile, Unpacker
from merge_gui.files.recordings.type_tables import TypeTables
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.wording import short_list
from merge_gui.locations import RESOURCES
from solvers.studies.recordings.progress import OnProgress, Stage
from solvers.studies.recordings.recording import AltitudeUnit, RecordedAirport, Recording
from solvers.studies.recordings.tracks.cleaning import POSITION_JUMPS
from solvers.studies.recordings.tracks.landings import find_airports
from solvers.studies.recordings.wording import INVENTED_NOTE, left_out_in_words
from solvers.studies.workers import Stop, never
from solvers.validation import quote

if TYPE_CHECKING:
    from merge_gui.files.recordings.tracks.reports import ReportReader

INVENTED_RECORDING = RESOURCES / "recordings" / "invented-morning.csv.gz"
"""Tracks that Mergepoint's own flight model made, for a first try."""
_MAX_SHARE_OF_JUMPS = 0.1

Paths = Path | str | Iterable[Path | str]
"""One path, or several."""


def read_recording(
    paths: Paths,
    options: ImportOptions | None = None,
    *,
    altitude_unit: AltitudeUnit | None = None,
    stop: Stop = never,
    on_progress: OnProgress | None = None,
) -> Recording:
    """Read landing logs, or find the landings in ADS-B tracks.

    Parameters
    ----------
    paths : path or iterable of paths
        Tables, Parquet files, gzipped files, folders and zip archives. They are all logs or all
        tracks, apart from any tables that give the types by flight id.
    options : ImportOptions, optional
        How to read the tables. `columns` takes the fields of a log or of tracks.
    altitude_unit : {"feet", "metres"}, optional
        The unit of the altitudes in tracks. By default it is told from the data.
    stop : callable, optional
        Polled often. Once it returns true, `ReviewStopped` is raised.
    on_progress : callable, optional
        Called with the share that is done, from 0 to 1, and the name of the stage.

    Returns
    -------
    Recording
        It has at least one landing.

    Raises
    ------
    FileError
        If a file is missing, unreadable or unclear, if the recording is over a limit of size, or
        if it holds no landing.
    """
    listed = [Path(paths)] if isinstance(paths, str | PathLike) else [Path(p) for p in paths]
    options = options or ImportOptions()
    if not listed:
        raise FileError("no file was given")
    if altitude_unit not in (None, *get_args(AltitudeUnit)):
        raise FileError(f"the altitude unit must be feet or metres, not {quote(altitude_unit)}")
    check_fields(options.columns)
    stage = Stage(stop, on_progress, "Reading the files")
    reader = _RecordingReader(options)
    if INVENTED_RECORDING.name in (path.name for path in listed):
        reader.notes.append(INVENTED_NOTE)
    reader.read(listed, stage.part(0, 0.3))
    return reader.recording(listed, altitude_unit, stage.part(0.3, 1))


@dataclass(frozen=True)
class _Table:
    """A log or a table of types. It waits until all files are seen, which shows which it is."""

    name: str
    stem: str
    table: InputTable
    columns: Columns


@dataclass
class _RecordingReader:
    options: ImportOptions
    left_out: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    tracks: "ReportReader | None" = None
    logs: list[_Table] = field(default_factory=list)
    type_tables: list[_Table] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    heads: list[InputTable] = field(default_factory=list)
    layouts_by_first_line: dict[bytes, Layout] = field(default_factory=dict)

    def read(self, paths: Sequence[Path], stage: Stage) -> None:
        for file in Unpacker().files(paths, stage):
            with error_context(file.name):
                self._add(file, stage)

    def _add(self, file: SourceFile, stage: Stage) -> None:
        try:
            layout = self._layout_of(file)
            if layout.kind is None:
                self._require_chosen_columns([layout.head])
                raise no_landing_column(layout.head)
        except FileError as error:
            if file.named_by_user:
                raise
            self.skipped.append(f"{Path(file.name).name} ({str(error).partition(':')[0]})")
            return
        if layout.kind == "tracks":
            if self.tracks is None:
                from merge_gui.files.recordings.tracks.reports import ReportReader

                self.tracks = ReportReader(self.options, self.left_out, self.notes)
            self.tracks.add(file, layout, stage)
            return
        table = layout.head if layout.form == "other" else whole_table(file.data, self.options)
        tables = self.logs if layout.kind == "log" else self.type_tables
        tables.append(
            _Table(file.name, file.stem, table, find_columns(table, self.options.columns))
        )

    def recording(
        self, paths: Sequence[Path], unit: AltitudeUnit | None, stage: Stage
    ) -> Recording:
        if not self.heads or not (self.tracks or self.logs or self.type_tables):
            cause = f": {short_list(self.skipped)}" if self.skipped else ""
            raise FileError(f"{paths[0]}: it holds no landing log and no tracks{cause}")
        with error_context(paths[0]):
            self._require_chosen_columns(self.heads)
        zone: tzinfo = UTC
        if self.tracks is not None:
            airports = self._airports_in_tracks(self.tracks, unit, stage)
            units = self.tracks.units
            unit = next(iter(units)) if len(units) == 1 else None
        else:
            log_reader = self._read_logs(stage)
            airports = log_reader.airports()
            zone = log_reader.zone
            unit = None
        left_out = dict((+self.left_out).most_common())
        if not airports:
            remarks = [left_out_in_words(left_out), *dict.fromkeys(self.notes)]
            raise FileError(
                f"{paths[0]}: no landing was found. {' '.join(filter(None, remarks))}".strip()
            )
        if self.skipped:
            self.notes.append(f"These files were skipped: {short_list(self.skipped)}.")
        stage.report(1)
        notes = tuple(dict.fromkeys(self.notes))
        return Recording(
            _title(paths), airports, left_out, notes, unit, zone, INVENTED_NOTE in notes
        )

    def _layout_of(self, file: SourceFile) -> Layout:
        """Find the layout once for all the files, one for each flight, that begin alike."""
        first_line, _, _ = file.data[:HEAD_BYTES].partition(b"\n")
        if first_line in self.layouts_by_first_line:
            return self.layouts_by_first_line[first_line]
        layout = layout_of(file.data, self.options)
        self.heads.append(InputTable(layout.head.headers, (), (), "", layout.head.first_cells))
        if layout.form == "delimited" and layout.lines_above == 1:
            self.layouts_by_first_line[first_line] = layout
        return layout

    def _require_chosen_columns(self, heads: Sequence[InputTable]) -> None:
        for header in filter(str.strip, self.options.columns.values()):
            if all(head.find(header) is None for head in heads):
                raise FileError(
                    f"there is no column {quote(header)}; there are {heads[0].list_headers()}"
                )

    def _airports_in_tracks(
        self, tracks: "ReportReader", unit: AltitudeUnit | None, stage: Stage
    ) -> tuple[RecordedAirport, ...]:
        if self.options.where or self.options.where_not:
            raise FileError("--where is for landing logs, and these files are tracks")
        for log in self.logs:
            if "type" in log.columns or "wake" in log.columns:
                self.type_tables.append(log)
            else:
                self.skipped.append(f"{Path(log.name).name} (a landing log among tracks)")
        reports = tracks.reports(self._types(), unit, stage.part(0, 0.25))
        airports = find_airports(reports, self.left_out, stage.part(0.25, 1))
        is_jumbled = self.left_out[POSITION_JUMPS] > _MAX_SHARE_OF_JUMPS * len(reports.times)
        if is_jumbled and not tracks.names_flights:
            raise FileError(
                "the tracks are of several aircraft, but no column tells them apart: name it with "
                f"--column id=HEADER. There are {self.heads[0].list_headers()}"
            )
        return airports

    def _read_logs(self, stage: Stage) -> LogReader:
        if not self.logs:
            self.logs = self.type_tables
            self.type_tables = []
        types = self._types()
        reader = LogReader(self.options, self.left_out, self.notes)
        for number, log in enumerate(self.logs):
            part = stage.part(number / len(self.logs), (number + 1) / len(self.logs))
            with error_context(log.name):
                reader.add(log.stem, log.table, log.columns, types, part)
        return reader

    def _types(self) -> TypeTables:
        types = TypeTables()
        for each in self.type_tables:
            types.add(each.table, each.columns)
            self.notes.append(f"Types were looked up in {quote(Path(each.name).name)}.")
        return types


def _title(paths: Sequence[Path]) -> str:
    first = SourceFile(str(paths[0].absolute()), b"", named_by_user=True).stem
    return first if len(paths) == 1 else f"{first} and {len(paths) - 1:,} more"
