"""The state of a timeline exercise at one moment, and the rules for changing it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from merge_gui.training.exercises.events import Event, GoAround, Priority
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.play.remaining_options import AssignedTime, NarrowedScenario
from solvers import Scenario, Violation, check
from solvers.model.intervals import Interval
from solvers.validation import MAX_WINDOW, quote

_VIOLATIONS_KEPT = 1000


class MoveRefused(ValueError):
    """A step that the rules do not allow. The message says why, in the trainee's terms."""


@dataclass(frozen=True)
class News:
    """An announcement to the trainee, made at the clock time `at`."""

    at: int
    text: str


@dataclass(frozen=True)
class Relief:
    """A log entry: options were given back at `at`, because news had left no safe plan.

    Aircraft that are not frozen regain their whole window, lengthened by `extra` seconds. With
    `free_order`, overtaking is allowed from then on.
    """

    at: int
    extra: int = 0
    free_order: bool = False

    def describe(self) -> str:
        text = "No safe plan was left, so aircraft that are not frozen have their options back"
        text += f" and can lose {self.extra} s more" if self.extra else ""
        return text + (". Overtaking is now allowed." if self.free_order else ".")


@dataclass(frozen=True, eq=False)
class Situation:
    """A timeline exercise at the clock time `now`, in seconds.

    It is immutable: every step returns a new situation, so one can safely be passed to a thread.
    """

    exercise: Exercise
    now: int
    world: Scenario
    """All the traffic, seen or not, as changed by the events so far."""
    traffic: Scenario
    """The part of `world` that the trainee knows, with whole windows."""
    flights: Mapping[str, AssignedTime]
    """The assigned time and the remaining window of each aircraft in sight, by id."""
    pending: tuple[Event, ...]
    """The events that have not happened yet."""
    news: tuple[News, ...] = ()

    @classmethod
    def opening(cls, exercise: Exercise) -> Self:
        """Return the start of an exercise, with every aircraft in sight at its nominal time."""
        world = exercise.scenario
        return cls(exercise, exercise.opening, world, world, {}, exercise.events).with_news()

    @cached_property
    def times(self) -> tuple[int, ...]:
        """The assigned times, in the order of `traffic`."""
        return tuple(self.flights[each].time for each in self.traffic.ids)

    @cached_property
    def frozen(self) -> frozenset[str]:
        """The aircraft that cannot be moved: pinned, too close, or past."""
        timing = self.exercise.timing
        return frozenset(
            each.id
            for each in self.traffic.aircraft
            if each.pinned is not None
            or (timing is not None and self.flights[each.id].frozen(timing, self.now))
        )

    @property
    def priority(self) -> frozenset[str]:
        """The aircraft that have been given priority so far."""
        happened = (each for each in self.exercise.events if each not in self.pending)
        return frozenset(each.id for each in happened if isinstance(each, Priority))

    @cached_property
    def scenario(self) -> Scenario:
        """The problem that remains to be solved: `traffic` with its narrowed windows."""
        if not self.exercise.live:
            return self.traffic
        return NarrowedScenario.of(self.traffic, {each: self.limits(each) for each in self.flights})

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        return check(self.traffic, self.times, limit=_VIOLATIONS_KEPT)

    @cached_property
    def cost(self) -> float:
        return self.traffic.cost(self.times)

    @cached_property
    def next_news(self) -> int | None:
        """The second at which the next aircraft appears or event happens; None if none is left."""
        horizon = self.exercise.timing.horizon if self.exercise.timing else 0
        unseen = (a.nominal - horizon for a in self.world.aircraft if a.id not in self.flights)
        events = (due for due in map(self._event_time, self.pending) if due is not None)
        return min((*unseen, *events), default=None)

    @property
    def over(self) -> bool:
        """Whether the clock has brought every aircraft to the merge point."""
        return self.exercise.live and self.next_news is None and self.now >= max(self.times)

    def limits(self, identity: str) -> Interval:
        """Return the first and the last time that an aircraft can still be given."""
        flight, timing = self.flights[identity], self.exercise.timing
        if identity in self.frozen:
            return flight.time, flight.time
        if timing is None:
            return flight.first, flight.last
        nominal = self.traffic.aircraft[self.traffic.index_of[identity]].nominal
        return flight.limits(timing, self.now, nominal)

    def moved(self, identity: str, time: int) -> Self:
        """Return the situation with a new time for one aircraft. The time may be unsafe.

        Raises `MoveRefused` if the aircraft is not in sight, is frozen, or cannot reach the time.
        """
        if identity not in self.flights:
            raise MoveRefused(f"There is no aircraft {quote(identity)} in sight.")
        if identity in self.frozen:
            raise MoveRefused(f"{identity} is frozen: its time can no longer change.")
        first, last = self.limits(identity)
        clock = self.traffic.clock
        if self.exercise.live and time <= self.now:
            raise MoveRefused(f"{clock(time)} is in the past.")
        if not first <= time <= last:
            raise MoveRefused(f"{identity} can pass only from {clock(first)} to {clock(last)}.")
        flight = AssignedTime(time, first, last, self.now)
        return replace(self, flights={**self.flights, identity: flight})

    def advanced(self, now: int) -> Self:
        """Return the situation at a later time, with all the news up to and including it."""
        if now < self.now or (now > self.now and not self.exercise.live):
            raise MoveRefused(f"The clock cannot go from {self.now} s to {now} s.")
        situation = self
        while (due := situation.next_news) is not None and due <= now:
            situation = situation.waited(due).with_news()
        return situation.waited(now)

    def waited(self, now: int) -> Self:
        """Return the situation with only its clock changed. No news is applied."""
        return self if now == self.now else replace(self, now=now)

    def with_news(self) -> Self:
        """Return the situation with the aircraft and the events that are due by now."""
        situation = self._with_world(self.world)
        timing, now = self.exercise.timing, self.now
        for event in self.pending:
            due = situation._event_time(event)
            if timing is not None and due is not None and due <= now:
                world = situation.world
                pending = list(situation.pending)
                pending.remove(event)
                situation = replace(
                    situation._with_world(event.apply(world, timing, now)),
                    pending=tuple(pending),
                    news=(*situation.news, News(now, event.describe(world, timing, now))),
                )
        return situation

    def relieved(self, relief: Relief) -> Self:
        """Return the situation with the options that `relief` gives back."""
        aircraft = list(self.world.aircraft)
        flights = dict(self.flights)
        for identity in self.flights.keys() - self.frozen:
            index = self.world.index_of[identity]
            first = int(self.world.earliest[index])
            last = min(int(self.world.latest[index]) + relief.extra, first + MAX_WINDOW)
            if relief.extra:
                aircraft[index] = aircraft[index].replace(decelerate=last - aircraft[index].nominal)
            flights[identity] = AssignedTime(flights[identity].time, first, last, self.now)
        order = "free" if relief.free_order else self.world.order
        news = (*self.news, News(self.now, relief.describe()))
        world = self.world.replace(aircraft=aircraft, order=order)
        return replace(self, flights=flights, news=news)._with_world(world)

    def _event_time(self, event: Event) -> int | None:
        if not isinstance(event, GoAround):
            return event.at
        return self.flights[event.id].time if event.id in self.flights else None

    def _with_world(self, world: Scenario) -> Self:
        """Adopt changed traffic: add aircraft that come in sight, and follow new estimates."""
        timing = self.exercise.timing
        flights = dict(self.flights)
        for index, each in enumerate(world.aircraft):
            window = int(world.earliest[index]), int(world.latest[index])
            if each.id in flights:
                if shift := each.nominal - self.world.aircraft[index].nominal:
                    flights[each.id] = AssignedTime(
                        flights[each.id].time + shift, *window, self.now
                    )
            elif each.pinned is not None:
                # A pin is shown from the start, or another aircraft might freeze in its place.
                flights[each.id] = AssignedTime(each.pinned, *window, self.now)
            elif (
                timing is None
                or each.nominal - timing.horizon <= self.now
                or index >= len(self.exercise.scenario)  # It is back from a go-around.
            ):
                flights[each.id] = AssignedTime(each.nominal, *window, self.now)
        seen = [index for index, each in enumerate(world.ids) if each in flights]
        traffic = world if len(seen) == len(world) else world.subset(seen)
        return replace(self, world=world, traffic=traffic, flights=flights)
