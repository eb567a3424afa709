"""Hints on the timeline, worked out from the trainee's present plan and the options left."""

from dataclasses import dataclass

from merge_gui.training.play.improvements import Change, changes_towards, with_times
from merge_gui.training.play.margins import best_with_margins
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.situation import Situation
from merge_gui.training.wording import clearance_text, shift_text
from solvers import Status, check
from solvers.explain.wording import join_names


@dataclass(frozen=True)
class HintStep:
    """One level of detail of a hint, and the points that it costs."""

    title: str
    points: int


HINT_STEPS = (
    HintStep("Where the trouble is", 2),
    HintStep("Which aircraft to move", 3),
    HintStep("The best next move", 5),
)
_MAX_AIRCRAFT_TRIED = 20
_MOST_VIOLATIONS = 5000


@dataclass(frozen=True)
class Hint:
    """A hint that is revealed step by step."""

    texts: tuple[str, ...]
    """The text for each of `HINT_STEPS`, or a single text if there is nothing to move."""
    moves: tuple[tuple[str, int], ...] = ()
    """The id and new time of every aircraft in the change, so that one hint is enough."""
    free: bool = False
    """Whether the hint costs nothing, because it says only that no help can be given."""

    def named_at(self, step: int) -> tuple[str, ...]:
        """Return the aircraft that the hint has named by this step, counted from 1."""
        names = tuple(name for name, _ in self.moves)
        if step == len(HINT_STEPS):
            return names
        return names[:1] if step > 1 else ()


def first_step(situation: Situation) -> int:
    """Return the first hint step to offer. Step 1 is skipped while conflicts are marked anyway."""
    exercise = situation.exercise
    return 2 if exercise.scoring and exercise.aids.conflicts and situation.violations else 1


def find_hint(situation: Situation, planner: TrainingPlanner) -> Hint:
    """Return a hint at the most urgent change to the plan, or one that says why there is none."""
    scenario, times = situation.scenario, situation.times
    best = planner.best(scenario, explain=True)
    if best.status is Status.INFEASIBLE:
        text = (
            f"It is too late to make {join_names(best.conflict)} safe. "
            "Finish to see what would have."
        )
        return Hint((text,), free=True)
    if best.times is None or best.cost is None or not best.safe:
        return Hint(("No safe plan was found from here, though one may exist.",), free=True)
    if not situation.violations and not excess(situation.cost, best.cost):
        if best.status is not Status.OPTIMAL:
            return Hint(("Your plan is safe, and no better one was found.",), free=True)
        return Hint(("There is no trouble: your plan is safe and cannot be bettered from here.",))
    tolerance = situation.exercise.tolerance
    if tolerance and not situation.violations:
        cost_with_margins = best_with_margins(scenario, tolerance, planner).cost
        if cost_with_margins is not None and not excess(situation.cost, cost_with_margins):
            return Hint(("There is no trouble: your plan is safe and within the tolerance.",))
    changes = changes_towards(scenario, times, best.times)
    # Conflicts come before cost, and the earliest conflict is the first to freeze.
    mending = [each for each in changes if each.mended]
    change = mending[0] if mending else max(changes, key=lambda each: each.gain)
    index = _first_to_move(situation, change)
    moved = [index, *(other for other in change.times if other != index)]
    steps = (
        f"Put {scenario.ids[at]} {shift_text(change.times[at] - times[at])}, "
        f"at {clearance_text(scenario, at, change.times[at])}."
        for at in moved
    )
    return Hint(
        (_where_text(situation, change), f"Move {scenario.ids[index]}.", "\n".join(steps)),
        tuple((scenario.ids[at], change.times[at]) for at in moved),
    )


def _where_text(situation: Situation, change: Change) -> str:
    traffic = situation.traffic
    times = [situation.times[index] for index in change.times]
    first, last = traffic.clock(min(times)), traffic.clock(max(times))
    place = f"around {first}" if first == last else f"between {first} and {last}"
    fault = "is unsafe" if change.mended else "costs more than it needs to"
    return f"The plan {fault} {place}."


def _first_to_move(situation: Situation, change: Change) -> int:
    """Return the aircraft whose move alone leaves the fewest conflicts, then the least cost."""
    traffic = situation.traffic

    def conflicts_and_cost_after(index: int) -> tuple[int, float]:
        times = with_times(situation.times, {index: change.times[index]})
        return len(check(traffic, times, limit=_MOST_VIOLATIONS)), traffic.cost(times)

    return min(list(change.times)[:_MAX_AIRCRAFT_TRIED], key=conflicts_and_cost_after)
