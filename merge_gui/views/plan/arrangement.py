"""The switch that chooses which of Plan's panels are shown when the scenario has a chart."""

from enum import StrEnum

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QToolButton, QWidget


class Arrangement(StrEnum):
    """A set of panels to show. Its value is both its label and its name in the settings."""

    CHART = "Chart"
    BOTH = "Chart and times"
    TIMES = "Times and criterion"


_TIPS = {
    Arrangement.CHART: "Give the chart the whole window",
    Arrangement.BOTH: "The chart beside the timeline and the tables",
    Arrangement.TIMES: "The timeline and the tables beside the criterion, without the chart",
}


class ArrangementSwitch(QWidget):
    """A row of buttons, one for each arrangement, of which one is checked."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._group = QButtonGroup(self)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for index, each in enumerate(Arrangement):
            button = QToolButton(autoRaise=True)
            button.setText(each)
            button.setToolTip(_TIPS[each])
            button.setCheckable(True)
            button.setChecked(each is Arrangement.BOTH)
            self._group.addButton(button, index)
            row.addWidget(button)
        self._group.idClicked.connect(self.changed)

    @property
    def chosen(self) -> Arrangement:
        return list(Arrangement)[self._group.checkedId()]

    def choose(self, arrangement: Arrangement) -> None:
        self._group.button(list(Arrangement).index(arrangement)).click()
