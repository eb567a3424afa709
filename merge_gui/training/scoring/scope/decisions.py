"""Extracts the clearances and conflict alerts of a scope attempt, for the charges for conduct."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.exercises.scoring_rules import REACTION_TIME_S, ScoringRules
from merge_gui.training.play.attempt import ROUTE, HintTaken, RadioInstruction
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.picture import ALERT_LOOK_AHEAD_S, TrafficPicture
from merge_gui.training.scoring.conduct import Conduct, Conflict, GivenClearance, charges
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from solvers.airspace import Kind
from solvers.airspace.flight.clearances import IN_THE_STACK, SPEEDS
from solvers.explain.wording import join_names
from solvers.model.intervals import Interval, union_of


class Call(NamedTuple):
    """An instruction that the pilot accepted, with the traffic pictures before and after it."""

    moment: AttemptMoment
    instruction: RadioInstruction
    before: TrafficPicture
    after: TrafficPicture
    hinted: bool

    @property
    def text(self) -> str:
        clock = self.after.sky.world.clock(self.moment.at)
        said = self.after.radio[-1].said
        return f"At {clock} you told {self.instruction.id} “{said}”"

    @property
    def delays(self) -> bool:
        """Whether the instruction makes the aircraft land later."""
        name = self.instruction.id
        return self.after.sky.flights[name].end > self.before.sky.flights[name].end


def calls_of(replay: ScopeAttemptReplay) -> list[Call]:
    """Return the accepted instructions of an attempt, in order."""
    calls = []
    hinted: set[str] = set()
    for before, after in pairwise(replay.frames):
        entry = replay.attempt.log[before.step] if after.step > before.step else None
        if isinstance(entry, HintTaken):
            hinted = set(entry.ids)
        elif isinstance(entry, RadioInstruction) and after.picture.radio[-1].taken:
            moment = AttemptMoment(entry.at, before.step)
            calls.append(Call(moment, entry, before.picture, after.picture, entry.id in hinted))
    return calls


def conduct_of(replay: ScopeAttemptReplay, references: Sequence[ScopeAttemptReplay]) -> Conduct:
    """Return the trainee's conduct, excusing what the optimal controller also had to do.

    A second at which a reference play would itself be charged counts as news. A conflict that a
    reference play also leaves standing is left out.
    """
    excused_times: set[int] = set()
    excused_conflicts: set[frozenset[str]] = set()
    for reference in references:
        conduct = Conduct(tuple(_clearances(reference)), (), _news_times(reference))
        excused_times |= {
            each.moment.at for each in charges(conduct, ScoringRules()) if each.moment
        }
        excused_conflicts |= {
            ids
            for ids, each in _alert_periods(reference)
            if each.until - each.moment.at > REACTION_TIME_S
        }
    conflicts = tuple(each for ids, each in _alert_periods(replay) if ids not in excused_conflicts)
    return Conduct(tuple(_clearances(replay)), conflicts, _news_times(replay) | excused_times)


def _news_times(replay: ScopeAttemptReplay) -> frozenset[int]:
    """Return the times of the frames that no log entry caused."""
    return frozenset(
        after.picture.now for before, after in pairwise(replay.frames) if before.step == after.step
    )


def _clearances(replay: ScopeAttemptReplay) -> Iterator[GivenClearance]:
    """Yield the decisions among the calls, each with the subject on which it can be revised.

    Successive speeds that all slow an aircraft on one track, or all speed it up, are one decision.
    Slowing and speeding up are separate subjects, so only a second change of direction revises.
    """
    last_speed_delayed: dict[tuple[str, int], bool] = {}
    for call in calls_of(replay):
        name, order = call.instruction.id, call.instruction.order
        now = call.moment.at
        flight = call.after.sky.flights[name]
        track = flight.track_at(now + PILOT_DELAY_S)
        topic = order
        notice = None
        if order in SPEEDS:
            if last_speed_delayed.get((name, track)) == call.delays:
                continue
            last_speed_delayed[name, track] = call.delays
            topic = "slower" if call.delays else "faster"
        elif order == Kind.HOLD and not call.before.sky.flights[name].laps:
            notice = max(round(flight.joins) - now - PILOT_DELAY_S, 0)
        elif order not in (ROUTE, *IN_THE_STACK):
            fix = next(each.fix for each in reversed(flight.clearances) if each.kind == order)
            topic = f"{order} {fix}"
        yield GivenClearance(call.moment, f"{name} {track} {topic}", call.text, notice, call.hinted)


def _alert_periods(replay: ScopeAttemptReplay) -> Iterator[tuple[frozenset[str], Conflict]]:
    """Yield each unbroken period of conflict alert, with the aircraft that it concerns."""
    spans: dict[frozenset[str], list[Interval]] = defaultdict(list)
    ends = [*(each.picture.now for each in replay.frames[1:]), replay.attempt.clock]
    for frame, end in zip(replay.frames, ends, strict=True):
        if end <= frame.picture.now:
            continue  # No time passes in this frame, so the slow monitor need not run on it.
        for breach in frame.picture.violations:
            first = max(frame.picture.now, breach.first - ALERT_LOOK_AHEAD_S)
            last = min(end, breach.last)
            if first < last:
                spans[frozenset(breach.ids)].append((first, last))
    clock = replay.attempt.exercise.scenario.clock
    for ids, pieces in spans.items():
        for first, last in union_of(pieces):
            text = f"The conflict of {join_names(sorted(ids))} came within sight at {clock(first)}"
            yield ids, Conflict(replay.after(first), last, text)
