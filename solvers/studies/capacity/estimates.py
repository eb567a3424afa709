"""Statistics of the peak-hour study: safe shares, delays and capacity, with 95 % intervals."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solvers.model.advice import Action
from solvers.studies.capacity.samples import SampleVerdict, SchemePlace

_Z_95 = 1.959964
_ROUNDING = 1e-12


def reaches_level(share: float, level: float) -> bool:
    """Return whether `share` is at least `level`, allowing for floating-point rounding."""
    return share >= level - _ROUNDING


class Share(NamedTuple):
    """An estimated share `value`, with its 95 % Wilson interval from `low` to `high`."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, hits: int, trials: int) -> Self:
        """Estimate a share from `hits` successes in `trials` trials, which must be at least 1."""
        share = hits / trials
        weight = _Z_95**2 / trials
        centre = (share + weight / 2) / (1 + weight)
        half_width = math.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
        low = centre - half_width if hits > 0 else 0.0
        high = centre + half_width if hits < trials else 1.0
        return cls(share, low, high)


class Capacity(NamedTuple):
    """The peak-hour capacity in aircraft an hour. None means below every demand studied."""

    rate: float | None
    """The highest demand studied whose safe share reaches the required level."""
    low: float | None
    """Lower confidence limit of the capacity, from the lower ends of the shares' intervals."""
    high: float | None
    """Upper confidence limit of the capacity, from the upper ends of the shares' intervals."""

    @classmethod
    def of(cls, curve: Mapping[float, Share], level: float) -> Self:
        """Find the capacity from the safe shares by demand in `curve`, at a `level` from 0 to 1."""

        def highest(shares: Mapping[float, float]) -> float | None:
            carried = (rate for rate, share in shares.items() if reaches_level(share, level))
            return max(carried, default=None)

        return cls(
            rate=highest({rate: share.value for rate, share in curve.items()}),
            low=highest({rate: share.low for rate, share in curve.items()}),
            high=highest({rate: share.high for rate, share in curve.items()}),
        )


@dataclass(frozen=True)
class DemandFigures:
    """The figures of all samples at one demand.

    Delays, measures and peaks cover only the safe samples. The delays are None if there are none.
    """

    rate: float
    """The demand, in aircraft an hour."""
    samples: int
    """The number of samples finished."""
    undecided: int
    """The number of samples with neither a schedule nor a proof. They do not count as safe."""
    safe: Share
    """The share of samples that have a safe schedule."""
    safe_in_turn: Share
    """The share for which first come, first served is safe."""
    safe_without_holds: Share
    """The share that is safe without holding; 0 unless the study has `by_scheme`."""
    safe_by_speed: Share
    """The share that is safe by speed control alone; 0 unless the study has `by_scheme`."""
    unproved: int
    """The number of safe samples whose delays come from a schedule not proved optimal."""
    mean_delay: float | None
    """The mean delay in seconds. An early aircraft counts as 0."""
    p95_delay: float | None
    """The 95th percentile of the delay, in seconds."""
    measures: Mapping[Action, float]
    """For each action, the share of aircraft for which it is the strongest that they need."""
    peaks: Mapping[SchemePlace, int]
    """For each delay scheme, the most aircraft in it at once."""
    first_safe: int | None
    """The number of the first safe sample, as an example to look at."""
    first_failed: int | None
    """The number of the first sample that was not found safe."""

    @classmethod
    def of(cls, rate: float, verdicts: Mapping[int, SampleVerdict]) -> Self:
        """Summarise the `verdicts`, by sample number, of the demand `rate`."""
        safe = [verdict for _, verdict in sorted(verdicts.items()) if verdict.safe]
        delays = np.array([delay for verdict in safe for delay in verdict.delays], dtype=np.int64)
        measures: Counter[Action] = Counter()
        peaks: dict[SchemePlace, int] = {}
        for verdict in safe:
            measures.update(verdict.measures)
            peaks |= {at: most for at, most in verdict.peaks.items() if most > peaks.get(at, 0)}

        def share(hits: Sequence[bool]) -> Share:
            return Share.of(sum(hits), len(verdicts))

        return cls(
            rate=rate,
            samples=len(verdicts),
            undecided=sum(verdict.safe is None for verdict in verdicts.values()),
            safe=Share.of(len(safe), len(verdicts)),
            safe_in_turn=share([verdict.safe_in_turn for verdict in safe]),
            safe_without_holds=share([verdict.safe_without_holds for verdict in safe]),
            safe_by_speed=share([verdict.safe_by_speed for verdict in safe]),
            unproved=sum(not verdict.proved for verdict in safe),
            mean_delay=float(delays.mean()) if len(delays) else None,
            p95_delay=float(np.percentile(delays, 95)) if len(delays) else None,
            measures={action: count / len(delays) for action, count in measures.items()},
            peaks=peaks,
            first_safe=min((n for n, verdict in verdicts.items() if verdict.safe), default=None),
            first_failed=min(
                (n for n, verdict in verdicts.items() if not verdict.safe), default=None
            ),
        )

    def share_needing(self, *actions: Action) -> float | None:
        """Return the share of aircraft whose strongest action is in `actions`; None without any."""
        if self.mean_delay is None:
            return None
        return sum(self.measures.get(action, 0.0) for action in actions)
