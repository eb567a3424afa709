"""The shared frequency of the radar scope: how long calls take, and when the next can go out.

A call is what the controller says to one aircraft in one breath, with the pilot's read-back. It
holds the instructions that were given to that aircraft in one second.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from merge_gui.training.exercises.scope import CALL_S, FURTHER_ORDER_S, MOST_ORDERS_IN_A_CALL
from merge_gui.training.scope.radio import Exchange


class RadioCall(NamedTuple):
    """One call on the frequency, whether or not the pilot can comply."""

    exchanges: tuple[Exchange, ...]

    @property
    def callsign(self) -> str:
        return self.exchanges[0].callsign

    @property
    def at(self) -> int:
        """The second at which the controller gave it."""
        return self.exchanges[0].at

    @property
    def sent(self) -> int:
        """The second at which it goes out."""
        return self.exchanges[0].sent

    @property
    def ends(self) -> int:
        """The second at which its read-back is over."""
        return self.sent + call_duration_s(len(self.exchanges))

    @property
    def call(self) -> str:
        """The controller's words."""
        return ", ".join([self.callsign, *(each.said for each in self.exchanges)])

    @property
    def reply(self) -> str:
        """The pilot's words."""
        answers = ", ".join(each.answer for each in self.exchanges)
        return f"{answers[:1].upper()}{answers[1:]}, {self.callsign}"

    @property
    def taken(self) -> bool:
        """Whether the pilot complies with all of it."""
        return all(each.taken for each in self.exchanges)

    def has_room_for(self, callsign: str, at: int) -> bool:
        """Whether an instruction to `callsign`, given at the second `at`, can join this call."""
        is_full = len(self.exchanges) >= MOST_ORDERS_IN_A_CALL
        return (callsign, at) == (self.callsign, self.at) and not is_full


def call_duration_s(orders: int) -> int:
    """Return how long a call with this many orders occupies the frequency."""
    return CALL_S + FURTHER_ORDER_S * (orders - 1)


def calls_in(radio: Sequence[Exchange]) -> tuple[RadioCall, ...]:
    """Group exchanges, oldest first, into the calls that carried them."""
    groups = groupby(radio, key=lambda each: (each.callsign, each.sent))
    return tuple(RadioCall(tuple(exchanges)) for _, exchanges in groups)
