"""Reading of a schedule from a table or JSON, so that it can be checked against a scenario.

The schedule may have been exported by Mergepoint, or made by hand or by another program.
"""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.results.schedule_file import point_headers
from merge_gui.files.results.schedule_times import ScheduleTimes
from merge_gui.files.storage.decoding import decode
from merge_gui.files.storage.reading import read_bytes
from merge_gui.files.storage.safe_json import looks_like_json, parse_json
from merge_gui.files.tables.headers import header_key, matching_columns
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.loading import grid_from_bytes, is_workbook
from merge_gui.files.tables.table import find_table
from solvers import Scenario
from solvers.validation import quote


class AssignedTimes(NamedTuple):
    """The times, in seconds, that a schedule gives to one aircraft.

    `time` is at its final point. `passes` has its time at each point, if the file gives those.
    """

    time: int
    passes: dict[str, int]


class _Entry(NamedTuple):
    """One aircraft's row or JSON object, not yet checked. `place` locates it in error messages."""

    place: str
    name: object
    time: object
    passes: object
    exported: bool
    """Whether Mergepoint exported it. Its times are then seconds, whatever the options say."""


def read_schedule(
    path: Path | str,
    scenario: Scenario,
    options: ImportOptions | None = None,
    notes: list[str] | None = None,
) -> dict[str, AssignedTimes]:
    """Read the times that a schedule file gives to a scenario's aircraft.

    Parameters
    ----------
    path : Path or str
        A table with the columns `id` and `time`, or JSON objects with those keys.
    scenario : Scenario
        The scenario that the schedule is for.
    options : ImportOptions, optional
        Only `time_format` and `date_order` are used.
    notes : list of str, optional
        Sentences on what was assumed are appended to this list.

    Returns
    -------
    dict of str to AssignedTimes
        The times in the scenario's seconds, by aircraft id. An aircraft that the file does not
        list is absent.

    Raises
    ------
    FileError
        If the file cannot be read, lists an aircraft that is unknown or repeated, or has a time
        that cannot be read.
    """
    options = options or ImportOptions()
    with error_context(path):
        data = read_bytes(Path(path))
        text = "" if is_workbook(data) else decode(data).text
        entries = _json_entries(text) if looks_like_json(text) else _table_entries(data, scenario)
        by_name = _entries_by_id(entries, scenario)
        nominal = {name: scenario.aircraft[scenario.index_of[name]].nominal for name in by_name}
        if any(entry.exported for entry in entries):
            options = replace(options, time_format="seconds")
        given = [(entry.time, nominal[name]) for name, entry in by_name.items()]
        reader = ScheduleTimes(scenario, given, options)
        times = {}
        for name, entry in by_name.items():
            with error_context(entry.place):
                passes = entry.passes
                if not isinstance(passes, dict):
                    raise FileError(f"'points' must give a time for each name, not {quote(passes)}")
                times[name] = AssignedTimes(
                    reader.seconds(entry.time, nominal[name]),
                    {point: reader.seconds(each, nominal[name]) for point, each in passes.items()},
                )
    if notes is not None:
        notes += reader.notes
    return times


def _entries_by_id(entries: list[_Entry], scenario: Scenario) -> dict[str, _Entry]:
    # Tables lose the spaces around a name, and may give a number a decimal point.
    names = {name.strip(): name for name in scenario.ids} | {name: name for name in scenario.ids}
    names = {f"{name}.0": name for name in scenario.ids if name.isdecimal()} | names
    found: dict[str, _Entry] = {}
    for entry in entries:
        with error_context(entry.place):
            if not isinstance(entry.name, str) or entry.name not in names:
                raise FileError(f"the scenario has no aircraft {quote(entry.name)}")
            if names[entry.name] in found:
                raise FileError(f"aircraft {quote(entry.name)} is listed twice")
        found[names[entry.name]] = entry
    return found


def _json_entries(text: str) -> list[_Entry]:
    content = parse_json(text)
    entries = content.get("schedule") if isinstance(content, dict) else content
    if not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
        raise FileError("a schedule in JSON needs 'schedule': a list of objects with id and time")
    return [
        _Entry(
            f"entry {number}",
            each.get("id"),
            each.get("time"),
            each.get("points") or {},
            exported="deviation" in each,
        )
        for number, each in enumerate(entries, 1)
    ]


def _table_entries(data: bytes, scenario: Scenario) -> list[_Entry]:
    table = find_table(grid_from_bytes(data, ImportOptions()), ImportOptions())
    keys = [header_key(header) for header in table.headers]
    id_columns = matching_columns(table.headers, "id")
    if not id_columns or "time" not in keys:
        raise FileError(f"a schedule needs the columns id and time, and has {table.list_headers()}")
    id_column = keys.index("id") if "id" in keys else id_columns[0]
    time_column = keys.index("time")
    for row in table.rows:
        if len(row.cells) > len(keys):
            raise FileError(f"row {row.number} has more cells than the header")
    columns = {
        point: table.headers.index(header)
        for point, header in point_headers(scenario).items()
        if header in table.headers
    }
    return [
        _Entry(
            f"row {row.number}",
            row.cells[id_column],
            row.cells[time_column],
            {point: row.cells[column] for point, column in columns.items() if row.cells[column]},
            exported={"clock", "deviation"} <= set(keys),
        )
        for row in table.rows
    ]
