"""Joins a view of the traffic to the document."""

from PySide6.QtCore import QEvent, QObject

from merge_gui.state.document import Document
from merge_gui.views.shared.traffic.interactive import InteractiveView
from merge_gui.views.shared.traffic.view import TrafficView


def bind(view: TrafficView, document: Document) -> None:
    """Keep a view showing the document's scenario, result and selection, and let it edit them."""
    _Binding(view, document)


class _Binding(QObject):
    """It lives as long as the view, and leaves a hidden view alone until it is shown."""

    def __init__(self, view: TrafficView, document: Document) -> None:
        super().__init__(view)
        self._view, self._document = view, document
        self._unfitted = True
        document.scenario_changed.connect(self._refresh)
        document.result_changed.connect(self._refresh)
        document.selection_changed.connect(self._select)
        document.loaded.connect(self._start_afresh)
        view.selection_requested.connect(document.select)
        if isinstance(view, InteractiveView):
            view.editor.previewed.connect(document.preview)
            view.editor.finished.connect(document.end_gesture)
            view.editor.cancelled.connect(document.cancel_gesture)
            view.editor.requested.connect(document.edit)
        view.installEventFilter(self)
        self._show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._show()
        return False

    def _refresh(self) -> None:
        if self._view.isVisible():
            self._show()

    def _select(self) -> None:
        if self._view.isVisible():
            self._view.set_selection(self._document.selection)

    def _start_afresh(self) -> None:
        if isinstance(self._view, InteractiveView):
            self._view.editor.cancel()
        self._unfitted = True
        self._refresh()

    def _show(self) -> None:
        view, document = self._view, self._document
        view.show_result(document.scenario, document.result)
        if self._unfitted:
            self._unfitted = False
            view.fit()
        view.set_selection(document.selection)
