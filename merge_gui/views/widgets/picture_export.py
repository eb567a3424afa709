"""Saving a widget as a PNG or SVG picture, or copying the picture to the clipboard.

A picture can go into a paper as it is. It has a white ground in either theme, shows nothing of the
pointer, and has a caption that says what problem it belongs to.
"""

import math
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QBuffer, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QMenu, QWidget

from merge_gui.files.storage.atomic import write_atomically
from merge_gui.views.widgets.exporter import FileExporter
from merge_gui.views.widgets.portable_svg import SvgPainter, portable
from merge_gui.views.widgets.text import file_stem
from merge_gui.views.widgets.theme import LIGHT, themes

PRINT_SCALE = 3.0
"""Picture pixels for each screen pixel. Printed at its size on screen, that is about 300 dpi."""

_CAPTION_MARGIN_PX = 8
_SCREEN_DOTS_PER_METRE = 96 / 0.0254


@runtime_checkable
class PaintsPicture(Protocol):
    """A widget that can paint its content as shapes and text, leaving out its controls."""

    def paint_picture(self, painter: QPainter, area: QRectF) -> None: ...


@runtime_checkable
class PosesForPicture(Protocol):
    """A widget that looks different in a picture: without its cursor, or with a legend."""

    def posed(self) -> AbstractContextManager[None]:
        """Return a context within which the widget looks as its picture should."""


@runtime_checkable
class CaptionsPictures(Protocol):
    """A widget that writes the caption for itself and for the widgets in it.

    A picture takes its caption from the nearest such widget around it.
    """

    def picture_caption(self) -> str: ...


def image_of(widget: QWidget, scale: float = PRINT_SCALE) -> QImage:
    """Paint a widget's picture into an image, with `scale` pixels for each pixel on screen."""
    with _posed_on_white(widget):
        sheet = _Sheet(widget)
        image = QImage(sheet.size * scale, QImage.Format.Format_RGB32)
        # Unlike scaling the painter, this also enlarges the legends and symbols of a plot.
        image.setDevicePixelRatio(scale)
        with QPainter(image) as painter:
            sheet.paint(painter)
    image.setDevicePixelRatio(1)
    image.setDotsPerMeterX(round(scale * _SCREEN_DOTS_PER_METRE))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def svg_of(widget: QWidget) -> bytes:
    """Paint a widget's picture as an SVG document, encoded in UTF-8."""
    buffer = QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(widget.logicalDpiX())
    generator.setTitle(widget.accessibleName())
    generator.setDescription("")
    with _posed_on_white(widget):
        sheet = _Sheet(widget)
        generator.setSize(sheet.size)
        generator.setViewBox(QRect(QPoint(), sheet.size))
        with SvgPainter(generator) as painter:
            sheet.paint(painter)
    return portable(bytes(buffer.data().data()))


def copy_picture(widget: QWidget) -> None:
    """Put a picture of the widget on the clipboard, and confirm that in the status bar."""
    QGuiApplication.clipboard().setImage(image_of(widget))
    FileExporter.of(widget).announce.emit("Copied the picture to the clipboard.")


def add_export_actions(menu: QMenu, widget: QWidget) -> None:
    """Add Copy and Save entries to a menu. The widget's accessible name suggests the file name."""
    menu.addAction("Copy picture", lambda: copy_picture(widget))
    menu.addAction("Save as PNG…", lambda: _ask_and_save(widget, "png"))
    menu.addAction("Save as SVG…", lambda: _ask_and_save(widget, "svg"))


def open_menu(menu: QMenu, position: QPoint) -> None:
    """Show a context menu without blocking; it deletes itself when it closes."""
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(position)


class _Sheet:
    """A widget's picture with its caption under it."""

    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        metrics = QFontMetricsF(widget.font())
        self._line_height = math.ceil(metrics.height())
        self._lines = _wrap(_caption_of(widget), metrics, widget.width() - 2 * _CAPTION_MARGIN_PX)
        self.size = widget.size()
        if self._lines:
            self.size += QSize(0, len(self._lines) * self._line_height + _CAPTION_MARGIN_PX * 2)

    def paint(self, painter: QPainter) -> None:
        widget = self._widget
        painter.fillRect(QRect(QPoint(), self.size), QColor(LIGHT.canvas))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.save()
        if isinstance(widget, PaintsPicture):
            widget.paint_picture(painter, QRectF(widget.rect()))
        else:
            widget.render(painter, QPoint())
        painter.restore()
        painter.setFont(widget.font())
        painter.setPen(QColor(LIGHT.text))
        for number, line in enumerate(self._lines):
            top = widget.height() + _CAPTION_MARGIN_PX + number * self._line_height
            box = QRectF(_CAPTION_MARGIN_PX, top, widget.width(), self._line_height)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, line)


@contextmanager
def _posed_on_white(widget: QWidget) -> Iterator[None]:
    # No events are handled meanwhile, so none of this reaches the screen.
    with themes.on_paper():
        if isinstance(widget, PosesForPicture):
            with widget.posed():
                yield
        else:
            yield


def _caption_of(widget: QWidget | None) -> str:
    while widget is not None:
        if isinstance(widget, CaptionsPictures):
            return widget.picture_caption()
        widget = widget.parentWidget()
    return ""


def _wrap(text: str, metrics: QFontMetricsF, width: float) -> list[str]:
    """Break a text at spaces into lines of at most `width` pixels. Line breaks in it are kept."""
    lines: list[str] = []
    for paragraph in filter(None, text.splitlines()):
        # A value stays on one line with its name.
        first, *words = re.split(r"(?<!=) (?!=|s\b)", paragraph)
        lines.append(first)
        for word in words:
            if metrics.horizontalAdvance(f"{lines[-1]} {word}") <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def _ask_and_save(widget: QWidget, suffix: str) -> None:
    name = f"{file_stem(widget.accessibleName().lower(), 'picture')}.{suffix}"
    filters = f"{suffix.upper()} pictures (*.{suffix})"
    exporter = FileExporter.of(widget)
    if (path := exporter.ask_for_path("Save picture", filters, name)) is not None:
        # Only the main thread may paint a widget. The slower compressing and writing run in the
        # background.
        picture = svg_of(widget) if suffix == "svg" else image_of(widget)
        exporter.start(path, lambda _: _write(picture, path))


def _write(picture: QImage | bytes, path: Path) -> None:
    if isinstance(picture, QImage):
        buffer = QBuffer()
        # PySide's stubs ask for bytes here, which it refuses when it runs.
        picture.save(buffer, "PNG")  # type: ignore[call-overload]
        picture = bytes(buffer.data().data())
    write_atomically(path, picture)
