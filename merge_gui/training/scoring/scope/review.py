"""The replays, tables and advice in the debrief of a scope attempt."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.reference import References, references
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scoring.marking import Assessment
from merge_gui.training.scoring.scope.assessment import assess
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.wording import format_cost
from solvers.model.clock import format_duration, format_lateness

FIGURES = ("Safety", "Cost", "Total delay", "Largest delay", "Clearances", "Laps held", "NM flown")
LANDINGS = ("Aircraft", "Lands", "You", "Room", "Optimal")
_MOST_ADVICE = 3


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

    def _worst_handled(self) -> list[str]:
        """Return the aircraft in breaches, or else those with extra cost, the most costly first."""
        own, best = self.own.outcome, self.best.outcome
        if own.violations:
            names = (name for breach in own.violations for name in reversed(breach.ids))
            return list(dict.fromkeys(names))
        if self.assessment.cost <= self.assessment.target:
            return []
        extra = {name: cost - best.sky.costs[name] for name, cost in own.sky.costs.items()}
        return sorted((name for name in extra if extra[name] > 0), key=lambda name: -extra[name])

    @property
    def landings(self) -> list[tuple[str, ...]]:
        """A row under the headers `LANDINGS` for each aircraft, in landing order.

        `Room` is the time that the aircraft had over its minimum interval behind the one ahead.
        """
        own, best = self.own.outcome.sky, self.best.outcome.sky
        rows: list[tuple[str, ...]] = []
        last_to_land_on: dict[str, str] = {}
        for name, time in sorted(own.times.items(), key=lambda each: each[1]):
            final = own.final_of(name)
            room = ""
            if (leader := last_to_land_on.get(final)) is not None:
                spare = own.room(leader, name, own.passes)
                room = f"{spare:+} s".replace("-", "−")
            last_to_land_on[final] = name
            late = [format_lateness(sky.times[name] - _nominal(sky, name)) for sky in (own, best)]
            lands = own.world.clock(time)
            if len(own.world.finals) > 1:
                lands += f" on {final}"
            rows.append((name, lands, late[0], room, late[1]))
        return rows


def review(attempt: Attempt, planner: TrainingPlanner) -> ScopeReview:
    """Fly a scope attempt to its end, and compare it with the optimal controller's play.

    Raises `Unsolvable` if that controller finds no safe play.
    """
    attempt = ScopePlay(attempt).finish()
    found = references(attempt.exercise, planner)
    own = ScopeAttemptReplay(attempt)
    best, with_margin = _replays_of(found)
    plays = {"You": own.outcome, best.attempt.trainee: best.outcome}
    if found.with_margin is not found.best:
        plays[f"With {found.with_margin.margin - found.best.margin} s margins"] = (
            with_margin.outcome
        )
    figures = {name: _figures(outcome) for name, outcome in plays.items()}
    return ScopeReview(attempt, assess(own, found, (best, with_margin)), own, best, figures)


@lru_cache(maxsize=2)
def _replays_of(found: References) -> tuple[ScopeAttemptReplay, ScopeAttemptReplay]:
    return ScopeAttemptReplay(found.best.attempt), ScopeAttemptReplay(found.with_margin.attempt)


def _nominal(sky: Sky, name: str) -> int:
    return sky.world.aircraft[sky.world.index_of[name]].nominal


def _figures(outcome: TrafficPicture) -> tuple[str, ...]:
    sky = outcome.sky
    delays = [max(time - _nominal(sky, name), 0) for name, time in sky.times.items()]
    miles = sum(np.abs(np.diff(each.motion.place)).sum() for each in sky.flights.values())
    return (
        "unsafe" if outcome.violations else "safe",
        format_cost(outcome.cost),
        format_duration(sum(delays)),
        format_duration(max(delays)),
        str(sum(each.taken for each in outcome.radio)),
        str(sum(each.laps for each in sky.flights.values())),
        f"{miles:,.0f}",
    )
