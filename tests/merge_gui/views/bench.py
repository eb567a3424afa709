"""One panel in a window of its own, worked by mouse and keyboard."""

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from solvers import Aircraft, Ravine, Scenario, UniformSeparation, solve
from tests.merge_gui.state.waiting import wait_until

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
Key = Qt.Key


def flow(*nominals, criterion=None, decelerate=200, **rules):
    """Aircraft A, B, C and so on, which must pass 90 s apart."""
    aircraft = [
        Aircraft(chr(ord("A") + at), nominal, accelerate=60, decelerate=decelerate)
        for at, nominal in enumerate(nominals)
    ]
    return Scenario(aircraft, UniformSeparation(90), criterion or Ravine(), **rules)


class Bench:
    def __init__(self, make_panel, scenario, size):
        self.document = Document(scenario)
        self.refusals = []
        self.document.edit_refused.connect(self.refusals.append)
        self.solve()
        self.panel = make_panel(self.document)
        self.panel.resize(*size)
        self.panel.show()
        self.panel.activateWindow()
        wait_until(self.panel.isActiveWindow)
        QApplication.processEvents()

    @property
    def scenario(self):
        return self.document.scenario

    @property
    def undo_steps(self):
        return self.document.undo_stack.index()

    def solve(self):
        self.document.set_result(solve(self.scenario))

    def edit(self, **changes):
        self.document.edit("Edit", lambda scenario: scenario.replace(**changes))

    def studied(self):
        """Wait for a study to run to its end."""
        wait_until(lambda: not self.panel.stale and not self.panel.runner.busy)
        QApplication.processEvents()

    def move(self, widget, point):
        QTest.mouseMove(self.panel.windowHandle(), self._place(widget, point))
        QApplication.processEvents()

    def click(self, widget, point=None):
        QTest.mouseClick(self.panel.windowHandle(), LEFT, PLAIN, self._place(widget, point))
        QApplication.processEvents()

    def drag(self, widget, start, shift, *, cancel=False):
        start, window = QPointF(start), self.panel.windowHandle()
        QTest.mousePress(window, LEFT, PLAIN, self._place(widget, start))
        for step in range(1, 6):
            self.move(widget, start + QPointF(*shift) * step / 5)
            if cancel and step == 3:
                self.keys(Key.Key_Escape)
        QTest.mouseRelease(window, LEFT, PLAIN, self._place(widget, start + QPointF(*shift)))

    def scroll(self, plot, point, notches):
        turn, buttons = QPoint(0, 120 * notches), Qt.MouseButton.NoButton
        phase = Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(point, point, QPoint(), turn, buttons, PLAIN, phase, False)
        QApplication.sendEvent(plot.viewport(), event)

    def keys(self, *keys, on=None):
        if on is not None:
            on.setFocus()
        for key in keys:
            QTest.keyClick(self.panel.windowHandle(), key)
        QApplication.processEvents()

    def type(self, field, text):
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        self.keys(Key.Key_Return)

    def pick(self, box, text):
        """Choose an entry from a combo box's list."""
        titles = [box.itemText(row) for row in range(box.count())]
        if text not in titles:
            # A criterion's title is followed by its place in the paper.
            (text,) = [each for each in titles if each.startswith(f"{text} · ")]
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        QTest.keyClick(box.view(), Key.Key_Return)
        self.panel.activateWindow()
        QApplication.processEvents()
        assert box.currentText() == text

    def _place(self, widget, point):
        point = widget.rect().center() if point is None else QPointF(point).toPoint()
        return widget.mapTo(self.panel, point)


@pytest.fixture
def bench(qtbot):
    benches = []

    def set_up(make_panel, scenario, size=(900, 600)):
        benches.append(Bench(make_panel, scenario, size))
        return benches[-1]

    yield set_up
    TaskRunner.shut_down_all()
    for each in benches:
        each.panel.hide()
        each.panel.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
