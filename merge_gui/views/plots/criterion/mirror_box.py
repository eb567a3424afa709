"""The Mirror check box, which repeats each edit of a drawn curve on the other side of zero."""

from PySide6.QtWidgets import QCheckBox

from merge_gui.state.document import Document
from merge_gui.views.widgets.text import tooltip
from solvers import Criterion
from solvers.criteria import Drawn, Handle


class MirrorBox(QCheckBox):
    """The Mirror check box, and the edits of a curve that depend on it.

    It is checked whenever the drawn curve is symmetric, unless the user has unchecked it.
    """

    def __init__(self, document: Document) -> None:
        super().__init__("Mirror")
        self._document = document
        self._user_wants_mirror = True
        self.setToolTip(
            tooltip(
                "Keep the curve symmetric, so that early costs the same as late. "
                "Turning this on copies the late side to the early side."
            )
        )
        self.clicked.connect(self._on_clicked)

    def show_criterion(self, criterion: Criterion) -> None:
        self.setVisible(isinstance(criterion, Drawn))
        if not self._document.in_gesture:
            self.setChecked(
                self._user_wants_mirror and isinstance(criterion, Drawn) and criterion.symmetric
            )

    def dragged(self, criterion: Criterion, handle: Handle, x: float, height: float) -> Criterion:
        """Return the criterion with `handle` moved to (`x`, `height`), mirrored if checked."""
        if not (self.isChecked() and isinstance(criterion, Drawn)):
            return criterion.dragged(handle, x, height)
        # A mirrored point stays on its own side of zero, or it would meet its mirror image.
        if handle.x > 0:
            x = max(x, 1)
        elif handle.x < 0:
            x = min(x, -1)
        else:
            x = 0
        return criterion.dragged(handle, x, height).mirrored(x)

    def with_point(self, curve: Drawn, x: float, height: float) -> Drawn:
        """Return the curve with a point added at `x`, and at `-x` if checked."""
        curve = curve.with_point(x, height)
        # Adding 0.0 turns a negative zero into a plain one.
        return curve.with_point(-x + 0.0, height) if self.isChecked() else curve

    def without_point(self, curve: Drawn, x: float) -> Drawn:
        """Return the curve without its point at `x`, nor that at `-x` if checked."""
        return curve.without_points(x, -x if self.isChecked() else x)

    def _on_clicked(self, on: bool) -> None:
        self._user_wants_mirror, curve = on, self._document.scenario.criterion
        if on and isinstance(curve, Drawn) and not curve.symmetric:
            self._document.edit(
                "Mirror the curve", lambda was: was.replace(criterion=curve.mirrored())
            )
        self.show_criterion(self._document.scenario.criterion)
