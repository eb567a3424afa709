"""Splits the text of a command on the radar scope into orders, each with the words that follow.

The orders may be short, as in `S210 H090`, or in standard phraseology, as in `reduce speed to 210
knots, turn left heading 090`. The text comes here in capitals, and without its callsign.
"""

import re
from collections.abc import Collection
from enum import Enum
from typing import NamedTuple

from solvers.validation import quote


class NotUnderstood(ValueError):
    """A typed command could not be parsed, so nothing was transmitted. The message says why."""


class Typed(Enum):
    """The orders that can be typed. Each value lists the words that stand for the order."""

    SPEED = "S SPEED"
    REDUCE = "REDUCE"
    INCREASE = "INCREASE"
    NORMAL_SPEED = "N NORMAL RESUME"
    EXTEND = "E EXTEND FOLLOW"
    TURN_IN = "T"
    TURN_BASE = "B BASE"
    DIRECT = "D DIRECT DCT"
    HOLD = "H HOLD"
    LEAVE = "L LEAVE CANCEL"
    ROUTE = "R RWY RUNWAY ROUTE"
    HEADING = "HEADING HDG"
    LEFT = "TL LEFT"
    RIGHT = "TR RIGHT"
    LEFT_BY = "LEFT-BY"
    RIGHT_BY = "RIGHT-BY"
    PRESENT_HEADING = "PRESENT"
    LEVEL = "ALTITUDE FL CLIMB DESCEND MAINTAIN"
    STOP_AT = "STOP"
    RESUME_DESCENT = "V"
    APPROACH = "APPROACH"


class TypedOrder(NamedTuple):
    """An order, and the numbers or names that were typed after it."""

    order: Typed
    words: list[str]


_ORDER_BY_WORD = {word: order for order in Typed for word in order.value.split()}
_ORDERS_WITH_A_NAME = (Typed.DIRECT, Typed.ROUTE)
# Each pattern is replaced in turn, so that one word is left for each order.
_REWRITES = (
    (r"H ?([0-9]{3})", r"HEADING \1"),
    (r"(?:A|F) ?([0-9]+)", r"ALTITUDE \1"),
    (r"(S|H|HDG|TL|TR|FL)([0-9]+)", r"\1 \2"),
    (r"R([0-9]+[LRC]?)", r"R \1"),
    (r"(REDUCE|INCREASE) SPEED", r"\1"),
    (r"MAINTAIN (?:SPEED )?([0-9]+) (?:KNOTS|KT)(?: OR (?:LESS|GREATER))?", r"SPEED \1"),
    (r"RESUME (?:THE )?DESCENT|CONTINUE (?:THE )?DESCENT|DESCEND VIA(?: THE)?(?: ARRIVAL)?", "V"),
    (r"CLEARED(?: FOR)?(?: THE)? (?:ILS(?: APPROACH)?|APPROACH)", "APPROACH"),
    (r"(?:CONTINUE |MAINTAIN )?PRESENT HEADING", "PRESENT"),
    (r"(LEFT|RIGHT)(?: BY)? ([1-9][0-9]*) DEGREES", r"\1-BY \2"),
    (r"([1-9][0-9]*) DEGREES (LEFT|RIGHT)", r"\2-BY \1"),
    (r"RESUME OWN NAVIGATION(?: DIRECT)?", "DIRECT"),
    (r"(?:RESUME )?NORMAL(?: SPEED)?", "NORMAL"),
    (r"(LEAVE|CANCEL) (?:THE )?HOLD", r"\1"),
    (r"(LEFT|RIGHT) (?:HEADING|HDG)", r"\1"),
    (r"FLIGHT LEVEL", "FL"),
    (r"STOP(?: DESCENT| CLIMB)?(?: AT)?(?: FL| ALTITUDE)?", "STOP"),
    (r"(?:CLIMB|DESCEND|MAINTAIN)(?: AND MAINTAIN)?(?: TO)?(?: FL| ALTITUDE)?", "ALTITUDE"),
)
_FILLER_WORD = re.compile(
    "AND|AT|TO|THE|VIA|TURN|FLY|PROCEED|KNOTS|KT|FEET|FT|DEGREES|LAPS?|DOWNWIND|SEQUENCING|LEG|"
    "UNTIL|ADVISED"
)


def begins_with_an_order(text: str) -> bool:
    """Return whether the first word of `text` belongs to an order, and so is no callsign."""
    first = _rewritten(text).partition(" ")[0]
    return first in _ORDER_BY_WORD or _FILLER_WORD.fullmatch(first) is not None


def split_orders(text: str, names: Collection[str]) -> list[TypedOrder]:
    """Split `text` into orders. Raises `NotUnderstood` if it does not begin with one.

    `names` are the aircraft's fixes and points in capitals. After an order that takes a name, such
    a word is that name, even if it looks like an order.
    """
    orders: list[TypedOrder] = []
    for word in _rewritten(text, names).split():
        awaits_a_name = bool(orders) and orders[-1].order in _ORDERS_WITH_A_NAME
        if awaits_a_name and not orders[-1].words and word in names:
            orders[-1].words.append(word)
        elif _FILLER_WORD.fullmatch(word):
            continue
        elif word in _ORDER_BY_WORD:
            orders.append(TypedOrder(_ORDER_BY_WORD[word], []))
        elif orders:
            orders[-1].words.append(word)
        else:
            raise NotUnderstood(
                f"{quote(word)} is no order. Try S210, H090, A5000, N, E, B, D, H, L, V or R."
            )
    return orders


def _rewritten(text: str, names: Collection[str] = ()) -> str:
    for pattern, replacement in _REWRITES:

        def rewrite(found: re.Match[str], replacement: str = replacement) -> str:
            return found[0] if found[0] in names else found.expand(replacement)

        text = re.sub(rf"(?<!\S)(?:{pattern})(?!\S)", rewrite, text)
    return text
