"""The part of a PDF report that states the separation which each point uses."""

from collections.abc import Iterator

import numpy as np

from merge_gui.state.editing.distance_edits import deciding_wake_distances
from merge_gui.views.report.pdf import Block, Paragraph, PdfTable
from solvers import ClassSeparation, Scenario, UniformSeparation
from solvers.airspace.spacing import separation_at, spacing_at

_MAX_CLASSES_IN_TABLE = 12


def separation_blocks(scenario: Scenario) -> Iterator[Block]:
    """Yield each separation that is in use, once, with the points that use it."""
    if not scenario.points:
        yield from _blocks(scenario, None, "The separation")
        return
    names_by_rule: dict[object, list[str]] = {}
    for point in sorted(scenario.points, key=lambda each: each.leg is not None):
        rule = spacing_at(scenario, point.name), separation_at(scenario, point.name)
        names_by_rule.setdefault(rule, []).append(point.name)
    for names in names_by_rule.values():
        yield from _blocks(scenario, names[0], f"At {', '.join(names)} the separation")


def _blocks(scenario: Scenario, point: str | None, subject: str) -> Iterator[Block]:
    separation = separation_at(scenario, point)
    spacing = spacing_at(scenario, point)
    if isinstance(separation, UniformSeparation):
        distance = "" if spacing is None else f"{spacing.miles:g} NM, or "
        yield Paragraph(f"{subject} is {distance}{separation.seconds} s.")
        return
    if not isinstance(separation, ClassSeparation) or len(separation.table) > _MAX_CLASSES_IN_TABLE:
        yield Paragraph(f"{subject} depends on the pair.")
        return
    classes = separation.classes
    cells = [list(map(str, row)) for row in separation.seconds]
    if spacing is None:
        yield Paragraph(f"{subject} in seconds, by follower:")
    else:
        wake = deciding_wake_distances(scenario, point)
        footnote = " (* a wake distance, kept as they slow down)" if wake else ""
        yield Paragraph(f"{subject}, by follower{footnote}:")
        for (row, column), miles in np.ndenumerate(
            np.broadcast_to(spacing.miles, separation.table.shape)
        ):
            wake_nm = wake.get((classes[row], classes[column]))
            distance = f"{miles:g} NM" if wake_nm is None else f"{wake_nm:g} NM*"
            cells[row][column] = f"{distance}, {cells[row][column]} s"
    rows = [(name, *row) for name, row in zip(classes, cells, strict=True)]
    yield PdfTable(("Leader", *classes), rows, "<" + ">" * len(rows))
