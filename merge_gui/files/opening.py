"""Opening any supported file as a scenario.

The kind of a file is decided by its content. Its suffix counts only where the content is unclear.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from merge_gui.files.airport_recognition import looks_like_airport, refuse_other_airport_formats
from merge_gui.files.airports.archive import unpacked
from merge_gui.files.benchmark_files import looks_like_benchmark, read_benchmark
from merge_gui.files.errors import FileError, error_context
from merge_gui.files.presets import find_preset, with_preset
from merge_gui.files.scenario_file import scenario_from_dict
from merge_gui.files.storage.decoding import decode
from merge_gui.files.storage.reading import read_bytes, title_of
from merge_gui.files.storage.safe_json import parse_json
from merge_gui.files.tables.importing import import_grid
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.json_lists import holds_records, opens_like_json
from merge_gui.files.tables.sources.loading import grid_from_bytes, is_workbook
from solvers import Scenario

FileKind = Literal["table", "airport", "scenario"]


@dataclass(frozen=True)
class Opened:
    """A scenario read from a file, with the notes that its user should see.

    Attributes
    ----------
    scenario : Scenario
        The scenario. Its times are in seconds.
    notes : tuple of str
        Sentences for the user: warnings, or the import summary of a table or an airport.
    is_scenario_file : bool
        True if the file is a Mergepoint scenario file. If false, the scenario was imported, and
        saving it to the same path would replace the file by one of another format.
    """

    scenario: Scenario
    notes: tuple[str, ...] = ()
    is_scenario_file: bool = False


def open_scenario(path: Path | str, options: ImportOptions | None = None) -> Opened:
    """Read a scenario file, an arrival list, an airport or a benchmark file.

    Parameters
    ----------
    path : Path or str
        The file to read. Its format is recognised from its content.
    options : ImportOptions, optional
        Choices about a table or an airport. `separation` applies to any file, and `encoding` to
        any text file.

    Returns
    -------
    Opened
        The scenario, with notes on everything that was assumed, ignored or left out.

    Raises
    ------
    FileError
        If the file is missing, unreadable, too large or invalid; if a table can be read in
        several ways and `options` does not say which; or if `options` names columns, filters, an
        airport, runways or routes for a file of another kind. The message gives the file and the
        cause.
    """
    path = Path(path)
    options = options or ImportOptions()
    with error_context(path):
        data = unpacked(read_bytes(path))
        kind = _detect_kind(path, data, options)
        if kind != "airport" and (options.airport or options.runways):
            raise FileError("--airport and --runway are for airports, and this file is not one")
        if kind != "airport" and options.routes:
            raise FileError("--routes is for airports, and this file is not one")
        if kind == "table":
            grid = grid_from_bytes(data, options)
            return Opened(*import_grid(grid, options, title=title_of(path)))
        if options.columns or options.where or options.where_not:
            raise FileError("--column and --where are for tables, and this file is not one")
        text, decoding_notes = decode(data, options.encoding)
        notes = list(decoding_notes)
        is_scenario_file = False
        if kind == "airport":
            from merge_gui.files.airports.importing import read_airport

            scenario, airport_notes = read_airport(text, title_of(path), options)
            notes += airport_notes
        elif looks_like_benchmark(text):
            scenario = read_benchmark(text, title_of(path))
        else:
            scenario = scenario_from_dict(parse_json(text), notes)
            is_scenario_file = True
        if options.separation is not None:
            scenario, class_notes = with_preset(scenario, find_preset(options.separation))
            notes += class_notes
        return Opened(scenario, tuple(notes), is_scenario_file)


def kind_of(path: Path) -> FileKind:
    """Return the kind of the file at `path`, so that a table or an airport can be previewed.

    A benchmark file counts as "scenario". Raises `FileError` if the file cannot be read.
    """
    with error_context(path):
        return _detect_kind(path, unpacked(read_bytes(path)), ImportOptions())


def _detect_kind(path: Path, data: bytes, options: ImportOptions) -> FileKind:
    if is_workbook(data):
        return "table"
    text = decode(data, options.encoding).text
    if looks_like_airport(text):
        return "airport"
    refuse_other_airport_formats(text)
    if opens_like_json(text):
        return "table" if holds_records(text) else "scenario"
    suffix = path.suffix.lower()
    if suffix in (".csv", ".tsv"):
        return "table"
    return "scenario" if suffix == ".json" or looks_like_benchmark(text) else "table"
