"""The debrief's comparison of the trainee's play on the scope with the optimal controller's."""

from PySide6.QtWidgets import QHeaderView, QWidget

from merge_gui.training.scoring.scope.review import FIGURES, LANDINGS, ScopeReview
from merge_gui.views.train.debrief.scope.flown_tracks import FlownTracks
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.train.widgets.table import ReadOnlyTable


class ScopeComparison(QWidget):
    """Shows the flown tracks, the table of landings, and the figures of each play."""

    def __init__(self) -> None:
        super().__init__()
        self.tracks = FlownTracks()
        self.landings = ReadOnlyTable("Landings")
        self.figures = ReadOnlyTable("Figures of each play")
        self.landings.setToolTip(
            "Spacing is the distance behind the aircraft ahead and, in brackets, the least needed. "
            "Choose a row to see that aircraft’s tracks alone."
        )
        self.landings.itemSelectionChanged.connect(self._show_chosen)
        page = column(row(self.tracks, self.landings), self.figures)
        page.setStretch(0, 1)
        page.setContentsMargins(4, 4, 4, 4)
        self.setLayout(page)

    def show_review(self, review: ScopeReview) -> None:
        self._review = review
        landings = self.landings
        figures = self.figures
        landings.fill(LANDINGS, review.landings)
        scroll_bar_width = landings.verticalScrollBar().sizeHint().width()
        landings.setFixedWidth(landings.horizontalHeader().length() + scroll_bar_width + 4)
        figures.fill(["", *FIGURES], [[name, *values] for name, values in review.figures.items()])
        header = figures.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        figures.setFixedHeight(header.sizeHint().height() + figures.verticalHeader().length() + 4)
        self.tracks.show_review(review)

    def _show_chosen(self) -> None:
        chosen = [each.text() for each in self.landings.selectedItems() if each.column() == 0]
        self.tracks.show_review(self._review, chosen[0] if chosen else None)
