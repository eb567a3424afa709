"""The top of the Operated tab: a card with two figures for each operation, and notes on them."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from merge_gui.views.capacity.headline import Headline
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers.studies.capacity.operated import operation_wording, wording
from solvers.studies.capacity.operated.study import OperatedFindings


class OperatedHeadlines(QWidget):
    """Shows the study's operation, and also the other named one until the user has chosen."""

    def __init__(self) -> None:
        super().__init__()
        self.main, self.other = (Headline("Operated capacity", "Landing rate") for _ in range(2))
        self.other.lines[2].hide()
        self.other.lines[0].hide()
        self.explanation = plain_label(operation_wording.TWO_FIGURES, wrap=True, muted=True)
        self.caution = plain_label(wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for widget in (self.main, self.other, self.explanation, self.caution):
            column.addWidget(widget)
        self.other.hide()
        self.caution.hide()

    def show_findings(self, findings: OperatedFindings | None, waiting: str, stale: bool) -> None:
        """Show the figures, greyed if `stale`. `waiting` says why one is missing."""
        self.other.setVisible(findings is not None and bool(findings.study.other_operations))
        if findings is None:
            self.main.show_waiting(waiting)
            self.main.show_second("…", "", final=False)
            self.caution.hide()
            return
        trial = findings.study.trial
        for card, each in zip(
            (self.main, self.other), (trial, *findings.study.other_operations), strict=False
        ):
            rate = wording.throughput_text(findings.throughputs.get(each))
            card.show_second(
                rate, operation_wording.operation_text(each.operation), final=not stale
            )
            provenance = operation_wording.provenance_text(each.operation)
            card.title.setToolTip(tooltip(f"{provenance} {operation_wording.DEPARTURES}"))
        self._show_main(findings, waiting, stale)
        self._show_other(findings, waiting, stale)
        cautions = wording.cautions(findings)
        self.caution.setText(" ".join(cautions))
        self.caution.setVisible(bool(cautions))
        self.caution.setEnabled(not stale)

    def _show_main(self, findings: OperatedFindings, waiting: str, stale: bool) -> None:
        if (found := findings.capacity or findings.rough) is None:
            self.main.show_waiting(waiting)
            return
        rate, basis = wording.rate_text(found), wording.basis_text(findings.study.trial)
        beside, limit = wording.beside_text(findings), wording.bottleneck_text(found)
        if findings.capacity is None:
            rate = f"about {rate}" if found.rate else rate
            limit = "A first figure, from a short run. The full run can give more or less."
        lines = (beside, limit, f"Out of date. {basis}" if stale else basis)
        self.main.show_figure(rate, lines, final=findings.capacity is not None and not stale)

    def _show_other(self, findings: OperatedFindings, waiting: str, stale: bool) -> None:
        if not findings.study.other_operations:
            return
        if (found := findings.capacity_of(findings.study.other_operations[0])) is None:
            self.other.show_waiting(waiting)
            return
        line = (
            f"95 % interval: {wording.interval_text(found)} · The tabs below use the cautious "
            "one until you choose an operation on the left."
        )
        self.other.show_figure(wording.rate_text(found), ("", line), final=not stale)
