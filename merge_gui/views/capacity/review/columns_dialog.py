"""The dialog in which the user says which column of a recording holds what."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from merge_gui.files.recordings.columns import LOG_FIELDS, TRACK_FIELDS
from merge_gui.files.recordings.layout import Layout
from merge_gui.files.tables.options import ImportOptions
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.views.importing.choices import DATE_ORDERS, NUMBER_FORMS

_KINDS = {"A landing log": "log", "Tracks": "tracks"}
_FIELDS_OF_KIND = {"log": LOG_FIELDS, "tracks": TRACK_FIELDS}
_FIELD_TITLES = {
    "landing": "Landing time",
    "time": "Time",
    "id": "Flight",
    "runway": "Runway",
    "entry": "Entry time at 40 NM",
    "bearing": "Entry bearing",
    "route": "Route",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "position": "Position, as one column",
    "altitude": "Altitude",
    "ground": "On the ground",
    "callsign": "Callsign",
    "type": "Aircraft type",
    "wake": "Wake class",
    "date": "Date",
    "airport": "Airport",
}
_BOX_WIDTH_LETTERS = 28


class ColumnsDialog(QDialog):
    """Offers the headers of `layouts` for each field, starting from the choices in `options`."""

    def __init__(self, parent: QWidget, layouts: Sequence[Layout], options: ImportOptions) -> None:
        super().__init__(parent)
        self.setWindowTitle("Columns of the recording")
        # Tracks may come with a table of types, whose columns matter less.
        ranked = sorted(layouts, key=lambda layout: layout.kind != "tracks")
        self._found_kind = "tracks" if ranked[0].kind == "tracks" else "log"
        self._form = QFormLayout(self)
        self.kind = self._add_box("The files hold", dict(_KINDS), self._kind_chosen_in(options))
        headers = {header: header for layout in ranked for header in layout.head.headers if header}
        self.columns = {
            field: self._add_box(
                title,
                {_automatic_text(ranked, field): None, "Not used": "", **headers},
                options.columns.get(field),
            )
            for field, title in _FIELD_TITLES.items()
        }
        self.time_format = self._add_box(
            "Bare numbers", {"Automatic": None, **NUMBER_FORMS}, options.time_format
        )
        self.date_order = self._add_box(
            "Date order", {"Automatic": None, **DATE_ORDERS}, options.date_order
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._form.addRow(buttons)
        buttons.addButton("Review", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        self._form.setVerticalSpacing(4)
        self._form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.kind.currentIndexChanged.connect(self._show_fields_of_kind)
        self._show_fields_of_kind()

    def options(self) -> ImportOptions:
        """Return the options that the boxes are set to."""
        kind = self.kind.currentData()
        fields = _FIELDS_OF_KIND[kind]
        headers = {field: self.columns[field].currentData() for field in fields}
        columns = {field: header for field, header in headers.items() if header is not None}
        if kind != self._found_kind:
            # The columns of the other kind would have the files recognised as that again.
            columns |= {
                each: "" for each in _FIELDS_OF_KIND[self._found_kind] if each not in fields
            }
        return ImportOptions(
            columns=columns,
            time_format=self.time_format.currentData(),
            date_order=self.date_order.currentData(),
        )

    def _kind_chosen_in(self, options: ImportOptions) -> str:
        """Return the kind whose own fields the options leave in use."""
        left_out = {field for field, header in options.columns.items() if not header}
        if left_out >= {*LOG_FIELDS} - {*TRACK_FIELDS}:
            return "tracks"
        return "log" if left_out >= {*TRACK_FIELDS} - {*LOG_FIELDS} else self._found_kind

    def _add_box(self, title: str, entries: dict[str, str | None], current: object) -> QComboBox:
        box = choice_box(title, entries)
        box.setMinimumContentsLength(_BOX_WIDTH_LETTERS)
        fill(box, entries, current)
        self._form.addRow(title, box)
        return box

    def _show_fields_of_kind(self) -> None:
        for field, box in self.columns.items():
            self._form.setRowVisible(box, field in _FIELDS_OF_KIND[self.kind.currentData()])


def _automatic_text(layouts: Sequence[Layout], field: str) -> str:
    for layout in layouts:
        if field in layout.columns:
            return f"Automatic: {layout.head.headers[layout.columns[field]]}"
    return "Automatic"
