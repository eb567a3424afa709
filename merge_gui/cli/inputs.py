"""The FILE argument of every command, and the options that say how it is read and changed."""

import argparse
import math
from dataclasses import replace
from pathlib import Path

from merge_gui.cli.output import warn
from merge_gui.files.errors import FileError, error_context
from merge_gui.files.opening import open_scenario
from merge_gui.files.presets import presets
from merge_gui.files.tables.options import DATE_ORDERS, DATES_OF, TIME_FORMATS, ImportOptions
from solvers import CRITERIA, Point, Scenario, ScenarioError, make_criterion
from solvers.airspace.chart.speed_limit import speed_limit_notes
from solvers.model.points import runways


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE, and the options for changing a scenario and for reading tables and airports."""
    parser.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a scenario, an arrival list, an airport or an OR-Library file",
    )
    changes = parser.add_argument_group("changing the scenario")
    changes.add_argument(
        "--criterion",
        choices=list(CRITERIA),
        metavar="KIND",
        help=f"the cost criterion: {', '.join(CRITERIA)}",
    )
    _add_pair_option(
        changes, "--set", "NAME=VALUE", "a parameter of the criterion, such as xi=8000"
    )
    names = ", ".join(preset.name for preset in presets())
    changes.add_argument(
        "--separation",
        metavar="PRESET",
        help=f"an interval in whole seconds, or one of the presets {names}",
    )
    changes.add_argument(
        "--runways",
        type=int,
        metavar="N",
        help="give a scenario that has no points N independent final points",
    )
    tables = add_table_arguments(parser)
    tables.add_argument(
        "--drop-code-shares",
        action="store_true",
        help="keep one row of an aircraft that is listed under several flight numbers",
    )
    tables.add_argument(
        "--drop-repeats",
        action="store_true",
        help="keep the first row of a flight that is listed several times on one day",
    )
    tables.add_argument(
        "--date-of",
        choices=DATES_OF,
        help="whether the dates are those of the arrival or of the departure",
    )
    airports = parser.add_argument_group("reading an airport")
    airports.add_argument(
        "--runway",
        action="append",
        default=[],
        metavar="R",
        help="take the arrivals to this runway, such as 28L; may be repeated",
    )
    airports.add_argument(
        "--routes",
        action="append",
        default=[],
        metavar="all|flown|NAME,…",
        help="take all routes (the default), those that carry the file's traffic, or those named",
    )
    airports.add_argument(
        "--airport", metavar="ICAO", help="the airport to read from an ARINC 424 file"
    )


def add_table_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add the options for reading any table, an arrival list or a log, and return their group."""
    tables = parser.add_argument_group("reading a table")
    _add_pair_option(tables, "--column", "FIELD=HEADER", "take a field from this column")
    _add_pair_option(
        tables,
        "--where",
        "HEADER=VALUE",
        "keep only the rows with this value, or with != those without; date=2026-01-14 picks a day",
    )
    tables.add_argument(
        "--keep-excluded",
        action="store_true",
        help="keep cancelled and diverted flights, departures, and trains, buses and lorries",
    )
    tables.add_argument(
        "--time-format", choices=TIME_FORMATS, help="how to read a time that is a bare number"
    )
    tables.add_argument(
        "--date-order", choices=DATE_ORDERS, help="how to read a date such as 01/02/2026"
    )
    tables.add_argument(
        "--header-row", type=int, metavar="N", help="the row that holds the headers; 0 for none"
    )
    tables.add_argument("--encoding", metavar="NAME", help="the code page, such as cp1251")
    tables.add_argument("--sheet", metavar="NAME", help="the workbook's sheet, or the list in JSON")
    return tables


def table_options(arguments: argparse.Namespace) -> ImportOptions:
    """Return the options that the arguments of `add_table_arguments` give."""
    # HEADER!=VALUE was split at "=", which leaves the "!" at the end of the header.
    return ImportOptions(
        columns=dict(arguments.column),
        where=tuple((name, value) for name, value in arguments.where if not name.endswith("!")),
        where_not=tuple(
            (name[:-1], value) for name, value in arguments.where if name.endswith("!")
        ),
        keep_excluded=arguments.keep_excluded,
        time_format=arguments.time_format,
        date_order=arguments.date_order,
        header_row=arguments.header_row,
        encoding=arguments.encoding,
        sheet=arguments.sheet,
    )


def import_options(arguments: argparse.Namespace) -> ImportOptions:
    """Return the options for reading a table or an airport that the arguments give."""
    return replace(
        table_options(arguments),
        drop_code_shares=arguments.drop_code_shares,
        drop_repeats=arguments.drop_repeats,
        separation=arguments.separation,
        date_of=arguments.date_of,
        airport=arguments.airport,
        runways=tuple(arguments.runway),
        routes=tuple(arguments.routes),
    )


def load_input(arguments: argparse.Namespace) -> Scenario:
    """Read FILE, and return its scenario with the options applied.

    Notes on the file go to standard error. Raises `FileError` or `ScenarioError` for bad input.
    """
    opened = open_scenario(arguments.file, import_options(arguments))
    criterion = opened.scenario.criterion
    if arguments.criterion not in (None, criterion.kind):
        criterion = make_criterion(arguments.criterion)
    with error_context(f"{arguments.file}: --set"):
        values = {name: _parse_parameter(name, text) for name, text in arguments.set}
        criterion = criterion.replace(**values)
    with error_context(f"{arguments.file}: --runways"):
        points = _points_with_runways(opened.scenario, arguments.runways)
    chart = opened.scenario.chart
    for note in (*opened.notes, *(speed_limit_notes(chart) if chart else ())):
        warn(f"{arguments.file.name}: {note}")
    return opened.scenario.replace(criterion=criterion, points=points)


def _points_with_runways(scenario: Scenario, count: int | None) -> tuple[Point, ...]:
    if count is None:
        return scenario.points
    if scenario.points and scenario.points != runways(count):
        names = ", ".join(point.name for point in scenario.points)
        raise ScenarioError(f"it is for a scenario with no points, and this one has {names}")
    return runways(count)


def refuse_overwriting(source: Path, output: Path | None) -> None:
    """Raise `FileError` if the output is the same file as the input, which it would destroy."""
    try:
        same = output is not None and output.samefile(source)
    except OSError:
        same = False
    if same:
        raise FileError(f"{output}: that is the input file; choose another name for the output")


def parse_time_limit(text: str) -> float:
    """Parse a time limit in seconds, for argparse. `inf` means no limit."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if math.isnan(value) or value < 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")
    return value


def _add_pair_option(group: argparse._ArgumentGroup, flag: str, form: str, meaning: str) -> None:
    """Add an option that takes NAME=VALUE, and may be repeated."""

    def parse_pair(text: str) -> tuple[str, str]:
        name, equals, value = text.partition("=")
        if not equals:
            raise argparse.ArgumentTypeError(f"{text!r} is not of the form {form}")
        return name.strip(), value

    group.add_argument(
        flag, type=parse_pair, action="append", default=[], metavar=form, help=meaning
    )


def _parse_parameter(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ScenarioError(f"{name} must be a number, not {text!r}") from None
