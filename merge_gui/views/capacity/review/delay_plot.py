"""The bars that set the recorded delay beside the simulated and the least delay."""

from datetime import date

import numpy as np
from PySide6.QtCore import QRectF

from merge_gui.views.capacity.review.plot import ReviewPlot, bars
from merge_gui.views.plots.legend import KeySign
from merge_gui.views.plots.sketch import SketchLabel
from merge_gui.views.widgets.theme import themes
from solvers.studies.recordings import wording
from solvers.studies.recordings.review import Review

_RECORDED_ROW = 2
_SIMULATED_ROW = 1
_LEAST_ROW = 0
_ROW_NAMES = {_RECORDED_ROW: "Recorded", _SIMULATED_ROW: "Simulated", _LEAST_ROW: "Least"}
_BAR_HEIGHT = 0.6
_ROOM_FOR_LABELS = 1.3


class DelayPlot(ReviewPlot):
    """Compares the mean delays of all days. The recorded bar shows what is unexplained."""

    def __init__(self) -> None:
        super().__init__("Recorded, simulated and least delay", bottom="For each aircraft (min)")
        self.plotItem.showGrid(y=False)
        self.plotItem.getAxis("left").setTicks([list(_ROW_NAMES.items())])

    def draw(self, review: Review, day: date) -> None:
        theme = themes.current
        figures = review.figures
        recorded_s = figures.additional or 0
        simulated_s = figures.simulated_delay or 0
        bound_s, found_s = figures.least_delay_range or (0, 0)
        explained_s = min(recorded_s, simulated_s)
        key: dict[str, KeySign] = {}
        if figures.simulated_delay is not None:
            queue = [_bar(_RECORDED_ROW, 0, explained_s), _bar(_SIMULATED_ROW, 0, simulated_s)]
            key["the queue"] = bars(queue, theme.hues.blue)
            key["with perfect knowledge"] = bars([_bar(_LEAST_ROW, 0, bound_s)], theme.hues.green)
        if found_s > bound_s:
            key["not proved"] = bars([_bar(_LEAST_ROW, bound_s, found_s)], theme.hues.grey)
        if recorded_s > explained_s:
            name = "additional time" if figures.unexplained is None else "unexplained by the queue"
            key[name] = bars([_bar(_RECORDED_ROW, explained_s, recorded_s)], theme.hues.orange)
        labels = [
            SketchLabel(np.array([max(end_s, 0) / 60, row]), text or "unknown", theme.text, (1, 0))
            for row, end_s, text in (
                (_RECORDED_ROW, recorded_s, wording.duration_text(figures.additional)),
                (_SIMULATED_ROW, simulated_s, wording.duration_text(figures.simulated_delay)),
                (_LEAST_ROW, found_s, wording.least_delay_text(figures)),
            )
        ]
        self.sketch.draw([*key.values(), *labels])
        self.set_key(key)
        longest_min = max(recorded_s, simulated_s, found_s, 60) / 60
        self.setRange(
            xRange=(0, _ROOM_FOR_LABELS * longest_min),
            yRange=(_LEAST_ROW - _BAR_HEIGHT, _RECORDED_ROW + _BAR_HEIGHT),
            padding=0,
        )


def _bar(row: int, first_s: float, last_s: float) -> QRectF:
    return QRectF(first_s / 60, row - _BAR_HEIGHT / 2, (last_s - first_s) / 60, _BAR_HEIGHT)
