"""Radio exchanges on the scope: an instruction's words, the pilot's answer, and the new flight."""

from typing import NamedTuple

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scope.stack import without_planned_levels
from solvers.airspace import Clearance, Flight, Kind, Unable, entering, words
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, SPEEDS
from solvers.model.points import BranchPath

_SAME_PLACE_NM = 0.05
_SAME_HEIGHT_FT = 100
_ABOUT_TO_TURN_S = 15
_SIDES: dict[str | None, Side] = {"left": "left", "right": "right"}
_WORDS_OF_REFUSED_ORDERS: dict[str, str] = {
    Kind.REDUCE: "reduce speed to {number} knots",
    Kind.INCREASE: "increase speed to {number} knots",
    Kind.RESUME: "resume normal speed",
    Kind.EXTEND: "extend",
    Kind.TURN_BASE: "turn base",
    Kind.DIRECT: "proceed direct",
    Kind.HOLD: "hold",
    Kind.LEAVE: "leave the hold",
    Kind.MAINTAIN: "maintain {number:,} feet",
    Kind.DESCEND: "descend to {number:,} feet",
    Kind.DESCEND_VIA: "resume the descent",
    Kind.HEADING: "fly heading {number:03}",
    Kind.DIRECT_TO: "proceed direct {name}",
    ROUTE: "route via {name}",
}
_READ_BACK = {
    "reduce": "reducing",
    "increase": "increasing",
    "maintain": "maintaining",
    "resume": "resuming",
    "extend": "extending",
    "turn": "turning",
    "fly": "flying",
    "proceed": "proceeding",
    "hold": "holding",
    "leave": "leaving",
    "follow": "following",
    "climb": "climbing",
    "descend": "descending",
    "stop": "stopping",
    "cancel": "cancelling",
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
        said = _WORDS_OF_REFUSED_ORDERS[instruction.order].format(
            number=instruction.number or 0, name=instruction.name or ""
        )
        return sky.flights[instruction.id], Exchange(instruction, said.strip(), str(unable), False)
    answer = " ".join(_READ_BACK.get(word, word) for word in said.split(" "))
    return flight, Exchange(instruction, said, answer, True)


def instruction_for(callsign: str, clearance: Clearance) -> RadioInstruction:
    """Return the instruction that makes a clearance take effect at the clearance's time."""
    if clearance.kind is Kind.HOLD:
        number = clearance.laps
    else:
        number = clearance.knots or clearance.heading or clearance.altitude
    at = clearance.time - PILOT_DELAY_S
    name = clearance.fix or clearance.turn
    return RadioInstruction(at, callsign, clearance.kind.value, number, name)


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
    clearance = _clearance_for(instruction, time)
    if clearance.kind in ASSIGNED_LEVELS:
        _check_level(flight, clearance)
    flight = flight.given(clearance)
    return flight, _words_for(flight, instruction)


def _clearance_for(instruction: RadioInstruction, time: int) -> Clearance:
    kind, number, name = Kind(instruction.order), instruction.number, instruction.name
    if kind is Kind.HOLD:
        return Clearance(time, kind, laps=number, fix=name)
    if kind is Kind.HEADING:
        return Clearance(time, kind, heading=number, turn=_SIDES.get(name))
    if kind in ASSIGNED_LEVELS:
        return Clearance(time, kind, altitude=number)
    return Clearance(time, kind, knots=number if kind in SPEEDS else None, fix=name)


def _check_level(flight: Flight, clearance: Clearance) -> None:
    """Raise `Unable` for a level that is out of range, or for a descent with no level to end."""
    feet = clearance.altitude
    if clearance.kind is Kind.DESCEND_VIA:
        if flight.assigned_level(clearance.time) is None:
            raise Unable("we have no level to leave")
        return
    lowest, highest = flight.level_range(clearance.time)
    if feet is None or feet % 100 != 0:
        raise Unable("say a level in hundreds of feet")
    if feet < lowest:
        raise Unable(f"minimum altitude {lowest:,} feet")
    if feet > highest:
        raise Unable(f"maximum altitude {highest:,} feet")


def _words_for(flight: Flight, instruction: RadioInstruction) -> str:
    """Return the controller's words for an instruction, which is the flight's last clearance."""
    taken = flight.clearances[-1]
    kind = taken.kind
    if kind is Kind.HOLD and instruction.number is None:
        return f"hold at {taken.fix} until advised"
    if kind is Kind.LEAVE and not flight.laps:
        return f"cancel the hold at {taken.fix}"
    if kind is Kind.DESCEND_VIA:
        return "resume the descent"
    said = words(flight, taken)
    if kind is Kind.MAINTAIN:
        return said.replace("descend to", "stop descent at")
    if kind in (Kind.TURN_BASE, Kind.DIRECT) and not is_at_its_turn(flight, taken.fix, taken.time):
        return f"at {taken.fix} {said}"
    return said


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
