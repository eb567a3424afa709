"""The ladder that arrival managers show: a vertical time scale with a label for each aircraft."""

from merge_gui.views.shared.ladder.widget import Ladder
from merge_gui.views.shared.traffic.display import Mode

__all__ = ["Ladder", "Mode"]
