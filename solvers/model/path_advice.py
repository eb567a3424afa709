"""Advice for an aircraft that passes several points: the instructions on each part of its path."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solvers.model.advice import Action, Instruction, advice_text, advise, heaviest_action
from solvers.model.clock import format_duration
from solvers.model.passing import flight_of
from solvers.model.points import Passes
from solvers.model.scenario import Scenario

_SEVERITY = {action: rank for rank, action in enumerate(Action)}


class PathStage(NamedTuple):
    """The instructions for the part of a path that ends at one point."""

    point: str
    """The point at which this part ends."""
    after: str | None
    """The point at which the leg begins, or None for the route before the first point."""
    steps: tuple[Instruction, ...]
    longer: int = 0
    """The seconds that the choice of branch adds. They need no instruction."""

    @property
    def where(self) -> str:
        """This part of the path in words: `before ALPHA` or `after ALPHA`."""
        return f"before {self.point}" if self.after is None else f"after {self.after}"

    @property
    def way(self) -> str:
        """The choice of branch in words: `longer way to ALPHA 2:00`."""
        kind = "longer" if self.longer > 0 else "shorter"
        return f"{kind} way to {self.point} {format_duration(abs(self.longer))}"


def advise_along(scenario: Scenario, index: int, passes: Passes) -> tuple[PathStage, ...]:
    """Return a stage for each point in the `passes` of the aircraft at `index`.

    The seconds of all steps and the stages' `longer` add up to the final time less the nominal
    time. The result is empty if `passes` matches none of the aircraft's paths.
    """
    if (flight := flight_of(scenario, index, passes)) is None:
        return ()
    _, path, times = flight
    delay = times[0] - scenario.aircraft[index].nominal - path.offsets[0]
    stages = [PathStage(path.first, None, advise(scenario.route_of(index), delay), path.longer)]
    for start, leg, (leaves, arrives) in zip(path.points, path.legs, pairwise(times), strict=False):
        stages.append(
            PathStage(leg.to, start, advise(leg.as_route, arrives - leaves - leg.seconds))
        )
    return tuple(stages)


def schedule_advice(scenario: Scenario, index: int, time: int, passes: Passes | None) -> str:
    """Return the advice in words: `hold 4:00 (1 lap) before ALPHA; slow down 0:20 after ALPHA`.

    `time` is the final time, in seconds, of the aircraft at `index`. Without `passes` that match
    one of its paths, the whole deviation is put on its route.
    """
    stages = advise_along(scenario, index, passes) if passes else ()
    if not stages:
        return advice_text(scenario.route_of(index), time - scenario.aircraft[index].nominal)
    phrases = []
    for stage in stages:
        if stage.longer:
            phrases.append(stage.way)
        if stage.steps:
            steps = ", ".join(map(str, stage.steps))
            phrases.append(f"{steps} {stage.where}" if len(stages) > 1 else steps)
    return "; ".join(phrases) or Action.NONE.value


def schedule_action(scenario: Scenario, index: int, time: int, passes: Passes | None) -> Action:
    """Return the heaviest action in the advice that `schedule_advice` gives for these arguments."""
    stages = advise_along(scenario, index, passes) if passes else ()
    if not stages:
        return heaviest_action(scenario.route_of(index), time - scenario.aircraft[index].nominal)
    steps = [step.action for stage in stages for step in stage.steps]
    return max(steps, key=_SEVERITY.__getitem__, default=Action.NONE)


def heaviest_first(stages: Sequence[PathStage], *, placed: bool) -> tuple[Action, str]:
    """Return the heaviest action of `stages`, and their advice with the heaviest step first.

    That order suits a label which may be cut short. With `placed`, each step says where it applies.
    """
    steps = [(step, stage) for stage in stages for step in stage.steps]
    steps.sort(key=lambda each: -_SEVERITY[each[0].action])
    phrases = [f"{step} {stage.where}" if placed else str(step) for step, stage in steps]
    phrases += [stage.way for stage in stages if stage.longer]
    heaviest = steps[0][0].action if steps else Action.NONE
    return heaviest, ", ".join(phrases) or Action.NONE.value
