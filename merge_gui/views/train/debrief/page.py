"""The debrief page, which shows the score, the notes and the replay of a finished attempt."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QSplitter, QTabWidget, QWidget

from merge_gui.training.exercises.lessons import lesson_after
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.records.flags import flags_of_attempt
from merge_gui.training.records.progress import byline
from merge_gui.training.scoring.debrief import Debrief, Note
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.scope.review import ScopeReview
from merge_gui.training.scoring.timeline.review import TimelineReview
from merge_gui.views.train.cost_curve import CostCurve
from merge_gui.views.train.debrief.comparison import TimelineComparison
from merge_gui.views.train.debrief.earlier import LOG_HEADERS, EarlierDebrief
from merge_gui.views.train.debrief.replay_panel import TimelineReplayPanel
from merge_gui.views.train.debrief.scope.comparison import ScopeComparison
from merge_gui.views.train.debrief.scope.replay_panel import ScopeReplayPanel
from merge_gui.views.train.score_colour import score_colour
from merge_gui.views.train.widgets.controls import MainButton, button
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import clear_layout, column, row, widget_with
from merge_gui.views.train.widgets.table import ReadOnlyTable
from merge_gui.views.widgets import text
from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.views.widgets.text import plain_label

_REVIEW_TAB = 0
_REPLAY_TAB = 1


class DebriefPage(QWidget):
    """Shows a `Debrief`. It holds views for both timeline and scope attempts, and hides one set."""

    left = Signal()
    retry_requested = Signal(object)
    """Carries the `Exercise` to start again."""
    next_lesson_requested = Signal(object)
    """Carries the next lesson, whose briefing is to be shown."""
    play_on_requested = Signal(object)
    """Carries the `AttemptMoment` of the replay from which the user wants to play on, unscored."""
    pdf_requested = Signal(object)

    debrief: Debrief | EarlierDebrief

    def __init__(self) -> None:
        super().__init__()
        self.marks = HeadingLabel(scale=2.2)
        self.headline = HeadingLabel(scale=1.2, wrap=True)
        self.byline = HeadingLabel(wrap=True)
        self.summary = plain_label(wrap=True)
        self.back_button = button("‹ Back", "Back to where you came from", self.left.emit)
        self.pdf_button = button(
            "Save as PDF…",
            "Write this debrief as a PDF",
            lambda: self.pdf_requested.emit(self.debrief),
        )
        self.again_button = button(
            "Try again",
            "Play the same traffic again",
            lambda: self.retry_requested.emit(self.debrief.attempt.exercise),
        )
        self.next_button = MainButton(
            "Next lesson",
            "Read the next briefing",
            lambda: self.next_lesson_requested.emit(lesson_after(self.debrief.attempt.exercise)),
        )
        self.comparison = TimelineComparison()
        self.replay = TimelineReplayPanel()
        self.tabs = QTabWidget()
        self._notes = column()
        self.scope_comparison = ScopeComparison()
        self.scope_replay = ScopeReplayPanel()
        self.curve = CostCurve()
        self.log = ReadOnlyTable("The log")
        self.replay_caveat = plain_label(wrap=True, muted=True)
        self.moment_buttons: list[QPushButton] = []
        self.replay.play_on_requested.connect(self.play_on_requested)
        self.scope_replay.play_on_requested.connect(self.play_on_requested)
        self._lay_out()

    def show_debrief(self, debrief: Debrief | EarlierDebrief) -> None:
        self.debrief = debrief
        attempt = debrief.attempt
        safe = debrief.score.safe
        passed = debrief.passed
        self.marks.setText(debrief.marks)
        self.marks.tint(lambda theme: score_colour(theme, passed=passed, safe=safe))
        self.headline.setText(text.shorten(f"{debrief.headline} · {attempt.exercise.title}", 120))
        self.byline.setText(byline(attempt))
        self.summary.setText(debrief.summary)
        repeatable = not (attempt.rehearsal or attempt.exercise.exam)
        self.again_button.setVisible(repeatable)
        self.next_button.setVisible(repeatable and passed and bool(lesson_after(attempt.exercise)))
        self._show_notes(debrief)
        self.curve.hide()
        if isinstance(debrief, EarlierDebrief):
            shown = self._show_earlier(debrief)
        else:
            shown = self._show_review(debrief.review)
        reviews = (self.comparison, self.scope_comparison, self.log)
        for view in (*reviews, self.replay_caveat, self.replay, self.scope_replay):
            view.setVisible(view in shown)
        self.tabs.setCurrentIndex(_REVIEW_TAB)

    def _show_review(self, review: ScopeReview | TimelineReview) -> list[QWidget]:
        """Fill the views that compare a play with the best, and return them."""
        if isinstance(review, ScopeReview):
            self.scope_comparison.show_review(review)
            plays = dict(zip(review.figures, (review.own, review.best), strict=False))
            self.scope_replay.show_replays(plays, own=True)
            return [self.scope_comparison, self.scope_replay]
        self.curve.show_plan(review.schedules[0].scenario, review.schedules[0].times)
        self.comparison.show_review(review)
        self.replay.show_frames(review.frames)
        return [self.comparison, self.replay]

    def _show_earlier(self, debrief: EarlierDebrief) -> list[QWidget]:
        """Fill the views of a log that is not judged today, and return them."""
        self.log.fill(LOG_HEADERS, debrief.log, text_columns=2)
        self.log.horizontalHeader().setStretchLastSection(True)
        self.replay_caveat.setText(debrief.replay_caveat)
        shown: list[QWidget] = [self.log, self.replay_caveat]
        if isinstance(debrief.replay, ScopeAttemptReplay):
            self.scope_replay.show_replays({"You": debrief.replay}, own=True, judged=False)
            shown.append(self.scope_replay)
        elif debrief.replay is not None:
            self.replay.show_frames(tuple(debrief.replay.frames), judged=False)
            shown.append(self.replay)
        return shown

    def _lay_out(self) -> None:
        verdict = column(self.headline, self.byline, self.summary)
        verdict.setSpacing(0)
        bar = row(
            self.back_button,
            self.marks,
            verdict,
            self.pdf_button,
            self.again_button,
            self.next_button,
        )
        bar.setStretch(2, 1)
        bar.setSpacing(12)
        review = QSplitter(childrenCollapsible=False)
        review.addWidget(scroll_area(widget_with(column(self._notes, self.curve, None), 8)))
        review.addWidget(widget_with(column(self.comparison, self.scope_comparison, self.log)))
        review.setSizes([2800, 7200])
        self.tabs.addTab(review, "Review")
        replays = column(self.replay_caveat, self.replay, self.scope_replay)
        replays.setStretch(1, 1)
        replays.setStretch(2, 1)
        self.tabs.addTab(widget_with(replays), "Replay")
        self.setLayout(column(bar, self.tabs))

    def _show_notes(self, debrief: Debrief | EarlierDebrief) -> None:
        clear_layout(self._notes)
        self.moment_buttons = []
        sections = debrief.notes
        if flags := flags_of_attempt(debrief.attempt):
            sections.append(("On record", [Note("", each.explanation) for each in flags]))
        for heading, lines in sections:
            self._notes.addWidget(HeadingLabel(heading, 1.1, wrap=True))
            for note in lines:
                self._notes.addWidget(self._note_widget(note))
            self._notes.addSpacing(self.fontMetrics().height() // 3)

    def _note_widget(self, note: Note) -> QWidget:
        words = column(plain_label(note.text, wrap=True))
        words.setSpacing(2)
        if note.moment is not None:
            show = partial(self._show_moment, note.moment, note.text, note.ids)
            self.moment_buttons.append(
                button("Go there", "Open the replay just before this decision", show)
            )
            words.addLayout(row(self.moment_buttons[-1], None))
        line = row(column(HeadingLabel(note.marker), None), words) if note.marker else row(words)
        line.setStretch(line.count() - 1, 1)
        return widget_with(line)

    def _show_moment(self, moment: AttemptMoment, reason: str, ids: tuple[str, ...]) -> None:
        self.tabs.setCurrentIndex(_REPLAY_TAB)
        if self.debrief.attempt.exercise.scope:
            self.scope_replay.go_to(moment, reason, ids)
        else:
            self.replay.go_to(moment, reason)
