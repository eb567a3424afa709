"""The sections of a PDF report that apply only to a scenario with an airspace chart."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from merge_gui.state.editing.chart.holds import hold_title
from merge_gui.views.report.pages import font
from merge_gui.views.report.pdf import Block, Drawing, Paragraph, PdfHeading, PdfTable
from merge_gui.views.traffic.chart import (
    ChartBackground,
    Projection,
    routes_with_traffic,
    terminal_area,
    tracks_in_use,
)
from merge_gui.views.traffic.chart.aircraft import paint_loss_sites
from merge_gui.views.traffic.chart.features import height_and_speed
from merge_gui.views.traffic.look import Look, pen
from merge_gui.views.widgets.theme import LIGHT
from merge_gui.wording import track_name
from solvers.airspace import Chart, Holding, Plan, Waypoint

_CHART_HEIGHT_PX = 560
_FLIGHT_MODEL_NOTE = (
    "All types fly the tracks' speeds, in the standard atmosphere and one wind at all heights. "
    "Speeds are indicated, and courses true."
)


def findings(plan: Plan) -> Iterator[Block]:
    """Yield the monitor's verdict on the flights: that all are separated, or each problem."""
    minima = plan.chart.minima
    if plan.clear:
        kept = f"{minima.miles:g} NM or {minima.feet:,g} ft"
        yield Paragraph(f"In flight all keep {kept}, and their wake distances.")
    for finding in plan.findings:
        yield Paragraph(f"In flight: {finding}.", LIGHT.unsafe)


def picture(chart: Chart, plan: Plan | None) -> Iterator[Block]:
    """Yield a drawing of the chart with any losses of separation, and the chart's assumptions."""
    yield PdfHeading("Chart")
    yield Drawing(_CHART_HEIGHT_PX, partial(_paint_chart, chart, plan))
    yield Paragraph(_FLIGHT_MODEL_NOTE, LIGHT.muted)
    if chart.assumptions:
        yield PdfHeading("What the chart assumes")
        yield from (Paragraph(f"• {each}") for each in chart.assumptions)


def dimensions(chart: Chart) -> Iterator[Block]:
    """Yield the tracks and holds from which the scenario's times are derived."""
    yield PdfHeading("Tracks")
    rows = [
        (track_name(key), " → ".join(map(_waypoint_text, chart.waypoints_of(key))))
        for key in chart.tracks
    ]
    yield PdfTable(("Track", "Fixes, with heights and speeds"), rows)
    if chart.holds:
        headers = ("Hold", "Inbound", "Turn", "Leg, s", "Speed, kt", "Laps", "Levels")
        yield PdfTable(headers, list(map(_hold_row, chart.holds)), "<<<>>>>")
    yield Paragraph(f"The transition altitude is {chart.transition_altitude:,.0f} ft.")


def clearances(plan: Plan) -> Iterator[Block]:
    """Yield a table of all clearances, in the order in which they are given."""
    spoken = [
        (each.time, name, each.text) for name in plan.flights for each in plan.spoken_to(name)
    ]
    spoken.sort(key=lambda each: each[0])
    yield PdfHeading("Clearances")
    if not spoken:
        yield Paragraph("No aircraft needs one.")
    rows = [(plan.scenario.clock(time), name, text) for time, name, text in spoken]
    yield PdfTable(("Time", "Callsign", "Clearance"), rows)


def _paint_chart(chart: Chart, plan: Plan | None, painter: QPainter, area: QRectF) -> None:
    look = Look(LIGHT, font(small=True))
    in_use = tracks_in_use(chart, routes_with_traffic(plan.scenario) if plan else ())
    losses = plan.losses if plan else ()
    places = [*terminal_area(chart, in_use), *(loss.place for loss in losses)]
    projection = Projection(area.width(), area.height()).fitting(places, 2.5 * look.line)
    projection.fit_painter(painter, area)
    ChartBackground().paint(painter, chart, projection, look, in_use=in_use)
    paint_loss_sites(painter, projection, look, losses)
    painter.setPen(pen(LIGHT.grid, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(projection.area)


def _waypoint_text(waypoint: Waypoint) -> str:
    least, greatest = waypoint.least or waypoint.speed, waypoint.greatest or waypoint.speed
    limits = f" ({least:g}–{greatest:g})" if least < greatest else ""
    return f"{waypoint.fix} {height_and_speed(waypoint)}{limits}".replace(" ", "\N{NO-BREAK SPACE}")


def _hold_row(hold: Holding) -> tuple[object, ...]:
    inbound = "along the track" if hold.inbound is None else f"{hold.inbound:03.0f}°"
    pattern = hold.turn, f"{hold.leg_seconds:g}", f"{hold.speed:g}"
    title = f"{hold_title(hold)}, invented" if hold.invented else hold_title(hold)
    return title, inbound, *pattern, hold.laps, hold.levels
