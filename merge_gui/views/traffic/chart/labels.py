"""Places a chart's labels and data blocks so that they neither overlap nor jump between frames.

In arrays, a box is a row of left, top, right and bottom, in pixels.
"""

from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from merge_gui.views.traffic.look import Colour, Look, faded, pen
from solvers.airspace.flight.path import Places
from solvers.arrays import Floats

# The directions from an anchor to its label, in order of preference, with y downward.
_SIDES = np.array([1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j, 1, -1, -1j, 1j])
_MAX_WIDTH_LINES = 16
_RING_SPACING_LINES = 1.3
# Added to a box, this gives the space that its label prefers to have free around it.
_PADDING_PX = np.array([-8, -6, 8, 6])
_INK_CELL_PX = 3
_MAX_HIDDEN_CELLS = 6
# An overlap of up to this many square pixels is only rounding.
_NEGLIGIBLE_AREA = 0.5
_NO_SLOT = -1

# The costs of a position. The unit is one square pixel of overlap with a box to avoid.
_COST_PER_SIDE = 2
_COST_PER_RING = 120
_COST_PER_INK_CELL = 12
_COST_PER_BLOCKED_PIXEL = 1000


class LabelLine(NamedTuple):
    """One line of text in a label."""

    text: str
    colour: Colour
    bold: bool = False
    inverse: bool = False
    """Whether it is written in the background's colour, on a plate of `colour`."""


class ChartLabel(NamedTuple):
    """Lines of text to be placed about `gap` pixels from `anchor`.

    `key` identifies the label from frame to frame. `rings` is the number of distances to try; the
    outer ones get a leader line. A label with no free position is left out, unless it is `needed`:
    then it overlaps as little as it can. A `minor` label is also left out if it would hide much of
    the drawing. With `lines_hug_anchor`, the lines of a label to the left of its anchor are aligned
    right, so that a short line is not taken for the label of something else.
    """

    key: Hashable
    anchor: QPointF
    lines: tuple[LabelLine, ...]
    gap: float = 5
    rings: int = 1
    needed: bool = False
    minor: bool = False
    lines_hug_anchor: bool = False


class LabelPlacer:
    """Chooses a box for each label.

    A label's candidate positions around its anchor are numbered slots. The label keeps its slot
    from frame to frame, for as long as that slot stays free.
    """

    def __init__(self) -> None:
        self._slots: dict[Hashable, int] = {}

    def forget(self) -> None:
        """Forget the previous slots, so that every label is placed afresh."""
        self._slots = {}

    def place(
        self,
        labels: Sequence[ChartLabel],
        look: Look,
        bounds: QRectF,
        *,
        keep_off: Iterable[QRectF] = (),
        avoid: Iterable[QRectF] = (),
        ink: Places | None = None,
    ) -> dict[Hashable, QRectF]:
        """Return a box within `bounds` for each label that has room, by key.

        Earlier labels choose first. Only a `needed` label with no free slot covers `keep_off`. A
        label that has to move prefers not to cover the boxes in `avoid`, nor the drawn pixels in
        `ink`, which are given as x + iy.
        """
        labels = [each for each in labels if bounds.contains(each.anchor)]
        options = [_slot_boxes(each, look) for each in labels]
        previous_slots = []
        # The boxes of the previous slots. A label that moves should not displace a later one.
        claimed = np.zeros((len(labels), 4))
        for order, (label, boxes) in enumerate(zip(labels, options, strict=True)):
            slot = self._slots.get(label.key, _NO_SLOT)
            if slot >= len(boxes):
                slot = _NO_SLOT
            if slot != _NO_SLOT:
                claimed[order] = boxes[slot]
            previous_slots.append(slot)

        covered = _as_array(keep_off).tolist()
        avoided = _as_array(avoid)
        ink_grid = _InkGrid(ink, bounds)
        frame = _as_array([bounds])
        limits = frame[0].tolist()
        placed = {}
        self._slots = {}
        for order, (label, boxes, slot) in enumerate(
            zip(labels, options, previous_slots, strict=True)
        ):
            must_choose = (
                slot == _NO_SLOT
                or _blocked_area(boxes[slot].tolist(), covered, limits) > _NEGLIGIBLE_AREA
            )
            if must_choose:
                taken = np.array(covered).reshape(-1, 4)
                size = (boxes[0, 2] - boxes[0, 0]) * (boxes[0, 3] - boxes[0, 1])
                blocked_area = _overlap_areas(boxes, taken) + size - _overlap_areas(boxes, frame)
                blocked = blocked_area > _NEGLIGIBLE_AREA
                if blocked.all() and not label.needed:
                    continue
                ring, side = np.divmod(np.arange(len(boxes)), len(_SIDES))
                others = np.vstack((taken, avoided, claimed[order + 1 :]))
                hidden = ink_grid.cells_under(boxes)
                cost = _overlap_areas(boxes + _PADDING_PX, others) + hidden * _COST_PER_INK_CELL
                cost += ring * _COST_PER_RING + side * _COST_PER_SIDE
                cost += np.where(blocked, (blocked_area + size) * _COST_PER_BLOCKED_PIXEL, 0)
                best = int(cost.argmin())
                if label.minor and hidden[best] > _MAX_HIDDEN_CELLS:
                    continue
                # If no slot is free, jump only to one that at least halves the overlap.
                if slot == _NO_SLOT or blocked_area[best] < blocked_area[slot] / 2:
                    slot = best
            self._slots[label.key] = slot
            covered.append(boxes[slot].tolist())
            left, top, right, bottom = covered[-1]
            placed[label.key] = QRectF(left, top, right - left, bottom - top)
        return placed


def nearest_in(box: QRectF, point: QPointF) -> QPointF:
    """Return the point of a box that is nearest to `point`."""
    x = min(max(point.x(), box.left()), box.right())
    y = min(max(point.y(), box.top()), box.bottom())
    return QPointF(x, y)


def write_label(painter: QPainter, look: Look, label: ChartLabel, box: QRectF) -> None:
    """Write a label in its box, with a leader line if it stands away from its anchor."""
    anchor = label.anchor
    nearest = nearest_in(box, anchor)
    step = nearest - anchor
    if (length := abs(complex(step.x(), step.y()))) > look.line * 0.8:
        painter.setPen(pen(faded(label.lines[0].colour, 0.6)))
        painter.drawLine(anchor + step * (look.gap / length), nearest)
    pitch = box.height() / len(label.lines)
    align_right = label.lines_hug_anchor and anchor.x() >= box.right()
    for row, line in enumerate(label.lines):
        width = min(look.width(line.text, bold=line.bold) + 2, box.width())
        left = box.right() - width if align_right else box.left()
        strip = QRectF(left, box.top() + row * pitch, width, pitch)
        painter.fillRect(strip, line.colour if line.inverse else faded(look.theme.canvas, 0.8))
        ink = look.theme.canvas if line.inverse else line.colour
        look.write(painter, strip.adjusted(1, 0, 0, 0), line.text, ink, bold=line.bold)


def _slot_boxes(label: ChartLabel, look: Look) -> Floats:
    """Return the box of each slot that a label could take."""
    width = max(look.width(line.text, bold=line.bold) for line in label.lines) + 2
    half_size = (
        complex(min(width, _MAX_WIDTH_LINES * look.line), len(label.lines) * (look.line - 1)) / 2
    )
    centres = _slot_offsets(half_size, label.gap, label.rings, look.line) + complex(
        *label.anchor.toTuple()
    )
    boxes: Floats = np.add(centres, (-half_size, half_size)).view(np.float64)
    return boxes


@lru_cache(1024)
def _slot_offsets(half_size: complex, gap: float, rings: int, line: int) -> Places:
    """Return the offset from an anchor to the middle of its label, for each slot, as a column."""
    reach = gap + np.arange(rings)[:, None] * line * _RING_SPACING_LINES
    clear = _SIDES.real * half_size.real + 1j * _SIDES.imag * half_size.imag
    offsets: Places = (clear + reach * _SIDES / abs(_SIDES)).reshape(-1, 1)
    return offsets


def _blocked_area(box: list[float], others: list[list[float]], frame: list[float]) -> float:
    """Return the area of one box that is covered or outside the frame. NumPy is slower here."""
    left, top, right, bottom = box

    def shared(boxes: list[list[float]]) -> float:
        return sum(
            (min(right, other_right) - max(left, other_left))
            * (min(bottom, other_bottom) - max(top, other_top))
            for other_left, other_top, other_right, other_bottom in boxes
            if other_left < right
            and other_right > left
            and other_top < bottom
            and other_bottom > top
        )

    return shared(others) + (right - left) * (bottom - top) - shared([frame])


def _as_array(boxes: Iterable[QRectF]) -> Floats:
    return np.array([box.getCoords() for box in boxes], dtype=np.float64).reshape(-1, 4)


def _overlap_areas(boxes: Floats, others: Floats) -> Floats:
    """Return the area of each box that the other boxes cover."""
    mine = boxes.T[:, :, None]
    theirs = np.ascontiguousarray(others.T)[:, None]
    shared = np.minimum(mine[2:], theirs[2:]) - np.maximum(mine[:2], theirs[:2])
    np.maximum(shared, 0, out=shared)
    area: Floats = (shared[0] * shared[1]).sum(axis=1)
    return area


class _InkGrid:
    """Counts the grid cells under a box that contain drawn pixels, using a summed-area table."""

    def __init__(self, pixels: Places | None, bounds: QRectF) -> None:
        self._pixels = pixels
        self._bounds = bounds
        self._sums: Floats | None = None

    def cells_under(self, boxes: Floats) -> Floats:
        if self._pixels is None:
            return np.zeros(len(boxes))
        size = (np.array([self._bounds.right(), self._bounds.bottom()]) // _INK_CELL_PX).astype(int)
        size = np.maximum(size, 0)
        if self._sums is None:
            cells = (self._pixels.view(np.float64).reshape(-1, 2) // _INK_CELL_PX).astype(int)
            grid = np.zeros(size + 1)
            inside = ((cells >= 0) & (cells < size)).all(axis=1)
            columns, rows = cells[inside].T
            grid[columns + 1, rows + 1] = 1
            self._sums = grid.cumsum(axis=0).cumsum(axis=1)
        corners = np.minimum(np.maximum(boxes // _INK_CELL_PX, 0).astype(int), np.tile(size, 2))
        left, top, right, bottom = corners.T
        sums = self._sums
        count: Floats = (
            sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top]
        )
        return count
