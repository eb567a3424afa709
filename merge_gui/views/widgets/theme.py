"""The light and dark colour themes. Each colour has one meaning throughout the application.

The hues follow Okabe and Ito's palette, which people with colour blindness can tell apart.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

STALE_OPACITY = 0.35
"""The opacity of results that are out of date because the scenario has changed."""


class Hues(NamedTuple):
    """Fill colours that people with colour blindness can tell apart."""

    grey: str
    blue: str
    green: str
    orange: str
    pink: str
    sand: str


@dataclass(frozen=True)
class Theme:
    """A set of colours as `#rrggbb` strings, each named for its purpose."""

    name: str
    window: str
    canvas: str
    """The background of plots, tables and fields."""
    text: str
    muted: str
    grid: str
    selection: str
    safe: str
    unsafe: str
    caution: str
    closure: str
    reference: str
    """The colour of a second schedule or curve that is shown for comparison."""
    hues: Hues
    series: tuple[str, ...]
    """Colours for curves with no meaning of their own. Pair each with a dash or a symbol."""


LIGHT = Theme(
    name="light",
    window="#f3f4f6",
    canvas="#ffffff",
    text="#1b1f24",
    muted="#5b6470",
    grid="#dde1e6",
    selection="#2458c5",
    safe="#00714f",
    unsafe="#c4281c",
    caution="#8a5a00",
    closure="#6b7280",
    reference="#7048c8",
    hues=Hues("#c3c9d1", "#56b4e9", "#3dbb95", "#e6a52a", "#cc79a7", "#b5ad8f"),
    series=("#0072b2", "#b87a00", "#00875f", "#b0558c", "#5b6470", "#7a5230", "#2596be"),
)

DARK = Theme(
    name="dark",
    window="#23272e",
    canvas="#171a1f",
    text="#e8eaed",
    muted="#a2abb8",
    grid="#363c46",
    selection="#7fa9ff",
    safe="#4fd1a5",
    unsafe="#ff7b6e",
    caution="#f0c15a",
    closure="#9aa3b0",
    reference="#bb9cff",
    hues=Hues("#7d8693", "#4a9fd0", "#2aa581", "#cf9220", "#bd6f9b", "#948d72"),
    series=("#56b4e9", "#e6a52a", "#3dbb95", "#dd8fbb", "#c3c9d1", "#c99a6b", "#f0e442"),
)


class Themes(QObject):
    """Holds the current theme, and emits `changed` when the theme or the font changes.

    Connect only bound methods of widgets, because Qt disconnects those when the widget is deleted.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.current = LIGHT

    def use(self, theme: Theme) -> None:
        self.current = theme
        self.changed.emit()

    @contextmanager
    def on_paper(self) -> Iterator[None]:
        """Use the light theme for as long as it takes to paint a picture for saving."""
        on_screen = self.current
        if on_screen is LIGHT:
            yield
            return
        self.use(LIGHT)
        try:
            yield
        finally:
            self.use(on_screen)


themes = Themes()


def blend(first: str, second: str, share: float) -> QColor:
    """Mix two colours: `share` 0 gives the first, and 1 gives the second."""
    a, b = QColor(first), QColor(second)
    return QColor(
        round(a.red() + (b.red() - a.red()) * share),
        round(a.green() + (b.green() - a.green()) * share),
        round(a.blue() + (b.blue() - a.blue()) * share),
    )


def apply_theme(theme: Theme) -> None:
    """Apply a theme to Qt's widgets and to pyqtgraph, which ignores Qt's palette."""
    if QApplication.style().name() != "fusion":
        # The native styles of Windows and macOS disregard much of a palette.
        QApplication.setStyle("fusion")
    palette = _palette(theme)
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)
    # Fusion outlines a tick box in a darker shade of the window, which is lost on a dark one.
    outlined = QPalette(palette)
    outlined.setColor(QPalette.ColorRole.Window, blend(theme.muted, LIGHT.window, 0.3))
    for widget in ("QCheckBox", "QRadioButton"):
        # PySide's stubs ask for bytes here, which it refuses when it runs.
        QApplication.setPalette(outlined, widget)  # type: ignore[arg-type]
    pg.setConfigOptions(background=theme.canvas, foreground=theme.text)
    # Views read their palette and font on `themes.changed`, so deliver those changes first.
    for event_type in (QEvent.Type.ApplicationPaletteChange, QEvent.Type.ApplicationFontChange):
        QApplication.sendPostedEvents(None, event_type)
    themes.use(theme)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(blend(theme.window, theme.text, 0.02), QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.canvas, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (theme.selection, (role.Highlight, role.Accent, role.Link, role.LinkVisited)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.grid, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.AlternateBase, blend(theme.canvas, theme.window, 0.6))
    faded = blend(theme.muted, theme.window, 0.35)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette
