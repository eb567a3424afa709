"""Paints the timeline, on the screen, into an exported picture or on a page of a report."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import CENTRE, Look, faded, horizontal_line, vertical_line
from merge_gui.views.traffic.timeline.layout import TimelineLayout, TimelineViewport
from merge_gui.views.traffic.timeline.rows import RowPainter
from merge_gui.views.traffic.timeline.strips import StripPainter
from merge_gui.views.widgets.theme import LIGHT
from merge_gui.views.widgets.ticks import clock_step, clock_ticks, tick_label


def paint_timeline(
    painter: QPainter,
    area: QRectF,
    display: Display,
    font: QFont,
    *,
    first_row: int | None = None,
) -> range:
    """Draw a timeline without a widget, and return the rows (in nominal order) that it shows.

    It shows every aircraft, however thin that makes the rows. Given `first_row`, it shows as
    many from there as fit with their labels, so that long traffic can run over several pages.
    """
    look = Look(LIGHT, font)
    if first_row is None:
        row_scale = 0
        order = None
    else:
        row_scale = 1
        order = display.windows.order[first_row:]
    trial = TimelineLayout(display, look, area, TimelineViewport(row_scale=row_scale), order)
    rows = trial.visible_rows
    paint(
        painter,
        TimelineLayout(
            display, look, area, TimelineViewport(trial.times_for(rows), 0, row_scale), order
        ),
    )
    return range(first_row or 0, (first_row or 0) + len(rows))


def paint(painter: QPainter, layout: TimelineLayout, placeholder: str = "No aircraft") -> None:
    """Paint both layers, but not the cursor. With no aircraft, show `placeholder`."""
    paint_lower_layer(painter, layout)
    paint_upper_layer(painter, layout, placeholder)


def paint_lower_layer(painter: QPainter, layout: TimelineLayout) -> None:
    """Paint the lower layer, which a new result seldom changes: legend, axis, names and bars."""
    _save_and_prepare(painter, layout)
    painter.fillRect(layout.area, QColor(layout.look.theme.canvas))
    layout.legend.paint(painter)
    _paint_axis(painter, layout)
    _paint_closures(painter, layout)
    RowPainter(painter, layout).paint_lower_layer()
    StripPainter(painter, layout, layout.strips[0]).paint()
    painter.restore()


def lower_layer_key(layout: TimelineLayout) -> tuple[object, ...]:
    """Return a cache key that holds everything on which `paint_lower_layer` depends."""
    display = layout.display
    rows = layout.visible_rows
    shown = layout.order[rows.start : rows.stop].tolist()
    scenario = display.scenario
    with_bars = shown if scenario.points and layout.labelled else ()
    return (
        (layout.look, layout.area, layout.rows, layout.row_height, layout.times, shown),
        (display.nominal, scenario.start, display.point, display.now is None),
        (display.selection, display.hinted, display.frozen, display.priority),
        (display.mark_conflicts, display.show_routes, display.resolved),
        display.flag_troubled()[shown].tobytes(),
        [each.label for each in layout.strips],
        [display.path_of(index) for index in with_bars],
    )


def paint_upper_layer(painter: QPainter, layout: TimelineLayout, placeholder: str) -> None:
    """Paint the upper layer: the assigned and overlaid times, and the clock."""
    look = layout.look
    _save_and_prepare(painter, layout)
    RowPainter(painter, layout).paint_upper_layer()
    for strip in layout.strips[1:]:
        StripPainter(painter, layout, strip).paint()
    _paint_now(painter, layout)
    if not layout.display.scenario.aircraft:
        look.guide(painter, layout.rows, placeholder)
    elif len(layout.order) == 0:
        look.guide(painter, layout.rows, f"No aircraft can pass {layout.display.point}.")
    painter.restore()


def upper_layer_key(layout: TimelineLayout) -> tuple[object, ...]:
    """Return a cache key for what `paint_upper_layer` depends on beyond `lower_layer_key`."""
    display = layout.display
    return display.now, display.recorded, [each.content for each in layout.schedules[1:]]


def _save_and_prepare(painter: QPainter, layout: TimelineLayout) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    # Otherwise hatching shrinks to a flat tint on paper and in a sharp picture.
    painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)
    painter.setClipRect(layout.area, Qt.ClipOperation.IntersectClip)


def _paint_axis(painter: QPainter, layout: TimelineLayout) -> None:
    look = layout.look
    times = layout.times
    axis = layout.axis
    area = layout.area
    start = layout.display.scenario.start
    grid = QColor(look.theme.grid)
    for y in (layout.rows.top() - 1, axis.top()):
        painter.fillRect(horizontal_line(y, area.left(), area.right()), grid)
    painter.fillRect(vertical_line(axis.left(), layout.plot.top(), axis.top()), grid)
    # Label the ticks in minutes if they are far enough apart, and otherwise in seconds.
    for unit_s in (60, 1):
        ends = (tick_label(round(time), unit_s, start) for time in (times.first, times.last))
        room = max(map(look.width, ends)) + 1.5 * look.line
        step = clock_step(times.span * room / axis.width())
        if step >= unit_s:
            break
    for time in clock_ticks(times.first, times.last, step, start):
        x = layout.x_of(time)
        text = tick_label(time, step, start)
        painter.fillRect(vertical_line(x, layout.plot.top(), axis.top() + 3), faded(grid, 0.7))
        half = look.width(text) / 2
        if axis.left() - look.gap <= x - half and x + half <= area.right():
            box = QRectF(x - half, axis.top() + 1, 2 * half, axis.height())
            look.write(painter, box, text, look.theme.muted, CENTRE)


def _paint_closures(painter: QPainter, layout: TimelineLayout) -> None:
    look = layout.look
    plot = layout.plot
    free_from = layout.plot.left()
    for start, end in sorted(layout.display.passage.closures):
        if end < layout.times.first or start > layout.times.last:
            continue
        left, right = max(layout.x_of(start), plot.left()), min(layout.x_of(end), plot.right())
        look.closure(painter, QRectF(left, plot.top(), max(right - left, 1), plot.height()))
        heading = QRectF(left, plot.top(), right - left, look.line + 2)
        if left >= free_from:
            look.label_closure(painter, heading)
            free_from = right


def paint_moment(
    painter: QPainter, layout: TimelineLayout, time: float | None, colour: str
) -> None:
    """Paint a vertical line at a time, if it is visible."""
    if time is not None and time in layout.times:
        line = vertical_line(layout.x_of(time), layout.plot.top(), layout.plot.bottom() + 3, 2)
        painter.fillRect(line, QColor(colour))


def _paint_now(painter: QPainter, layout: TimelineLayout) -> None:
    """Shade the past, and draw a line at the clock's time."""
    display = layout.display
    plot = layout.plot
    theme = layout.look.theme
    if display.now is not None and display.now > layout.times.first:
        width = min(layout.x_of(display.now) - plot.left(), plot.width())
        past = QRectF(plot.left(), plot.top(), width, plot.height())
        painter.fillRect(past, faded(theme.closure, 0.18))
    paint_moment(painter, layout, display.now, theme.text)
