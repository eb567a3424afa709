"""The controls of the import dialog that say how a table is read."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QVBoxLayout, QWidget

from merge_gui.files.presets import presets
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.preview import Preview
from merge_gui.files.tables.times.dates import DATE_PARTS
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.views.importing.row_choices import RowChoices
from merge_gui.views.widgets.fields import NumberField
from solvers import CRITERIA
from solvers.validation import MAX_WINDOW

FIELD_TITLES = {
    "nominal": "Nominal time",
    "id": "Callsign",
    "date": "Date",
    "year": "Year",
    "month": "Month",
    "day": "Day of month",
    "type": "Aircraft type",
    "wake": "Wake class",
    "route": "Route",
    "pinned": "Pinned time",
    "earliest": "Earliest time",
    "latest": "Latest time",
    "accelerate": "Can gain",
    "decelerate": "Can lose",
    "early_weight": "Early weight",
    "late_weight": "Late weight",
}
_AUTOMATIC: dict[str, str | None] = {"Automatic": None}
NUMBER_FORMS = {
    "Seconds": "seconds",
    "Minutes": "minutes",
    "Times of day (1455)": "hhmm",
    "Days": "spreadsheet",
}
_DATES_OF = {"Arrival": "arrival", "Departure": "departure"}
DATE_ORDERS = {"Day first": "day-first", "Month first": "month-first"}
_ENCODINGS = {
    "UTF-8": "utf-8",
    "Cyrillic (1251)": "cp1251",
    "Western (1252)": "cp1252",
    "Central European (1250)": "cp1250",
    "Cyrillic (DOS 866)": "cp866",
}
_HEADER_ROWS_OFFERED = 20
# The controls stand in four forms, side by side. The first two hold the boxes of the columns.
_FORM_COUNT = 4
_READING_FORM = 2
_SCENARIO_FORM = 3
_COLUMN_BOXES_PER_FORM = 8


class ImportChoices(QWidget):
    """Lets the user choose each field's column, the formats, the defaults and the rows to keep."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._chosen_columns: dict[str, str] = {}
        self._forms = [QFormLayout() for _ in range(_FORM_COUNT)]
        self.columns = {
            field: self._add_box(index // _COLUMN_BOXES_PER_FORM, title, {})
            for index, (field, title) in enumerate(FIELD_TITLES.items())
        }
        self.rows = RowChoices()
        separations = {preset.title: preset.name for preset in presets()}
        criteria = {criterion.title: kind for kind, criterion in CRITERIA.items()}
        self.settings = {
            "time_format": self._add_box(
                _READING_FORM, "Bare numbers", {**_AUTOMATIC, **NUMBER_FORMS}
            ),
            "date_order": self._add_box(_READING_FORM, "Date order", {**_AUTOMATIC, **DATE_ORDERS}),
            "date_of": self._add_box(_READING_FORM, "Dates are of", {**_AUTOMATIC, **_DATES_OF}),
            "header_row": self._add_box(_READING_FORM, "Header", _AUTOMATIC),
            "encoding": self._add_box(_READING_FORM, "Encoding", {**_AUTOMATIC, **_ENCODINGS}),
            "sheet": self._add_box(_READING_FORM, "Sheet or list", {}),
            "separation": self._add_box(
                _SCENARIO_FORM, "Separation", {**_AUTOMATIC, **separations}
            ),
        }
        self.criterion = self._add_box(_SCENARIO_FORM, "Criterion", criteria)
        self.criterion.setCurrentIndex(self.criterion.findData("absolute"))
        self.limits = {
            "accelerate": self._add_limit_field("Default gain", ImportOptions().accelerate),
            "decelerate": self._add_limit_field("Default delay", ImportOptions().decelerate),
        }
        self._lay_out()
        for field, box in self.columns.items():
            box.activated.connect(partial(self._choose_column, field))
        for name in ("sheet", "encoding", "header_row"):
            self.settings[name].activated.connect(partial(self._forget_columns, name))
        for box in (*self.columns.values(), *self.settings.values(), self.criterion):
            box.activated.connect(self.changed)
        self.rows.changed.connect(self.changed)

    def options(self) -> ImportOptions:
        """Return the import options that the controls are set to."""
        options = ImportOptions(
            columns=dict(self._chosen_columns),
            accelerate=round(self.limits["accelerate"].value()),
            decelerate=round(self.limits["decelerate"].value()),
            **{name: box.currentData() for name, box in self.settings.items()},
        )
        return self.rows.applied_to(options)

    def show_preview(self, preview: Preview) -> None:
        """Offer the table's columns, show which were used, and focus any choice that is needed."""
        grid = preview.grid
        headers = preview.whole.headers if preview.whole else ()
        header_entries = {header: header for header in headers}
        for field, box in self.columns.items():
            taken = headers[preview.columns[field]] if field in preview.columns else ""
            fill(box, {"Choose…" if field == "nominal" else "–": ""} | header_entries, taken)
        self.rows.show_preview(preview)
        sheets = grid.sheets if grid else ()
        header = self.settings["header_row"]
        fill(self.settings["sheet"], {name: name for name in sheets}, grid.sheet if grid else None)
        first_rows = grid.rows[:_HEADER_ROWS_OFFERED] if grid else ()
        rows = {f"Row {row.number}": row.number for row in first_rows}
        fill(header, {**_AUTOMATIC, "None": 0, **rows}, header.currentData())
        for name, wanted in {
            "sheet": len(sheets) > 1,
            "encoding": not sheets,
            "header_row": not (grid and grid.headed),
            "date_of": preview.overnight,
        }.items():
            self._forms[_READING_FORM].setRowVisible(self.settings[name], wanted)
        if needed_box := (self.columns | self.settings).get(preview.open_option):
            needed_box.setFocus()

    def _choose_column(self, field: str, _index: int) -> None:
        self._chosen_columns[field] = self.columns[field].currentData()
        # A date comes either from one column or from three, so the later choice replaces the other.
        if field == "date":
            for part in DATE_PARTS:
                self._chosen_columns.pop(part, None)
        elif field in DATE_PARTS:
            self._chosen_columns.pop("date", None)

    def _forget_columns(self, setting: str, _index: int) -> None:
        self._chosen_columns.clear()
        self.rows.reset()
        if setting == "sheet":
            self.settings["header_row"].setCurrentIndex(0)

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        column = QVBoxLayout(self)
        row.setSpacing(14)
        for form in self._forms:
            form.setSpacing(4)
            row.addLayout(form, 1)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.rows)

    def _add_box(self, form: int, title: str, entries: Mapping[str, object]) -> QComboBox:
        box = choice_box(title, entries)
        self._forms[form].addRow(title, box)
        return box

    def _add_limit_field(self, title: str, seconds: int) -> NumberField:
        field = NumberField(title, 0, MAX_WINDOW, "s")
        field.setToolTip("For the rows that give no limit of their own")
        field.show_value(seconds)
        field.valueChanged.connect(self.changed)
        self._forms[_SCENARIO_FORM].addRow(title, field)
        return field
