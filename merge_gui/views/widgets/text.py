"""Labels, tooltips, message boxes and file dialogs that show text exactly as written.

In most places Qt interprets HTML markup and `&`, which would garble names that users typed.
"""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QDialog, QFileDialog, QLabel, QMessageBox, QSizePolicy, QWidget

_MAX_TARGET_CHARACTERS = 40


def plain_label(
    text: str = "", *, wrap: bool = False, muted: bool = False, bold: bool = False
) -> QLabel:
    """Return a label that never reads its text as markup, and follows the theme and font size."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    if wrap:
        # Otherwise one long word would set the least width of the whole window.
        label.setMinimumWidth(1)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        label.setSizePolicy(policy)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        label.setFont(bold_font())
    return label


def set_colour(label: QLabel, colour: str) -> None:
    """Colour a label's text. Call it again when the theme changes."""
    role = label.foregroundRole()
    if label.palette().color(role) != QColor(colour):
        palette = QPalette()
        palette.setColor(role, QColor(colour))
        label.setPalette(palette)


def bold_font() -> QFont:
    """Return a font that sets only the weight, so that its size is still inherited."""
    font = QFont()
    font.setBold(True)
    return font


def tooltip(text: str) -> str:
    """Escape text for `setToolTip`, so that it is shown as written and wrapped."""
    if not text:
        return ""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"


def menu_text(text: str) -> str:
    """Escape text for a menu entry, a button or a tab, where a lone `&` marks a shortcut."""
    return " ".join(text.split()).replace("&", "&&")


def shorten(text: str, length: int) -> str:
    """Cut text to at most `length` characters, ending with … if anything was cut."""
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def name_targets(names: Sequence[str]) -> str:
    """Name what a command will act on: "A", "A and B", or "A and 6 more"."""
    shown = [shorten(" ".join(name.split()), _MAX_TARGET_CHARACTERS) for name in names[:2]]
    if len(names) > len(shown):
        return f"{shown[0]} and {len(names) - 1:,} more"
    return " and ".join(shown)


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str, details: str = ""
) -> QMessageBox:
    """Return a message box of plain text, without showing it."""
    box = QMessageBox(icon, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setDetailedText(details)
    return box


def show_error(parent: QWidget | None, title: str, text: str, details: str = "") -> QMessageBox:
    """Show an error message without blocking. The box deletes itself when dismissed."""
    return _open_without_blocking(
        message_box(parent, QMessageBox.Icon.Warning, title, text, details)
    )


def show_note(parent: QWidget | None, title: str, text: str, details: str = "") -> QMessageBox:
    """Show an informative message without blocking. The box deletes itself when dismissed."""
    return _open_without_blocking(
        message_box(parent, QMessageBox.Icon.Information, title, text, details)
    )


def wait_for_answer(dialog: QDialog) -> bool:
    """Show a dialog until it is closed, and return whether it was accepted.

    It blocks only the window that it belongs to, so the manual can still be read.
    """
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    return dialog.exec() == QDialog.DialogCode.Accepted


def confirm(parent: QWidget | None, title: str, text: str, verb: str) -> bool:
    """Ask before an action that cannot be undone. `verb` labels the button that goes ahead."""
    box = message_box(parent, QMessageBox.Icon.Question, title, text)
    go_ahead = box.addButton(verb, QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    wait_for_answer(box)
    box.deleteLater()
    return box.clickedButton() is go_ahead


def pick_file_to_open(
    parent: QWidget | None, title: str, filters: str, folder: Path | None = None
) -> Path | None:
    """Ask for an existing file, and return None on Cancel.

    `filters` is in Qt's form: `Scenarios (*.json);;All files (*)`.
    """
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder or ""), filters)
    return Path(name) if name else None


def pick_files_to_open(
    parent: QWidget | None, title: str, filters: str, folder: Path | None = None
) -> list[Path]:
    """Ask for any number of existing files, as `pick_file_to_open` does. Cancel gives none."""
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(folder or ""), filters)
    return [Path(name) for name in names]


def pick_folder(parent: QWidget | None, title: str, folder: Path | None = None) -> Path | None:
    """Ask for an existing folder, and return None on Cancel."""
    name = QFileDialog.getExistingDirectory(parent, title, str(folder or ""))
    return Path(name) if name else None


def pick_file_to_save(
    parent: QWidget | None, title: str, filters: str, suggestion: Path | str = ""
) -> Path | None:
    """Ask where to save a file, and return None on Cancel.

    If the typed name has none of the filters' suffixes, the chosen filter's suffix is added.
    """
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), filters)
    if not name:
        return None
    path, suffixes = Path(name), _suffixes(chosen or filters)
    if not suffixes or path.suffix.lower() in _suffixes(filters):
        return path
    path = path.with_name(path.name + suffixes[0])
    # The dialog checked for an existing file of the typed name only, without the suffix.
    question = f"{path.name} already exists. Replace it?"
    return path if not path.exists() or confirm(parent, title, question, "Replace") else None


def file_stem(title: str, fallback: str) -> str:
    """Turn a title into a file name that every system accepts, or `fallback` if none is left."""
    without_apostrophes = re.sub(r"['\N{RIGHT SINGLE QUOTATION MARK}]", "", title)
    return re.sub(r"[^\w-]+", "-", without_apostrophes).strip("-")[:60] or fallback


def _suffixes(filters: str) -> list[str]:
    return re.findall(r"\*(\.\w+)", filters)


def _open_without_blocking(box: QMessageBox) -> QMessageBox:
    box.addButton(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box
