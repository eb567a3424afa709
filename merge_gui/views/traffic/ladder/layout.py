"""The geometry of the ladder's scale and labels, and the text of each label."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import Look
from merge_gui.views.traffic.passage import Passage
from merge_gui.views.traffic.spreading import spread
from merge_gui.views.traffic.time_range import TimeRange
from merge_gui.views.traffic.wording import format_deviation
from merge_gui.views.widgets.ticks import tick_label
from merge_gui.wording import clearances_to
from solvers import Action, advise
from solvers.arrays import Ints
from solvers.model.clock import format_clock
from solvers.model.path_advice import PathStage, advise_along, heaviest_first

_MAX_LABEL_WIDTH_LINES = 38
# With a chart, a label also lists the aircraft's clearances.
_MAX_CHART_LABEL_WIDTH_LINES = 90


class LadderLabel(NamedTuple):
    """The box and the texts of one aircraft's label. `aircraft` is its index in the scenario."""

    aircraft: int
    box: QRectF
    clock: str
    deviation: str
    action: Action
    advice: str


class LadderColumn(NamedTuple):
    """One point's part of the ladder: its line at `scale_x`, and its labels."""

    lane: Passage
    scale_x: int
    labels_x: int
    label_width: float

    @property
    def right(self) -> float:
        return self.labels_x + self.label_width


class LadderLayout:
    """The position of everything on the ladder, for one display, area and range of times.

    Time runs upward. The top line of the area is reserved for a note and the zoom buttons. `pitch`
    is the distance between labels in pixels, and `capacity` the number that fit in a column.
    """

    def __init__(self, display: Display, look: Look, area: QRectF, times: TimeRange) -> None:
        self.display = display
        self.look = look
        self.area = area
        self.times = times
        self.pitch = look.line + 3
        self.heading = QRectF(area.x(), area.y(), area.width(), look.line + look.gap)
        self.titles = self.heading.translated(0, self.heading.height())
        self.titles.setHeight(look.line if len(display.lanes) > 1 else 0)
        self.body = area.adjusted(0, self.heading.height() + self.titles.height(), 0, -2)
        self.body.setHeight(max(self.body.height(), 1))
        self.capacity = max(int(self.body.height() // self.pitch), 1)
        start = display.scenario.start
        ends = (tick_label(round(time), 60, start) for time in (times.first, times.last))
        self.scale_x = round(area.left() + max(map(look.width, ends)) + 2.8 * look.gap)
        column_width = (area.right() - self.scale_x) / len(display.lanes)
        leader_line_width = round(
            min(max(area.width() / len(display.lanes) / 16, look.line), 3 * look.line)
        )
        widest = _MAX_LABEL_WIDTH_LINES if display.plan is None else _MAX_CHART_LABEL_WIDTH_LINES
        width = max(min(column_width - look.gap - leader_line_width, widest * look.line), 1)
        lefts = (self.scale_x + round(column_width * at) for at in range(len(display.lanes)))
        self.columns = [
            LadderColumn(lane, x, x + leader_line_width, width)
            for lane, x in zip(display.lanes, lefts, strict=True)
        ]
        self._members = {each.lane: display.flag_passing(each.lane) for each in self.columns}

    def column_of(self, index: int) -> LadderColumn:
        return next((c for c in self.columns if self._members[c.lane][index]), self.columns[0])

    def column_at(self, x: float) -> LadderColumn:
        left_of = [each for each in self.columns if each.scale_x - self.look.gap <= x]
        return left_of[-1] if left_of else self.columns[0]

    def y_of(self, time: float) -> float:
        """Return the y of a time. Far times are clamped to one ladder height outside the scale."""
        share = (time - self.times.first) / self.times.span
        return self.body.bottom() - min(max(float(share), -1), 2) * self.body.height()

    def time_at(self, y: float) -> float:
        return self.times.first + (self.body.bottom() - y) / self.body.height() * self.times.span

    @cached_property
    def visible(self) -> Ints:
        """The indices of the aircraft on the scale that have yet to pass, from the bottom up."""
        listed = shown_sequence(self.display)
        now = self.display.now
        times = self.display.passage.seconds[listed]
        first = self.times.first if now is None or now not in self.times else now
        return listed[(times >= first) & (times <= self.times.last)]

    def visible_in(self, column: LadderColumn) -> Ints:
        return self.visible[self._members[column.lane][self.visible]]

    @cached_property
    def labels(self) -> list[LadderLabel]:
        """The labels of each column, from the bottom up.

        If not all fit, the selected and hinted aircraft get labels, and an even sample of the rest.
        """
        return [label for column in self.columns for label in self._labels_of(column)]

    def _labels_of(self, column: LadderColumn) -> list[LadderLabel]:
        labelled = self._choose_labelled(column)
        seconds = self.display.passage.seconds
        half_pitch = self.pitch / 2
        heights = [self.body.bottom() - self.y_of(seconds[each]) for each in labelled]
        now = self.display.now
        highest = self.body.height() - half_pitch
        past_height = 0.0
        if now is not None and now in self.times:
            past_height = self.body.bottom() - self.y_of(now)
        # Labels keep out of the past for as long as there is room above it.
        lowest = max(
            min(past_height + half_pitch, highest - (len(labelled) - 1) * self.pitch), half_pitch
        )
        places = spread(heights, self.pitch, lowest, highest)
        return [
            self._make_label(column, index, round(self.body.bottom() - height - half_pitch))
            for index, height in zip(labelled, places, strict=True)
        ]

    def _choose_labelled(self, column: LadderColumn) -> list[int]:
        visible = self.visible_in(column)
        if len(visible) > self.capacity:
            wanted_ids = [*self.display.selection[-2:], *self.display.hinted]
            wanted = self.display.flags(wanted_ids)[visible]
            first = np.flatnonzero(wanted)[: self.capacity]
            rest = np.flatnonzero(~wanted)
            sample = np.linspace(0, len(rest) - 1, self.capacity - len(first)).astype(np.int64)
            visible = visible[np.union1d(first, rest[sample])]
        return [int(each) for each in visible]

    def _make_label(self, column: LadderColumn, index: int, top: int) -> LadderLabel:
        passage = self.display.passage
        scenario = self.display.scenario
        box = QRectF(column.labels_x, top + 1, column.label_width, self.pitch - 2)
        clock = format_clock(passage.seconds[index], scenario.start, with_day=False)
        if not passage.present[index]:
            return LadderLabel(index, box, clock, "–", Action.NONE, "no assigned time")
        deviation = passage.deviation(index)
        passes = self.display.assigned.passes_of(index)
        stages = list(advise_along(scenario, index, passes)) if passes else []
        if self.display.point in (points := [stage.point for stage in stages]):
            # The nominal time at an upstream point already includes the branch's extra length.
            upstream = stages[: points.index(self.display.point) + 1]
            stages = [stage._replace(longer=0) for stage in upstream]
        stages = stages or [PathStage("", None, advise(scenario.route_of(index), deviation))]
        action, advice = heaviest_first(stages, placed=len(stages) > 1)
        return LadderLabel(
            index,
            box,
            clock,
            format_deviation(deviation),
            action,
            self._clearances(index) or advice,
        )

    def _clearances(self, index: int) -> str:
        """List an aircraft's clearances. During playback, omit those given while any remain."""
        plan = self.display.plan
        name = self.display.scenario.ids[index]
        cursor = self.display.cursor
        if plan is None:
            return ""
        coming = clearances_to(plan, name, -np.inf if cursor is None else cursor)
        return " · ".join(coming or clearances_to(plan, name))


def shown_sequence(display: Display) -> Ints:
    """Return the indices of the aircraft that pass the shown point, in their order there."""
    sequence = display.passage.sequence
    return sequence[display.flag_passing(display.passage)[sequence]]
