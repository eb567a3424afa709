"""Assesses a scope attempt against the optimal controller, and finds the decisions at fault."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.optimal.reference import BUFFERS_S, References
from merge_gui.training.scope.sky import Breach, Sky
from merge_gui.training.scoring.marking import Assessment, Fault, scale_of
from merge_gui.training.scoring.scope.decisions import Call, calls_of, conduct_of
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.wording import shift_text
from solvers.airspace import Kind
from solvers.explain.wording import join_names

_DELAY_ENDING_ORDERS = (Kind.TURN_BASE, Kind.DIRECT, Kind.LEAVE, Kind.RESUME)
"""The orders that end a delay."""
_TIME_TO_THINK_S = 20
_SHARE_THAT_STARTS_A_QUEUE = 0.5


def assess(
    replay: ScopeAttemptReplay,
    references: References,
    reference_replays: Sequence[ScopeAttemptReplay],
) -> Assessment:
    """Assess a replayed attempt. `reference_replays` has the replays of the two `references`."""
    best, with_margin = references.best, references.with_margin
    calls = calls_of(replay)
    first_of_pair: dict[frozenset[str], Breach] = {}
    for each in replay.outcome.violations:
        first_of_pair.setdefault(frozenset(each.ids), each)
    waste = tuple(_waste_faults(replay, calls, best.outcome.sky, with_margin.outcome.sky))
    if not waste:
        # No aircraft costs more than in both references, but the total may still be too high.
        waste = tuple(_waste_faults(replay, calls, best.outcome.sky, best.outcome.sky))
    return Assessment(
        cost=replay.outcome.cost,
        target=max(best.outcome.cost, with_margin.outcome.cost),
        luck=0.0,
        scale=scale_of(best.outcome.sky.traffic, best.outcome.cost),
        proved=best.proved and with_margin.proved,
        breaches=tuple(_breach_fault(replay, calls, each) for each in first_of_pair.values()),
        waste=waste,
        conduct=conduct_of(replay, reference_replays),
    )


def _breach_fault(replay: ScopeAttemptReplay, calls: Sequence[Call], breach: Breach) -> Fault:
    """Blame a breach on the last clearance that caused it, or else on a failure to act."""

    def has_breach(sky: Sky) -> bool:
        return any(set(each.ids) == set(breach.ids) for each in sky.breaches)

    reason = f"Unsafe: {breach.message}."
    flights = replay.outcome.sky.flights
    own_calls = [c for c in calls if c.instruction.id in breach.ids and c.moment.at <= breach.first]
    for call in reversed(own_calls):
        if not has_breach(call.before.sky):
            return Fault(f"{reason} {call.text}.", call.moment)
    if own_calls:
        return Fault(f"{reason} {own_calls[-1].text}, which did not mend it.", own_calls[-1].moment)
    entered = replay.before(max(flights[name].entry for name in breach.ids))
    return Fault(f"{reason} Nothing was said to {' or '.join(breach.ids)} in time.", entered)


def _waste_faults(
    replay: ScopeAttemptReplay, calls: Sequence[Call], best: Sky, with_margin: Sky
) -> Iterator[Fault]:
    """Yield a fault for each aircraft that is to blame for extra cost, the most costly first."""
    sky = replay.outcome.sky
    free_room_s = replay.attempt.exercise.tolerance + BUFFERS_S[0]
    blame, held_back = _blame_extra_costs(sky, best, with_margin, free_room_s)
    for name in sorted(blame, key=lambda each: -blame[each]):
        late_s = sky.times[name] - best.times[name]
        own_calls = [call for call in calls if call.instruction.id == name]
        moment, decision = _deciding_call(replay, own_calls, name, late_s)
        reason = f"{decision}. {_better_landing_text(sky, best, name)}."
        if held_back[name]:
            reason += f" This also held back {join_names(held_back[name])}."
        yield Fault(reason, moment, blame[name])


def _blame_extra_costs(
    sky: Sky, best: Sky, with_margin: Sky, free_room_s: int
) -> tuple[dict[str, float], dict[str, list[str]]]:
    """Return the extra cost that is blamed on each aircraft, and the aircraft that it held back.

    A cost is extra if it exceeds the aircraft's cost in both references. An aircraft behind a late
    leader answers only for the room that it left beyond `free_room_s`. The rest of its extra cost
    is blamed on the aircraft at the head of the queue.
    """
    times = sky.times
    extra_costs = {
        name: cost - max(best.costs[name], with_margin.costs[name])
        for name, cost in sky.costs.items()
    }

    def own_share_behind(leader: str, name: str) -> float:
        late_s = times[name] - best.times[name]
        leader_is_at_fault = times[leader] > best.times[leader] and extra_costs[leader] > 0
        follows_in_best_play = best.times[leader] < best.times[name]
        if not (late_s > 0 and leader_is_at_fault and follows_in_best_play):
            return 1
        unused_room_s = max(sky.room(leader, name, sky.passes) - free_room_s, 0)
        return min(unused_room_s / late_s, 1)

    blame: dict[str, float] = defaultdict(float)
    held_back: dict[str, list[str]] = defaultdict(list)
    leader_at: dict[str, str] = {}
    queue_head_at: dict[str, str] = {}
    for name in sorted(times, key=times.__getitem__):
        final = sky.final_of(name)
        own_share = own_share_behind(leader_at[final], name) if final in leader_at else 1
        if extra_costs[name] > 0 and own_share > 0:
            blame[name] += own_share * extra_costs[name]
        if extra_costs[name] > 0 and own_share < 1:
            head = queue_head_at[final]
            blame[head] += (1 - own_share) * extra_costs[name]
            held_back[head].append(name)
        leader_at[final] = name
        if own_share >= _SHARE_THAT_STARTS_A_QUEUE:
            queue_head_at[final] = name
    return blame, held_back


def _better_landing_text(sky: Sky, best: Sky, name: str) -> str:
    """Say how the optimal controller lands an aircraft differently."""
    change_s = best.times[name] - sky.times[name]
    if change_s:
        text = f"The optimal controller lands it {shift_text(change_s)}"
    else:
        text = "Its go-around came at a more costly time"
    passed = [
        other
        for other in sky.times
        if sky.final_of(other) == sky.final_of(name)
        and sky.times[other] < sky.times[name]
        and best.times[other] > best.times[name]
    ]
    if passed:
        text += f", ahead of {join_names(passed)}"
    if best.final_of(name) != sky.final_of(name):
        text += f", on {best.final_of(name)}"
    return text


def _deciding_call(
    replay: ScopeAttemptReplay, own_calls: Sequence[Call], name: str, late_s: int
) -> tuple[AttemptMoment, str]:
    """Return the moment and the words of the decision that settled an aircraft's time.

    If a delay was ended too late, the moment is early enough for a rehearsal to end it in time.
    """
    if not own_calls:
        entry = replay.outcome.sky.flights[name].entry
        return replay.before(entry), f"Nothing was said to {name}"
    last = own_calls[-1]
    if late_s > 0 and last.instruction.order in _DELAY_ENDING_ORDERS and len(own_calls) > 1:
        sooner = max(last.moment.at - late_s - _TIME_TO_THINK_S, own_calls[-2].moment.at + 1)
        return min(replay.before(sooner), last.moment), last.text
    if late_s > 0 and last.instruction.order == Kind.EXTEND:
        return last.moment, f"{last.text}, and never turned it in"
    return last.moment, last.text
