"""The preview of one run of Many flows: a contender's schedule over the optimum of that flow."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.methods.trials.excess_plot import format_excess
from merge_gui.views.traffic.timeline import Mode, Timeline
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label, shorten
from merge_gui.wording import describe_problem, format_cost
from solvers import Result, Status
from solvers.studies.comparison import percent_over

RepeatedRun = tuple[Result, Result]
"""The exact method's result for a flow, and the contender's."""

_MAX_LABEL_LETTERS = 20


class RunPreview(QWidget):
    """Repeats one run in the background, and shows it read-only. It is hidden until then.

    A study keeps only the costs of its runs, since a thousand flows would fill the memory.
    """

    closed = Signal()
    open_in_plan = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.results: RepeatedRun | None = None
        self._contender = ""
        self._title = ""
        self.runner = TaskRunner(self)
        self.caption = plain_label(wrap=True)
        self.timeline = Timeline(Mode.READ_ONLY)
        self.open = push_button(
            "Open as a new document", "Close the present document, and edit this flow in Plan."
        )
        self.back = QPushButton("Close preview")
        top = QHBoxLayout()
        top.addWidget(self.caption, 1)
        for widget in (TaskBar(self.runner), self.open, self.back):
            top.addWidget(widget)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.timeline, 1)
        column.addStretch()
        self.back.clicked.connect(self.leave)
        self.open.clicked.connect(self._open_flow)
        self.runner.finished.connect(self._show_results)
        self.hide()

    def show_run(self, contender: str, seed: int, repeat: Callable[[Task], RepeatedRun]) -> None:
        """Show the run of `contender` on the flow numbered `seed`, once `repeat` has solved it."""
        self.results = None
        self._contender = contender
        self._title = f"{contender}, on flow {seed}"
        self.caption.setText(f"{self._title}: solving…")
        self.timeline.hide()
        self.open.setEnabled(False)
        self.runner.start(repeat)
        self.show()
        self.back.setFocus()

    def leave(self) -> None:
        """Close the preview."""
        self.runner.cancel()
        self.hide()
        self.closed.emit()

    def picture_caption(self) -> str:
        """Return the caption of a saved picture, which describes the flow and not the document."""
        flow = describe_problem(self.results[0].scenario) if self.results else ""
        return f"{self._title}. {flow}".strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()
        else:
            super().keyPressEvent(event)

    def _show_results(self, results: RepeatedRun) -> None:
        self.results = results
        best, own = results
        self.open.setEnabled(True)
        if best.status is not Status.OPTIMAL or not own.safe or own.times is None:
            self.caption.setText(f"{self._title} was stopped, or ran out of time.")
            return
        scenario = best.scenario
        # A criterion's schedule is costed by the flow's own criterion, as in the study.
        cost, optimum = scenario.cost(own.times), best.cost or 0
        percent = percent_over(max(cost - optimum, 0), optimum)
        self.caption.setText(
            f"{self._title}: cost {format_cost(cost)} against the optimum's "
            f"{format_cost(optimum)}, or {format_excess(percent)} more. Your document is unchanged."
        )
        label = shorten(self._contender.partition(",")[0], _MAX_LABEL_LETTERS)
        self.timeline.show_schedule(scenario, best.times, label="Optimum", passes=best.passes)
        self.timeline.set_overlays({label: own.times}, {label: own.passes})
        self.timeline.show()
        self.timeline.fit()

    def _open_flow(self) -> None:
        if self.results is not None:
            self.open_in_plan.emit(self.results[0].scenario)
