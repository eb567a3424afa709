"""The line that says whether the schedule on show is safe, and how good it is."""

from operator import attrgetter

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QProgressBar, QPushButton

from merge_gui.state.document import Document
from merge_gui.state.live import LiveSolver
from merge_gui.views.panels.verdict import Verdict, verdict
from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.text import plain_label, set_colour, shortened, tooltip
from merge_gui.views.widgets.theme import themes

_TICK_MS = 200
_ANY_HEIGHT = 2**24 - 1
_LONGEST_DETAIL = 420
_GLOSSARY = (
    "Safe: every window, separation, closure, pin and order rule is kept.\n"
    "Proved optimal: no safe schedule, in any order, costs less.\n"
    "Cost: the sum of the criterion's penalties.\n"
    "Overtake: a pair that passes against its nominal order.\n"
    "Small correction: a change too large to ignore and too small to be worth an instruction "
    "(between the ravine's η and δ)."
)


class Banner(Card):
    def __init__(self, document: Document, solver: LiveSolver) -> None:
        super().__init__()
        self._document, self._solver = document, solver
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
        self._said: object = None
        self._needs: tuple[object, ...] = ()
        grid.setContentsMargins(10, 4, 10, 4)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.headline, 0, 0)
        grid.addWidget(self.bar, 0, 1)
        grid.addWidget(self.detail, 1, 0, 1, 2)
        grid.addWidget(self.show_loss, 0, 2, 2, 1)
        # A solve that is over before the first tick shows no bar, which would only flicker.
        self._ticks = QTimer(self, interval=_TICK_MS)
        self._ticks.timeout.connect(self._show_progress)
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

    def _refresh(self) -> None:
        self._hold_still()
        if (news := (verdict(self._document, self._solver), themes.current)) != self._said:
            self._said = news
            self._say(news[0])
        monitor = self._document.monitor
        self.show_loss.setVisible(monitor.plan is not None and bool(monitor.plan.losses))
        # The monitor waits all through a drag, and a running bar would take frames from it.
        if not self._solver.busy and (self._document.in_gesture or not monitor.busy):
            self._ticks.stop()
            self.bar.hide()
        elif not self._ticks.isActive():
            self._ticks.start()
        self._lay_out_if_needed()

    def _say(self, said: Verdict) -> None:
        tone, headline, detail = said
        colour_in, theme = attrgetter(tone), themes.current
        self.tint(colour_in)
        self.headline.setText(headline)
        set_colour(self.headline, colour_in(theme))
        self.detail.setText(shortened(detail, _LONGEST_DETAIL))
        self.detail.setToolTip(tooltip(detail if len(detail) > _LONGEST_DETAIL else _GLOSSARY))
        set_colour(self.detail, theme.muted if tone == "muted" else theme.text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._needs = ()
        self._lay_out_if_needed()

    def _lay_out_if_needed(self) -> None:
        """New words make Qt lay out the whole window, so in a drag they must need other room."""
        heights = (each.heightForWidth(each.width()) for each in (self.headline, self.detail))
        before, dragging = self._needs, self._document.in_gesture
        self._needs = (*heights, self.bar.isHidden(), self.show_loss.isHidden()) if dragging else ()
        wanted, resting = not dragging or self._needs != before, not self._grid.isEnabled()
        self._grid.setEnabled(wanted)
        if wanted and resting:
            self._grid.invalidate()
            self._grid.activate()

    def _hold_still(self) -> None:
        """A line more or less would move a chart under the hand that drags on it."""
        if self._document.in_gesture and self._document.scenario.chart is not None:
            self.setFixedHeight(self.height())
        else:
            self.setMinimumHeight(0)
            self.setMaximumHeight(_ANY_HEIGHT)

    def _show_progress(self) -> None:
        progress, line = self._solver.progress, self.fontMetrics().height()
        fraction = progress.fraction if progress and self._solver.busy else None
        self.bar.setRange(0, 0 if fraction is None else 100)
        self.bar.setValue(round(100 * (fraction or 0)))
        self.bar.setFixedSize(8 * line, round(0.7 * line))
        self.bar.show()
        self._refresh()
