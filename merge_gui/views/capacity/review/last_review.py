"""Storing the inputs of the last review in the settings, so that it returns after a restart."""

import json
from pathlib import Path
from typing import NamedTuple, get_args

from merge_gui.files.tables.options import DATE_ORDERS, TIME_FORMATS, ImportOptions
from merge_gui.state.settings import Settings
from merge_gui.views.capacity.review.request import RecordingFiles
from solvers.studies.recordings.recording import AltitudeUnit

_KEY = "review/last"


class LastReview(NamedTuple):
    """The choices that belong to one recording."""

    files: RecordingFiles
    airport: int = 1
    """The airport's number in the recording, counted from 1."""
    day: str = ""
    """The chosen day, such as "2026-05-07"; empty for the busiest."""


def store_last_review(settings: Settings, review: LastReview) -> None:
    files = review.files
    fields = {
        "paths": [str(path.absolute()) for path in files.paths],
        "columns": dict(files.options.columns),
        "time_format": files.options.time_format,
        "date_order": files.options.date_order,
        "altitude_unit": files.altitude_unit,
        "airport": review.airport,
        "day": review.day,
    }
    settings.set(_KEY, json.dumps(fields))


def read_last_review(settings: Settings) -> LastReview | None:
    """Return what was stored, or None if the entry is missing or damaged."""
    try:
        fields = json.loads(settings.get(_KEY, ""))
        options = ImportOptions(
            columns={field: str(header) for field, header in dict(fields["columns"]).items()},
            time_format=fields["time_format"],
            date_order=fields["date_order"],
        )
        files = RecordingFiles(tuple(map(Path, fields["paths"])), options, fields["altitude_unit"])
        review = LastReview(files, int(fields["airport"]), str(fields["day"]))
    except (ValueError, TypeError, KeyError):
        return None
    has_known_choices = (
        options.time_format in (None, *TIME_FORMATS)
        and options.date_order in (None, *DATE_ORDERS)
        and files.altitude_unit in (None, *get_args(AltitudeUnit))
    )
    return review if files.paths and has_known_choices else None
