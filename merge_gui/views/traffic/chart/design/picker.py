"""Hit testing in the chart designer: finds the fix, handle, segment or line at a pixel."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QPointF

from merge_gui.state.editing.chart.holds import hold_part, outer_end
from merge_gui.state.editing.chart.rebuilding import fixes_of
from merge_gui.state.editing.chart.schemes import arc_places, side_from
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.traffic.chart.lines import distance_to_line
from merge_gui.views.traffic.chart.projection import Projection
from solvers.airspace import Chart, PointMerge, TrackKey, outlines, runway_ends
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.course import unit
from solvers.airspace.flight.path import Places

_Found = TypeVar("_Found")
# In units of the reach, so that the handle and the fix can be picked separately.
_POINT_MERGE_HANDLE_OFFSET = 1.6
_DISTANCE_STEPS = 8


class Segment(NamedTuple):
    """The straight part of a track between two consecutive fixes."""

    first: str
    second: str
    side: Side
    """The side on which the pointer is, seen in the direction of flight."""


class Picker:
    """Finds the nearest part of a chart within `reach` pixels of the pointer.

    Only the schemes and holds of the tracks `shown` have handles.
    """

    def __init__(
        self, chart: Chart, projection: Projection, reach: float, shown: Collection[TrackKey]
    ) -> None:
        self._shown = shown
        self._chart = chart
        self._projection = projection
        self._reach_nm = reach / projection.scale

    def handles(self) -> dict[SelectedPart, complex]:
        """Return the place of each scheme's and each hold's drag handle."""
        candidates = {}
        for key, outline in outlines(self._chart).items():
            if key not in self._shown:
                continue
            if hold := self._chart.hold_of(self._chart.tracks[key]):
                candidates[hold_part(hold)] = outer_end(self._chart, key).place
            for scheme, _, place in outline.schemes:
                if isinstance(scheme, PointMerge):
                    # The handle lies past the last fix of the sequencing leg.
                    before, last = arc_places(self._chart, scheme)[-3:-1]
                    place = last + unit(last - before) * _POINT_MERGE_HANDLE_OFFSET * self._reach_nm
                candidates[SelectedPart("scheme", scheme.fix, key)] = place
        return candidates

    def grip_at(self, point: QPointF) -> SelectedPart | None:
        """Return the fix or the handle that a drag from a pixel would move."""
        fixes = {
            SelectedPart("fix", name): self._chart.place_of(name) for name in self._chart.fix_named
        }
        place = self._projection.place(point)
        grips = fixes | self.handles()
        return self._nearest((abs(at - place), each) for each, at in grips.items())

    def fix_at(self, point: QPointF) -> str | None:
        place = self._projection.place(point)
        chart = self._chart
        return self._nearest((abs(chart.place_of(name) - place), name) for name in chart.fix_named)

    def segment_at(self, point: QPointF, reach_factor: float = 1) -> Segment | None:
        """Return the nearest segment of any track within `reach_factor` times the usual reach."""
        chart = self._chart
        place = self._projection.place(point)
        candidates = []
        # Tracks share segments, and each is measured only once.
        pairs = dict.fromkeys(
            pair for key in chart.tracks for pair in pairwise(fixes_of(chart, key))
        )
        for first, second in pairs:
            start, end = chart.place_of(first), chart.place_of(second)
            distance = distance_to_line(np.array([start, end]), place) / reach_factor
            candidates.append((distance, Segment(first, second, side_from(start, end, place))))
        return self._nearest(candidates)

    def part_at(self, point: QPointF) -> SelectedPart | None:
        """Return the part at a pixel. Fixes and handles take precedence over lines."""
        place = self._projection.place(point)
        lines = ((distance_to_line(line, place), each) for each, line in self._lines())
        return self.grip_at(point) or self._nearest(lines)

    def _lines(self) -> Iterator[tuple[SelectedPart, Places]]:
        shown_first = sorted(
            outlines(self._chart).items(), key=lambda each: each[0] not in self._shown
        )
        for key, outline in shown_first:
            yield SelectedPart("track", track=key), outline.usual
            for each in outline.schemes:
                yield SelectedPart("scheme", each.scheme.fix, key), each.longest
            hold = self._chart.hold_of(self._chart.tracks[key])
            if hold is not None and outline.hold is not None:
                yield hold_part(hold), outline.hold
        for runway in self._chart.runways:
            yield SelectedPart("runway", runway.name), np.array(runway_ends(self._chart, runway))

    def _nearest(self, candidates: Iterable[tuple[float, _Found]]) -> _Found | None:
        # Rounded to a pixel or so, so that where lines coincide the first is taken.
        near = [
            (round(_DISTANCE_STEPS * distance / self._reach_nm), each)
            for distance, each in candidates
            if distance <= self._reach_nm
        ]
        return min(near, key=lambda each: each[0])[1] if near else None
