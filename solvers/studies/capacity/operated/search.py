"""Searches for the operated capacity: the highest demand whose simulated run keeps the limits."""

import dataclasses
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Self

from solvers.model.study.settings import Limits
from solvers.studies.capacity.operated.performance import IntervalEnd, Performance, Strain
from solvers.studies.capacity.operated.trial import MAX_ARRIVALS, Trial
from solvers.studies.workers import Stop

RATE_STEP = 0.5
"""The capacity is found to this many aircraft an hour."""

# Reordering, or a short day that starts with an empty sky, can exceed the ceiling. The search goes
# up to this multiple of it.
_MAX_CEILING_MULTIPLE = 4
_GUESS_AIRCRAFT = 500
_ROUGH_AIRCRAFT = 1200
# From this capacity on, the rough figure is found only to a whole aircraft an hour.
_MIN_WHOLE_ROUGH_RATE = 10
_FIRST_GUESS_UTILISATION = 0.75
# The runs between the first and the full ones are shorter than the full ones by this factor.
_MEDIUM_RUN_DIVISOR = 6


@dataclass(frozen=True)
class OperatedCapacity:
    """An operated capacity in aircraft an hour, with its 95 % interval and the runs behind it.

    A demand of None means that even the lowest demand that was run breaks a limit.
    """

    rate: float | None
    """The highest demand that keeps the limits."""
    low: float | None
    """Lower confidence limit of the capacity, judged by the upper ends of the figures'
    intervals.
    """
    high: float | None
    """Upper confidence limit of the capacity, judged by the lower ends of the figures'
    intervals.
    """
    rate_if_infringing: float | None
    """The capacity if the limit on infringed intervals is ignored."""
    points: tuple[Performance, ...]
    """The performance at every demand that was run, from the lowest."""
    limits: Limits
    """The limits by which the runs were judged."""

    @classmethod
    def among(cls, points: Iterable[Performance], limits: Limits) -> Self:
        """Return the capacity that the runs `points` show under `limits`."""
        ranked = tuple(sorted(points, key=lambda point: point.rate))

        def highest(limits: Limits, end: IntervalEnd) -> float | None:
            return max((point.rate for point in ranked if point.meets(limits, end)), default=None)

        return cls(
            rate=highest(limits, "value"),
            low=highest(limits, "high"),
            high=highest(limits, "low"),
            rate_if_infringing=highest(_ignoring_infringements(limits), "value"),
            points=ranked,
            limits=limits,
        )

    @property
    def at_capacity(self) -> Performance | None:
        """The run at the demand `rate`; None if there is no such demand."""
        return next((point for point in self.points if point.rate == self.rate), None)

    @property
    def beyond(self) -> Performance | None:
        """The run at the next demand above `rate`, which breaks a limit; None if there was none."""
        return next((point for point in self.points if point.rate > (self.rate or 0)), None)

    @property
    def bottleneck(self) -> Strain:
        """The figure that breaks its limit first or, if none did, the one that came nearest."""
        return (self.beyond or self.points[-1]).worst(self.limits)


def guessed_capacity(trial: Trial, stop: Stop) -> OperatedCapacity:
    """Guess the capacity of `trial` from runs of a few hundred aircraft, as a start for searches.

    In such a run a limit of 1 % is two or three aircraft, so chance can move the guess by a third
    or more. Raises `TrialStopped` once `stop()` is true.
    """
    ceiling = trial.source.ceiling
    brief = trial.replace(hours=min(trial.hours, _GUESS_AIRCRAFT / ceiling), brief=True)
    buffer_hours = trial.operation.buffer / 3600 / max(len(trial.design.finals), 1)
    guess = _FIRST_GUESS_UTILISATION / (1 / ceiling + buffer_hours)
    return _search(brief, guess, stride=4, ends=(), stop=stop)


def rough_capacity(trial: Trial, guess: OperatedCapacity, stop: Stop) -> OperatedCapacity:
    """Improve the `guess` of `guessed_capacity` to a figure that can be shown, in a few seconds.

    If the full runs are short themselves, `guess` is returned. Raises `TrialStopped` once
    `stop()` is true.
    """
    rate = guess.rate or RATE_STEP
    hours = min(_ROUGH_AIRCRAFT / rate, trial.hours / 2)
    if hours * trial.source.ceiling <= 2 * _GUESS_AIRCRAFT:
        return guess
    step = 1.0 if rate >= _MIN_WHOLE_ROUGH_RATE else RATE_STEP
    longer = trial.replace(hours=hours, brief=True)
    return _search(longer, rate, stride=2, ends=(), stop=stop, step=step)


def settled_capacity(trial: Trial, stop: Stop, *, interval: bool = True) -> OperatedCapacity:
    """Find the capacity of `trial` to `RATE_STEP`, from runs of full length.

    If `interval` is false, no extra demands are run to find the confidence limits. Raises
    `TrialStopped` once `stop()` is true.
    """
    ends: tuple[IntervalEnd, ...] = ("low", "high") if interval else ()
    guess = guessed_capacity(trial, stop).rate or RATE_STEP
    # Full runs are slow, so runs of medium length improve the guess first.
    medium_hours = trial.hours / _MEDIUM_RUN_DIVISOR
    if medium_hours * trial.source.ceiling > 2 * _GUESS_AIRCRAFT:
        medium = trial.replace(hours=medium_hours, brief=True)
        guess = _search(medium, guess, stride=2, ends=(), stop=stop).rate or RATE_STEP
    return _search(trial, guess, stride=1, ends=ends, stop=stop)


def last_true(holds: Callable[[int], bool], guess: int, most: int, stride: int = 1) -> int:
    """Find the last whole number for which a condition holds, by galloping and then bisection.

    Parameters
    ----------
    holds
        The condition, which should be true up to some number and false above it.
    guess
        The number to try first. A good guess saves calls.
    most
        The greatest number to try. The least is 1.
    stride
        The first step away from the guess. Each further step is twice as long.

    Returns
    -------
    int
        That number, or 0 if the condition holds for none.
    """
    good, bad = 0, most + 1
    at = min(max(guess, 1), most)
    while bad - good > 1:
        if holds(at):
            good = at
        else:
            bad = at
        is_bracketed = good > 0 and bad <= most
        if is_bracketed:
            at = (good + bad) // 2
        else:
            at = min(good + stride, most) if good > 0 else max(bad - stride, 1)
            stride *= 2
    return good


def _search(
    trial: Trial,
    guess: float,
    stride: int,
    ends: tuple[IntervalEnd, ...],
    stop: Stop,
    step: float = RATE_STEP,
) -> OperatedCapacity:
    """Run demands until the capacity is bracketed, and also the confidence limits in `ends`.

    The demands are multiples of `step`, in aircraft an hour.
    """
    points: list[Performance] = []
    top = min(_MAX_CEILING_MULTIPLE * trial.source.ceiling, MAX_ARRIVALS / trial.hours_flown)
    most = max(int(top / step), 1)

    @cache
    def run(steps: int) -> Performance:
        points.append(trial.run(steps * step, stop))
        return points[-1]

    def seek(limits: Limits, end: IntervalEnd) -> None:
        def meets(steps: int) -> bool:
            return run(steps).meets(limits, end)

        kept = [point.rate for point in points if point.meets(limits, end)]
        near = max(kept, default=min((point.rate for point in points), default=guess))
        last_true(meets, round(near / step), most, stride)

    edges: list[tuple[Limits, IntervalEnd]] = [(trial.limits, end) for end in ("value", *ends)]
    if ends:
        edges.append((_ignoring_infringements(trial.limits), "value"))
    # Runs are noisy, so a run made for one edge can move another. Repeat until nothing new is run.
    runs_before = -1
    while runs_before < len(points):
        runs_before = len(points)
        for edge in edges:
            seek(*edge)
    return OperatedCapacity.among(points, trial.limits)


def _ignoring_infringements(limits: Limits) -> Limits:
    return dataclasses.replace(limits, infringed=1)
