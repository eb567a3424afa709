"""The scoring rules of an exercise: its tolerance, its pass mark and the charges for conduct."""

from dataclasses import dataclass

from solvers import validation

FULL_MARKS = 100
USUAL_PASS_MARK = 70
LARGEST_TOLERANCE = 120

TRIES = 3
"""On the timeline, so many times for one aircraft are free, if all come within `TRYING_TIME_S`."""
TRYING_TIME_S = 15
"""On the timeline, the time from a first clearance during which further tries are free.

On the scope, a call that is replaced within this time was needless.
"""
REACTION_TIME_S = 90
"""The seconds on the exercise's clock for dealing with news or a conflict at no charge."""
LEAST_NOTICE_S = 60
"""A clearance is late if less than this time is left until the last moment for giving it."""

VERY_LATE_S = 30
"""On the scope, a late call with less than this time left costs double."""
AIRCRAFT_FOR_EACH_SLIP = 2
"""On the scope, one faulty call of a kind for every so many aircraft is a slip.

More such calls are a habit, and cost more.
"""
FEWEST_SLIPS = 2
"""This many faulty calls of a kind are only slips, however few the aircraft."""
MOST_LATE_CHARGES = 11
"""On the scope, lateness costs at most this many times its price in one session."""
MOST_NEEDLESS_CHARGES = 18
"""The same for needless calls, which are the worse habit because they keep others waiting."""
LEAST_FOR_A_TROUBLE = 40
"""The least cost of an aircraft that leaves the area or is too high to land. It always fails."""
MISSED_INTERVAL_POINTS = 3
"""On the scope, an interval that is missed at a point costs this, and a point for each second."""
MOST_FOR_A_MISSED_INTERVAL = 40
LOW_FLYING_POINTS = 10
"""On the scope, this is lost for an aircraft that is kept far below its route while far out."""
FAR_BELOW_FT = 3000
FAR_OUT_NM = 25
LOW_FLYING_FREE_S = 60
DELAY_FOR_NO_MARKS_S = 60
"""On the scope, all points go at 1.5 times the allowed delay, plus this much for each aircraft."""


@dataclass(frozen=True)
class ScoringRules:
    """The scoring settings that an instructor can choose for an exercise."""

    tolerance: int = 10
    """Seconds by which every interval may exceed its minimum at no charge."""
    pass_mark: int = USUAL_PASS_MARK
    revised: int = 2
    """The points lost for a needless call on the scope, or for a revised time on the timeline."""
    late: int = 3
    """The points lost for a clearance that is given with less than `LEAST_NOTICE_S` to spare."""
    standing: int = 2
    """The points lost for each started minute that a conflict outlasts `REACTION_TIME_S`."""

    def __post_init__(self) -> None:
        prices = ("revised", "late", "standing")
        validation.set_fields(
            self,
            tolerance=validation.whole(self.tolerance, "tolerance", 0, LARGEST_TOLERANCE),
            pass_mark=validation.whole(self.pass_mark, "pass_mark", 1, FULL_MARKS),
            **{name: validation.whole(getattr(self, name), name, 0, FULL_MARKS) for name in prices},
        )
