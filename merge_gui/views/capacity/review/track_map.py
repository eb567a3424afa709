"""The map of one day's recorded tracks, coloured by additional time, with the finals."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from merge_gui.views.capacity.review.plot import ReviewPlot
from merge_gui.views.plots.sketch import Dots, SketchLine, translucent
from merge_gui.views.widgets.theme import themes
from solvers.arrays import Floats
from solvers.studies.recordings.arrivals import RecordedArrival
from solvers.studies.recordings.recording import ENTRY_RADIUS_NM, Places, RecordedFinal
from solvers.studies.recordings.review import Review

_BAND_LIMITS_S = (120, 300, 600)
_BAND_NAMES = ("additional time under 2 min", "2–5 min", "5–10 min", "10 min or more")
_UNKNOWN_BAND = "entry not seen"
_MAX_TRACKS = 800
_TRACK_OPACITY = 0.7
# More tracks are drawn as hairlines, which Qt paints ten times faster on a sharp screen.
_MAX_WIDE_TRACKS = 100
_HAIRLINE = 0
_VIEW_RADIUS_NM = 43
_LINE_BREAK = np.array([complex(math.nan, math.nan)])


class TrackMap(ReviewPlot):
    """Shows the tracks about the airport, with north up. The mouse pans and zooms."""

    def __init__(self) -> None:
        super().__init__(
            "Tracks by additional time",
            bottom="East of the airport (NM)",
            left="North (NM)",
            zoomable=True,
            grid=False,
        )
        self._labels: list[pg.TextItem] = []
        self.sketch.setZValue(self.plotItem.vb.childGroup.zValue() - 1)
        self.setAspectLocked(True)
        # The strokes have no bounds, so this item tells "Show everything" what to show.
        corners = [-_VIEW_RADIUS_NM, _VIEW_RADIUS_NM]
        self.addItem(pg.PlotCurveItem(corners, corners, pen=None))
        self.plotItem.vb.setDefaultPadding(0)

    def show_review(self, review: Review, day: date) -> None:
        super().show_review(review, day)
        self.plotItem.enableAutoRange()

    def draw(self, review: Review, day: date) -> None:
        theme = themes.current
        arrivals = review.arrivals_on(day)
        step = math.ceil(len(arrivals) / _MAX_TRACKS)
        blue, orange, green, pink, *_ = theme.series
        colours = dict(zip(_BAND_NAMES, (blue, green, orange, pink), strict=True))
        colours[_UNKNOWN_BAND] = theme.hues.grey
        tracks: dict[str, list[Places]] = {band: [] for band in colours}
        for arrival in arrivals[::step]:
            if (track := arrival.landing.track) is not None:
                tracks[_band_of(arrival)].append(track.places)
        width = 1 if len(arrivals) <= _MAX_WIDE_TRACKS else _HAIRLINE
        lines = {
            band: SketchLine(_joined(places), colours[band], width, opacity=_TRACK_OPACITY)
            for band, places in tracks.items()
            if places
        }
        finals = review.airport.finals
        final_lines = SketchLine(
            _joined(np.array([each.start, each.end]) for each in finals), theme.text, 2.5
        )
        circle = ENTRY_RADIUS_NM * np.exp(1j * np.linspace(0, 2 * math.pi, 181))
        entry = SketchLine(_joined([circle]), theme.muted, style=Qt.PenStyle.DashLine)
        ends = Dots(
            np.array([(each.end.real, each.end.imag) for each in finals]),
            "o",
            0.4,
            theme.canvas,
            theme.text,
        )
        self.sketch.draw([entry, *lines.values(), final_lines, ends])
        self._name_finals(finals)
        key = {band: line._replace(width=3) for band, line in lines.items()}
        self.set_key({**key, "final": final_lines, f"entry at {ENTRY_RADIUS_NM} NM": entry})
        sample = f"; 1 track in {step} is drawn" if step > 1 else ""
        self.set_labels(bottom=f"East of the airport (NM){sample}")

    def _name_finals(self, finals: Sequence[RecordedFinal]) -> None:
        for label in self._labels:
            self.removeItem(label)
        self._labels = [_label(each, finals) for each in finals]
        for label in self._labels:
            self.addItem(label, ignoreBounds=True)


def _band_of(arrival: RecordedArrival) -> str:
    if arrival.additional is None:
        return _UNKNOWN_BAND
    return _BAND_NAMES[bisect_right(_BAND_LIMITS_S, arrival.additional)]


def _joined(lines: Iterable[Places]) -> Floats:
    """Return the points of several lines, with a break after each."""
    places = np.concatenate([_LINE_BREAK, *(np.append(line, _LINE_BREAK) for line in lines)])
    return np.column_stack([places.real, places.imag])


def _label(final: RecordedFinal, finals: Iterable[RecordedFinal]) -> pg.TextItem:
    """Name a final at its outer end, on the side that is away from the nearest other one."""
    start = final.start
    others = (each.start for each in finals if each is not final)
    nearest = min(others, key=lambda other: abs(other - start), default=0j)
    anchor = (0 if start.real >= 0 else 1, 1 if start.imag >= nearest.imag else 0)
    theme = themes.current
    label = pg.TextItem(
        final.runway, theme.text, anchor=anchor, fill=translucent(theme.canvas, 0.8)
    )
    label.textItem.document().setDocumentMargin(1)
    label.setPos(start.real, start.imag)
    return label
