"""The Generate traffic dialog, which replaces the scenario's aircraft with random ones."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from merge_gui.state.editing.study_edits import study_of, with_setting
from merge_gui.views.capacity.settings.form import MAX_DURATION_MIN, PatternForm
from merge_gui.views.capacity.settings.shares import SharesEditor
from merge_gui.views.widgets.text import plain_label, set_colour, wait_for_answer
from merge_gui.views.widgets.theme import themes
from solvers import Scenario, ScenarioError
from solvers.model.study.settings import MAX_RATE
from solvers.traffic.source import TrafficSource, check_demand

_DEFAULT_DEMAND_PER_HOUR = 30


class GeneratorDialog(QDialog):
    """Asks for the demand, duration, pattern and mix, starting from the scenario's study.

    After Generate, `generated` holds the new scenario. It keeps its title and description, and has
    just the number of aircraft that the demand and the duration give, whatever the pattern.
    """

    def __init__(self, parent: QWidget | None, scenario: Scenario) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate traffic")
        self.generated: Scenario | None = None
        self._scenario, self._study = scenario, study_of(scenario)
        self._study = self._study.replace(demand=self._study.demand or _DEFAULT_DEMAND_PER_HOUR)
        self.form, self.shares = PatternForm(), SharesEditor()
        tip = "The mean rate of all routes together."
        self.form.add_number("demand", "Demand", tip, (0.1, MAX_RATE), "/h", decimals=1)
        tip = "How long the traffic lasts."
        self.form.add_number(
            "peak_hour.duration", "Duration", tip, (1, MAX_DURATION_MIN), "min", scale=60
        )
        self.form.add_pattern()
        self.outlook = plain_label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.generate = buttons.addButton("Generate", QDialogButtonBox.ButtonRole.AcceptRole)
        column = QVBoxLayout(self)
        for widget in (self.form, self.shares, self.outlook, buttons):
            column.addWidget(widget)
        buttons.accepted.connect(self._generate)
        buttons.rejected.connect(self.reject)
        self.form.edited.connect(self._edit)
        self.shares.edited.connect(self._edit)
        self._refresh()

    @property
    def _rate_and_duration(self) -> tuple[float, int]:
        return self._study.demand or _DEFAULT_DEMAND_PER_HOUR, self._study.peak_hour.duration

    def _edit(self, path: str, value: object) -> None:
        try:
            self._study = with_setting(self._study, path, value)
        except ScenarioError as error:
            self.form.show_study(self._study)
            self._show_outlook(f"Not changed: {error}.", possible=self.generate.isEnabled())
        else:
            self._refresh()

    def _refresh(self) -> None:
        self.form.show_study(self._study)
        self.form.show_pattern_rows(self._study.pattern.kind)
        self.shares.show_mix(self._scenario, self._study)
        rate, duration = self._rate_and_duration
        try:
            check_demand(rate, duration)
            ceiling = TrafficSource.of_study(self._scenario, self._study).ceiling
        except ScenarioError as error:
            self._show_outlook(f"No traffic: {error}.", possible=False)
            return
        spaced = "" if self._scenario.chart is None else " They enter the chart in trail."
        self._show_outlook(
            f"{round(rate * duration / 3600):,} aircraft will replace the present ones and any "
            f"closures; Undo brings those back.{spaced} The mean separation of this mix allows "
            f"{ceiling:.1f} an hour.",
            possible=True,
        )

    def _generate(self) -> None:
        try:
            source = TrafficSource.of_study(self._scenario, self._study)
            rate, duration = self._rate_and_duration
            seed = self._study.seed
            made = source.generate(source.rate_bringing(rate, duration, seed), duration, seed)
            made = made.replace(title=self._scenario.title, description=self._scenario.description)
            if made.chart is not None:
                from solvers.airspace import spaced_at_entry

                made = spaced_at_entry(made)
        except ScenarioError as error:
            self._show_outlook(f"No traffic: {error}.", possible=False)
        else:
            self.generated = made
            self.accept()

    def _show_outlook(self, text: str, *, possible: bool) -> None:
        self.outlook.setText(text)
        set_colour(self.outlook, themes.current.text if possible else themes.current.unsafe)
        self.generate.setEnabled(possible)


def generate_traffic(parent: QWidget | None, scenario: Scenario) -> Scenario | None:
    """Show the dialog, and return the scenario with new traffic, or None on Cancel."""
    dialog = GeneratorDialog(parent, scenario)
    wait_for_answer(dialog)
    dialog.deleteLater()
    return dialog.generated
