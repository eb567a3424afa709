"""Scenarios made from a review: a recorded day, a busy half-hour, or any with its operation."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from solvers.model.points import Point
from solvers.model.scenario import Scenario
from solvers.model.study.operations import with_measurement
from solvers.model.study.settings import Operation
from solvers.model.study.study import Study
from solvers.studies.recordings.arrivals import RecordedArrival
from solvers.studies.recordings.figures import busiest_period
from solvers.studies.recordings.review import Review
from solvers.studies.recordings.traffic import MAX_DELAY_S, aircraft_of
from solvers.validation import MAX_FINALS

_HALF_HOUR_S = 1800


def recorded_day(review: Review, day: date | None = None) -> Scenario:
    """Return one day of a review as a scenario.

    Each aircraft has its nominal time, its recorded runway as `final`, and its landing time as
    `recorded`. The separation is the minimum, and the measured buffer is in the scenario's study.

    Parameters
    ----------
    review
        The review.
    day
        One of `review.days`; by default the busiest.

    Raises
    ------
    ScenarioError
        If there is no landing on that day.
    """
    day = day or review.busiest_day
    arrivals = review.arrivals_on(day)
    counts = Counter(each.landing.runway for each in arrivals)
    runways = sorted(name for name, _ in counts.most_common(MAX_FINALS))
    kept = [each for each in arrivals if each.landing.runway in runways]
    remark = ""
    if lost := len(arrivals) - len(kept):
        remark = f" A scenario has {MAX_FINALS} runways at most, so {lost} landings are left out."
    start = review.recording.midnight(day)
    scenario = _scenario(review, kept, start, runways)
    return scenario.replace(
        title=f"{review.title}, {day}",
        description=scenario.description + remark,
        study=(scenario.study or Study()).replace(day=len(set(scenario.nominal.tolist())) > 1),
    )


def busy_half_hour(review: Review, day: date | None = None) -> Scenario:
    """Return the half-hour with the most demand for one runway, as a scenario with one point.

    Parameters
    ----------
    review
        The review.
    day
        The one of `review.days` to look in; by default all.

    Raises
    ------
    ScenarioError
        If there is no landing on that day.
    """
    arrivals = review.arrivals if day is None else review.arrivals_on(day)
    busiest: list[RecordedArrival] = []
    for runway in review.runways:
        if own := [each for each in arrivals if each.landing.runway == runway]:
            first, count = busiest_period([each.nominal for each in own], _HALF_HOUR_S)
            if count > len(busiest):
                busiest = [each for each in own if 0 <= each.nominal - first < _HALF_HOUR_S]
    start = min(each.nominal for each in busiest) // 60 * 60
    when = review.recording.moment(start)
    return _scenario(review, busiest, start, []).replace(
        title=f"{review.title}, runway {busiest[0].landing.runway}, {when:%Y-%m-%d %H:%M}"
    )


def with_measured_operation(scenario: Scenario, measured: Operation) -> Scenario:
    """Return `scenario` with the operation `measured` in its study.

    A recording does not show the planner's horizon and freeze, so they stay as they are. The limit
    on infringed intervals becomes one that the operation can keep, unless the user has set it.
    """
    return scenario.replace(study=with_measurement(scenario.study or Study(), measured))


def _scenario(
    review: Review, arrivals: Sequence[RecordedArrival], start: int, runways: Sequence[str]
) -> Scenario:
    has_points = len(runways) > 1
    description = (
        "Recorded arrivals. A nominal time is the entry at 40 NM plus the unimpeded transit. "
        f"An aircraft can lose up to {MAX_DELAY_S // 60} minutes, and gain nothing."
    )
    if review.operation is not None:
        description += (
            f" The separation is the minimum. The recorded gaps were {review.operation.buffer:g} s "
            "longer, which the capacity study adds as its buffer and a plan does not, so the "
            "plan's delay is below the review's least delay."
        )
    scenario = Scenario(
        tuple(aircraft_of(arrivals, review.spacing, start, on_own_runways=has_points)),
        review.spacing.separation,
        points=tuple(Point(name) for name in runways) if has_points else (),
        start=review.recording.moment(start),
        description=description,
    )
    if review.operation is None:
        return scenario
    return with_measured_operation(scenario, review.operation)
