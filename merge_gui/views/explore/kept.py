"""The Kept criteria tab: it compares the criteria stored in the scenario with the current one.

A criterion is the cost of moving an aircraft from its nominal time. The user keeps one under a
name, changes the current one, and sees how the optimal schedules differ.
"""

from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QInputDialog,
    QLineEdit,
    QTabWidget,
    QVBoxLayout,
)

from merge_gui.files.results.study_tables import ExportTable, schedules_table
from merge_gui.state.document import Document
from merge_gui.state.editing import criterion_edits
from merge_gui.views.explore.kept_findings import (
    CriterionFinding,
    KeptQuestion,
    figures_of,
    solve_each,
)
from merge_gui.views.explore.kept_table import KeptEntry, KeptTable
from merge_gui.views.explore.trade_off import Candidate, TradeOff
from merge_gui.views.panels.study_panel import Study, StudyPanel
from merge_gui.views.plots.criterion.panel import CriterionPanel
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.traffic.timeline import Mode, Timeline
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.text import shorten
from merge_gui.wording import describe_criterion, describe_problem
from solvers import BlockMemory, Criterion, Result, Status
from solvers.criteria import NamedCriterion
from solvers.studies.comparison import DOES_NOT_APPLY

_CURRENT_LABEL = "Current"
_CURRENT_ROW = 0


class KeptPanel(StudyPanel[KeptQuestion, CriterionFinding]):
    """Shows the optimal schedule and its figures for the current criterion and each kept one.

    It always uses the exact method, whichever method is selected in Plan.
    """

    def __init__(self, document: Document, criterion: CriterionPanel) -> None:
        """`criterion` is the panel beside this one, which draws the chosen criterion's curve."""
        super().__init__(document)
        self.criterion = criterion
        self._findings: dict[Criterion, CriterionFinding] = {}
        self._solved_for: KeptQuestion | None = None
        self._chosen_name = ""
        self._last_current_result: Result | None = None
        self._block_memory = BlockMemory()
        self.name = QLineEdit()
        self.name.setAccessibleName("Name for the kept criterion")
        self.keep = push_button("Keep current", "Store the criterion in the file, for comparing.")
        self.use = push_button("Use", "Make the chosen criterion the current one.")
        self.rename = push_button("Rename…", "Give the chosen criterion another name.")
        self.forget = push_button("Forget", "Drop the chosen criterion from the file.")
        self.table = KeptTable()
        self.timeline = Timeline(Mode.READ_ONLY)
        self.trade_off = TradeOff()
        self.views = QTabWidget(documentMode=True)
        self._lay_out()
        self.keep.clicked.connect(self._keep)
        self.name.returnPressed.connect(self._keep)
        self.use.clicked.connect(self._use)
        self.rename.clicked.connect(self._rename)
        self.forget.clicked.connect(self._forget)
        self.table.itemSelectionChanged.connect(self._on_row_selected)
        self.trade_off.chosen.connect(self._adopt)
        self.timeline.selection_requested.connect(document.select)
        document.selection_changed.connect(self.restart_if_changed)
        document.loaded.connect(self._on_document_loaded)
        DataExportEntry(self.table, "Kept criteria", self._figures_table)
        DataExportEntry(self.timeline, "Schedules", self._schedules_table)

    @property
    def chosen(self) -> NamedCriterion | None:
        """The kept criterion of the selected row, else the one that was kept last, else None."""
        kept = self.document.scenario.kept_criteria
        return next((k for k in kept if k.name == self._chosen_name), kept[-1] if kept else None)

    def question(self) -> KeptQuestion:
        return KeptQuestion.of(self.document.scenario)

    def begin(self, question: KeptQuestion | None) -> Study[CriterionFinding] | None:
        if question is None:
            return None
        same_traffic = self._solved_for is not None and self._solved_for.traffic == question.traffic
        self._solved_for = question
        self._findings = {
            criterion: finding
            for criterion, finding in self._findings.items()
            if same_traffic and finding.settled and criterion in question.criteria
        }
        wanted = [each for each in question.criteria if each not in self._findings]
        return partial(solve_each, question.traffic, wanted, self._block_memory)

    def take(self, news: CriterionFinding) -> None:
        self._findings[news.criterion] = news

    def progress(self) -> tuple[float, str]:
        entries, chosen = self.entries(), self._chosen_row()
        if any(each.status == Status.INFEASIBLE for each in entries):
            return 1, "Proved: no safe schedule exists, whatever the criterion."
        settled = sum(each.status in (Status.OPTIMAL, DOES_NOT_APPLY) for each in entries)
        if settled < len(entries):
            return settled / len(entries), "Not everything is proved optimal yet."
        if chosen == _CURRENT_ROW:
            return 1, "Keep this criterion, then change it on the left to see what the change does."
        if (current := entries[0].result) is None or (kept := entries[chosen].result) is None:
            return 1, entries[chosen].about
        one, other = (each.passes or each.times or () for each in (current, kept))
        moved = sum(a != b for a, b in zip(one, other, strict=True))
        name = shorten(entries[chosen].name, 28)
        return (
            1,
            f"Proved optimal. The schedules differ for {moved} of {len(one)} aircraft. "
            f"The dashed curve is {name}.",
        )

    def entries(self) -> list[KeptEntry]:
        """Return a table row for the current criterion, and then one for each kept criterion."""
        scenario, solved = self.document.scenario, self._solved_for
        named = [NamedCriterion(_CURRENT_LABEL, scenario.criterion), *scenario.kept_criteria]
        fresh = solved is not None and solved.traffic == self.question().traffic
        findings = [self._findings.get(each.criterion) if fresh else None for each in named]
        results = [None if each is None else each.result for each in findings]
        entries = []
        for each, found, result, figures in zip(
            named, findings, results, figures_of(results, scenario.criterion), strict=True
        ):
            status, about = "", describe_criterion(each.criterion)
            if result is not None:
                status = result.status.value
            elif found is not None:
                status, about = DOES_NOT_APPLY, found.objection
            entries.append(KeptEntry(each.name, each.criterion, status, about, result, figures))
        return entries

    def describe_study(self) -> str:
        scenario = self.document.scenario
        kept = (
            f"{each.name}: {describe_criterion(each.criterion)}." for each in scenario.kept_criteria
        )
        return "\n".join([describe_problem(scenario), *kept])

    def draw(self) -> None:
        scenario = self.document.scenario
        entries = self.entries()
        chosen = self._chosen_row()
        self.name.setPlaceholderText(f"Name (optional): {criterion_edits.unused_name(scenario)}")
        for button in (self.use, self.rename, self.forget):
            button.setEnabled(chosen != _CURRENT_ROW)
        self.table.show_entries(entries, chosen)
        current, *kept = entries
        # A current criterion that is also kept is plotted once, under its kept name.
        is_kept = any(each.criterion == current.criterion for each in kept)
        candidates = [
            Candidate(each.name, each.criterion, each.figures, each.status == Status.OPTIMAL)
            for each in (kept if is_kept else entries)
            if each.figures
        ]
        self.trade_off.show_candidates(candidates, scenario.criterion, stale=False)
        curve = entries[chosen].criterion if chosen != _CURRENT_ROW else None
        if curve != self.criterion.plot.reference:
            self.criterion.show_reference(curve)
        self._show_schedules(current.result, entries[chosen] if chosen != _CURRENT_ROW else None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.criterion.show_reference(None)
        super().hideEvent(event)

    def _show_schedules(self, current: Result | None, kept: KeptEntry | None) -> None:
        if current is not None:
            self._last_current_result = current
        shown = self._last_current_result
        passes = None
        if shown is not None:
            passes = dict(zip(shown.scenario.ids, shown.passes or (), strict=False))
        self.timeline.show_schedule(
            self.document.scenario,
            shown.schedule if shown else None,
            label=_CURRENT_LABEL,
            stale=current is None,
            passes=passes,
        )
        if kept is None or kept.result is None:
            self.timeline.set_overlays({})
        else:
            name = shorten(kept.name, 20)
            self.timeline.set_overlays({name: kept.result.schedule}, {name: kept.result.passes})
        self.timeline.set_selection(self.document.selection)

    def _chosen_row(self) -> int:
        """Return the table row of the chosen criterion, or of the current one if none is kept."""
        if (chosen := self.chosen) is None:
            return _CURRENT_ROW
        return self.document.scenario.kept_criteria.index(chosen) + 1

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        buttons.addWidget(self.name, 2)
        buttons.addWidget(self.keep)
        buttons.addStretch(1)
        for button in (self.use, self.rename, self.forget):
            buttons.addWidget(button)
        self.views.addTab(self.timeline, "Schedules")
        self.views.addTab(self.trade_off, "Trade-off")
        column = QVBoxLayout(self)
        column.addLayout(buttons)
        column.addWidget(self.table)
        column.addWidget(self.views, 1)
        column.addLayout(self.footer)

    def _on_row_selected(self) -> None:
        kept, row = self.document.scenario.kept_criteria, self.table.currentRow()
        if 1 <= row <= len(kept):
            self._chosen_name = kept[row - 1].name
            self.restart_if_changed()

    def _keep(self) -> None:
        name = self.name.text().strip() or criterion_edits.unused_name(self.document.scenario)
        self._chosen_name = name
        if self.document.edit(f"Keep {name}", partial(criterion_edits.keep, name=name)):
            self.name.clear()

    def _use(self) -> None:
        if (chosen := self.chosen) is not None:
            self._adopt(chosen)

    def _adopt(self, one: NamedCriterion | Candidate) -> None:
        self.document.edit(f"Use {one.name}", lambda was: was.replace(criterion=one.criterion))

    def _rename(self) -> None:
        if (chosen := self.chosen) is None:
            return
        name, agreed = QInputDialog.getText(self, "Rename the criterion", "Name", text=chosen.name)
        change = partial(criterion_edits.rename, name=chosen.name, new_name=name.strip())
        if agreed and self.document.edit(f"Rename {chosen.name}", change):
            self._chosen_name = name.strip()
            self.restart_if_changed()

    def _forget(self) -> None:
        if (chosen := self.chosen) is not None:
            self.document.edit(
                f"Forget {chosen.name}", partial(criterion_edits.forget, name=chosen.name)
            )

    def _figures_table(self) -> ExportTable | None:
        return self.table.numbers

    def _schedules_table(self) -> ExportTable | None:
        return schedules_table((each.name, each.result) for each in self.entries())

    def _on_document_loaded(self) -> None:
        self._last_current_result = None
        self.timeline.show_schedule(self.document.scenario)
        self.timeline.fit()
