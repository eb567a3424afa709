"""The main window's toolbar."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QTabBar,
    QToolBar,
    QToolButton,
    QWidget,
)

from merge_gui.state.live import LiveSolver
from merge_gui.views.shell.actions import Actions
from merge_gui.views.shell.commands import TOOLBAR, WORKSPACES
from merge_gui.views.widgets.text import bold_font, plain_label, tooltip
from solvers import METHODS

# A solve that ends sooner than this never turns Solve into Stop, which would only flicker.
_STOP_BUTTON_DELAY_MS = 150
_UNDERLINE_PX = 3


class Toolbar(QToolBar):
    """The row under the menus: workspace tabs, common commands and the solver's controls."""

    def __init__(self, actions: Actions, solver: LiveSolver) -> None:
        super().__init__("Toolbar", movable=False)
        self._actions = actions
        self._solver = solver
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.toggleViewAction().setVisible(False)
        self.tabs = self._add_tabs()
        self.addSeparator()
        self._add_commands()
        self.methods = _method_chooser()
        self.live = QCheckBox("Live")
        self.live.setToolTip(actions["live"].toolTip())
        self.solve = QPushButton("Solve")
        self._solver_controls = (self.addSeparator(), self.addWidget(self._solver_row()))
        self._offers_stop = False
        self._stop_button_timer = QTimer(self, singleShot=True, interval=_STOP_BUTTON_DELAY_MS)
        self._stop_button_timer.timeout.connect(lambda: self._offer_stop(True))
        self.methods.activated.connect(lambda: solver.set_method(self.methods.currentData()))
        self.live.clicked.connect(solver.set_live)
        self.solve.clicked.connect(self._solve_or_stop)
        solver.changed.connect(self._follow_solver)
        self._follow_solver()

    def show_workspace(self, name: str) -> None:
        """Mark the tab of the workspace `name`, and show only the controls that apply to it."""
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(WORKSPACES.index(name))
            for index, each in enumerate(WORKSPACES):
                enabled = self._actions[each].isEnabled()
                if enabled != self.tabs.isTabEnabled(index):
                    self.tabs.setTabEnabled(index, enabled)
        # Train has an Undo of its own. Hiding the actions would take them from the menu too.
        for action in (self._actions["undo"], self._actions["redo"]):
            if name == "train":
                self.removeAction(action)
            elif action not in self.actions():
                self.insertAction(self._solver_controls[0], action)
        for control in self._solver_controls:
            control.setVisible(name in ("plan", "explore"))

    def _add_tabs(self) -> QTabBar:
        tabs = _WorkspaceTabs(drawBase=False, expanding=False, usesScrollButtons=False)
        tabs.setAccessibleName("Workspaces")
        tabs.setFont(bold_font())
        for name in WORKSPACES:
            index = tabs.addTab(self._actions[name].iconText())
            tabs.setTabToolTip(index, self._actions[name].toolTip())
        tabs.currentChanged.connect(lambda index: self._actions[WORKSPACES[index]].trigger())
        self.addWidget(tabs)
        return tabs

    def _add_commands(self) -> None:
        for name in TOOLBAR:
            if name is None:
                self.addSeparator()
                continue
            self.addAction(self._actions[name])
            if isinstance(button := self.widgetForAction(self._actions[name]), QToolButton):
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

    def _solver_row(self) -> QWidget:
        controls = QWidget()
        row = QHBoxLayout(controls)
        row.setContentsMargins(8, 0, 0, 0)
        row.setSpacing(8)
        for widget in (plain_label("Method"), self.methods, self.live, self.solve):
            row.addWidget(widget)
        row.addStretch()
        return controls

    def _follow_solver(self) -> None:
        solver = self._solver
        self.methods.setCurrentIndex(self.methods.findData(solver.method))
        self.methods.setToolTip(tooltip(METHODS[solver.method].summary))
        self.live.setChecked(solver.live)
        self._actions["live"].setChecked(solver.live)
        if not solver.has_work_to_stop:
            self._stop_button_timer.stop()
            self._offer_stop(False)
        elif not (self._offers_stop or self._stop_button_timer.isActive()):
            self._stop_button_timer.start()

    def _offer_stop(self, offer: bool) -> None:
        self._offers_stop = offer
        action = self._actions["stop" if offer else "solve"]
        self.solve.setText(action.iconText())
        self.solve.setToolTip(action.toolTip())

    def _solve_or_stop(self) -> None:
        self._actions["stop" if self._offers_stop else "solve"].trigger()


class _WorkspaceTabs(QTabBar):
    """Underlines the current tab, which the style alone hardly marks in the dark theme."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        tab = self.tabRect(self.currentIndex())
        with QPainter(self) as painter:
            underline = tab.adjusted(1, tab.height() - _UNDERLINE_PX, -1, 0)
            painter.fillRect(underline, self.palette().highlight())


def _method_chooser() -> QComboBox:
    chooser = QComboBox()
    chooser.setAccessibleName("Method")
    chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    for index, method in enumerate(METHODS.values()):
        chooser.addItem(method.title, method.name)
        chooser.setItemData(index, tooltip(method.summary), Qt.ItemDataRole.ToolTipRole)
    return chooser
