"""The reference play on the timeline: the optimal play against which a trainee is scored."""

from contextlib import suppress
from dataclasses import dataclass

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.attempt import Attempt, replay_entries
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.margins import best_with_margins
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.situation import Relief, Situation
from solvers import Status, is_safe


class Unsolvable(Exception):
    """No safe play of an exercise is known. The message says where it fails.

    `ids` are the aircraft that could not be kept safe, if they are known.
    """

    def __init__(self, message: str, ids: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.ids = ids


@dataclass(frozen=True)
class Reference:
    """The play of a planner that solves again at all news, and sees no further than a trainee."""

    attempt: Attempt
    outcome: Situation
    proved: bool
    """Whether every solve ended with a proof of optimality."""


def reference_play(exercise: Exercise, planner: TrainingPlanner, margin: int = 0) -> Reference:
    """Play the exercise optimally, with `margin` seconds added to each interval where they fit.

    Raises `Unsolvable` if no safe plan is found at some moment.
    """
    play = Play(Attempt.begin(exercise, "Reference"))
    proved = True
    while True:
        situation = play.situation
        best = best_with_margins(situation.scenario, margin, planner)
        if best.cost is None or not best.safe:
            when = f"At {situation.world.clock(situation.now)}: " if exercise.live else ""
            raise Unsolvable(when + best.message)
        if best.status is not Status.OPTIMAL:
            proved = False
        if not is_safe(best.scenario, situation.times) or excess(situation.cost, best.cost):
            for identity, time in best.schedule.items():
                if identity not in situation.frozen:
                    play.move(identity, time)
        planner.progress(len(situation.traffic) / len(situation.world))
        if not (exercise.live and play.run_to_news(planner)):
            return Reference(play.finish(planner), play.situation, proved)


def reference_with_margin(reference: Reference, planner: TrainingPlanner) -> Reference:
    """Play the exercise with its tolerance as the margin. The cost of this play sets the target.

    The margin is halved until the play is safe. With no margin left, `reference` is returned.
    """
    exercise = reference.attempt.exercise
    margin = exercise.tolerance
    while margin:
        # Delay that was spent on margins can leave too little for coping with later news.
        with suppress(Unsolvable):
            return reference_play(exercise, planner, margin)
        margin //= 2
    return reference


def avoidable_cost(attempt: Attempt, planner: TrainingPlanner) -> float:
    """Return the cost that a safe live attempt added against the best plan known at each moment.

    Between one piece of news and the next, the best cost within reach can only rise, and only
    through the trainee's own choices. The sum of those rises owes nothing to luck: it is 0 for
    anyone who always held an optimal plan, whichever of several equal ones they took.
    """
    situation = Situation.opening(attempt.exercise)
    log = list(attempt.log)
    total = 0.0
    while True:
        while log and isinstance(log[0], Relief) and log[0].at == situation.now:
            situation = replay_entries(situation, [log.pop(0)])
        best_cost_before = planner.best(situation.scenario).cost
        # A move can shift the next news, when that is a go-around.
        while log and (situation.next_news is None or log[0].at < situation.next_news):
            situation = replay_entries(situation, [log.pop(0)])
        due = situation.next_news
        if due is not None:
            situation = situation.waited(due)
        best_cost_after = situation.cost if due is None else planner.best(situation.scenario).cost
        if best_cost_before is None or best_cost_after is None:
            return float("inf")
        total += excess(best_cost_after, best_cost_before)
        if due is None:
            return total
        situation = situation.with_news()
        planner.progress(len(situation.traffic) / len(situation.world))
