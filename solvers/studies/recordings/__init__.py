"""Review of recorded arrivals: what an airport really delivered, beside what the model predicts.

    tracks ─find landings→ landings ─measure→ additional time, spacing, an operation
                               └─ one day → a scenario, with the recorded times beside it

`recording` holds the input, `tracks` finds the landings in position reports, and `review` gives the
figures. The manual defines each of them.

The names exported here are public; the modules below this package are internal.
"""

from solvers.studies.recordings.arrivals import RecordedArrival
from solvers.studies.recordings.figures import PeriodFigures, RecordedFigures
from solvers.studies.recordings.progress import ReviewStopped
from solvers.studies.recordings.recording import Landing, RecordedAirport, Recording
from solvers.studies.recordings.review import Review, review_airport
from solvers.studies.recordings.scenarios import (
    busy_half_hour,
    recorded_day,
    with_measured_operation,
)
from solvers.studies.recordings.spacing import SpacingAssumptions

__all__ = [
    "Landing",
    "PeriodFigures",
    "RecordedAirport",
    "RecordedArrival",
    "RecordedFigures",
    "Recording",
    "Review",
    "ReviewStopped",
    "SpacingAssumptions",
    "busy_half_hour",
    "recorded_day",
    "review_airport",
    "with_measured_operation",
]
