"""The warning that a measured buffer has gone to a scenario with another separation."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from merge_gui.files.presets import Preset, with_preset
from merge_gui.state.document import Document
from merge_gui.views.widgets.text import message_box, show_note
from solvers import Scenario, ScenarioError
from solvers.model.separation import Separation
from solvers.studies.recordings.review import Review


def has_reviewed_separation(scenario: Scenario, review: Review, preset: Preset) -> bool:
    """Return whether the runways of `scenario` have the separation that the buffer is counted from.

    That is the `preset` which `review` assumed, or the intervals that the review made of it.
    """
    own = _separation_at_runways(scenario)
    if all(each == review.spacing.separation for each in own):
        return True
    try:
        return own == _separation_at_runways(with_preset(scenario, preset)[0])
    except ScenarioError:
        return False


def warn_of_other_separation(parent: QWidget, document: Document, preset: Preset) -> None:
    """Show the warning without blocking, and offer to give the document the review's `preset`."""
    warning = (
        f"The review assumed the separation “{preset.title}”, but this scenario has another. The "
        "measured buffer is added to the scenario's own separation, so the study will not space "
        "aircraft as they were recorded.\n\n"
        "Change the scenario's separation, or keep it and review the recording again with that one."
    )

    def change_separation() -> None:
        notes: list[str] = []

        def change(scenario: Scenario) -> Scenario:
            changed, assumed = with_preset(scenario, preset)
            notes.extend(assumed)
            return changed

        if document.edit("use the review's separation", change) and notes:
            show_note(parent, "The separation was changed", "\n".join(notes))

    box = message_box(parent, QMessageBox.Icon.Warning, "The separation differs", warning)
    change_button = box.addButton("Use the review's separation", QMessageBox.ButtonRole.AcceptRole)
    box.addButton("Keep the scenario's", QMessageBox.ButtonRole.RejectRole)
    change_button.clicked.connect(change_separation)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _separation_at_runways(scenario: Scenario) -> list[Separation]:
    at_finals = [scenario.rules_at[final].separation for final in scenario.finals]
    return at_finals or [scenario.separation]
