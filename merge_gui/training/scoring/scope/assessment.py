"""Assesses a scope attempt as an approach instructor would: safety, then flow, then technique.

1. A loss of separation scores 0.
2. An aircraft that leaves the area, or is too high to land, costs enough to fail. An interval that
   is missed at a point costs a few points, and one more for each second.
3. Delay beyond that of the optimal controller, flying with the exercise's tolerance, costs points:
   few at first, and then more and more. Arriving early costs nothing.
4. Needless calls, late calls and alerts left standing cost the exercise's prices.
"""

from collections.abc import Iterator, Sequence

from merge_gui.training.exercises.scoring_rules import (
    FULL_MARKS,
    LEAST_FOR_A_TROUBLE,
    MISSED_INTERVAL_POINTS,
    MOST_FOR_A_MISSED_INTERVAL,
)
from merge_gui.training.play.stored_score import Deduction
from merge_gui.training.scope.optimal.reference import BUFFERS_S, References
from merge_gui.training.scope.sky import Breach, Sky
from merge_gui.training.scope.stack_losses import stack_explanation
from merge_gui.training.scoring.marking import Assessment, Fault
from merge_gui.training.scoring.scope.blame import Blame, Cause
from merge_gui.training.scoring.scope.flow import delay_faults, points_for_delay
from merge_gui.training.scoring.scope.technique import Technique, technique_charges


def assess(
    own: Technique, references: References, reference_techniques: Sequence[Technique]
) -> Assessment:
    """Assess a play. `reference_techniques` has the technique of each play in `references`."""
    exercise = own.replay.attempt.exercise
    assert exercise.scoring is not None
    sky = own.replay.outcome.sky
    best = references.best.outcome.sky
    with_margin = references.with_margin.outcome.sky
    blame = Blame(own.replay, own.calls, best)
    free_room_s = exercise.tolerance + BUFFERS_S[0]
    waste = tuple(delay_faults(sky, best, with_margin, blame, free_room_s))
    if not waste:
        # No aircraft is later than in both references, but the total may still be too high.
        waste = tuple(delay_faults(sky, best, best, blame, free_room_s))
    delay_s = own.replay.outcome.cost
    return Assessment(
        cost=delay_s,
        target=references.target,
        luck=0.0,
        lost_by_cost=points_for_delay(delay_s, references.target, len(sky.flights)),
        proved=references.best.proved and references.with_margin.proved,
        breaches=tuple(_loss_faults(sky, blame)),
        errors=(
            *_trouble_charges(sky, blame, exercise.pass_mark),
            *_missed_interval_charges(sky, blame),
        ),
        waste=waste,
        charges=technique_charges(own, reference_techniques, exercise.scoring),
    )


def _loss_faults(sky: Sky, blame: Blame) -> Iterator[Fault]:
    """Yield the first loss of each pair, or of each aircraft that meets a closure."""
    first_losses: dict[frozenset[str], Breach] = {}
    for loss in sky.losses:
        first_losses.setdefault(frozenset(loss.ids), loss)
    for loss in first_losses.values():
        cause = blame.for_breach(loss)
        sentences = (f"Unsafe: {loss.message}.", stack_explanation(sky, loss), f"{cause.text}.")
        reason = " ".join(each for each in sentences if each)
        yield Fault(reason, cause.moment, ids=_blamed_first(cause, loss))


def _trouble_charges(sky: Sky, blame: Blame, pass_mark: int) -> Iterator[Deduction]:
    points = max(LEAST_FOR_A_TROUBLE, FULL_MARKS - pass_mark + 1)
    for trouble in sky.troubles:
        cause = blame.for_trouble(trouble)
        what = f"{trouble.message} at {sky.world.clock(trouble.at)}"
        reason = f"{what}, which fails the session. {cause.text}."
        yield Deduction(points, reason, cause.moment, (trouble.callsign,))


def _missed_interval_charges(sky: Sky, blame: Blame) -> Iterator[Deduction]:
    """Charge each pair once, at the point where it is shortest of its interval."""

    def short_s(breach: Breach) -> int:
        leader, follower = breach.ids
        assert breach.point is not None
        return -sky.spacing(leader, follower, breach.point).spare_s

    worst: dict[frozenset[str], Breach] = {}
    for breach in sorted(sky.missed_intervals, key=short_s, reverse=True):
        worst.setdefault(frozenset(breach.ids), breach)
    for breach in worst.values():
        cause = blame.for_breach(breach)
        points = min(MISSED_INTERVAL_POINTS + short_s(breach), MOST_FOR_A_MISSED_INTERVAL)
        reason = f"Too close, with separation kept: {breach.message}. {cause.text}."
        yield Deduction(points, reason, cause.moment, _blamed_first(cause, breach))


def _blamed_first(cause: Cause, breach: Breach) -> tuple[str, ...]:
    return (cause.callsign, *(each for each in breach.ids if each != cause.callsign))
