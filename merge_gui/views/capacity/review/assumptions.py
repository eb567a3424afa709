"""The form in which the user overrules what a review assumes."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QPushButton, QWidget

from merge_gui.files.presets import presets
from merge_gui.files.recordings.reviewing import DEFAULT_HEAVY_SHARE, DEFAULT_SEPARATION
from merge_gui.state.settings import Settings
from merge_gui.views.capacity.review.columns_dialog import ColumnsDialog
from merge_gui.views.capacity.review.request import RecordingFiles, ReviewOutcome, ReviewRequest
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import tooltip
from solvers.studies.recordings.wording import landings_text

_ONE_INTERVAL = "uniform"
_DEFAULT_INTERVAL_S = 90.0
_MAX_INTERVAL_S = 300


class AssumptionsForm(QWidget):
    """Holds the columns, the unit of altitude, the airport, the separation and the mix.

    The last two stay when another recording is opened. The others belong to one recording.
    """

    changed = Signal()

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self._files = RecordingFiles(())
        self._outcome = ReviewOutcome(self._files)
        self.columns = QPushButton("Columns…")
        self.unit = choice_box("Altitudes", {})
        self.airport = choice_box("Airport", {})
        self.separation = choice_box("Separation", {})
        self.interval = NumberField("Interval", 1, _MAX_INTERVAL_S, "s")
        self.heavy = NumberField("Heavy aircraft", 0, 100, "%")
        self._lay_out()
        self._restore()
        self.columns.clicked.connect(self._ask_for_columns)
        self.unit.activated.connect(self._choose_unit)
        self.airport.activated.connect(self.changed)
        for signal in (
            self.separation.activated,
            self.interval.valueChanged,
            self.heavy.valueChanged,
        ):
            signal.connect(self._choose_spacing)
        self.begin(self._files)

    def begin(self, files: RecordingFiles, airport: int = 1) -> None:
        """Replace the choices that were made for the recording before."""
        self._files = files
        # The airports' names are not known until the files have been read.
        fill(self.airport, {str(airport): airport}, airport)
        self.show_outcome(ReviewOutcome(files))

    def request(self) -> ReviewRequest:
        """Return the review that the form asks for."""
        separation = self.separation.currentData()
        if separation == _ONE_INTERVAL:
            separation = str(round(self.interval.value()))
        airport = self.airport.currentData() or 1
        return ReviewRequest(self._files, airport, separation, self.heavy.value() / 100)

    def show_outcome(self, outcome: ReviewOutcome) -> None:
        """Show what was taken from the files, and only the controls that matter for them."""
        self._outcome = outcome
        recording = outcome.recording
        airports = {
            f"{each.name or 'Unnamed'} ({landings_text(len(each.landings))})": number
            for number, each in enumerate(recording.airports if recording else (), start=1)
        }
        if recording is not None:
            fill(self.airport, airports, self.airport.currentData())
        taken = recording and recording.altitude_unit
        chosen = self._files.altitude_unit
        automatic = f"Automatic: {taken}" if taken and not chosen else "Automatic"
        fill(self.unit, {automatic: None, "Feet": "feet", "Metres": "metres"}, chosen)
        self.columns.setEnabled(bool(outcome.layouts))
        self._show_relevant_rows()

    def _show_relevant_rows(self) -> None:
        outcome = self._outcome
        review = outcome.review
        is_log = review is not None and not review.airport.finals
        has_types = review is not None and review.spacing.usual_wake is not None
        has_one_interval = self.separation.currentData() == _ONE_INTERVAL
        self._form.setRowVisible(self.unit, bool(outcome.layouts) and not is_log)
        self._form.setRowVisible(self.airport, self.airport.count() > 1)
        self._form.setRowVisible(self.interval, has_one_interval)
        self._form.setRowVisible(self.heavy, not has_one_interval and not has_types)

    def _ask_for_columns(self) -> None:
        dialog = ColumnsDialog(self, self._outcome.layouts, self._files.options)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def use_columns() -> None:
            self._read_as(replace(self._files, options=dialog.options()))
            self.changed.emit()

        dialog.accepted.connect(use_columns)
        dialog.open()

    def _choose_unit(self) -> None:
        self._read_as(replace(self._files, altitude_unit=self.unit.currentData()))
        self.changed.emit()

    def _read_as(self, files: RecordingFiles) -> None:
        if files != self._files:
            # Read in another way, the files may hold other airports.
            self.airport.clear()
        self._files = files

    def _choose_spacing(self) -> None:
        self._settings.set("review/separation", self.separation.currentData())
        self._settings.set("review/interval", self.interval.value())
        self._settings.set("review/heavy", self.heavy.value())
        self._show_relevant_rows()
        self.changed.emit()

    def _restore(self) -> None:
        settings = self._settings
        separations = {preset.title: preset.name for preset in presets()}
        separations["One interval for all"] = _ONE_INTERVAL
        fill(self.separation, separations, settings.get("review/separation", DEFAULT_SEPARATION))
        self.interval.show_value(settings.get("review/interval", _DEFAULT_INTERVAL_S))
        self.heavy.show_value(settings.get("review/heavy", 100 * DEFAULT_HEAVY_SHARE))

    def _lay_out(self) -> None:
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        self.columns.setToolTip("See which column was taken for what, and change it")
        self._form.addRow(self.columns)
        for control, tip in (
            (self.unit, "The unit of the altitudes. The slope of the descents tells which it is."),
            (self.airport, "The airport to review. Tracks name it by latitude and longitude."),
            (self.separation, "The minimum that applied. The buffer is the gap less this."),
            (self.interval, "The minimum interval between any two landings."),
            (self.heavy, "The share of heavies, as there are no types. Heathrow has about 35 %."),
        ):
            control.setToolTip(tooltip(tip))
            self._form.addRow(control.accessibleName(), control)
