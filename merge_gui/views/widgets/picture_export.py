"""Saving a widget as a PNG or SVG picture, or copying the picture to the clipboard."""

import re
from pathlib import Path
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QBuffer, QPoint, QRectF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QMenu, QWidget

from merge_gui.files.storage.atomic import write_atomically
from merge_gui.views.widgets.exporter import FileExporter
from merge_gui.views.widgets.text import file_stem

PRINT_SCALE = 2.0
"""Picture pixels for each screen pixel, so that a picture is sharp on a slide or on paper."""

# Qt writes these control characters unchanged, but XML forbids them, even when escaped.
_NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@runtime_checkable
class PaintsPicture(Protocol):
    """A widget that can paint its content as shapes and text, leaving out its controls."""

    def paint_picture(self, painter: QPainter, area: QRectF) -> None: ...


def image_of(widget: QWidget, scale: float = PRINT_SCALE) -> QImage:
    """Paint a widget into an image that is `scale` times its size on screen."""
    image = QImage(widget.size() * scale, QImage.Format.Format_RGB32)
    image.fill(widget.palette().base().color())
    # Unlike scaling the painter, this also enlarges the legends and symbols of a plot.
    image.setDevicePixelRatio(scale)
    with QPainter(image) as painter:
        _paint(widget, painter)
    image.setDevicePixelRatio(1)
    return image


def svg_of(widget: QWidget) -> bytes:
    """Paint a widget as an SVG document, encoded in UTF-8."""
    buffer = QBuffer()
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setSize(widget.size())
    generator.setViewBox(widget.rect())
    generator.setResolution(widget.logicalDpiX())
    generator.setTitle(widget.accessibleName())
    generator.setDescription("")
    with QPainter(generator) as painter:
        _paint(widget, painter)
    text = bytes(buffer.data().data()).decode(errors="replace")
    return _NOT_FOR_XML.sub("\N{REPLACEMENT CHARACTER}", text).encode()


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


def _paint(widget: QWidget, painter: QPainter) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if isinstance(widget, PaintsPicture):
        widget.paint_picture(painter, QRectF(widget.rect()))
    else:
        widget.render(painter, QPoint())
