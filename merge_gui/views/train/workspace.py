"""The Train workspace, which switches between the front page, an exercise and its debrief."""

import dataclasses
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from merge_gui.training.authoring.first_draft import first_draft
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt, this_second
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.play.situation import MoveRefused
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.records.earlier_logs import fitted_log
from merge_gui.training.scope.current_state import current_state
from merge_gui.training.scoring.debrief import Debrief
from merge_gui.training.scoring.demonstration import Demonstration, demonstration
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.train import exam_entry
from merge_gui.views.train.archive import Archive
from merge_gui.views.train.attempt_saver import AttemptSaver
from merge_gui.views.train.authoring.exercise_dialog import ExerciseDialog
from merge_gui.views.train.board.page import BoardPage
from merge_gui.views.train.board.play_session import PlaySession
from merge_gui.views.train.board.session import TimelineSession
from merge_gui.views.train.debrief.earlier import EarlierDebrief
from merge_gui.views.train.debrief.page import DebriefPage
from merge_gui.views.train.debrief.watch_page import WatchPage
from merge_gui.views.train.debrief.withheld import WithheldPage
from merge_gui.views.train.debrief.work import work_out_debrief
from merge_gui.views.train.exports import TrainExports
from merge_gui.views.train.home.page import HomePage
from merge_gui.views.train.importer import TrainingImporter
from merge_gui.views.train.planner_work import planner_work
from merge_gui.views.train.scope.page import ScopePage
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.train.widgets.labels import HeadingLabel, Notice
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.card import close_button
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import show_error, show_note
from merge_gui.wording import format_count
from solvers import ScenarioError

_LEFT_OUT_MESSAGE = (
    "Aircraft now fly a little differently, so this attempt goes on without {} that they can no "
    "longer follow."
)
_FINISHED_TWICE_MESSAGE = (
    "Another window has played this attempt too. Its record is kept, and your play here is "
    "recorded as a further attempt."
)


class TrainWorkspace(Workspace):
    """Owns Train's pages and sessions, and decides which page is shown.

    Exercises bring their own traffic, so the document is read only to make an exercise from it.
    `real_time` returns the time in seconds; tests pass a function that stands still.
    """

    page_changed = Signal()
    """Another page is shown, so `title` or `in_exam` may have changed."""

    def __init__(
        self,
        document: Document,
        parent: QWidget | None = None,
        real_time: Callable[[], float] = time.monotonic,
    ) -> None:
        super().__init__(document, parent)
        self.archive = Archive(self)
        self.session = TimelineSession(self, real_time)
        self.importer = TrainingImporter(self.archive, self)
        self.exports = TrainExports(self.archive, self)
        self.scoring_runner = TaskRunner(self)
        """Computes a debrief or a demonstration in the background."""
        self._saver = AttemptSaver(self.archive, self)
        self.home = HomePage(self.archive, self.importer, self.exports)
        self.board = BoardPage(self.session)
        self.pages = QStackedWidget()
        self.scope_session = ScopeSession(self, real_time)
        self.scope = ScopePage(self.scope_session)
        self.watching = WatchPage()
        self.debrief = DebriefPage()
        self.withheld = WithheldPage()
        self._active_session: PlaySession = self.session
        self.title = "Train"
        """The title of the main window while Train is shown."""
        self._scoring_bar = TaskBar(self.scoring_runner)
        self._debrief_before_rehearsal: Debrief | EarlierDebrief | None = None
        """The debrief to return to when the user leaves a rehearsal ("Play on from here")."""
        self._lay_out()
        self._connect()
        self.archive.load()

    @property
    def in_exam(self) -> bool:
        """Whether an exam is being sat. The window must then show no other workspace."""
        return self._active_session.in_exam

    def start(self, exercise: Exercise) -> None:
        """Begin an attempt at an exercise. An exam first asks for the candidate's name."""
        if exercise.exam is None:
            self.home.remember_name()
            self.open_attempt(Attempt.begin(exercise, self.home.trainee))
        elif (name := exam_entry.ask_candidate(self, self.home.trainee)) is not None:
            self.home.name.setEditText(name)
            self.home.remember_name()
            self.archive.load(then=lambda: self._enter_exam(name, exercise))

    def open_attempt(self, attempt: Attempt) -> None:
        """Continue an attempt from where it stopped, or show its debrief if it was submitted."""
        if not self.go_home() or attempt.abandoned:
            return
        if attempt.score and attempt.score.under_earlier_rules:
            self._score(attempt)
            return
        attempt, left_out = fitted_log(attempt)
        if left_out:
            count = format_count(len(left_out), "instruction")
            show_note(self, "Begun in an earlier release", _LEFT_OUT_MESSAGE.format(count))
        try:
            current_state(attempt)
        except MoveRefused as refusal:
            show_error(self, "This attempt is damaged", f"Its log breaks the rules. {refusal}")
            return
        if attempt.submitted:
            self._score(attempt)
            return
        on_scope = attempt.exercise.scope is not None
        self._active_session = self.scope_session if on_scope else self.session
        self._active_session.begin(attempt)
        self._saver.follow(self._active_session)
        page = self.scope if on_scope else self.board
        page.begin()
        self._show_page(page, attempt)

    def watch(self, exercise: Exercise) -> None:
        """Work out the best play of an exercise, and show it as a replay. Exams are ignored."""
        if exercise.exam is None and self.go_home():
            self._show_waiting_page("Working out the best play…")
            self.scoring_runner.start(
                planner_work(lambda planner: demonstration(exercise, planner))
            )

    def go_home(self) -> bool:
        """Return to the front page, saving any attempt so that it can be resumed.

        Returns False, and does nothing else, during an exam.
        """
        if self.in_exam:
            self.announce.emit("Hand in the exam first.")
            return False
        self._close_session()
        self.scoring_runner.cancel()
        self._show_page(self.home)
        self.archive.changed.emit()
        return True

    def open_file(self, path: Path) -> None:
        """Open an exercise file, or merge an attempts file."""
        if self.go_home():
            self.importer.open([path])

    def make_exercise(self) -> None:
        """Offer to turn the document's scenario into an exercise."""
        scenario = self.document.scenario
        if not scenario.aircraft and scenario.chart is None:
            show_note(self, "Make an exercise", "First give the scenario some aircraft, in Plan.")
            return
        try:
            self.edit_exercise(first_draft(scenario))
        except ScenarioError as error:
            show_error(self, "Make an exercise", f"This scenario cannot be used: {error}.")

    def edit_exercise(self, draft: Exercise) -> None:
        """Open the form in which an instructor edits `draft`, checks it and saves it."""
        if self.go_home():
            dialog = ExerciseDialog(draft, self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.saved.connect(self._on_exercise_saved)
            dialog.open()

    def stop(self) -> None:
        """Stop the background tasks, except for those that a session needs in order to go on."""
        for runner in self.findChildren(TaskRunner):
            # If the search for a relief were stopped, the exercise might go on although no safe
            # plan exists.
            if runner not in (self.session.relief_runner, self.scope_session.sequence_runner):
                runner.stop()

    def before_close(self) -> None:
        self._close_session()
        self.home.remember_name()

    def _lay_out(self) -> None:
        dismiss = close_button("Dismiss")
        self.trouble = Notice(dismiss)
        dismiss.clicked.connect(self.trouble.hide)
        self._waiting_text = HeadingLabel(scale=1.2)
        self._waiting_page = widget_with(
            row(None, column(None, self._waiting_text, self._scoring_bar, None), None)
        )
        playing = self.board, self.scope, self.watching
        for page in (self.home, *playing, self._waiting_page, self.debrief, self.withheld):
            self.pages.addWidget(page)
        self.setLayout(column(self.trouble, self.pages))
        self.trouble.hide()

    def _connect(self) -> None:
        home = self.home
        debrief_page = self.debrief
        withheld = self.withheld
        self.archive.storage_failed.connect(self._show_storage_error)
        home.started.connect(self.start)
        home.reviewed.connect(self.open_attempt)
        home.resumed.connect(self._resume)
        home.instructor.make_requested.connect(self.make_exercise)
        home.instructor.adapt_requested.connect(self._edit_chosen_exercise)
        home.watched.connect(self.watch)
        self.watching.left.connect(self.go_home)
        self.watching.started.connect(self.start)
        for board, session in ((self.board, self.session), (self.scope, self.scope_session)):
            board.left.connect(lambda: self._leave(self._active_session.attempt))
            board.submitted.connect(self._submit)
            session.ended.connect(self._submit)
        self.scoring_runner.progressed.connect(self._scoring_bar.set_progress)
        self.scoring_runner.finished.connect(self._on_scored)
        debrief_page.left.connect(lambda: self._leave(debrief_page.debrief.attempt))
        debrief_page.retry_requested.connect(self.start)
        debrief_page.next_lesson_requested.connect(self._show_briefing)
        debrief_page.play_on_requested.connect(self._rehearse)
        debrief_page.pdf_requested.connect(self.exports.debrief)
        withheld.left.connect(self.go_home)
        withheld.released.connect(self._release)
        withheld.export_requested.connect(lambda attempt: self.exports.attempts_of(attempt.trainee))

    def _show_page(self, page: QWidget, attempt: Attempt | None = None) -> None:
        self.title = "Train" if attempt is None else attempt.exercise.title
        self.pages.setCurrentWidget(page)
        self.page_changed.emit()

    def _enter_exam(self, name: str, exam: Exercise) -> None:
        known = self.archive.attempts
        if (attempt := exam_entry.attempt_for_candidate(self, name, exam, known)) is not None:
            self.open_attempt(attempt.resumed(this_second()) if attempt in known else attempt)

    def _resume(self, attempt: Attempt) -> None:
        """Read the records again before resuming, since another window may have played on."""

        def open_latest() -> None:
            self.open_attempt(self.archive.latest(attempt).resumed(this_second()))

        self.archive.load(then=open_latest)

    def _close_session(self) -> None:
        self._saver.save_and_stop()
        self._active_session.close()

    def _submit(self) -> None:
        if not self._active_session.open:
            return
        # Save before scoring, so that a crash during the solves loses nothing.
        attempt = self._active_session.attempt.replace(submitted=True)
        self._saver.save_submitted(attempt)
        self._active_session.close()
        self._score(attempt)

    def _score(self, attempt: Attempt) -> None:
        if attempt.score and self.archive.withholds(attempt):
            self._show_withheld_page(attempt)
            return
        self._show_waiting_page("Comparing your play with the best…", attempt)
        self.scoring_runner.start(partial(work_out_debrief, attempt, self.archive.snapshot()))

    def _show_waiting_page(self, message: str, attempt: Attempt | None = None) -> None:
        self._waiting_text.setText(message)
        self._show_page(self._waiting_page, attempt)

    def _on_scored(self, outcome: object) -> None:
        """Show the demonstration or the debrief that was computed, or say why there is none."""
        if isinstance(outcome, Demonstration):
            self.archive.add_viewing(outcome.exercise, self.home.trainee)
            self._show_page(self.watching)
            self.watching.show_demonstration(outcome)
            return
        if not isinstance(outcome, Debrief | EarlierDebrief):
            self.go_home()
            if isinstance(outcome, Unsolvable):
                show_error(self, "There is no best plan to compare with", str(outcome))
            return
        attempt = outcome.attempt
        if not attempt.rehearsal and self.archive.latest(attempt) != attempt:
            attempt = self.archive.conclude(attempt)
            if attempt.id != outcome.attempt.id:
                show_note(self, "Finished in two windows", _FINISHED_TWICE_MESSAGE)
        self._saver.save_and_stop()
        if self.archive.withholds(attempt):
            self._show_withheld_page(attempt)
        else:
            self._show_debrief(dataclasses.replace(outcome, attempt=attempt))

    def _show_debrief(self, shown: Debrief | EarlierDebrief) -> None:
        self.debrief.show_debrief(shown)
        self._show_page(self.debrief, shown.attempt)

    def _show_withheld_page(self, attempt: Attempt) -> None:
        self.withheld.show_attempt(attempt)
        self._show_page(self.withheld, attempt)

    def _release(self, attempt: Attempt) -> None:
        self.archive.release(attempt.exercise)
        self._score(attempt)

    def _rehearse(self, moment: AttemptMoment) -> None:
        shown = self.debrief.debrief
        if not shown.attempt.rehearsal:
            self._debrief_before_rehearsal = shown
        if isinstance(shown, EarlierDebrief):
            self.open_attempt(shown.fitted.attempt.rehearsed_from(moment))
        else:
            self.open_attempt(shown.rehearsal_from(moment))

    def _leave(self, attempt: Attempt) -> None:
        if self.go_home() and attempt.rehearsal and self._debrief_before_rehearsal is not None:
            self._show_debrief(self._debrief_before_rehearsal)

    def _show_briefing(self, exercise: Exercise) -> None:
        self.go_home()
        self.home.show_briefing(exercise)

    def _on_exercise_saved(self, exercise: Exercise, path: Path) -> None:
        self._show_briefing(exercise)
        self.announce.emit(f"Saved the exercise as {path}")

    def _edit_chosen_exercise(self) -> None:
        exercise = self.home.lessons.briefing.exercise
        if exercise and (exercise.exam is None or exam_entry.ask_release_code(self, exercise.exam)):
            self.edit_exercise(exercise)

    def _show_storage_error(self, text: str) -> None:
        self.trouble.say("Trouble with the training records", text, lambda theme: theme.caution)
