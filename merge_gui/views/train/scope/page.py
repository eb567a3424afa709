"""The page on which an exercise is played on the radar scope."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy

from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.rule_sentences import scope_spacing_rule
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.board.play_page import NEWS_SHOWN_FOR_S, PlayPage
from merge_gui.views.train.scope.blocks import LEGEND
from merge_gui.views.train.scope.clearance_bar import ClearanceBar
from merge_gui.views.train.scope.command_line import KEYS_HELP, CommandLine
from merge_gui.views.train.scope.position import ControllerPosition
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.train.widgets.controls import button
from merge_gui.views.train.widgets.labels import Colouring, HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import show_note, tooltip
from merge_gui.wording import format_cost

_REPLY_SHOWN_FOR_S = 20


class ScopePage(PlayPage):
    """Shows a `ScopeSession`, with the clearance buttons, the command line and a banner."""

    def __init__(self, session: ScopeSession) -> None:
        super().__init__(session)
        self._session = session
        self._command_error = ""
        self.position = ControllerPosition()
        self.clearances = ClearanceBar(session, self.position)
        self.command = CommandLine(session, self.position)
        self._cost = HeadingLabel()
        self._cost.setToolTip(tooltip("The cost of the aircraft that have landed"))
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
        self._cost.setVisible(aids.cost)
        super().begin()

    def refresh(self) -> None:
        super().refresh()
        picture = self._session.picture
        self.position.show_targets(picture, self._session.targets)
        self.clearances.refresh()
        landed_cost = sum(
            cost for name, cost in picture.sky.costs.items() if name not in picture.active
        )
        self._cost.setText(f"Cost {format_cost(landed_cost)}")
        words, pick_colour = self._banner_message(picture)
        self.banner.say(words + self.pause_note, "", pick_colour)
        self.banner.setToolTip(tooltip(words))

    def submit_warnings(self) -> list[str]:
        picture = self._session.picture
        warnings = ["The exercise is not over: the rest would be flown without you."]
        if picture.exercise.aids.conflicts and picture.violations:
            return [*warnings, "As it is cleared, the traffic is unsafe and would score 0."]
        extending_or_holding = any(each.doing for each in self._session.targets)
        return warnings if picture.next_news is not None or extending_or_holding else []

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
            self.make_toolbar([TaskBar(self._session.hint_runner), self._cost], tools),
            self.banner,
            self.position,
            below,
        )
        page.setStretch(2, 1)
        page.setSpacing(4)
        self.setLayout(page)

    def _banner_message(self, picture: TrafficPicture) -> tuple[str, Colouring]:
        """Return the most urgent message for the banner, and its colour."""
        now = picture.now
        session = self._session
        news = [each.text for each in picture.news if now - each.at < NEWS_SHOWN_FOR_S]
        recent_call = picture.radio[-1] if picture.radio else None
        if recent_call is not None and now - recent_call.at >= _REPLY_SHOWN_FOR_S:
            recent_call = None
        breaches = picture.violations if picture.exercise.aids.conflicts else ()
        if self._command_error:
            return self._command_error, lambda theme: theme.caution
        if recent_call and not recent_call.taken:
            return f"{recent_call.reply}.", lambda theme: theme.unsafe
        if news and picture.news[-1].at == now:
            return " ".join(news), lambda theme: theme.caution
        if breaches and (alerts := picture.alerts):
            seconds_ahead = alerts[0].happens - now
            when = (
                f"Conflict in {seconds_ahead} s, as cleared"
                if seconds_ahead > 0
                else "Separation lost"
            )
            return f"{when}: {alerts[0].message}.", lambda theme: theme.unsafe
        just_instructed = recent_call is not None and session.played.log[-1:] == (
            recent_call.instruction,
        )
        if session.hint and not just_instructed:
            return session.hint, lambda theme: theme.reference
        if news:
            return " ".join(news), lambda theme: theme.caution
        if recent_call:
            return f"{recent_call.reply}.", lambda theme: theme.safe
        if any(each.happens <= now for each in breaches):
            return (
                "Separation was lost, so this scores 0. Fly on, or finish.",
                lambda theme: theme.unsafe,
            )
        if session.no_sequence:
            return (
                "The arrival manager finds no safe sequence from here.",
                lambda theme: theme.caution,
            )
        if session.sequence is None and session.sequence_runner.busy:
            return (
                "The arrival manager is working out the times to lose…",
                lambda theme: theme.muted,
            )
        return (
            "Click an aircraft, or type its callsign, to give it a clearance.",
            lambda theme: theme.muted,
        )

    def _show_command_error(self, error: str) -> None:
        if error != self._command_error:
            self._command_error = error
            self.refresh()

    def _show_keys(self) -> None:
        self._session.set_running(False)
        show_note(self, "Keys", f"{KEYS_HELP}\n\n{LEGEND}")
