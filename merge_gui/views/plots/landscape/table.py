"""The visible part of a landscape as a table, for Export data."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QRectF

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.views.plots.landscape import framing
from merge_gui.views.plots.landscape.layers import samples
from solvers.studies.landscape.surface import Landscape


def landscape_table(landscape: Landscape, view: QRectF) -> ExportTable:
    """Return a row for each sampled pair of deviations, with its cost and whether it is safe."""
    first_times, second_times = map(samples, framing.spans(landscape, view))
    origin = framing.origin(landscape)

    def rows() -> Iterator[Sequence[object]]:
        for first in first_times.tolist():
            heights = landscape.value(first, second_times).tolist()
            safe = np.where(
                landscape.safe(np.full_like(second_times, first), second_times), "yes", "no"
            ).tolist()
            for row in zip((second_times - origin[1]).tolist(), heights, safe, strict=True):
                yield first - origin[0], *row

    names = (f"{landscape.scenario.ids[index]} deviation (s)" for index in landscape.pair)
    return ExportTable([*names, "Cost" if landscape.terms is None else "Objective", "Safe"], rows())
