"""Builds the window's Qt actions and menus from the commands declared in `commands.py`."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from merge_gui.views.shell.commands import MENUS, MenuCommand, Submenu
from merge_gui.views.widgets.text import bold_font, menu_text, tooltip


class MenuOption(NamedTuple):
    """An entry of a submenu that is filled as it opens.

    `chosen` says whether the entry has a check mark. It is None if the entry cannot have one.
    """

    text: str
    run: Callable[[], object]
    tip: str = ""
    chosen: bool | None = None


MenuOptions = Callable[[], Iterable[MenuOption | str | None]]
"""A function that lists a submenu's entries. A string is a heading, and None is a separator."""


class Actions:
    """Creates the window's menu bar, and looks up its actions by command name."""

    def __init__(self, window: QMainWindow) -> None:
        self._actions: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self.submenus: dict[str, QMenu] = {}
        for title, entries in MENUS.items():
            self.menus[title] = menu = window.menuBar().addMenu(title)
            for entry in entries:
                if entry is None:
                    menu.addSeparator()
                    continue
                if isinstance(entry, Submenu):
                    self.submenus[entry.name] = menu.addMenu(entry.text)
                    action = self.submenus[entry.name].menuAction()
                else:
                    action = _make_action(entry, window)
                    menu.addAction(action)
                keys = key_names(entry) if isinstance(entry, MenuCommand) else ""
                action.setStatusTip(entry.tip)
                action.setToolTip(f"{entry.tip} ({keys})" if keys else entry.tip)
                self._actions[entry.name] = action

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def enable(self, is_enabled: Callable[[str], bool]) -> None:
        """Enable the actions for whose names `is_enabled` is true, and disable the others."""
        for name, action in self._actions.items():
            action.setEnabled(is_enabled(name))

    def bind(
        self, handlers: Mapping[str, Callable[[], object]], submenus: Mapping[str, MenuOptions]
    ) -> None:
        """Connect each command to its handler, and each submenu to the function that fills it.

        A name that is missing raises `KeyError`, so that no menu entry is left doing nothing.
        """
        for name, action in self._actions.items():
            if name in self.submenus:
                menu = self.submenus[name]
                menu.setToolTipsVisible(True)
                menu.aboutToShow.connect(partial(fill_menu, menu, submenus[name]))
            else:
                action.triggered.connect(_ignoring_arguments(handlers[name]))


def fill_menu(menu: QMenu, options: MenuOptions) -> None:
    """Replace a menu's entries with those that `options` lists."""
    menu.clear()
    for option in options():
        if option is None:
            menu.addSeparator()
            continue
        if isinstance(option, str):
            # Not every system shows the text of a section, so a heading is a disabled entry.
            menu.addSeparator()
            heading = menu.addAction(menu_text(option))
            heading.setFont(bold_font())
            heading.setEnabled(False)
            continue
        action = menu.addAction(menu_text(option.text))
        action.setToolTip(tooltip(option.tip))
        action.setCheckable(option.chosen is not None)
        action.setChecked(bool(option.chosen))
        action.triggered.connect(_ignoring_arguments(option.run))
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)


def key_names(command: MenuCommand) -> str:
    """Return a command's shortcuts as text, in this operating system's notation."""
    native = QKeySequence.SequenceFormat.NativeText
    return " or ".join(QKeySequence(key).toString(native) for key in command.keys)


def _make_action(command: MenuCommand, window: QMainWindow) -> QAction:
    action = QAction(command.text, window)
    action.setShortcuts([QKeySequence(key) for key in command.keys])
    action.setCheckable(command.checkable)
    if command.short:
        action.setIconText(command.short)
    return action


def _ignoring_arguments(run: Callable[[], object]) -> Callable[[], object]:
    # Qt would pass `checked` to a function that has an optional parameter.
    return lambda: run()
