"""Turns the user's drags and commands into signals that request edits of the scenario."""

import copy
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, Signal

from merge_gui.state.editing import edits, point_edits
from merge_gui.views.traffic.display import Display, Mode
from merge_gui.views.traffic.gestures.gesture import Gesture, TimeHandle, time_of
from merge_gui.views.traffic.view import TrafficView
from solvers import Scenario

NEW_CLOSURE_S = 300


class EditRequester(QObject):
    """Tracks the current gesture of one view, and emits the edits that the user asks for.

    It never changes the scenario itself. A "change" is a function from a scenario to a scenario.
    """

    previewed = Signal(object)
    """A change, for `Document.preview`."""
    finished = Signal(str)
    """The name of the undo step, for `Document.end_gesture`."""
    cancelled = Signal()
    requested = Signal(str, object)
    """A name and a change, for `Document.edit`."""
    assigned = Signal(str, object)
    """In `Mode.ASSIGN`, an id and its new time, once for each drag or press of a key."""

    def __init__(self, view: TrafficView, mode: Mode) -> None:
        super().__init__(view)
        self._view = view
        self.mode = mode
        self.gesture: Gesture | None = None
        self._moved = False
        self._cached_trial: tuple[Display, int, Display] | None = None

    def shown(self) -> Display:
        """Return the view's display, including an assignment that is still being dragged."""
        display = self._view.display
        gesture = self.gesture
        if gesture is None or self.mode is not Mode.ASSIGN:
            return display
        if self._cached_trial is None or self._cached_trial[:2] != (display, gesture.time):
            index = display.scenario.index_of[gesture.aircraft_id]
            trial = display.replace(assigned=display.assigned.with_time(index, gesture.time))
            self._cached_trial = display, gesture.time, trial
        return self._cached_trial[2]

    def can_move(self, index: int, handle: TimeHandle) -> bool:
        """Return whether the user may move this handle of this aircraft."""
        display = self._view.display
        aircraft = display.scenario.aircraft[index]
        if aircraft.id in display.frozen:
            return False
        if display.point is not None:
            # A pin fixes the final time, so it cannot be set at an upstream point.
            if handle is TimeHandle.ASSIGNED:
                return False
            if index not in display.windows.order:
                return False
        if self.mode is Mode.ASSIGN:
            return handle is TimeHandle.ASSIGNED and aircraft.pinned is None
        return self.mode is Mode.EDIT

    def begin(self, index: int, handle: TimeHandle) -> Gesture | None:
        """Finish any gesture, and start a new one. Return None if the handle cannot be moved."""
        self.finish()
        if self.can_move(index, handle):
            self.gesture = Gesture(self._view.display, self.mode, index, handle)
            self._moved = False
            self._cached_trial = None
        return self.gesture

    def move_to(self, time: int, *, lane_changed: bool = False) -> None:
        """Move the held handle. Set `lane_changed` if it has just entered another lane."""
        if (gesture := self.gesture) is None or (time == gesture.time and not lane_changed):
            return
        gesture.time = time
        self._moved = True
        if self.mode is Mode.EDIT:
            self.previewed.emit(copy.copy(gesture).apply)
        self._view.update()

    def finish(self) -> None:
        """End the gesture, keeping its result."""
        gesture = self.gesture
        self.gesture = None
        if gesture is not None and self._moved:
            if self.mode is Mode.EDIT:
                self.finished.emit(gesture.label)
            elif gesture.time != gesture.origin:
                self.assigned.emit(gesture.aircraft_id, gesture.time)
        self._view.update()

    def cancel(self) -> None:
        """End the gesture, discarding its result."""
        gesture = self.gesture
        self.gesture = None
        if gesture is not None and self._moved and self.mode is Mode.EDIT:
            self.cancelled.emit()
        self._view.update()

    def follow_display(self) -> None:
        """Adapt or cancel the gesture after the display changed, as it does in a live exercise."""
        display = self._view.display
        gesture = self.gesture
        if gesture is None:
            return
        index = display.scenario.index_of.get(gesture.aircraft_id)
        if index is None or not self.can_move(index, gesture.handle):
            self.cancel()
        elif self.mode is Mode.ASSIGN:
            gesture.before = display
            gesture.index = index
            gesture.time = gesture.nearest(gesture.time)

    def add(self, time: float) -> None:
        """Add an aircraft like the selected one, and select it."""
        display = self._view.display
        like = display.selection[-1] if display.selection else None
        aircraft_id = edits.fresh_id(display.scenario)
        if display.point is not None and len(passing := display.windows.order):
            # Copy an aircraft that passes the shown point, so that the new one appears at `time`.
            nominal = display.windows.nominal
            model = int(passing[np.abs(nominal[passing] - time).argmin()])
            like = display.scenario.ids[model]
            time += int(display.scenario.nominal[model] - nominal[model])
        self._request(
            f"Add {aircraft_id}",
            lambda s: edits.add(s, edits.new_aircraft(s, round(time), like)),
        )
        if aircraft_id in self._view.display.scenario.index_of:
            self._view.select([aircraft_id])

    def remove_selected(self) -> None:
        if ids := self._view.display.selection:
            self._request(f"Remove {_describe_ids(ids)}", lambda s: edits.remove(s, ids))

    def selection_is_pinned(self) -> bool:
        display = self._view.display
        selected = [display.scenario.aircraft[i] for i in display.indices(display.selection)]
        return bool(selected) and all(each.pinned is not None for each in selected)

    def toggle_pins(self) -> None:
        """Pin the selected aircraft where they are shown, or release them if all are pinned."""
        display = self._view.display
        ids = display.selection
        index_of = display.scenario.index_of
        if self.selection_is_pinned():
            self._request(f"Unpin {_describe_ids(ids)}", lambda s: edits.unpin(s, ids))
        elif ids:
            at_finals = display.replace(point=None)
            times = {each: time_of(at_finals, index_of[each], TimeHandle.ASSIGNED) for each in ids}
            self._request(f"Pin {_describe_ids(ids)}", lambda s: edits.pin(s, times))

    def fix_final(self, final: str | None) -> None:
        """Fix the selected aircraft to a final point, or with None release them."""
        if ids := self._view.display.selection:
            label = (
                f"Fix {_describe_ids(ids)} to {final}" if final else f"Release {_describe_ids(ids)}"
            )
            self._request(label, lambda s: point_edits.fix_final(s, ids, final))

    def fix_next_final(self) -> None:
        """Fix the selection to the final point after that of the last selected aircraft."""
        display = self._view.display
        for index in display.indices(display.selection[-1:]):
            finals = point_edits.finals_in_reach(display.scenario, index)
            current = display.scenario.aircraft[index].final or display.assigned.final_of(index)
            following = (finals.index(current) + 1) % len(finals) if current in finals else 0
            self.fix_final(finals[following])

    def add_closure(self, time: float, point: str | None = None) -> None:
        closure = round(time), round(time) + NEW_CLOSURE_S
        self._request("Add a closure", lambda s: edits.add_closure(s, closure, point))

    def remove_closure(self, place: int, point: str | None = None) -> None:
        self._request("Remove a closure", lambda s: edits.set_closure(s, place, None, point))

    def _request(self, label: str, change: Callable[[Scenario], Scenario]) -> None:
        if self.mode is Mode.EDIT:
            self.finish()
            self.requested.emit(label, change)


def _describe_ids(ids: tuple[str, ...]) -> str:
    return ids[0] if len(ids) == 1 else f"{len(ids)} aircraft"
