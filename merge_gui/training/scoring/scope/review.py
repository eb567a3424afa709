"""The replays, tables and advice in the debrief of a scope attempt."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.controller import NOT_WORTH_A_CALL_S
from merge_gui.training.scope.optimal.reference import References, references
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scope.vectoring import TroubleKind
from merge_gui.training.scoring.marking import Assessment
from merge_gui.training.scoring.scope.assessment import assess
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.scope.technique import Technique
from merge_gui.wording import format_count
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, VECTORS
from solvers.explain.wording import join_names
from solvers.model.clock import format_duration, format_lateness

FIGURES = ("Safety", "Total delay", "Largest delay", "Calls", "Laps held", "NM flown")
LANDINGS = ("Aircraft", "Lands", "You", "Spacing", "Optimal")
_MOST_ADVICE = 3
_SHARE_OF_REFERENCES = 0.7
"""The share of the progress of a review that the plays of the optimal controller fill."""
_MEANS_BEYOND_THE_OPTIMAL_CONTROLLER = {
    "vectored": VECTORS,
    "gave a level to": ASSIGNED_LEVELS,
}


@dataclass(frozen=True)
class ScopeReview:
    """A finished scope attempt, compared with the play of the optimal controller."""

    attempt: Attempt
    """The attempt, flown to its end."""
    assessment: Assessment
    own: ScopeAttemptReplay
    best: ScopeAttemptReplay
    figures: dict[str, tuple[str, ...]]
    """The values under the headers `FIGURES`, by the name of each play that is compared."""

    @property
    def advice(self) -> list[str]:
        """The optimal controller's clearances for the aircraft that the trainee handled worst."""
        best = self.best.outcome
        clock = best.sky.world.clock
        lines = []
        for name in self._worst_handled()[:_MOST_ADVICE]:
            calls = [f"{clock(c.at)} {c.said}" for c in best.radio if c.callsign == name]
            lines.append(f"{name}: {'; '.join(calls) or 'left alone'}.")
        return lines

    @property
    def delay_text(self) -> str:
        """The trainee's delay beside the delay that is allowed, and what that is based on."""
        own = self.own.outcome.sky
        assessment = self.assessment
        basis = f"the {self.best.attempt.trainee.lower()}"
        if tolerance := self.attempt.exercise.tolerance:
            basis += f", with {tolerance} s margins"
        text = (
            f"You delayed the traffic by {format_duration(round(assessment.cost))} in all. "
            f"Up to {format_duration(round(assessment.target))} is free: the delay of {basis}."
        )
        weighted = [name for name, delay in own.delays.items() if own.costs[name] != delay]
        if weighted:
            text += f" Delay is weighted by priority for {join_names(weighted)}."
        return text

    @property
    def advantage_text(self) -> str:
        """How a faultless play had clearly less delay than the optimal controller; or empty."""
        own, best = self.own.outcome, self.best.outcome
        saved_s = round(best.cost - own.cost)
        if own.sky.breaches or own.sky.troubles or saved_s <= NOT_WORTH_A_CALL_S:
            return ""
        text = f"You beat the {self.best.attempt.trainee.lower()} by {format_duration(saved_s)}"
        means = []
        for verb, orders in _MEANS_BEYOND_THE_OPTIMAL_CONTROLLER.items():
            names = [c.callsign for c in own.radio if c.taken and c.instruction.order in orders]
            if names:
                means.append(f"{verb} {join_names(list(dict.fromkeys(names)))}")
        if means:
            return (
                f"{text}: you {' and '.join(means)}. It takes no short cuts, and uses headings "
                "and levels only when speeds, extensions and holds will not do."
            )
        if _seconds_early(own.sky) > _seconds_early(best.sky):
            return f"{text}: you brought aircraft in early, which it does only for a large gain."
        return f"{text}: it keeps a few seconds in hand, and plans only for the aircraft it knows."

    def _worst_handled(self) -> list[str]:
        """Return the aircraft that broke a rule, and then those with extra delay, worst first."""
        own, best = self.own.outcome.sky, self.best.outcome.sky
        assessment = self.assessment
        if assessment.breaches:
            return list(dict.fromkeys(name for each in assessment.breaches for name in each.ids))
        names = [name for each in assessment.errors for name in each.ids]
        if assessment.lost_by_cost:
            extra = {name: cost - best.costs[name] for name, cost in own.costs.items()}
            delayed = (name for name in extra if extra[name] > 0)
            names += sorted(delayed, key=lambda name: -extra[name])
        return list(dict.fromkeys(names))

    @property
    def landings(self) -> list[tuple[str, ...]]:
        """A row under the headers `LANDINGS` for each aircraft, in landing order.

        `Spacing` is the distance behind the aircraft ahead and, in brackets, the least allowed, at
        the point where the two had least to spare.
        """
        own, best = self.own.outcome.sky, self.best.outcome.sky
        rows: list[tuple[str, ...]] = []
        last_to_land_on: dict[str, str] = {}
        for name, time in sorted(own.times.items(), key=lambda each: each[1]):
            final = own.final_of(name)
            spacing_text = ""
            if (leader := last_to_land_on.get(final)) is not None:
                spacing = own.tightest_spacing(leader, name)
                spacing_text = f"{spacing.miles_text} ({spacing.needed_miles:.1f})"
            last_to_land_on[final] = name
            late = [format_lateness(sky.times[name] - _nominal(sky, name)) for sky in (own, best)]
            lands = own.world.clock(time)
            if len(own.world.finals) > 1:
                lands += f" on {final}"
            rows.append((name, lands, late[0], spacing_text, late[1]))
        return rows


def review(attempt: Attempt, planner: TrainingPlanner) -> ScopeReview:
    """Fly a scope attempt to its end, and compare it with the optimal controller's play.

    Raises `Unsolvable` if that controller finds no safe play.
    """
    attempt = ScopePlay(attempt).finish()
    found = references(attempt.exercise, planner.for_part(0, _SHARE_OF_REFERENCES))
    own = ScopeAttemptReplay(attempt)
    techniques = _techniques_of(found)
    own_technique = Technique(own)
    to_work_out = (own_technique, *techniques)
    shares = np.linspace(_SHARE_OF_REFERENCES, 1, len(to_work_out) + 1).tolist()
    for technique, (first, last) in zip(to_work_out, pairwise(shares), strict=True):
        technique.work_out(planner.for_part(first, last))
    best = techniques[0].replay
    plays = {"You": own.outcome, best.attempt.trainee: best.outcome}
    if found.with_margin is not found.best:
        margin_s = found.with_margin.margin - found.best.margin
        plays[f"With {margin_s} s margins"] = found.with_margin.outcome
    figures = {name: _figures(outcome) for name, outcome in plays.items()}
    return ScopeReview(attempt, assess(own_technique, found, techniques), own, best, figures)


@lru_cache(maxsize=2)
def _techniques_of(found: References) -> tuple[Technique, ...]:
    """Return the technique of the best play, and then that of the other if the two differ."""
    plays = [found.best]
    if found.with_margin is not found.best:
        plays.append(found.with_margin)
    return tuple(Technique(ScopeAttemptReplay(each.attempt)) for each in plays)


def _nominal(sky: Sky, name: str) -> int:
    return sky.world.aircraft[sky.world.index_of[name]].nominal


def _seconds_early(sky: Sky) -> int:
    return sum(max(_nominal(sky, name) - time, 0) for name, time in sky.times.items())


def _safety_text(sky: Sky) -> str:
    if sky.losses:
        return "unsafe"
    if sky.troubles:
        left = sky.troubles[0].kind is TroubleKind.LEAVES_THE_AREA
        return "one left the area" if left else "one too high"
    if pairs := {frozenset(each.ids) for each in sky.missed_intervals}:
        return f"safe, {format_count(len(pairs), 'tight gap')}"
    return "safe"


def _figures(outcome: TrafficPicture) -> tuple[str, ...]:
    sky = outcome.sky
    miles = sum(np.abs(np.diff(each.motion.place)).sum() for each in sky.flights.values())
    return (
        _safety_text(sky),
        format_duration(sum(sky.delays.values())),
        format_duration(max(sky.delays.values())),
        str(len(outcome.calls)),
        str(sum(each.laps for each in sky.flights.values())),
        f"{miles:,.0f}",
    )
