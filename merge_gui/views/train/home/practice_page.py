"""The Practice tab, which generates an exercise from a difficulty, a kind and a seed."""

import random
from collections.abc import Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from merge_gui.state.tasks import TaskRunner
from merge_gui.training.authoring.practice import DIFFICULTIES, Difficulty, practice
from merge_gui.training.authoring.scope_practice import (
    SCOPE_DIFFICULTIES,
    ScopeDifficulty,
    scope_practice,
)
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import LARGEST_SEED
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.views.train.home.briefing import BriefingPanel
from merge_gui.views.train.planner_work import planner_work
from merge_gui.views.train.widgets.controls import button, with_accessible_name
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label

_EXPLANATION = (
    "Fresh traffic as often as you like. It can always be solved, and never by doing nothing.\n\n"
    "To give a whole class the same traffic, tell them the difficulty, the kind and the seed."
)
# A random seed has at most four digits, so that it is easy to dictate to a class.
_MAX_RANDOM_SEED = 9999
# Indexes in the Kind box.
_LIVE_INDEX = 1
_SCOPE_INDEX = 2


class PracticePage(QWidget):
    """Generates a practice exercise in the background whenever a setting changes."""

    def __init__(self) -> None:
        super().__init__()
        self.runner = TaskRunner(self)
        self.briefing = BriefingPanel()
        self.difficulty = QComboBox()
        self.kind = QComboBox()
        self._list_difficulties(DIFFICULTIES)
        self.difficulty.setMinimumContentsLength(12)
        self.difficulty.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.addItems(["Planning", "Live", "Scope"])
        self.seed = with_accessible_name(QSpinBox(minimum=1, maximum=LARGEST_SEED, value=1), "Seed")
        self.seed.setToolTip("The number from which the traffic is made")
        self.new_button = button("New traffic", "Pick another seed at random", self.draw_seed)
        form = QFormLayout()
        form.addRow("Difficulty", self.difficulty)
        form.addRow("Kind", self.kind)
        form.addRow("Seed", row(self.seed, self.new_button, None))
        words = plain_label(_EXPLANATION, wrap=True)
        side = column(
            HeadingLabel("Endless practice", 1.2), words, form, TaskBar(self.runner), None
        )
        side.setSpacing(12)
        page = row(widget_with(side, 12), self.briefing)
        page.setStretch(0, 2)
        page.setStretch(1, 3)
        page.setContentsMargins(6, 6, 6, 6)
        self.setLayout(page)
        for signal in (self.difficulty.activated, self.kind.activated, self.seed.valueChanged):
            signal.connect(self._generate)
        self.runner.finished.connect(self._show)

    def draw_seed(self) -> None:
        """Set a random seed that differs from the current one."""
        step = random.randrange(_MAX_RANDOM_SEED - 1)
        self.seed.setValue((self.seed.value() + step) % _MAX_RANDOM_SEED + 1)

    def showEvent(self, event: QShowEvent) -> None:
        if self.briefing.exercise is None and not self.runner.busy:
            self._generate()

    def _generate(self) -> None:
        kind = self.kind.currentIndex()
        self._list_difficulties(SCOPE_DIFFICULTIES if kind == _SCOPE_INDEX else DIFFICULTIES)
        level = self.difficulty.currentIndex()
        seed = self.seed.value()
        self.briefing.show_message(
            "Practice", "Making traffic, and checking that it can be solved…"
        )

        def generate(planner: TrainingPlanner) -> Exercise:
            if kind == _SCOPE_INDEX:
                return scope_practice(SCOPE_DIFFICULTIES[level], seed, planner)
            return practice(DIFFICULTIES[level], seed, live=kind == _LIVE_INDEX, planner=planner)

        self.runner.start(planner_work(generate))

    def _list_difficulties(self, difficulties: Sequence[Difficulty | ScopeDifficulty]) -> None:
        """Offer these difficulties, and keep the chosen place in the list as nearly as possible."""
        chosen = max(self.difficulty.currentIndex(), 0)
        self.difficulty.clear()
        self.difficulty.addItems([f"{each.name}: {each.summary}" for each in difficulties])
        self.difficulty.setCurrentIndex(min(chosen, len(difficulties) - 1))

    def _show(self, exercise: object) -> None:
        if isinstance(exercise, Exercise):
            self.briefing.show_exercise(exercise)
        elif isinstance(exercise, Unsolvable):
            self.briefing.show_message("Practice", "This seed gives no traffic. Press New traffic.")
        else:
            self.briefing.show_message("Practice", "Stopped. Press New traffic to go on.")
