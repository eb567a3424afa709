"""The editor for the percentage of each route and wake class in generated traffic."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from merge_gui.views.capacity.settings.form import show_unless_same
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import plain_label, set_colour, shorten, tooltip
from merge_gui.views.widgets.theme import themes
from solvers import Scenario, ScenarioError
from solvers.model.study.study import Mix, Study
from solvers.traffic.source import Shares, TrafficSource

_FIELDS_PER_ROW = 4
_TOTAL_TOLERANCE_PERCENT = 0.25


class SharesEditor(QWidget):
    """Shows the mix of the scenario's own aircraft, until the user types other shares."""

    edited = Signal(str, object)
    """Emitted with the setting's name in the study, and the shares by name."""

    def __init__(self) -> None:
        super().__init__()
        self.routes, self.wakes = MixRow("Routes"), MixRow("Wake classes")
        self._note = plain_label(wrap=True, muted=True)
        column = QVBoxLayout(self)
        for widget in (self._note, self.routes, self.wakes):
            column.addWidget(widget)
        column.addStretch()
        self.routes.edited.connect(lambda mix: self.edited.emit("route_shares", dict(mix)))
        self.wakes.edited.connect(lambda mix: self.edited.emit("wake_shares", dict(mix)))

    def show_mix(self, scenario: Scenario, study: Study, *, fixed: bool = False) -> None:
        """Show the shares. If `fixed`, show those of the scenario's aircraft, read-only."""
        note = "This day's own aircraft set the mix." if fixed else ""
        try:
            source = TrafficSource.of(scenario)
            routes, wakes = source.routes, source.wakes
        except ScenarioError as error:
            routes, wakes, note = (), (), f"There is no mix: {error}."
        for row, usual, typed in (
            (self.routes, routes, study.route_shares),
            (self.wakes, wakes, study.wake_shares),
        ):
            row.show_shares(usual, () if fixed else typed)
            row.setEnabled(not fixed)
            row.setHidden(not usual)
        self._note.setText(note)
        self._note.setHidden(not note)


class MixRow(QWidget):
    """A percentage field for each route or for each wake class, with their total."""

    edited = Signal(object)
    """Emitted with pairs of name and percentage, or with none to go back to the default."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.fields: dict[str | None, NumberField] = {}
        self.total = plain_label()
        self.reset = QPushButton("Reset to the scenario's mix", autoDefault=False)
        self.reset.setToolTip("Go back to the shares of the scenario's own aircraft")
        self.reset.clicked.connect(lambda: self.edited.emit(()))
        self._grid, heading = QGridLayout(), QHBoxLayout()
        for layout in (self._grid, heading):
            layout.setSpacing(8)
        self._grid.setColumnStretch(2 * _FIELDS_PER_ROW, 1)
        for widget in (plain_label(title, bold=True), self.total, self.reset):
            heading.addWidget(widget)
        heading.addStretch()
        heading.addStrut(self.reset.sizeHint().height())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addLayout(heading)
        column.addLayout(self._grid)

    def show_shares(self, usual: Shares, typed: Mix) -> None:
        """Show the `typed` percentages if any of them applies, and otherwise the `usual` shares."""
        shares = {name: 100 * share for name, share in usual}
        has_typed_shares = any(name in shares for name, _ in typed)
        if has_typed_shares:
            shares = {name: dict(typed).get(name, 0) for name in shares}
        if list(shares) != list(self.fields):
            self._rebuild(list(shares))
        for name, share in shares.items():
            self.fields[name].setMaximum(max(share, 100))
            show_unless_same(self.fields[name], share)
        total, theme = sum(shares.values()), themes.current
        whole = abs(total - 100) < _TOTAL_TOLERANCE_PERCENT
        self.total.setText(
            "Total 100 %" if whole else f"Total {total:.4g} %, so they count in proportion"
        )
        set_colour(self.total, theme.muted if whole else theme.caution)
        self.reset.setHidden(not has_typed_shares)

    def _rebuild(self, names: list[str | None]) -> None:
        while (item := self._grid.takeAt(0)) is not None:
            if (widget := item.widget()) is not None:
                widget.blockSignals(True)
                widget.hide()
                widget.deleteLater()
        self.fields = {}
        for place, name in enumerate(names):
            field = NumberField(f"Share of {name or 'none'}", 0, 100, "%", decimals=1)
            field.setToolTip(tooltip(field.accessibleName()))
            field.valueChanged.connect(self._emit_edited)
            self.fields[name] = field
            down, across = divmod(place, _FIELDS_PER_ROW)
            self._grid.addWidget(plain_label(shorten(name or "none", 14)), down, 2 * across)
            self._grid.addWidget(field, down, 2 * across + 1)

    def _emit_edited(self) -> None:
        self.edited.emit(tuple((name, field.value()) for name, field in self.fields.items()))
