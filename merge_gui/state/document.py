"""The one document that all workspaces share."""

import dataclasses
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from merge_gui.state.monitoring import Monitor
from merge_gui.state.pacing import Pacer
from solvers import Result, Scenario, ScenarioError, Status

UNDO_STEPS = 500

Change = Callable[[Scenario], Scenario]


class Document(QObject):
    """A scenario, its latest result and the selection. Views change it only through edits."""

    scenario_changed = Signal()
    loaded = Signal()
    """Another scenario took this one's place, so views should fit themselves to it."""
    result_changed = Signal()
    selection_changed = Signal()
    edit_refused = Signal(str)

    def __init__(self, scenario: Scenario, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(UNDO_STEPS)
        self.path: Path | None = None
        self.monitor = Monitor(self)
        self._scenario = scenario
        self._result: Result | None = None
        self._selection: tuple[str, ...] = ()
        self._before_gesture: Scenario | None = None
        self._single_edit = False
        self.pacer = Pacer(lambda: self.in_gesture, lambda: len(self._scenario), self)

    @property
    def scenario(self) -> Scenario:
        return self._scenario

    @property
    def result(self) -> Result | None:
        """The latest result. It may belong to an earlier scenario, and is then shown dimmed."""
        return self._result

    @property
    def current_result(self) -> Result | None:
        """The latest result, if it belongs to the scenario as it is now."""
        result = self._result
        return result if result is not None and result.scenario is self._scenario else None

    @property
    def selection(self) -> tuple[str, ...]:
        """The ids of the selected aircraft, in the order of choosing."""
        return self._selection

    @property
    def modified(self) -> bool:
        """Whether there are changes that have not been saved."""
        return not self.undo_stack.isClean()

    @property
    def in_gesture(self) -> bool:
        """Whether a drag is under way, so that more changes will follow at once."""
        return self._before_gesture is not None and not self._single_edit

    def load(self, scenario: Scenario, path: Path | None = None) -> None:
        """Start afresh with another scenario."""
        self.path, self._result, self._before_gesture = path, None, None
        self.monitor.follow(None)
        self.undo_stack.clear()
        self.select(())
        self._show(scenario)
        self.loaded.emit()
        self.result_changed.emit()
        self.pacer.on_result_changed()

    def edit(self, label: str, change: Change) -> bool:
        """Make one undoable change. One that the model refuses is announced and alters nothing."""
        self.end_gesture(label)
        self._single_edit = True
        try:
            accepted = self.preview(change)
            self.end_gesture(label)
        finally:
            self._single_edit = False
        return accepted

    def preview(self, change: Change) -> bool:
        """Show a stage of a drag: `change` applies to the scenario from before the drag."""
        before = self._before_gesture or self._scenario
        try:
            changed = change(before)
        except ScenarioError as error:
            self.edit_refused.emit(str(error))
            return False
        self._before_gesture = before
        if changed != self._scenario:
            self._show(changed)
        return True

    def end_gesture(self, label: str) -> None:
        """Keep what was previewed, as one undo step."""
        dragged = self.in_gesture
        before, self._before_gesture = self._before_gesture, None
        if before is not None and before != self._scenario:
            self.undo_stack.push(_Edit(label, self._show, before, self._scenario))
        if dragged:
            self.pacer.on_drag_ended()

    def cancel_gesture(self) -> None:
        before, self._before_gesture = self._before_gesture, None
        if before is not None:
            self._show(before)

    def undo(self) -> None:
        """Take back the last edit, dropping any drag that is under way."""
        self.cancel_gesture()
        self.undo_stack.undo()

    def redo(self) -> None:
        self.cancel_gesture()
        self.undo_stack.redo()

    def set_result(self, result: Result | None) -> None:
        self._result = result
        self.monitor.follow(self.current_result, dragging=self.in_gesture)
        self.result_changed.emit()
        may_improve = result is not None and result.status is Status.FEASIBLE
        self.pacer.on_result_changed(may_improve=may_improve)

    def select(self, ids: Iterable[str]) -> None:
        selection = tuple(each for each in dict.fromkeys(ids) if each in self._scenario.index_of)
        if selection != self._selection:
            self._selection = selection
            self.selection_changed.emit()

    def _show(self, scenario: Scenario) -> None:
        if scenario is self._scenario:
            return
        result = self.current_result
        if result is not None and differ_in_study_alone(self._scenario, scenario):
            self._result = dataclasses.replace(result, scenario=scenario)
        self._scenario = scenario
        self.monitor.follow(self.current_result)
        selected = self._selection
        self._selection = tuple(each for each in selected if each in scenario.index_of)
        self.scenario_changed.emit()
        self.pacer.on_scenario_changed()
        if self._selection != selected:
            self.selection_changed.emit()


def differ_in_study_alone(one: Scenario, other: Scenario) -> bool:
    """No solver reads the study, so a result for one holds for the other."""
    names = (field.name for field in dataclasses.fields(one) if field.name != "study")
    return one.study != other.study and all(getattr(one, n) == getattr(other, n) for n in names)


class _Edit(QUndoCommand):
    def __init__(
        self, label: str, show: Callable[[Scenario], None], before: Scenario, after: Scenario
    ) -> None:
        super().__init__(label)
        self._show, self._before, self._after = show, before, after

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)
