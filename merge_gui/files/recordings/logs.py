"""Reading of landing logs, which have a row for each landing."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from itertools import combinations

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.columns import Columns
from merge_gui.files.recordings.times import RecordedTimes, read_times
from merge_gui.files.recordings.type_tables import TypeTables, cell_of
from merge_gui.files.tables.cells import parse_number
from merge_gui.files.tables.columns.contents import profile_columns
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.rows.exclusions import excluded_rows
from merge_gui.files.tables.rows.filters import RowFilter, filter_days, filter_rows, read_filters
from merge_gui.files.tables.sources.grid import Row
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.times.time_column import round_half_up
from solvers.model.clock import DAY_S
from solvers.studies.recordings.progress import Stage
from solvers.studies.recordings.recording import UNKNOWN_RUNWAY, Landing, RecordedAirport
from solvers.validation import quote

MAX_LANDINGS = 200_000

_SAME_LANDING_S = 120
_AIRPORT_IN_FILE_NAME = re.compile(r"[A-Z]{4}(?![A-Za-z])")
_RUNWAY = re.compile(r"(?:RWY?|RUNWAY)?\s*(\d\d?)(?:\.0)?\s*([LCR]?)")


class LogReader:
    """Reads the landing logs of one recording. Call `add` for each, and then `airports`.

    What is left out is counted in `left_out`, and what is assumed is added to `notes`.

    Attributes
    ----------
    zone : tzinfo
        The time zone of the first log.
    """

    def __init__(self, options: ImportOptions, left_out: Counter[str], notes: list[str]) -> None:
        self.zone: tzinfo = UTC
        self._options = options
        self._left_out = left_out
        self._notes = notes
        self._by_airport: defaultdict[str, list[Landing]] = defaultdict(list)
        self._by_file_name: defaultdict[str, list[Landing]] = defaultdict(list)
        self._count = 0
        self._next_undated_day = 0

    def add(
        self, stem: str, whole: InputTable, columns: Columns, types: TypeTables, stage: Stage
    ) -> None:
        """Read the log `whole` from the file called `stem`, or raise `FileError`."""
        column = columns.get("landing", columns.get("vague_landing"))
        if column is None:
            raise no_landing_column(whole)
        header = whole.headers[column]
        self._notes += [*whole.notes, f"The landing times are from column {quote(header)}."]
        filters = read_filters(whole, self._options)
        table = filter_rows(whole, filters, self._notes)
        table = self._arrivals_only(table, columns, filters)
        if self._count + len(table.rows) > MAX_LANDINGS:
            raise FileError(f"the recording is over the limit of {MAX_LANDINGS:,} landings")
        if not table.rows:
            return
        times = read_times(whole, table, column, columns.get("date"), self._options, self._notes)
        if not self._count:
            self.zone = times.zone
        shift_s = 0 if times.is_dated else self._place_undated(times)
        wanted = filter_days(times.days, filters, times.day_first, self._notes)
        code = _AIRPORT_IN_FILE_NAME.match(stem)
        for row, time, is_wanted in zip(stage.each(table.rows), times.unix_s, wanted, strict=True):
            if time is None:
                self._left_out["rows with no landing time"] += 1
            elif is_wanted:
                self._count += 1
                entry = None
                if entry_text := cell_of(row, columns, "entry"):
                    entry = times.related(entry_text, table.headers[columns["entry"]], time)
                landing = Landing(
                    "",
                    round_half_up(time) + shift_s,
                    entry=None if entry is None else round_half_up(entry) + shift_s,
                )
                landing = _with_details(landing, row, columns, types)
                if airport := cell_of(row, columns, "airport"):
                    self._by_airport[airport].append(landing)
                else:
                    self._by_file_name[code[0] if code else ""].append(landing)

    def airports(self) -> tuple[RecordedAirport, ...]:
        """Return the airports of all the logs, with the busiest first."""
        groups = defaultdict(list, {name: list(each) for name, each in self._by_airport.items()})
        # Files like `EGLL-1.csv` and `LSZH-1.csv` are of two airports if they share no runway.
        runways = [{each.runway for each in group} for group in self._by_file_name.values()]
        named_apart = all(one.isdisjoint(other) for one, other in combinations(runways, 2))
        named_apart = named_apart and len(runways) > 1 and "" not in self._by_file_name
        usual = max(groups, key=lambda name: len(groups[name]), default="")
        for code, landings in self._by_file_name.items():
            groups[code if named_apart else usual] += landings
        found = [RecordedAirport(name, self._distinct(each)) for name, each in groups.items()]
        return tuple(sorted(found, key=lambda airport: (-len(airport.landings), airport.name)))

    def _arrivals_only(
        self, table: InputTable, columns: Columns, filters: Sequence[RowFilter]
    ) -> InputTable:
        if self._options.keep_excluded:
            return table
        ignored = {*columns.values(), *(each.column for each in filters if each.column is not None)}
        excluded = excluded_rows(table, profile_columns(table), ignored, columns.get("type"))
        self._left_out.update(f"rows marked as {each.reason}" for each in excluded.values())
        return table.select_rows(row.number not in excluded for row in table.rows)

    def _place_undated(self, times: RecordedTimes) -> int:
        """Return the seconds to add to a log with no dates, so that it follows the one before."""
        self._notes.append("The times have no dates, so the days are counted from 1970-01-01.")
        shift_s = DAY_S * self._next_undated_day
        last_s = max((each for each in times.unix_s if each is not None), default=0)
        self._next_undated_day += int(last_s // DAY_S) + 1
        return shift_s

    def _distinct(self, landings: Sequence[Landing]) -> tuple[Landing, ...]:
        """Return `landings` in order of time, each once, and each with a name."""
        use = Counter(each.runway for each in landings)

        def order(landing: Landing) -> tuple[object, ...]:
            # Of two rows for one landing, the fuller one is kept, or that on the usual runway.
            lacks_entry = landing.entry is None
            return landing.time, landing.id, lacks_entry, -use[landing.runway], landing.runway

        kept: list[Landing] = []
        last_time: dict[object, int] = {}
        for landing in sorted(landings, key=order):
            flight = landing.id or landing
            if flight in last_time and landing.time - last_time[flight] < _SAME_LANDING_S:
                self._left_out["duplicate rows"] += 1
                continue
            last_time[flight] = landing.time
            kept.append(landing if landing.id else replace(landing, id=f"A{len(kept) + 1}"))
        if 0 < use[UNKNOWN_RUNWAY] < len(landings):
            self._notes.append(
                f"{use[UNKNOWN_RUNWAY]:,} landings name no runway, and give no gap under pressure."
            )
        elif use[UNKNOWN_RUNWAY]:
            self._notes.append("The log names no runways, so all landings are taken as on one.")
        return tuple(kept)


def no_landing_column(table: InputTable) -> FileError:
    """Return the error for a `table` that is neither a landing log nor tracks."""
    return FileError(
        "it has neither landing times nor positions: name the column of a log with --column "
        f"landing=HEADER, or those of tracks likewise. There are {table.list_headers()}"
    )


def _with_details(landing: Landing, row: Row, columns: Columns, types: TypeTables) -> Landing:
    names = [cell_of(row, columns, each) or "" for each in ("id", "flight_id", "address")]
    entry = types.find(*names)
    bearing = parse_number((cell_of(row, columns, "bearing") or "").removesuffix("°"))
    return replace(
        landing,
        id=next(filter(None, names), ""),
        runway=_runway_name(cell_of(row, columns, "runway")),
        bearing=None if bearing is None else bearing % 360,
        route=cell_of(row, columns, "route"),
        type=cell_of(row, columns, "type") or entry.type,
        wake=cell_of(row, columns, "wake") or entry.wake,
    )


def _runway_name(text: str | None) -> str:
    """Return a runway's usual name, so that `9l`, `RWY 09L` and `09L` are the same."""
    if text is None:
        return UNKNOWN_RUNWAY
    found = _RUNWAY.fullmatch(text.upper())
    return f"{int(found[1]):02}{found[2]}" if found else text
