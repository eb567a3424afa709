"""The state of a radar scope exercise at one moment, and the rules for changing it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from merge_gui.training.exercises.events import Event, GoAround, NewEstimate, Priority
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import ANNOUNCEMENT_LEAD_S, PILOT_DELAY_S, Scope, entry_of
from merge_gui.training.exercises.scope_events import apply_event
from merge_gui.training.play.attempt import Attempt, Entry, HintTaken, RadioInstruction
from merge_gui.training.play.situation import MoveRefused, News
from merge_gui.training.scope.check_in import CheckIn, check_in
from merge_gui.training.scope.drift import Drift, drift_of
from merge_gui.training.scope.frequency import RadioCall, calls_in
from merge_gui.training.scope.radio import Exchange, acts_at, transmit
from merge_gui.training.scope.sky import Breach, Sky
from merge_gui.training.scope.stack import reassign_levels
from solvers import Scenario
from solvers.airspace import Flight, Kind, entering
from solvers.validation import quote

ALERT_LOOK_AHEAD_S = 150
"""The conflict alert warns this many seconds before a breach."""


@dataclass(frozen=True, eq=False)
class TrafficPicture:
    """The traffic picture of a scope exercise at the clock time `now`, in seconds.

    It is immutable: every step returns a new picture, so one can safely be passed to a thread.
    """

    exercise: Exercise
    now: int
    sky: Sky
    pending: tuple[Event, ...]
    """The events that have not happened yet."""
    unannounced: tuple[tuple[int, str], ...] = ()
    """The announcement time and the callsign of each aircraft still to come, soonest first."""
    drifts: dict[str, Drift] = field(default_factory=dict)
    news: tuple[News, ...] = ()
    radio: tuple[Exchange, ...] = ()
    """Every exchange with a pilot so far, oldest first, including those that still wait."""

    @classmethod
    def opening(cls, exercise: Exercise) -> Self:
        empty = cls(exercise, exercise.opening, Sky(exercise.world, {}), exercise.events)
        return empty._with_world(exercise.world)._with_news()

    @classmethod
    def of(cls, attempt: Attempt) -> Self:
        """Replay a scope attempt up to its clock. Raises `MoveRefused` for an invalid log."""
        return cls.opening(attempt.exercise).after(attempt.log).advanced(attempt.clock)

    @property
    def scope(self) -> Scope:
        assert self.exercise.scope is not None
        return self.exercise.scope

    @property
    def cost(self) -> float:
        return sum(self.sky.costs.values())

    @property
    def violations(self) -> tuple[Breach, ...]:
        """Every loss or missed interval that has happened, or will if nothing more is said."""
        return self.sky.breaches

    @property
    def alerts(self) -> list[Breach]:
        """The breaches that the conflict alert shows now."""
        return [b for b in self.sky.breaches if b.first - ALERT_LOOK_AHEAD_S <= self.now <= b.last]

    def has_loss_between(self, *ids: str) -> bool:
        """Whether these aircraft have a loss of separation now, or later as they are cleared."""
        return any({*each.ids} == {*ids} and each.last >= self.now for each in self.sky.losses)

    @property
    def priority(self) -> frozenset[str]:
        """The aircraft that have been given priority so far."""
        past = (each for each in self.exercise.events if each not in self.pending)
        return frozenset(each.id for each in past if isinstance(each, Priority))

    @cached_property
    def active(self) -> tuple[str, ...]:
        """The aircraft that are known and have not passed their final point."""
        return tuple(name for name, time in self.sky.times.items() if self.now < time)

    @cached_property
    def next_news(self) -> int | None:
        """The second of the next announcement of an aircraft or event; None if none is left."""
        events = (due for due in map(self._event_time, self.pending) if due is not None)
        return min((*(time for time, _ in self.unannounced[:1]), *events), default=None)

    @property
    def end(self) -> int:
        """The second at which the last known aircraft passes its final point."""
        return max(self.sky.times.values(), default=self.now)

    @property
    def over(self) -> bool:
        return self.next_news is None and self.now >= self.end

    def drift(self, callsign: str) -> int:
        """Return the seconds by which an aircraft's estimates are later than its true times."""
        return self.drifts[callsign].at(self.now)

    @cached_property
    def estimates(self) -> dict[str, dict[str, int]]:
        """Each known aircraft's time at each point as the trainee sees it, including the drift."""
        return {
            name: {point: time + self.drift(name) for point, time in passes.items()}
            for name, passes in self.sky.passes.items()
        }

    @cached_property
    def calls(self) -> tuple[RadioCall, ...]:
        """The exchanges of `radio`, grouped into calls."""
        return calls_in(self.radio)

    @property
    def free_at(self) -> int:
        """The second at which the frequency is next free, which is `now` if it is free."""
        return max(self.now, self.calls[-1].ends) if self.calls else self.now

    @property
    def waiting(self) -> tuple[RadioCall, ...]:
        """The calls that have been given and have not gone out yet, the next one first."""
        return tuple(each for each in self.calls if each.sent > self.now)

    @cached_property
    def transcript(self) -> tuple[RadioCall | CheckIn, ...]:
        """All that has been heard on the frequency so far, oldest first."""
        entered = (each for each in self.sky.flights.values() if each.entry <= self.now)
        heard: list[RadioCall | CheckIn] = [check_in(self.sky.world, each) for each in entered]
        heard += (each for each in self.calls if each.sent <= self.now)
        return tuple(sorted(heard, key=lambda each: each.sent))

    def sends_at(self, callsign: str) -> int:
        """Return the second at which an instruction that is given to an aircraft now goes out."""
        if self.calls and self.calls[-1].has_room_for(callsign, self.now):
            return self.calls[-1].sent
        return self.free_at

    def acts_at(self, callsign: str) -> int:
        """Return the second at which an aircraft acts on an instruction that is given now."""
        return acts_at(self.sky.flights[callsign], self.sends_at(callsign))

    def queued(self, instruction: RadioInstruction) -> RadioInstruction:
        """Return the instruction as it is logged if it is given now, with its turn in the queue."""
        return replace(instruction, at=self.now, sent=self.sends_at(instruction.id))

    def with_instruction(self, instruction: RadioInstruction) -> Self:
        """Return the picture after an instruction. The pilot's answer is the last in `radio`.

        The instruction goes out when it says, so a new one must come from `queued`. Raises
        `MoveRefused` if the aircraft is not on the frequency, or if the call is out of its turn.
        """
        if instruction.id not in self.active:
            raise MoveRefused(f"There is no aircraft {quote(instruction.id)} on the frequency.")
        sent = instruction.goes_out
        if sent < self.now or (self.radio and sent < self.radio[-1].sent):
            raise MoveRefused(f"A call to {quote(instruction.id)} goes out before its turn.")
        sky = self.sky
        flight, exchange = transmit(sky, instruction)
        if exchange.taken:
            flights = {**sky.flights, instruction.id: flight}
            sky = Sky(sky.world, reassign_levels(sky.chart, flights, sent + PILOT_DELAY_S))
        return replace(self, sky=sky, radio=(*self.radio, exchange))

    def advanced(self, now: int) -> Self:
        """Return the picture at a later time, with all the news up to and including it."""
        if now < self.now:
            raise MoveRefused(f"The clock cannot go from {self.now} s to {now} s.")
        picture = self
        while (due := picture.next_news) is not None and due <= now:
            picture = replace(picture, now=max(due, picture.now))._with_news()
        return picture if now == picture.now else replace(picture, now=now)

    def after(self, entries: Iterable[Entry]) -> Self:
        """Return the picture after these log entries. Raises `MoveRefused` for an invalid one."""
        picture = self
        for entry in entries:
            picture = picture.advanced(entry.at)
            if isinstance(entry, RadioInstruction):
                picture = picture.with_instruction(entry)
            elif not isinstance(entry, HintTaken):
                raise MoveRefused("Times are not assigned on the scope.")
        return picture

    def _event_time(self, event: Event) -> int | None:
        return self.sky.times.get(event.id) if isinstance(event, GoAround) else event.at

    def _with_news(self) -> Self:
        picture = self
        for event in self.pending:
            due = picture._event_time(event)
            if due is not None and due <= self.now:
                world, text = apply_event(event, picture.sky.world, self.now)
                pending = list(picture.pending)
                pending.remove(event)
                picture = replace(
                    picture._with_world(
                        world, event.id if isinstance(event, NewEstimate) else None
                    ),
                    pending=tuple(pending),
                    news=(*picture.news, News(self.now, text)),
                )
        return picture._with_world(picture.sky.world)

    def _with_world(self, world: Scenario, moved: str | None = None) -> Self:
        """Adopt changed traffic, and add the aircraft that are announced by now.

        `moved` names an aircraft whose entry time has changed, so that its flight is built again.
        """
        flights = dict(self.sky.flights)
        drifts = dict(self.drifts)
        unannounced = []
        for index, name in enumerate(world.ids):
            if name in flights and name != moved:
                continue
            announced = entry_of(world, index) - ANNOUNCEMENT_LEAD_S
            is_go_around = index >= len(self.exercise.world)
            if announced <= self.now or name == moved or is_go_around:
                flights[name] = _announced_flight(world, index, flights.get(name))
                drifts[name] = drift_of(self.scope, flights[name])
            else:
                unannounced.append((announced, name))
        sky = Sky(world, reassign_levels(self.sky.chart, flights, self.now) if moved else flights)
        return replace(self, sky=sky, drifts=drifts, unannounced=tuple(sorted(unannounced)))


def _announced_flight(world: Scenario, index: int, before: Flight | None) -> Flight:
    """Return the flight of an aircraft that has not entered yet.

    `before` is its earlier flight if its entry has moved. It keeps that branch and those
    clearances.
    """
    if before is None:
        return entering(world, index)
    first = before.tracks[0].course.to
    flight = entering(world, index, next(p for p in world.paths_of(index) if p.first == first))
    said = (each for each in before.clearances if each.kind is not Kind.LEVEL)
    return flight.following(replace(each, time=flight.entry) for each in said)
