"""The histogram of the gaps under pressure, from which the operation is measured."""

from datetime import date

import numpy as np
from PySide6.QtCore import QRectF, Qt

from merge_gui.views.capacity.review.plot import HEADROOM, ReviewPlot, bars
from merge_gui.views.plots.legend import KeySign
from merge_gui.views.plots.sketch import SketchLine
from merge_gui.views.widgets.theme import themes
from solvers.studies.recordings.review import Review

_BIN_S = 5
# A lower axis would have ticks at fractions of a landing.
_MIN_TOP = 10


class GapPlot(ReviewPlot):
    """Counts the gaps of all days, and marks their mean and the assumed minimum."""

    def __init__(self) -> None:
        super().__init__(
            "Gaps under pressure",
            bottom="Gap to the aircraft ahead, when waiting for it (s)",
            left="Landings",
        )

    def draw(self, review: Review, day: date) -> None:
        theme = themes.current
        counts = review.gap_histogram(_BIN_S)
        top = HEADROOM * max(*counts.values(), _MIN_TOP)
        boxes = (QRectF(first_s, 0, _BIN_S, count) for first_s, count in counts.items() if count)
        key: dict[str, KeySign] = {
            f"{review.figures.pressured_gaps:,} gaps under pressure": bars(boxes, theme.hues.blue)
        }
        shortest_s = float(min(counts))
        if review.operation is not None and (source := review.operation.source) is not None:
            minimum_s = source.gap - source.buffer
            shortest_s = min(shortest_s, minimum_s - _BIN_S)
            key[f"mean, {source.gap:g} s"] = SketchLine(
                np.array([(source.gap, 0), (source.gap, top)]), theme.text, 2
            )
            key[f"assumed minimum, {minimum_s:.0f} s on average"] = SketchLine(
                np.array([(minimum_s, 0), (minimum_s, top)]), theme.text, 1.5, Qt.PenStyle.DashLine
            )
        self.sketch.draw(key.values())
        self.set_key(key)
        self.set_message("" if any(counts.values()) else "No aircraft is seen to wait for another.")
        self.setRange(xRange=(shortest_s, max(counts) + _BIN_S), yRange=(0, top), padding=0)
