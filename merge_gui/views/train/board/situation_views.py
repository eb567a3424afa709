"""The timeline, the ladder and the map of a timeline exercise, side by side."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter

from merge_gui.training.play.situation import Situation
from merge_gui.views.traffic.ladder import Ladder
from merge_gui.views.traffic.map import RouteMap
from merge_gui.views.traffic.timeline import Mode, Timeline

# The time axes extend this many horizons ahead, to leave room for delaying a new aircraft.
_LOOK_AHEAD_HORIZONS = 1.45


class SituationViews(QSplitter):
    """Shows one `Situation` in all three views, which share their selection."""

    assigned = Signal(str, object)
    """Carries an aircraft's id and the time to which the user has moved it."""

    def __init__(self, mode: Mode) -> None:
        super().__init__(childrenCollapsible=False)
        self.timeline = Timeline(mode)
        self.ladder = Ladder(mode)
        self.map = RouteMap()
        self._views = self.timeline, self.ladder, self.map
        self._shown: Situation | None = None
        left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        left.addWidget(self.timeline)
        left.addWidget(self.map)
        left.setSizes([6800, 3200])
        self.addWidget(left)
        self.addWidget(self.ladder)
        self.setSizes([6400, 3600])
        for view in self._views:
            view.selection_requested.connect(self.select)
        self.timeline.assigned.connect(self.assigned)
        self.ladder.assigned.connect(self.assigned)

    def begin(self, situation: Situation, *, mark_conflicts: bool) -> None:
        """Reset the views for a new attempt or replay, and show its first situation."""
        timing = situation.exercise.timing
        self.map.setVisible(timing is not None and bool(situation.world.routes))
        self.select(())
        self.highlight(())
        for view in self._views:
            view.set_mark_conflicts(mark_conflicts)
            view.set_show_routes(timing is None)  # In a live exercise the map shows them.
        self.show_situation(situation)
        for scale in (self.timeline, self.ladder):
            scale.set_horizon(None if timing is None else timing.horizon * _LOOK_AHEAD_HORIZONS)

    def show_situation(self, situation: Situation) -> None:
        if situation is self._shown:
            return
        self._shown = situation
        for view in self._views:
            # The map needs the whole routes, not only the options that are still open.
            scenario = situation.traffic if view is self.map else situation.scenario
            view.show_schedule(scenario, situation.times)
            view.set_frozen(situation.frozen)
            view.set_priority(situation.priority)
            view.set_now(situation.now if situation.exercise.live else None)

    def select(self, ids: Iterable[str]) -> None:
        for view in self._views:
            view.set_selection(ids)

    def highlight(self, ids: Iterable[str]) -> None:
        """Highlight the aircraft that a hint or a replayed move concerns."""
        for view in self._views:
            view.set_hinted(ids)
