"""Assesses a timeline attempt against the reference play, and finds the decisions at fault."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner, excess
from merge_gui.training.play.reference import Reference, avoidable_cost
from merge_gui.training.play.situation import Situation
from merge_gui.training.scoring.marking import Assessment, Fault
from merge_gui.training.scoring.timeline.conduct import charges
from merge_gui.training.scoring.timeline.cost_points import points_lost, scale_of
from merge_gui.training.scoring.timeline.decisions import Decisions
from merge_gui.training.wording import shift_text
from solvers.arrays import Floats
from solvers.explain.wording import join_names


def assess(
    attempt: Attempt, best: Reference, with_margin: Reference, planner: TrainingPlanner
) -> Assessment:
    """Assess a finished attempt.

    `best` is the reference play, and `with_margin` is the one with the tolerance as its margin.
    """
    decisions = Decisions(attempt)
    outcome = decisions.outcome
    target = max(best.outcome.cost, with_margin.outcome.cost)
    breaches = []
    for violation in outcome.violations:
        moment, cause = decisions.explain_conflict(violation.ids)
        breaches.append(Fault(f"Unsafe: {violation.message}. {cause}", moment, ids=violation.ids))
    luck = 0.0
    if attempt.exercise.live and not breaches and excess(outcome.cost, target):
        # The reference may have been lucky in its choice among plans that looked equally good.
        allowed = 0.0 if with_margin is best else avoidable_cost(with_margin.attempt, planner)
        avoidable = avoidable_cost(attempt, planner)
        if np.isfinite(avoidable + allowed):
            unavoidable = outcome.cost - excess(avoidable, allowed)
            luck = excess(unavoidable, target)
    waste = _waste_faults(decisions, best.outcome, with_margin.outcome)
    if not waste:
        # No aircraft costs more than in both references, but the total may still be too high.
        waste = _waste_faults(decisions, best.outcome, best.outcome)
    # Whenever a reference play changes its plan, the trainee may do so too at no charge.
    excused_times = {move.at for each in (best, with_margin) for move in each.attempt.moves}
    scale = scale_of(best.outcome.traffic, best.outcome.cost)
    rules = attempt.exercise.scoring
    return Assessment(
        cost=outcome.cost,
        target=target + luck,
        luck=luck,
        lost_by_cost=points_lost(excess(outcome.cost, target + luck), scale),
        proved=best.proved and with_margin.proved,
        breaches=tuple(breaches),
        errors=(),
        waste=waste,
        charges=charges(decisions.conduct(excused_times), rules) if rules else (),
    )


def _waste_faults(
    decisions: Decisions, best: Situation, with_margin: Situation
) -> tuple[Fault, ...]:
    """Return a fault for each aircraft that is to blame for extra cost, the most costly first."""
    outcome = decisions.outcome
    blame, held_back = _blame_extra_costs(outcome, best, with_margin)
    faults = []
    for index in sorted(blame, key=lambda each: -blame[each]):
        name = outcome.traffic.ids[index]
        moment, decision = decisions.explain_time(name)
        reason = f"{decision} {_better_time_text(outcome, best, index)}"
        if held_back[index]:
            reason += f" This also held back {join_names(held_back[index])}."
        faults.append(Fault(reason, moment, blame[index], (name, *held_back[index])))
    return tuple(faults)


def _blame_extra_costs(
    outcome: Situation, best: Situation, with_margin: Situation
) -> tuple[dict[int, float], dict[int, list[str]]]:
    """Return, by aircraft index, the extra cost blamed on it and the aircraft that it held back.

    A cost is extra if it exceeds the aircraft's cost in both references, so a mere margin is never
    blamed. Delay that was only passed down a queue is blamed on the aircraft at the queue's head.
    """
    traffic, times = outcome.traffic, outcome.times
    ids = traffic.ids
    best_times = [best.flights[each].time for each in ids]
    allowed_costs = np.maximum(_costs_in(best, ids), _costs_in(with_margin, ids))
    extra_costs = (traffic.costs(times) - allowed_costs).tolist()

    def is_held_back_by(leader: int, index: int) -> bool:
        room_s = times[index] - times[leader] - traffic.tau(leader, index)
        leader_is_late = times[leader] > max(
            best_times[leader], with_margin.flights[ids[leader]].time
        )
        follows_in_best_play = best_times[leader] < best_times[index]
        is_late = times[index] > best_times[index]
        is_close_behind = room_s <= outcome.exercise.tolerance
        return leader_is_late and follows_in_best_play and is_late and is_close_behind

    blame: dict[int, float] = defaultdict(float)
    held_back: dict[int, list[str]] = defaultdict(list)
    order = sorted(range(len(ids)), key=times.__getitem__)
    queue_head = order[0]
    for place, index in enumerate(order):
        is_held_back = place > 0 and is_held_back_by(order[place - 1], index)
        if not is_held_back:
            queue_head = index
        if extra_costs[index] > 0:
            blame[queue_head] += extra_costs[index]
            if is_held_back:
                held_back[queue_head].append(ids[index])
    return blame, held_back


def _better_time_text(outcome: Situation, best: Situation, index: int) -> str:
    """Say how the best plan places an aircraft differently."""
    time = outcome.times[index]
    best_time = best.flights[outcome.traffic.ids[index]].time
    if best_time == time:
        return "In the best plan it goes around at another time, which makes this cheaper."
    passed = [
        other
        for other in outcome.traffic.ids
        if outcome.flights[other].time < time and best.flights[other].time > best_time
    ]
    text = f"The best plan has it {shift_text(best_time - time)}"
    return f"{text}, ahead of {join_names(passed)}." if passed else f"{text}."


def _costs_in(situation: Situation, ids: Sequence[str]) -> Floats:
    traffic = situation.traffic
    return traffic.costs(situation.times)[[traffic.index_of[each] for each in ids]]
