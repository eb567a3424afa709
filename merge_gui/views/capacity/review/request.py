"""What the user asks of a review, and the background work that answers it."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.layout import Layout
from merge_gui.files.recordings.reading import read_recording
from merge_gui.files.recordings.recognition import first_layouts, is_packed
from merge_gui.files.recordings.reviewing import spacing_assumptions
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.state.tasks import Task
from solvers import ScenarioError
from solvers.studies.recordings.progress import OnProgress, ReviewStopped
from solvers.studies.recordings.recording import AltitudeUnit, Recording
from solvers.studies.recordings.review import Review, review_airport

_READING_SHARE = 0.6
_CONTROL_OF_OPTION = {
    r"with --column \w+=HEADER": "under “Columns…”",
    r"--altitude-unit": "“Altitudes”",
}


@dataclass(frozen=True)
class RecordingFiles:
    """The files of a recording, with the user's choices on how to read them."""

    paths: tuple[Path, ...]
    options: ImportOptions = field(default_factory=ImportOptions)
    altitude_unit: AltitudeUnit | None = None


class ReviewRequest(NamedTuple):
    """All the inputs of a review."""

    files: RecordingFiles
    airport: int
    """The airport's number in the recording, counted from 1."""
    separation: str
    heavy_share: float


@dataclass(frozen=True)
class ReviewOutcome:
    """How far a review came. With neither a `review` nor a `failure`, it was stopped."""

    files: RecordingFiles
    layouts: tuple[Layout, ...] = ()
    """The headers and recognised columns of the first files."""
    may_be_arrival_list: bool = False
    recording: Recording | None = None
    review: Review | None = None
    failure: str = ""


def answer(request: ReviewRequest, earlier: ReviewOutcome | None, task: Task) -> ReviewOutcome:
    """Review a recording, and report the share done and the stage's name to `task`.

    The recording of the `earlier` outcome is used again if it was read in the same way.
    """
    files = request.files
    layouts = first_layouts(files.paths)
    is_one_table = len(files.paths) == len(layouts) == 1
    outcome = ReviewOutcome(
        files,
        layouts,
        may_be_arrival_list=is_one_table and not is_packed(files.paths[0]),
        recording=earlier.recording if earlier and earlier.files == files else None,
    )
    try:
        recording = outcome.recording or read_recording(
            files.paths,
            files.options,
            altitude_unit=files.altitude_unit,
            stop=task.stopped,
            on_progress=_progress_within(task, 0, _READING_SHARE),
        )
        outcome = replace(outcome, recording=recording)
        review = review_airport(
            recording,
            spacing_assumptions(request.separation, request.heavy_share),
            request.airport,
            stop=task.stopped,
            on_progress=_progress_within(task, _READING_SHARE, 1),
        )
    except ReviewStopped:
        return outcome
    except OpenQuestion as error:
        return replace(outcome, failure=f"Please choose under “Columns…”: {error.question}")
    except (FileError, ScenarioError) as error:
        return replace(outcome, failure=worded_for_window(str(error)))
    return replace(outcome, review=review)


def worded_for_window(text: str) -> str:
    """Name the window's controls wherever `text` names an option of the command line."""
    for option, control in _CONTROL_OF_OPTION.items():
        text = re.sub(option, control, text)
    return text


def _progress_within(task: Task, first: float, last: float) -> OnProgress:
    return lambda share, stage: task.report((first + share * (last - first), stage))
