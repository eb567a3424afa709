"""The user's choice of colour theme and font size."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QFont, QFontInfo
from PySide6.QtWidgets import QApplication, QToolTip

from merge_gui.state.settings import Settings
from merge_gui.views.shell.actions import MenuOption
from merge_gui.views.widgets.theme import DARK, LIGHT, apply_theme

_CHOICES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
_PRESENTATION_SCALE = 1.35


class Appearance(QObject):
    """Applies the theme and presentation mode to the application, and stores them as settings."""

    def __init__(self, settings: Settings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        self._usual_font = QApplication.font()
        QApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    @property
    def presenting(self) -> bool:
        """Whether presentation mode, which enlarges all text, is on."""
        return self._settings.get("presentation", False)

    def set_presenting(self, presenting: bool) -> None:
        self._settings.set("presentation", presenting)
        self._apply()

    def set_theme(self, choice: str) -> None:
        """Choose the theme: `light`, `dark`, or `system` to follow the operating system."""
        self._settings.set("theme", choice)
        self._apply()

    def theme_options(self) -> Iterator[MenuOption]:
        """List the entries of View ▸ Theme."""
        current = self._settings.get("theme", "system")
        for choice, text in _CHOICES.items():
            yield MenuOption(text, partial(self.set_theme, choice), chosen=choice == current)

    def _apply(self) -> None:
        font = QFont(self._usual_font)
        if self.presenting:
            font.setPointSizeF(QFontInfo(font).pointSizeF() * _PRESENTATION_SCALE)
        if font != QApplication.font():
            QApplication.setFont(font)
            QToolTip.setFont(font)
        choice = self._settings.get("theme", "system")
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        if choice not in ("light", "dark"):
            choice = "dark" if system_is_dark else "light"
        apply_theme(DARK if choice == "dark" else LIGHT)
