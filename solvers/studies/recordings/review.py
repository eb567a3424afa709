"""The review of one airport of a recording: its figures, and the function that works them out."""

import math
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from solvers import validation
from solvers.explain.wording import join_names
from solvers.model.clock import DAY_S
from solvers.model.study.settings import Operation
from solvers.studies.recordings import transits
from solvers.studies.recordings.arrivals import PRESSURED_GAPS_S, RecordedArrival, measure_arrivals
from solvers.studies.recordings.delays import QueueDelays, fly_again
from solvers.studies.recordings.figures import PeriodFigures, RecordedFigures, periods_of
from solvers.studies.recordings.progress import OnProgress, Stage
from solvers.studies.recordings.recording import RecordedAirport, Recording
from solvers.studies.recordings.spacing import RecordedSpacing, SpacingAssumptions, measure_spacing
from solvers.studies.workers import Stop, never
from solvers.validation import ScenarioError, quote

DEFAULT_TIME_LIMIT_S = 8.0

_SUSPECT_REPEAT_S = 1200

_QueueKey = tuple[date, str]


@dataclass(frozen=True, eq=False)
class Review:
    """What a recording shows about one airport, and what the model gives for the same traffic.

    Attributes
    ----------
    recording, airport
        The recording, and the one of its airports that was reviewed.
    arrivals
        Each landing with its nominal time, additional time and gap, in order of landing.
    figures
        The figures of all the landings together.
    days, runways
        The figures of each day in order, and of each runway with the busiest first.
    unimpeded
        The unimpeded transit of each runway and direction of entry.
    spacing
        The separation and the operation with which the recording was flown again.
    notes
        Sentences for the user on all that was assumed, beginning with the recording's own.
    """

    recording: Recording = field(repr=False)
    airport: RecordedAirport
    arrivals: tuple[RecordedArrival, ...] = field(repr=False)
    figures: RecordedFigures
    days: Mapping[date, RecordedFigures] = field(repr=False)
    runways: Mapping[str, RecordedFigures] = field(repr=False)
    unimpeded: Mapping[transits.EntryGroup, transits.UnimpededTransit] = field(repr=False)
    spacing: RecordedSpacing = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)

    @property
    def operation(self) -> Operation | None:
        """The measured operation with its source; None if there are too few gaps under pressure."""
        return self.spacing.operation

    @property
    def title(self) -> str:
        """The name of the recording, with that of the airport if it has several."""
        return _title(self.recording, self.airport)

    @property
    def busiest_day(self) -> date:
        """The first of the days with the most landings."""
        return max(self.days, key=lambda day: self.days[day].landings)

    def arrivals_on(self, day: date) -> list[RecordedArrival]:
        """Return the arrivals that land on `day`. Raises `ScenarioError` if there are none."""
        if day not in self.days:
            raise ScenarioError(
                f"the recording has no landing on {day}; "
                f"its days are from {min(self.days)} to {max(self.days)}"
            )
        midnight = self.recording.midnight(day)
        return [each for each in self.arrivals if 0 <= each.landing.time - midnight < DAY_S]

    def through_day(self, day: date, step_s: int = 1800) -> list[PeriodFigures]:
        """Return the demand, landings and additional time in each `step_s` seconds of `day`."""
        return periods_of(self.arrivals, self.recording.midnight(day), range(0, DAY_S, step_s))

    def gap_histogram(self, step_s: int = 5) -> dict[int, int]:
        """Count the gaps under pressure in bins of `step_s`, by each bin's first second."""
        shortest_s, longest_s = PRESSURED_GAPS_S
        counts = dict.fromkeys(range(shortest_s, longest_s + 1, step_s), 0)
        for arrival in self.arrivals:
            if (gap := arrival.pressured_gap) is not None:
                counts[gap - (gap - shortest_s) % step_s] += 1
        return counts


def review_airport(
    recording: Recording,
    assumptions: SpacingAssumptions,
    airport: int | str = 1,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    stop: Stop = never,
    on_progress: OnProgress | None = None,
) -> Review:
    """Measure the landings at one airport of a recording, and fly them again.

    Parameters
    ----------
    recording
        The landings.
    assumptions
        The separation, and the mix of wake classes for a recording that has no types.
    airport
        The airport's name, or its number in `recording.airports` counted from 1.
    time_limit
        The seconds that the proofs of the least delay may take in all. Only a recording with types
        needs them.
    stop
        Polled often. Once it returns true, `ReviewStopped` is raised.
    on_progress
        Called with the share that is done, from 0 to 1, and the name of the stage.

    Returns
    -------
    Review

    Raises
    ------
    ScenarioError
        If the recording has no such airport, or the time limit is negative.
    """
    if time_limit != math.inf:
        validation.number(time_limit, "the time limit")
    stage = Stage(stop, on_progress, "Flying the recorded days")
    stage.report(0)
    chosen = _find_airport(recording, str(airport))
    unimpeded = transits.unimpeded_transits(chosen.landings)
    arrivals = measure_arrivals(chosen.landings, unimpeded, assumptions.wake_of)
    queues: defaultdict[_QueueKey, list[RecordedArrival]] = defaultdict(list)
    for arrival in arrivals:
        landing = arrival.landing
        queues[recording.moment(landing.time).date(), landing.runway].append(arrival)
    days = sorted({day for day, _ in queues})
    period = str(days[0]) if len(days) == 1 else f"{days[0]} to {days[-1]}"
    spacing = measure_spacing(arrivals, assumptions, f"{_title(recording, chosen)}, {period}")
    delays = _fly_queues(queues, spacing, time_limit, stage)

    def figures_of(keys: Sequence[_QueueKey]) -> RecordedFigures:
        return RecordedFigures.of(
            [arrival for key in keys for arrival in queues[key]],
            sum((delays[key] for key in keys if key in delays), QueueDelays()),
        )

    keys_by_day = defaultdict(list)
    keys_by_runway = defaultdict(list)
    for day, runway in queues:
        keys_by_day[day].append((day, runway))
        keys_by_runway[runway].append((day, runway))
    runways = {name: figures_of(keys) for name, keys in keys_by_runway.items()}
    figures = figures_of(list(queues))
    stage.report(1)
    return Review(
        recording,
        chosen,
        arrivals,
        figures,
        days={day: figures_of(keys_by_day[day]) for day in days},
        runways=dict(sorted(runways.items(), key=lambda item: -item[1].landings)),
        unimpeded=unimpeded,
        spacing=spacing,
        notes=(
            *recording.notes,
            *_precision_notes(arrivals),
            *_repeat_notes(arrivals),
            *_transit_notes(arrivals, unimpeded),
            *spacing.notes,
            *_delay_notes(figures),
        ),
    )


def _find_airport(recording: Recording, wanted: str) -> RecordedAirport:
    numbered = dict(enumerate(recording.airports, start=1))
    for number, airport in numbered.items():
        if wanted.casefold() in (str(number), airport.name.casefold()):
            return airport
    choices = ", ".join(f"{number} {each.name}".strip() for number, each in numbered.items())
    raise ScenarioError(f"the recording has no airport {quote(wanted)}; it has {choices}")


def _title(recording: Recording, airport: RecordedAirport) -> str:
    if len(recording.airports) == 1:
        return recording.title
    return f"{recording.title} at {airport.name}"


def _fly_queues(
    queues: Mapping[_QueueKey, list[RecordedArrival]],
    spacing: RecordedSpacing,
    time_limit_s: float,
    stage: Stage,
) -> dict[_QueueKey, QueueDelays]:
    if spacing.operation is None:
        return {}
    delays = {}
    aircraft_left = sum(map(len, queues.values()))
    deadline = time.perf_counter() + time_limit_s
    # The short queues go first, and leave the time that they do not need to the long ones.
    for key in stage.each(sorted(queues, key=lambda key: len(queues[key]))):
        queue = queues[key]
        share_s = max(deadline - time.perf_counter(), 0) * len(queue) / aircraft_left
        delays[key] = fly_again(queue, spacing, spacing.operation, share_s, stage.stop)
        aircraft_left -= len(queue)
    return delays


def _precision_notes(arrivals: Sequence[RecordedArrival]) -> list[str]:
    has_gaps = any(each.pressured_gap for each in arrivals)
    if not has_gaps or any(each.landing.time % 60 for each in arrivals):
        return []
    return [
        "The landing times are whole minutes. The mean gap is still near the truth, but the "
        "histogram of gaps and the delivery error show the rounding, and not the operation."
    ]


def _repeat_notes(arrivals: Sequence[RecordedArrival]) -> list[str]:
    last_time: dict[str, int] = {}
    repeats = []
    for landing in (each.landing for each in arrivals):
        if landing.time - last_time.get(landing.id, -math.inf) < _SUSPECT_REPEAT_S:
            repeats.append(landing.id)
        last_time[landing.id] = landing.time
    if not repeats:
        return []
    return [
        f"{len(repeats):,} landings have the name of another in the {_SUSPECT_REPEAT_S // 60} "
        f"minutes before, and may be one flight recorded twice: {join_names(repeats)}. All count."
    ]


def _transit_notes(
    arrivals: Sequence[RecordedArrival],
    unimpeded: Mapping[transits.EntryGroup, transits.UnimpededTransit],
) -> list[str]:
    notes = []
    if unknown := sum(each.additional is None for each in arrivals):
        notes.append(
            f"The transit of {unknown:,} of the {len(arrivals):,} landings is unknown: there is no "
            f"entry at 40 NM from {transits.MIN_TRANSIT_S} to {transits.MAX_TRANSIT_S:,} s before. "
            "They count for spacing, but have no additional time."
        )
    if borrowers := [each.flights for each in unimpeded.values() if each.borrowed]:
        notes.append(
            f"{len(borrowers):,} of the {len(unimpeded):,} groups by runway and direction of entry "
            f"have fewer than {transits.MIN_GROUP} flights ({sum(borrowers):,} in all), and borrow "
            "their unimpeded transit from their neighbours."
        )
    return notes


def _delay_notes(figures: RecordedFigures) -> list[str]:
    notes = []
    if figures.simulated_unplaced:
        notes.append(
            "The simulated delay leaves out the aircraft that could not land within 30 minutes. "
            "The least delay lands them all, so it can be the longer of the two."
        )
    if figures.least_delay_range is not None and figures.least_delay is None:
        notes.append("The least delay was not proved within the time limit, so it is a range.")
    return notes
