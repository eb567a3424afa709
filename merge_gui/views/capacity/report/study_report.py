"""Writing the capacity report: the answer on the first page, then its basis and the evidence."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from merge_gui.views.capacity.operated import diagrams
from merge_gui.views.capacity.operated.diagram_widget import Paint
from merge_gui.views.capacity.report.basis import basis_sections
from merge_gui.views.report.pages import OnPage, Pages, font, wrapped_text_option
from merge_gui.views.report.pdf import Block, Drawing, Paragraph, PdfHeading, PdfTable, write_pdf
from merge_gui.views.traffic.look import Look
from merge_gui.views.widgets.theme import LIGHT
from solvers import Scenario
from solvers.studies.capacity.operated import comparison_wording, operation_wording, tables, wording
from solvers.studies.capacity.operated.study import OperatedFindings

_DIAGRAM_HEIGHT_PX = 235
_ROW_HEIGHT_PX = 17
_DIAGRAM_AND_NOTE_HEIGHT_PX = _DIAGRAM_HEIGHT_PX + 90
_CHART_AND_RULES_HEIGHT_PX = 560
_MAX_DEMAND_ROWS = 9
_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) (?=[%×]|(?:s|h|min|NM|kt)\b)|(?<=×) ")


@dataclass(frozen=True)
class _HeadingWithRoom(PdfHeading):
    """A heading that starts a new page unless `room` pixels are left on the current one."""

    room: float

    def put(self, pages: Pages) -> None:
        pages.make_room(self.room)
        super().put(pages)


def write_study(
    path: Path,
    scenario: Scenario,
    findings: OperatedFindings | None,
    more: Iterable[Block] = (),
    on_page: OnPage | None = None,
) -> None:
    """Write the capacity report as a PDF, ending with the blocks in `more`.

    It uses no widget, so it can run in a background thread. Raises `FileError` if writing fails.
    """
    title = f"Capacity of {scenario.title}" if scenario.title else "Capacity study"
    blocks: list[Block] = [Paragraph(f"{date.today():%d %B %Y}".lstrip("0"), LIGHT.muted)]
    if findings is not None:
        blocks += answer_sections(findings)
        blocks += [
            _HeadingWithRoom("What was studied", _CHART_AND_RULES_HEIGHT_PX),
            *basis_sections(scenario, findings),
        ]
        blocks += evidence_sections(findings)
    write_pdf(path, title, map(_keep_units_with_numbers, chain(blocks, more)), on_page)


def answer_sections(findings: OperatedFindings) -> Iterator[Block]:
    """Yield what each design buys, the two figures with their basis, and where capacity is lost."""
    if (found := findings.capacity) is None:
        yield Paragraph("The study was stopped before it had a figure.", LIGHT.caution, bold=True)
        return
    trial = findings.study.trial
    for line in comparison_wording.comparison_lines(findings):
        yield Paragraph(line, bold=True)
    capacity = f"Operated capacity: {wording.rate_text(found)} aircraft an hour"
    landing_rate = f"Landing rate: {wording.throughput_text(findings.throughput)} aircraft an hour"
    yield Drawing(34, partial(_paint_answer, capacity, 24))
    yield Drawing(30, partial(_paint_answer, landing_rate, 17))
    yield Paragraph(operation_wording.TWO_FIGURES)
    if findings.study.other_operations:
        yield Paragraph(
            "No operation was chosen or measured for this airport, so both named ones are shown. "
            "The rest of this report uses the first."
        )
        yield PdfTable(*tables.operations_table(findings), "<<>>>>")
    yield Paragraph(wording.bottleneck_text(found), bold=True)
    yield Paragraph(wording.meaning_text(findings))
    if day := wording.day_text(findings):
        yield Paragraph(day)
    yield from (Paragraph(text, LIGHT.caution) for text in wording.cautions(findings))
    provenance = operation_wording.provenance_text(trial.operation)
    yield Paragraph(f"{provenance} {operation_wording.DEPARTURES}")
    parts = wording.basis_text(trial).split(" · ")
    basis = ", ".join(part.replace(" ", "\N{NO-BREAK SPACE}") for part in parts)
    yield Paragraph(f"Settings: {basis}.", LIGHT.muted)
    if findings.share_done < 1:
        unfinished = "The figure is settled, but the study was stopped before all its comparisons."
        yield Paragraph(unfinished, LIGHT.caution, bold=True)
    if findings.designs:
        yield PdfHeading("The designs")
        if text := comparison_wording.comparison_basis_text(findings):
            yield Paragraph(text)
        yield PdfTable(*tables.designs_table(findings), "<>>>>><")
        if len(findings.study.compared) > 1:
            height = diagrams.designs_height(_print_look(), findings)
            yield _drawing(diagrams.paint_designs, findings, min(height, 600))
    if findings.costs:
        yield _HeadingWithRoom("From the ceiling to operated capacity", _DIAGRAM_AND_NOTE_HEIGHT_PX)
        yield _drawing(diagrams.paint_costs, findings)
        yield Paragraph(wording.costs_text(findings), LIGHT.muted)


def evidence_sections(findings: OperatedFindings) -> Iterator[Block]:
    """Yield the gain from optimising, and the table of figures by demand."""
    if findings.in_turn is not None:
        yield _HeadingWithRoom("What optimising gains", _DIAGRAM_AND_NOTE_HEIGHT_PX)
        yield _drawing(diagrams.paint_gain, findings)
        yield Paragraph(wording.gain_text(findings))
    headers, rows = tables.points_table(findings, most=_MAX_DEMAND_ROWS)
    if rows:
        yield _HeadingWithRoom("Figures by demand", _ROW_HEIGHT_PX * (len(rows) + 4))
        yield PdfTable(headers, rows, ">" * (len(headers) - 1))


def _paint_answer(text: str, size_px: int, painter: QPainter, area: QRectF) -> None:
    painter.setFont(font(bold=True, pixels=size_px))
    painter.setPen(QColor(LIGHT.selection))
    painter.drawText(area.adjusted(0, 4, 0, 0), text, wrapped_text_option())


def _keep_units_with_numbers(block: Block) -> Block:
    """Replace the spaces between numbers and their units with no-break spaces."""
    joined = partial(_SPACE_BEFORE_UNIT.sub, "\N{NO-BREAK SPACE}")
    if isinstance(block, PdfTable):
        return replace(block, rows=[[joined(str(cell)) for cell in row] for row in block.rows])
    return replace(block, text=joined(block.text)) if isinstance(block, Paragraph) else block


def _print_look() -> Look:
    return Look(LIGHT, font(pixels=11))


def _drawing(
    paint: Paint, findings: OperatedFindings, height: float = _DIAGRAM_HEIGHT_PX
) -> Drawing:
    return Drawing(height, lambda painter, area: paint(painter, area, _print_look(), findings))
