"""Radio exchanges on the scope: an instruction's words, the pilot's answer, and the new flight."""

from typing import NamedTuple

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scope.stack import without_planned_levels
from solvers.airspace import Clearance, Flight, Kind, Unable, entering, words
from solvers.model.points import BranchPath

_SAME_PLACE_NM = 0.05
_SAME_HEIGHT_FT = 100
_ABOUT_TO_TURN_S = 15
_WORDS_OF_REFUSED_ORDERS = {
    Kind.REDUCE: "reduce speed to {0.number} knots",
    Kind.INCREASE: "increase speed to {0.number} knots",
    Kind.RESUME: "resume normal speed",
    Kind.EXTEND: "extend",
    Kind.TURN_BASE: "turn base",
    Kind.DIRECT: "proceed direct",
    Kind.HOLD: "hold",
    Kind.LEAVE: "leave the hold",
    Kind.MAINTAIN: "maintain {0.number} feet",
    Kind.DESCEND_VIA: "descend via the arrival",
}
_READ_BACK = {
    "reduce": "reducing",
    "increase": "increasing",
    "maintain": "maintaining",
    "resume": "resuming",
    "extend": "extending",
    "turn": "turning",
    "proceed": "proceeding",
    "hold": "holding",
    "leave": "leaving",
    "follow": "following",
}


class Exchange(NamedTuple):
    """An instruction and the pilot's answer to it."""

    instruction: RadioInstruction
    said: str
    """The controller's words, without the callsign."""
    answer: str
    taken: bool
    """Whether the pilot complies. If not, `answer` gives the reason."""

    @property
    def at(self) -> int:
        return self.instruction.at

    @property
    def sent(self) -> int:
        return self.instruction.goes_out

    @property
    def callsign(self) -> str:
        return self.instruction.id

    @property
    def call(self) -> str:
        return f"{self.callsign}, {self.said}"

    @property
    def reply(self) -> str:
        return f"{self.answer[:1].upper()}{self.answer[1:]}, {self.callsign}"


def acts_at(flight: Flight, sent: int) -> int:
    """Return the second at which a pilot acts on a call that goes out at the second `sent`.

    An aircraft that has not entered yet acts on entering.
    """
    return max(sent + PILOT_DELAY_S, flight.entry)


def is_at_its_turn(turned_in: Flight, fix: str | None, time: int) -> bool:
    """Whether a flight that is cleared to turn in is at, or about to reach, the scheme at `fix`."""
    track = turned_in.tracks[turned_in.track_at(time)]
    start = next(each.start for each in track.course.detours if each.scheme.fix == fix)
    return track.time_of(start) <= turned_in.unheld(time) + _ABOUT_TO_TURN_S


def transmit(sky: Sky, instruction: RadioInstruction) -> tuple[Flight, Exchange]:
    """Return the flight after an instruction, and the exchange with its pilot.

    If the pilot is unable to comply, the flight is unchanged.
    """
    try:
        flight, said = _apply_instruction(sky, instruction)
    except Unable as unable:
        is_reroute = instruction.order == ROUTE
        plain = (
            "route via {0.name}"
            if is_reroute
            else _WORDS_OF_REFUSED_ORDERS[Kind(instruction.order)]
        )
        refusal = Exchange(instruction, plain.format(instruction), str(unable), False)
        return sky.flights[instruction.id], refusal
    answer = " ".join(_READ_BACK.get(word, word) for word in said.split(" "))
    return flight, Exchange(instruction, said, answer, True)


def instruction_for(callsign: str, clearance: Clearance) -> RadioInstruction:
    """Return the instruction that makes a clearance take effect at the clearance's time."""
    number = clearance.laps if clearance.kind is Kind.HOLD else clearance.knots
    at = clearance.time - PILOT_DELAY_S
    return RadioInstruction(at, callsign, clearance.kind.value, number, clearance.fix)


def move_to_branch(sky: Sky, flight: Flight, path: BranchPath, time: int) -> Flight | None:
    """Return the flight on the branch `path`, with the same clearances.

    Return None if it cannot change branch at `time`: it has passed its first point, its clearances
    cannot be flown there, or the two branches differ in place or height by then.
    """
    if path.first == flight.tracks[0].course.to:
        return flight
    if flight.track_at(time) > 0:
        return None
    try:
        other = entering(sky.world, sky.world.index_of[flight.callsign], path)
        other = other.following(flight.clearances)
    except Unable:
        return None
    here, there = flight.at(time), other.at(time)
    if here is None or there is None or abs(here.place - there.place) > _SAME_PLACE_NM:
        return None
    return other if abs(here.altitude - there.altitude) <= _SAME_HEIGHT_FT else None


def branch_text(path: BranchPath) -> str:
    """Return a branch in words, such as `27L via PEARL`."""
    return path.final if path.first == path.final else f"{path.final} via {path.first}"


def _apply_instruction(sky: Sky, instruction: RadioInstruction) -> tuple[Flight, str]:
    """Return the flight after an instruction, and the words for it. Raises `Unable`."""
    flight = sky.flights[instruction.id]
    time = acts_at(flight, instruction.goes_out)
    flight = without_planned_levels(flight, time)
    if instruction.order == ROUTE:
        return _reroute(sky, flight, instruction.name, time)
    kind = Kind(instruction.order)
    laps = instruction.number if kind is Kind.HOLD else None
    knots = None if kind is Kind.HOLD else instruction.number
    flight = flight.given(Clearance(time, kind, knots=knots, laps=laps, fix=instruction.name))
    taken = flight.clearances[-1]
    if kind is Kind.HOLD and laps is None:
        return flight, f"hold at {taken.fix} until advised"
    if kind is Kind.LEAVE and not flight.laps:
        return flight, f"cancel the hold at {taken.fix}"
    if kind in (Kind.TURN_BASE, Kind.DIRECT) and not is_at_its_turn(flight, taken.fix, time):
        return flight, f"at {taken.fix} {words(flight, taken)}"
    return flight, words(flight, taken)


def _reroute(sky: Sky, flight: Flight, first: str | None, time: int) -> tuple[Flight, str]:
    index = sky.world.index_of[flight.callsign]
    path = next((each for each in sky.world.paths_of(index) if each.first == first), None)
    if path is None:
        raise Unable(f"our route has no branch to {first}")
    if first == flight.tracks[0].course.to:
        raise Unable(f"already routing to {branch_text(path)}")
    if (other := move_to_branch(sky, flight, path, time)) is None:
        raise Unable(f"past the turn for {first}")
    return other, f"expect {branch_text(path)}"
