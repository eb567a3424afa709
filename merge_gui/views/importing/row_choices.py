"""The controls of the import dialog that say which rows of a table are imported."""

from collections import Counter
from dataclasses import replace
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.preview import Preview
from merge_gui.files.tables.wording import TICK_BOXES
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.wording import format_count

_MAX_VALUES_OFFERED = 400


class RowChoices(QWidget):
    """Filters the rows by one column's value, by day and by status, and drops duplicates."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._preview = Preview()
        self.column = choice_box("Only rows where", {})
        self.test = choice_box("Is or is not", {"is": True, "is not": False})
        self.test.setMinimumContentsLength(4)
        self.value = choice_box("The filter's value", {})
        self.day = choice_box("Day", {})
        self.keep = QCheckBox(TICK_BOXES["keep_excluded"])
        self.drop_code_shares = QCheckBox(TICK_BOXES["drop_code_shares"])
        self.drop_repeats = QCheckBox(TICK_BOXES["drop_repeats"])
        row, ticks = QHBoxLayout(), QHBoxLayout()
        lines = QVBoxLayout(self)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.addLayout(row)
        lines.addLayout(ticks)
        for widget in (QLabel("Only rows where"), self.column, self.test, self.value):
            row.addWidget(widget, 1 if widget in (self.column, self.value) else 0)
        row.addSpacing(8)
        row.addWidget(QLabel("Day"))
        row.addWidget(self.day, 1)
        for tick in (self.drop_code_shares, self.drop_repeats, self.keep):
            ticks.addWidget(tick)
            ticks.addSpacing(8)
            tick.clicked.connect(self.changed)
        ticks.addStretch()
        self.column.activated.connect(self._offer_values)
        for box in (self.column, self.test, self.value, self.day):
            box.activated.connect(self.changed)

    def applied_to(self, options: ImportOptions) -> ImportOptions:
        """Return `options` with the row filters that the controls are set to."""
        header = self.column.currentData()
        value = self.value.currentData()
        condition = () if header is None or value is None else ((header, value),)
        day = self.day.currentData()
        must_match = self.test.currentData()
        return replace(
            options,
            where=condition if must_match else (),
            where_not=() if must_match else condition,
            day=date.fromisoformat(day) if day else None,
            keep_excluded=self.keep.isChecked(),
            drop_code_shares=self.drop_code_shares.isChecked(),
            drop_repeats=self.drop_repeats.isChecked(),
        )

    def show_preview(self, preview: Preview) -> None:
        """Offer the table's columns and days, and focus any choice that is needed."""
        self._preview = preview
        header_entries = (
            {header: header for header in preview.whole.headers} if preview.whole else {}
        )
        fill(self.column, {"(every row)": None, **header_entries}, self.column.currentData())
        for box in (self.test, self.value):
            box.setEnabled(self.column.currentData() is not None)
        days = {
            f"{day} ({format_count(count, 'row')})": str(day) for day, count in preview.days.items()
        }
        # Keep the chosen day in the list, even if the other filters leave it no rows.
        if (picked := self.day.currentData()) and picked not in days.values():
            days[picked] = picked
        fill(self.day, {"(every day)": None, **days}, picked)
        self.day.setEnabled(len(days) > 1 or picked is not None)
        for tick, count in (
            (self.keep, preview.excluded),
            (self.drop_code_shares, preview.code_shares),
            (self.drop_repeats, preview.repeats),
        ):
            tick.setEnabled(count > 0 or tick.isChecked())
        controls = {"dates": self.day, "where": self.column, "keep_excluded": self.keep}
        if preview.open_option in controls:
            controls[preview.open_option].setFocus()

    def reset(self) -> None:
        self.column.setCurrentIndex(0)
        self.day.setCurrentIndex(0)

    def _offer_values(self) -> None:
        table = self._preview.whole
        header = self.column.currentData()
        counts = Counter(table.values(table.headers.index(header)) if table and header else ())
        commonest = counts.most_common(_MAX_VALUES_OFFERED)
        values = {
            f"{value or '(empty)'} ({format_count(count, 'row')})": value
            for value, count in commonest
        }
        fill(self.value, values, None)
