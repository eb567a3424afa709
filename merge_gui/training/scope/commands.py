"""Parses the commands that a trainee types on the radar scope.

A command is a callsign followed by orders. The orders may be short, as in `ALF12 S210 E`, or in
standard phraseology, as in `ALF12 reduce speed to 210 knots`.
"""

import re

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import acts_at
from solvers.airspace import Flight, Kind
from solvers.airspace.flight.pilot import is_open, turn_for
from solvers.explain.wording import join_names
from solvers.validation import quote

COMMANDS = (
    ("S210", "speed 210 knots"),
    ("N", "resume normal speed"),
    ("E", "extend: the downwind, the sequencing leg or a dog-leg"),
    ("B", "turn base"),
    ("D", "proceed direct"),
    ("H, H2", "hold until advised, or for 2 laps in all"),
    ("L", "leave the hold"),
    ("R 27L", "take the branch to that runway or point"),
)
"""Each short order with its meaning, for the help text."""
# These two become a definite order once the aircraft's state is known.
_SPEED = "speed"
_TURN = "turn"
_WORDS_BY_ORDER = {
    _SPEED: "S SPEED",
    _TURN: "T",
    Kind.REDUCE: "REDUCE",
    Kind.INCREASE: "INCREASE",
    Kind.RESUME: "N NORMAL RESUME",
    Kind.EXTEND: "E EXTEND FOLLOW",
    Kind.TURN_BASE: "B BASE",
    Kind.DIRECT: "D DIRECT DCT",
    Kind.HOLD: "H HOLD",
    Kind.LEAVE: "L LEAVE CANCEL",
    ROUTE: "R RWY RUNWAY ROUTE",
}
_ORDER_BY_WORD = {word: order for order, words in _WORDS_BY_ORDER.items() for word in words.split()}
_SPEED_ORDERS = (_SPEED, Kind.REDUCE, Kind.INCREASE)
# Standard phrases in which several words are orders. Only the captured word is kept.
_PHRASES = re.compile(
    r"\b(?:(REDUCE|INCREASE) SPEED|(RESUME) NORMAL(?: SPEED)?|(NORMAL) SPEED|(LEAVE|CANCEL) HOLD)\b"
)
_IGNORED_WORDS = frozenset(
    [
        "AT",
        "TO",
        "THE",
        "VIA",
        "TURN",
        "PROCEED",
        "KNOTS",
        "KT",
        "LAP",
        "LAPS",
        "DOWNWIND",
        "SEQUENCING",
        "LEG",
        "UNTIL",
        "ADVISED",
    ]
)


class NotUnderstood(ValueError):
    """A typed command could not be parsed, so nothing was transmitted. The message says why."""


def parse(picture: TrafficPicture, text: str, chosen: str | None = None) -> list[RadioInstruction]:
    """Return the instructions in a typed command. Raises `NotUnderstood`.

    If the text has no callsign, the orders are for the `chosen` aircraft.
    """
    callsign, rest = split_callsign(picture, text)
    callsign = callsign or chosen
    if callsign is None or callsign not in picture.active:
        raise NotUnderstood("Begin with a callsign, or click an aircraft first.")
    flight = picture.sky.flights[callsign]
    return [_build_instruction(picture, flight, *each) for each in _split_orders(rest)]


def split_callsign(picture: TrafficPicture, text: str) -> tuple[str | None, str]:
    """Split a command into its callsign, or None if it has none, and the rest in capitals.

    The start or the end of a callsign is enough if only one aircraft has it. Raises `NotUnderstood`
    if the first word fits several aircraft, or is neither a callsign nor an order.
    """
    text = " ".join(text.replace(",", " ").upper().split())
    for name in sorted(picture.active, key=len, reverse=True):
        if f"{text} ".startswith(f"{name.upper()} "):
            return name, text[len(name) :]
    first, _, rest = text.partition(" ")
    if not first or first in _IGNORED_WORDS or _split_number(first)[0] in _ORDER_BY_WORD:
        return None, text
    fitting = [
        n for n in picture.active if n.upper().startswith(first) or n.upper().endswith(first)
    ]
    if len(fitting) > 1:
        raise NotUnderstood(f"{quote(first)} could be {join_names(fitting)}.")
    if not fitting:
        raise NotUnderstood(f"{quote(first)} is no aircraft on the frequency, and no order.")
    return fitting[0], rest


def _split_number(word: str) -> tuple[str, ...]:
    """Split `S210`, `H2` or `R27L` into the order and its argument. Other words stay whole."""
    joined = re.fullmatch(r"([SH])([0-9]+)|(R)([0-9]+[LRC]?)", word)
    return tuple(filter(None, joined.groups())) if joined else (word,)


def _split_orders(text: str) -> list[tuple[str, list[str]]]:
    """Split the text after the callsign into orders, each with the words that follow it."""
    text = " ".join(word for word in text.split() if word not in _IGNORED_WORDS)
    text = _PHRASES.sub(lambda found: found[found.lastindex or 0], text)
    orders: list[tuple[str, list[str]]] = []
    for word in text.split():
        # The word after a route order is a name, even if it looks like an order.
        is_branch_name = bool(orders) and orders[-1] == (ROUTE, [])
        head, *tail = _split_number(word)
        if head in _ORDER_BY_WORD and not is_branch_name:
            orders.append((_ORDER_BY_WORD[head], tail))
        elif orders:
            orders[-1][1].append(word)
        else:
            raise NotUnderstood(f"{quote(word)} is no order. Try S210, N, E, B, D, H, L or R.")
    return orders


def _build_instruction(
    picture: TrafficPicture, flight: Flight, order: str, words: list[str]
) -> RadioInstruction:
    now, callsign = picture.now, flight.callsign
    numbers = [int(w) for w in words if re.fullmatch("[0-9]{1,3}", w) and order != ROUTE]
    names = [word for word in words if not (numbers and word.lstrip("0") == str(numbers[0]))]
    if len(names) > 1 or (numbers and order not in (*_SPEED_ORDERS, Kind.HOLD)):
        raise NotUnderstood(f"{quote(words[-1])} is not understood here.")
    if order in _SPEED_ORDERS and not numbers:
        raise NotUnderstood("Say the speed in knots, as in S210.")
    if order == _TURN:
        order = turn_order(flight, acts_at(flight, now))
    name = _resolve_name(picture, flight, order, names[0] if names else None)
    if order == _SPEED:
        return speed_instruction(picture, callsign, numbers[0])
    return RadioInstruction(now, callsign, str(order), numbers[0] if numbers else None, name)


def speed_instruction(picture: TrafficPicture, callsign: str, knots: int) -> RadioInstruction:
    """Return the instruction to fly at `knots`.

    It is a reduction, an increase or a return to normal, depending on the track's own speed there.
    """
    flight = picture.sky.flights[callsign]
    clearance = flight.speed_clearance(acts_at(flight, picture.now), knots)
    return RadioInstruction(picture.now, callsign, clearance.kind.value, clearance.knots)


def turn_order(flight: Flight, time: int) -> Kind:
    """Return the order that ends the flight's extension: turn base, or proceed direct."""
    track = flight.tracks[flight.track_at(time)]
    detours = track.course.detours
    for detour in detours:
        if is_open(track, detour, flight.unheld(time)):
            return turn_for(detour)
    return turn_for(detours[0]) if detours else Kind.DIRECT


def _resolve_name(
    picture: TrafficPicture, flight: Flight, order: str, word: str | None
) -> str | None:
    """Translate a typed fix or runway into an instruction's `name`. Raises `NotUnderstood`."""
    course = flight.tracks[flight.track_at(acts_at(flight, picture.now))].course
    known: dict[str, str | None] = {}
    if order == ROUTE:
        paths = picture.sky.world.paths_of(picture.sky.world.index_of[flight.callsign])
        known = {name: path.first for path in reversed(paths) for name in (path.final, path.first)}
    elif word is None:
        return None
    elif order in (Kind.HOLD, Kind.LEAVE) and course.hold:
        known = {course.hold.fix: None}
    elif order == Kind.EXTEND:
        known = {each.scheme.fix: each.scheme.fix for each in course.detours}
    elif order == Kind.DIRECT:
        known = {course.waypoints[each.rejoin].fix: each.scheme.fix for each in course.detours}
    for name, meant in known.items():
        if name.upper() == word:
            return meant
    choice = f" For {flight.callsign}, say {' or '.join(known)}." if known else ""
    complaint = f"{quote(word)} is not understood here." if word else ""
    raise NotUnderstood((complaint + choice).strip())
