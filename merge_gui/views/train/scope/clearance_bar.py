"""Giving clearances with the mouse: a row of buttons, and an aircraft's context menu."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.aids.offers import (
    Offer,
    hold_offers,
    offer,
    route_offers,
    speed_offers,
)
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.scope.position import ControllerPosition
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import row
from merge_gui.views.widgets.picture_export import open_menu
from merge_gui.views.widgets.text import tooltip
from solvers import Scenario
from solvers.airspace import Kind, Trombone


class _Order(NamedTuple):
    """One kind of clearance. If it has `choices`, its button opens a menu of them."""

    title: str
    tip: str
    choices: Callable[[TrafficPicture, str], list[Offer]] | None = None


_ORDERS: dict[str, _Order] = {
    Kind.REDUCE: _Order(
        "Speed", "Assign a speed (S210), or resume the normal one (N)", speed_offers
    ),
    Kind.EXTEND: _Order("Extend", "Take the next downwind, sequencing leg or dog-leg (E)"),
    Kind.TURN_BASE: _Order("Turn base", "Leave the extended downwind (B)"),
    Kind.DIRECT: _Order("Direct", "Leave the sequencing leg or the dog-leg (D)"),
    Kind.HOLD: _Order("Hold", "Hold for some laps (H2), or until advised (H)", hold_offers),
    Kind.LEAVE: _Order("Leave hold", "Leave the hold when next over its fix (L)"),
    ROUTE: _Order(
        "Runway", "Take another branch, before the branches diverge (R 27L)", route_offers
    ),
}


class ClearanceBar(QWidget):
    """A button for each kind of clearance, acting on the selected aircraft.

    A button stays enabled when its clearance does not apply. The pilot's reply then says why.
    """

    def __init__(self, session: ScopeSession, position: ControllerPosition) -> None:
        super().__init__()
        self._session = session
        self._position = position
        self.callsign = HeadingLabel()
        self.callsign.setMinimumWidth(self.fontMetrics().horizontalAdvance("No aircraft  "))
        self.buttons = {order: self._make_button(order) for order in _ORDERS}
        self._usable: set[str] = set()
        self.setLayout(row(self.callsign, *self.buttons.values()))
        position.chosen_changed.connect(self.refresh)
        position.radar.offers_menu = True
        position.radar.menu_requested.connect(self._open_menu)

    def begin(self) -> None:
        """Show only the buttons that are of use on the exercise's chart."""
        self._usable = _usable_orders(self._session.exercise.world)
        for order, button in self.buttons.items():
            button.setVisible(order in self._usable)

    def refresh(self) -> None:
        chosen = self._position.chosen
        self.callsign.setText(chosen or "No aircraft")
        self.callsign.tint(lambda theme: theme.selection if chosen else theme.muted)
        for button in self.buttons.values():
            button.setEnabled(chosen is not None)

    def _make_button(self, order: str) -> QPushButton:
        title, tip, choices = _ORDERS[order]
        button = QPushButton(title, autoDefault=False)
        button.setToolTip(tooltip(tip))
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if choices is None:
            button.clicked.connect(lambda: self._instruct(order))
        else:
            menu = QMenu(button)
            button.setMenu(menu)
            menu.aboutToShow.connect(lambda: self._fill_menu(menu, choices))
        return button

    def _instruct(self, order: str) -> None:
        if (chosen := self._position.chosen) is not None:
            self._session.instruct(RadioInstruction(self._session.picture.now, chosen, str(order)))

    def _fill_menu(
        self, menu: QMenu, choices: Callable[[TrafficPicture, str], list[Offer]]
    ) -> None:
        menu.clear()
        if (chosen := self._position.chosen) is not None:
            for each in choices(self._session.picture, chosen):
                self._add_offer(menu, each, with_change=True)

    def _add_offer(self, menu: QMenu, offered: Offer, *, with_change: bool) -> None:
        """Add a clearance to a menu, with the reason against it or the seconds that it changes."""
        change = offered.change
        note = offered.refusal.removeprefix("unable, ")
        open_ended = offered.instruction.order == Kind.HOLD and offered.instruction.number is None
        if change and with_change and not open_ended and self._session.picture.scope.time_to_lose:
            note = f"{'loses' if change > 0 else 'gains'} {abs(change)} s"
        words = f"{offered.label}\t{note}".strip().replace("&", "&&")
        action = menu.addAction(words, partial(self._session.instruct, offered.instruction))
        action.setEnabled(not offered.refusal)

    def _open_menu(self, callsign: str, at: QPoint) -> None:
        self._position.choose(callsign)
        menu = QMenu(self)
        picture = self._session.picture
        for order, (title, _, choices) in _ORDERS.items():
            if order in self._usable and choices is not None:
                self._fill_menu(menu.addMenu(title), choices)
            elif order in self._usable:
                instruction = RadioInstruction(picture.now, callsign, str(order))
                self._add_offer(menu, offer(picture, title, instruction), with_change=False)
        open_menu(menu, at)


def _usable_orders(world: Scenario) -> set[str]:
    """Return the kinds of clearance that at least one track of the chart allows."""
    assert world.chart is not None
    chart = world.chart
    schemes = [scheme for track in chart.tracks.values() for scheme in track.schemes]
    waypoints = (each for key in chart.tracks for each in chart.waypoints_of(key))
    holds = any(track.hold for track in chart.tracks.values())
    uses = {
        Kind.REDUCE: any(each.least or each.greatest for each in waypoints),
        Kind.EXTEND: schemes,
        Kind.TURN_BASE: any(isinstance(each, Trombone) for each in schemes),
        Kind.DIRECT: any(not isinstance(each, Trombone) for each in schemes),
        Kind.HOLD: holds,
        Kind.LEAVE: holds,
        ROUTE: any(len(route.branches) > 1 for route in chart.routes),
    }
    return {order for order, used in uses.items() if used}
