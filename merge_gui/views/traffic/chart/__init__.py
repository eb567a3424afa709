"""A chart drawn to scale, with north up.

`ChartCanvas` is the widget. Its parts also serve reports, which have no widget:

- `Projection` converts between NM and pixels.
- `Ground` paints the chart through a projection.
- `LabelPlacer` keeps labels and data blocks clear of each other.
"""

from merge_gui.views.traffic.chart.background import Ground
from merge_gui.views.traffic.chart.canvas import ChartCanvas
from merge_gui.views.traffic.chart.features import Marks, extent
from merge_gui.views.traffic.chart.labels import Label, LabelPlacer, Line, write_label
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.chart.viewport import ChartViewport

__all__ = [
    "ChartCanvas",
    "ChartViewport",
    "Ground",
    "Label",
    "LabelPlacer",
    "Line",
    "Marks",
    "Projection",
    "extent",
    "write_label",
]
