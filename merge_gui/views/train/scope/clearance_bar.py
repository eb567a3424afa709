"""Giving clearances with the mouse: a row of buttons, and an aircraft's context menu."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from merge_gui.training.scope.aids import offers
from merge_gui.training.scope.aids.offers import Offer
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.scope.position import ControllerPosition
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import row
from merge_gui.views.widgets.picture_export import open_menu
from merge_gui.views.widgets.text import tooltip
from solvers.airspace import Chart

_DIRECT_TITLE = "Proceed direct"
_LONGEST_ADVICE = "lose 000 by heading"
"""Room is kept for this, so that the buttons do not move under the pointer."""


class _Control(NamedTuple):
    """One button. It opens a menu of its offers, or else gives the first that is possible."""

    title: str
    tip: str
    offers: Callable[[TrafficPicture, str], list[Offer]]
    has_menu: bool = True


_CONTROLS = {
    "speed": _Control(
        "Speed", "Assign a speed (S210), or resume the normal one (N)", offers.speed_offers
    ),
    "heading": _Control(
        "Heading",
        "Assign a heading (H090). Or drag a line out of the aircraft’s symbol.",
        offers.heading_offers,
    ),
    "direct": _Control(
        "Direct to",
        "Send the aircraft to a fix of its route (D FIX). Or drag from its symbol onto the fix.",
        offers.direct_offers,
    ),
    "level": _Control(
        "Level", "Assign a level (A5000 or FL80), or resume the descent (V)", offers.level_offers
    ),
    "path": _Control(
        "Extend",
        "Take the next downwind, sequencing leg or dog-leg (E). After that, or on a heading, the "
        "button turns the aircraft in: Turn base (B), or Proceed direct (D).",
        offers.path_offers,
        has_menu=False,
    ),
    "hold": _Control("Hold", "Hold for some laps (H2), or until advised (H)", offers.hold_offers),
    "leave": _Control(
        "Leave hold",
        "Leave the hold when next over its fix (L)",
        offers.leave_offers,
        has_menu=False,
    ),
    "route": _Control(
        "Runway", "Take another branch, before the branches diverge (R 27L)", offers.route_offers
    ),
}


class _ClearanceButton(QPushButton):
    """A button that takes a double click as one click, since the first changes what it offers."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()


class ClearanceBar(QWidget):
    """The buttons that give clearances to the selected aircraft.

    A button or a menu entry is enabled only while the pilot would accept it. A disabled one says
    why not.
    """

    def __init__(self, session: ScopeSession, position: ControllerPosition) -> None:
        super().__init__()
        self._session = session
        self._position = position
        self._in_use: list[str] = []
        self._shown: tuple[TrafficPicture, str | None] | None = None
        self.callsign = HeadingLabel()
        self.callsign.setMinimumWidth(self.fontMetrics().horizontalAdvance("No aircraft  "))
        self.advice = HeadingLabel()
        """Repeats the data block's time to lose, because an open menu can cover the block."""
        self.advice.setMinimumWidth(self.advice.fontMetrics().horizontalAdvance(_LONGEST_ADVICE))
        self.buttons = {key: self._make_button(control) for key, control in _CONTROLS.items()}
        path_width = self.fontMetrics().horizontalAdvance(_DIRECT_TITLE)
        self.buttons["path"].setMinimumWidth(path_width + 2 * self.fontMetrics().height())
        self.setLayout(row(self.callsign, self.advice, *self.buttons.values()))
        position.chosen_changed.connect(self.refresh)
        position.radar.takes_clearances = True
        position.radar.vector_drawn.connect(session.instruct)
        position.radar.menu_requested.connect(self._open_menu)

    def begin(self) -> None:
        """Show only the buttons that are of use on the exercise's chart."""
        self._in_use = _controls_in_use(self._session.picture.sky.chart)
        self.advice.setVisible(self._session.picture.scope.time_to_lose)
        for key, button in self.buttons.items():
            button.setVisible(key in self._in_use)

    def refresh(self) -> None:
        """Bring the buttons up to date, and any menu that is open while the clock runs."""
        picture = self._session.picture
        chosen = self._position.chosen
        advice = next((t.advice for t in self._session.targets if t.callsign == chosen), None)
        self.advice.setText(advice.text if advice else "")
        if (picture, chosen) == self._shown:
            return
        self._shown = picture, chosen
        self.callsign.setText(chosen or "No aircraft")
        self.callsign.tint(lambda theme: theme.selection if chosen else theme.muted)
        for key in self._in_use:
            self._refresh_button(self.buttons[key], _CONTROLS[key])
        for menu in self.findChildren(QMenu):
            if chosen is None:
                menu.close()
            elif menu.isVisible():
                self._refresh_entries(menu)

    def _make_button(self, control: _Control) -> QPushButton:
        button = _ClearanceButton(control.title, autoDefault=False)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if control.has_menu:
            menu = QMenu(button)
            button.setMenu(menu)
            menu.aboutToShow.connect(lambda: self._fill_menu(menu, control))
        else:
            button.clicked.connect(lambda: self._give_first_possible(control))
        return button

    def _offers_of(self, control: _Control) -> list[Offer]:
        chosen = self._position.chosen
        return [] if chosen is None else control.offers(self._session.picture, chosen)

    def _refresh_button(self, button: QPushButton, control: _Control) -> None:
        offered = self._offers_of(control)
        possible = _first_possible(offered)
        button.setEnabled(possible is not None)
        if not control.has_menu:
            button.setText(possible.label if possible else self._idle_title(control))
        tip = control.tip
        if offered and possible is None:
            tip += f"\nNot now: {offered[-1].refusal}."
        button.setToolTip(tooltip(tip))

    def _idle_title(self, control: _Control) -> str:
        """Return a disabled button's title. Where nothing can be extended, it never says Extend."""
        tracks = self._session.picture.sky.chart.tracks.values()
        if control is _CONTROLS["path"] and not any(each.schemes for each in tracks):
            return _DIRECT_TITLE
        return control.title

    def _give_first_possible(self, control: _Control) -> None:
        if (possible := _first_possible(self._offers_of(control))) is not None:
            self._session.instruct(possible.instruction)

    def _open_menu(self, callsign: str, at: QPoint) -> None:
        self._position.choose(callsign)
        menu = QMenu(self)
        for key in self._in_use:
            control = _CONTROLS[key]
            if control.has_menu:
                self._add_submenu(menu, control)
            else:
                self._add_entries(menu, control)
        self._refresh_entries(menu)
        open_menu(menu, at)

    def _add_submenu(self, menu: QMenu, control: _Control) -> None:
        submenu = menu.addMenu(control.title)
        submenu.aboutToShow.connect(lambda: self._fill_menu(submenu, control))

    def _fill_menu(self, menu: QMenu, control: _Control) -> None:
        menu.clear()
        self._add_entries(menu, control)
        self._refresh_entries(menu)

    def _add_entries(self, menu: QMenu, control: _Control) -> None:
        for offered in self._offers_of(control):
            menu.addAction(_OfferAction(offered, self._session, menu))

    def _refresh_entries(self, menu: QMenu) -> None:
        for action in menu.actions():
            if isinstance(action, _OfferAction):
                action.refresh()
            else:
                (key,) = (key for key, each in _CONTROLS.items() if each.title == action.text())
                action.setEnabled(self.buttons[key].isEnabled())


class _OfferAction(QAction):
    """A menu entry for a clearance, with the reason against it or the seconds that it changes."""

    def __init__(self, offered: Offer, session: ScopeSession, menu: QMenu) -> None:
        super().__init__(menu)
        self._offered = offered
        self._session = session
        self.triggered.connect(lambda: session.instruct(offered.instruction))

    def refresh(self) -> None:
        picture = self._session.picture
        offered = Offer(picture, self._offered.label, self._offered.instruction)
        note = offered.refusal
        if picture.scope.time_to_lose and (change_s := offered.change_s):
            note = f"{'loses' if change_s > 0 else 'gains'} {abs(change_s)} s"
        self.setText(f"{offered.label}\t{note}".strip().replace("&", "&&"))
        self.setEnabled(not offered.refusal)


def _first_possible(offered: Iterable[Offer]) -> Offer | None:
    return next((each for each in offered if not each.refusal), None)


def _controls_in_use(chart: Chart) -> list[str]:
    """Return the keys of the controls that at least one track of the chart has a use for."""
    waypoints = (each for key in chart.tracks for each in chart.waypoints_of(key))
    has_hold = any(track.hold for track in chart.tracks.values())
    is_of_use = {
        "speed": any(each.least or each.greatest for each in waypoints),
        "hold": has_hold,
        "leave": has_hold,
        "route": any(len(route.branches) > 1 for route in chart.routes),
    }
    return [key for key in _CONTROLS if is_of_use.get(key, True)]
