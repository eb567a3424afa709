"""The instructions of a scope attempt, each with the traffic just before and just after it."""

from itertools import pairwise
from typing import NamedTuple

from merge_gui.training.play.attempt import HintTaken, RadioInstruction
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import Exchange, acts_at
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from solvers.airspace import Flight, Kind

ENDING_ORDERS = (
    Kind.TURN_BASE,
    Kind.DIRECT,
    Kind.LEAVE,
    Kind.DIRECT_TO,
    Kind.DESCEND_VIA,
    Kind.RESUME,
)
"""The orders that end an extension, a hold, a heading, a level or a speed."""


class Call(NamedTuple):
    """One instruction, whether or not the pilot could comply.

    The score charges each as a call, even if several went out in one `RadioCall`.
    """

    moment: AttemptMoment
    before: TrafficPicture
    after: TrafficPicture
    hinted: bool
    """Whether the latest hint advised it, in which case its technique is not charged."""

    @property
    def exchange(self) -> Exchange:
        return self.after.radio[-1]

    @property
    def callsign(self) -> str:
        return self.exchange.callsign

    @property
    def order(self) -> str:
        return self.exchange.instruction.order

    @property
    def flight_before(self) -> Flight:
        return self.before.sky.flights[self.callsign]

    @property
    def flight_after(self) -> Flight:
        return self.after.sky.flights[self.callsign]

    @property
    def acts_at(self) -> int:
        """The second at which the pilot acts on it."""
        return acts_at(self.flight_before, self.exchange.sent)

    @property
    def fix(self) -> str | None:
        """The fix that the pilot understood an accepted clearance to concern, if any."""
        clearances = reversed(self.flight_after.clearances)
        return next((each.fix for each in clearances if each.kind == self.order), None)

    @property
    def delays(self) -> bool:
        """Whether it makes the aircraft land later."""
        return self.flight_after.end > self.flight_before.end

    @property
    def text(self) -> str:
        clock = self.after.sky.world.clock(self.moment.at)
        return f"At {clock} you told {self.callsign} “{self.exchange.said}”"


def calls_of(replay: ScopeAttemptReplay) -> list[Call]:
    """Return the instructions of an attempt, in order."""
    calls = []
    hinted: set[str] = set()
    for before, after in pairwise(replay.frames):
        entry = replay.attempt.log[before.step] if after.step > before.step else None
        if isinstance(entry, HintTaken):
            hinted = set(entry.ids)
        elif isinstance(entry, RadioInstruction):
            moment = AttemptMoment(entry.at, before.step)
            calls.append(Call(moment, before.picture, after.picture, entry.id in hinted))
            hinted.discard(entry.id)
    return calls
