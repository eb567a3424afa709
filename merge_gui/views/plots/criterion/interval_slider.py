"""The slider for the safe interval τ, which is shown whenever a scenario has only one."""

from merge_gui.state.document import Document
from merge_gui.state.editing.edits import DEFAULT_SEPARATION_S, only_interval_s, set_only_interval
from merge_gui.views.widgets.fields import ParameterSlider
from solvers import Parameter
from solvers.validation import MAX_SPAN

_TAU = Parameter(
    "tau",
    "τ",
    DEFAULT_SEPARATION_S,
    "The least time between any two aircraft.",
    usual=(30, 180),
    unit="s",
    allowed=(1, MAX_SPAN),
    title="Safe interval",
)


class IntervalSlider(ParameterSlider):
    """Changes the document's safe interval. A whole drag is one undo step."""

    def __init__(self, document: Document) -> None:
        super().__init__(_TAU)
        self._document = document
        self.field.setDecimals(0)
        self.moved.connect(self._preview)
        self.finished.connect(self._finish)
        self.cancelled.connect(document.cancel_gesture)

    def refresh(self) -> None:
        """Show the scenario's interval, or hide the slider if it has several."""
        seconds = only_interval_s(self._document.scenario)
        self.setVisible(seconds is not None)
        if seconds is not None and seconds != self.value:
            self.set_value(seconds)

    def _preview(self, seconds: float) -> None:
        self._document.preview(lambda scenario: set_only_interval(scenario, round(seconds)))

    def _finish(self) -> None:
        self._document.end_gesture("Change τ")
        # The edit may have been refused.
        self.refresh()
