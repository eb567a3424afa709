"""The timeline: a row for each aircraft, above a strip for each schedule."""

from merge_gui.views.shared.timeline.picture import paint_timeline
from merge_gui.views.shared.timeline.widget import Timeline
from merge_gui.views.shared.traffic.display import Display, Mode

__all__ = ["Display", "Mode", "Timeline", "paint_timeline"]
