"""The scoring rules of an exercise: its tolerance, its pass mark and the charges for conduct."""

from dataclasses import dataclass

from solvers import validation

FULL_MARKS = 100
USUAL_PASS_MARK = 70
LARGEST_TOLERANCE = 120

TRIES = 3
"""The number of clearances on one subject that are free, if all come within `TRYING_TIME_S`."""
TRYING_TIME_S = 15
"""The time from a first clearance during which further tries are free."""
REACTION_TIME_S = 90
"""The seconds on the exercise's clock for dealing with news or a conflict at no charge."""
LEAST_NOTICE_S = 60
"""A clearance is late if less than this time is left until the last moment for giving it."""


@dataclass(frozen=True)
class ScoringRules:
    """The scoring settings that an instructor can choose for an exercise."""

    tolerance: int = 10
    """Seconds by which every interval may exceed its minimum at no charge."""
    pass_mark: int = USUAL_PASS_MARK
    revised: int = 2
    """The points lost for a clearance that replaces another with no news between them."""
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
