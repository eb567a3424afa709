"""Makes traffic of a chosen difficulty for any chart, for Practice and for instructors.

Aircraft are drawn in bunches, and moved closer together until the best schedule has the delay that
the difficulty asks for. The optimal controller then flies them. The traffic is offered only if that
play is safe, its measured workload is that of the difficulty, and doing nothing fails.
"""

import itertools
import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from merge_gui.training.authoring.dice import Dice
from merge_gui.training.authoring.workload import Workload, left_alone, workload_of
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import ANNOUNCEMENT_LEAD_S
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.scope.optimal.reference import references
from solvers import Aircraft, Result, Scenario, ScenarioError
from solvers.airspace import entering, fly, spaced_at_entry
from solvers.model.study.study import Study
from solvers.traffic.source import TrafficSource

FEWEST_AIRCRAFT = 4

_MOST_TRIES = 80
_MOST_FAILED_TUNINGS = 8
_MOST_PLAYS = 12
_FEWEST_PLAYS = 3
_MOST_AIRCRAFT_PLAYED = 100
"""The plays of the optimal controller are slow, so there are fewer of them if they are long."""
_TUNING_WORK_LIMIT = 10_000_000
"""The steps for each solve while a draw is tuned. Its delay need only be roughly known."""
_ENTRY_MILES = (10, 7, 5)
"""Distances in trail at an entry fix. A shorter one is used if the traffic is too thin."""
_SPREAD_RANGE = (0.1, 3.0)
"""The least and the greatest factor by which the times of a draw are multiplied."""
_BISECTION_STEPS = 7
_AIM_TOLERANCE = 0.15
"""The share by which the delay of a schedule may differ from the delay that is aimed at."""
_AIM_STEP = 1.15
_SCHEDULE_TO_PLAY_RATIO = 0.85
_WEIGHT_AFTER_A_LOSS = 0.5
"""The factor on a route's share of the traffic each time that separation is lost on it."""
_SAMPLE_RATE_PER_HOUR = 20
_SAMPLE_DURATION_S = 1800
_USUAL_WAKE_SHARES = (("M", 0.8), ("H", 0.2))

_TOO_THIN = (
    "Even in close trail, its routes do not bring aircraft fast enough to need that much delay. "
    "Choose more aircraft or an easier level, or add a route."
)
_NO_ROOM = (
    "Its routes cannot absorb that much delay. Give them a hold, a delay scheme or lower speeds, "
    "or choose fewer aircraft or an easier level."
)
_LOSSES = (
    "In every draw, even the optimal controller lost separation between the merge points. Choose "
    "another seed, fewer aircraft or an easier level."
)
_IDLE_PASSES = "Doing nothing would pass. Choose a harder level, or more aircraft."
_OFF_THE_MARK = (
    "Every draw came out too easy or too hard, as happens where time can be lost only in whole "
    "laps of a hold. Choose another level or seed, or more aircraft."
)


@dataclass(frozen=True)
class TrafficDifficulty:
    """A level of difficulty on the scope, defined by the play of the optimal controller."""

    name: str
    delay_s: tuple[int, int]
    """The range of the mean seconds that an aircraft must lose or gain."""
    share_cleared: tuple[float, float]
    """The range of the share of the aircraft that need a clearance."""
    load: float
    """The demand of a first draw, as a share of what the busiest point can take."""
    bunch: tuple[int, int]
    """The fewest and the most aircraft that are due at nearly the same time."""

    @property
    def summary(self) -> str:
        return f"{self.delay_s[0]} to {self.delay_s[1]} s of delay each"

    def describes(self, workload: Workload) -> bool:
        """Whether traffic with this workload has this difficulty."""
        return (
            self.delay_s[0] <= workload.mean_delay_s < self.delay_s[1]
            and self.share_cleared[0] <= workload.share_cleared <= self.share_cleared[1]
        )


TRAFFIC_DIFFICULTIES = (
    TrafficDifficulty("Easy", (10, 30), (0.2, 0.6), 0.5, (1, 2)),
    TrafficDifficulty("Medium", (30, 60), (0.4, 0.85), 0.65, (2, 4)),
    TrafficDifficulty("Hard", (60, 120), (0.6, 1), 0.85, (4, 6)),
    TrafficDifficulty("Expert", (120, 240), (0.75, 1), 1, (6, 9)),
)


class MadeTraffic(NamedTuple):
    """An exercise with new traffic, and the work that it was measured to need."""

    exercise: Exercise
    workload: Workload


class DifficultyUnavailable(Unsolvable):
    """No traffic of the wanted difficulty was found. The message says why, and what to try."""


def make_traffic(
    area: Scenario,
    difficulty: TrafficDifficulty,
    count: int,
    seed: int,
    exercise_with: Callable[[Scenario], Exercise],
    planner: TrainingPlanner,
) -> MadeTraffic:
    """Return an exercise with `count` new aircraft on the chart of `area`.

    The same arguments give the same traffic. `exercise_with` builds the scope exercise around a
    draw. The closures of `area` are dropped with its aircraft. Raises `DifficultyUnavailable`.
    """
    try:
        source = _source_for(area)
    except ScenarioError as error:
        raise DifficultyUnavailable(f"No traffic can be made here: {error}.") from None
    dice = Dice(f"scope {difficulty.name} {seed}")
    search = _Search(source, difficulty, count, dice, planner.with_work_limit(_TUNING_WORK_LIMIT))
    most_plays = min(max(_MOST_AIRCRAFT_PLAYED // count, _FEWEST_PLAYS), _MOST_PLAYS)
    for traffic in itertools.islice(search.candidates(), most_plays):
        exercise = exercise_with(traffic)
        try:
            # If the first play is unsafe, a new draw is more likely to help than a wider buffer.
            references(exercise, planner, most_tries=1)
            workload = workload_of(left_alone(exercise), planner)
        except Unsolvable as failure:
            search.reroute(failure.ids or traffic.ids)
        else:
            if not difficulty.describes(workload):
                search.correct_aim(workload.mean_delay_s)
            elif workload.points_if_idle >= exercise.pass_mark:
                search.draw_again(_IDLE_PASSES)
            else:
                return MadeTraffic(exercise, workload)
    raise DifficultyUnavailable(
        f"No {difficulty.name.lower()} traffic of {count} aircraft was found for this chart. "
        f"{search.obstacle}"
    )


def with_sample_traffic(area: Scenario) -> Scenario:
    """Return a chart's scenario with a little light traffic, from which an exercise can start.

    Raises `ScenarioError` if no traffic can be made for it.
    """
    source = _source_for(area)
    rate = source.rate_bringing(_SAMPLE_RATE_PER_HOUR, _SAMPLE_DURATION_S, seed=1)
    return _after_lead_in(spaced_at_entry(source.generate(rate, _SAMPLE_DURATION_S, seed=1)))


class _Search:
    """Proposes traffic whose best schedule has the wanted delay, and can be flown."""

    def __init__(
        self,
        source: TrafficSource,
        difficulty: TrafficDifficulty,
        count: int,
        dice: Dice,
        planner: TrainingPlanner,
    ) -> None:
        self._source = source
        self._route_weights = dict(source.routes)
        self._difficulty = difficulty
        self._count = count
        self._dice = dice
        self._planner = planner
        self._aim_s = math.sqrt(math.prod(difficulty.delay_s)) * _SCHEDULE_TO_PLAY_RATIO
        """The mean delay that the best schedule should have."""
        self._aircraft = self._draw()
        """The present draw. Its times are for a spread of 1, before any spacing at the entries."""
        self._in_a_loss: set[Aircraft] = set()
        """The aircraft that have lost separation, each on the route that it had then."""
        self._spread = 1.0
        self._entry_miles = _ENTRY_MILES[0]
        self.obstacle = ""
        """Why the last try failed, as advice to the user."""

    def candidates(self) -> Iterator[Scenario]:
        """Yield traffic to fly. Between two, the caller reports what was wrong with the first."""
        failed_tunings = 0
        for _ in range(_MOST_TRIES):
            best = self._tuned()
            if best is None or best.passes is None:
                failed_tunings += 1
                if failed_tunings == _MOST_FAILED_TUNINGS:
                    return
                self._aircraft = self._draw()
            elif (plan := fly(best.scenario, best.passes)).clear:
                yield best.scenario
            else:
                self.reroute({*plan.unflown, *(loss.ids[1] for loss in plan.losses)})

    def reroute(self, callsigns: Collection[str]) -> None:
        """Draw new routes for aircraft that lost separation, and use their old routes less.

        If one of them has lost separation on every route, all the aircraft are drawn again.
        """
        self.obstacle = _LOSSES
        for index, each in enumerate(self._aircraft):
            if each.id not in callsigns:
                continue
            self._route_weights[each.route] *= _WEIGHT_AFTER_A_LOSS
            self._in_a_loss.add(each)
            untried = {
                route: weight
                for route, weight in self._route_weights.items()
                if weight and each.replace(route=route) not in self._in_a_loss
            }
            if not untried:
                self.draw_again(_LOSSES)
                return
            self._aircraft[index] = each.replace(route=self._dice.weighted(untried))

    def correct_aim(self, flown_delay_s: float) -> None:
        """Draw again, and aim a step lower or higher if the last play's delay was out of range.

        A play has more delay than the schedule, as the controller does not know the traffic ahead.
        """
        low, high = self._difficulty.delay_s
        if flown_delay_s >= high:
            self._aim_s = max(self._aim_s / _AIM_STEP, low / _AIM_STEP)
        elif flown_delay_s < low:
            self._aim_s = min(self._aim_s * _AIM_STEP, high)
        self.draw_again(_OFF_THE_MARK)

    def draw_again(self, obstacle: str) -> None:
        self.obstacle = obstacle
        self._aircraft = self._draw()

    def _draw(self) -> list[Aircraft]:
        """Draw bunches of aircraft, as far apart as the difficulty's load asks."""
        dice = self._dice
        interval_s = 3600 / self._source.ceiling
        times: list[int] = []
        while len(times) < self._count:
            start = round(len(times) * interval_s / self._difficulty.load)
            gaps = [
                round(interval_s * dice.between(10, 50) / 100)
                for _ in range(dice.between(*self._difficulty.bunch) - 1)
            ]
            times += itertools.accumulate(gaps, initial=start)
        return [
            Aircraft(
                dice.callsign(number),
                time,
                route=dice.weighted(self._route_weights),
                wake=dice.weighted(dict(self._source.wakes)),
            )
            for number, time in enumerate(times[: self._count])
        ]

    def _tuned(self) -> Result | None:
        """Spread the draw until its best schedule has the wanted delay; None if it cannot have."""
        best = self._best_schedule()
        # A draw that was only rerouted usually still fits, and is then spared the bisection.
        if self._is_on_aim(best, 2 * _AIM_TOLERANCE):
            return best
        for miles in _ENTRY_MILES:
            self._entry_miles = miles
            dense, thin = _SPREAD_RANGE
            was_unsafe = False
            for _ in range(_BISECTION_STEPS):
                self._spread = math.sqrt(dense * thin)
                best = self._best_schedule()
                if self._is_on_aim(best, _AIM_TOLERANCE):
                    return best
                was_unsafe = was_unsafe or not best.safe
                if _mean_delay_s(best) > self._aim_s:
                    dense = self._spread
                else:
                    thin = self._spread
            had_enough_delay = dense > _SPREAD_RANGE[0]
            if had_enough_delay:
                self.obstacle = _NO_ROOM if was_unsafe else _OFF_THE_MARK
                return None
        self.obstacle = _TOO_THIN
        return None

    def _is_on_aim(self, best: Result, tolerance: float) -> bool:
        return abs(_mean_delay_s(best) - self._aim_s) <= tolerance * self._aim_s

    def _best_schedule(self) -> Result:
        aircraft = [
            each.replace(nominal=round(each.nominal * self._spread)) for each in self._aircraft
        ]
        traffic = self._source.design.replace(aircraft=aircraft)
        return self._planner.best(_after_lead_in(spaced_at_entry(traffic, self._entry_miles)))


def _source_for(area: Scenario) -> TrafficSource:
    """Return the design and the mix of `area`.

    Routes have the shares of its study, or else equal ones. Wake classes have the shares of its
    study or of its aircraft, and failing those are mostly medium.
    """
    study = area.study or Study()
    mix = Study(
        route_shares=study.route_shares or tuple((route.name, 1.0) for route in area.routes),
        wake_shares=study.wake_shares or (() if area.aircraft else _USUAL_WAKE_SHARES),
    )
    return TrafficSource.of_study(area, mix)


def _after_lead_in(traffic: Scenario) -> Scenario:
    """Shift the traffic so that its first aircraft is announced at second 0."""
    first_entry = min(entering(traffic, index).entry for index in range(len(traffic)))
    shift_s = ANNOUNCEMENT_LEAD_S - first_entry
    return traffic.replace(
        aircraft=[each.replace(nominal=each.nominal + shift_s) for each in traffic.aircraft]
    )


def _mean_delay_s(best: Result) -> float:
    """Return the mean seconds lost or gained in a schedule; infinity if it is not safe."""
    if not best.safe or best.times is None:
        return math.inf
    return float(np.abs(np.subtract(best.times, best.scenario.nominal)).mean())
