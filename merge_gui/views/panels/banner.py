"""The banner above the timeline, which says whether the schedule is safe and how good it is."""

from operator import attrgetter

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QProgressBar, QPushButton

from merge_gui.state.document import Document
from merge_gui.state.live import LiveSolver
from merge_gui.views.panels.verdict import BannerText, verdict
from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.text import plain_label, set_colour, shorten, tooltip
from merge_gui.views.widgets.theme import themes

_PROGRESS_INTERVAL_MS = 200
# Qt's QWIDGETSIZE_MAX, which PySide does not export.
_UNLIMITED_HEIGHT_PX = 2**24 - 1
_MAX_DETAIL_CHARACTERS = 420
_GLOSSARY = (
    "Safe: every window, separation, closure, pin and order rule is kept.\n"
    "Proved optimal: no safe schedule, in any order, costs less. If aircraft are pinned, a "
    "schedule without the pins may cost less.\n"
    "Cost: the sum of the criterion's penalties.\n"
    "Overtake: a pair that passes against its nominal order.\n"
    "Small correction: a change too large to ignore and too small to be worth an instruction "
    "(between the ravine's η and δ)."
)


class Banner(Card):
    """Shows the text from `verdict`, a progress bar, and a button to show losses of separation."""

    def __init__(self, document: Document, solver: LiveSolver) -> None:
        super().__init__()
        self._document = document
        self._solver = solver
        self.setAccessibleName("State of the schedule")
        self.headline = plain_label(bold=True, wrap=True)
        self.headline.setToolTip(tooltip(_GLOSSARY))
        self.detail = plain_label(wrap=True)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress of the solve")
        self.bar.hide()
        self.show_loss = QPushButton("Show on the chart")
        self.show_loss.setToolTip("Go to the moment of the loss; press again for the next")
        self.show_loss.clicked.connect(document.monitor.point_out_a_loss)
        self._grid = grid = QGridLayout(self)
        self._shown: object = None
        self._space_needed: tuple[object, ...] = ()
        grid.setContentsMargins(10, 4, 10, 4)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.headline, 0, 0)
        grid.addWidget(self.bar, 0, 1)
        grid.addWidget(self.detail, 1, 0, 1, 2)
        grid.addWidget(self.show_loss, 0, 2, 2, 1)
        # A solve that ends before this timer first fires shows no bar, which would only flicker.
        self._progress_timer = QTimer(self, interval=_PROGRESS_INTERVAL_MS)
        self._progress_timer.timeout.connect(self._show_progress)
        for signal in (
            document.scenario_changed,
            document.result_changed,
            document.monitor.changed,
            document.undo_stack.indexChanged,
            solver.changed,
        ):
            signal.connect(document.pacer.redraw_banner_soon)
        document.pacer.banner_due.connect(self._refresh)
        themes.changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if self._document.in_gesture and not self.isVisible():
            # Another workspace's banner would only slow the drag down.
            return
        self._fix_height_in_chart_drag()
        text = verdict(self._document, self._solver)
        if (text, themes.current) != self._shown:
            self._shown = (text, themes.current)
            self._show_text(text)
        monitor = self._document.monitor
        self.show_loss.setVisible(monitor.plan is not None and bool(monitor.plan.losses))
        # The monitor is busy waiting all through a drag, where an animated bar would cost frames.
        checking_flights = monitor.busy and not self._document.in_gesture
        if not (self._solver.busy or checking_flights):
            self._progress_timer.stop()
            self.bar.hide()
        elif not self._progress_timer.isActive():
            self._progress_timer.start()
        self._lay_out_if_needed()

    def _show_text(self, text: BannerText) -> None:
        tone, headline, detail = text
        colour_of = attrgetter(tone)
        theme = themes.current
        self.tint(colour_of)
        self.headline.setText(headline)
        set_colour(self.headline, colour_of(theme))
        self.detail.setText(shorten(detail, _MAX_DETAIL_CHARACTERS))
        self.detail.setToolTip(
            tooltip(detail if len(detail) > _MAX_DETAIL_CHARACTERS else _GLOSSARY)
        )
        set_colour(self.detail, theme.muted if tone == "muted" else theme.text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._space_needed = ()
        self._lay_out_if_needed()

    def _lay_out_if_needed(self) -> None:
        """In a drag, turn the layout off unless the text needs a different amount of space.

        Otherwise each new text would make Qt lay out the whole window again.
        """
        dragging = self._document.in_gesture
        needed_before = self._space_needed
        self._space_needed = self._measure_space() if dragging else ()
        needs_layout = not dragging or self._space_needed != needed_before
        was_disabled = not self._grid.isEnabled()
        self._grid.setEnabled(needs_layout)
        if needs_layout and was_disabled:
            self._grid.invalidate()
            self._grid.activate()

    def _measure_space(self) -> tuple[object, ...]:
        heights = (each.heightForWidth(each.width()) for each in (self.headline, self.detail))
        return (*heights, self.bar.isHidden(), self.show_loss.isHidden())

    def _fix_height_in_chart_drag(self) -> None:
        """Keep the height during a drag on a chart, which would otherwise shift under the mouse."""
        if self._document.in_gesture and self._document.scenario.chart is not None:
            self.setFixedHeight(self.height())
        else:
            self.setMinimumHeight(0)
            self.setMaximumHeight(_UNLIMITED_HEIGHT_PX)

    def _show_progress(self) -> None:
        progress = self._solver.progress
        line_px = self.fontMetrics().height()
        fraction = progress.fraction if progress and self._solver.busy else None
        self.bar.setRange(0, 0 if fraction is None else 100)
        self.bar.setValue(round(100 * (fraction or 0)))
        self.bar.setFixedSize(8 * line_px, round(0.7 * line_px))
        self.bar.show()
        self._refresh()
