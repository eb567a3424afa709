"""The column beside a review: where the recording comes from, what it assumes, and its uses."""

from datetime import date

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from merge_gui.state.settings import Settings
from merge_gui.views.capacity.review.assumptions import AssumptionsForm
from merge_gui.views.importing.boxes import choice_box, fill
from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.text import plain_label
from solvers.studies.recordings.review import Review
from solvers.studies.recordings.wording import landings_text

_SECTION_GAP_PX = 8


class ReviewSideBar(QWidget):
    """Holds the controls of a review. `ReviewPanel` gives the buttons their work."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.open_files = push_button(
            "Open files…", "Landing logs or ADS-B tracks; choose any number"
        )
        self.open_folder = push_button("Open a folder…", "All the logs or tracks in a folder")
        self.example = push_button(
            "Try an invented recording", "A morning that Mergepoint's own flight model flew"
        )
        self.import_list = push_button(
            "Import as an arrival list…", "Plan this table's flights, instead of reviewing them"
        )
        self.assumptions = AssumptionsForm(settings)
        self.use_here = push_button(
            "Use for this study",
            "Give the open scenario's study the measured buffer and delivery error",
        )
        self.use_elsewhere = push_button(
            "Use for another scenario…",
            "Open a scenario or an airport, and give its study the measured operation",
        )
        self.day = choice_box("Day", {})
        self.open_day = push_button(
            "Open in Plan", "Solve this day, with the recorded times marked beside the optimum"
        )
        self.exercise = push_button(
            "Make an exercise…", "A timeline exercise of this day's busiest half-hour"
        )
        self.export_log = push_button("Landing log…", "A row for each landing, as CSV or XLSX")
        self.export_report = push_button(
            "PDF report…", "The figures, the plots and what they assume"
        )
        self._lay_out()
        self.import_list.hide()
        self.offer_uses(None)

    def begin(self, day: str) -> None:
        """Empty the list of days but for `day`, which stays chosen if the next review has it."""
        fill(self.day, {day: day}, day)
        self.import_list.hide()

    def list_days(self, review: Review) -> None:
        """List the days of `review`. The chosen day stays, or else the busiest is chosen."""
        days = {
            f"{day}, {landings_text(each.landings)}": str(day) for day, each in review.days.items()
        }
        chosen = self.day.currentData()
        fill(self.day, days, chosen if chosen in days.values() else str(review.busiest_day))

    @property
    def chosen_day(self) -> date:
        return date.fromisoformat(self.day.currentData())

    def offer_uses(self, review: Review | None) -> None:
        """Enable what can be done with `review`, which is None while there is none."""
        for control in (
            self.day,
            self.open_day,
            self.exercise,
            self.export_log,
            self.export_report,
        ):
            control.setEnabled(review is not None)
        for control in (self.use_here, self.use_elsewhere):
            control.setEnabled(review is not None and review.operation is not None)

    def _lay_out(self) -> None:
        day = QFormLayout(day_row := QWidget())
        day.setContentsMargins(0, 0, 0, 0)
        day.addRow("Day", self.day)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 4)
        column.setSpacing(4)
        for title, widgets in {
            "Recording": (_row(self.open_files, self.open_folder), self.example, self.import_list),
            "What is assumed": (self.assumptions,),
            "The measured operation": (self.use_here, self.use_elsewhere),
            "One day": (day_row, _row(self.open_day, self.exercise)),
            "Export": (_row(self.export_log, self.export_report),),
        }.items():
            column.addWidget(plain_label(title, bold=True))
            for widget in widgets:
                column.addWidget(widget)
            column.addSpacing(_SECTION_GAP_PX)
        column.addStretch()


def _row(*buttons: QPushButton) -> QWidget:
    row = QHBoxLayout(holder := QWidget())
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(4)
    for button in buttons:
        row.addWidget(button)
    return holder
