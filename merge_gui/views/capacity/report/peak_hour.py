"""The peak-hour section of a PDF report.

It takes pictures of widgets, so its blocks must be built on the main thread.
"""

from collections.abc import Iterator

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from merge_gui.views.capacity.peak_hour.allowance import AllowancePanel
from merge_gui.views.capacity.peak_hour.curves import CurvesPanel
from merge_gui.views.report.pdf import Block, Paragraph, PdfHeading, PdfPicture, PdfTable
from merge_gui.views.widgets.picture_export import image_of
from merge_gui.views.widgets.theme import themes
from solvers.studies.capacity import wording
from solvers.studies.capacity.table import figures_table, peaks_table

_PICTURE_SIZE = QSize(820, 340)


def peak_hour_sections(curves: CurvesPanel, allowance: AllowancePanel) -> Iterator[Block]:
    """Yield the peak hour's figures and plots, or nothing if the findings are out of date."""
    if (curve := curves.current) is None:
        return
    study, level = curve.study, curves.level()
    # Plots on hidden tabs do not follow the theme, so they are drawn in the colours for paper.
    with themes.on_paper():
        curves.draw(everything=True)
        safe, delays, measures = map(_picture, (curves.safe, curves.delays, curves.measures))
    rate = wording.rate_text(curve.capacity(level), study)
    yield PdfHeading(f"The peak hour with perfect knowledge: {rate} aircraft an hour")
    yield Paragraph("It starts with an empty sky and has no errors, so it cannot be sustained.")
    if curve.share_done < 1:
        yield Paragraph(
            f"The study is unfinished: {curve.share_done:.0%} of its samples are in.", bold=True
        )
    yield Paragraph(wording.comparison_text(curve, level))
    if study.by_scheme:
        yield Paragraph(wording.schemes_text(curve, level))
    traffic = f"The pattern is {study.source.pattern.kind}, and the seed {study.seed}."
    ceiling = wording.ceiling_note(study.source.design)
    yield Paragraph(f"{wording.basis_text(curve, level)} {traffic} {ceiling}")
    yield safe
    headers, rows = figures_table(curve)
    yield PdfTable(headers, rows, ">" * len(headers))
    yield PdfHeading("Delays in the peak hour")
    yield Paragraph(wording.delays_text(curve))
    yield delays
    yield measures
    headers, rows = peaks_table(curve)
    if rows:
        yield PdfHeading("The most aircraft in each scheme at once")
        yield PdfTable(headers, rows, ">" * len(headers))
    if allowance.current is not None and allowance.progress()[0] == 1:
        yield PdfHeading("Samples that fail (%), with more allowance")
        yield Paragraph(allowance.answer_text())
        yield _picture(allowance.plot)


def _picture(plot: QWidget) -> PdfPicture:
    """Take a picture of a plot at a fixed size, even if its tab has never been shown."""
    size = plot.size()
    plot.resize(_PICTURE_SIZE)
    image = image_of(plot, scale=2)
    plot.resize(size)
    return PdfPicture(image)
