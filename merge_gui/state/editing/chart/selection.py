"""The selected part of a chart, which the chart's picture and its tables share."""

from typing import TYPE_CHECKING, Literal, NamedTuple

from PySide6.QtCore import QObject, Signal

if TYPE_CHECKING:
    from solvers.airspace import TrackKey


class SelectedPart(NamedTuple):
    """Identifies one part of a chart.

    `name` is the name of a runway, or of the fix at which a fix, scheme or hold lies. `track` is
    set for a track and for a scheme. `pattern` tells apart the holds at one fix.
    """

    kind: Literal["fix", "track", "scheme", "hold", "runway"]
    name: str = ""
    track: "TrackKey | None" = None
    pattern: str = ""


class ChartSelection(QObject):
    """Holds the selected part of the chart, if any, and signals when it changes."""

    changed = Signal()
    opened = Signal()
    """The user asks to edit the selected part in its table."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.chosen: SelectedPart | None = None

    def choose(self, chosen: SelectedPart | None) -> None:
        if chosen != self.chosen:
            self.chosen = chosen
            self.changed.emit()
