"""The Carry a demand tab: how much more stretch or holding each route needs for a given demand."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.editing.study_edits import set_setting, study_of
from merge_gui.views.capacity.question import CachedQuestion
from merge_gui.views.capacity.settings.form import show_unless_same
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import plain_label
from solvers import Scenario
from solvers.model.study import study as saved
from solvers.model.study.settings import MAX_RATE
from solvers.studies.capacity.operated.remedies import Remedies, find_remedies
from solvers.studies.capacity.operated.tables import MEANS, remedies_table
from solvers.studies.capacity.operated.trial import Trial
from solvers.studies.capacity.operated.wording import remedies_text
from solvers.studies.workers import available_cores

_PROMPT = "Type a demand, to learn how much more stretch or how many more laps each route needs."


class DemandQuestion(NamedTuple):
    """The input of the search: the design, the study's settings, and the demand per hour."""

    scenario: Scenario
    settings: saved.Study
    rate: float


class RemediesPanel(StudyPanel[DemandQuestion, Remedies]):
    """Finds the changes that let the design carry a typed demand, and applies them on request."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._found: Remedies | None = None
        self._question = CachedQuestion(document, _demand_question)
        self.demand = NumberField("Demand to carry", 0, MAX_RATE, "/h", decimals=1)
        self.demand.setSpecialValueText("none")
        self.answer = plain_label(wrap=True)
        self.table = FiguresTable("What each route needs")
        self.apply = {means: QPushButton(f"Apply the {means}") for means in MEANS}
        asking = QHBoxLayout()
        asking.addWidget(plain_label("Demand to carry", bold=True))
        asking.addWidget(self.demand)
        asking.addStretch()
        for means, button in self.apply.items():
            asking.addWidget(button)
            button.setToolTip("Make every change in that column, as one step that can be undone")
            button.clicked.connect(lambda _=False, means=means: self._apply(means))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 2, 0, 0)
        column.addLayout(asking)
        column.addWidget(self.answer)
        column.addWidget(self.table, 1)
        column.addStretch()
        column.addLayout(self.footer)
        self.demand.valueChanged.connect(self._set_demand)

    @property
    def current(self) -> Remedies | None:
        """The remedies, if they belong to the current design and demand."""
        return self._found if self.asked is not None and self.asked == self.question() else None

    def question(self) -> DemandQuestion | None:
        return self._question.asked

    def begin(self, question: DemandQuestion | None) -> Study[Remedies] | None:
        if question is None:
            return None
        self._found = None
        scenario, settings, rate = question
        workers = available_cores()
        return lambda stop: find_remedies(scenario, rate, settings, workers=workers, stop=stop)

    def take(self, news: Remedies) -> None:
        self._found = news

    def progress(self) -> tuple[float, str]:
        share = self._found.share_done if self._found else 0
        return share, "Trying longer delay schemes on the study's traffic…" if share < 1 else ""

    def draw(self) -> None:
        found, question = self.current, self.question()
        show_unless_same(self.demand, study_of(self.document.scenario).demand or 0)
        if found is None or question is None:
            self.answer.setText(self._question.obstacle or ("…" if question else _PROMPT))
            self.table.show_rows((), ())
        else:
            self.answer.setText(remedies_text(found, question.settings.limits))
            self.table.show_rows(*remedies_table(found, question.scenario))
        self.table.setVisible(self.table.rowCount() > 0)
        for means, button in self.apply.items():
            remedy = found.by_means.get(means) if found else None
            button.setEnabled(remedy is not None and remedy.scenario is not None)

    def _set_demand(self, rate: float) -> None:
        change = partial(set_setting, path="demand", value=rate or None)
        self.document.edit("change the demand to carry", change)

    def _apply(self, means: str) -> None:
        remedy = self.current.by_means.get(means) if self.current else None
        if remedy is not None and (changed := remedy.scenario) is not None:
            self.document.edit(f"apply the {means}", lambda now: changed.replace(study=now.study))


def _demand_question(scenario: Scenario) -> DemandQuestion | None:
    study = study_of(scenario)
    if study.demand is None:
        return None
    Trial.of(scenario, study).check_rate(study.demand)
    # Clear the settings that do not affect the answer, so that changing them restarts nothing.
    settings = study.replace(
        designs=(),
        baseline=None,
        operation_chosen=False,
        growth=0,
        peak_hour=saved.Study().peak_hour,
    )
    return DemandQuestion(scenario.replace(study=None), settings, study.demand)
