"""A review as JSON, and its landing log as a table that can be reviewed again."""

import dataclasses
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from merge_gui.files.storage.spreadsheets import write_table
from solvers.studies.recordings.figures import RecordedFigures
from solvers.studies.recordings.review import Review
from solvers.studies.recordings.transits import transit_of

LOG_HEADERS = (
    "id",
    "landing",
    "runway",
    "entry",
    "bearing",
    "route",
    "type",
    "wake",
    "transit",
    "nominal",
    "additional",
    "pressured_gap",
)


def save_landing_log(review: Review, path: Path | str) -> None:
    """Write a row for each landing of `review` to `path`.

    Times are ISO 8601 in the recording's zone, durations are seconds, and bearings are degrees. The
    suffix chooses XLSX, TSV or CSV. Raises `FileError` if the file cannot be written.
    """

    def written(time: int | None) -> str | None:
        return None if time is None else _iso(review.recording.moment(time))

    rows = (
        (
            arrival.landing.id,
            written(arrival.landing.time),
            arrival.landing.runway,
            written(arrival.landing.entry),
            arrival.landing.bearing,
            arrival.landing.route,
            arrival.landing.type,
            arrival.landing.wake,
            transit_of(arrival.landing),
            written(arrival.nominal),
            arrival.additional,
            arrival.pressured_gap,
        )
        for arrival in review.arrivals
    )
    write_table(path, LOG_HEADERS, rows)


def review_to_dict(review: Review) -> dict[str, Any]:
    """Return `review` as the JSON object of `mergepoint review --json`."""
    recording = review.recording

    def in_utc(time: int | None) -> str | None:
        return None if time is None else _iso(recording.moment(time).astimezone(UTC))

    courses = {final.runway: final.course for final in review.airport.finals}
    return {
        **_figures_to_dict(review.figures),
        "landings": [
            {
                "id": arrival.landing.id,
                "time": in_utc(arrival.landing.time),
                "runway": arrival.landing.runway,
                "additional": arrival.additional,
                "entry": in_utc(arrival.landing.entry),
                "bearing": arrival.landing.bearing,
                "pressured_gap": arrival.pressured_gap,
                "type": arrival.landing.type,
                "wake": arrival.wake,
            }
            for arrival in review.arrivals
        ],
        "runways": [
            {"name": name, "course": courses.get(name), **_figures_to_dict(figures)}
            for name, figures in review.runways.items()
        ],
        "days": [
            {"date": day.isoformat(), **_figures_to_dict(figures)}
            for day, figures in review.days.items()
        ],
        "operation": review.operation and dataclasses.asdict(review.operation),
        "unimpeded": [
            {"runway": group.runway, "entry": group.entry, **transit._asdict()}
            for group, transit in review.unimpeded.items()
        ],
        "airports": [
            {
                "name": airport.name,
                "landings": len(airport.landings),
                "latitude": airport.latitude,
                "longitude": airport.longitude,
                "reviewed": airport is review.airport,
            }
            for airport in recording.airports
        ],
        "altitude_unit": recording.altitude_unit,
        "left_out": dict(recording.left_out),
        "notes": list(review.notes),
    }


def _figures_to_dict(figures: RecordedFigures) -> dict[str, Any]:
    least_range = figures.least_delay_range
    return {
        "landings": figures.landings,
        "busiest_hour": figures.busiest_hour,
        "additional": _rounded(figures.additional),
        "pressured_gap": _rounded(figures.pressured_gap),
        "pressured_gaps": figures.pressured_gaps,
        "simulated_delay": _rounded(figures.simulated_delay),
        "simulated_unplaced": _rounded(figures.simulated_unplaced, 5),
        "least_delay": _rounded(figures.least_delay),
        "least_delay_range": least_range and [_rounded(each) for each in least_range],
        "unexplained": _rounded(figures.unexplained),
    }


def _rounded(value: float | None, decimals: int = 1) -> float | None:
    return None if value is None else round(float(value), decimals)


def _iso(moment: datetime) -> str:
    return moment.isoformat().replace("+00:00", "Z")
