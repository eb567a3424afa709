"""A table to a scenario, with a summary of everything that was assumed or left out."""

from dataclasses import replace

from merge_gui.files.errors import FileError
from merge_gui.files.presets import find_preset, with_preset
from merge_gui.files.tables.choosing import choose_columns, require_nominal
from merge_gui.files.tables.flights import FlightReader
from merge_gui.files.tables.grid import Grid
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.table import Table, find_table, quoted
from merge_gui.files.tables.time_column import TimeColumn
from solvers import Aircraft, Route, Scenario, UniformSeparation
from solvers.validation import MAX_AIRCRAFT, shown

_MOST_VALUES_LISTED = 12


def import_grid(grid: Grid, options: ImportOptions, title: str) -> tuple[Scenario, tuple[str, ...]]:
    """Raises `FileError`, and `OpenQuestion` where `options` must say more."""
    whole = find_table(grid, options)
    notes = list(whole.notes)
    table = filtered(whole, options, notes)
    if not table.rows:
        raise FileError(f"there are no rows below the header {table.listing()}")
    if len(table.rows) > MAX_AIRCRAFT:
        raise FileError(f"{len(table.rows):,} rows are over the limit of {MAX_AIRCRAFT:,} aircraft")
    columns = choose_columns(table, options, notes)
    require_nominal(table, columns)
    times = TimeColumn(
        table.headers[columns["nominal"]],
        table.values(columns["nominal"]),
        table.values(columns["date"]) if "date" in columns else None,
        options,
    )
    reader = FlightReader(table, columns, times, options)
    aircraft, faults = [], []
    for row, seconds in zip(table.rows, times.seconds, strict=True):
        try:
            aircraft.append(reader.read(row, seconds))
        except ValueError as error:
            faults.append(f"Row {row.number} was left out: {error}. It reads {quoted(row)}.")
    if not aircraft:
        raise FileError(f"no row can be read. {faults[0]}")

    names = dict.fromkeys(each.route for each in aircraft if each.route is not None)
    scenario = Scenario(
        tuple(aircraft),
        UniformSeparation(1),
        routes=tuple(Route(name, options.accelerate, 0) for name in names),
        title=table.title or title,
        start=times.start,
    )
    preset = find_preset(options.separation or _usual_separation(aircraft))
    scenario, class_notes = with_preset(scenario, preset)
    used = ", ".join(f"{field} from {shown(table.headers[c])}" for field, c in columns.items())
    summary = [
        f"Imported {len(aircraft):,} aircraft from {len(whole.rows):,} rows: {used}.",
        *faults,
        *notes,
        *times.notes,
        *_reader_notes(reader, options, len(aircraft)),
        *class_notes,
        f"Separation{'' if options.separation else ' by default'}: {preset.title}.",
        "Criterion by default: absolute.",
    ]
    if names:
        summary.append("The routes have no delay schemes yet, so their delay is plain delay.")
    return scenario, tuple(summary)


def filtered(table: Table, options: ImportOptions, notes: list[str]) -> Table:
    wanted: dict[int, set[str]] = {}
    for header, value in options.where:
        wanted.setdefault(table.column(header), set()).add(value.strip())
    for column, values in wanted.items():
        folded = {value.casefold() for value in values}
        rows = tuple(row for row in table.rows if row.cells[column].casefold() in folded)
        condition = f"{shown(table.headers[column])} = {' or '.join(map(shown, sorted(values)))}"
        if not rows:
            present = list(dict.fromkeys(table.values(column)))[:_MOST_VALUES_LISTED]
            raise FileError(f"no row has {condition}; it has {', '.join(map(shown, present))}")
        notes.append(f"The filter {condition} left out {len(table.rows) - len(rows):,} rows.")
        table = replace(table, rows=rows)
    return table


def _usual_separation(aircraft: list[Aircraft]) -> str:
    classes = {each.wake for each in aircraft if each.wake}
    if classes and classes <= set("ABCDEF"):
        return "recat-eu"
    return "icao" if classes or any(each.type for each in aircraft) else "uniform"


def _reader_notes(reader: FlightReader, options: ImportOptions, count: int) -> list[str]:
    def rows(numbers: list[int]) -> str:
        if len(numbers) == count:
            return "every row"
        return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"

    notes = []
    if reader.renamed:
        notes.append(f"Repeated callsigns were given distinct ids: {'; '.join(reader.renamed)}.")
    if reader.unnamed:
        notes.append(f"No callsign in {rows(reader.unnamed)}: the row's number is the id.")
    if reader.grouped:
        notes.append(f"Limits like 1,200 were read as thousands in {rows(reader.grouped)}.")
    if reader.rounded:
        notes.append(f"Fractions of a second were rounded in {rows(reader.rounded)}.")
    for field, end in (("accelerate", "starts at −"), ("decelerate", "ends at +")):
        if numbers := reader.defaulted[field]:
            seconds = getattr(options, field)
            notes.append(f"By default the window {end}{seconds} s in {rows(numbers)}.")
    return notes
