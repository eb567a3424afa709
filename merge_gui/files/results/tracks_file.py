"""Export of flown tracks as a table, with the column names used for OpenSky's recorded tracks."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path

from merge_gui.files.errors import FileError
from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.files.storage.stopping import until_stopped
from solvers.airspace import Plan
from solvers.airspace.chart.plane import course_of

HEADERS = (
    "time",
    "timestamp",
    "callsign",
    "latitude",
    "longitude",
    "altitude",
    "groundspeed",
    "track",
)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MAX_SHEET_ROWS = 1_048_575


def save_tracks(plan: Plan, path: Path | str) -> int:
    """Write the tracks of `plan` to `path`, and return the number of rows.

    The suffix chooses XLSX, TSV or CSV. Raises `FileError` if the file cannot be written, the rows
    do not fit on a worksheet, or a time lies outside the years 1 to 9999.
    """
    try:
        rows = list(until_stopped(track_rows(plan)))
    except OverflowError:
        raise FileError(f"{path}: the times run outside the years 1 to 9999") from None
    if Path(path).suffix.lower() == ".xlsx":
        if len(rows) > _MAX_SHEET_ROWS:
            raise FileError(f"{path}: {len(rows):,} rows do not fit on a sheet, so write a .csv")
        write_table(path, HEADERS, rows)
    else:
        text_rows = (
            (time, timestamp, callsign, _Degrees(latitude), _Degrees(longitude), *rest)
            for time, timestamp, callsign, latitude, longitude, *rest in rows
        )
        write_table(path, HEADERS, text_rows)
    return len(rows)


def track_rows(plan: Plan) -> Iterator[tuple[int, str, str, float, float, int, float, float]]:
    """Yield a row for each aircraft of `plan` and each second of its flight.

    The cells match `HEADERS`: the scenario's second, the UTC timestamp, the callsign, latitude and
    longitude in degrees, altitude in feet, ground speed in knots, and track in degrees true. A
    scenario with no `start` begins on 1 January 1970. Raises `OverflowError` if a timestamp lies
    outside the years 1 to 9999.
    """
    start = plan.scenario.start or _EPOCH
    start = start if start.tzinfo else start.replace(tzinfo=UTC)
    for callsign, flight in plan.flights.items():
        flown = flight.seconds
        for time, place, direction, altitude, _, speed in zip(
            *(each.tolist() for each in flown), strict=True
        ):
            latitude, longitude, to_true_deg = plan.chart.plane.locate(place)
            yield (
                math.floor(time),
                (start + timedelta(seconds=time)).astimezone(UTC).isoformat(" "),
                callsign,
                round(latitude, 6),
                round(longitude, 6),
                round(altitude),
                round(speed, 1),
                round((course_of(direction) + to_true_deg) % 360, 1) % 360,
            )


class _Degrees(float):
    """A float that CSV shows with six decimals.

    A string would not do: with a minus sign it would look like a formula, and get an apostrophe.
    """

    def __repr__(self) -> str:
        return f"{self:.6f}"
