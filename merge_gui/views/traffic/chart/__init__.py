"""A chart drawn to scale, with north up.

`ChartCanvas` is the widget. Its parts also serve reports, which have no widget:

- `Projection` converts between NM and pixels.
- `ChartBackground` paints the chart through a projection.
- `LabelPlacer` keeps labels and data blocks clear of each other.
"""

from merge_gui.views.traffic.chart.background import ChartBackground
from merge_gui.views.traffic.chart.canvas import ChartCanvas
from merge_gui.views.traffic.chart.features import ChartMarks
from merge_gui.views.traffic.chart.framing import extent, terminal_area
from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine, LabelPlacer, write_label
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.chart.usage import routes_with_traffic, tracks_in_use
from merge_gui.views.traffic.chart.viewport import ChartViewport

__all__ = [
    "ChartBackground",
    "ChartCanvas",
    "ChartLabel",
    "ChartMarks",
    "ChartViewport",
    "LabelLine",
    "LabelPlacer",
    "Projection",
    "extent",
    "routes_with_traffic",
    "terminal_area",
    "tracks_in_use",
    "write_label",
]
