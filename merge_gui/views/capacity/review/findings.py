"""The findings of a review: a card with the answer, above tabs with the plots and tables."""

from datetime import date

from PySide6.QtWidgets import QHBoxLayout, QPlainTextEdit, QTabWidget, QVBoxLayout, QWidget

from merge_gui.views.capacity.review.day_plots import AdditionalTimePlot, TrafficPlot
from merge_gui.views.capacity.review.delay_plot import DelayPlot
from merge_gui.views.capacity.review.gap_plot import GapPlot
from merge_gui.views.capacity.review.request import worded_for_window
from merge_gui.views.capacity.review.track_map import TrackMap
from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import plain_label, set_colour
from merge_gui.views.widgets.theme import themes
from solvers.studies.recordings import wording
from solvers.studies.recordings.review import Review


class ReviewFindings(QWidget):
    """Shows one review. The map and the plots by time of day show one of its days."""

    def __init__(self) -> None:
        super().__init__()
        self._caption = ""
        self.headline = plain_label(wrap=True, bold=True)
        self.invented = plain_label(wording.INVENTED_NOTE, wrap=True, bold=True)
        self.delays = plain_label(wrap=True)
        self.operation = plain_label(wrap=True)
        self.explanation = plain_label(wrap=True)
        self.map = TrackMap()
        self.delay_plot = DelayPlot()
        self.gap_plot = GapPlot()
        self.traffic_plot = TrafficPlot()
        self.additional_plot = AdditionalTimePlot()
        self.runways = FiguresTable("Runways", wording.FIGURE_MEANINGS)
        self.days = FiguresTable("Days", wording.FIGURE_MEANINGS)
        self.left_out = FiguresTable("Left out")
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What was assumed")
        self.tabs = QTabWidget(documentMode=True)
        self._lay_out()
        self._restyle()
        themes.changed.connect(self._restyle)

    def show_review(self, review: Review, day: date) -> None:
        """Show all of `review`, with `day` in the plots of a single day."""
        self.headline.setText(wording.headline(review))
        self.invented.setVisible(review.recording.is_invented)
        self.delays.setText(wording.delays_in_brief(review.figures))
        self.operation.setText(wording.operation_sentence(review) or wording.NO_OPERATION)
        self.explanation.setText("\n".join(wording.delay_sentences(review.figures)))
        self.runways.show_rows(*wording.figures_table("Runway", review.runways.items()))
        self.days.show_rows(*wording.figures_table("Day", review.days.items()))
        self.left_out.show_rows(*wording.left_out_table(review.recording.left_out))
        self.notes.setPlainText("\n".join(f"• {worded_for_window(each)}" for each in review.notes))
        self.tabs.setTabVisible(self.tabs.indexOf(self.map), bool(review.airport.finals))
        self.delay_plot.show_review(review, day)
        self.gap_plot.show_review(review, day)
        self.show_day(review, day)

    def show_day(self, review: Review, day: date) -> None:
        """Show another day of the review that is on show."""
        invented = f" {wording.INVENTED_NOTE}" if review.recording.is_invented else ""
        self._caption = wording.headline(review) + invented
        for plot in (self.map, self.traffic_plot, self.additional_plot):
            plot.show_review(review, day)

    def show_first_tab(self) -> None:
        """Show the map, or the delays if the recording is a log."""
        self.tabs.setCurrentIndex(0 if self.tabs.isTabVisible(0) else 1)

    def picture_caption(self) -> str:
        return self._caption

    def _restyle(self) -> None:
        set_colour(self.invented, themes.current.caution)

    def _lay_out(self) -> None:
        card = Card()
        card.tint(lambda theme: theme.selection)
        lines = QVBoxLayout(card)
        lines.setContentsMargins(10, 5, 10, 5)
        lines.setSpacing(2)
        for label in (self.headline, self.invented, self.delays, self.operation):
            lines.addWidget(label)
        side_by_side = QHBoxLayout(plots := QWidget())
        side_by_side.setContentsMargins(0, 0, 0, 0)
        side_by_side.addWidget(self.delay_plot, 1)
        side_by_side.addWidget(self.gap_plot, 1)
        pages: dict[str, QWidget] = {
            "Tracks": self.map,
            "Delay and gaps": _column((plots, 1), (self.explanation, 0)),
            "Through the day": _column((self.traffic_plot, 1), (self.additional_plot, 1)),
            "Runways and days": _column((self.runways, 2), (self.days, 3)),
            "Left out and assumed": _column((self.left_out, 2), (self.notes, 3)),
        }
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(card)
        column.addWidget(self.tabs, 1)


def _column(*parts: tuple[QWidget, int]) -> QWidget:
    """Stack widgets, each with its stretch factor."""
    column = QVBoxLayout(page := QWidget())
    column.setContentsMargins(0, 2, 0, 0)
    for widget, stretch in parts:
        column.addWidget(widget, stretch)
    return page
