"""Conversion of an arrival list to a scenario, with a summary of what was assumed or left out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import compress

from merge_gui.files.errors import FileError
from merge_gui.files.presets import find_preset, with_preset
from merge_gui.files.tables.columns.choosing import ColumnChoice
from merge_gui.files.tables.columns.contents import ColumnProfile, profile_columns
from merge_gui.files.tables.columns.unused import unused_kinds, unused_notes
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.tables.rows.code_shares import find_code_shares
from merge_gui.files.tables.rows.destinations import destination_notes
from merge_gui.files.tables.rows.exclusions import excluded_rows, exclusion_notes
from merge_gui.files.tables.rows.filters import filter_days, filter_rows, read_filters
from merge_gui.files.tables.rows.flights import FlightReader
from merge_gui.files.tables.rows.listings import Duplicates, list_flights
from merge_gui.files.tables.rows.repeats import find_repeats, timetable_notes
from merge_gui.files.tables.rows.wake_classes import resolve_wake_classes
from merge_gui.files.tables.sources.grid import Grid
from merge_gui.files.tables.table import InputTable, find_table, quote_row
from merge_gui.files.tables.times.overnight import overnight_rows, shift_overnight_arrivals
from merge_gui.files.tables.times.time_column import TimeColumn
from merge_gui.files.tables.wording import row_numbers
from merge_gui.wording import format_count
from solvers import Aircraft, Route, Scenario, UniformSeparation
from solvers.model.clock import DAY_S
from solvers.validation import MAX_AIRCRAFT, MAX_SPAN, MAX_TIME, quote

_MAX_FAULTS_QUOTED = 6


@dataclass
class ImportFindings:
    """The intermediate results of an import, which a preview shows even if the import then fails.

    Attributes
    ----------
    whole : InputTable or None
        The table with all its rows.
    kept : InputTable or None
        The table with only the rows that are to become aircraft.
    columns : dict of str to int
        The index of the column chosen for each field.
    unused : dict of int to str
        For each unused column that may matter, what it seems to hold, such as "date".
    days : dict of date to int
        The number of arrivals on each day, before any day is picked.
    excluded : int
        The number of rows marked as cancelled, diverted, departing or surface transport, whether
        or not they are kept.
    code_shares, repeats : int
        The numbers of rows that seem to list another row's aircraft, whether or not they are kept.
    warnings : list of str
        Sentences that put the whole import in doubt. The summary has them too.
    overnight : bool
        Whether any flight arrives earlier in the day than it departs.
    """

    whole: InputTable | None = None
    kept: InputTable | None = None
    columns: dict[str, int] = field(default_factory=dict)
    unused: dict[int, str] = field(default_factory=dict)
    days: dict[date, int] = field(default_factory=dict)
    excluded: int = 0
    code_shares: int = 0
    repeats: int = 0
    warnings: list[str] = field(default_factory=list)
    overnight: bool = False


def import_grid(
    grid: Grid, options: ImportOptions, title: str, found: ImportFindings | None = None
) -> tuple[Scenario, tuple[str, ...]]:
    """Build a scenario from the cells of an arrival list.

    Parameters
    ----------
    grid : Grid
        The cells.
    options : ImportOptions
        The user's choices.
    title : str
        The scenario's title, unless the list has one above its header.
    found : ImportFindings, optional
        Filled in as the import proceeds, so that it holds partial results after an error.

    Returns
    -------
    scenario : Scenario
        One aircraft for each usable row.
    summary : tuple of str
        Sentences for the user on what was read, assumed and left out.

    Raises
    ------
    OpenQuestion
        If the import needs a choice that `options` does not make.
    FileError, ScenarioError
        If the list cannot be imported.
    """
    found = found or ImportFindings()
    whole = find_table(grid, options)
    found.whole = whole
    if not whole.rows:
        raise FileError(f"there are no rows below the header {whole.list_headers()}")
    notes = list(whole.notes)
    table, columns, times, seconds = _select_arrivals(whole, options, found, notes)
    # The search is slow on a list far too long to import, so there it runs only on request.
    if len(table.rows) <= MAX_AIRCRAFT or options.drop_code_shares or options.drop_repeats:
        table, seconds = _drop_duplicates(table, columns, seconds, options, found, notes)
        found.kept = table
    _check_scenario_limits(table, times, seconds)
    reader = FlightReader(table, found.columns, times, options)
    flights, fault_notes = _read_flights(table, reader, seconds)
    notes += destination_notes(table, columns)
    if "date" not in found.columns and not times.has_own_dates:
        # A filter on the column of days shows that the user has dealt with it.
        filtered = {each.column for each in read_filters(whole, options)}
        notes += timetable_notes(table, [each for each in columns if each.index not in filtered])
    notes += [*unused_notes(columns, found.unused), *times.notes, *reader.notes()]
    aircraft = resolve_wake_classes(flights, notes)

    route_names = dict.fromkeys(each.route for each in aircraft if each.route is not None)
    scenario = Scenario(
        tuple(aircraft),
        UniformSeparation(1),
        routes=tuple(Route(name, options.accelerate, 0) for name in route_names),
        title=table.title or title,
        start=times.start,
    )
    preset = find_preset(options.separation or _default_preset_name(aircraft))
    scenario, class_notes = with_preset(scenario, preset)
    used = ", ".join(
        f"{name} from {quote(table.headers[column])}" for name, column in found.columns.items()
    )
    summary = [
        f"Imported {len(aircraft):,} aircraft from {len(whole.rows):,} rows: {used}.",
        *found.warnings,
        *fault_notes,
        *notes,
        *class_notes,
        f"Separation{'' if options.separation else ' by default'}: {preset.title}.",
        "Criterion by default: absolute.",
    ]
    if route_names:
        summary.append(
            "The routes have no delay schemes yet, so the advice cannot say how to lose time."
        )
    return scenario, tuple(summary)


def _select_arrivals(
    whole: InputTable, options: ImportOptions, found: ImportFindings, notes: list[str]
) -> tuple[InputTable, list[ColumnProfile], TimeColumn, list[float | None]]:
    """Choose the columns and rows, and read the times.

    Returns the table of the rows to import, its column profiles, the reader of its times, and each
    row's nominal time in seconds (None if it is unreadable).
    """
    filters = read_filters(whole, options)
    table = filter_rows(whole, filters, notes)
    found.kept = table
    # A date may be written only in the first row of its day, which the filter may have removed.
    columns = [
        unfiltered if unfiltered.holds_dates and not column.sample else column
        for column, unfiltered in zip(profile_columns(table), profile_columns(whole), strict=True)
    ]
    choice = ColumnChoice(table, columns, options)
    chosen = choice.chosen
    found.columns = chosen
    filter_columns = {each.column for each in filters if each.column is not None}
    name_columns = {chosen[name] for name in ("id", "route", "wake") if name in chosen}
    excluded = excluded_rows(table, columns, filter_columns | name_columns, chosen.get("type"))
    status_columns = {each.column for each in excluded.values()}
    found.unused = unused_kinds(columns, {*chosen.values(), *filter_columns, *status_columns})
    choice.require_times()
    found.warnings = choice.warnings()

    times = TimeColumn(whole, table, chosen, options)
    dropped = set() if options.keep_excluded else set(excluded)
    days = times.days(table)
    arrivals_by_day = Counter(
        day for row, day in zip(table.rows, days, strict=True) if day and row.number not in dropped
    )
    found.days = dict(sorted(arrivals_by_day.items()))
    departures = _departure_columns(columns, chosen)
    overnight = overnight_rows(table, times, departures)
    found.overnight = bool(overnight)

    table = table.select_rows(filter_days(days, filters, times.day_first, notes))
    found.excluded = sum(row.number in excluded for row in table.rows)
    notes += exclusion_notes(table, excluded, chosen.get("id"), kept=options.keep_excluded)
    table = table.select_rows(row.number not in dropped for row in table.rows)
    found.kept = table
    if not table.rows:
        question = "every row is marked as cancelled, diverted, departing or surface transport"
        raise OpenQuestion(f"{question}: --keep-excluded keeps them", "keep_excluded", question)
    if options.date_of is None and "date" in chosen:
        options = replace(options, date_of=columns[chosen["date"]].event)
    moments = {row.number: times.moments[row.number] for row in table.rows}
    departure_header = table.headers[departures[0]] if departures else ""
    seconds = times.set_start_and_convert(
        shift_overnight_arrivals(moments, overnight, departure_header, options, notes)
    )
    return table, columns, times, seconds


def _drop_duplicates(
    table: InputTable,
    columns: list[ColumnProfile],
    seconds: list[float | None],
    options: ImportOptions,
    found: ImportFindings,
    notes: list[str],
) -> tuple[InputTable, list[float | None]]:
    """Point out repeats and code-shares, and leave out those that `options` says to drop.

    Returns the rows that are left, and their times from `seconds`.
    """
    dropped: set[int] = set()

    def report(findings: Iterable[Duplicates], option: str, drop: bool) -> int:
        count = 0
        for rows, evidence in findings:
            count += len(rows)
            if drop:
                dropped.update(rows)
                notes.append(f"{evidence}. {option} left out {row_numbers(sorted(rows))}.")
            else:
                notes.append(
                    f"{evidence}. Each was counted as an aircraft; {option} keeps one row a flight."
                )
        return count

    listings = list_flights(table, found.columns.get("id"), seconds)
    code_shares = find_code_shares(listings, columns, found.columns.values())
    found.code_shares = report(code_shares, "--drop-code-shares", options.drop_code_shares)
    repeats = find_repeats([each for each in listings if each.row.number not in dropped], columns)
    found.repeats = report(repeats, "--drop-repeats", options.drop_repeats)
    wanted = [row.number not in dropped for row in table.rows]
    return table.select_rows(wanted), list(compress(seconds, wanted))


def _departure_columns(columns: list[ColumnProfile], chosen: dict[str, int]) -> list[int]:
    """Return the columns of departure times, the one with a header most like the nominal's first.

    That pairs a scheduled arrival with a scheduled departure, and an actual one with an actual one.
    """
    nominal = columns[chosen["nominal"]]
    departures = [
        column
        for column in columns
        if column.is_of_departure and (column.holds_clocks or column.holds_time_numbers)
    ]
    departures.sort(key=lambda column: len(column.words.symmetric_difference(nominal.words)))
    return [column.index for column in departures if column is not nominal]


def _check_scenario_limits(
    table: InputTable, times: TimeColumn, seconds: list[float | None]
) -> None:
    """Raise `OpenQuestion` if the rows are too many, or span too long a time, for one scenario."""
    known = [each for each in seconds if each is not None and abs(each) <= MAX_TIME]
    days = Counter(day for day in times.days(table) if day)
    if len(table.rows) > MAX_AIRCRAFT:
        question = f"{len(table.rows):,} rows are over the limit of {MAX_AIRCRAFT:,} aircraft"
    elif known and max(known) - min(known) > MAX_SPAN:
        span = f"for {(max(known) - min(known)) // DAY_S:,.0f} days"
        if len(days) > 1:
            span = f"from {min(days)} to {max(days)} ({(max(days) - min(days)).days:,} days)"
        question = f"the list runs {span}, and a scenario spans at most 31 days"
    else:
        return
    if len(days) < 2:
        advice = "keep fewer rows with --where HEADER=VALUE"
        raise OpenQuestion(f"{question}: {advice}", "where", f"{question}; keep fewer rows")
    advice = f"pick a day, as with --where date={days.most_common(1)[0][0]}"
    raise OpenQuestion(f"{question}: {advice}", "dates", f"{question}; pick a day")


def _read_flights(
    table: InputTable, reader: FlightReader, seconds: list[float | None]
) -> tuple[list[Aircraft], list[str]]:
    """Return the aircraft of each readable row, and notes on the rows that were left out."""
    flights, faults = [], {}
    for row, time in zip(table.rows, seconds, strict=True):
        try:
            flights.append(reader.read(row, time))
        except ValueError as error:
            faults[row.number] = (
                f"Row {row.number} was left out: {error}. It reads {quote_row(row)}."
            )
    notes = list(faults.values())[:_MAX_FAULTS_QUOTED]
    if not flights:
        raise FileError(f"no row can be read. {notes[0]}")
    if more := list(faults)[_MAX_FAULTS_QUOTED:]:
        notes.append(
            f"Also left out as unreadable: {format_count(len(more), 'row')} ({row_numbers(more)})."
        )
    return flights, notes


def _default_preset_name(aircraft: list[Aircraft]) -> str:
    classes = {each.wake for each in aircraft if each.wake}
    if classes and classes <= set("ABCDEF"):
        return "recat-eu"
    return "icao" if classes or any(each.type for each in aircraft) else "uniform"
