"""The charges for technique on the scope: needless or late calls, alerts left standing, low flying.

Whatever the optimal controller itself had to do in the same traffic is not charged.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from merge_gui.training.exercises.scoring_rules import (
    LEAST_NOTICE_S,
    REACTION_TIME_S,
    VERY_LATE_S,
    ScoringRules,
)
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.stored_score import Deduction
from merge_gui.training.scoring.marking import in_order_of_time
from merge_gui.training.scoring.scope.calls import Call, calls_of
from merge_gui.training.scoring.scope.habits import CHATTER, LATENESS, with_habit_charged
from merge_gui.training.scoring.scope.lateness import alert_periods, is_near_last_chance, late_calls
from merge_gui.training.scoring.scope.low_flying import low_flying_charges
from merge_gui.training.scoring.scope.needless_calls import (
    Needless,
    needless_calls,
    new_instructions,
)
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.standing import Conflict, standing_charges
from merge_gui.wording import format_count


class Technique:
    """How one play worked the traffic, before anything is excused or priced."""

    def __init__(self, replay: ScopeAttemptReplay) -> None:
        self.replay = replay
        self.calls = calls_of(replay)

    def work_out(self, planner: TrainingPlanner) -> None:
        """Do the slow part of the findings now, so that it shows progress and can be stopped."""
        frames = self.replay.frames
        for done, (frame, following) in enumerate(pairwise(frames), 1):
            planner.raise_if_stopped()
            if following.picture.now > frame.picture.now:
                _ = frame.picture.sky.breaches
            planner.progress(done / len(frames))

    @cached_property
    def needless(self) -> list[tuple[Call, Needless]]:
        frames = pairwise(self.replay.frames)
        news = [after.picture.now for before, after in frames if before.step == after.step]
        return needless_calls(self.calls, news)

    @cached_property
    def late(self) -> list[Call]:
        return late_calls(self.calls)

    @cached_property
    def standing(self) -> list[Conflict]:
        periods = alert_periods(self.replay)
        return [each for each in periods if each.until - each.moment.at > REACTION_TIME_S]


def technique_charges(
    own: Technique, references: Sequence[Technique], rules: ScoringRules
) -> tuple[Deduction, ...]:
    """Return the deductions for technique in order of time, at the prices of `rules`."""
    sky = own.replay.outcome.sky
    aircraft = len(sky.flights)
    needless = _needless_to_charge(own, references)
    needless_calls_made = [call for calls in needless.values() for call in calls]
    chatter = [
        *(_needless_charge(calls, why, rules.revised) for (_, why), calls in needless.items()),
        *_surplus_charge(own, references, rules.revised),
    ]
    late = _late_to_charge(own, references) if rules.late else []
    lateness = [_late_charge(call, rules.late) for call in late]
    return in_order_of_time(
        [
            *with_habit_charged(CHATTER, chatter, needless_calls_made, rules.revised, aircraft),
            *with_habit_charged(LATENESS, lateness, late, rules.late, aircraft),
            *standing_charges(_alerts_to_charge(own, references, late), rules.standing),
            *low_flying_charges(sky, own.calls),
        ]
    )


def _needless_to_charge(
    own: Technique, references: Sequence[Technique]
) -> dict[tuple[str, Needless], list[Call]]:
    """Return the needless calls that are not excused, by their aircraft and their reason."""
    excused: Counter[tuple[str, Needless]] = Counter()
    for reference in references:
        excused |= Counter((call.callsign, why) for call, why in reference.needless)
    alike: dict[tuple[str, Needless], list[Call]] = defaultdict(list)
    for call, why in own.needless:
        if not call.hinted:
            alike[call.callsign, why].append(call)
    return {key: calls[excused[key] :] for key, calls in alike.items() if len(calls) > excused[key]}


def _needless_charge(calls: Sequence[Call], why: Needless, price: int) -> Deduction:
    """Charge the calls to one aircraft that were needless for one reason, in one line."""
    first, *others = calls
    reason = f"Needless call. {first.text}, {why.value}."
    if why is Needless.REFUSED:
        reason += f" The answer was “{first.exchange.answer}”."
    if others:
        reason += f" You made {format_count(len(others), 'more call')} like it."
    return Deduction(price * len(calls), reason, first.moment, (first.callsign,))


def _surplus_charge(
    own: Technique, references: Sequence[Technique], price: int
) -> Iterator[Deduction]:
    """Charge the calls beyond the optimal controller's. One more for each aircraft is free."""
    needed = max((len(new_instructions(each.calls)) for each in references), default=0)
    allowed = needed + len(own.replay.outcome.sky.flights)
    needless = {call for call, _ in own.needless}
    given = [
        call for call in new_instructions(own.calls) if not call.hinted and call not in needless
    ]
    if surplus := given[allowed:]:
        reason = (
            f"Too many calls. You gave {len(given)} instructions where {needed} would do, "
            f"and the limit is {allowed}. {surplus[0].text}, which was the first too many."
        )
        yield Deduction(price * len(surplus), reason, surplus[0].moment, (surplus[0].callsign,))


def _late_to_charge(own: Technique, references: Sequence[Technique]) -> list[Call]:
    excused = {(call.callsign, call.order) for each in references for call in each.late}
    return [
        call for call in own.late if not call.hinted and (call.callsign, call.order) not in excused
    ]


def _late_charge(call: Call, price: int) -> Deduction:
    is_very_late = is_near_last_chance(call, VERY_LATE_S)
    notice_s = VERY_LATE_S if is_very_late else LEAST_NOTICE_S
    reason = (
        f"Late. {call.text}, less than {notice_s} s before the last chance. "
        f"You could have acted at least {REACTION_TIME_S} s earlier."
    )
    return Deduction(2 * price if is_very_late else price, reason, call.moment, (call.callsign,))


def _alerts_to_charge(
    own: Technique, references: Sequence[Technique], late: Sequence[Call]
) -> list[Conflict]:
    """Return the standing alerts, but not those whose end is charged already as a `late` call."""
    excused = {each.ids for reference in references for each in reference.standing}

    def ends_with_a_late_call(alert: Conflict) -> bool:
        return any(call.callsign in alert.ids and call.moment.at == alert.until for call in late)

    return [
        each for each in own.standing if each.ids not in excused and not ends_with_a_late_call(each)
    ]
