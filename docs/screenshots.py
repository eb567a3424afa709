"""Makes the manual's pictures from the real window: `python -m docs.screenshots [SCENE...]`.

With no names it makes all of `SCENES`. It needs the `docs` extra.
"""

import os
import sys
import tempfile
from functools import partial
from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from merge_gui.app import create_application
from merge_gui.locations import RESOURCES
from merge_gui.state.editing.study_edits import save_design, set_setting
from merge_gui.state.garbage import MainThreadCollector
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.records.sittings import with_precedents
from merge_gui.training.scoring.debrief import debrief
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.train.workspace import TrainWorkspace
from tests.merge_gui.state.waiting import pause, wait_until
from tests.merge_gui.training.plays import lesson, played, with_margins
from tests.merge_gui.views.user import User

IMAGES = Path(__file__).parent / "images"
DRAGGED, DRAG_SECONDS = 3, 200
# The manual's viewer shrinks a picture to about 750 px, so a full-sized window would be illegible.
SMALL_WINDOW_PX = (960, 640)
TRAIN_WINDOW_PX = (1120, 660)
STUDY_PATIENCE_S = 1800


def picture_of(widget: QWidget) -> Image.Image:
    picture = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    size, line = (picture.width(), picture.height()), picture.bytesPerLine()
    return Image.frombytes("RGB", size, bytes(picture.constBits()), "raw", "RGB", line)


def shoot(user: User, name: str, part: QWidget | None = None) -> None:
    """Save a picture of the window, or of one part of it, in 256 colours to keep the file small."""
    user.window.status.announce("")
    pause(1500)
    picture = picture_of(part or user.window)
    picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    picture.save(IMAGES / f"{name}.png", optimize=True)


def film_a_drag(user: User) -> None:
    """One aircraft's nominal time is dragged there and back, and the optimum follows."""
    timeline, identity = user.timeline, user.scenario.ids[DRAGGED]
    nominal, frames = user.scenario.aircraft[DRAGGED].nominal, []
    user.press(timeline, start := timeline.handle_point(identity, TimeHandle.NOMINAL))
    for shift in (*range(0, DRAG_SECONDS, 8), *range(DRAG_SECONDS, 0, -8)):
        user.move(timeline, timeline.point_of(DRAGGED, nominal + shift))
        user.solved()
        pause(80)
        frames.append(picture_of(user.window))
    user.keys("Esc")
    user.release(timeline, start)
    user.document.select(())
    # One palette for all, so that only what moves is stored for each frame.
    palette = frames[len(frames) // 2].quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(IMAGES / "drag.gif", save_all=True, append_images=rest, duration=110, loop=0)


def show_plan(user: User) -> None:
    user.document.select(["TST103"])
    shoot(user, "plan", user.timeline.parentWidget())


def show_explore(user: User) -> None:
    user.window.resize(*SMALL_WINDOW_PX)
    user.window.workspaces.switch_to("explore")
    shoot(user, "explore", user.window.workspaces.explore)


def show_methods(user: User) -> None:
    user.window.workspaces.switch_to("methods")
    comparison = user.window.workspaces.methods.comparison
    wait_until(lambda: "quadratic" in comparison.finding.text(), patience=STUDY_PATIENCE_S)
    table_and_timeline = comparison.table.parentWidget().parentWidget()
    shoot(user, "methods", table_and_timeline)


def show_capacity(user: User) -> None:
    user.open(RESOURCES / "examples" / "21-trombone.json")
    user.document.edit("choose", partial(set_setting, path="operation_chosen", value=True))
    user.document.edit("save", partial(save_design, name="Today"))
    longer = [
        route.replace(schemes=[route.schemes[0].replace(up_to=480)])
        for route in user.scenario.routes
    ]
    user.document.edit("lengthen", lambda scenario: scenario.replace(routes=longer))
    user.window.resize(1180, 700)
    user.window.workspaces.switch_to("capacity")
    capacity = user.window.workspaces.capacity
    operated = capacity.operated
    operated.tabs.setCurrentWidget(operated.designs)
    wait_until(
        lambda: "raises capacity" in operated.designs.verdict.text(), patience=STUDY_PATIENCE_S
    )
    shoot(user, "capacity", capacity.studies.parentWidget())


def show_chart(user: User) -> None:
    user.open(RESOURCES / "areas" / "2-trombones.json")
    user.flown()
    shoot(user, "chart", user.plan.splitters["chart"].widget(0))


def show_review(user: User) -> None:
    user.window.resize(*SMALL_WINDOW_PX)
    review = user.window.workspaces.show_review()
    review.open_example()
    wait_until(lambda: review.review is not None, patience=STUDY_PATIENCE_S)
    review.findings.tabs.setCurrentIndex(1)
    shoot(user, "review", user.window.workspaces.capacity)


def open_train(user: User) -> TrainWorkspace:
    user.window.resize(*TRAIN_WINDOW_PX)
    user.window.workspaces.switch_to("train")
    return user.window.workspaces.train


def fly_lesson(train: TrainWorkspace, title: str, commands: dict[int, str], until_s: int) -> None:
    """Start a scope lesson, and type each command at its second after the opening."""
    train.start(lesson(title))
    session = train.scope_session
    for second, command in (*commands.items(), (until_s, "")):
        time = session.exercise.opening + second
        while session.picture.now < time:
            session.run_clock(time - session.picture.now)
        train.scope.command.setText(command)
        QTest.keyClick(train.scope.command, Qt.Key.Key_Return)
    wait_until(lambda: not session.sequence_runner.busy)
    train.scope.refresh()


def show_timeline_lesson(user: User) -> None:
    train = open_train(user)
    train.start(lesson("A rush"))
    shoot(user, "train", train)


def show_scope(user: User) -> None:
    train = open_train(user)
    fly_lesson(train, "First on the scope", {0: "BRV47 S220"}, until_s=340)
    train.scope.position.choose("DLT85")
    shoot(user, "scope", train)


def show_vector(user: User) -> None:
    train = open_train(user)
    fly_lesson(train, "Vectors into a gap", {190: "BRV47 H080"}, until_s=305)
    shoot(user, "vector", train)


def show_class(user: User) -> None:
    """Three students play a lesson and sit an exam. One of them has watched the lesson first."""
    train = open_train(user)
    first = lesson("Two aircraft")
    exam = lesson("Speed only").replace(title="Week 1", exam=Exam.released_by("north wind"))
    train.archive.add_viewing(first, "Student 2")
    for number, margin_s in enumerate((5, 14, 30), 1):
        for exercise in (first, exam):
            attempt = played(exercise, with_margins(margin_s)).attempt
            attempt = attempt.replace(trainee=f"Student {number}", spent=90 + margin_s)
            attempt = with_precedents(attempt, (), train.archive.snapshot().viewings)
            train.archive.conclude(debrief(attempt, TrainingPlanner()).attempt)
    train.home.tabs.setCurrentWidget(train.home.instructor)
    train.home.instructor.table.selectRow(1)
    shoot(user, "class", train)


SCENES = {
    "drag": film_a_drag,
    "plan": show_plan,
    "explore": show_explore,
    "methods": show_methods,
    "capacity": show_capacity,
    "chart": show_chart,
    "review": show_review,
    "train": show_timeline_lesson,
    "scope": show_scope,
    "vector": show_vector,
    "class": show_class,
}
"""Each scene starts in a new window, as a new user finds it: on the paper's problem, solved."""


if __name__ == "__main__":
    create_application()
    for scene in sys.argv[1:] or SCENES:
        with tempfile.TemporaryDirectory() as home, MainThreadCollector():
            os.environ["MERGEPOINT_HOME"] = home
            user = User()
            user.window.welcome.hide()
            user.solved()
            SCENES[scene](user)
            user.leave()
