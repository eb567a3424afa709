"""Mends the SVG that Qt writes, so that every viewer and converter draws it alike."""

import re
from xml.etree import ElementTree

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QTransform

_NAMESPACES = {"": "http://www.w3.org/2000/svg", "xlink": "http://www.w3.org/1999/xlink"}
# Qt writes these control characters unchanged, but XML forbids them, even when escaped.
_NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NUMBER = r"-?[\d.]+(?:e[-+]?\d+)?"
_POINT = re.compile(f"({_NUMBER}),({_NUMBER})")
_FALLBACK_FONTS = "DejaVu Sans, Arial, sans-serif"


class SvgPainter(QPainter):
    """A painter for a `QSvgGenerator`, which misses the return to an outer clipping area."""

    def restore(self) -> None:
        super().restore()
        if self.hasClipping():
            self.setClipPath(self.clipPath())


def portable(svg: bytes) -> bytes:
    """Return Qt's `svg` as well-formed XML, with fallback fonts and lines of a plain width."""
    text = _NOT_FOR_XML.sub("\N{REPLACEMENT CHARACTER}", svg.decode(errors="replace"))
    root = ElementTree.fromstring(text)
    for element in list(root.iter()):
        if (family := element.get("font-family")) is not None:
            element.set("font-family", f"{family}, {_FALLBACK_FONTS}")
        if element.get("transform", "").startswith("matrix("):
            _hand_down_transform(element)
    for prefix, address in _NAMESPACES.items():
        ElementTree.register_namespace(prefix, address)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _hand_down_transform(group: ElementTree.Element) -> None:
    """Apply a group's transform to the points of its lines, if those must keep their width.

    Qt marks such lines `non-scaling-stroke`. Many converters ignore that, and stretch their width.
    """
    unscaled = [each for each in group if each.get("vector-effect") == "non-scaling-stroke"]
    if not unscaled:
        return
    matrix = group.attrib.pop("transform")
    transform = QTransform(*map(float, re.findall(_NUMBER, matrix)))

    def move(point: re.Match[str]) -> str:
        moved = transform.map(QPointF(float(point[1]), float(point[2])))
        return f"{moved.x():.2f},{moved.y():.2f}"

    for shape in group:
        outline = next((name for name in ("d", "points") if name in shape.attrib), None)
        if outline is not None and shape in unscaled:
            shape.set(outline, _POINT.sub(move, shape.attrib[outline]))
            del shape.attrib["vector-effect"]
        else:
            shape.set("transform", matrix)
