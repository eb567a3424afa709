"""Turns the commands that a trainee types on the radar scope into instructions.

A command is a callsign followed by orders, as in `ALF12 S210 E`.
"""

import re
from collections.abc import Mapping

from merge_gui.training.play.attempt import ROUTE, RadioInstruction
from merge_gui.training.scope.orders import (
    direct_instruction,
    heading_instruction,
    level_instruction,
    present_heading,
    speed_instruction,
    turn_order,
)
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.typed_words import (
    NotUnderstood,
    Typed,
    TypedOrder,
    begins_with_an_order,
    split_orders,
)
from solvers.airspace import Kind
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.course import Course
from solvers.explain.wording import join_names
from solvers.validation import quote

COMMANDS = (
    ("S210", "speed 210 knots"),
    ("N", "resume normal speed"),
    ("H090", "fly heading 090; TL090 and TR090 say which way to turn"),
    ("LEFT 20 DEGREES", "turn that far from the present heading"),
    ("D, D FIX", "proceed direct: back to the route, or to that fix"),
    ("A5000, FL80", "climb or descend to that level, and stay there"),
    ("STOP 5000", "go on descending, but stop at that level"),
    ("V", "resume the descent"),
    ("E", "extend: the downwind, the sequencing leg or a dog-leg"),
    ("B", "turn base"),
    ("H, H2", "hold until advised, or for 2 laps in all"),
    ("L", "leave the hold"),
    ("R 27L", "take the branch to that runway or point"),
)
"""Each short order with its meaning, for the help text."""

_SPEED_ORDERS = (Typed.SPEED, Typed.REDUCE, Typed.INCREASE)
_SIDE_OF_HEADING: Mapping[Typed, Side | None] = {
    Typed.HEADING: None,
    Typed.LEFT: "left",
    Typed.RIGHT: "right",
    Typed.LEFT_BY: "left",
    Typed.RIGHT_BY: "right",
    Typed.PRESENT_HEADING: None,
}
_PLAIN_ORDERS = {
    Typed.NORMAL_SPEED: Kind.RESUME,
    Typed.TURN_BASE: Kind.TURN_BASE,
    Typed.RESUME_DESCENT: Kind.DESCEND_VIA,
}
_LOWEST_LEVEL_IN_FEET = 1000
"""A smaller number is a level in hundreds of feet, as in a data block."""
_HIGHEST_LEVEL_FT = 60_000
_HIGHEST_SPEED_KT = 999
_WIDEST_TURN_DEGREES = 180
_MOST_LAPS_TYPED = 9
"""A greater number after H may be a heading that lacks its leading zero."""


def parse(picture: TrafficPicture, text: str, chosen: str | None = None) -> list[RadioInstruction]:
    """Return the instructions in a typed command. Raises `NotUnderstood`.

    If the text has no callsign, the orders are for the `chosen` aircraft.
    """
    callsign, rest = split_callsign(picture, text)
    callsign = callsign or chosen
    if callsign is None or callsign not in picture.active:
        raise NotUnderstood("Begin with a callsign, or click an aircraft first.")
    names = [*_fixes(picture, callsign), *_branches(picture, callsign)]
    instructions: list[RadioInstruction] = []
    for typed in split_orders(rest, {name.upper() for name in names}):
        for order in _spelt_out(picture, callsign, typed):
            instructions.append(_build_instruction(picture, callsign, order))
            # What an order means can depend on the one before, as in `H090 D`.
            picture = picture.with_instruction(picture.queued(instructions[-1]))
    return instructions


def split_callsign(picture: TrafficPicture, text: str) -> tuple[str | None, str]:
    """Split a command into its callsign, or None if it has none, and the rest in capitals.

    The start or the end of a callsign is enough if only one aircraft has it. Raises `NotUnderstood`
    if the first word fits several aircraft, or is neither a callsign nor an order.
    """
    text = re.sub(r"(?<=[0-9]),(?=[0-9]00\b)", "", text)
    text = " ".join(text.replace(",", " ").upper().split())
    for name in sorted(picture.active, key=len, reverse=True):
        if f"{text} ".startswith(f"{name.upper()} "):
            return name, text[len(name) :]
    if not text or begins_with_an_order(text):
        return None, text
    first, _, rest = text.partition(" ")
    fitting = [
        n for n in picture.active if n.upper().startswith(first) or n.upper().endswith(first)
    ]
    if len(fitting) > 1:
        raise NotUnderstood(f"{quote(first)} could be {join_names(fitting)}.")
    if not fitting:
        raise NotUnderstood(f"{quote(first)} is no aircraft on the frequency, and no order.")
    return fitting[0], rest


def _spelt_out(picture: TrafficPicture, callsign: str, typed: TypedOrder) -> list[TypedOrder]:
    """Return the orders that `typed` stands for. An approach ends a heading and a level."""
    if typed.order is not Typed.APPROACH:
        return [typed]
    _refuse_any(typed.words)
    flight = picture.sky.flights[callsign]
    time = picture.acts_at(callsign)
    orders = []
    if flight.heading_at(time) is not None:
        orders.append(TypedOrder(Typed.DIRECT, []))
    if flight.assigned_level(time) is not None:
        orders.append(TypedOrder(Typed.RESUME_DESCENT, []))
    if not orders:
        raise NotUnderstood(f"{callsign} has no heading or level, and flies its approach unasked.")
    return orders


def _build_instruction(
    picture: TrafficPicture, callsign: str, typed: TypedOrder
) -> RadioInstruction:
    order, words = typed
    if order in _SPEED_ORDERS:
        knots = _number(words, "Say the speed in knots, as in S210.", _HIGHEST_SPEED_KT)
        if order is Typed.SPEED:
            return speed_instruction(picture, callsign, knots)
        kind = Kind.REDUCE if order is Typed.REDUCE else Kind.INCREASE
        return RadioInstruction(picture.now, callsign, kind.value, knots)
    if order in _SIDE_OF_HEADING:
        degrees = _typed_heading(picture, callsign, typed)
        return heading_instruction(picture, callsign, degrees, _SIDE_OF_HEADING[order])
    if order is Typed.LEVEL:
        return level_instruction(picture, callsign, _level_in_feet(words))
    if order is Typed.STOP_AT:
        return RadioInstruction(picture.now, callsign, Kind.MAINTAIN.value, _level_in_feet(words))
    if order in _PLAIN_ORDERS:
        _refuse_any(words)
        return RadioInstruction(picture.now, callsign, _PLAIN_ORDERS[order].value)
    if order in (Typed.HOLD, Typed.LEAVE):
        return _holding_instruction(picture, callsign, typed)
    return _route_instruction(picture, callsign, typed)


def _typed_heading(picture: TrafficPicture, callsign: str, typed: TypedOrder) -> int:
    """Return the heading in degrees that was typed, as a number or as a turn from the present."""
    order, words = typed
    if order is Typed.PRESENT_HEADING:
        _refuse_any(words)
        return present_heading(picture, callsign)
    if order in (Typed.LEFT_BY, Typed.RIGHT_BY):
        complaint = f"Say a turn of up to {_WIDEST_TURN_DEGREES} degrees, or a heading like TL090."
        turn = _number(words, complaint, _WIDEST_TURN_DEGREES)
        to_the_right = turn if order is Typed.RIGHT_BY else -turn
        return (present_heading(picture, callsign) + to_the_right) % 360
    return _number(words, "Say a heading from 001 to 360, as in H090.", 360)


def _route_instruction(
    picture: TrafficPicture, callsign: str, typed: TypedOrder
) -> RadioInstruction:
    """Build the instruction to take a branch, to extend, or to turn in."""
    order, words = typed
    if order is Typed.ROUTE:
        first_point = _name(callsign, words, _branches(picture, callsign), required=True)
        return RadioInstruction(picture.now, callsign, ROUTE, name=first_point)
    if order is Typed.EXTEND:
        starts = [each.scheme.fix for each in _course(picture, callsign).detours]
        fix = _name(callsign, words, {each: each for each in starts})
        return RadioInstruction(picture.now, callsign, Kind.EXTEND.value, name=fix)
    turn = turn_order(picture.sky.flights[callsign], picture.acts_at(callsign))
    if order is Typed.TURN_IN and turn is Kind.TURN_BASE and not words:
        return RadioInstruction(picture.now, callsign, turn.value)
    return direct_instruction(picture, callsign, _name(callsign, words, _fixes(picture, callsign)))


def _holding_instruction(
    picture: TrafficPicture, callsign: str, typed: TypedOrder
) -> RadioInstruction:
    hold = _course(picture, callsign).hold
    numbers = [word for word in typed.words if typed.order is Typed.HOLD and _is_number(word)]
    others = [word for word in typed.words if word not in numbers]
    _name(callsign, others, {hold.fix: hold.fix} if hold else {})
    if typed.order is Typed.LEAVE:
        return RadioInstruction(picture.now, callsign, Kind.LEAVE.value)
    laps = None
    if numbers:
        complaint = "Say a heading with three digits, as in H090, or the laps of a hold, as in H2."
        laps = _number(numbers, complaint, max(hold.laps if hold else 0, _MOST_LAPS_TYPED))
    return RadioInstruction(picture.now, callsign, Kind.HOLD.value, laps)


def _refuse_any(words: list[str]) -> None:
    """Raise `NotUnderstood` if there are `words`, at a place where none may follow."""
    if words:
        raise NotUnderstood(f"{quote(' '.join(words))} is not understood here.")


def _is_number(word: str) -> bool:
    return re.fullmatch("[0-9]{1,6}", word) is not None


def _number(words: list[str], complaint: str, largest: int) -> int:
    """Return the one number in `words`. Raises `NotUnderstood` if they hold anything else."""
    if not words or not _is_number(words[0]) or int(words[0]) > largest:
        raise NotUnderstood(complaint)
    _refuse_any(words[1:2])
    return int(words[0])


def _level_in_feet(words: list[str]) -> int:
    number = _number(words, "Say the level, as in A5000 or FL80.", _HIGHEST_LEVEL_FT)
    return number if number >= _LOWEST_LEVEL_IN_FEET else min(number * 100, _HIGHEST_LEVEL_FT)


def _name(
    callsign: str, words: list[str], known: Mapping[str, str], *, required: bool = False
) -> str | None:
    """Return what the name in `words` stands for in `known`; None if there is no name.

    Raises `NotUnderstood` if the name is unknown, or is missing though `required`.
    """
    if not words and not required:
        return None
    typed = " ".join(words)
    for name, meant in known.items():
        if name.upper() == typed:
            return meant
    complaint = f"{quote(typed)} is not understood here." if words else ""
    choice = f" For {callsign}, say {' or '.join(known)}." if known else ""
    raise NotUnderstood((complaint + choice).strip())


def _course(picture: TrafficPicture, callsign: str) -> Course:
    flight = picture.sky.flights[callsign]
    return flight.tracks[flight.track_at(picture.acts_at(callsign))].course


def _fixes(picture: TrafficPicture, callsign: str) -> dict[str, str]:
    """Return the fixes to which an aircraft can be sent direct, each by the name to type.

    The next merge point also goes by its own name, which may differ from that of its fix.
    """
    ahead = picture.sky.flights[callsign].direct_fixes(picture.acts_at(callsign))
    fixes = {fix: fix for fix in ahead}
    if ahead:
        fixes.setdefault(_course(picture, callsign).to, ahead[-1])
    return fixes


def _branches(picture: TrafficPicture, callsign: str) -> dict[str, str]:
    """Return the first point of each branch of an aircraft's route, by its first or final point."""
    world = picture.sky.world
    paths = world.paths_of(world.index_of[callsign])
    return {name: path.first for path in reversed(paths) for name in (path.final, path.first)}
