"""An attempt: an exercise and a log of timed entries, from which the whole play can be replayed.

The field names of the log's entries are keys in the attempts file and in the records.
"""

import dataclasses
import uuid
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field
from datetime import UTC, datetime
from typing import Any, Self

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.precedent import Precedent
from merge_gui.training.play.situation import MoveRefused, Relief, Situation
from merge_gui.training.play.stored_score import CURRENT_RULES, AttemptMoment, Score
from solvers.airspace import Kind

ROUTE = "route"
"""The order to take another branch of the route."""
ORDERS = (*(each.value for each in Kind if each is not Kind.LEVEL), ROUTE)
"""Everything that a trainee can tell a pilot. Levels in a stack are assigned automatically."""


@dataclass(frozen=True)
class Move:
    """A log entry on the timeline: at the clock time `at`, aircraft `id` was assigned `time`."""

    at: int
    id: str
    time: int


@dataclass(frozen=True)
class RadioInstruction:
    """A log entry on the scope: at the clock time `at`, aircraft `id` was given an order.

    It is logged whether or not the pilot could comply.
    """

    at: int
    id: str
    order: str
    """One of `ORDERS`."""
    number: int | None = None
    """The speed in knots, the laps of a hold, the heading in degrees, or the level in feet."""
    name: str | None = None
    """A fix, the first point of a branch, or the side to which to turn."""
    sent: int | None = None
    """The second at which its call went out, once the frequency was free. None stands for `at`."""

    @property
    def goes_out(self) -> int:
        """The second at which the pilot is called."""
        return self.at if self.sent is None else self.sent


@dataclass(frozen=True)
class HintTaken:
    """A log entry: at the clock time `at`, the trainee was shown a hint."""

    at: int
    step: int
    """The place in `HINT_STEPS`, counted from 1, which sets the hint's price."""
    text: str
    ids: tuple[str, ...] = ()
    """The aircraft that the hint says to move."""


Entry = Move | RadioInstruction | HintTaken | Relief


def this_second() -> datetime:
    """Return the present time in UTC, to a whole second."""
    return datetime.now(UTC).replace(microsecond=0)


@dataclass(frozen=True)
class Attempt:
    """One trainee's play of one exercise, finished or not. It is immutable."""

    exercise: Exercise
    trainee: str
    _: KW_ONLY
    clock: int
    """The second that the exercise's clock has reached."""
    log: tuple[Entry, ...] = ()
    spent: int = 0
    """The real time that the trainee has spent, in seconds."""
    submitted: bool = False
    score: Score | None = None
    """None until the attempt is scored. A scored attempt is finished."""
    timed_out: bool = False
    abandoned: bool = False
    """Whether the trainee gave up. The attempt is then kept with its hints and no score."""
    interruptions: int = 0
    """How often an exam was taken up again after its window had closed."""
    signed_as: str = ""
    """The name that the trainee gave, if it has been corrected since."""
    interim_names: tuple[str, ...] = ()
    """The names that the attempt had after `signed_as` and before `trainee`, oldest first."""
    precedents: tuple[Precedent, ...] = ()
    """The earlier sights of this traffic that the records held when the attempt was scored."""
    rules: int = CURRENT_RULES
    """The edition of the rules under which the log was begun."""
    rehearsal: bool = False
    """Whether this is a trial from a moment in a debrief, which earns no marks and is not stored.
    """
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    started: datetime = field(default_factory=this_second)

    @classmethod
    def begin(cls, exercise: Exercise, trainee: str) -> Self:
        return cls(exercise, trainee, clock=exercise.opening)

    @property
    def closed(self) -> bool:
        """Whether the attempt is scored or abandoned, so that it cannot be played on."""
        return self.score is not None or self.abandoned

    @property
    def names(self) -> tuple[str, ...]:
        """Every name that the attempt has had, from the one that was signed to the present one."""
        if not self.signed_as:
            return (self.trainee,)
        return (self.signed_as, *self.interim_names, self.trainee)

    @property
    def passed(self) -> bool:
        return self.score is not None and self.score.points >= self.exercise.pass_mark

    def rehearsed_from(self, moment: AttemptMoment) -> Self:
        """Return a rehearsal that starts at `moment`, with no time limit and no exam rules."""
        exercise = self.exercise.replace(exam=None, time_limit=None)
        log = self.log[: moment.step]
        return type(self)(exercise, self.trainee, clock=moment.at, log=log, rehearsal=True)

    def resumed(self, now: datetime) -> Self:
        """Return the attempt, ready to be continued at the real time `now`.

        An unfinished exam counts one more interruption, and its time has kept running meanwhile.
        """
        if self.exercise.exam is None or self.submitted:
            return self
        spent = max(self.spent, int((now - self.started).total_seconds()))
        if self.exercise.time_limit is not None:
            spent = min(spent, self.exercise.time_limit)
        return self.replace(spent=spent, interruptions=self.interruptions + 1)

    @property
    def hints(self) -> tuple[HintTaken, ...]:
        return tuple(each for each in self.log if isinstance(each, HintTaken))

    @property
    def moves(self) -> tuple[Move, ...]:
        return tuple(each for each in self.log if isinstance(each, Move))

    def situation(self) -> Situation:
        """Replay a timeline attempt up to its clock. Raises `MoveRefused` for an invalid log."""
        return replay_entries(Situation.opening(self.exercise), self.log).advanced(self.clock)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return dataclasses.replace(self, **changes)


def replay_entries(situation: Situation, entries: Iterable[Entry]) -> Situation:
    """Return the situation after these log entries. Raises `MoveRefused` for an invalid one."""
    for entry in entries:
        situation = situation.advanced(entry.at)
        if isinstance(entry, Move):
            situation = situation.moved(entry.id, entry.time)
        elif isinstance(entry, Relief):
            situation = situation.relieved(entry)
        elif isinstance(entry, RadioInstruction):
            raise MoveRefused("Clearances are given only on the scope.")
    return situation
