"""Notes on the columns that an import did not use, although they look as if they might matter."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from merge_gui.files.tables import headers
from merge_gui.files.tables.columns.contents import MAJORITY, ColumnProfile
from merge_gui.files.tables.headers import is_header_for, vocabulary
from merge_gui.files.tables.times.dates import DATE_PARTS
from merge_gui.files.tables.wording import short_list
from solvers.validation import quote

_MAX_COLUMNS_LISTED = 30
_MAX_VALUES_QUOTED = 6
_LIMIT_WORDS = vocabulary(
    """earliest latest early late deadline limit window slot ctot cta max maximum penalty weight
    accelerate decelerate pinned раннее позднее"""
)
_STATUS_WORDS = headers.STATUS | vocabulary(
    "cancelled canceled cancellation diverted direction movement phase codeshare codeshared"
)
_OTHER_TIME = "other time"
_ADVICE_BY_KIND = {
    "date": "--column date=HEADER takes one",
    "time": "--column nominal=HEADER takes one",
    "type": "--column type=HEADER takes one",
    "wake class": "--column wake=HEADER takes one",
    "limit": "--column latest=HEADER and the like take one",
    "status": "--where HEADER=VALUE keeps the rows that you want",
    "callsign": "--column id=HEADER takes one",
    "route": "--column route=HEADER takes one",
}


def unused_kinds(columns: Sequence[ColumnProfile], used: Collection[int]) -> dict[int, str]:
    """Return what each unused column seems to hold, such as "date" or "status", by its index.

    `used` has the indices of those `columns` that are in use. Columns of no known kind are absent.
    """
    unused = [column for column in columns if column.index not in used and column.sample]
    return {column.index: kind for column in unused if (kind := _guess_kind(column))}


def unused_notes(columns: Sequence[ColumnProfile], kinds: dict[int, str]) -> list[str]:
    """Return a sentence for each kind in `kinds`, naming its `columns` and how to use one."""
    names = defaultdict(list)
    for index, kind in kinds.items():
        names[kind].append(quote(columns[index].header) + _quote_statuses(columns[index], kind))
    notes = [
        f"Not used, but may hold a {kind}: "
        f"{short_list(names[kind], _MAX_COLUMNS_LISTED)}; {advice}."
        for kind, advice in _ADVICE_BY_KIND.items()
        if kind in names
    ]
    if _OTHER_TIME in names:
        listed = short_list(names[_OTHER_TIME], _MAX_COLUMNS_LISTED)
        notes.append(f"Not used, as not a time of arrival: {listed}.")
    return notes


def _quote_statuses(column: ColumnProfile, kind: str) -> str:
    """Quote a status column's values, which may mean more to the user than to the import."""
    values = list(dict.fromkeys(column.sample))
    brief = len(values) <= _MAX_VALUES_QUOTED and len("".join(values)) < 60
    return f" ({short_list(values)})" if kind == "status" and brief else ""


def _guess_kind(column: ColumnProfile) -> str | None:
    def header_names(*fields: str) -> bool:
        return any(is_header_for(column.header, field) for field in fields)

    has_digits = column.share(lambda cell: any(map(str.isdigit, cell))) > MAJORITY
    kind_of_time = _OTHER_TIME if column.other_time else "time"
    values = {cell.upper() for cell in column.sample}
    if column.holds_dates or header_names(*DATE_PARTS):
        return "date"
    if header_names(
        "earliest", "latest", "accelerate", "decelerate", "early_weight", "late_weight"
    ):
        return "limit"
    if has_digits and column.words & _LIMIT_WORDS:
        return "limit"
    if column.holds_clocks or column.holds_time_numbers or header_names("nominal"):
        return kind_of_time
    if column.words & _STATUS_WORDS or (values == {"A", "D"} and not column.words & headers.PLACE):
        return "status"
    if header_names("date") or (has_digits and column.words & headers.DATE):
        return "date"
    if has_digits and column.words & headers.TIME:
        return _OTHER_TIME if column.names_quantity else kind_of_time
    if header_names("wake") or (values <= set("JHML") and (column.nameless or len(values) > 1)):
        return "wake class"
    if column.known_type_share > 0.1 or header_names("type") or column.words <= headers.AIRCRAFT:
        return "type"
    if column.words & headers.AIRCRAFT and column.words & {"type", "model", "тип"}:
        return "type"
    if header_names("id"):
        return "callsign"
    return "route" if header_names("route") else None
