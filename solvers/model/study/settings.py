"""Settings of a capacity study: how the airspace is operated, and what performance is accepted.

The manual describes each setting and its default.
"""

from dataclasses import dataclass

from solvers import validation
from solvers.validation import MAX_SPAN, ScenarioError, quote

MAX_SAMPLES = 10_000
MAX_RATE = 3600
"""The highest demand that a study accepts, in aircraft an hour."""


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """Where an operation's buffer and delivery error were measured, and what was found.

    A value of the wrong type or out of range raises `ScenarioError`.
    """

    recording: str
    """The name of the recording, with its days."""
    landings: int
    """The number of landings in it."""
    gaps: int
    """The number of gaps under pressure."""
    gap: float
    """Their mean, in seconds."""
    buffer: float
    """The measured buffer, in seconds."""
    delivery: float
    """The measured delivery error, in seconds."""
    assumed: str = ""
    """The separation and the mix from which the buffer is counted, in words."""

    def __post_init__(self) -> None:
        place = "the operation's source: "
        validation.text(self.recording, f"{place}recording")
        validation.text(self.assumed, f"{place}assumed")
        _check_ranges(self, place, gap=(0, 3600), buffer=(0, 3600), delivery=(0, 3600))
        validation.set_fields(
            self,
            landings=validation.whole(self.landings, f"{place}landings", 0, 10**9),
            gaps=validation.whole(self.gaps, f"{place}gaps", 0, 10**9),
        )


@dataclass(frozen=True, kw_only=True)
class Operation:
    """What the arrival planner knows, and how closely aircraft keep to its plan.

    A value that is negative or too large raises `ScenarioError`.
    """

    horizon: float = 1800
    """The planner first sees an aircraft this many seconds before its undisturbed time."""
    freeze: float = 600
    """An aircraft's plan is fixed from this many seconds before its planned time."""
    drift: float = 1.5
    """The standard deviation of an estimated time, in seconds for each minute still to fly."""
    delivery: float = 20
    """The standard deviation, in seconds, of the error in meeting a planned time."""
    buffer: float = 35
    """The seconds that the planner adds to each separation."""
    buffer_at_merges: bool = True
    """Whether the buffer is also added at merge points before the final one. If not, their
    intervals are taken to include it already, as 5 NM do where the minimum is 3.
    """
    source: Measurement | None = None
    """The measurement that gave the buffer and the delivery error, if there was one."""

    def __post_init__(self) -> None:
        _check_ranges(self, "", horizon=(0, 1e9), freeze=(0, MAX_SPAN), drift=(0, 60))
        _check_ranges(self, "", delivery=(0, 3600), buffer=(0, 3600))
        if not isinstance(self.buffer_at_merges, bool):
            given = quote(self.buffer_at_merges)
            raise ScenarioError(f"buffer_at_merges must be true or false, not {given}")
        if not isinstance(self.source, Measurement | None):
            raise ScenarioError(f"source must be a Measurement, not {quote(self.source)}")

    @property
    def is_measured(self) -> bool:
        """Whether the buffer and the delivery error are still those that `source` measured."""
        if self.source is None:
            return False
        return self.buffer == self.source.buffer and self.delivery == self.source.delivery


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The performance limits that a demand must keep to count as carried.

    Shares run from 0 to 1. A value out of range raises `ScenarioError`.
    """

    delay: float = 240
    """The largest mean delay, in seconds."""
    unplaced: float = 0.01
    """The largest share of aircraft for which the planner finds no time."""
    infringed: float = 0.12
    """The largest share of intervals, at any one point, that would fall below the minimum."""
    overflow: float = 0.01
    """The largest share of a holding stack's traffic that finds all its levels taken."""
    levels: int = 6
    """The number of levels in a stack whose hold does not give its own."""

    def __post_init__(self) -> None:
        place = "the limit on "
        _check_ranges(
            self, place, delay=(0, 1e9), unplaced=(0, 1), infringed=(0, 1), overflow=(0, 1)
        )
        validation.set_fields(self, levels=validation.whole(self.levels, f"{place}levels", 1, 100))


@dataclass(frozen=True, kw_only=True)
class PeakHour:
    """The demands and samples of the peak-hour study, in which all traffic is known in advance.

    Parameters
    ----------
    first, last, step
        The lowest and the highest demand to try, and the step between demands, in aircraft an hour.
    samples
        The number of random traffic samples at each demand.
    level
        The share of samples, from 0.01 to 1, that must have a safe schedule.
    duration
        The length of each sample, in seconds.

    Raises
    ------
    ScenarioError
        If a value is out of range.
    """

    first: float = 8
    last: float = 44
    step: float = 2
    samples: int = 100
    level: float = 0.95
    duration: int = 3600

    def __post_init__(self) -> None:
        place = "peak hour: "
        rates = (0.1, MAX_RATE)
        _check_ranges(self, place, first=rates, last=rates, step=rates, level=(0.01, 1))
        validation.set_fields(
            self,
            samples=validation.whole(self.samples, f"{place}samples", 1, MAX_SAMPLES),
            duration=validation.whole(self.duration, f"{place}duration", 1, MAX_SPAN),
        )


def _check_ranges(settings: object, place: str, **ranges: tuple[float, float]) -> None:
    for field, (low, high) in ranges.items():
        value = validation.number(getattr(settings, field), place + field, low, high)
        validation.set_fields(settings, **{field: value})
