"""Default values for an event that an instructor adds to an exercise."""

from merge_gui.training.exercises.events import (
    ClosureEvent,
    Event,
    GoAround,
    NewEstimate,
    NewSeparation,
    Priority,
)
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.scope import ANNOUNCEMENT_LEAD_S, entry_of
from solvers import Scenario

_REJOIN_MARGIN_S = 60
_CLOSURE_LENGTH_S = 120


def suggested_event(
    kind: type[Event], scenario: Scenario, timing: LiveTiming | None, count: int
) -> Event:
    """Return an event of this kind about an aircraft near the middle of the traffic.

    `count` is the number of events so far, so that each new one concerns another aircraft. `timing`
    is None for an exercise on the scope.
    """
    order = scenario.nominal_order.tolist()
    unpinned = [at for at in order if scenario.aircraft[at].pinned is None] or order
    index = unpinned[(len(unpinned) // 2 + count) % len(unpinned)]
    subject = scenario.aircraft[index]
    if timing is None:
        at = entry_of(scenario, index) - ANNOUNCEMENT_LEAD_S // 2
        rejoin = ANNOUNCEMENT_LEAD_S
    else:
        at = subject.nominal - (timing.horizon + timing.narrowing) // 2
        rejoin = timing.narrowing + _REJOIN_MARGIN_S
    events: tuple[Event, ...] = (
        ClosureEvent(at, subject.nominal, subject.nominal + _CLOSURE_LENGTH_S),
        GoAround(subject.id, rejoin),
        Priority(at, subject.id, weight=5),
        NewEstimate(at, subject.id, shift=90),
        NewSeparation(at, change=20),
    )
    return next(each for each in events if isinstance(each, kind))
