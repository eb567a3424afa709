"""The page on which an exercise is played on the radar scope."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy

from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.rule_sentences import scope_spacing_rule
from merge_gui.views.train.board.play_page import PlayPage
from merge_gui.views.train.scope.banner import BannerMessage, banner_message
from merge_gui.views.train.scope.blocks import LEGEND
from merge_gui.views.train.scope.clearance_bar import ClearanceBar
from merge_gui.views.train.scope.command_line import KEYS_HELP, CommandLine
from merge_gui.views.train.scope.position import ControllerPosition
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.train.widgets.controls import button
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import show_note, tooltip
from solvers.model.clock import format_duration


class ScopePage(PlayPage):
    """Shows a `ScopeSession`, with the clearance buttons, the command line and a banner."""

    def __init__(self, session: ScopeSession) -> None:
        super().__init__(session)
        self._session = session
        self._command_error = ""
        self.position = ControllerPosition()
        self.clearances = ClearanceBar(session, self.position)
        self.command = CommandLine(session, self.position)
        self._delay = HeadingLabel()
        self._delay.setToolTip(tooltip("The delay of the aircraft that have landed"))
        self.hint_button = button(
            f"Hint (−{HINT_STEPS[-1].points})",
            "What the optimal controller would say to the next aircraft",
            session.ask_hint,
        )
        self.keys_button = button("Keys", "Commands, keys, and the data block", self._show_keys)
        self.measure_button = QPushButton("Measure", autoDefault=False)
        self.measure_button.setCheckable(True)
        self.measure_button.setToolTip(tooltip("Drag between places or aircraft (or hold Shift)"))
        self._lay_out()
        ruler = self.position.radar.ruler
        self.measure_button.clicked.connect(ruler.arm)
        ruler.armed_changed.connect(self.measure_button.setChecked)
        self.command.error_changed.connect(self._show_command_error)

    def begin(self) -> None:
        aids = self._session.exercise.aids
        self._command_error = ""
        self.command.clear()
        self.position.begin(self._session.picture)
        self.clearances.begin()
        self.hint_button.setVisible(aids.hints)
        self._delay.setVisible(aids.cost)
        super().begin()

    def refresh(self) -> None:
        super().refresh()
        picture = self._session.picture
        self.position.show_targets(picture, self._session.targets)
        self.position.show_hint(self._session.hint)
        self.clearances.refresh()
        landed_delay_s = sum(
            cost for name, cost in picture.sky.costs.items() if name not in picture.active
        )
        self._delay.setText(f"Delay {format_duration(round(landed_delay_s))}")
        words, pick_colour = self._banner_message()
        self.banner.say(words + self.pause_note, "", pick_colour)
        self.banner.setToolTip(tooltip(words))

    def submit_warnings(self) -> list[str]:
        picture = self._session.picture
        warnings = ["The exercise is not over: the rest would be flown without you."]
        if picture.exercise.aids.conflicts and picture.sky.losses:
            return [*warnings, "As it is cleared, the traffic is unsafe and would score 0."]
        if picture.exercise.aids.conflicts and picture.sky.troubles:
            trouble = picture.sky.troubles[0]
            return [*warnings, f"As it is cleared, {trouble.callsign} {trouble.kind}, which fails."]
        awaits_a_call = any(
            each.doing or each.heading or each.level for each in self._session.targets
        )
        return warnings if picture.next_news is not None or awaits_a_call else []

    def briefing(self) -> str:
        scenario = self._session.exercise.scenario
        chart = self._session.picture.sky.chart
        return f"{super().briefing()}\n\n{scope_spacing_rule(scenario, chart)}"

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.command.setFocus()

    def _lay_out(self) -> None:
        tools = self.measure_button, self.hint_button, self.keys_button
        for each in (*tools, self.briefing_button, self.finish_button):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for view in (self.position.radar, self.position.ladder, self.position.frequency):
            view.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            view.setFocusProxy(self.command)
        # The banner is always one line high, so that the radar never jumps under the pointer.
        self.banner.heading.setWordWrap(False)
        self.banner.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        below = row(self.clearances, self.command)
        below.setStretch(1, 1)
        page = column(
            self.make_toolbar([TaskBar(self._session.hint_runner), self._delay], tools),
            self.banner,
            self.position,
            below,
        )
        page.setStretch(2, 1)
        page.setSpacing(4)
        self.setLayout(page)

    def _banner_message(self) -> BannerMessage:
        if self._command_error:
            return BannerMessage(self._command_error, lambda theme: theme.caution)
        return banner_message(self._session)

    def _show_command_error(self, error: str) -> None:
        if error != self._command_error:
            self._command_error = error
            self.refresh()

    def _show_keys(self) -> None:
        self._session.set_running(False)
        show_note(self, "Keys", f"{KEYS_HELP}\n\n{LEGEND}")
