"""Turns an aircraft's deviation into instructions: speed first, then stretches, then holding."""

import math
from dataclasses import dataclass
from enum import StrEnum

from solvers.model.clock import format_duration
from solvers.model.routes import Route, Stretch


class Action(StrEnum):
    """A kind of instruction. The members are listed from the lightest measure to the heaviest."""

    NONE = "on time"
    SPEED_UP = "speed up"
    SLOW_DOWN = "slow down"
    STRETCH = "stretch"
    HOLD = "hold"
    DELAY = "delay"
    """Delay that neither speed nor any delay scheme of the route accounts for."""


@dataclass(frozen=True)
class Instruction:
    """One step of the advice to an aircraft. `str` gives it in words: `hold 4:00 (1 lap)`.

    Attributes
    ----------
    action
        The kind of instruction.
    seconds
        The time that the step loses. It is negative for a gain.
    name
        The name of the stretch or hold, if it has one.
    scheme
        The position of that stretch or hold in the route's `schemes`; otherwise None.
    laps
        The number of holding laps; 0 for any other action.
    """

    action: Action
    seconds: int
    name: str = ""
    scheme: int | None = None
    laps: int = 0

    def __str__(self) -> str:
        words = f"{self.name or self.action} {format_duration(abs(self.seconds))}"
        if not self.laps:
            return words
        unit = "laps" if self.laps > 1 else "lap"
        return f"{words} ({self.laps} {unit})"


def advise(route: Route | None, deviation: int) -> tuple[Instruction, ...]:
    """Split a deviation into instructions, with as few holding laps as possible.

    Parameters
    ----------
    route
        The aircraft's route. With None, any delay is a single `Action.DELAY`.
    deviation
        Whole seconds from the nominal time, negative when early. It is not checked against the
        route's window.

    Returns
    -------
    tuple of Instruction
        Steps from the lightest to the heaviest, whose seconds add up to `deviation`. There are none
        for an aircraft that is on time.
    """
    deviation = int(deviation)
    if deviation == 0:
        return ()
    if deviation < 0:
        return (Instruction(Action.SPEED_UP, deviation),)
    if route is None:
        return (Instruction(Action.DELAY, deviation),)
    holding = _holding(route, deviation)
    slowing = Instruction(Action.SLOW_DOWN, min(deviation - holding.seconds, route.slow_down))
    steps = [slowing]
    remaining = deviation - holding.seconds - slowing.seconds
    for position, scheme in enumerate(route.schemes):
        if isinstance(scheme, Stretch):
            seconds = min(remaining, scheme.up_to)
            steps.append(Instruction(Action.STRETCH, seconds, scheme.name, position))
            remaining -= seconds
    steps += [holding, Instruction(Action.DELAY, remaining)]
    return tuple(step for step in steps if step.seconds)


def _holding(route: Route, delay: int) -> Instruction:
    """Return the fewest laps that leave a delay which speed and stretches can absorb."""
    hold = route.hold
    if hold is None or delay <= route.continuous_delay:
        return Instruction(Action.HOLD, 0)
    needed = math.ceil((delay - route.continuous_delay) / hold.lap)
    laps = min(needed, hold.laps, delay // hold.lap)
    return Instruction(Action.HOLD, laps * hold.lap, hold.name, route.schemes.index(hold), laps)


def advice_text(route: Route | None, deviation: int) -> str:
    """Return `advise(route, deviation)` in words: `slow down 1:40, trombone 0:55`."""
    return ", ".join(map(str, advise(route, deviation))) or Action.NONE.value


def heaviest_action(route: Route | None, deviation: int) -> Action:
    """Return the heaviest action in `advise(route, deviation)`. Views colour a delay by it."""
    steps = advise(route, deviation)
    return steps[-1].action if steps else Action.NONE
