"""The column of settings on the left of the Capacity workspace."""

from functools import partial

from PySide6.QtWidgets import QLabel, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.editing.study_edits import set_setting, study_of
from merge_gui.views.capacity.settings.form import MAX_DURATION_MIN, PatternForm, SettingsForm
from merge_gui.views.capacity.settings.operation import OperationChooser
from merge_gui.views.capacity.settings.shares import SharesEditor
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.disclosure import Disclosure
from merge_gui.views.widgets.fields import NumberField
from solvers.model.study.settings import MAX_RATE, MAX_SAMPLES
from solvers.model.study.study import MAX_HOURS
from solvers.studies.capacity.operated.tables import MEANINGS

_RATE_LIMITS = (0.1, MAX_RATE)


class StudyForm(DocumentView):
    """The settings of the document's capacity study. Each change is an undoable edit."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.traffic = _traffic_form()
        self.operation = OperationChooser(document)
        self.shares = SharesEditor()
        """The editor of the traffic mix. This form keeps it up to date; the workspace places it."""
        self._operated_forms = (_operation_form(), _limits_form())
        self._peak_hour = _peak_hour_form()
        self._forms = (self.traffic, *self._operated_forms, self._peak_hour)
        self._for_peak_hour = False
        self.advanced = Disclosure("Operation and limits")
        self.advanced.setToolTip(
            "How the traffic is managed, and the limits that the capacity must keep"
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 2, 6, 0)
        for form in self._forms:
            column.addWidget(form)
            form.edited.connect(self._edit)
        column.insertWidget(1, self.operation)
        column.insertWidget(2, self.advanced)
        column.addStretch()
        self.advanced.toggled.connect(self.refresh)
        self.shares.edited.connect(self._edit)
        self.refresh()

    @property
    def fields(self) -> dict[str, NumberField]:
        """All number fields, by the path of their setting."""
        return {path: field for form in self._forms for path, field in form.fields.items()}

    def show_peak_hour(self, shown: bool) -> None:
        """Show the peak hour's settings if `shown`, and otherwise those of the operated study."""
        self._for_peak_hour = shown
        self.refresh()

    def refresh(self) -> None:
        study, peak = study_of(self.document.scenario), self._for_peak_hour
        day = study.day and not peak
        traffic = self.traffic
        for form in self._forms:
            form.show_study(study)
        for form in self._operated_forms:
            form.setHidden(peak or not self.advanced.isChecked())
        self.operation.show_study(study)
        self.operation.setHidden(peak)
        self.advanced.setHidden(peak)
        self._peak_hour.setHidden(not peak)
        traffic.show_pattern_rows(None if day else study.pattern.kind)
        traffic.rows.setRowVisible(traffic.choices["day"], not peak)
        traffic.rows.setRowVisible(traffic.fields["hours"], not peak)
        traffic.rows.setRowVisible(traffic.fields["growth"], day)
        self.shares.show_mix(self.document.scenario, study, fixed=day)
        self._align_fields()

    def _align_fields(self) -> None:
        labels = [
            label for form in self._forms for label in form.findChildren(QLabel) if label.buddy()
        ]
        widest = max(self.fontMetrics().horizontalAdvance(label.text()) for label in labels)
        for label in labels:
            label.setMinimumWidth(widest)

    def _edit(self, path: str, value: object) -> None:
        if not self.document.edit("change the study", partial(set_setting, path=path, value=value)):
            self.refresh()


def _traffic_form() -> PatternForm:
    form = PatternForm("Traffic")
    tip = "Generated traffic, or the scenario's own aircraft, such as an imported day."
    form.add_choice("day", "Source", tip, {False: "Generated", True: "This day"})
    tip = "The day is also tested with this percentage more flights."
    form.add_number("growth", "Grown by", tip, (-99, 1000), "%", decimals=1)
    form.add_pattern()
    tip = "Hours simulated at each demand. Four times as many halve the confidence interval."
    form.add_number("hours", "Length", tip, (0.1, MAX_HOURS), "h", decimals=1)
    return form


def _operation_form() -> SettingsForm:
    form = SettingsForm()
    minutes = partial(form.add_number, limits=(0, 1440), unit="min", decimals=2, scale=60)
    seconds = partial(form.add_number, limits=(0, 3600), unit="s", decimals=1)
    minutes(
        "operation.horizon",
        "Horizon",
        "The planner first sees an aircraft this long before it is due.",
    )
    minutes("operation.freeze", "Freeze", "An aircraft's plan is fixed this long before its time.")
    tip = "The standard deviation of an estimate, for each minute still to fly."
    form.add_number("operation.drift", "Drift", tip, (0, 60), "s/min", decimals=2)
    tip = (
        "The standard deviation of the error with which a time is met: about 20 s with good "
        "tools, and 30 to 60 s at a metering fix without."
    )
    seconds("operation.delivery", "Delivery error", tip)
    seconds("operation.buffer", "Buffer", "Added to each interval in the plan.")
    tip = (
        "Whether the buffer is also added at merge points before the final one. Choose Included if "
        "their spacing already has a margin, as 5 NM do where the minimum is 3."
    )
    form.add_choice(
        "operation.buffer_at_merges", "At merges", tip, {True: "Added", False: "Included"}
    )
    return form


def _limits_form() -> SettingsForm:
    form = SettingsForm("Limits")
    share = partial(form.add_number, limits=(0, 100), unit="%", decimals=2, scale=0.01)
    tip = "Four minutes is the usual measure of practical capacity."
    form.add_number("limits.delay", "Mean delay", tip, (0, 1440), "min", decimals=2, scale=60)
    share("limits.unplaced", "Diverted", MEANINGS["Diverted"])
    share("limits.infringed", "Infringed", MEANINGS["Infringed"])
    share("limits.overflow", "Stack full", MEANINGS["Stack full"])
    tip = "The number of levels in a holding stack that does not state its own."
    form.add_number("limits.levels", "Stack levels", tip, (1, 100))
    return form


def _peak_hour_form() -> SettingsForm:
    form = SettingsForm("Peak hour")
    rate = partial(form.add_number, limits=_RATE_LIMITS, unit="/h", decimals=1)
    rate("peak_hour.first", "Demand from", "The lowest rate studied.")
    rate("peak_hour.last", "up to", "The highest rate studied.")
    rate("peak_hour.step", "in steps of", "The peak hour is found to this step.")
    tip = "Random flows at each demand. More samples narrow the confidence intervals."
    form.add_number("peak_hour.samples", "Samples", tip, (1, MAX_SAMPLES))
    tip = "The figure is the highest demand at which this share of samples has a safe schedule."
    form.add_number("peak_hour.level", "Safe share", tip, (1, 100), "%", decimals=1, scale=0.01)
    tip = "How long a sample lasts."
    form.add_number("peak_hour.duration", "Duration", tip, (1, MAX_DURATION_MIN), "min", scale=60)
    return form
