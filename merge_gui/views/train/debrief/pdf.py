"""Writes the debrief of an attempt as a PDF document."""

from collections.abc import Iterator
from pathlib import Path

from merge_gui.training.records.flags import flags_of_attempt
from merge_gui.training.records.progress import byline
from merge_gui.training.scoring.debrief import Debrief
from merge_gui.training.scoring.scope.review import FIGURES, LANDINGS, ScopeReview
from merge_gui.training.scoring.timeline.figures import MEANINGS
from merge_gui.training.scoring.timeline.review import TimelineReview
from merge_gui.views.report.pages import font
from merge_gui.views.report.pdf import Block, Drawing, Paragraph, PdfHeading, PdfTable, write_pdf
from merge_gui.views.traffic.look import Look
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.views.traffic.timeline import Display, paint_timeline
from merge_gui.views.train.debrief.earlier import LOG_HEADERS, EarlierDebrief
from merge_gui.views.train.debrief.scope.flown_tracks import paint_flown
from merge_gui.views.widgets.theme import LIGHT
from solvers.model.clock import format_duration

# Heights on the page, in the units of `Drawing`. The timeline has one row for each aircraft.
_CHART_HEIGHT = 380
_TIMELINE_BASE_HEIGHT = 170
_TIMELINE_ROW_HEIGHT = 18
_TIMELINE_MAX_HEIGHT = 800


def write_debrief(debrief: Debrief | EarlierDebrief, path: Path) -> None:
    """Write the debrief to `path`. Raises `FileError` if the file cannot be written."""
    write_pdf(path, f"Debrief: {debrief.attempt.exercise.title}", _blocks(debrief))


def _blocks(debrief: Debrief | EarlierDebrief) -> Iterator[Block]:
    attempt = debrief.attempt
    colour = LIGHT.safe if debrief.passed else LIGHT.unsafe
    yield Paragraph(f"{byline(attempt)} · {format_duration(attempt.spent)} spent")
    yield Paragraph(f"{debrief.marks} · {debrief.headline}", colour, bold=True)
    if attempt.exercise.exam:
        result = "Passed" if debrief.passed else "Failed"
        yield Paragraph(f"{result}: the exam’s pass mark is {attempt.exercise.pass_mark}.")
    yield Paragraph(debrief.summary)
    for heading, lines in debrief.notes:
        yield PdfHeading(heading)
        yield from (Paragraph(f"{note.marker}  {note.text}".strip()) for note in lines)
    if flags := flags_of_attempt(attempt):
        yield PdfHeading("On record")
        yield from (Paragraph(each.explanation) for each in flags)
    if isinstance(debrief, EarlierDebrief):
        yield PdfHeading("The log")
        yield PdfTable(LOG_HEADERS, debrief.log) if debrief.log else Paragraph("Nothing was done.")
    elif isinstance(debrief.review, ScopeReview):
        yield from _scope_blocks(debrief.review)
    else:
        yield from _timeline_blocks(debrief.review)


def _scope_blocks(review: ScopeReview) -> Iterator[Block]:
    yield PdfHeading("The tracks flown")
    yield Drawing(
        _CHART_HEIGHT,
        lambda painter, area: paint_flown(painter, area, review, Look(LIGHT, font(small=True))),
    )
    rows = list(zip(FIGURES, *review.figures.values(), strict=True))
    yield PdfTable(["", *review.figures], rows, "<" + ">" * len(review.figures))
    yield PdfHeading("Landings")
    yield PdfTable(LANDINGS, review.landings, "<<>>>")
    yield PdfHeading("Clearances, hints and events")
    clock = review.attempt.exercise.scenario.clock
    steps = [[clock(each.picture.now), each.caption] for each in review.own.frames]
    yield PdfTable(["Clock", "What happened"], steps)


def _timeline_blocks(review: TimelineReview) -> Iterator[Block]:
    attempt = review.attempt
    schedules = review.schedules
    yield PdfHeading("The schedules")
    yield _timeline_drawing(review)
    rows = [[name, *(each.figures[name] for each in schedules)] for name in MEANINGS]
    yield PdfTable(["", *(each.name for each in schedules)], rows, "<" + ">" * len(schedules))
    if steps := [each for each in review.frames[1:] if each.notable]:
        yield PdfHeading("Moves, hints and events")
        clock = attempt.exercise.scenario.clock
        yield PdfTable(
            ["Clock" if attempt.exercise.live else "Step", "What happened"],
            [
                [clock(frame.situation.now) if attempt.exercise.live else number, frame.caption]
                for number, frame in enumerate(steps, 1)
            ],
        )


def _timeline_drawing(review: TimelineReview) -> Drawing:
    own = review.schedules[0]
    others = tuple(
        DrawnSchedule.of(own.scenario, each.times, each.label) for each in review.overlay_schedules
    )
    display = Display.of(DrawnSchedule.of(own.scenario, own.times, own.name))
    priority = review.frames[-1].situation.priority
    display = display.replace(overlays=others, priority=priority, show_routes=True)
    return Drawing(
        min(_TIMELINE_BASE_HEIGHT + _TIMELINE_ROW_HEIGHT * len(own.times), _TIMELINE_MAX_HEIGHT),
        lambda painter, area: paint_timeline(painter, area, display, font(small=True)),
    )
