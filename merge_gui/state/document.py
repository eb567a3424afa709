"""The document: the open scenario with its result, its selection and its undo history.

All workspaces share one document.
"""

import dataclasses
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from merge_gui.state.monitoring import Monitor
from merge_gui.state.pacing import Pacer
from solvers import Result, Scenario, ScenarioError, Status

MAX_UNDO_STEPS = 500

Change = Callable[[Scenario], Scenario]
"""An edit as a pure function. It raises `ScenarioError` if its outcome would be invalid."""


class Document(QObject):
    """Holds a scenario, its latest result and the selected aircraft, and signals their changes.

    Views change the scenario in one of two ways. `edit` makes a single undoable change. A gesture,
    such as a drag, calls `preview` at each step and then `end_gesture` or `cancel_gesture`, so that
    the whole gesture is one undo step.
    """

    scenario_changed = Signal()
    loaded = Signal()
    """Another scenario was loaded, so views should reset their zoom and their own state."""
    result_changed = Signal()
    selection_changed = Signal()
    edit_refused = Signal(str)
    """An edit would have made the scenario invalid. Carries the reason."""

    def __init__(self, scenario: Scenario, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(MAX_UNDO_STEPS)
        self.path: Path | None = None
        self.monitor = Monitor(self)
        self.monitor.found.connect(lambda: self.set_result(self._solved))
        self._scenario = scenario
        self._solved: Result | None = None
        """The solver's result. `_result` differs from it once a plan that can be flown is found."""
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
        """The ids of the selected aircraft, in the order in which they were selected."""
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
        """Replace the scenario, and clear the result, the selection and the undo history."""
        self.path = path
        self._solved = None
        self._result = None
        self._before_gesture = None
        self.monitor.follow(None)
        self.undo_stack.clear()
        self.select(())
        self._set_scenario(scenario)
        self.loaded.emit()
        self.result_changed.emit()
        self.pacer.on_result_changed()

    def edit(self, label: str, change: Change) -> bool:
        """Make one undoable change named `label`, and return whether it was made.

        If `change` raises `ScenarioError`, the scenario stays as it is and `edit_refused` is
        emitted.
        """
        self.end_gesture(label)
        self._single_edit = True
        try:
            accepted = self.preview(change)
            self.end_gesture(label)
        finally:
            self._single_edit = False
        return accepted

    def preview(self, change: Change) -> bool:
        """Show one step of a gesture, and return whether the change was valid.

        `change` is applied to the scenario from before the gesture, not to that of the last step.
        """
        before = self._before_gesture or self._scenario
        try:
            changed = change(before)
        except ScenarioError as error:
            self.edit_refused.emit(str(error))
            return False
        self._before_gesture = before
        if changed != self._scenario:
            self._set_scenario(changed)
        return True

    def end_gesture(self, label: str) -> None:
        """Keep the last previewed scenario, as one undo step named `label`."""
        dragged = self.in_gesture
        before = self._before_gesture
        self._before_gesture = None
        if before is not None and before != self._scenario:
            self.undo_stack.push(_Edit(label, self._set_scenario, before, self._scenario))
        if dragged:
            self.pacer.on_drag_ended()

    def cancel_gesture(self) -> None:
        """Go back to the scenario from before the gesture, if one is under way."""
        before = self._before_gesture
        self._before_gesture = None
        if before is not None:
            self._set_scenario(before)

    def undo(self) -> None:
        """Take back the last edit, dropping any drag that is under way."""
        self.cancel_gesture()
        self.undo_stack.undo()

    def redo(self) -> None:
        """Repeat the last undone edit, dropping any drag that is under way."""
        self.cancel_gesture()
        self.undo_stack.redo()

    def set_result(self, result: Result | None) -> None:
        """Store the latest result, which may belong to an earlier scenario."""
        self._solved = result
        self._result = result
        self._follow_solved(dragging=self.in_gesture)
        self.result_changed.emit()
        may_improve = result is not None and result.status is Status.FEASIBLE
        self.pacer.on_result_changed(may_improve=may_improve)

    def select(self, ids: Iterable[str]) -> None:
        """Select the aircraft with these ids, in this order. Unknown ids are ignored."""
        selection = tuple(each for each in dict.fromkeys(ids) if each in self._scenario.index_of)
        if selection != self._selection:
            self._selection = selection
            self.selection_changed.emit()

    def _current_solved(self) -> Result | None:
        solved = self._solved
        return solved if solved is not None and solved.scenario is self._scenario else None

    def _follow_solved(self, *, dragging: bool) -> None:
        """Have the solver's result flown if it is current, and show it as it is flown."""
        solved = self._current_solved()
        self.monitor.follow(solved, dragging=dragging)
        if solved is not None:
            self._result = self.monitor.as_flown(solved)

    def _set_scenario(self, scenario: Scenario) -> None:
        if scenario is self._scenario:
            return
        solved = self._current_solved()
        if solved is not None and differ_in_study_alone(self._scenario, scenario):
            self._solved = dataclasses.replace(solved, scenario=scenario)
        self._scenario = scenario
        self._follow_solved(dragging=False)
        selected = self._selection
        self._selection = tuple(each for each in selected if each in scenario.index_of)
        self.scenario_changed.emit()
        self.pacer.on_scenario_changed()
        if self._selection != selected:
            self.selection_changed.emit()


def differ_in_study_alone(one: Scenario, other: Scenario) -> bool:
    """Whether two scenarios differ in their saved capacity study and in nothing else.

    No solver reads the study, so a result for one of them then holds for the other.
    """
    if one.study == other.study:
        return False
    other_fields = (field.name for field in dataclasses.fields(one) if field.name != "study")
    return all(getattr(one, name) == getattr(other, name) for name in other_fields)


class _Edit(QUndoCommand):
    """One undo step, which switches between two whole scenarios."""

    def __init__(
        self,
        label: str,
        set_scenario: Callable[[Scenario], None],
        before: Scenario,
        after: Scenario,
    ) -> None:
        super().__init__(label)
        self._set_scenario = set_scenario
        self._before = before
        self._after = after

    def redo(self) -> None:
        self._set_scenario(self._after)

    def undo(self) -> None:
        self._set_scenario(self._before)
