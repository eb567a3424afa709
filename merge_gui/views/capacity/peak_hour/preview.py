"""The preview of one traffic sample of a study, which leaves the open document unchanged."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from merge_gui.state.solving import solve_in_task
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.traffic.timeline import Mode, Timeline
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label, set_colour, shorten
from merge_gui.views.widgets.theme import themes
from solvers import Result, Scenario, Status

_TIME_LIMIT_S = 30
_VERDICTS = {
    Status.OPTIMAL: "Safe, and proved optimal.",
    Status.FEASIBLE: "Safe, but not proved optimal.",
    Status.INFEASIBLE: "No safe schedule exists.",
}


class SamplePreview(QWidget):
    """Solves a sample, and shows its schedule on a read-only timeline."""

    left = Signal()
    """Emitted when the user goes back to the study."""
    open_in_plan = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sample: Scenario | None = None
        self.result: Result | None = None
        self.runner = TaskRunner(self)
        self.back = QPushButton("← Back to the study")
        self.open = push_button(
            "Open as a new document", "Close the present document, and edit this sample in Plan."
        )
        self.title, self.verdict = plain_label(wrap=True, bold=True), plain_label(wrap=True)
        self.timeline = Timeline(Mode.READ_ONLY)
        top = QHBoxLayout()
        top.addWidget(self.back)
        top.addWidget(self.title, 1)
        top.addWidget(TaskBar(self.runner))
        top.addWidget(self.open)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.verdict)
        column.addWidget(self.timeline, 1)
        self.back.clicked.connect(self.leave)
        self.open.clicked.connect(lambda: self.open_in_plan.emit(self.sample))
        self.runner.finished.connect(self._show_result)
        themes.changed.connect(self._update_verdict)

    def show_sample(self, sample: Scenario) -> None:
        self.sample = sample
        self.result = None
        self.title.setText(f"Preview: {sample.title}. Your document is unchanged.")
        self.timeline.show_result(sample, None)
        self.timeline.fit()
        self._update_verdict()
        solve = partial(solve_in_task, scenario=sample, method="exact", time_limit=_TIME_LIMIT_S)
        self.runner.start(solve)
        self.back.setFocus()

    def leave(self) -> None:
        self.runner.cancel()
        self.left.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()
        else:
            super().keyPressEvent(event)

    def _show_result(self, result: Result) -> None:
        self.result = result
        self.timeline.show_result(result.scenario, result)
        self._update_verdict()

    def _update_verdict(self) -> None:
        theme, result = themes.current, self.result
        text, colour = "Solving…", theme.muted
        if result is not None:
            text = f"{_VERDICTS.get(result.status, '')} {result.message}".strip()
            colour = theme.safe if result.safe else theme.unsafe
        self.verdict.setText(shorten(text, 420))
        set_colour(self.verdict, colour)
