"""The operation that a recording shows, measured from its gaps under pressure and nothing else."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.model.separation import ClassSeparation, UniformSeparation
from solvers.model.study.operations import closest_pairs_infringed, measured_operation
from solvers.model.study.settings import Limits, Measurement, Operation
from solvers.studies.recordings.arrivals import PRESSURED_GAPS_S, RecordedArrival
from solvers.studies.recordings.recording import Landing

MIN_GAPS = 5
"""With fewer gaps under pressure, no operation is measured."""
_MIN_TYPED_SHARE = 0.5
_MIN_SMOOTHING_S = 1.0


@dataclass(frozen=True)
class SpacingAssumptions:
    """What a recording does not show, but is needed to split a gap into a minimum and a buffer.

    Attributes
    ----------
    separation
        The minimum intervals that applied.
    separation_name
        Their name, for display.
    wake_shares
        The share of each class of `separation`. It is used if most landings have no known class.
    wake_of
        Returns the class of a landing in `separation`, or None if that is unknown.
    """

    separation: UniformSeparation | ClassSeparation
    separation_name: str
    wake_shares: Mapping[str, float]
    wake_of: Callable[[Landing], str | None]


@dataclass(frozen=True)
class RecordedSpacing:
    """The spacing at which a recording is flown again.

    Attributes
    ----------
    separation
        The minimum intervals, without the buffer. With no types, it is one interval for all.
    usual_wake
        The class given to aircraft that have none. None if `separation` has no classes.
    operation
        The measured buffer and delivery error, with their `source`.
        None if the recording has too few gaps under pressure.
    notes
        Sentences for the user on what was assumed, and on how far to trust the operation.
    """

    separation: UniformSeparation | ClassSeparation
    usual_wake: str | None
    operation: Operation | None
    notes: tuple[str, ...]


def measure_spacing(
    arrivals: Sequence[RecordedArrival], assumptions: SpacingAssumptions, recording_name: str
) -> RecordedSpacing:
    """Return the spacing of `arrivals`. `recording_name` goes into the operation's source."""
    separation = assumptions.separation
    counts = Counter(each.wake for each in arrivals if each.wake is not None)
    usual_wake = None
    notes = []
    if isinstance(separation, UniformSeparation):
        minimum_s = float(separation.seconds)
        assumed = f"a minimum interval of {separation.seconds} s"
    elif counts.total() >= _MIN_TYPED_SHARE * len(arrivals):
        usual_wake = counts.most_common(1)[0][0]
        if untyped := len(arrivals) - counts.total():
            counts[usual_wake] += untyped
            notes.append(f"{untyped:,} aircraft of no known type were taken as class {usual_wake}.")
        minimum_s = _mean_minimum_s(separation, counts)
        assumed = f"{assumptions.separation_name} separation, with the recorded types"
    else:
        minimum_s = round(_mean_minimum_s(separation, assumptions.wake_shares))
        separation = UniformSeparation(minimum_s)
        mix = " and ".join(
            f"{100 * share:.0f} % class {wake}" for wake, share in assumptions.wake_shares.items()
        )
        assumed = f"{assumptions.separation_name} separation, with {mix}"
        notes.append(
            "The recording gives few types or none, so it is flown at one interval for all. The "
            "assumed mix and separation change the buffer, but not that interval."
        )

    gaps = [each.pressured_gap for each in arrivals if each.pressured_gap is not None]
    if len(gaps) < MIN_GAPS:
        notes.append(
            f"No operation was measured: that takes {MIN_GAPS} gaps under pressure, where an "
            f"aircraft was waiting for the one ahead, and the recording has {len(gaps)}."
        )
        return RecordedSpacing(separation, usual_wake, None, tuple(notes))
    gap_s = float(np.mean(gaps))
    if (excess_s := math.ceil(minimum_s - gap_s)) > 0:
        separation = _shortened(separation, excess_s)
        minimum_s -= excess_s
        assumed += f", less {excess_s} s"
        notes.append(
            f"The aircraft landed closer than the assumed separation allows, so its intervals were "
            f"shortened by {excess_s} s. Choose the separation and the mix that really applied."
        )
    # A schedule has whole seconds, so with classes the optimum can only be given a whole buffer.
    buffer_s = round(gap_s - minimum_s, 1 if usual_wake is None else 0)
    source = Measurement(
        recording=recording_name,
        landings=len(arrivals),
        gaps=len(gaps),
        gap=round(gap_s, 1),
        buffer=buffer_s,
        delivery=round(_delivery_error_s(gaps), 1),
        assumed=assumed,
    )
    standard_error_s = np.std(gaps, ddof=1) / math.sqrt(len(gaps))
    notes.append(
        f"By chance alone, the mean of {len(gaps):,} gaps is uncertain by "
        f"{2 * standard_error_s:.1f} s. Near saturation, 2 s move the delay by about 30 %, and the "
        "gap differs between days, so a match on these days is no forecast for others."
    )
    operation = measured_operation(source)
    notes += _infringement_notes(operation)
    return RecordedSpacing(separation, usual_wake, operation, tuple(notes))


def _infringement_notes(operation: Operation) -> list[str]:
    """Warn if the capacity study would find this operation over its usual limit."""
    share = closest_pairs_infringed(operation)
    if share <= Limits().infringed:
        return []
    return [
        f"With this buffer and delivery error, {100 * share:.0f} % of the gaps in a queue would "
        "fall below the assumed minimum, which is over a capacity study's usual limit. The minimum "
        "that really applied may be shorter, as it is with 2.5 NM or time-based spacing."
    ]


def _mean_minimum_s(separation: ClassSeparation, shares: Mapping[str, float]) -> float:
    """Return the mean interval between aircraft that come in a random order."""
    weights = np.array([shares.get(wake, 0) for wake in separation.classes], dtype=np.float64)
    weights /= weights.sum()
    return float(weights @ separation.table @ weights)


def _shortened(
    separation: UniformSeparation | ClassSeparation, seconds: int
) -> UniformSeparation | ClassSeparation:
    if isinstance(separation, UniformSeparation):
        return UniformSeparation(separation.seconds - seconds)
    return ClassSeparation(separation.classes, np.maximum(separation.table - seconds, 1).tolist())


def _delivery_error_s(gaps: Sequence[int]) -> float:
    """Estimate one aircraft's error from the gaps that are shorter than the commonest.

    Longer gaps also hold wake intervals, departures and missed slots. A gap has the errors of two
    aircraft, so its spread is √2 times that of one.
    """
    values, counts = np.unique(gaps, return_counts=True)
    lower_quartile, upper_quartile = np.percentile(gaps, [25, 75])
    # Silverman's rule for the width of a kernel.
    width_s = max(0.67 * (upper_quartile - lower_quartile) * len(gaps) ** -0.2, _MIN_SMOOTHING_S)
    seconds = np.arange(PRESSURED_GAPS_S[0], PRESSURED_GAPS_S[1] + 1)
    density = np.exp(-0.5 * ((seconds[:, None] - values) / width_s) ** 2) @ counts
    commonest = max(seconds[density.argmax()], values[0])
    short = values <= commonest
    return math.sqrt(np.average((commonest - values[short]) ** 2, weights=counts[short]) / 2)
