"""Connects a picture of traffic, such as the timeline or the ladder, to the document."""

from PySide6.QtCore import QObject

from merge_gui.state.document import Document
from merge_gui.views.traffic.gestures.interactive import InteractiveView
from merge_gui.views.traffic.view import TrafficView


def bind(view: TrafficView, document: Document) -> None:
    """Keep a view showing the document's scenario, result and selection, and let it edit them."""
    _Binding(view, document)


class _Binding(QObject):
    """The connections of one view. It is a child of the view, so they end when the view does."""

    def __init__(self, view: TrafficView, document: Document) -> None:
        super().__init__(view)
        self._view = view
        self._document = document
        self._shown: tuple[object, ...] = (None, None, None)
        document.scenario_changed.connect(self._show_if_dragged_here)
        document.pacer.traffic_due.connect(self._show)
        document.monitor.changed.connect(self._show)
        document.selection_changed.connect(self._select)
        document.loaded.connect(self._reset)
        view.selection_requested.connect(document.select)
        if isinstance(view, InteractiveView):
            view.editor.previewed.connect(document.preview)
            view.editor.finished.connect(document.end_gesture)
            view.editor.cancelled.connect(document.cancel_gesture)
            view.editor.requested.connect(document.edit)
        self._reset()

    def _show_if_dragged_here(self) -> None:
        """A view that draws the dragged object follows the mouse without waiting for the pacer."""
        if self._view.shows_edit_at_once(self._document.scenario):
            self._show()

    def _show(self) -> None:
        document = self._document
        if document.in_gesture and not self._view.isVisible():
            # A hidden view would only slow the drag down. It catches up when the drag ends.
            return
        contents = document.scenario, document.result, document.monitor.plan
        if any(new is not old for new, old in zip(contents, self._shown, strict=True)):
            self._shown = contents
            self._view.show_result(*contents)

    def _select(self) -> None:
        self._view.set_selection(self._document.selection)

    def _reset(self) -> None:
        if isinstance(self._view, InteractiveView):
            self._view.editor.cancel()
        self._show()
        self._view.set_point(None)
        self._view.fit()
        self._select()
