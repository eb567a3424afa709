"""Small traffic, and a mouse and keyboard with which to work a view of it."""

from datetime import datetime

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QPainter, QPicture, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from merge_gui.state.document import Document
from merge_gui.views.traffic.binding import bind
from merge_gui.views.traffic.look import Look
from solvers import (
    Aircraft,
    Branch,
    Hold,
    Leg,
    Point,
    Result,
    Route,
    Scenario,
    Status,
    Stretch,
    UniformSeparation,
    solve,
)

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier

# It can lose 0 to 180 s, 300 to 480 s and 600 to 780 s.
WEST = Route("WEST", 30, 100, (Stretch(80, "trombone"), Hold(300, 2)))


def traffic(*nominals, **parts):
    """Aircraft A, B, C... on WEST, which must be 90 s apart."""
    aircraft = [Aircraft(chr(65 + at), time, route="WEST") for at, time in enumerate(nominals)]
    parts.setdefault("start", datetime(2026, 6, 1, 7))
    return Scenario(aircraft, UniformSeparation(90), routes=[WEST], **parts)


def forked(*nominals, **parts):
    """A, C, E... fly NORTH through ALPHA to R1; B, D, F... fly WEST to R1 or, 40 s longer, R2."""
    north = Route("NORTH", 30, 100, (Stretch(80, "trombone"), Hold(300, 2)), (Branch("ALPHA"),))
    leg = Leg("R1", 200, 10, 20, (Stretch(30, "dog-leg"),))
    scenario = traffic(*nominals)
    return scenario.replace(
        points=[
            Point("R1"),
            Point("R2"),
            Point("ALPHA", separation=UniformSeparation(150), leg=leg),
        ],
        routes=[north, WEST.replace(to=(Branch("R1"), Branch("R2", 40)))],
        aircraft=[
            a if at % 2 else a.replace(route="NORTH") for at, a in enumerate(scenario.aircraft)
        ],
        **parts,
    )


def stream(count, apart=120):
    aircraft = [Aircraft(f"TST{at}", 600 + at * apart, route="WEST") for at in range(count)]
    return Scenario(aircraft, UniformSeparation(90), routes=[WEST])


def result_of(scenario, times=None):
    times = scenario.nominal.tolist() if times is None else times
    return Result(scenario, "test", Status.FEASIBLE, times=tuple(times))


class Hands:
    """Shows a view and sends events to its window, as the system would."""

    def __init__(self, qtbot, view, size=(900, 420)):
        self.view = view
        qtbot.addWidget(view)
        view.resize(*size)
        with qtbot.waitActive(view, timeout=20_000):
            view.show()
            view.activateWindow()
        view.setFocus()
        self._window = view.windowHandle()

    def open(self, scenario):
        """Bind the view to a document whose aircraft are all assigned their nominal times.

        With points, greedy keeps the result up to date.
        """
        document = Document(scenario, self.view)
        if scenario.points:
            keep_solved(document)
        else:
            document.set_result(result_of(scenario))
        bind(self.view, document)
        return document

    def at(self, aircraft_id, time):
        return self.view.point_of(self.view.display.scenario.index_of[aircraft_id], time)

    @property
    def pixel(self):
        """The seconds to a pixel."""
        return abs(self.view.time_at(QPointF(101, 101)) - self.view.time_at(QPointF(100, 100)))

    def click(self, point, modifiers=PLAIN):
        QTest.mouseClick(self._window, LEFT, modifiers, point.toPoint())

    def double_click(self, point):
        QTest.mouseDClick(self._window, LEFT, PLAIN, point.toPoint())

    def move(self, point):
        QTest.mouseMove(self._window, point.toPoint())

    def release(self, point):
        QTest.mouseRelease(self._window, LEFT, PLAIN, point.toPoint())

    def drag(self, start, end, modifiers=PLAIN, *, let_go=True):
        QTest.mousePress(self._window, LEFT, modifiers, start.toPoint())
        for step in range(1, 5):
            self.move(start + (end - start) * step / 4)
        if let_go:
            self.release(end)

    def wheel(self, notches, point=None, modifiers=PLAIN):
        point = point or QPointF(self.view.rect().center())
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        buttons = QApplication.mouseButtons()
        event = QWheelEvent(point, point, QPoint(), turn, buttons, modifiers, phase, False)
        QApplication.sendEvent(self.view, event)

    def keys(self, *sequences):
        for sequence in sequences:
            QTest.keySequence(self._window, QKeySequence(sequence))

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def choose(self, point, entry):
        choose(self.view, point.toPoint(), entry)


def choose(widget, point, entry):
    """Pick from the context menu."""
    # A menu ignores a click at the place where the pointer was when it opened.
    QTest.mouseMove(widget.window().windowHandle(), widget.mapTo(widget.window(), point))
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
    widget.contextMenuEvent(event)
    (menu,) = [each for each in widget.findChildren(QMenu) if each.isVisible()]
    (action,) = [each for each in menu.actions() if each.text().split("\t")[0] == entry]
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


def keep_solved(document):
    """Answer every change at once, as a live solver would."""

    def answer():
        document.set_result(solve(document.scenario, "greedy"))

    document.scenario_changed.connect(answer)
    answer()
    return document


def written(view, monkeypatch):
    """Each text that the view paints, with the box that its letters take."""
    texts, write = [], Look.write

    def record(look, painter, box, text, colour, align=0, *, bold=False):
        write(look, painter, box, text, colour, align, bold=bold)
        if text:
            width = min(look.width(text, bold=bold), box.width())
            left, top = box.x() + (box.width() - width) * align, box.center().y() - look.line / 2
            ink = QRectF(left, top, width, look.line)
            texts.append((text, ink.adjusted(1, 1, -1, -1)))

    with monkeypatch.context() as patch:
        patch.setattr(Look, "write", record)
        # A recording is drawn afresh, whereas a bitmap gets the layers that the view has kept.
        with QPainter(_recording := QPicture()) as painter:
            view.paint_picture(painter, view.rect().toRectF())
    return texts


def overlapping(texts):
    return [
        (first, second)
        for at, (first, box) in enumerate(texts)
        for second, other in texts[:at]
        if box.intersects(other)
    ]


def colour_at(view, point):
    return view.grab().toImage().pixelColor(point.toPoint()).name()
