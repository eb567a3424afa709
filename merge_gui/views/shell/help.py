"""The commands of the Help menu: the list of keys and gestures, the log, and About."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from merge_gui import __version__
from merge_gui.locations import data_folder
from merge_gui.log import log_file
from merge_gui.views.shell.actions import key_names
from merge_gui.views.shell.commands import MENUS, MenuCommand
from merge_gui.views.traffic.gestures.keyboard import KEY_HELP
from merge_gui.views.widgets.text import bold_font, show_note

_TIMELINE_GESTURES = (
    ("Drag a bar", "Move the nominal time"),
    ("Drag an end of a bar", "Change how much the aircraft can gain (t acc) or lose (t dec)"),
    ("Drag ◆", "Pin the aircraft to a time"),
    ("Drag to another runway's strip", "Fix the aircraft to that runway"),
    ("Double-click", "Add an aircraft"),
    ("Ctrl+click", "Select one more; the landscape shows the selected pair"),
    ("Right-click", "Pin or remove that aircraft, add a closure, or save the picture"),
)
_CHART_KEYS = (
    ("Wheel, + or −; F; A", "Zoom; show the terminal area; show the whole chart"),
    ("Drag", "Move a fix, pull a scheme by its square, or elsewhere pan"),
    ("Arrows", "Move the chosen fix by half a mile"),
    ("Double-click or Enter", "Type the chosen part's figures, or end the route being drawn"),
    ("Shift+click", "Draw a route through another's fix without joining it"),
    ("Delete or Backspace", "Remove the chosen part, or the last fix of the route being drawn"),
    ("Esc", "Cancel the drag or the route, and then leave the tool"),
)
_PLOT_KEYS = (
    ("Wheel; Home", "Zoom; show it all again"),
    ("Arrows; Enter", "On a landscape or a study's plot: move the read-out; click there"),
    ("Drag a square", "Shape the criterion; Esc cancels"),
    ("Double-click a drawn curve", "Add a square there, or remove that square"),
    ("Right-click", "Copy or save the picture, or export its data"),
)
_TRAINING_KEYS = (
    ("Space", "Run or pause the clock"),
    ("H", "On the timeline: take a hint"),
    ("Ctrl+Enter", "Submit"),
)
_SCOPE_KEYS = (
    ("↑ ↓", "Choose an aircraft"),
    ("Page Up, Page Down", "Run the clock faster or slower"),
    ("Shift+drag", "Measure range and bearing"),
    ("Esc", "Clear the command and the ruler"),
    ("Callsign, orders, Enter", "Give clearances; the orders follow"),
)
_TABLE_KEYS = (
    ("Enter, F2 or typing", "Edit the cell"),
    ("Esc", "Leave the cell as it was"),
    ("Ctrl+C", "Copy the selected rows"),
    ("Delete", "Remove the selected aircraft"),
)


def key_groups() -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Yield each heading of the shortcut list, with its rows of (keys, effect)."""
    from merge_gui.training.scope.commands import COMMANDS

    for title, entries in MENUS.items():
        commands = [each for each in entries if isinstance(each, MenuCommand) and each.keys]
        yield title.replace("&", ""), [(key_names(each), each.tip) for each in commands]
    yield "Timeline: mouse", list(_TIMELINE_GESTURES)
    yield "Timeline and ladder: keys", [(each.keys, each.effect) for each in KEY_HELP]
    yield "Tables", list(_TABLE_KEYS)
    yield "Plots", list(_PLOT_KEYS)
    yield "Chart, if the scenario has one", list(_CHART_KEYS)
    yield "Train", list(_TRAINING_KEYS)
    yield (
        "Train: the scope",
        [*_SCOPE_KEYS, *((keys, effect.capitalize()) for keys, effect in COMMANDS)],
    )


def show_shortcuts(parent: QWidget) -> None:
    """Open the Keys and gestures dialog."""
    tree = QTreeWidget(columnCount=2)
    tree.setRootIsDecorated(False)
    tree.setAlternatingRowColors(True)
    tree.setAccessibleName("Keys and gestures")
    tree.setHeaderHidden(True)
    for title, rows in key_groups():
        group = QTreeWidgetItem(tree, [title])
        group.setFont(0, bold_font())
        group.addChildren([QTreeWidgetItem(list(row)) for row in rows])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    tree.setColumnWidth(0, tree.columnWidth(0) + parent.fontMetrics().height())
    dialog = QDialog(parent)
    dialog.setWindowTitle("Keys and gestures")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    column = QVBoxLayout(dialog)
    column.addWidget(tree)
    column.addWidget(buttons)
    width = min(54 * parent.fontMetrics().height(), parent.width())
    dialog.resize(width, round(0.8 * parent.height()))
    dialog.show()


def open_log(parent: QWidget) -> None:
    """Open the log file in the system's viewer, or say why that is not possible."""
    path = log_file()
    if not path.exists():
        show_note(parent, "Log", "Nothing has been logged.")
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path.absolute()))):
        show_note(parent, "Log", f"No program could be started to show the log. It is {path}.")


def show_about(parent: QWidget) -> None:
    show_note(
        parent,
        "About Mergepoint",
        f"Mergepoint {__version__}\n\n"
        "Safe and optimal merging of aircraft flows, after A. A. Spiridonov and S. S. Kumkov, "
        "“Numerical Optimization of Non-Conflict Aircraft Flow Merging” (2020).\n\n"
        "It is for training and study, and not for operational control.\n\n"
        f"Settings, autosaves and the error log are in {data_folder()}.",
    )
