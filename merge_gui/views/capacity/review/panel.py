"""The tab "Recorded days", which reviews a recording and puts its findings to use."""

from collections.abc import Sequence
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedLayout, QVBoxLayout, QWidget

from merge_gui.files.presets import find_preset
from merge_gui.files.recordings.exports import save_landing_log
from merge_gui.files.recordings.reading import INVENTED_RECORDING
from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.capacity.review.exercise import half_hour_exercise
from merge_gui.views.capacity.review.findings import ReviewFindings
from merge_gui.views.capacity.review.last_review import (
    LastReview,
    read_last_review,
    store_last_review,
)
from merge_gui.views.capacity.review.other_separation import (
    has_reviewed_separation,
    warn_of_other_separation,
)
from merge_gui.views.capacity.review.report import prepare_report
from merge_gui.views.capacity.review.request import RecordingFiles, ReviewOutcome, answer
from merge_gui.views.capacity.review.side_bar import ReviewSideBar
from merge_gui.views.widgets import text
from merge_gui.views.widgets.exporter import PDF_FILTER, TABLE_FILTERS, FileExporter, page_counter
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.scrolling import ScrollingColumn
from solvers import ScenarioError
from solvers.studies.recordings.review import Review
from solvers.studies.recordings.scenarios import recorded_day, with_measured_operation

_FILTERS = (
    "Logs and tracks (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.json *.jsonl *.parquet *.gz *.zip);;"
    "All files (*)"
)
_INVITATION = (
    "Measure what your airport really delivers.\n\n"
    "Open or drop a landing log or ADS-B tracks. The review measures the additional time and the "
    "gaps on final, flies the same days again, and gives you the buffer and the delivery error for "
    "a capacity study. The open scenario stays as it is.\n\n"
    "With no recording at hand, press “Try an invented recording”."
)
_MAX_MESSAGE_CHARACTERS = 1500


class ReviewPanel(QWidget):
    """Runs a review in the background, and shows it. Its controls are in `side_column`.

    The review is no part of the document, so it stays while other scenarios are opened. After a
    restart, the last recording is reviewed again when the tab is first shown.
    """

    announce = Signal(str)
    open_in_plan = Signal(object)
    """Carries the `Scenario` of a recorded day."""
    exercise_drafted = Signal(object)
    """Carries the `Exercise` that Train should offer for editing."""
    other_scenario_wanted = Signal()
    """Asks the window to open a scenario of the user's choice, and then to call `use_operation`."""
    import_wanted = Signal(object)
    """Carries the `Path` of a table that should be imported as an arrival list."""
    operation_used = Signal()

    def __init__(self, document: Document, settings: Settings) -> None:
        super().__init__()
        self._document = document
        self._settings = settings
        self._outcome: ReviewOutcome | None = None
        self._is_new_recording = False
        self.review: Review | None = None
        """The review that answers the present choices; None while there is none."""
        self.runner = TaskRunner(self)
        self.side_bar = ReviewSideBar(settings)
        self.side_column = ScrollingColumn(self.side_bar)
        self.message = text.plain_label(_INVITATION, wrap=True)
        self.status = ReadOut("Progress of the review")
        self.task_bar = TaskBar(self.runner)
        self.again = QPushButton("Run again")
        self._lay_out()
        self._connect()

    @cached_property
    def findings(self) -> ReviewFindings:
        """The page with the plots. They are slow to build, so that waits for the first review."""
        self._pages.addWidget(findings := ReviewFindings())
        return findings

    def open(self, paths: Sequence[Path]) -> None:
        """Start to review the recording in these files, folders or archives."""
        self._begin(LastReview(RecordingFiles(tuple(paths))))

    def open_example(self) -> None:
        """Review the invented recording that is bundled."""
        self.open([INVENTED_RECORDING])

    def ask_for_files(self) -> None:
        """Ask the user for the files of a recording, and review them."""
        folder = self._settings.folder
        if paths := text.pick_files_to_open(self, "Review a recording", _FILTERS, folder):
            self.open(paths)

    def ask_for_folder(self) -> None:
        """Ask the user for a folder with a recording, and review it."""
        if path := text.pick_folder(
            self, "Review the recording in a folder", self._settings.folder
        ):
            self.open([path])

    def use_operation(self) -> None:
        """Give the document's study the measured operation, as one undoable edit."""
        if self.review is None or (operation := self.review.operation) is None:
            return
        change = partial(with_measured_operation, measured=operation)
        if self._document.edit("use the measured operation", change):
            self.announce.emit(
                f"The study now adds the measured buffer of {operation.buffer:g} s to this "
                f"scenario's own separation, with a delivery error of {operation.delivery:g} s."
            )
            self.operation_used.emit()
            preset = find_preset(self.side_bar.assumptions.request().separation)
            if not has_reviewed_separation(self._document.scenario, self.review, preset):
                warn_of_other_separation(self, self._document, preset)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # The tab may be on show only because another recording is about to be opened.
        QTimer.singleShot(0, self, self._resume_last_review)

    def _resume_last_review(self) -> None:
        has_recording = bool(self.side_bar.assumptions.request().files.paths)
        if not has_recording and (last := read_last_review(self._settings)) is not None:
            self._begin(last)

    def _begin(self, choices: LastReview) -> None:
        self._outcome = None
        self._is_new_recording = True
        self.side_bar.assumptions.begin(choices.files, choices.airport)
        self.side_bar.begin(choices.day)
        names = [path.name for path in choices.files.paths]
        self._show_message(f"Reviewing {text.name_targets(names)}…")
        self._start()

    def _remember_choices(self) -> None:
        request = self.side_bar.assumptions.request()
        day = self.side_bar.day.currentData()
        store_last_review(self._settings, LastReview(request.files, request.airport, day))

    def _start(self) -> None:
        request = self.side_bar.assumptions.request()
        if not request.files.paths:
            return
        self._remember_choices()
        self.review = None
        self.side_bar.offer_uses(None)
        self.findings.setEnabled(False)
        self.again.hide()
        self.status.setText("Reviewing…")
        self.runner.start(partial(answer, request, self._outcome))

    def _show_progress(self, progress: tuple[float, str]) -> None:
        share, stage = progress
        self.task_bar.set_progress(share or None)
        self.status.setText(f"{stage}…")

    def _show_outcome(self, outcome: ReviewOutcome) -> None:
        self._outcome = outcome
        self.review = review = outcome.review
        self.side_bar.assumptions.show_outcome(outcome)
        self.side_bar.import_list.setVisible(outcome.may_be_arrival_list)
        self.side_bar.offer_uses(review)
        self.again.setVisible(review is None)
        if review is None:
            self.status.setText("")
            failure = f"The recording was not reviewed.\n\n{outcome.failure}"
            self._show_message(failure if outcome.failure else "Stopped, so there are no figures.")
            return
        self.side_bar.list_days(review)
        self.findings.setEnabled(True)
        self._pages.setCurrentWidget(self.findings)
        self.findings.show_review(review, self.side_bar.chosen_day)
        self.status.setText("Right-click a plot to copy or save it.")
        if self._is_new_recording:
            self._is_new_recording = False
            self.findings.show_first_tab()
            if len(outcome.files.paths) == 1 and not review.recording.is_invented:
                self._settings.add_recent(outcome.files.paths[0])

    def _show_message(self, message: str) -> None:
        self.message.setText(text.shorten(message, _MAX_MESSAGE_CHARACTERS))
        self._pages.setCurrentWidget(self.message)

    def _show_chosen_day(self) -> None:
        if self.review is not None:
            self._remember_choices()
            self.findings.show_day(self.review, self.side_bar.chosen_day)

    def _import_as_list(self) -> None:
        if self._outcome is not None:
            self.import_wanted.emit(self._outcome.files.paths[0])

    def _open_day(self) -> None:
        if self.review is None:
            return
        day = self.side_bar.chosen_day
        try:
            scenario = recorded_day(self.review, day)
        except ScenarioError as error:
            text.show_error(self, "The day was not opened", f"It makes no scenario: {error}.")
            return
        lost = self.review.days[day].landings - len(scenario)
        question = (
            f"A scenario has at most {len(scenario.finals)} runways, and this day has more. "
            f"The least used are left out, with {lost:,} of the landings."
        )
        if not lost or text.confirm(self, "Open the day in Plan?", question, "Open"):
            self.open_in_plan.emit(scenario)

    def _draft_exercise(self) -> None:
        if self.review is not None:
            self.exercise_drafted.emit(half_hour_exercise(self.review, self.side_bar.chosen_day))

    def _export_log(self) -> None:
        if (review := self.review) is None:
            return
        if path := self._ask_for_path("Export the landing log", TABLE_FILTERS, review, "log.csv"):
            FileExporter.of(self).start(path, lambda _: save_landing_log(review, path))

    def _export_report(self) -> None:
        if (review := self.review) is None:
            return
        if path := self._ask_for_path("Export the report", PDF_FILTER, review, "review.pdf"):
            write = prepare_report(review, self.side_bar.chosen_day, path)
            FileExporter.of(self).start(path, lambda task: write(page_counter(task)))

    def _ask_for_path(self, title: str, filters: str, review: Review, ending: str) -> Path | None:
        name = f"{text.file_stem(review.title, 'recording')}-{ending}"
        return FileExporter.of(self).ask_for_path(title, filters, name)

    def _lay_out(self) -> None:
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        margin = 6 * self.fontMetrics().height()
        self.message.setContentsMargins(margin, 0, margin, 0)
        self._pages = QStackedLayout()
        footer = QHBoxLayout()
        footer.addWidget(self.status, 2)
        footer.addWidget(self.task_bar, 1)
        footer.addWidget(self.again)
        footer.addStrut(self.again.sizeHint().height())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.addLayout(self._pages, 1)
        column.addLayout(footer)
        self._pages.addWidget(self.message)
        self.again.hide()

    def _connect(self) -> None:
        side_bar = self.side_bar
        for button, work in (
            (side_bar.open_files, self.ask_for_files),
            (side_bar.open_folder, self.ask_for_folder),
            (side_bar.example, self.open_example),
            (side_bar.import_list, self._import_as_list),
            (side_bar.use_here, self.use_operation),
            (side_bar.use_elsewhere, self.other_scenario_wanted.emit),
            (side_bar.open_day, self._open_day),
            (side_bar.exercise, self._draft_exercise),
            (side_bar.export_log, self._export_log),
            (side_bar.export_report, self._export_report),
            (self.again, self._start),
        ):
            button.clicked.connect(work)
        side_bar.assumptions.changed.connect(self._start)
        side_bar.day.activated.connect(self._show_chosen_day)
        self.runner.progressed.connect(self._show_progress)
        self.runner.finished.connect(self._show_outcome)
