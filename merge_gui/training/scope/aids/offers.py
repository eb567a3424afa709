"""The entries of the scope's clearance menus for one aircraft, each with its predicted effect."""

from typing import NamedTuple

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at, branch_text, transmit
from merge_gui.wording import format_count
from solvers.airspace import Kind
from solvers.airspace.flight.progress import clearable_speeds


class Offer(NamedTuple):
    """A clearance in a menu, and what would happen if it were given now."""

    label: str
    instruction: RadioInstruction
    refusal: str
    """The pilot's answer if the clearance cannot be flown, and otherwise empty."""
    change: int
    """The seconds by which the clearance would delay the aircraft at its final point."""


def offer(picture: TrafficPicture, label: str, instruction: RadioInstruction) -> Offer:
    """Predict the effect of an instruction, without giving it."""
    flight, exchange = transmit(picture.sky, instruction)
    change = round(flight.end - picture.sky.flights[instruction.id].end)
    return Offer(label, instruction, "" if exchange.taken else exchange.answer, change)


def speed_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return the speeds that an aircraft can be given, from the fastest to the slowest."""
    flight, now = picture.sky.flights[callsign], picture.now
    time = acts_at(flight, now)
    corners = flight.tracks[flight.track_at(time)].corners_after(flight.unheld(time))
    normal_kt = corners[0].speed
    faster = [knots for knots in reversed(clearable_speeds(corners, True)) if knots > normal_kt]
    slower = [knots for knots in clearable_speeds(corners, False) if knots < normal_kt]
    orders = [
        *((f"{knots} kt", Kind.INCREASE, knots) for knots in faster),
        (f"Normal ({normal_kt:g} kt)", Kind.RESUME, None),
        *((f"{knots} kt", Kind.REDUCE, knots) for knots in slower),
    ]
    return [
        offer(picture, label, RadioInstruction(now, callsign, kind.value, knots))
        for label, kind, knots in orders
    ]


def hold_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return a hold for each possible number of laps, and one until advised."""
    hold = picture.sky.flights[callsign].hold
    laps = [(format_count(each, "lap"), each) for each in range(1, (hold.laps if hold else 0) + 1)]
    return [
        offer(picture, label, RadioInstruction(picture.now, callsign, Kind.HOLD.value, number))
        for label, number in (*laps, ("Until advised", None))
    ]


def route_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return an offer for each branch of the aircraft's route."""
    world = picture.sky.world
    return [
        offer(
            picture,
            branch_text(path),
            RadioInstruction(picture.now, callsign, ROUTE, name=path.first),
        )
        for path in world.paths_of(world.index_of[callsign])
    ]
