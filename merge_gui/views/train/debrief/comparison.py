"""The debrief's comparison of the trainee's schedule with the reference schedules."""

from PySide6.QtWidgets import QHeaderView, QWidget

from merge_gui.training.scoring.timeline.figures import MEANINGS
from merge_gui.training.scoring.timeline.review import TimelineReview
from merge_gui.views.traffic.timeline import Mode, Timeline
from merge_gui.views.train.widgets.layouts import column
from merge_gui.views.train.widgets.table import ReadOnlyTable
from merge_gui.views.widgets import text


class TimelineComparison(QWidget):
    """Shows the schedules of a timeline attempt on one time axis, above a table of figures."""

    def __init__(self) -> None:
        super().__init__()
        self.timeline = Timeline(Mode.READ_ONLY)
        self.figures = ReadOnlyTable("Figures of each schedule")
        self.timeline.set_show_routes(True)
        page = column(self.timeline, self.figures)
        page.setStretch(0, 1)
        page.setContentsMargins(4, 4, 4, 4)
        self.setLayout(page)

    def show_review(self, review: TimelineReview) -> None:
        self._show_figures(review)
        own = review.schedules[0]
        self.timeline.set_selection(())
        self.timeline.show_schedule(own.scenario, own.times, label=own.name)
        self.timeline.set_overlays({each.label: each.times for each in review.overlay_schedules})
        self.timeline.set_priority(review.frames[-1].situation.priority)
        self.timeline.fit()

    def _show_figures(self, review: TimelineReview) -> None:
        table = self.figures
        header = self.figures.horizontalHeader()
        table.fill(
            ["", *(name.replace(" ", "\n") for name in MEANINGS)],
            [[each.name, *each.figures.values()] for each in review.schedules],
        )
        for column_index, meaning in enumerate(MEANINGS.values(), 1):
            if (item := table.horizontalHeaderItem(column_index)) is not None:
                item.setToolTip(text.tooltip(meaning))
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setMinimumSectionSize(self.fontMetrics().height() * 5)
        rows_height = (
            table.verticalHeader().length() + table.horizontalScrollBar().sizeHint().height()
        )
        table.setFixedHeight(header.sizeHint().height() + rows_height + 2 * table.frameWidth())
