"""The clearances that the scope's buttons and menus offer, each with its predicted effect."""

from dataclasses import dataclass
from functools import cached_property

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.aids.turning_in import open_schemes, turned_in
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import Exchange, branch_text, transmit
from merge_gui.wording import format_count
from solvers.airspace import Flight, Kind
from solvers.airspace.flight.pilot import turn_for
from solvers.airspace.flight.progress import clearable_speeds

_TURN_LABELS = {Kind.TURN_BASE: "Turn base", Kind.DIRECT: "Proceed direct"}


@dataclass(frozen=True)
class Offer:
    """A clearance, and what would happen if it were given in `picture`.

    The effect is worked out only when it is asked for, because that means flying the clearance.
    """

    picture: TrafficPicture
    label: str
    instruction: RadioInstruction

    @property
    def flight(self) -> Flight:
        """The aircraft's flight with the clearance."""
        return self._outcome[0]

    @property
    def refusal(self) -> str:
        """The reason why the pilot cannot follow the clearance; empty if the pilot can."""
        exchange = self._outcome[1]
        return "" if exchange.taken else exchange.answer.removeprefix("unable, ")

    @property
    def change_s(self) -> int:
        """The seconds that the clearance adds to the aircraft's estimate at its final point.

        It is 0 for a clearance that lasts until the aircraft is told otherwise.
        """
        instruction = self.instruction
        holds_until_advised = instruction.order == Kind.HOLD and instruction.number is None
        if holds_until_advised or instruction.order in (Kind.EXTEND, Kind.LEAVE):
            return 0
        time = self.picture.acts_at(instruction.id)
        before = self.picture.sky.flights[instruction.id]
        return round(turned_in(self.flight, time).end - turned_in(before, time).end)

    @cached_property
    def _outcome(self) -> tuple[Flight, Exchange]:
        return transmit(self.picture.sky, self.picture.queued(self.instruction))


def speed_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return the speeds that an aircraft can be given, from the fastest to the slowest."""
    flight = picture.sky.flights[callsign]
    time = picture.acts_at(callsign)
    corners = flight.tracks[flight.track_at(time)].corners_after(flight.unheld(time))
    normal_kt = corners[0].speed
    faster = [knots for knots in reversed(clearable_speeds(corners, True)) if knots > normal_kt]
    slower = [knots for knots in clearable_speeds(corners, False) if knots < normal_kt]
    orders = [
        *((f"{knots} kt", Kind.INCREASE, knots) for knots in faster),
        (f"Normal ({normal_kt:g} kt)", Kind.RESUME, None),
        *((f"{knots} kt", Kind.REDUCE, knots) for knots in slower),
    ]
    return [_offer(picture, callsign, *each) for each in orders]


def path_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return the turn that ends the aircraft's extension, if it has one, and then Extend."""
    extending = open_schemes(picture.sky.flights[callsign], picture.acts_at(callsign))
    turns = [turn_for(each) for each in extending[:1]]
    return [
        *(_offer(picture, callsign, _TURN_LABELS[kind], kind) for kind in turns),
        _offer(picture, callsign, "Extend", Kind.EXTEND),
    ]


def hold_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return a hold for each possible number of laps, and one until advised."""
    hold = picture.sky.flights[callsign].hold
    laps = [(format_count(each, "lap"), each) for each in range(1, (hold.laps if hold else 0) + 1)]
    return [
        _offer(picture, callsign, label, Kind.HOLD, number)
        for label, number in (*laps, ("Until advised", None))
    ]


def leave_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return the one offer to leave the hold."""
    return [_offer(picture, callsign, "Leave hold", Kind.LEAVE)]


def route_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return an offer for each branch of the aircraft's route."""
    world = picture.sky.world
    return [
        _offer(picture, callsign, branch_text(path), ROUTE, name=path.first)
        for path in world.paths_of(world.index_of[callsign])
    ]


def _offer(
    picture: TrafficPicture,
    callsign: str,
    label: str,
    order: str,
    number: int | None = None,
    name: str | None = None,
) -> Offer:
    return Offer(picture, label, RadioInstruction(picture.now, callsign, str(order), number, name))
