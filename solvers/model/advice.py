"""A deviation turned into instructions: speed first, then stretches, then whole laps."""

from dataclasses import dataclass
from enum import StrEnum

from solvers.model.clock import format_duration
from solvers.model.routes import Route, Stretch


class Action(StrEnum):
    """What an aircraft is told to do, from the lightest measure to the heaviest."""

    NONE = "on time"
    SPEED_UP = "speed up"
    SLOW_DOWN = "slow down"
    STRETCH = "stretch"
    HOLD = "hold"
    DELAY = "delay"
    """Delay that no scheme of the route accounts for."""


@dataclass(frozen=True)
class Instruction:
    """One step. `seconds` is negative for a gain; `scheme` indexes the route's schemes."""

    action: Action
    seconds: int
    name: str = ""
    scheme: int | None = None
    laps: int = 0

    def __str__(self) -> str:
        words = f"{self.name or self.action} {format_duration(abs(self.seconds))}"
        return f"{words} ({self.laps} lap{'s' * (self.laps > 1)})" if self.laps else words


def advise(route: Route | None, deviation: int) -> tuple[Instruction, ...]:
    """Instructions that add up exactly to the deviation, with as few laps as will do."""
    deviation = int(deviation)
    if deviation <= 0:
        return (Instruction(Action.SPEED_UP, deviation),) if deviation else ()
    if route is None:
        return (Instruction(Action.DELAY, deviation),)
    hold, holding = route.hold, Instruction(Action.HOLD, 0)
    if hold is not None and deviation > route.continuous_delay:
        needed = -((route.continuous_delay - deviation) // hold.lap)
        laps = min(needed, hold.laps, deviation // hold.lap)
        holding = Instruction(
            Action.HOLD, laps * hold.lap, hold.name, route.schemes.index(hold), laps
        )
    steps = [Instruction(Action.SLOW_DOWN, min(deviation - holding.seconds, route.slow_down))]
    left = deviation - holding.seconds - steps[0].seconds
    for place, scheme in enumerate(route.schemes):
        if isinstance(scheme, Stretch):
            steps.append(Instruction(Action.STRETCH, min(left, scheme.up_to), scheme.name, place))
            left -= steps[-1].seconds
    return tuple(s for s in (*steps, holding, Instruction(Action.DELAY, left)) if s.seconds)


def advice_text(route: Route | None, deviation: int) -> str:
    """The instructions in words: `slow down 1:40, trombone 0:55`."""
    return ", ".join(map(str, advise(route, deviation))) or Action.NONE.value


def heaviest_action(route: Route | None, deviation: int) -> Action:
    """The measure that gives a deviation its colour."""
    steps = advise(route, deviation)
    return steps[-1].action if steps else Action.NONE
