"""Shows an aircraft that is outside the radar's view as an arrow at the border, with its block."""

import cmath

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPolygonF

from merge_gui.views.traffic.chart import ChartLabel, LabelLine, Projection
from merge_gui.views.traffic.look import Look, pen

_ARROW_LINES = 0.6
"""The length of the arrow, in lines of text."""
_ARROW_SHAPE = (0, -1 + 0.45j, -1 - 0.45j)
"""The corners of an arrow of length 1 that points to the right, with its tip first."""


def pinned_to_border(block: ChartLabel, projection: Projection, look: Look) -> ChartLabel:
    """Return a data block as it is shown: unchanged in view, and otherwise at the border.

    A pinned block is in its aircraft's direction from the middle of the view, and says how far
    beyond the border that aircraft is.
    """
    view = projection.area
    if view.contains(block.anchor):
        return block
    from_middle = block.anchor - view.center()
    times_too_far = max(
        abs(from_middle.x()) / max(view.width() / 2 - 1, 1),
        abs(from_middle.y()) / max(view.height() / 2 - 1, 1),
    )
    at_border = view.center() + from_middle / times_too_far
    beyond_nm = abs(projection.place(block.anchor) - projection.place(at_border))
    note = LabelLine(f"{beyond_nm:.0f} NM off screen", look.theme.muted)
    return block._replace(anchor=at_border, lines=(*block.lines, note))


def paint_arrow(painter: QPainter, pinned: ChartLabel, projection: Projection, look: Look) -> None:
    """Paint the arrow of a pinned data block, which points towards its aircraft."""
    outward = pinned.anchor - projection.area.center()
    pointing = cmath.rect(_ARROW_LINES * look.line, cmath.phase(complex(outward.x(), outward.y())))
    corners = (each * pointing for each in _ARROW_SHAPE)
    painter.setPen(pen(pinned.lines[0].colour, 1.3))
    painter.setBrush(painter.pen().color())
    painter.drawPolygon(QPolygonF([pinned.anchor + QPointF(c.real, c.imag) for c in corners]))
