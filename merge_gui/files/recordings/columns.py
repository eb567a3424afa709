"""Which column of a recording holds which field, and so what kind of table it is."""

from collections.abc import Mapping
from typing import Literal

from merge_gui.files.errors import FileError
from merge_gui.files.tables.headers import header_key, matching_columns
from merge_gui.files.tables.table import InputTable
from solvers.validation import quote

TableKind = Literal["tracks", "log", "types"]
Columns = dict[str, int]
"""The index of the column of each field that a table has."""

LOG_FIELDS = (
    "id",
    "landing",
    "runway",
    "entry",
    "bearing",
    "route",
    "type",
    "wake",
    "date",
    "airport",
)
TRACK_FIELDS = (
    "id",
    "time",
    "latitude",
    "longitude",
    "position",
    "altitude",
    "ground",
    "callsign",
    "type",
    "wake",
    "date",
)

# The usual headers of each field, as `header_key` gives them. An earlier one is preferred.
_SPELLINGS = {
    "landing": """landing landingtime thrtime thresholdtime aldt actuallanding actuallandingtime
        touchdown touchdowntime landed landedat ldg ldgtime timeoflanding ata actualarrival
        actualarrivaltime wheelson времяпосадки посадка landung landezeit atterrissage""",
    "runway": """runway rwy landingrunway arrivalrunway arrrunway arrrwy ldgrwy runwayid rwyid ils
        ilsmax apcrwy впп полоса landebahn bahn piste pista""",
    "entry": """entrytime c40time c40crosstime asmaentrytime asmaentry entry40nm 40nmtime
        времявхода entry""",
    "bearing": "bearing entrybearing c40brg c40bearing brg пеленг",
    "airport": "ades adesicao destination dest arrivalairport estarrivalairport",
    "time": """timestamp time datetime utc timeutc ts epoch unixtime timeposition postime
        lastposupdate eventtime время""",
    "latitude": "latitude lat latitudedeg latdeg широта",
    "longitude": "longitude lon long lng longitudedeg londeg долгота",
    "position": "position latlon",
    "altitude": """altitude baroaltitude alt altbaro baroalt altitudeft altitudefeet altft altitudem
        altitudemeters altitudemetres altm geoaltitude altgeom высота""",
    "ground": "onground ground isonground gnd",
    "callsign": "callsign flight flightnumber acid ident позывной",
    "type": "typecode aircrafttype aircraftmodel",
    "address": "icao24 hex hexid hexident aircraftaddress modes icao",
    "flight_id": "flightid uid fr24id trackid id",
}
# These mean the time of landing only in a table that has no better column for it.
_VAGUE_LANDINGS = "mvttime arrivaltime arrival stop lastseen periodfinish time timestamp datetime"
_FIELDS_OF_ARRIVAL_LISTS = ("id", "route", "type", "wake", "date")
_NEEDED_IN_TRACKS = ("time", "latitude", "longitude", "altitude")


def check_fields(chosen: Mapping[str, str]) -> None:
    """Raise `FileError` if `chosen`, the user's header for each field, has an unknown field."""
    for field in chosen:
        if field not in (*LOG_FIELDS, *TRACK_FIELDS):
            raise FileError(
                f"--column has no field {quote(field)}. Those of a log are "
                f"{', '.join(LOG_FIELDS)}, and those of tracks are {', '.join(TRACK_FIELDS)}"
            )


def find_columns(table: InputTable, chosen: Mapping[str, str]) -> Columns:
    """Return the column of each field of `table`.

    `chosen` gives the user's header for some fields, and an empty one leaves the field out. If
    `table` lacks such a header, the field is looked for as usual, since another file may have it.
    """
    keys = [header_key(header) for header in table.headers]
    columns: Columns = {}
    for field in _FIELDS_OF_ARRIVAL_LISTS:
        if matches := matching_columns(table.headers, field):
            columns[field] = matches[0]
    for field, spellings in (*_SPELLINGS.items(), ("vague_landing", _VAGUE_LANDINGS)):
        if (key := next((each for each in spellings.split() if each in keys), None)) is not None:
            columns[field] = keys.index(key)
    for field, header in chosen.items():
        if not header.strip():
            columns.pop(field, None)
        elif (column := table.find(header)) is not None:
            columns = {other: at for other, at in columns.items() if at != column}
            columns[field] = column
            if field == "id":
                columns["flight_id"] = column
                if "callsign" not in chosen:
                    columns.pop("callsign", None)
    # Each report of a track may repeat its flight's landing time, or say whether it has landed.
    is_log = "landing" in chosen or "entry" in columns
    if not is_log and not missing_from_tracks(columns):
        columns.pop("landing", None)
    return columns


def kind_of_table(columns: Columns) -> TableKind | None:
    """Return what a table with these `columns` holds, or None if it is no part of a recording.

    A table of types may also have times, so that it can be read as a log when it is alone.
    """
    if "landing" in columns:
        return "log"
    has_position = {"latitude", "longitude"} <= columns.keys()
    if "altitude" in columns and (has_position or "position" in columns):
        return "tracks"
    # A log may give the position of its runway or of its entry.
    if has_position and "runway" not in columns:
        return "tracks"
    has_id = not columns.keys().isdisjoint(("id", "flight_id", "address"))
    has_type = "type" in columns or "wake" in columns
    if has_id and has_type and "runway" not in columns:
        return "types"
    return "log" if "vague_landing" in columns else None


def missing_from_tracks(columns: Columns) -> list[str]:
    """Return the fields that tracks need and `columns` lacks."""
    given = {*columns, "latitude", "longitude"} if "position" in columns else set(columns)
    return [field for field in _NEEDED_IN_TRACKS if field not in given]
