"""The range of times that a view shows, and how it is shifted and zoomed."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from merge_gui.views.traffic.display import Display
from solvers.validation import MAX_SPAN

MIN_SPAN_S = 30
EMPTY_SPAN_S = 1800
"""The span that is shown when there is no traffic."""


@dataclass(frozen=True)
class TimeRange:
    """The times from `first` to `last` inclusive, in scenario seconds."""

    first: float
    last: float

    @classmethod
    def of_traffic(cls, display: Display) -> Self:
        """Return the range that covers every aircraft's window and assigned time."""
        nominal, earliest, latest, order = display.windows
        if len(order) == 0:
            start = display.now or 0
            return cls(start, start + EMPTY_SPAN_S)
        times = np.array([nominal, earliest, latest, display.passage.seconds])[:, order]
        return cls(float(times.min()), float(times.max()))

    @property
    def span(self) -> float:
        return self.last - self.first

    def __contains__(self, time: float) -> bool:
        return self.first <= time <= self.last

    def shifted(self, seconds: float) -> Self:
        return type(self)(self.first + seconds, self.last + seconds)

    def padded(self, share: float) -> Self:
        """Return the range widened at each end by `share` of its span."""
        margin = max(self.span * share, (MIN_SPAN_S - self.span) / 2)
        return type(self)(self.first - margin, self.last + margin)

    def zoomed(self, factor: float, about: float) -> Self:
        """Return the range magnified by `factor`, with the time `about` staying in place."""
        span = min(max(self.span / factor, MIN_SPAN_S), 2 * MAX_SPAN)
        first = about - (about - self.first) * span / self.span
        return type(self)(first, first + span)

    def near(self, display: Display) -> Self:
        """Return the range shifted back, if it was scrolled past the traffic and the clock."""
        traffic = self.of_traffic(display)
        half = self.span / 2
        now = traffic.first if display.now is None else display.now
        earliest, latest = min(traffic.first, now) - half, max(traffic.last, now) - half
        return self.shifted(min(max(self.first, earliest), latest) - self.first)

    def including(self, first: float, last: float, margin: float = 0.04) -> Self:
        """Return the range shifted just enough to hold both times; `first` wins if only one fits.

        `margin` is the share of the span that is kept free beyond them.
        """
        room = self.span * margin
        moved = self.shifted(max(last + room - self.last, 0))
        return moved.shifted(min(first - room - moved.first, 0))
