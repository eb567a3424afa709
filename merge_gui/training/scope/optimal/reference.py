"""The reference plays on the radar scope: the optimal play against which a trainee is scored."""

import dataclasses
from contextlib import suppress
from dataclasses import dataclass

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt, RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.controller import Controller
from merge_gui.training.scope.picture import TrafficPicture
from solvers.validation import MAX_TIME

BUFFERS_S = (3, 8, 15, 30)
"""Seconds over each interval that absorb the error of a clearance. The least safe one is used."""
_REPLAN_INTERVAL_S = 120
_SHARE_OF_A_TRY = 0.7
"""The share of the remaining progress that a play fills, if another may have to follow it."""
_CACHE_SIZE = 24
_cache: dict[Exercise, "References"] = {}


@dataclass(frozen=True)
class ScopeReference:
    """A whole play of an exercise by the optimal controller."""

    attempt: Attempt
    outcome: TrafficPicture
    margin: int
    """The seconds that the controller aimed to leave over each minimum interval."""
    proved: bool
    """Whether every sequence was proved to be the best."""


@dataclass(frozen=True, eq=False)
class References:
    """The two reference plays of a scope exercise."""

    best: ScopeReference
    """The play with the smallest of `BUFFERS_S` that is safe, unless `with_margin` is cheaper."""
    with_margin: ScopeReference
    """The play with the exercise's tolerance added to that buffer. Its cost sets the target."""

    @property
    def target(self) -> float:
        """The most seconds of delay that earn full marks."""
        return self.with_margin.outcome.cost


def references(
    exercise: Exercise, planner: TrainingPlanner, *, most_tries: int = len(BUFFERS_S)
) -> References:
    """Return the reference plays, which are cached for the last few exercises.

    Raises `Unsolvable` if there is no safe play with the first `most_tries` of `BUFFERS_S`.
    """
    if (found := _cache.get(exercise)) is None:
        best = _play_with_least_buffer(exercise, planner.for_part(0, 0.5), BUFFERS_S[:most_tries])
        with_margin = _play_with_tolerance(best, planner.for_part(0.5, 1))
        # Decisions are made before all the traffic is known, so more margin can turn out cheaper.
        if with_margin.outcome.cost < best.outcome.cost:
            best = with_margin
        found = References(best, with_margin)
        _cache[exercise] = found
        for old in list(_cache)[:-_CACHE_SIZE]:
            _cache.pop(old, None)
    return found


def fly_reference(exercise: Exercise, planner: TrainingPlanner, margin: int) -> ScopeReference:
    """Let the optimal controller play the whole exercise, with `margin` seconds on each interval.

    Raises `Unsolvable` if the play is not safe.
    """
    play = ScopePlay(Attempt.begin(exercise, "Reference"))
    controller = Controller(margin, planner)
    while not play.picture.over:
        picture = play.picture
        agenda = controller.plan_instructions(picture)
        planner.progress(len(picture.sky.flights) / len(picture.sky.world))
        _follow_agenda(play, agenda, until=_next_planning_time(picture))
    if breaches := play.picture.violations:
        at_fault = tuple(dict.fromkeys(each.ids[-1] for each in breaches))
        raise Unsolvable(f"Even for the optimal controller, {breaches[0].message}.", at_fault)
    name = "Optimal controller" if controller.proved else "Best controller found"
    return ScopeReference(
        play.finish().replace(trainee=name), play.picture, margin, controller.proved
    )


def _follow_agenda(play: ScopePlay, agenda: list[RadioInstruction], until: int) -> None:
    """Run the clock to `until` or to news, giving and removing instructions as they fall due."""
    while not play.picture.over and play.picture.now < until:
        while agenda and agenda[0].at <= play.picture.now:
            instruction = agenda.pop(0)
            if instruction.id in play.picture.active:
                play.instruct(dataclasses.replace(instruction, at=play.picture.now))
        has_news = play.run(min(until, agenda[0].at) if agenda else until)
        if has_news:
            return


def _next_planning_time(picture: TrafficPicture) -> int:
    """Return when to plan again if no news comes, which is needed while an estimate drifts."""
    drifting = (d.settles for name, d in picture.drifts.items() if picture.drift(name))
    settles = min(drifting, default=None)
    return MAX_TIME if settles is None else min(settles, picture.now + _REPLAN_INTERVAL_S)


def _play_with_least_buffer(
    exercise: Exercise, planner: TrainingPlanner, buffers_s: tuple[int, ...]
) -> ScopeReference:
    for buffer in buffers_s[:-1]:
        with suppress(Unsolvable):
            return fly_reference(exercise, planner.for_part(0, _SHARE_OF_A_TRY), buffer)
        planner = planner.for_part(_SHARE_OF_A_TRY, 1)
    return fly_reference(exercise, planner, buffers_s[-1])


def _play_with_tolerance(best: ScopeReference, planner: TrainingPlanner) -> ScopeReference:
    exercise = best.attempt.exercise
    tolerance = exercise.tolerance
    if tolerance == 0:
        return best
    # The controller can fail at one margin and succeed at another, so a few are tried.
    for margin in (tolerance, tolerance + 1, tolerance // 2):
        with suppress(Unsolvable):
            return fly_reference(
                exercise, planner.for_part(0, _SHARE_OF_A_TRY), best.margin + margin
            )
        planner = planner.for_part(_SHARE_OF_A_TRY, 1)
    return best
