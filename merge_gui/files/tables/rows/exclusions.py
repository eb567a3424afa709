"""Detection of the rows of an arrival list that are not arriving aircraft.

They are marked as cancelled, diverted or departing, or they are trains, buses and lorries that run
under a flight number.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import dropwhile
from typing import NamedTuple

from merge_gui.files.aircraft_types import is_surface_transport
from merge_gui.files.tables import headers
from merge_gui.files.tables.cells import is_blank, parse_number
from merge_gui.files.tables.columns.contents import ColumnProfile
from merge_gui.files.tables.headers import vocabulary, words
from merge_gui.files.tables.table import InputTable
from merge_gui.files.tables.wording import short_list
from merge_gui.wording import format_count
from solvers.validation import quote

_WORDS_BY_REASON = {
    "cancelled": vocabulary(
        """cancelled canceled cancel отменен отменена отменено отмена annulliert gestrichen
        storniert ausgefallen entfällt annulé annulée supprimé cancelado cancelada anulado anulada
        cancellato geannuleerd"""
    ),
    "diverted": vocabulary(
        """diverted divert diverting diversion redirected перенаправлен запасной запасном umgeleitet
        umleitung ausweichlandung dérouté déroutée détourné desviado desviada dirottato"""
    ),
}
# These count only in a status column, because elsewhere they may be airports or airlines.
_CODES_BY_REASON = {
    "cancelled": vocabulary("cnx cnl cncl canc cxl cxld cx"),
    "diverted": {"div", "dvt"},
}
# Words that may come before the status, as in "Flight has been cancelled".
_LEAD_INS = vocabulary(
    "flight is was has been рейс ушел уход направлен сел на flug vol vuelo voo flag indicator"
)
# These undo a status before them: "Diverted from Linz" lands here, and "CanceledUncertain" may.
_NEGATING_WORDS = vocabulary("from von aus de depuis desde из uncertain possible not no")
_YES = vocabulary("true t yes y x да истина ja wahr oui vrai si sim verdadero")
_NO = vocabulary("false f no n нет ложь nein falsch non faux não falso")
_INBOUND = headers.ARRIVAL | vocabulary("arriving inbound in ankünfte arrivées llegadas pouso")
_OUTBOUND = (headers.DEPARTURE - {"departed", "off"}) | vocabulary(
    "departing outbound start abflüge départs salidas decolagem despegue взлет"
)
# Pairs of one-letter codes: the first for an arrival, and the second for a departure.
_DIRECTION_LETTERS = (("a", "d"), ("п", "в"), ("i", "o"))
_WORDS_FOR_TO = ("to", "nach", "vers", "a", "в")
_MAX_DIRECTION_VALUES = 12
_DIRECTION_WORDS = vocabulary(
    """ad da adi adind arrdep deparr direction dir movement mvt phase leg nature operation type kind
    io направление тип richtung bewegung sens mouvement movimiento sentido tipo"""
)
_VEHICLE_KEYS = vocabulary(
    "mode transport transportmode transporttype vehicle vehicletype verkehrsmittel транспорт"
)


class Exclusion(NamedTuple):
    """Why a row is not an arrival.

    `reason` is "cancelled", "diverted", "departing" or "surface transport". `column` is the index
    of the column that says so.
    """

    reason: str
    column: int


def excluded_rows(
    table: InputTable,
    columns: Sequence[ColumnProfile],
    ignored: Collection[int],
    type_column: int | None,
) -> dict[int, Exclusion]:
    """Return the rows of `table` that one of `columns` marks as not arriving, by row number.

    The columns whose indices are in `ignored` are not examined for a status. `type_column` is the
    index of the column of aircraft types, if there is one.
    """
    found: dict[int, Exclusion] = {}
    for column in columns:
        reason_by_cell = {} if column.index in ignored else _reasons(table, column)
        # Only such a column counts, because elsewhere TRN and BUS are airports.
        if column.index == type_column or _names_vehicle(column):
            vehicles = filter(is_surface_transport, set(table.values(column.index)))
            reason_by_cell |= dict.fromkeys(vehicles, "surface transport")
        if reason_by_cell:
            for row in table.rows:
                if reason := reason_by_cell.get(row.cells[column.index]):
                    found.setdefault(row.number, Exclusion(reason, column.index))
    return found


def exclusion_notes(
    table: InputTable, excluded: Mapping[int, Exclusion], id_column: int | None, *, kept: bool
) -> list[str]:
    """Return sentences that list the `excluded` rows of `table`, one for each reason and column.

    `id_column` is the index of the column of callsigns, if there is one. `kept` says whether the
    user chose to keep these rows.
    """
    groups = defaultdict(list)
    for row in table.rows:
        if row.number in excluded:
            name = "" if id_column is None else row.cells[id_column][:20]
            groups[excluded[row.number]].append(f"{name} (row {row.number})".lstrip())
    return [
        f"{'Kept' if kept else 'Left out'} {format_count(len(rows), 'row')} that "
        f"{quote(table.headers[column])} marks as {reason}: {short_list(rows)}"
        + (
            "; without --keep-excluded they are left out."
            if kept
            else "; --keep-excluded keeps them."
        )
        for (reason, column), rows in groups.items()
    ]


def _reasons(table: InputTable, column: ColumnProfile) -> dict[str, str]:
    """Return the reason for each value of `column` that says cancelled, diverted or departing."""
    cells = Counter(table.values(column.index))
    return _reasons_from_flags(column, cells) or (
        _reasons_from_direction(column, cells) | _reasons_from_status(column, cells)
    )


def _names_vehicle(column: ColumnProfile) -> bool:
    last_part = column.header.rpartition(".")[2]
    return headers.header_key(last_part) in _VEHICLE_KEYS or headers.is_header_for(
        column.header, "type"
    )


def _reasons_from_flags(column: ColumnProfile, cells: Collection[str]) -> dict[str, str]:
    """Return the reason for each excluding value of a yes-or-no column, such as `CANCELLED`."""
    subject = set(words(column.header.rpartition(".")[2])) - _LEAD_INS - headers.STATUS
    if len(subject) != 1:
        return {}
    for reason, known in _WORDS_BY_REASON.items():
        if subject <= known:
            return {cell: reason for cell in cells if parse_flag(cell)}
    if subject <= _INBOUND | _OUTBOUND:
        flags = {cell: parse_flag(cell) for cell in cells if not is_blank(cell)}
        # Under `arrival`, 0 and 1 may be seconds. Under `is_arrival` they are flags.
        may_be_seconds = "is" not in column.words and any(cell[0].isdigit() for cell in flags)
        # Under `landed`, "no" is an arrival that is still to come.
        shows_progress = subject & {"landed", "arrived"}
        if not may_be_seconds and not shows_progress and None not in flags.values():
            departure_flag = subject <= _OUTBOUND
            return {cell: "departing" for cell, flag in flags.items() if flag == departure_flag}
    return {}


def parse_flag(cell: str) -> bool | None:
    """Return what a cell like `yes`, `false` or `1` says, or None if it says neither."""
    word = "".join(words(cell))
    number = parse_number(cell)
    if word in _YES or number == 1:
        return True
    if word in _NO or number == 0:
        return False
    return None


def _reasons_from_status(column: ColumnProfile, cells: Collection[str]) -> dict[str, str]:
    """Return the reason for each value of a column that says cancelled or diverted.

    In a status column more words may follow. In any other column the word must stand alone, except
    in a phrase like "Diverted to Linz".
    """
    is_status = bool(column.words & headers.STATUS)
    found = {}
    for cell in cells:
        may_be_phrase = 4 < len(cell) < 40 and cell[-1].isalpha()
        if not is_status and not may_be_phrase:
            continue
        phrase = list(dropwhile(lambda word: word in _LEAD_INS, words(cell)))
        if not phrase:
            continue
        first, *rest = phrase
        if rest and rest[0] in _NEGATING_WORDS:
            continue
        for reason, known in _WORDS_BY_REASON.items():
            if first in known:
                names_alternate = reason == "diverted" and bool(rest) and rest[0] in _WORDS_FOR_TO
                is_clear = is_status or not rest or names_alternate
            else:
                is_clear = is_status and first in _CODES_BY_REASON[reason] and not rest
            if is_clear:
                found[cell] = reason
    return found


def _reasons_from_direction(column: ColumnProfile, cells: Counter[str]) -> dict[str, str]:
    """Return the values that mean departure, if a column mainly says arrival or departure."""
    if len(cells) > _MAX_DIRECTION_VALUES:
        return {}
    word_by_cell = {cell: "".join(words(cell)) for cell in cells if not is_blank(cell)}
    names_direction = column.key in _DIRECTION_WORDS or bool(column.words & _DIRECTION_WORDS)
    names_both = {"arr", "dep"} <= column.words or {"arrival", "departure"} <= column.words
    # Gates and wake classes are called A and D too.
    has_other_letters = column.words & (headers.PLACE | {"wake", "aircraft"})
    if (names_direction or names_both) and not has_other_letters:
        for arrival, departure in _DIRECTION_LETTERS:
            if set(word_by_cell.values()) <= {arrival, departure}:
                return {
                    cell: "departing" for cell in word_by_cell if word_by_cell[cell] == departure
                }
    # As a status, DEP means that the flight has left its origin and is on its way here.
    if column.words & headers.STATUS and not names_direction and "dep" in word_by_cell.values():
        return {}
    filled_rows = sum(cells[cell] for cell in word_by_cell)
    direction_rows = sum(
        cells[cell] for cell, word in word_by_cell.items() if word in _INBOUND | _OUTBOUND
    )
    min_share = 0.5 if names_direction else 0.9
    if direction_rows < min_share * filled_rows:
        return {}
    return {cell: "departing" for cell, word in word_by_cell.items() if word in _OUTBOUND}
