"""Keyboard handling for the timeline and the ladder."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from merge_gui.views.traffic.display import Mode
from merge_gui.views.traffic.gestures.gesture import Gesture, TimeHandle, time_of
from merge_gui.views.traffic.gestures.pointer import ZOOM_STEP
from merge_gui.views.traffic.gestures.scaled_view import ScaledView, rows_between
from merge_gui.views.traffic.gestures.time_entry import TimeEntry
from merge_gui.views.widgets.text import menu_text, name_targets

_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_PAGE_ROWS = 10
_ALL_ROWS = 2**31
_SHIFT_STEP_S = 10
_NEW_AIRCRAFT_GAP_S = 120
_ALL_MODES = tuple(Mode)
_MOVING_MODES = (Mode.EDIT, Mode.ASSIGN)
_EDIT_MODE_ONLY = (Mode.EDIT,)
_ROW_STEPS = {
    _Key.Key_Up: -1,
    _Key.Key_Down: 1,
    _Key.Key_PageUp: -_PAGE_ROWS,
    _Key.Key_PageDown: _PAGE_ROWS,
    _Key.Key_Home: -_ALL_ROWS,
    _Key.Key_End: _ALL_ROWS,
}
_DIRECTIONS = {_Key.Key_Left: -1, _Key.Key_Right: 1}


class KeyHelp(NamedTuple):
    """One row of the keyboard help, and the modes in which its keys work."""

    keys: str
    effect: str
    modes: tuple[Mode, ...]


KEY_HELP = (
    KeyHelp(
        "↑ ↓, Page Up, Page Down, Home, End", "Select an aircraft; with Shift, more", _ALL_MODES
    ),
    KeyHelp("Ctrl+A", "Select every aircraft", _ALL_MODES),
    KeyHelp("← →", "One second earlier or later; with Shift, ten", _MOVING_MODES),
    KeyHelp(
        "Ctrl+← →",
        "Jump to the end of the window, next to another aircraft, or by a minute",
        _MOVING_MODES,
    ),
    KeyHelp(
        "Space", "Choose what moves: nominal, assigned, earliest or latest time", _EDIT_MODE_ONLY
    ),
    KeyHelp("Enter", "Type the time", _MOVING_MODES),
    KeyHelp("P", "Pin or unpin", _EDIT_MODE_ONLY),
    KeyHelp("R, Shift+R", "With several runways: fix to the next one; release", _EDIT_MODE_ONLY),
    KeyHelp("V", "With points upstream: show the next point", _ALL_MODES),
    KeyHelp("Insert or N", "Add an aircraft", _EDIT_MODE_ONLY),
    KeyHelp("Delete", "Remove the selected aircraft", _EDIT_MODE_ONLY),
    KeyHelp("+ − (Ctrl+wheel)", "Zoom", _ALL_MODES),
    KeyHelp("F, A", "Reset the zoom; show all aircraft", _ALL_MODES),
    KeyHelp("Esc", "Cancel a drag, or select nothing", _ALL_MODES),
)


class KeyboardHandler:
    """Handles the key events of one view.

    The arrows move a time of the last selected aircraft. Holding a key down is one gesture, and so
    one undo step.
    """

    def __init__(self, view: ScaledView) -> None:
        self._view = view
        self._handle_number = 0
        self._active = False
        self._entry: TimeEntry | None = None
        self.selecting_all = False

    def summary(self) -> str:
        """Return the help for the keys that work in the current mode, for screen readers."""
        mode = self._view.editor.mode
        return "\n".join(f"{each.keys}: {each.effect}" for each in KEY_HELP if mode in each.modes)

    def reminder(self) -> str:
        """Return the short key help that is shown under the read-out."""
        return "← → move · Enter types" + (" · Space next" if len(self._handles()) > 1 else "")

    def pending_gesture(self) -> Gesture | None:
        """Return the gesture that an arrow key would start, or None if the keyboard is idle."""
        view = self._view
        index = self._current_index()
        if (
            not self._active
            or index is None
            or not view.editor.can_move(index, self._current_handle())
        ):
            return None
        return Gesture(view.display, view.editor.mode, index, self._current_handle())

    def handle_event(self, event: QEvent) -> bool:
        """Handle an event, and return whether it was consumed."""
        kind = event.type()
        editor = self._view.editor
        if kind in (QEvent.Type.FocusOut, QEvent.Type.Hide):
            editor.finish()
            self.deactivate()
        if not isinstance(event, QKeyEvent):
            return False
        if kind == QEvent.Type.KeyRelease:
            if event.key() in _DIRECTIONS and not event.isAutoRepeat():
                editor.finish()
            return False
        if event.key() not in (*_DIRECTIONS, _Key.Key_Escape, _Key.Key_Shift):
            editor.finish()
        command = self._command_for(event)
        if command is not None and kind == QEvent.Type.KeyPress:
            command()
            self._view.update()
        return command is not None

    def deactivate(self) -> None:
        """Stop showing which handle the arrow keys would move."""
        self._active = False
        self._view.update()

    def add_typing_command(self, menu: QMenu) -> None:
        """Add the menu entry for typing a time, if the current handle can be moved."""
        editor = self._view.editor
        index = self._current_index()
        if index is not None and editor.can_move(index, self._current_handle()):
            name = menu_text(name_targets([self._view.display.scenario.ids[index]]))
            text = f"Type the {self._current_handle().value} of {name}…\tEnter"
            menu.addAction(text, self._type_time)

    def _command_for(self, event: QKeyEvent) -> Callable[[], None] | None:
        view = self._view
        editor = self._view.editor
        key = _Key(event.key())
        modifiers = event.modifiers()
        if event.matches(QKeySequence.StandardKey.SelectAll):
            return self._select_all
        if key in _DIRECTIONS and not modifiers & _Modifier.AltModifier:
            return lambda: self._nudge(_DIRECTIONS[key], modifiers)
        if modifiers & (_Modifier.ControlModifier | _Modifier.AltModifier | _Modifier.MetaModifier):
            return None
        if key in _ROW_STEPS:
            return lambda: self._step_selection(
                _ROW_STEPS[key], extend=bool(modifiers & _Modifier.ShiftModifier)
            )
        commands: dict[Qt.Key, Callable[[], None]] = {
            _Key.Key_Plus: lambda: view.zoom(ZOOM_STEP),
            _Key.Key_Equal: lambda: view.zoom(ZOOM_STEP),
            _Key.Key_Minus: lambda: view.zoom(1 / ZOOM_STEP),
            _Key.Key_F: view.fit,
            _Key.Key_A: view.show_all,
        }
        # With nothing to cancel, Esc is left to the window, where it stops a solve.
        if editor.gesture is not None or event.type() == QEvent.Type.KeyPress:
            commands[_Key.Key_Escape] = self._escape
        if editor.mode in _MOVING_MODES and view.display.selection:
            commands |= dict.fromkeys((_Key.Key_Return, _Key.Key_Enter), self._type_time)
        if editor.mode is Mode.EDIT:
            commands |= dict.fromkeys((_Key.Key_Insert, _Key.Key_N), self._add_aircraft)
            commands |= dict.fromkeys((_Key.Key_Delete, _Key.Key_Backspace), editor.remove_selected)
            commands |= {_Key.Key_P: editor.toggle_pins, _Key.Key_Space: self._next_handle}
            if len(view.display.scenario.finals) > 1:
                release = partial(editor.fix_final, None)
                shifted = modifiers & _Modifier.ShiftModifier
                commands[_Key.Key_R] = release if shifted else editor.fix_next_final
        if len(selectable_points := view.display.selectable_points) > 1:
            following = (selectable_points.index(view.display.point) + 1) % len(selectable_points)
            commands[_Key.Key_V] = partial(view.set_point, selectable_points[following])
        return commands.get(key)

    def _handles(self) -> tuple[TimeHandle, ...]:
        return self._view.handles if self._view.editor.mode is Mode.EDIT else (TimeHandle.ASSIGNED,)

    def _current_handle(self) -> TimeHandle:
        return self._handles()[self._handle_number % len(self._handles())]

    def _current_index(self) -> int | None:
        display = self._view.display
        return next(iter(display.indices(display.selection[-1:])), None)

    def _next_handle(self) -> None:
        self._handle_number += 1
        self._active = True
        if (gesture := self.pending_gesture()) is not None:
            self._view.reveal(gesture.index, gesture.time)

    def _nudge(self, direction: int, modifiers: Qt.KeyboardModifier) -> None:
        view = self._view
        editor = self._view.editor
        index = self._current_index()
        if index is None or editor.mode is Mode.READ_ONLY:
            view.scroll_by(QPointF(-direction, 0))
            return
        if (gesture := editor.gesture or editor.begin(index, self._current_handle())) is None:
            return
        self._active = True
        if modifiers & _Modifier.ControlModifier:
            editor.move_to(gesture.next_snap_target(direction))
        else:
            seconds = _SHIFT_STEP_S if modifiers & _Modifier.ShiftModifier else 1
            editor.move_to(gesture.time_after_step(direction * seconds))
        view.reveal(gesture.index, gesture.time)

    def _step_selection(self, rows: int, *, extend: bool) -> None:
        view = self._view
        listed = self._view.listed().tolist()
        index = self._current_index()
        if not listed:
            return
        self._active = False
        index = index if index in listed else None
        if index is None and abs(rows) <= _PAGE_ROWS:
            visible = set(view.aircraft_in(QRectF(view.rect())))
            start = next((at for at, each in enumerate(listed) if each in visible), 0)
            end = start
        else:
            start = 0 if index is None else listed.index(index)
            end = min(max(start + rows, 0), len(listed) - 1)
        run = rows_between(listed, start, end)
        ids = [view.display.scenario.ids[each] for each in run]
        earlier = [each for each in view.display.selection if each != ids[-1]]
        view.select([*earlier, *ids] if extend else ids[-1:])
        view.reveal(listed[end])

    def _select_all(self) -> None:
        self.selecting_all = True
        self._view.select(self._view.display.scenario.ids)
        self.selecting_all = False

    def _escape(self) -> None:
        if self._view.editor.gesture is not None:
            self._view.editor.cancel()
        elif not self._active:
            self._view.select(())
        self._active = False

    def _add_aircraft(self) -> None:
        view = self._view
        index = self._current_index()
        if index is None:
            view.editor.add(view.time_at(QRectF(view.rect()).center()))
        else:
            view.editor.add(time_of(view.display, index, TimeHandle.NOMINAL) + _NEW_AIRCRAFT_GAP_S)

    def _type_time(self) -> None:
        view = self._view
        index = self._current_index()
        if index is not None and view.editor.can_move(index, self._current_handle()):
            self._entry = self._entry or TimeEntry(view)
            self._entry.ask(index, self._current_handle())
