"""Train's front page: the trainee's name, any unfinished attempt, and the four tabs."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QTabWidget, QWidget

from merge_gui.state.settings import Settings
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.progress import (
    GUEST,
    attempts_of,
    by_trainee,
    started_text,
    tidy_name,
)
from merge_gui.views.train.archive import Archive
from merge_gui.views.train.exports import TrainExports
from merge_gui.views.train.home.history import AttemptHistory
from merge_gui.views.train.home.instructor_page import InstructorPage
from merge_gui.views.train.home.lessons_page import LessonsPage
from merge_gui.views.train.home.practice_page import PracticePage
from merge_gui.views.train.importer import TrainingImporter
from merge_gui.views.train.widgets.controls import MAX_ANSWER_LENGTH, button, with_accessible_name
from merge_gui.views.train.widgets.labels import Notice
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import confirm, plain_label, shorten

_PARTIAL_RECORDS_WARNING = "Reading the records was stopped, so attempts may be missing here."
_NAME_SETTING = "train/trainee"


class HomePage(QWidget):
    """Holds the Lessons, Practice, My progress and Instructor tabs, and relays their requests."""

    started = Signal(object)
    """Carries the `Exercise` to play."""
    watched = Signal(object)
    """Carries the `Exercise` whose best play is to be shown."""
    resumed = Signal(object)
    """Carries the unfinished `Attempt` to continue."""
    reviewed = Signal(object)
    """Carries the finished `Attempt` whose debrief is to be shown."""

    def __init__(self, archive: Archive, importer: TrainingImporter, exports: TrainExports) -> None:
        super().__init__()
        self._archive = archive
        self._settings = Settings()
        self._unfinished: list[Attempt] = []
        self.name = with_accessible_name(QComboBox(editable=True), "Your name")
        self.resume_button = button("Resume", "Go on where you left off", self._resume)
        self.abandon_button = button("Give up", "Record it as abandoned", self._abandon)
        self.resume = Notice(self.resume_button, self.abandon_button)
        self.read_button = button("Read them", "Read the training records", archive.load)
        self.unread = Notice(self.read_button)
        self.export_button = button(
            "Export my attempts…",
            "Write a file for your instructor: your attempts, and every sitting of your exams "
            "on this computer",
            lambda: exports.attempts_of(self.trainee),
        )
        self.lessons = LessonsPage()
        self.practice = PracticePage()
        self.history = AttemptHistory(
            "Finish an exercise, and your scores appear here.", self.export_button
        )
        self.instructor = InstructorPage(archive, importer, exports)
        self.tabs = QTabWidget()
        self._lay_out(importer)
        self.name.editTextChanged.connect(self._show_trainee)
        archive.changed.connect(self._refresh)
        archive.loaded.connect(self.lessons.suggest_next)
        self.lessons.removed.connect(lambda exercise: archive.set_opened(exercise, False))
        importer.exercise_opened.connect(self.show_briefing)
        importer.merged.connect(self._show_merged)
        for page in (self.lessons, self.practice):
            page.briefing.started.connect(self.started)
            page.briefing.watched.connect(self.watched)
        for history in (self.history, self.instructor.history):
            history.reviewed.connect(self.reviewed)
        self._refresh()

    @property
    def trainee(self) -> str:
        """The name under which attempts are recorded: the typed name, or else the guest's."""
        return tidy_name(self.name.currentText()) or GUEST

    def show_briefing(self, exercise: Exercise) -> None:
        """Show an exercise's briefing under Lessons, adding the exercise to the list if needed."""
        self.tabs.setCurrentWidget(self.lessons)
        self._archive.set_opened(exercise, True)
        self.lessons.choose(exercise)
        self.lessons.briefing.start_button.setFocus()

    def remember_name(self) -> None:
        """Save the typed name in the settings, for the next start."""
        self._settings.set(_NAME_SETTING, tidy_name(self.name.currentText()))
        self._settings.write()

    def _lay_out(self, importer: TrainingImporter) -> None:
        name = self.name
        name.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        name.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        name.setMinimumContentsLength(16)
        name.setToolTip("Your attempts are kept under this name")
        if (completer := name.completer()) is not None:
            # Completing in the field itself would turn Ann into Anna.
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        if (field := name.lineEdit()) is not None:
            field.setPlaceholderText(GUEST)
            field.setMaxLength(MAX_ANSWER_LENGTH)
        name.setEditText(self._settings.get(_NAME_SETTING, ""))
        opener = button(
            "Open an exercise…", "Play a file from your instructor", importer.ask_exercise
        )
        self.tabs.addTab(self.lessons, "Lessons")
        self.tabs.addTab(self.practice, "Practice")
        self.tabs.addTab(widget_with(column(self.history), 6), "My progress")
        self.tabs.addTab(self.instructor, "Instructor")
        corner = widget_with(row(plain_label("Your name"), name, opener))
        self.tabs.setCornerWidget(corner, Qt.Corner.TopRightCorner)
        bars = (
            TaskBar(importer.runner, "Reading…"),
            TaskBar(self._archive.reader, "Reading the records…"),
        )
        self.setLayout(column(*bars, self.unread, self.resume, self.tabs))

    def _refresh(self) -> None:
        typed = self.name.currentText()
        self.name.blockSignals(True)
        self.name.clear()
        self.name.addItems(list(by_trainee(self._archive.attempts)))
        self.name.setEditText(typed)
        self.name.blockSignals(False)
        self.lessons.show_opened(self._archive.opened)
        warning = _PARTIAL_RECORDS_WARNING if self._archive.partial else ""
        self.unread.say("", warning, lambda theme: theme.caution)
        self._show_trainee()

    def _show_trainee(self) -> None:
        own = attempts_of(self.trainee, self._archive.attempts)
        self._unfinished = [each for each in own if not each.closed]
        # The last attempt is offered first, and an exam is the most urgent.
        self._unfinished.sort(key=lambda each: each.exercise.exam is not None)
        self.lessons.show_attempts(own)
        self.history.show_attempts(own)
        self.export_button.setEnabled(bool(own))
        self.resume.say("", self._unfinished_text(), lambda theme: theme.selection)

    def _unfinished_text(self) -> str:
        if not self._unfinished:
            return ""
        *others, latest = self._unfinished
        title = shorten(latest.exercise.title, 80)
        text = f"You have not finished “{title}”, started {started_text(latest)}."
        if latest.exercise.exam and latest.exercise.time_limit and not latest.submitted:
            text += " It is an exam, and its time is running."
        if others:
            text += f" {len(others)} more after this one."
        return text

    def _show_merged(self, outcome: str) -> None:
        self.tabs.setCurrentWidget(self.instructor)
        self.instructor.note.setText(outcome)

    def _resume(self) -> None:
        self.resumed.emit(self._unfinished[-1])

    def _abandon(self) -> None:
        attempt = self._unfinished[-1]
        warning = "It stays on record as abandoned, with its hints, and cannot be resumed."
        if attempt.exercise.exam:
            warning += " The exam counts as failed."
        if confirm(self, "Give up this attempt?", warning, "Give up"):
            self._archive.abandon(attempt)
