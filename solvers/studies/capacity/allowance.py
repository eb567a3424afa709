"""Finds the delay allowance that each demand needs: seconds of stretch added to every route.

More allowance never makes a sample of traffic unsafe, so each sample has a least allowance that
makes it safe. These values give the safe share for any allowance, and their quantile is the
allowance that carries the demand.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from solvers.model.result import Status
from solvers.studies.capacity.designs import with_allowance
from solvers.studies.capacity.estimates import Share, reaches_level
from solvers.studies.capacity.samples import decide
from solvers.studies.capacity.study import DEFAULT_LEVEL, CapacityStudy, SampleJob
from solvers.studies.workers import Stop, never
from solvers.validation import MAX_WINDOW

ALLOWANCE_STEP_S = 5
"""Allowances are found to this many seconds."""
MAX_ALLOWANCE_S = 3600

_FIRST_TRY_STEPS = 16


class SampleNeed(NamedTuple):
    """The least allowance that makes one sample of traffic safe."""

    seconds: float
    """The least allowance in seconds that was found to be safe; infinity if none was."""
    proved: bool
    """Whether one step less is proved not to be enough."""


class AllowanceEstimate(NamedTuple):
    """The allowance in `seconds` that a demand needs, and its 95 % interval from `low` to `high`.

    Infinity means more than was tried, or that there are too few samples to reach the level.
    """

    seconds: float
    low: float
    high: float


@dataclass(frozen=True)
class AllowanceMap:
    """The findings of `map_allowance`: the extra stretch that each sample of traffic needs."""

    study: CapacityStudy
    """The study whose samples were used."""
    needs: Mapping[float, Mapping[int, SampleNeed]]
    """The need of each finished sample, by demand and then by the sample's number."""

    @property
    def share_done(self) -> float:
        """The fraction of all samples that is finished, from 0 to 1."""
        return sum(map(len, self.needs.values())) / (self.study.samples * len(self.study.rates))

    @property
    def undecided(self) -> int:
        """The number of samples for which a smaller allowance was not proved to be too little."""
        return sum(not need.proved for needs in self.needs.values() for need in needs.values())

    def safe_share(self, rate: float, allowance: float) -> Share:
        """Return the share of samples that are safe with a given allowance.

        Parameters
        ----------
        rate
            The demand, in aircraft an hour.
        allowance
            The seconds of stretch added to every route.

        Returns
        -------
        Share
            The share, with its 95 % interval.

        Raises
        ------
        KeyError
            If no sample at `rate` is finished.
        """
        needs = self.needs[rate].values()
        return Share.of(sum(need.seconds <= allowance for need in needs), len(needs))

    def least_allowance(self, rate: float, level: float = DEFAULT_LEVEL) -> AllowanceEstimate:
        """Return the least allowance with which a demand is carried.

        Parameters
        ----------
        rate
            The demand, in aircraft an hour.
        level
            The share of samples that must be safe, from 0 to 1.

        Returns
        -------
        AllowanceEstimate
            The seconds of extra stretch, with their 95 % interval.

        Raises
        ------
        KeyError
            If no sample at `rate` is finished.
        """
        ranked = sorted(need.seconds for need in self.needs[rate].values())
        shares = [Share.of(safe, len(ranked)) for safe in range(1, len(ranked) + 1)]

        def first_to_reach_level(safe_shares: list[float]) -> float:
            for seconds, share in zip(ranked, safe_shares, strict=True):
                if reaches_level(share, level):
                    return seconds
            return math.inf

        # The upper end of a share's interval reaches the level first, so it gives the lower limit.
        return AllowanceEstimate(
            seconds=first_to_reach_level([share.value for share in shares]),
            low=first_to_reach_level([share.high for share in shares]),
            high=first_to_reach_level([share.low for share in shares]),
        )


def map_allowance(
    study: CapacityStudy, *, workers: int = 1, stop: Stop = never
) -> Iterator[AllowanceMap]:
    """Find how much extra stretch on every route each demand of a peak-hour study needs.

    Parameters
    ----------
    study
        The demands and samples, which are the same as for `study.run`.
    workers
        The number of processes.
    stop
        The study ends early once this returns true.

    Yields
    ------
    AllowanceMap
        The findings so far. The last is complete unless the study was stopped.
    """
    for needs in study.gather(partial(_least_need, study), workers, stop):
        yield AllowanceMap(study, {rate: dict(found) for rate, found in needs.items() if found})


def _least_need(study: CapacityStudy, job: SampleJob, stop: Stop) -> SampleNeed:
    """Double the allowance until the sample is safe, and then bisect. It counts in steps."""
    sample = study.sample(*job)
    window_widths = [
        *(sample.accelerate.clip(min=0) + sample.decelerate),
        *(route.accelerate + route.decelerate for route in sample.routes),
    ]
    most = min(MAX_ALLOWANCE_S, MAX_WINDOW - int(max(window_widths, default=0))) // ALLOWANCE_STEP_S
    too_little = -1
    enough = most + 1
    proved = True
    while enough - too_little > 1 and not stop():
        if enough <= most:
            steps = (too_little + enough) // 2
        elif too_little < 0:
            steps = 0
        else:
            steps = min(max(2 * too_little, _FIRST_TRY_STEPS), most)
        result = decide(with_allowance(sample, steps * ALLOWANCE_STEP_S), stop)
        if result.safe:
            enough = steps
        else:
            too_little = steps
            proved = result.status is Status.INFEASIBLE
    return SampleNeed(enough * ALLOWANCE_STEP_S if enough <= most else math.inf, proved)
