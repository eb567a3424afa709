"""The debrief's chart of flown tracks: the trainee's, drawn over the optimal controller's."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from merge_gui.training.scoring.scope.review import ScopeReview
from merge_gui.views.traffic.chart import (
    ChartBackground,
    ChartCanvas,
    Projection,
    extent,
    routes_with_traffic,
    tracks_in_use,
)
from merge_gui.views.traffic.look import Look, faded, horizontal_line, pen

_TRACK_STEP_S = 3
_MARGIN_LINES = 2.2


class FlownTracks(ChartCanvas):
    """A chart with the tracks of a finished scope exercise, and a ring at each breach.

    The ring is red for a loss of separation, and amber for a missed interval.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Tracks flown")
        self._review: ScopeReview | None = None
        self._chosen: str | None = None

    def show_review(self, review: ScopeReview, chosen: str | None = None) -> None:
        """Show the tracks of a review; if a callsign is `chosen`, only that aircraft's."""
        self._review = review
        self._chosen = chosen
        self.busy_routes = routes_with_traffic(review.own.outcome.sky.world)
        self.show_chart(review.own.outcome.sky.chart)

    def paint_over(self, painter: QPainter) -> None:
        if self._review is not None:
            _paint_tracks(painter, self._review, self.viewport.projection, self.look, self._chosen)


def paint_flown(painter: QPainter, area: QRectF, review: ScopeReview, look: Look) -> None:
    """Paint the chart and all tracks into an area, without a widget, as for a PDF."""
    chart = review.own.outcome.sky.chart
    in_use = tracks_in_use(chart, routes_with_traffic(review.own.outcome.sky.world))
    projection = Projection(area.width(), area.height()).fitting(
        extent(chart, in_use), _MARGIN_LINES * look.line
    )
    painter.save()
    painter.setClipRect(area)
    painter.translate(area.topLeft())
    ChartBackground().paint(painter, chart, projection, look, in_use=in_use)
    _paint_tracks(painter, review, projection, look, None)
    painter.restore()


def _paint_tracks(
    painter: QPainter, review: ScopeReview, projection: Projection, look: Look, chosen: str | None
) -> None:
    theme = look.theme
    sky = review.own.outcome.sky
    own_name, best_name, *_ = review.figures
    # Name, flights, colour, line width and row in the legend. The trainee's are painted last.
    layers = (
        (best_name, review.best.outcome.sky, faded(theme.caution, 0.4), 3.5, 1),
        (own_name, sky, faded(theme.selection, 0.85), 1.5, 0),
    )
    for name, flown, colour, width, row in layers:
        painter.setPen(pen(colour, width))
        for flight in flown.flights.values():
            if chosen in (None, flight.callsign):
                painter.drawPolyline(projection.polygon(flight.seconds.place[::_TRACK_STEP_S]))
        right = projection.width - look.gap
        top = look.gap + row * look.line
        box = QRectF(right - look.width(best_name), top, look.width(best_name), look.line)
        sample = horizontal_line(
            box.center().y(), box.left() - 2 * look.line, box.left() - look.gap, width
        )
        painter.fillRect(sample, colour)
        look.write(painter, box, name, theme.text)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for each in (*sky.missed_intervals, *sky.losses):
        painter.setPen(pen(theme.unsafe if each.is_loss else theme.caution, 2))
        flight = sky.flights[each.ids[0]]
        if chosen in (None, *each.ids) and (state := flight.at(min(each.first, flight.end))):
            painter.drawEllipse(projection.pixel(state.place), look.line * 0.6, look.line * 0.6)
