"""The clearances that the scope's buttons and menus offer, each with its predicted effect."""

import math
from dataclasses import dataclass
from functools import cached_property

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.aids.turning_in import turned_in
from merge_gui.training.scope.orders import (
    direct_instruction,
    heading_instruction,
    level_instruction,
    open_schemes,
    present_heading,
)
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import Exchange, branch_text, transmit
from merge_gui.training.scope.sky import state_at
from merge_gui.training.scope.vectoring import spoken_heading
from merge_gui.wording import format_count
from solvers.airspace import Flight, Kind
from solvers.airspace.flight.pilot import turn_for
from solvers.airspace.flight.progress import clearable_speeds
from solvers.airspace.flight.words import AT_LEVEL_FT, level_words

_TURN_LABELS = {Kind.TURN_BASE: "Turn base", Kind.DIRECT: "Proceed direct"}
_TURNS_DEGREES = (15, 30, 45, 60, 90, 135)
_LEVEL_STEP_FT = 1000
_STOPS_OFFERED = 3
_LEVELS_OFFERED_WITHIN_FT = 5000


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

        It is 0 for an extension, a heading, a hold until advised, and leaving the hold.
        """
        instruction = self.instruction
        is_open_ended_hold = instruction.order == Kind.HOLD and instruction.number is None
        if is_open_ended_hold or instruction.order in (Kind.EXTEND, Kind.LEAVE, Kind.HEADING):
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
    """Return the turn that ends the aircraft's heading or extension, if any, and then Extend."""
    flight = picture.sky.flights[callsign]
    time = picture.acts_at(callsign)
    if flight.heading_at(time) is not None:
        return [Offer(picture, _TURN_LABELS[Kind.DIRECT], direct_instruction(picture, callsign))]
    extending = open_schemes(flight, time)
    turns = [turn_for(each) for each in extending[:1]]
    return [
        *(_offer(picture, callsign, _TURN_LABELS[kind], kind) for kind in turns),
        _offer(picture, callsign, "Extend", Kind.EXTEND),
    ]


def heading_offer(picture: TrafficPicture, callsign: str, degrees: float) -> Offer:
    """Return the offer of the heading that is nearest to `degrees`, in steps of 5°."""
    heading = spoken_heading(degrees)
    return Offer(picture, f"Heading {heading:03}", heading_instruction(picture, callsign, heading))


def heading_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return turns to the left and to the right of the aircraft's assigned or present heading."""
    present = present_heading(picture, callsign)
    turns = [side * each for side in (-1, 1) for each in _TURNS_DEGREES]
    if picture.sky.flights[callsign].heading_at(picture.acts_at(callsign)) is None:
        turns.append(0)
    offers = []
    for turn in sorted(turns):
        degrees = spoken_heading(present + turn)
        words = f"{abs(turn)}° {'left' if turn < 0 else 'right'}" if turn else "present heading"
        instruction = heading_instruction(picture, callsign, degrees)
        offers.append(Offer(picture, f"{degrees:03} ({words})", instruction))
    return offers


def direct_offer(picture: TrafficPicture, callsign: str, fix: str) -> Offer:
    """Return the offer to proceed direct to a fix."""
    return Offer(picture, f"Direct {fix}", direct_instruction(picture, callsign, fix))


def direct_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return an offer for each fix ahead on the aircraft's route, up to its next merge point."""
    fixes = picture.sky.flights[callsign].direct_fixes(picture.acts_at(callsign))
    return [direct_offer(picture, callsign, fix) for fix in fixes]


def level_offers(picture: TrafficPicture, callsign: str) -> list[Offer]:
    """Return the offer to resume the descent, the nearby levels, and the levels to stop at.

    An aircraft descends to a level at once. To a level to stop at, it descends as its route does.
    """
    flight = picture.sky.flights[callsign]
    time = picture.acts_at(callsign)
    course = flight.tracks[flight.track_at(time)].course
    altitude_ft = state_at(flight, time).altitude
    lowest_ft, highest_ft = flight.level_range(time)
    bottom = math.ceil(max(lowest_ft, altitude_ft - _LEVELS_OFFERED_WITHIN_FT) / _LEVEL_STEP_FT)
    top = math.floor(min(highest_ft, altitude_ft + _LEVELS_OFFERED_WITHIN_FT) / _LEVEL_STEP_FT)
    offers = [_offer(picture, callsign, "Resume the descent", Kind.DESCEND_VIA)]
    levels_ft = [thousands * _LEVEL_STEP_FT for thousands in range(top, bottom - 1, -1)]
    assigned_ft = flight.assigned_level(time)
    for feet in levels_ft:
        if feet != assigned_ft:
            label = f"{_level_verb(feet - altitude_ft)} {level_words(course, feet)}"
            offers.append(Offer(picture, label, level_instruction(picture, callsign, feet)))
    if assigned_ft is None:
        below_ft = [feet for feet in levels_ft if feet < altitude_ft - AT_LEVEL_FT]
        for feet in below_ft[:_STOPS_OFFERED]:
            label = f"Stop descent at {level_words(course, feet)}"
            offers.append(_offer(picture, callsign, label, Kind.MAINTAIN, feet))
    return offers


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


def _level_verb(climb_ft: float) -> str:
    if abs(climb_ft) <= AT_LEVEL_FT:
        return "Maintain"
    return "Climb to" if climb_ft > 0 else "Descend to"


def _offer(
    picture: TrafficPicture,
    callsign: str,
    label: str,
    order: str,
    number: int | None = None,
    name: str | None = None,
) -> Offer:
    return Offer(picture, label, RadioInstruction(picture.now, callsign, str(order), number, name))
