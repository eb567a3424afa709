"""How quickly the real main window answers.

It draws on the display if there is one; `QT_QPA_PLATFORM=offscreen` runs it without.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication

from merge_gui.app import create_application
from merge_gui.files.opening import open_scenario
from merge_gui.state.examples import area_files
from merge_gui.state.garbage import MainThreadCollector
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from solvers import METHODS, Status, ThreeZone
from solvers.airspace import spaced_traffic
from tests.benchmarks.capacity import first_curve
from tests.data import CASES, ROOT
from tests.merge_gui.state.scenarios import too_hard_to_prove
from tests.merge_gui.state.waiting import pause, wait_until
from tests.merge_gui.views.designer import Designer
from tests.merge_gui.views.user import User, knob

_START_AND_REPORT = """
import os
from PySide6.QtCore import QTimer
from merge_gui.cli.main import main
from merge_gui.views.traffic.timeline.widget import Timeline

def paint_and_leave(timeline, event, paint=Timeline.paintEvent):
    paint(timeline, event)
    QTimer.singleShot(0, lambda: os._exit(0))

Timeline.paintEvent = paint_and_leave
main([])
"""
_MEASURE_A_RELEASE = """
import json
from tests.benchmarks import window

window.create_application()
user = window.User()
user.window.welcome.hide()
user.solved()
with window.MainThreadCollector():
    figures = [window.slider_to_picture(user), *window.dragging(user), *window.methods(user)]
user.leave()
print(json.dumps({each.work: each.seconds for each in figures}))
"""
_SLIDER = "slider to repainted {}, same-30-ravine, 95th percentile"


class Figure(NamedTuple):
    work: str
    seconds: float
    target: float | None


def window_figures():
    """Every figure, measured with the compiled code warm and in a data folder of its own."""
    create_application()
    with tempfile.TemporaryDirectory() as home:
        os.environ["MERGEPOINT_HOME"] = home
        user = User()
        user.window.welcome.hide()
        user.solved()
        with MainThreadCollector():
            figures = [
                *slider_to_picture(user, "plan"),
                *slider_to_picture(user, "explore"),
                *dragging(user),
                *charts(user),
                *hub(user),
                *methods(user),
                *stopping(user),
            ]
            figures.append(Figure("Capacity's first figure", first_curve(user), 3))
        user.leave()
        return [*figures, start_up()]


def figures_of(release):
    """Seconds by work, from that release's own benchmark, in a process that imports only it."""
    settings = os.environ | {"MERGEPOINT_CACHE": "", "PYTHONPATH": str(Path(release).resolve())}
    with tempfile.TemporaryDirectory() as home:
        command, settings["MERGEPOINT_HOME"] = [sys.executable, "-c", _MEASURE_A_RELEASE], home
        seconds = json.loads(subprocess.check_output(command, cwd=release, env=settings))
    # Release 1.0.0 paints both pictures in one frame.
    seconds.setdefault(_SLIDER.format("optimum"), seconds[_SLIDER.format("optimum and landscape")])
    return seconds


def slider_to_picture(user, workspace):
    """Until the frame that shows the proved optimum is finished, and that with its landscape."""
    user.load(_case("same-30-ravine"))
    user.window.workspaces.switch_to(workspace)
    pause(200)
    page, frames = user.window.workspaces.built[workspace], _Frames(user.window)
    painters = _Paints(page.timeline), _Paints(page.landscape.plot.viewport())
    delays, arrivals = [], []

    def note():
        arrivals.append(time.perf_counter())

    def optimum_is_painted():
        result = user.document.current_result
        proved = result is not None and result.status is Status.OPTIMAL
        drawn = proved and page.landscape.plot.landscape.scenario is result.scenario
        return drawn and all(each.last > arrivals[-1] for each in painters)

    user.document.result_changed.connect(note)
    for row in page.criterion.sliders.values():
        start = knob(row.slider)
        user.press(row.slider, start)
        for step in [*range(1, 16), *range(14, -1, -1)]:
            before, began = user.scenario, time.perf_counter()
            user.move(row.slider, start + QPoint(8 * step, 0))
            if user.scenario is before:
                continue
            _spin_until(optimum_is_painted)
            delays.append([frames.end_of(each.last) - began for each in painters])
            pause(5)
        user.release(row.slider, start)
    user.document.result_changed.disconnect(note)
    user.window.workspaces.switch_to("plan")
    where = "" if workspace == "plan" else f", in {workspace.capitalize()}"
    optimum, both = np.percentile(np.maximum.accumulate(delays, axis=1), 95, axis=0)
    yield Figure(_SLIDER.format("optimum") + where, optimum, 0.016)
    yield Figure(_SLIDER.format("optimum and landscape") + where, both, 0.025)


def hub(user):
    """Each delay lasts until the frame that shows the news is finished."""
    day, frames = user.load(_case("hub/hub-650-ravine-timetable")).scenario, _Frames(user.window)
    paints, news, delays = _Paints(user.timeline), [], []

    def note():
        if (result := user.document.current_result) is not None:
            news.append((time.perf_counter(), result))

    def until_shown(act, wanted):
        pause(400)
        news.clear()
        began = time.perf_counter()
        act()
        _spin_until(lambda: news and paints.last > news[0][0])
        assert wanted(news[0][1]), news[0][1].message
        return frames.end_of(paints.first_after(news[0][0])) - began

    user.document.result_changed.connect(note)
    for index in range(25, len(day), 50):
        edited = day.replace_aircraft(index, nominal=day.aircraft[index].nominal + 60)
        edit = partial(user.document.edit, "", lambda _, edited=edited: edited)
        delays.append(until_shown(edit, lambda result: result.safe))
        assert user.solved().status is Status.OPTIMAL
        user.document.undo()
        user.solved()
    work = "one edit of hub-650-ravine-timetable to a safe schedule repainted"
    yield Figure(f"{work}, median of {len(delays)}", np.median(delays), 0.1)
    yield Figure(f"{work}, slowest", max(delays), 0.1)
    load = partial(user.document.load, _case("hub/hub-650-overload"))
    verdict = until_shown(load, lambda result: result.status is Status.INFEASIBLE)
    assert user.headline.startswith("✖ No safe schedule exists")
    yield Figure("hub-650-overload to its verdict repainted", verdict, 1.5)
    user.document.result_changed.disconnect(note)
    user.solver.stop()
    user.solved()


def dragging(user):
    """With Live on. The second figure includes the edit and every other panel."""
    user.load(_case("day-500-ravine"))
    timeline, identity = user.timeline, user.scenario.ids[user.scenario.nominal_order[4]]
    start, paints, delays = (
        timeline.handle_point(identity, TimeHandle.NOMINAL),
        _TimedPaints(timeline),
        [],
    )
    before = user.scenario
    user.drag(timeline, start, start + QPointF(10, 0), let_go=False)
    for step in range(120):
        began = time.perf_counter()
        user.move(timeline, start + QPointF(12 + 2 * abs(step % 60 - 30), 0))
        _spin_until(lambda began=began: paints.last > began)
        delays.append(time.perf_counter() - began)
        pause(8)
    assert user.document.scenario is not before, "the drag missed its aircraft"
    user.release(timeline, start)
    own = np.median(paints.seconds)
    yield Figure("timeline's repaint while dragging, 500 aircraft, median", own, 0.016)
    yield Figure("the same, from mouse move to whole window repainted", np.median(delays), 0.016)


def charts(user):
    """The worst of the bundled areas, each with 30 aircraft at 26 an hour for a runway."""
    *drags, frames = zip(*(_on_a_chart(user, path) for path in area_files()), strict=True)
    for what, medians in zip(("a scheme", "the busiest fix", "the wind"), drags, strict=True):
        work = f"drag of {what} to repainted optimum, 30 aircraft, worst area's median"
        yield Figure(work, max(medians), None if what == "the wind" else 0.1)
    yield Figure(
        "CPU time of one frame of play on a chart, 30 aircraft, worst area's mean",
        max(frames),
        0.016,
    )


def _on_a_chart(user, path):
    area = open_scenario(path).scenario
    user.load(spaced_traffic(area, 26 * len(area.finals), 3 * 3600, seed=1).subset(range(30)))
    assert user.flown() is not None, "the area cannot take this traffic"
    pause(100)
    designer = Designer(user)
    drags = [_drag_to_optimum(designer, *each) for each in _grips(designer)]
    assert user.flown() is not None
    return *drags, _frame_of_play(designer)


def _grips(designer):
    """The last scheme, the fix on the most tracks, and the wind: each with its widget and step."""
    chart, wind = designer.chart, designer.panel.wind_speed.slider
    scheme = [each.fix for track in chart.tracks.values() for each in track.schemes][-1]
    fixes = Counter(each.fix for key in chart.tracks for each in chart.waypoints_of(key))
    yield designer.view, designer.pixel(designer.handle(scheme)), QPointF(1, 1)
    yield designer.view, designer.pixel(fixes.most_common(1)[0][0]), QPointF(0.4, 0.4)
    yield wind, QPointF(knob(wind)), QPointF(0.6, 0)


def _drag_to_optimum(designer, widget, start, stride):
    user, delays, arrivals = designer.user, [], []
    painters = _Paints(designer.view), _Paints(user.timeline)

    def note():
        arrivals.append(time.perf_counter())

    def optimum_is_painted():
        result = user.document.current_result
        proved = result is not None and result.status is Status.OPTIMAL
        return proved and all(each.last > arrivals[-1] for each in painters)

    user.document.result_changed.connect(note)
    user.press(widget, start)
    for step in range(6, 26):
        before, began = user.scenario, time.perf_counter()
        user.move(widget, start + step * stride)
        if user.scenario is not before:
            _spin_until(optimum_is_painted)
            delays.append(time.perf_counter() - began)
            pause(5)
    user.release(widget, start + step * stride)
    user.document.result_changed.disconnect(note)
    user.document.undo()
    user.solved()
    assert len(delays) > 5, "the drag missed its grip"
    return np.median(delays)


def _frame_of_play(designer):
    """From the moment with the most aircraft in the air, with the timeline following.

    The main thread's CPU time is measured, since the player's timer sets the time between frames.
    """
    plan, player, paints = designer.user.flown(), designer.panel.player, _Paints(designer.view)
    player.seek(max((f.entry for f in plan.flights.values()), key=lambda t: len(plan.at(t))))
    designer.user.click(player.play_button)
    began, paints.count = time.thread_time(), 0
    while paints.count < 90:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    seconds = (time.thread_time() - began) / paints.count
    designer.user.click(player.play_button)
    return seconds


def methods(user):
    ravine = _case("day-500-ravine")
    straight = ravine.replace(criterion=ThreeZone())
    user.solver.set_time_limit(2)
    for name, method in METHODS.items():
        takeable = (ravine, straight, straight.subset(range(8)))
        scenario = next(each for each in takeable if method.objection(each) is None)
        user.solver.set_live(False)
        user.load(scenario)
        # The criterion is new to the solver's memory, so the exact method starts from nothing.
        if scenario is ravine:
            user.document.edit("", lambda s: s.replace(criterion=s.criterion.replace(xi=4900)))
        pause(100)
        user.solver.set_method(name)
        stall = _longest_stall(user)
        yield Figure(f"longest stall during {name}, {len(scenario)} aircraft", stall, 0.05)
        user.solver.set_method("greedy")


def stopping(user):
    user.solver.set_time_limit(60)
    for name, scenario in (("exact", too_hard_to_prove()), ("hooke-jeeves", too_hard_to_prove())):
        user.solver.set_method(name)
        user.document.load(scenario)
        wait_until(lambda: user.solver.progress is not None)
        assert user.solver.busy, "the solve ended before it could be stopped"
        began = time.perf_counter()
        user.keys("Shift+F5")
        user.solved()
        yield Figure(f"Stop, {name}", time.perf_counter() - began, 0.2)


def start_up():
    times = []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as home:
            began, environment = time.perf_counter(), os.environ | {"MERGEPOINT_HOME": home}
            command = [sys.executable, "-c", _START_AND_REPORT]
            subprocess.run(command, cwd=ROOT, env=environment, check=True, timeout=60)
            times.append(time.perf_counter() - began)
    return Figure("start to a painted window, median", np.median(times), 1.5)


class _Paints(QObject):
    """Knows when a widget last began to paint."""

    def __init__(self, widget):
        super().__init__()
        self.last, self.count, self._times = 0.0, 0, []
        widget.installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            self.last, self.count = time.perf_counter(), self.count + 1
            self._times.append(self.last)
        return False

    def first_after(self, moment):
        return next(each for each in self._times if each > moment)


class _TimedPaints(_Paints):
    """Also knows how long each took."""

    def __init__(self, widget):
        self.seconds = []
        super().__init__(widget)

    def eventFilter(self, watched, event):
        if event.type() != QEvent.Type.Paint:
            return False
        super().eventFilter(watched, event)
        watched.event(event)
        self.seconds.append(time.perf_counter() - self.last)
        return True


class _Frames(QObject):
    """Knows when each of the window's repaints had been handed to the screen."""

    def __init__(self, window):
        super().__init__()
        self._ends = []
        window.installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() != QEvent.Type.UpdateRequest:
            return False
        watched.event(event)
        self._ends.append(time.perf_counter())
        return True

    def end_of(self, moment):
        """The end of the frame that was being painted at this moment."""
        return next((each for each in self._ends if each > moment), time.perf_counter())


def _spin_until(condition):
    """As `wait_until`, but it wakes with each event and so adds no delay of its own."""
    deadline = QTimer(singleShot=True, interval=30_000)
    deadline.start()
    while not condition():
        assert deadline.isActive(), "the window never showed it"
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def _longest_stall(user):
    beats = [time.perf_counter()]
    heart = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    user.solver.solve()
    user.solved()
    pause(200)
    heart.stop()
    return max(later - earlier for earlier, later in pairwise(beats))


def _case(name):
    return open_scenario(CASES / f"{name}.json").scenario
