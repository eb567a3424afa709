"""A pixmap cache for a part of a picture that seldom changes."""

from collections.abc import Callable

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPaintEngine, QPainter, QPixmap

Draw = Callable[[QPainter], None]


class CachedLayer:
    """Draws a layer once into a pixmap, and copies the pixmap until the layer's key changes."""

    def __init__(self) -> None:
        self._cached: tuple[object, QPixmap] | None = None

    def paint(self, painter: QPainter, size: QSizeF, key: object, draw: Draw) -> None:
        """Paint the layer. `draw` must cover all of `size`, and is called only if `key` changed.

        On paper, in an SVG or when scaled, `draw` is always called, so the output stays vector.
        """
        is_raster = painter.paintEngine().type() == QPaintEngine.Type.Raster
        if not is_raster or painter.worldTransform().isScaling() or size.isEmpty():
            draw(painter)
            return
        ratio = painter.device().devicePixelRatioF()
        if self._cached is None or self._cached[0] != (size, ratio, key):
            # Allocating a pixmap costs as much as a simple picture, so the last one is reused.
            pixmap = self._cached[1] if self._cached else QPixmap()
            self._cached = None
            if pixmap.size() != (size * ratio).toSize():
                pixmap = QPixmap((size * ratio).toSize())
            pixmap.setDevicePixelRatio(ratio)
            with QPainter(pixmap) as pixmap_painter:
                pixmap_painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                draw(pixmap_painter)
            self._cached = (size, ratio, key), pixmap
        painter.drawPixmap(0, 0, self._cached[1])
