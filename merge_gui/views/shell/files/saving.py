"""Saves the document, and asks the user before unsaved changes would be lost."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.scenario_file import save_scenario
from merge_gui.state.autosave import WorkSnapshot
from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.views.widgets.text import (
    file_stem,
    message_box,
    pick_file_to_save,
    shorten,
    show_error,
    wait_for_answer,
)

_MAX_NAME_CHARACTERS = 80


class DocumentSaver(QObject):
    """Carries out Save and Save as, and guards the document against being replaced unsaved."""

    announce = Signal(str)
    renamed = Signal()
    """The document was loaded or saved, so `name` may have changed."""

    def __init__(self, window: QWidget, document: Document, settings: Settings) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._settings = settings
        self.last_kept: WorkSnapshot | None = None
        """The document as last loaded or saved, which the next start shows after a Discard."""

    @property
    def name(self) -> str:
        """The document's name for display: its file's name, or else the scenario's title."""
        path = self._document.path
        return path.name if path else self._document.scenario.title.strip() or "Untitled"

    def suggested_path(self, ending: str) -> Path:
        """Suggest a path for a file made from the document, with `ending` after its name."""
        path = self._document.path
        stem = path.stem if path else file_stem(self._document.scenario.title, "scenario")
        return (path.parent if path else self._settings.folder) / f"{stem}{ending}"

    def load(self, work: WorkSnapshot) -> None:
        """Put `work` in the document, without asking about unsaved changes."""
        self._document.load(work.scenario, work.path)
        self.last_kept = None if work.modified else work
        if work.modified:
            self._document.undo_stack.resetClean()
        self.renamed.emit()

    def replace(self, work: WorkSnapshot) -> bool:
        """Load `work` if `may_discard` allows it, and return whether it was loaded."""
        if allowed := self.may_discard():
            self.load(work)
        return allowed

    def may_discard(self) -> bool:
        """Offer to save any unsaved changes, and return whether the document may be replaced."""
        finish_typing()
        if not self._document.modified:
            return True
        button = QMessageBox.StandardButton
        question = f"Save the changes to “{shorten(self.name, _MAX_NAME_CHARACTERS)}”?"
        box = message_box(self._window, QMessageBox.Icon.Question, "Unsaved changes", question)
        box.setStandardButtons(button.Save | button.Discard | button.Cancel)
        box.setDefaultButton(button.Save)
        wait_for_answer(box)
        answer = box.standardButton(box.clickedButton())
        box.deleteLater()
        return self.save() if answer == button.Save else answer == button.Discard

    def save(self) -> bool:
        """Save to the document's file, asking for one if needed. Return whether it was saved."""
        finish_typing()
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Ask for a file and save to it. Return whether the document was saved."""
        finish_typing()
        suggested_path = self.suggested_path(".json")
        path = pick_file_to_save(
            self._window, "Save scenario", "Scenarios (*.json)", suggested_path
        )
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Save to `path`, and return whether that worked. A failure is shown in a message box."""
        document = self._document
        document.end_gesture("drag")
        try:
            save_scenario(document.scenario, path)
        except FileError as error:
            advice = "Your work is still open: use Save as to keep it somewhere else."
            show_error(self._window, "The scenario was not saved", f"{error}\n\n{advice}")
            return False
        document.path = path.absolute()
        document.undo_stack.setClean()
        self.last_kept = WorkSnapshot(document.scenario, document.path)
        self._settings.add_recent(path)
        self.renamed.emit()
        self.announce.emit(f"Saved {path}")
        return True


def finish_typing() -> None:
    """Commit the text in the focused field to the document, as leaving the field would."""
    if (field := QApplication.focusWidget()) is not None:
        field.clearFocus()
        if field.isVisible() and QApplication.focusWidget() is None:
            field.setFocus()
