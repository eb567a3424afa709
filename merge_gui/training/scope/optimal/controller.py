"""An automatic controller for the radar scope, which turns an optimal sequence into clearances."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.levels import kept_above, with_descent_resumed
from merge_gui.training.scope.optimal.one_aircraft import (
    changes_of_branch,
    choose_clearances,
    kept_plan,
    starting_point,
)
from merge_gui.training.scope.optimal.sequencing import TargetSequence, best_sequence
from merge_gui.training.scope.optimal.slots import slots_of
from merge_gui.training.scope.optimal.timetable import Timetable, instructions_between
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import breaches_at_points, passes_of
from solvers.airspace import Flight, Loss, monitor
from solvers.airspace.control.monitor import seconds_lost
from solvers.airspace.control.room import ExtraIntervals, plans_with_more_room

NOT_WORTH_A_CALL_S = 10
"""An aircraft is not called to win this many seconds or fewer, unless another needs the room."""
_EXTRA_INTERVAL_S = 15
"""The interval that is added, at each try, for a pair that loses separation in flight."""


class _Plan(NamedTuple):
    """A sequence, the flights and the instructions that fly it, and the rules that they break."""

    sequence: TargetSequence
    flights: dict[str, Flight]
    instructions: list[RadioInstruction]
    losses: list[Loss]
    breaches_at_points: int

    @property
    def faults(self) -> tuple[int, int]:
        """A key that puts the safest plan first."""
        return seconds_lost(self.losses), self.breaches_at_points


class Controller:
    """Plans clearances from the estimates that a trainee sees.

    It leaves `margin` seconds over each minimum interval where they fit. It keeps the clearances
    that it planned earlier for as long as they still meet their target times.
    """

    def __init__(self, margin: int, planner: TrainingPlanner) -> None:
        self.proved = True
        """Whether every sequence so far was proved to be the best."""
        self._margin = margin
        self._planner = planner
        self._intended: dict[str, Flight] = {}
        self.sequence = TargetSequence({}, True)
        """The sequence of the latest plan."""
        self._extra: ExtraIntervals = {}

    def plan_instructions(self, picture: TrafficPicture) -> list[RadioInstruction]:
        """Return all the instructions still to give, in order, each timed for a free frequency.

        The caller must have given every instruction of the previous plan that was due before now.
        """

        def plan_with(extra: ExtraIntervals) -> tuple[_Plan, ExtraIntervals]:
            sequence = best_sequence(picture, self._margin, self._planner, self.sequence, extra)
            plan = self._plan_clearances(picture, sequence, NOT_WORTH_A_CALL_S)
            if plan.breaches_at_points:
                punctual = self._plan_clearances(picture, sequence, 0)
                plan = min(plan, punctual, key=lambda each: each.faults)
            # A loss that involves a drifting estimate may disappear as the estimate settles.
            certain_losses = [
                each.ids for each in plan.losses if not any(map(picture.drift, each.ids))
            ]
            # No clearances keep these apart between the points, so they need more room at them.
            return plan, dict.fromkeys(certain_losses, _EXTRA_INTERVAL_S)

        tries = plans_with_more_room(plan_with, self._extra)
        best, self._extra = min(tries, key=lambda each: each[0].faults)
        self.sequence = best.sequence
        self._intended = best.flights
        if self._extra or not best.sequence.proved:
            self.proved = False
        return sorted(best.instructions, key=lambda each: each.at)

    def _plan_clearances(
        self, picture: TrafficPicture, sequence: TargetSequence, lateness_s: int
    ) -> _Plan:
        """Plan clearances for a sequence.

        Aircraft that lose separation choose again in view of all the others, and then once more
        with the help of levels.
        """
        plans = [self._plan_in_landing_order(picture, sequence, lateness_s, self._intended)]
        for with_levels in (False, True):
            if in_a_loss := {name for each in plans[-1].losses for name in each.ids}:
                earlier = plans[-1].flights
                plans.append(
                    self._plan_in_landing_order(
                        picture, sequence, lateness_s, earlier, in_a_loss, with_levels
                    )
                )
        return min(plans, key=lambda each: each.faults)

    def _plan_in_landing_order(
        self,
        picture: TrafficPicture,
        sequence: TargetSequence,
        lateness_s: int,
        earlier: Mapping[str, Flight],
        choosing_again: Collection[str] = (),
        with_levels: bool = False,
    ) -> _Plan:
        """Plan each aircraft in turn, so that those ahead have the first claim on the frequency.

        An aircraft keeps its `earlier` flight if that still serves, unless it is `choosing_again`.
        """
        chart = picture.sky.chart
        changes = changes_of_branch(picture, sequence)
        instructions = [each.instruction for each in changes.values()]
        timetable = Timetable(picture.free_at).with_instructions(instructions)
        flights: dict[str, Flight] = {}
        for name in sorted(picture.active, key=lambda each: max(sequence.targets[each].values())):
            self._planner.raise_if_stopped()
            slots = slots_of(picture, sequence, name, flights, self._margin, lateness_s)
            start = starting_point(picture, name, changes.get(name), timetable)
            flight = None if name in choosing_again else kept_plan(earlier.get(name), start, slots)
            if flight is None:
                planned = {**earlier, **flights} if choosing_again else flights
                flight = choose_clearances(chart, start, slots, _all_but(name, planned))
                everyone = {**picture.sky.flights, **planned}
                flight = with_descent_resumed(chart, start, flight, _all_but(name, everyone))
                if with_levels:
                    flight = kept_above(chart, start, flight, _all_but(name, planned))
            flights[name] = flight
            own = instructions_between(start.cleared, flight)
            timetable = timetable.with_instructions(own)
            instructions += own
        losses = [
            each for each in monitor(chart, list(flights.values())) if each.last > picture.now
        ]
        return _Plan(sequence, flights, instructions, losses, _count_breaches(picture, flights))


def _all_but(name: str, flights: Mapping[str, Flight]) -> list[Flight]:
    return [each for each in flights.values() if each.callsign != name]


def _count_breaches(picture: TrafficPicture, flights: Mapping[str, Flight]) -> int:
    """Count the rules at points that `flights` would still break, going by their estimates."""
    estimates = dict(picture.estimates)
    for name, flight in flights.items():
        drift = picture.drift(name)
        estimates[name] = {point: time + drift for point, time in passes_of(flight).items()}
    breaches = breaches_at_points(picture.sky.traffic, estimates)
    return sum(each.last > picture.now for each in breaches)
