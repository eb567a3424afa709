"""The settings of an exercise on the radar scope, and the traffic with which it starts."""

import dataclasses
from dataclasses import dataclass

from solvers import Scenario, ScenarioError, validation
from solvers.airspace import entering
from solvers.validation import quote

PILOT_DELAY_S = 4
"""Seconds from when a call goes out until the pilot acts on it."""
CALL_S = 8
"""Seconds for which a call with one order, and its read-back, occupy the frequency."""
FURTHER_ORDER_S = 3
"""Seconds that each further order adds to a call."""
MOST_ORDERS_IN_A_CALL = 3
ANNOUNCEMENT_LEAD_S = 120
"""An aircraft is announced to the trainee this many seconds before it enters."""
LARGEST_DRIFT = 60
LARGEST_SEED = 999_999
MOST_AIRCRAFT = 100
AIDS = {"ladder": "Ladder", "time_to_lose": "Time to lose", "spacing_marks": "Spacing marks"}
"""The title of each aid, by the name of its field in `Scope`."""


@dataclass(frozen=True)
class Scope:
    """The aids and the estimate errors of an exercise on the radar scope.

    One more aid, the conflict alert, is switched by the exercise's `Aids.conflicts`.
    """

    ladder: bool = True
    time_to_lose: bool = True
    spacing_marks: bool = True
    drift: int = 10
    """The largest error of a first estimate in seconds, wind aside. 0 makes all estimates exact."""
    seed: int = 1
    """The seed of the errors in the estimates."""

    def __post_init__(self) -> None:
        for name in AIDS:
            if not isinstance(value := getattr(self, name), bool):
                raise ScenarioError(f"{name} must be true or false, not {quote(value)}")
        validation.set_fields(
            self,
            drift=validation.whole(self.drift, "drift", 0, LARGEST_DRIFT),
            seed=validation.whole(self.seed, "seed", 0, LARGEST_SEED),
        )


def world_of(scenario: Scenario) -> Scenario:
    """Return the scenario as it is flown on the scope.

    Aircraft lose their pins and their own windows. The intervals are detached from the chart, so
    that events can change them. Raises `ScenarioError` if the scenario cannot be flown.
    """
    if (chart := scenario.chart) is None:
        raise ScenarioError("an exercise on the scope needs a scenario with a chart")
    if len(scenario) > MOST_AIRCRAFT:
        raise ScenarioError(
            f"the scope takes up to {MOST_AIRCRAFT} aircraft, and this has {len(scenario):,}"
        )
    for each in scenario.aircraft:
        if each.route is None:
            raise ScenarioError(f"aircraft {quote(each.id)} has no route, so it has no track")
    return dataclasses.replace(
        scenario,
        aircraft=tuple(
            each.replace(pinned=None, accelerate=None, decelerate=None)
            for each in scenario.aircraft
        ),
        chart=chart.replace(points=[point.replace(separation=None) for point in chart.points]),
    )


def entry_of(world: Scenario, index: int) -> int:
    """Return the second at which an aircraft is at its first fix."""
    return entering(world, index).entry
