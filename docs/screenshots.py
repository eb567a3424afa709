"""Makes the manual's pictures from the real window: `python -m docs.screenshots`.

It needs the `docs` extra.
"""

import os
import tempfile
from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage

from merge_gui.app import create_application
from merge_gui.locations import RESOURCES
from merge_gui.state.examples import example_files
from merge_gui.state.garbage import MainThreadCollector
from merge_gui.training.exercises.lessons import lessons
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from tests.merge_gui.state.waiting import pause, wait_until
from tests.merge_gui.views.train.hands import start_lesson
from tests.merge_gui.views.user import User

IMAGES = Path(__file__).parent / "images"
LESSON, SCOPE_LESSON = 12, 17
DRAGGED, DRAG_SECONDS = 3, 200


def shoot(user: User, name: str) -> None:
    user.window.status.announce("")
    pause(600)
    user.window.grab().save(str(IMAGES / f"{name}.png"))


def film_a_drag(user: User) -> None:
    """One aircraft's nominal time is dragged there and back, and the optimum follows."""
    timeline, identity = user.timeline, user.scenario.ids[DRAGGED]
    nominal, frames = user.scenario.aircraft[DRAGGED].nominal, []
    user.press(timeline, start := timeline.handle_point(identity, TimeHandle.NOMINAL))
    for shift in (*range(0, DRAG_SECONDS, 8), *range(DRAG_SECONDS, 0, -8)):
        user.move(timeline, timeline.point_of(DRAGGED, nominal + shift))
        user.solved()
        pause(80)
        picture = user.window.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
        size, line = (picture.width(), picture.height()), picture.bytesPerLine()
        frames.append(Image.frombytes("RGB", size, bytes(picture.constBits()), "raw", "RGB", line))
    user.keys("Esc")
    user.release(timeline, start)
    user.document.select(())
    # One palette for all, so that only what moves is stored for each frame.
    palette = frames[len(frames) // 2].quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(IMAGES / "drag.gif", save_all=True, append_images=rest, duration=110, loop=0)


def tour(user: User) -> None:
    workspaces = user.window.workspaces
    user.window.welcome.hide()
    user.solved()
    shoot(user, "plan")
    film_a_drag(user)

    workspaces.switch_to("explore")
    shoot(user, "explore")

    workspaces.switch_to("plan")
    user.open(RESOURCES / "areas" / "2-trombones.json")
    user.flown()
    shoot(user, "chart")

    user.open(example_files()[0])
    workspaces.switch_to("methods")
    wait_until(lambda: "quadratic" in workspaces.methods.comparison.finding.text())
    shoot(user, "methods")

    user.open(RESOURCES / "examples" / "23-holding-stack.json")
    workspaces.switch_to("capacity")
    wait_until(lambda: workspaces.capacity.operated.progress()[0] == 1, patience=600)
    shoot(user, "capacity")

    workspaces.switch_to("train")
    train = workspaces.train
    train.watch(lessons()[SCOPE_LESSON - 1])
    wait_until(train.watching.isVisible)
    train.watching.replay.set_playing(False)
    train.watching.replay.slider.setValue(990)
    shoot(user, "scope")

    train.go_home()
    start_lesson(train, LESSON)
    shoot(user, "train")


if __name__ == "__main__":
    create_application()
    with tempfile.TemporaryDirectory() as home, MainThreadCollector():
        os.environ["MERGEPOINT_HOME"] = home
        tour(user := User())
        user.leave()
