"""A user of the real main window. Events enter at the window, as the system's would."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QMessageBox,
    QStyle,
    QStyleOptionSlider,
    QToolButton,
)

from merge_gui.state.autosave import WorkSnapshot
from merge_gui.state.examples import area_files, example_files
from merge_gui.views.shell.window import MainWindow
from tests.merge_gui.state.waiting import wait_until

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def example(word):
    plain = (path for path in example_files() if path not in area_files())
    (path,) = [path for path in plain if path.name[0] in "03" and word in path.name]
    return path


class User:
    def __init__(self, path=None, *, paints_workspaces=True):
        self.window = window = MainWindow()
        self.document, self.solver = window.document, window.solver
        self.plan = window.workspaces.plan
        self.timeline, self.table = self.plan.timeline, self.plan.aircraft.table
        window.workspaces.setUpdatesEnabled(paints_workspaces)
        window.start(path)
        window.resize(1366, 768)
        self.activate()
        wait_until(lambda: not self.document.pacer.suspended)

    @property
    def scenario(self):
        return self.document.scenario

    @property
    def headline(self):
        return self.plan.banner.headline.text()

    @property
    def status(self):
        return self.window.status.label.text()

    def leave(self):
        """Close without being asked anything, and let Qt delete the window."""
        self.window.shut_down(discard=True)
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def activate(self):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def load(self, scenario):
        self.window.saver.load(WorkSnapshot(scenario))
        return self.solved()

    def open(self, path):
        self.window.opener.open(path)
        return self.solved()

    def solved(self):
        """Wait for the files and the solver to be idle, and return the current result."""
        wait_until(lambda: not self.window.opener.runner.busy)
        QApplication.processEvents()
        wait_until(lambda: not self.solver.busy)
        QApplication.processEvents()
        return self.document.current_result

    def flown(self):
        """Wait for the monitor too, and return its plan."""
        self.solved()
        wait_until(lambda: not self.document.monitor.busy)
        return self.document.monitor.plan

    def keys(self, *sequences):
        for sequence in sequences:
            QTest.keySequence(self._keyboard_window(), QKeySequence(sequence))
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            QTest.keyClicks(QApplication.focusWidget(), letter)

    def click(self, widget, point=None, modifiers=PLAIN):
        QTest.mouseClick(widget.window().windowHandle(), LEFT, modifiers, _place(widget, point))
        QApplication.processEvents()

    def press(self, widget, point):
        QTest.mousePress(self.window.windowHandle(), LEFT, PLAIN, _place(widget, point))

    def move(self, widget, point):
        QTest.mouseMove(self.window.windowHandle(), _place(widget, point))

    def release(self, widget, point):
        QTest.mouseRelease(self.window.windowHandle(), LEFT, PLAIN, _place(widget, point))

    def drag(self, widget, start, end, *, let_go=True):
        start, end = QPointF(start), QPointF(end)
        self.press(widget, start)
        for step in range(1, 5):
            self.move(widget, start + (end - start) * step / 4)
        if let_go:
            self.release(widget, end)

    def drag_handle(self, identity, handle, time, *, let_go=True):
        end = self.timeline.point_of(self.scenario.index_of[identity], time)
        self.drag(self.timeline, self.timeline.handle_point(identity, handle), end, let_go=let_go)

    def tab(self, title):
        """Click a tab of Plan, or ask for it in the menu if it is hidden."""
        bar = self.plan.tabs.tabBar()
        place = [bar.tabText(at) for at in range(bar.count())].index(title)
        if bar.isTabVisible(place):
            self.click(bar, bar.tabRect(place).center())
        else:
            self.window.commands[title.lower()].trigger()
            QApplication.processEvents()
        assert self.plan.tabs.title == title
        return self.plan.tabs.open(title)

    def press_button(self, parent, text):
        (button,) = [each for each in parent.findChildren(QToolButton) if each.text() == text]
        self.click(button)

    def choose(self, menu, text):
        """Pick an entry of one of the window's submenus."""
        submenu = self.window.commands.submenus[menu]
        submenu.aboutToShow.emit()
        (action,) = [each for each in submenu.actions() if each.text().startswith(text)]
        action.trigger()

    def index(self, table, row, title):
        titles = [heading.title for heading in table.grid.headings]
        return table.grid.index(row, titles.index(title))

    def cell(self, table, row, title):
        return table.grid.cell(self.index(table, row, title))

    def click_cell(self, table, row, title, modifiers=PLAIN):
        index = self.index(table, row, title)
        if table.isColumnHidden(index.column()):
            self.window.commands["empty_columns"].trigger()
            QApplication.processEvents()
        table.scrollTo(index)
        self.click(table.viewport(), table.visualRect(index).center(), modifiers)

    def fill(self, table, row, title, text, finish="Return"):
        self.click_cell(table, row, title)
        self.keys("F2", "Ctrl+A", "Backspace")
        self.type(text)
        if finish:
            self.keys(finish)

    def boxes(self):
        """The texts of the message boxes on show, which are then dismissed."""
        boxes = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.accept()
        self.activate()
        return texts

    def will_answer(self, button):
        """Press this standard button in the next question. The list returned gets its text."""
        asked, timer = [], QTimer(self.window, interval=10)

        def answer():
            box = QApplication.activeModalWidget()
            if isinstance(box, QMessageBox) and box.button(button) is not None:
                timer.stop()
                asked.append(box.text())
                QTest.mouseClick(box.button(button), LEFT)

        timer.timeout.connect(answer)
        timer.start()
        return asked

    def _keyboard_window(self):
        return (QApplication.activeModalWidget() or self.window).windowHandle()


def knob(slider):
    """The middle of a slider's handle."""
    option = QStyleOptionSlider()
    slider.initStyleOption(option)
    control, part = QStyle.ComplexControl.CC_Slider, QStyle.SubControl.SC_SliderHandle
    return slider.style().subControlRect(control, option, part, slider).center()


def _place(widget, point) -> QPoint:
    point = widget.rect().center() if point is None else QPointF(point).toPoint()
    return widget.mapTo(widget.window(), point)
