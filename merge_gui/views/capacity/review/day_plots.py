"""The plots of a recorded day: demand and landings, and additional time, by time of day."""

from datetime import date
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from merge_gui.views.capacity.review.plot import HEADROOM, ReviewPlot, bars
from merge_gui.views.plots.sketch import SketchLine
from merge_gui.views.plots.themed_plot import ClockAxis
from merge_gui.views.widgets.theme import themes
from solvers.studies.recordings.figures import PeriodFigures
from solvers.studies.recordings.review import Review

_USUAL_STEP_S = 1800
_SHORT_STEP_S = 900
_SHORT_RECORDING_S = 6 * 3600
# One width for both plots keeps their times in line.
_LEFT_AXIS_WIDTH_LINES = 3.2


class DayPeriods(NamedTuple):
    """The periods of a day from its first traffic to its last, and their length."""

    periods: list[PeriodFigures]
    step_s: int


def busy_periods(review: Review, day: date) -> DayPeriods:
    """Return the day's half-hours, or its quarters of an hour if only a few hours are recorded."""
    arrivals = review.arrivals_on(day)
    is_short = arrivals[-1].landing.time - arrivals[0].landing.time < _SHORT_RECORDING_S
    step_s = _SHORT_STEP_S if is_short else _USUAL_STEP_S
    periods = review.through_day(day, step_s)
    busy = [number for number, each in enumerate(periods) if each.demand or each.landings]
    return DayPeriods(periods[busy[0] : busy[-1] + 1], step_s)


class _DayPlot(ReviewPlot):
    def __init__(self, name: str, left: str) -> None:
        super().__init__(name, left=left, axes={"bottom": ClockAxis()})

    def frame(self, review: Review, day: date, shown: DayPeriods, values: list[float]) -> None:
        """Label the clock, and fit the axes to the periods and the `values`."""
        midnight = review.recording.moment(review.recording.midnight(day))
        self.plotItem.getAxis("bottom").set_start(midnight)
        self.plotItem.getAxis("left").setWidth(_LEFT_AXIS_WIDTH_LINES * self.fontMetrics().height())
        self.set_labels(
            bottom=f"Time on {day} ({midnight.tzname()}), in periods of {shown.step_s // 60} min"
        )
        self.setRange(
            xRange=(shown.periods[0].start_s, shown.periods[-1].start_s + shown.step_s),
            yRange=(HEADROOM * min([0, *values]), HEADROOM * max([1, *values])),
            padding=0,
        )


class TrafficPlot(_DayPlot):
    """Shows the landings as bars and the demand as a line, both as hourly rates."""

    def __init__(self) -> None:
        super().__init__("Demand and landings", "Aircraft an hour")

    def draw(self, review: Review, day: date) -> None:
        theme = themes.current
        periods, step_s = shown = busy_periods(review, day)
        per_hour = 3600 / step_s
        landings = bars(
            (QRectF(each.start_s, 0, step_s, per_hour * each.landings) for each in periods),
            theme.hues.blue,
        )
        corners = [
            (time, per_hour * each.demand)
            for each in periods
            for time in (each.start_s, each.start_s + step_s)
        ]
        demand = SketchLine(np.array(corners), theme.text, 1.5)
        self.sketch.draw([landings, demand])
        self.set_key({"landings": landings, "demand: landings if nobody had to wait": demand})
        self.frame(
            review, day, shown, [per_hour * max(each.demand, each.landings) for each in periods]
        )


class AdditionalTimePlot(_DayPlot):
    """Shows the mean additional time of the aircraft that landed in each period."""

    def __init__(self) -> None:
        super().__init__("Additional time", "Additional time (min)")

    def draw(self, review: Review, day: date) -> None:
        periods, step_s = shown = busy_periods(review, day)
        minutes = {
            each.start_s: each.additional / 60 for each in periods if each.additional is not None
        }
        boxes = (QRectF(start_s, 0, step_s, value) for start_s, value in minutes.items())
        additional = bars(boxes, themes.current.hues.orange)
        self.sketch.draw([additional])
        self.set_key({"mean additional time of the aircraft that landed": additional})
        self.set_message("" if minutes else "No flight of this day is seen to enter at 40 NM.")
        self.frame(review, day, shown, list(minutes.values()))
