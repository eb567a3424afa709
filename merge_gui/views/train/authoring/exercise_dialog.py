"""The dialog in which an instructor edits an exercise, checks it and saves it."""

import math
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QGroupBox,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from merge_gui.files.errors import FileError
from merge_gui.state.tasks import TaskRunner
from merge_gui.training.authoring.scope_traffic import (
    DifficultyUnavailable,
    MadeTraffic,
)
from merge_gui.training.authoring.vetting import VettingReport, vet
from merge_gui.training.exercises.exercise import LONGEST_TIME_LIMIT, Aids, Exercise
from merge_gui.training.exercises.exercise_file import save_exercise
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.running_time import running_time_text, time_limit_warning
from merge_gui.training.exercises.scope import Scope
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.views.train.authoring.event_rows import EventRows
from merge_gui.views.train.authoring.exam_aids import ExamAids
from merge_gui.views.train.authoring.scope_fields import ScopeFields
from merge_gui.views.train.authoring.scoring_fields import ScoringFields
from merge_gui.views.train.authoring.traffic_fields import TrafficFields
from merge_gui.views.train.planner_work import planner_work
from merge_gui.views.train.widgets.controls import MainButton, button, with_accessible_name
from merge_gui.views.train.widgets.labels import HeadingLabel, Notice
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets import text
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.wording import format_cost
from solvers import ScenarioError
from solvers.model.clock import format_duration
from solvers.validation import MAX_WINDOW


class ExerciseDialog(QDialog):
    """A form for the settings of an exercise. It saves only an exercise that can be solved."""

    saved = Signal(object, object)
    """Carries the `Exercise` that was written, and the `Path` of its file."""

    def __init__(self, draft: Exercise, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Make an exercise")
        self._draft = draft
        timing = draft.timing or LiveTiming()
        self._after_check: Callable[[VettingReport], None] = lambda verdict: None
        self.title = QLineEdit(draft.title)
        self.takeaway = QLineEdit(draft.takeaway)
        self.takeaway.setCursorPosition(0)
        self.takeaway.setPlaceholderText("Optional. Shown in the debrief.")
        self.briefing = QPlainTextEdit(tabChangesFocus=True)
        self.briefing.setPlainText(draft.briefing)
        self.briefing.setPlaceholderText("What the trainee reads first. The rules are added to it.")
        self.limit = QSpinBox(maximum=LONGEST_TIME_LIMIT // 60, suffix=" min")
        self.limit.setSpecialValueText("None")
        self.limit.setValue(_whole_minutes(draft.time_limit))
        self.limit.setAccessibleName("Time limit")
        self.limit.setToolTip("The trainee’s own time, pauses included")
        self.running_time = text.plain_label(wrap=True, muted=True)
        self.limit_warning = HeadingLabel(wrap=True)
        self.limit_warning.tint(lambda theme: theme.caution)
        self.conflicts = _check_box("Mark conflicts", draft.aids.conflicts)
        self.hints = _check_box("Allow hints", draft.aids.hints)
        self.cost = _check_box("Show the cost", draft.aids.cost)
        self.live = QGroupBox(checkable=True, checked=draft.live)
        self.horizon = _seconds_field(
            timing.horizon, "Aircraft appear this long before their estimate"
        )
        self.freeze = _seconds_field(timing.freeze, "Aircraft freeze this long before they pass")
        self.events = EventRows(draft.scenario, draft.events)
        self.traffic = TrafficFields(draft.scenario, self.events)
        self.scoring = ScoringFields(draft)
        self.scope = ScopeFields(draft)
        ExamAids(self.scoring.is_exam, (self.hints, self.scope.aids["time_to_lose"]))
        self.runner = TaskRunner(self)
        self._task_bar = TaskBar(self.runner)
        self.verdict = Notice()
        self.check_button = button("Check", "See whether it can be solved", self._check_only)
        self.save_button = MainButton(
            "Check and save…", "Write an exercise file", self._check_to_save
        )
        self._lay_out()
        self._show_kind()
        self._show_running_time()
        self._connect()
        self._initial_exercise = self._exercise_if_valid()

    def reject(self) -> None:
        question = "The exercise has not been saved. What you have entered will be lost."
        if self._exercise_if_valid() == self._initial_exercise or text.confirm(
            self, "Close the form?", question, "Discard"
        ):
            super().reject()

    def exercise(self) -> Exercise:
        """Return the exercise as it is entered. Raises `ScenarioError` if it is invalid."""
        return self._exercise_without_events().replace(
            title=self.title.text().strip(),
            briefing=self.briefing.toPlainText().strip(),
            takeaway=self.takeaway.text().strip(),
            events=self.events.value() if self.live.isChecked() or self.scope.chosen else (),
            aids=Aids(self.conflicts.isChecked(), self.hints.isChecked(), self.cost.isChecked()),
            exam=self.scoring.exam(),
        )

    def _exercise_without_events(self) -> Exercise:
        """Return the draft with the entered traffic, kind, times and scoring, but no events."""
        live = self.live.isChecked() and not self.scope.chosen
        return self._draft.replace(
            scenario=self.traffic.scenario,
            timing=LiveTiming(self.horizon.value(), self.freeze.value()) if live else None,
            scope=self.scope.scope(),
            events=(),
            time_limit=self._time_limit_s(),
            scoring=self.scoring.rules(),
        )

    def _time_limit_s(self) -> int | None:
        minutes = self.limit.value()
        if minutes == _whole_minutes(self._draft.time_limit):
            # The field shows whole minutes, so keep the draft's exact seconds.
            return self._draft.time_limit
        return minutes * 60 if minutes else None

    def _exercise_if_valid(self) -> Exercise | None:
        """Return the exercise as it is entered, or None if it is invalid."""
        try:
            return self.exercise()
        except ScenarioError:
            return None

    def _lay_out(self) -> None:
        label = text.plain_label
        form = QFormLayout()
        form.addRow("Traffic", self.traffic)
        form.addRow("Title", self.title)
        form.addRow("Briefing", self.briefing)
        form.addRow("Takeaway", self.takeaway)
        limit_row = row(self.limit, self.running_time)
        limit_row.setStretch(1, 1)
        form.addRow("Time limit", column(limit_row, self.limit_warning))
        form.addRow("Aids", row(self.conflicts, self.hints, self.cost, None))
        self.scoring.add_to(form)
        self.briefing.setFixedHeight(self.fontMetrics().height() * 5)
        self._horizon_row = widget_with(
            row(label("Horizon"), self.horizon, label("Freeze"), self.freeze, None)
        )
        inner = column(self._horizon_row, self.events)
        inner.setContentsMargins(8, 8, 8, 8)
        self.live.setLayout(inner)
        close = button("Close", "Close this form", self.reject)
        page = column(
            scroll_area(widget_with(column(form, self.scope, self.live, None))),
            self.verdict,
            self._task_bar,
            row(self.check_button, None, close, self.save_button),
        )
        page.setContentsMargins(12, 12, 12, 12)
        self.setLayout(page)
        self.verdict.hide()
        self.scope.setVisible(self._draft.scope is not None)
        wanted = QSize(64, 50) * self.fontMetrics().height()
        self.resize(wanted.boundedTo(self.screen().availableSize() * 0.92))

    def _connect(self) -> None:
        self.scope.toggled.connect(self._show_kind)
        for box in (self.scope, self.live, self.scoring.is_exam):
            box.toggled.connect(self._show_running_time)
        for field in (self.limit, self.horizon, self.freeze):
            field.valueChanged.connect(self._show_running_time)
        self.traffic.make_requested.connect(self._make_traffic)
        self.traffic.changed.connect(self._on_traffic_changed)
        self.events.menu.aboutToShow.connect(self._update_event_timing)
        self.runner.progressed.connect(self._task_bar.set_progress)
        self.runner.finished.connect(self._on_finished)
        self.finished.connect(self.runner.cancel)

    def _show_running_time(self) -> None:
        try:
            exercise = self._exercise_without_events()
        except ScenarioError:  # The check will report it.
            self.running_time.clear()
            self.limit_warning.hide()
            return
        self.running_time.setText(running_time_text(exercise) if exercise.live else "")
        self.limit_warning.setText(
            time_limit_warning(exercise, exam=self.scoring.is_exam.isChecked())
        )
        self.limit_warning.setVisible(bool(self.limit_warning.text()))

    def _make_traffic(self) -> None:
        job = self.traffic.job(self.scope.scope() or Scope(), self.scoring.rules())
        self._start("Drawing traffic and flying it, until a draw has this difficulty…", job)

    def _take_traffic(self, made: MadeTraffic) -> None:
        self._update_event_timing()
        self.traffic.take(made.exercise.scenario)
        words = made.workload.text
        if self.events.rows:
            words += " The events now concern the new aircraft: check them."
        self.verdict.say("The traffic is made", words, lambda theme: theme.safe)

    def _on_traffic_changed(self) -> None:
        self.runner.cancel()
        self.verdict.hide()
        self._show_running_time()

    def _show_kind(self) -> None:
        """Adapt the form to the scope or the timeline.

        On the scope a clock always runs and aircraft appear at their first fix, so the switch for a
        live exercise and the horizons are hidden.
        """
        on_scope = self.scope.chosen
        self.live.setTitle("Events" if on_scope else "Live: a clock runs")
        if on_scope == self.live.isCheckable():
            self.live.setCheckable(not on_scope)
        self._horizon_row.setHidden(on_scope)
        self.conflicts.setText("Conflict alert" if on_scope else "Mark conflicts")
        self.cost.setText("Show the delay" if on_scope else "Show the cost")

    def _update_event_timing(self) -> None:
        with suppress(ScenarioError):  # The check will report it.
            timing = LiveTiming(self.horizon.value(), self.freeze.value())
            self.events.timing = None if self.scope.chosen else timing

    def _check_only(self) -> None:
        self._check(lambda verdict: None)

    def _check_to_save(self) -> None:
        self._check(self._save)

    def _check(self, then: Callable[[VettingReport], None]) -> None:
        try:
            exercise = self.exercise()
        except ScenarioError as error:
            reason = str(error)
            self._show_error("The exercise is not valid", f"{reason[:1].upper()}{reason[1:]}.")
            return
        self._after_check = then
        self._start("Playing it through…", lambda planner: vet(exercise, planner))

    def _start(self, activity: str, job: Callable[[TrainingPlanner], object]) -> None:
        self.verdict.hide()
        self._task_bar.set_progress(None, activity)
        self.runner.start(planner_work(job))

    def _on_finished(self, outcome: object) -> None:
        match outcome:
            case DifficultyUnavailable():
                self._show_error("The traffic is unchanged", str(outcome))
            case Unsolvable():
                self._show_error("No safe way to play it was found", str(outcome))
            case MadeTraffic():
                self._take_traffic(outcome)
            case VettingReport():
                self._show_report(outcome)
                self._after_check(outcome)

    def _show_report(self, report: VettingReport) -> None:
        if report.workload is None:
            findings = f"A cost of up to {format_cost(report.target)} earns full marks."
        else:
            free_delay = format_duration(round(report.target))
            findings = f"Up to {free_delay} of delay in all is free. {report.workload.text}"
        self.verdict.say(
            "It can be solved",
            "\n".join((findings, *report.warnings)),
            lambda theme: theme.caution if report.warnings else theme.safe,
        )

    def _save(self, verdict: VettingReport) -> None:
        exercise = verdict.exercise
        warnings = " ".join(verdict.warnings)
        if warnings and not text.confirm(self, "Save the exercise?", warnings, "Save anyway"):
            return
        name = f"{text.file_stem(exercise.title, 'my')}-exercise.json"
        path = text.pick_file_to_save(self, "Save the exercise", "Exercises (*.json)", name)
        if path is None:
            return
        try:
            save_exercise(exercise, path)
        except FileError as error:
            self._show_error("The exercise was not saved", str(error))
        else:
            self.saved.emit(exercise, path)
            self.accept()

    def _show_error(self, heading: str, reason: str) -> None:
        self.verdict.say(heading, reason, lambda theme: theme.unsafe)


def _whole_minutes(seconds: int | None) -> int:
    return math.ceil((seconds or 0) / 60)


def _seconds_field(value: int, meaning: str) -> QSpinBox:
    field = QSpinBox(maximum=MAX_WINDOW, singleStep=30, suffix=" s", value=value)
    field.setToolTip(meaning)
    return with_accessible_name(field, meaning)


def _check_box(words: str, on: bool) -> QCheckBox:
    box = QCheckBox(words)
    box.setChecked(on)
    return box
