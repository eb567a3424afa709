"""A column for each field: the user's choice, or else the only one that fits."""

from merge_gui.files.errors import FileError
from merge_gui.files.presets import spelled_class
from merge_gui.files.tables.cells import is_blank, looks_like_time, parse_date, parse_number
from merge_gui.files.tables.columns import FIELDS, candidates, key
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.tables.table import Table
from solvers.validation import shown

_SAMPLE = 200


def choose_columns(table: Table, options: ImportOptions, notes: list[str]) -> dict[str, int]:
    """It lacks `nominal` where that is unclear; `require_nominal` then says why."""
    for field in options.columns:
        if field not in FIELDS:
            raise FileError(f"there is no field {shown(field)}; there are {', '.join(FIELDS)}")
    chosen = {field: table.column(header) for field, header in options.columns.items() if header}
    for field in FIELDS:
        if field == "nominal" or field in options.columns:
            continue
        fitting = [c for c in candidates(table.headers, field) if c not in chosen.values()]
        suited = [column for column in fitting if _suits(table, field, column)]
        if suited:
            chosen[field] = suited[0]
        notes += [
            f"Column {shown(table.headers[column])} was not used; --column can make it the {field}."
            for column in fitting
            if column not in suited[:1] and field != "date"
        ]
    if "nominal" not in options.columns and len(timed := _time_columns(table, chosen)) == 1:
        chosen["nominal"] = timed[0]
    if "id" not in options.columns and "id" not in chosen:
        names = (c for c in range(len(table.headers)) if c not in chosen.values())
        if (column := next((c for c in names if _holds_names(table, c)), None)) is not None:
            chosen["id"] = column
    return chosen


def require_nominal(table: Table, chosen: dict[str, int]) -> None:
    if "nominal" in chosen:
        return
    timed = [shown(table.headers[column]) for column in _time_columns(table, chosen)]
    if timed:
        question = f"the nominal time may be in {' or '.join(timed)}"
    else:
        question = f"no column of times was recognised among {table.listing()}"
    raise OpenQuestion(f"{question}: choose with --column nominal=HEADER", "columns", question)


def _time_columns(table: Table, taken: dict[str, int]) -> list[int]:
    named = [c for c in candidates(table.headers, "nominal") if c not in taken.values()]
    if exact := [column for column in named if key(table.headers[column]) == "nominal"]:
        return exact
    return [
        column
        for column in range(len(table.headers))
        if column not in taken.values()
        and (sample := _sample(table, column))
        and (column in named or 2 * sum(map(looks_like_time, sample)) > len(sample))
    ]


def _suits(table: Table, field: str, column: int) -> bool:
    """Words like "category" and "date" head many kinds of column, so the cells must agree."""
    sample, header = _sample(table, column), key(table.headers[column])
    if field == "wake" and not header.startswith(("wake", "wtc")):
        return 2 * sum(spelled_class(cell) is not None for cell in sample) > len(sample)
    if field == "date":
        days = (cell.removesuffix("00:00:00").strip(" T") for cell in sample)
        return any(parse_date(day, day_first=order) for day in days for order in (True, False))
    return True


def _holds_names(table: Table, column: int) -> bool:
    """Mostly different words with digits in them, as callsigns are."""
    sample = _sample(table, column)
    names = {
        cell
        for cell in sample
        if cell[0].isalnum()
        and any(map(str.isdigit, cell))
        and any(map(str.isalpha, cell))
        and parse_number(cell) is None
        and not looks_like_time(cell)
    }
    return len(names) > 0.8 * len(sample)


def _sample(table: Table, column: int) -> list[str]:
    stride = max(len(table.rows) // _SAMPLE, 1)
    return [row.cells[column] for row in table.rows[::stride] if not is_blank(row.cells[column])]
