"""The part of the capacity report that states what was studied and what was assumed."""

from collections.abc import Iterable, Iterator
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from merge_gui.views.capacity.operated.bottleneck import bottleneck_marks
from merge_gui.views.report.pages import font
from merge_gui.views.report.pdf import Block, Drawing, Paragraph, PdfHeading, PdfTable
from merge_gui.views.report.scenario_section import scenario_section
from merge_gui.views.traffic.chart import (
    ChartBackground,
    ChartMarks,
    Projection,
    terminal_area,
    tracks_in_use,
)
from merge_gui.views.traffic.look import Look
from merge_gui.views.widgets.theme import LIGHT
from solvers import Scenario
from solvers.airspace import Chart
from solvers.model.study.approach import FinalApproach
from solvers.studies.capacity.operated import tables, wording
from solvers.studies.capacity.operated.changes import changes
from solvers.studies.capacity.operated.study import OperatedFindings, OperatedStudy
from solvers.studies.capacity.operated.trial import Trial
from solvers.studies.capacity.table import percent

_CHART_HEIGHT_PX = 400


def basis_sections(scenario: Scenario, findings: OperatedFindings) -> Iterator[Block]:
    """Yield the chart, routes, separation, other designs, traffic and assumptions."""
    trial, design = findings.study.trial, findings.study.trial.design
    yield Paragraph(scenario.description or "The present design, its traffic and how it is run.")
    if design.chart is not None:
        marks = bottleneck_marks(findings.capacity, LIGHT.unsafe)
        routes = [name for name, share in trial.source.routes if name and share > 0]
        yield Drawing(_CHART_HEIGHT_PX, partial(_paint_chart, design.chart, routes, marks))
    yield PdfHeading("Routes and separation")
    yield from _rules(design)
    if scenario.study and (approach := scenario.study.approach):
        yield from _interval_derivation(design, approach)
    yield from _design_changes(findings.study)
    yield PdfHeading("Traffic")
    yield Paragraph(wording.traffic_text(trial))
    for title, shares in (("Routes", trial.source.routes), ("Wake classes", trial.source.wakes)):
        if any(name for name, _ in shares):
            mix = ", ".join(f"{name or 'none'} {percent(share)}" for name, share in shares)
            yield Paragraph(f"{title}: {mix}.")
    yield from _individual_limits(trial)
    yield PdfHeading("What was measured, and what is assumed")
    yield PdfTable(*tables.assumptions_table(trial.operation, trial.limits), "<><<")
    yield Paragraph(wording.METHOD)
    for assumption in design.chart.assumptions if design.chart else ():
        yield Paragraph(f"The chart assumes: {assumption}")


def _design_changes(study: OperatedStudy) -> Iterator[Block]:
    """Yield a table of every change from the baseline to each other design."""
    if len(study.runnable) < 2:
        return
    baseline = study.runnable[study.baseline].design
    rows = [
        (name, "; ".join(changes(baseline, trial.design)) or "none")
        for name, trial in study.runnable.items()
        if name != study.baseline
    ]
    yield PdfHeading("How the designs differ")
    yield PdfTable(("Design", f"Changes from “{study.baseline}”"), rows)


def _rules(design: Scenario) -> Iterable[Block]:
    """Yield the scenario section of a schedule report, without its heading and aircraft count."""
    for block in scenario_section(design):
        if isinstance(block, Paragraph):
            yield Paragraph(block.text.removeprefix("0 aircraft. "))
        elif not isinstance(block, PdfHeading):
            yield block


def _interval_derivation(design: Scenario, approach: FinalApproach) -> Iterator[Block]:
    """Yield the speeds and distances behind the final intervals, if the design uses them."""
    if all(rules.separation != approach.separation for rules in design.rules_at.values()):
        return
    yield Paragraph(
        f"The final intervals follow from a common path of {approach.path:g} NM, and from these "
        "speeds and distances in NM, by follower:"
    )
    rows = [
        (name, f"{knots:g}", *(f"{each:g}" for each in miles))
        for name, knots, miles in zip(approach.classes, approach.knots, approach.miles, strict=True)
    ]
    yield PdfTable(("Leader", "Speed, kt", *approach.classes), rows, "<>" + ">" * len(rows))


def _individual_limits(trial: Trial) -> Iterator[Block]:
    """Yield the range of the limits that some aircraft have in place of their route's."""
    aircraft = [each.like for each in trial.day.flights] if trial.day else trial.source.examples
    gains = [each.accelerate for each in aircraft if each.accelerate is not None]
    losses = [each.decelerate for each in aircraft if each.decelerate is not None]
    for verb, limits in (("gain", gains), ("lose", losses)):
        if limits:
            low, high = min(limits), max(limits)
            span = f"{low} to {high}" if low < high else f"{low}"
            yield Paragraph(f"Aircraft with a limit of their own can {verb} {span} s.")


def _paint_chart(
    chart: Chart, busy_routes: list[str], marks: ChartMarks, painter: QPainter, area: QRectF
) -> None:
    look = Look(LIGHT, font(small=True))
    in_use = tracks_in_use(chart, busy_routes)
    places = [*terminal_area(chart, in_use), *map(chart.place_of, marks.fixes_on(chart))]
    projection = Projection(area.width(), area.height()).fitting(places, 2.5 * look.line)
    painter.setClipRect(area)
    painter.translate(area.topLeft())
    ChartBackground().paint(painter, chart, projection, look, marks, in_use=in_use)
