"""When the aircraft of a live timeline exercise appear, start to lose options, and freeze."""

from dataclasses import dataclass

from solvers import ScenarioError, validation

MIN_TIME_TO_ACT_S = 60
"""The least time that a trainee has between seeing an aircraft and its freezing."""


@dataclass(frozen=True)
class LiveTiming:
    """The horizons of a live timeline exercise, in seconds.

    An aircraft appears `horizon` seconds before its nominal time. It freezes, and can no longer be
    moved, `freeze` seconds before its assigned time.
    """

    horizon: int = 900
    freeze: int = 120

    def __post_init__(self) -> None:
        validation.set_fields(
            self,
            horizon=validation.allowance(self.horizon, "the horizon"),
            freeze=validation.allowance(self.freeze, "the freeze time"),
        )
        if self.horizon < self.freeze + MIN_TIME_TO_ACT_S:
            raise ScenarioError(
                f"the horizon ({self.horizon} s) must be at least {MIN_TIME_TO_ACT_S} s longer "
                f"than the freeze time ({self.freeze} s), or aircraft would freeze as they appear"
            )

    @property
    def narrowing(self) -> int:
        """The seconds before its nominal time at which an aircraft's window starts to narrow."""
        return (self.horizon + self.freeze) // 2
