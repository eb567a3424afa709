"""An exercise: traffic, a briefing, and the conditions under which it is played."""

import dataclasses
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Self

from merge_gui.training.exercises.events import Event, GoAround, nominal_moment
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.exercises.one_point import with_point_unnamed
from merge_gui.training.exercises.scope import Scope, entry_of, world_of
from merge_gui.training.exercises.scope_events import apply_event
from merge_gui.training.exercises.scoring_rules import USUAL_PASS_MARK, ScoringRules
from solvers import Scenario, ScenarioError, validation

PRACTICE_TITLE = "Practice: "
MOST_EVENTS = 100
LONGEST_TIME_LIMIT = 24 * 3600
_LEAD_IN_S = 20
"""On the scope, the clock starts this long before the first aircraft enters."""
_MAX_EVENT_LEAD_S = 600
"""On the scope, an event may come at most this long before the first aircraft enters."""


@dataclass(frozen=True)
class Aids:
    """The help that a trainee may have."""

    conflicts: bool = True
    """Conflicts are marked as they arise."""
    hints: bool = True
    cost: bool = True
    """The cost of the present plan is shown."""

    def __post_init__(self) -> None:
        for name, value in dataclasses.asdict(self).items():
            if not isinstance(value, bool):
                raise ScenarioError(
                    f"aids: {name} must be true or false, not {validation.quote(value)}"
                )


@dataclass(frozen=True)
class Exercise:
    """A task for a trainee, validated when it is built. Invalid values raise `ScenarioError`.

    There are three kinds. With `scope`, it is flown on the radar scope. With `timing`, it is played
    live on the timeline. With neither, it is a planning exercise on the timeline, and no clock
    runs.
    """

    title: str
    scenario: Scenario
    _: KW_ONLY
    summary: str = ""
    briefing: str = ""
    takeaway: str = ""
    """The lesson to be learned, which is shown only in the debrief."""
    timing: LiveTiming | None = None
    scope: Scope | None = None
    events: tuple[Event, ...] = ()
    time_limit: int | None = None
    """The real time allowed, in seconds. It is independent of the exercise's clock."""
    aids: Aids = field(default_factory=Aids)
    scoring: ScoringRules | None = field(default_factory=ScoringRules)
    """None means the rules of file version 1: no tolerance, and no charge for conduct."""
    exam: Exam | None = None

    def __post_init__(self) -> None:
        validation.name(self.title, "the title")
        for name in ("summary", "briefing", "takeaway"):
            validation.text(getattr(self, name), f"the {name}")
        validation.set_fields(self, events=tuple(self.events))
        if self.time_limit is not None:
            limit = validation.whole(self.time_limit, "the time limit", 1, LONGEST_TIME_LIMIT)
            validation.set_fields(self, time_limit=limit)
        if not self.scenario.aircraft:
            raise ScenarioError("an exercise needs at least one aircraft")
        if self.exam and not self.scoring:
            raise ScenarioError("an exam needs scoring rules")
        self._check_kind()
        self._check_events()

    @property
    def live(self) -> bool:
        """Whether a clock runs."""
        return self.timing is not None or self.scope is not None

    @cached_property
    def world(self) -> Scenario:
        """All the traffic as it is played, before any event."""
        return self.scenario if self.scope is None else world_of(self.scenario)

    @property
    def is_practice(self) -> bool:
        """Whether the exercise was generated from a seed.

        Version 1 shows that only in the title.
        """
        return self.title.startswith(PRACTICE_TITLE) and ", seed " in self.title and not self.exam

    @property
    def tolerance(self) -> int:
        """The seconds by which an interval may exceed its minimum at no charge."""
        return self.scoring.tolerance if self.scoring else 0

    @property
    def pass_mark(self) -> int:
        return self.scoring.pass_mark if self.scoring else USUAL_PASS_MARK

    @cached_property
    def task(self) -> Self:
        """The exercise without its texts, by which attempts are grouped.

        Correcting a briefing therefore resets nobody's marks.
        """
        return self.replace(summary="", briefing="", takeaway="")

    def __hash__(self) -> int:
        # Records are grouped by exercise, and hashing all its traffic each time would be slow.
        return hash((self.title, len(self.scenario)))

    @cached_property
    def opening(self) -> int:
        """The second at which the clock starts: just before the first aircraft loses options."""
        if self.scope is not None:
            first = min(entry_of(self.world, at) for at in range(len(self.world))) - _LEAD_IN_S
        elif self.timing is not None:
            pins = [each.pinned for each in self.scenario.aircraft if each.pinned is not None]
            first = min([int(self.scenario.nominal.min()), *pins]) - self.timing.narrowing
        else:
            return 0
        return min([first, *(each.at for each in self.events if not isinstance(each, GoAround))])

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return dataclasses.replace(self, **changes)

    def _check_kind(self) -> None:
        if self.scope is not None:
            if self.timing is not None or self.scoring is None:
                raise ScenarioError("an exercise on the scope has scoring rules, and no horizon")
            _ = self.world  # Building the world validates the scenario for the scope.
            return
        count = len(self.scenario.points)
        if count > 1:
            raise ScenarioError(
                f"a timeline exercise has one merge point, and this scenario has {count}: "
                "with a chart, it could be flown on the scope"
            )
        if count == 1:
            validation.set_fields(self, scenario=with_point_unnamed(self.scenario))

    def _check_events(self) -> None:
        if not self.events:
            return
        if not self.live:
            raise ScenarioError("only a live exercise can have events")
        if len(self.events) > MOST_EVENTS:
            raise ScenarioError(f"{len(self.events):,} events are over the limit of {MOST_EVENTS}")
        scenario = world = self.world
        if self.timing is None:
            first = min(entry_of(world, at) for at in range(len(world))) - _MAX_EVENT_LEAD_S
        else:
            first = int(scenario.nominal.min()) - self.timing.horizon
        last = int(scenario.latest.max())
        # Go-arounds are checked last: their times depend on the play, so no event may rely on one.
        script = sorted(enumerate(self.events, 1), key=lambda entry: _checking_order(entry[1]))
        for number, event in script:
            try:
                moment = nominal_moment(event, scenario)
                if not first <= moment <= last:
                    raise ScenarioError(
                        f"it must come between {scenario.clock(first)} and {scenario.clock(last)}"
                    )
                if self.timing is None:
                    world, _ = apply_event(event, world, moment)
                else:
                    world = event.apply(world, self.timing, moment)
            except ScenarioError as error:
                raise ScenarioError(f"event {number} ({event.title.lower()}): {error}") from None


def _checking_order(event: Event) -> float:
    return float("inf") if isinstance(event, GoAround) else event.at
