"""Prices a fault of technique that a trainee on the scope makes again and again.

A slip or two is cheap. Once the fault is a habit, each further call costs extra. At the usual
prices a habit can cost enough to fail, but little more, because the traffic was safe and on time.
"""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from merge_gui.training.exercises.scoring_rules import (
    AIRCRAFT_FOR_EACH_SLIP,
    FEWEST_SLIPS,
    MOST_LATE_CHARGES,
    MOST_NEEDLESS_CHARGES,
)
from merge_gui.training.play.stored_score import Deduction
from merge_gui.training.scoring.marking import in_order_of_time
from merge_gui.training.scoring.scope.calls import Call


class Habit(NamedTuple):
    """A kind of faulty call."""

    name: str
    most_charges: int
    """All the calls of this kind in one session cost at most this many times their price."""


LATENESS = Habit("Late calls", MOST_LATE_CHARGES)
CHATTER = Habit("Needless calls", MOST_NEEDLESS_CHARGES)


def with_habit_charged(
    habit: Habit, charges: Sequence[Deduction], calls: Sequence[Call], price: int, aircraft: int
) -> Iterator[Deduction]:
    """Yield the `charges` for these faulty `calls`, and any extra for the habit, up to its limit.

    `aircraft` is the number of aircraft in the session.
    """
    deductions = list(in_order_of_time(charges))
    slips = max(aircraft // AIRCRAFT_FOR_EACH_SLIP, FEWEST_SLIPS)
    if habitual := sorted(calls, key=lambda each: each.moment)[slips:]:
        first = habitual[0]
        reason = (
            f"{habit.name} became a habit: you made {len(calls)}. After the first {slips}, each "
            f"costs {price} more, beginning with this one. {first.text}."
        )
        deductions.append(Deduction(price * len(habitual), reason, first.moment, (first.callsign,)))
    points_left = price * habit.most_charges
    for each in deductions:
        points = min(each.points, points_left)
        points_left -= points
        yield dataclasses.replace(each, points=points)
