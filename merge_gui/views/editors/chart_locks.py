"""Messages that explain why a value cannot be edited when it is derived from the chart."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from merge_gui.views.editors.grid.section import Section
from merge_gui.views.widgets.text import plain_label
from solvers import Scenario


def chart_lock_reason(scenario: Scenario, sheet: str) -> str:
    """Return a tooltip that names the chart's table to edit instead; empty with no chart."""
    if scenario.chart is None:
        return ""
    return f"This follows from the chart. In Plan, change it there or under Chart ▸ {sheet}."


def spacing_lock_reason(scenario: Scenario, point: str | None) -> str:
    """Return why a point's separation cannot be edited; empty unless the chart gives it in NM."""
    charted = scenario.chart.point_named.get(point or "") if scenario.chart else None
    if charted is None or charted.separation is None:
        return ""
    return "These seconds follow from a distance in NM. Change that under Separation."


class ChartNote(QWidget):
    """A line of text that replaces an editor's buttons while the scenario has a chart."""

    def __init__(self, subject: str) -> None:
        super().__init__()
        words = f"{subject}: in Plan, change them there or under Chart."
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label(words, wrap=True, muted=True))

    def follow(self, scenario: Scenario, *sections: Section) -> None:
        """Show the note and hide the sections' buttons if there is a chart, or else the reverse."""
        self.setVisible(scenario.chart is not None)
        for section in sections:
            section.set_commands_visible(scenario.chart is None)
