"""The Allowance tab: how many more samples would be safe with more path stretching.

The allowance is the extra stretch, in seconds, that is added to the design.
"""

import dataclasses
from collections.abc import Callable, Iterator
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.views.capacity.peak_hour.allowance_plot import AllowancePlot
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import plain_label
from merge_gui.views.widgets.theme import themes
from solvers import ScenarioError
from solvers.studies.capacity import wording
from solvers.studies.capacity.allowance import AllowanceMap, map_allowance
from solvers.studies.capacity.designs import with_allowance
from solvers.studies.capacity.study import CapacityStudy
from solvers.studies.capacity.table import percent
from solvers.studies.workers import Stop, available_cores

_COLOUR_KEY = "Colour: samples that fail (%)."
_KEY = f"{_COLOUR_KEY} The line is the extra stretch needed. A click previews a sample."


class AllowanceQuestion(NamedTuple):
    """The input of the allowance study."""

    study: CapacityStudy
    """The peak-hour study, over its whole range of demands."""
    wanted: CapacityStudy
    """The same study at only the demand that the user typed."""


class AllowancePanel(StudyPanel[AllowanceQuestion, AllowanceMap]):
    """Maps failing samples by demand and allowance, and gives the least allowance for a demand.

    `study` returns the current peak-hour study, and `level` the share of samples that must be safe.
    """

    sample_chosen = Signal(object)

    def __init__(
        self,
        document: Document,
        study: Callable[[], CapacityStudy | None],
        level: Callable[[], float],
    ) -> None:
        super().__init__(document)
        self.found: AllowanceMap | None = None
        self._single_demand_map: AllowanceMap | None = None
        self._study, self._level = study, level
        self.demand = NumberField("Demand to carry", 0.1, 3600, "/h", decimals=1)
        self.demand.show_value(36)
        self.answer = plain_label(wrap=True, bold=True)
        self.plot = AllowancePlot()
        asking = QHBoxLayout()
        asking.addWidget(plain_label("Extra stretch needed for"))
        asking.addWidget(self.demand)
        asking.addWidget(self.answer, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 2, 0, 0)
        column.addLayout(asking)
        column.addWidget(self.plot, 1)
        column.addLayout(self.footer)
        self.demand.valueChanged.connect(self.restart_if_changed)
        self.plot.pointed.connect(self._describe_cell)
        self.plot.chosen.connect(self._open_sample)
        themes.changed.connect(self.draw)

    @property
    def current(self) -> AllowanceMap | None:
        """The map, if it belongs to the current study."""
        return self.found if self.found and self.found.study == self._study() else None

    def question(self) -> AllowanceQuestion | None:
        if (study := self._study()) is None:
            return None
        try:
            return AllowanceQuestion(
                study, dataclasses.replace(study, rates=(self.demand.value(),))
            )
        except ScenarioError:
            return None

    def begin(self, question: AllowanceQuestion | None) -> Study[AllowanceMap] | None:
        self._single_demand_map = None
        if question is None:
            self.found = None
            return None
        # If only the typed demand has changed, the finished map is still valid.
        mapped = self.current is not None and self.current.share_done == 1

        def work(stop: Stop) -> Iterator[AllowanceMap]:
            yield from map_allowance(question.wanted, stop=stop)
            if not mapped and not stop():
                yield from map_allowance(question.study, workers=available_cores(), stop=stop)

        return work

    def take(self, news: AllowanceMap) -> None:
        if self.asked is not None and news.study is self.asked.wanted:
            self._single_demand_map = news
        else:
            self.found = news

    def progress(self) -> tuple[float, str]:
        found, single = self.current, self._single_demand_map
        share = 0.9 * (found.share_done if found else 0) + 0.1 * (
            single.share_done if single else 0
        )
        if share < 1:
            return share, f"Allowance: {share:.0%} of the samples are judged. {_COLOUR_KEY}"
        if found and found.undecided:
            return 1, f"{_KEY} {found.undecided} samples may need less than shown."
        return 1, _KEY

    def draw(self) -> None:
        self.plot.show_map(self.found, self._level(), stale=self.current is None)
        waiting = "Mapping the allowance…" if self.question() else "No study is possible."
        self.plot.set_message("" if self.found and self.found.needs else waiting)
        self.answer.setText(self.answer_text())

    def answer_text(self) -> str:
        """Return the sentence about the allowance that the typed demand needs, or … while
        unknown.
        """
        single, question = self._single_demand_map, self.question()
        if single is None or question is None:
            return "…"
        if single.study != question.wanted or single.share_done < 1:
            return "…"
        (rate,) = single.study.rates
        return wording.allowance_text(rate, single.least_allowance(rate, self._level()))

    def _describe_cell(self, cell: tuple[float, int] | None) -> None:
        if cell is None or self.current is None:
            self.status.setText(self.progress()[1])
            return
        rate, allowance = cell
        share = self.current.safe_share(rate, allowance)
        self.status.setText(
            f"{rate:g} an hour with {allowance} s more: {percent(share.value)} safe "
            f"({percent(share.low)} to {percent(share.high)}). A click previews a sample."
        )

    def _open_sample(self, cell: tuple[float, int] | None) -> None:
        """Preview the safe sample that needs the most allowance, or a failed one if none is
        safe.
        """
        if cell is None or (found := self.current) is None:
            return
        rate, allowance = cell
        needs = {number: need.seconds for number, need in sorted(found.needs[rate].items())}
        carried = [number for number, seconds in needs.items() if seconds <= allowance]
        sample = found.study.sample(rate, max(carried or needs, key=needs.__getitem__))
        try:
            self.sample_chosen.emit(with_allowance(sample, allowance))
        except ScenarioError as error:
            self.status.setText(f"No sample: {error}.")
