"""The PDF report on a schedule: its verdict, totals, timelines, rules, criterion and advice."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from merge_gui.files.storage.stopping import fly_stoppably
from merge_gui.views.report import chart_section
from merge_gui.views.report.pages import OnPage, font
from merge_gui.views.report.pdf import Block, Drawing, Paragraph, PdfHeading, PdfTable, write_pdf
from merge_gui.views.report.penalty_chart import paint_penalty
from merge_gui.views.report.scenario_section import scenario_section
from merge_gui.views.traffic.timeline import Display, paint_timeline
from merge_gui.views.widgets.theme import LIGHT
from merge_gui.wording import format_cost, runway_loads, small_corrections_note, with_pinned
from solvers import (
    METHODS,
    Result,
    Status,
    measure,
)
from solvers.airspace import Plan
from solvers.arrays import Ints
from solvers.model.clock import format_duration
from solvers.model.path_advice import schedule_action, schedule_advice
from solvers.model.points import Passes

_VERDICTS = {
    Status.OPTIMAL: ("Safe, and proved optimal.", LIGHT.safe),
    Status.FEASIBLE: ("Safe, but not proved optimal.", LIGHT.safe),
    Status.UNSAFE: ("UNSAFE: the checker rejects this schedule.", LIGHT.unsafe),
    Status.NOT_FOUND: ("No schedule was found; one may exist.", LIGHT.caution),
    Status.INFEASIBLE: ("No safe schedule exists; that is proved.", LIGHT.unsafe),
}
_ROW_HEIGHT_PX = 18
# The height of a timeline without its rows of aircraft.
_FRAME_HEIGHT_PX = 120
_MAX_FIRST_DRAWING_HEIGHT_PX = 700
_MAX_LATER_DRAWING_HEIGHT_PX = 940
# A timeline with more aircraft than this is squeezed into a single drawing.
_MAX_LABELLED_ROWS = 600


def write_report(
    result: Result, path: Path, extra_sections: Iterable[Block] = (), on_page: OnPage | None = None
) -> None:
    """Write the report on `result` as a PDF, ending with `extra_sections`.

    Raises `FileError` if the file cannot be written.
    """
    scenario, chart = result.scenario, result.scenario.chart
    plan = fly_stoppably(result) if result.safe else None
    blocks = chain(
        _verdict(result, plan),
        _totals(result),
        chart_section.picture(chart, plan) if chart else (),
        _timelines(result, plan),
        scenario_section(scenario),
        chart_section.dimensions(chart) if chart else (),
        _criterion(result),
        _advice(result),
        chart_section.clearances(plan) if plan else (),
        _times_at_points(result),
        extra_sections,
    )
    write_pdf(path, scenario.title or "Merge schedule", blocks, on_page)


def _verdict(result: Result, plan: Plan | None) -> Iterator[Block]:
    if result.scenario.description:
        yield Paragraph(result.scenario.description, LIGHT.muted)
    verdict, colour = _VERDICTS[result.status]
    verdict = f"{with_pinned(verdict.removesuffix('.'), result.scenario)}."
    if plan is not None and not plan.clear:
        verdict, colour = (
            f"NOT CLEAR: {plan.headline}. At the points only: {verdict.lower()}",
            LIGHT.unsafe,
        )
    yield Paragraph(f"{verdict} Method: {METHODS[result.method].title}.", colour, bold=True)
    if result.message:
        yield Paragraph(result.message)
    if plan is not None:
        yield from chart_section.findings(plan)


def _totals(result: Result) -> Iterator[Block]:
    scenario = result.scenario
    if not result.times:
        return
    figures = measure(scenario, result.times, passes=result.passes)
    totals = {
        "Aircraft": len(scenario),
        "Cost": format_cost(figures.cost),
        "Total delay": format_duration(figures.total_delay),
        "Mean delay": format_duration(round(figures.mean_delay)),
        "Largest delay": format_duration(figures.largest_delay),
        "Overtakes": figures.overtakes,
        "Small corrections": figures.small_corrections,
    }
    yield PdfHeading("Totals")
    yield PdfTable(list(totals), [list(totals.values())], ">" * len(totals))
    actions = Counter(
        schedule_action(scenario, index, time, _passes_of(result, index))
        for index, time in enumerate(result.times)
    )
    counts = ", ".join(f"{action} {count}" for action, count in actions.most_common())
    yield Paragraph(
        f"Aircraft by the largest action that each needs: {counts}. Delays are in min:s. "
        f"{small_corrections_note(scenario.criterion)}",
        LIGHT.muted,
    )
    if loads := runway_loads(result):
        yield Paragraph(f"Aircraft by final point: {loads}.", LIGHT.muted)


def _timelines(result: Result, plan: Plan | None) -> Iterator[Block]:
    display = Display.of_result(result).replace(plan=plan)
    for point in display.selectable_points:
        if len((seen := display.replace(point=point)).windows.order) or point is None:
            yield PdfHeading("Timeline" if point is None else f"Timeline at {point}")
            yield from _timeline(seen)


def _timeline(display: Display) -> Iterator[Block]:
    count, drawn = len(display.windows.order), 0
    extra_rows = len(display.lanes) - 1
    if display.scenario.points:
        extra_rows += 1
    frame_height = _FRAME_HEIGHT_PX + _ROW_HEIGHT_PX * extra_rows

    def paint(painter: QPainter, area: QRectF) -> None:
        nonlocal drawn
        first = drawn if 0 < count <= _MAX_LABELLED_ROWS else None
        rows = paint_timeline(painter, area, display, font(small=True), first_row=first)
        drawn = count if first is None else max(rows.stop, drawn + 1)

    # Blocks are drawn as they are yielded, so each page knows where the last one ended.
    for _ in range(max(count, 1)):
        max_height = _MAX_LATER_DRAWING_HEIGHT_PX if drawn else _MAX_FIRST_DRAWING_HEIGHT_PX
        yield Drawing(min(frame_height + _ROW_HEIGHT_PX * (count - drawn), max_height), paint)
        if drawn >= count:
            return


def _criterion(result: Result) -> Iterator[Block]:
    criterion = result.scenario.criterion
    values = criterion.values()
    settings = ", ".join(
        f"{p.symbol} = {values[p.name]:g} {p.unit}".strip() for p in criterion.parameters
    )
    yield PdfHeading(f"Criterion: {criterion.title}")
    yield Drawing(210, partial(paint_penalty, criterion, _deviations(result)))
    if criterion.kind == "formula":
        yield Paragraph(criterion.summary)
    else:
        yield Paragraph(f"{criterion.summary} {settings}")


def _advice(result: Result) -> Iterator[Block]:
    scenario, rows = result.scenario, []
    has_several_runways = len(scenario.finals) > 1
    for name, time in result.schedule.items():
        index = scenario.index_of[name]
        aircraft = scenario.aircraft[index]
        change = time - aircraft.nominal
        times = (
            scenario.clock(aircraft.nominal),
            scenario.clock(time),
            format_duration(change, signed=True),
        )
        passes = _passes_of(result, index)
        advice = schedule_advice(scenario, index, time, passes)
        if aircraft.final is not None:
            advice += " (runway fixed)"
        if aircraft.pinned is not None:
            advice += " (pinned)"
        identity = [name, aircraft.wake, aircraft.route]
        if has_several_runways:
            identity.append(next((each for each in scenario.finals if each in passes), ""))
        rows.append((*identity, *times, advice))
    if rows:
        yield PdfHeading("Advice" if result.safe else "The unsafe schedule")
        identity_headers = ["Callsign", "Wake", "Route"]
        if has_several_runways:
            identity_headers.append("Runway")
        headers = (*identity_headers, "Nominal", "Assigned", "Change", "Advice")
        yield PdfTable(headers, rows, "<" * len(identity_headers) + "<<><")


def _times_at_points(result: Result) -> Iterator[Block]:
    scenario = result.scenario
    if result.passes and any(point.leg for point in scenario.points):
        ways = ((name, result.passes[scenario.index_of[name]]) for name in result.schedule)
        rows = [
            (name, " → ".join(f"{point} {scenario.clock(time)}" for point, time in way.items()))
            for name, way in ways
        ]
        yield PdfHeading("Times at each point")
        yield PdfTable(("Callsign", "Passes"), rows, "<<")


def _passes_of(result: Result, index: int) -> Passes:
    return result.passes[index] if result.passes else {}


def _deviations(result: Result) -> Ints:
    if result.times is None:
        return np.zeros(0, dtype=np.int64)
    return np.array(result.times, dtype=np.int64) - result.scenario.nominal
