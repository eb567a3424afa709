"""The PDF report of a review, as the window and `mergepoint review` write it."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize

from merge_gui.views.capacity.review.day_plots import AdditionalTimePlot, TrafficPlot
from merge_gui.views.capacity.review.delay_plot import DelayPlot
from merge_gui.views.capacity.review.gap_plot import GapPlot
from merge_gui.views.capacity.review.plot import ReviewPlot
from merge_gui.views.capacity.review.track_map import TrackMap
from merge_gui.views.report.pages import OnPage
from merge_gui.views.report.pdf import Block, Paragraph, PdfHeading, PdfPicture, PdfTable, write_pdf
from merge_gui.views.widgets.theme import LIGHT, themes
from solvers.studies.recordings import wording
from solvers.studies.recordings.review import Review

_BARS_SIZE_PX = QSize(820, 200)
_PLOT_SIZE_PX = QSize(820, 280)
_MAP_SIZE_PX = QSize(820, 600)


def prepare_report(review: Review, day: date, path: Path) -> Callable[[OnPage | None], None]:
    """Draw the pictures of `review` and its `day`, and return the function that writes the PDF.

    Call this on the main thread. The function that it returns can run on any, and raises
    `FileError` if writing fails.
    """
    with themes.on_paper():
        blocks = [*_answer(review, day), *_one_day(review, day), *_tables(review), *_basis(review)]
    return partial(write_pdf, path, f"Recorded arrivals: {review.title}", blocks)


def _answer(review: Review, day: date) -> Iterator[Block]:
    yield Paragraph(wording.headline(review), bold=True)
    if review.recording.is_invented:
        yield Paragraph(wording.INVENTED_NOTE, LIGHT.caution, bold=True)
    yield PdfHeading("Recorded, simulated and least delay")
    yield from map(Paragraph, wording.delay_sentences(review.figures))
    yield _picture(DelayPlot(), review, day, _BARS_SIZE_PX)
    yield PdfHeading("The spacing that was delivered")
    yield Paragraph(wording.operation_sentence(review) or wording.NO_OPERATION)
    yield _picture(GapPlot(), review, day, _PLOT_SIZE_PX)
    yield PdfHeading("Runways")
    yield PdfTable(*wording.figures_table("Runway", review.runways.items()), wording.FIGURES_ALIGN)


def _one_day(review: Review, day: date) -> Iterator[Block]:
    yield PdfHeading(f"Through the day, {day}")
    yield _picture(TrafficPlot(), review, day, _PLOT_SIZE_PX)
    yield _picture(AdditionalTimePlot(), review, day, _BARS_SIZE_PX)
    if review.airport.finals:
        yield PdfHeading(f"Tracks by additional time, {day}")
        yield _picture(TrackMap(), review, day, _MAP_SIZE_PX)


def _tables(review: Review) -> Iterator[Block]:
    if len(review.days) > 1:
        yield PdfHeading("Days")
        yield PdfTable(*wording.figures_table("Day", review.days.items()), wording.FIGURES_ALIGN)
    if len(airports := review.recording.airports) > 1:
        yield PdfHeading("Airports in the recording")
        rows = [
            (each.name, f"{len(each.landings):,}", "reviewed" if each is review.airport else "")
            for each in airports
        ]
        yield PdfTable(("Airport", "Landings", ""), rows, "<><")
    yield PdfHeading("What was left out")
    yield PdfTable(*wording.left_out_table(review.recording.left_out), "<>")


def _basis(review: Review) -> Iterator[Block]:
    yield PdfHeading("What was assumed")
    yield from (Paragraph(note) for note in review.notes if note != wording.INVENTED_NOTE)
    yield Paragraph("Departures are not modelled, except as they widen a measured gap.")
    yield PdfHeading("What the figures mean")
    yield PdfTable(("Figure", "Is"), list(wording.FIGURE_MEANINGS.items()))


def _picture(plot: ReviewPlot, review: Review, day: date, size: QSize) -> PdfPicture:
    plot.show_review(review, day)
    picture = PdfPicture(plot.image_for_report(size))
    plot.deleteLater()
    return picture
