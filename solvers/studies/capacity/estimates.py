"""From the verdicts on samples to figures with their uncertainty."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solvers.model.advice import Action
from solvers.studies.capacity.samples import SchemePlace, Verdict

_Z_95 = 1.959964


class Share(NamedTuple):
    """An estimated share, with its 95 % Wilson interval."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, hits: int, trials: int) -> Self:
        share, pull = hits / trials, _Z_95**2 / trials
        centre = (share + pull / 2) / (1 + pull)
        reach = math.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
        return cls(share, centre - reach if hits else 0.0, centre + reach if hits < trials else 1.0)


class Capacity(NamedTuple):
    """The highest demands studied at which a share, and the ends of its interval, reach a level."""

    rate: float | None
    low: float | None
    high: float | None

    @classmethod
    def of(cls, curve: Mapping[float, Share], level: float) -> Self:
        def highest(part: int) -> float | None:
            return max(
                (r for r, share in curve.items() if share[part] >= level - 1e-12), default=None
            )

        return cls(highest(0), highest(1), highest(2))


@dataclass(frozen=True)
class Point:
    """One demand. Delays and measures cover the aircraft of the safe samples; None with none."""

    rate: float
    samples: int
    undecided: int
    """These do not count as safe."""
    safe: Share
    safe_in_turn: Share
    safe_without_holds: Share
    safe_by_speed: Share
    unproved: int
    """Safe samples whose delays come from a good schedule that is not proved optimal."""
    mean_delay: float | None
    p95_delay: float | None
    measures: Mapping[Action, float]
    """The share of aircraft whose heaviest measure this is."""
    peaks: Mapping[SchemePlace, int]
    first_safe: int | None
    first_failed: int | None
    """The numbers of a safe sample and of one that is not, to look at."""

    @classmethod
    def of(cls, rate: float, verdicts: Mapping[int, Verdict]) -> Self:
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
        if self.mean_delay is None:
            return None
        return sum(self.measures.get(action, 0.0) for action in actions)
