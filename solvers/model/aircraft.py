"""One aircraft of a scenario: its nominal time, its window and its weights."""

import dataclasses
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

from solvers import validation

_OPTIONAL_FIELD_CHECKS: dict[str, Callable[[object, str], object]] = {
    "route": validation.name,
    "wake": validation.name,
    "type": validation.name,
    "final": validation.name,
    "accelerate": validation.shift,
    "decelerate": validation.allowance,
    "pinned": validation.instant,
    "recorded": validation.instant,
}


@dataclass(frozen=True, slots=True)
class Aircraft:
    """An aircraft to be scheduled. All times and durations are whole seconds.

    Parameters
    ----------
    id
        A name that is unique in the scenario, usually the callsign.
    nominal
        The time at which the aircraft would pass the merge point, or its final point, if it were
        given no instruction.
    route
        The name of its route, which gives its window and its delay schemes.
    wake
        Its wake class. A `ClassSeparation` needs one for every aircraft.
    accelerate
        The most that it can gain, in place of the route's limit. A negative value means that the
        window opens that long after the nominal time.
    decelerate
        The most that it can lose, in place of the route's limit.
    pinned
        A time at which it must pass its final point.
    early_weight, late_weight
        Factors of 0 or more on its penalty when it is early, and otherwise.
    type
        The ICAO type designator. No solver reads it.
    final
        The name of the final point that it must use. None allows any that its route leads to.
    recorded
        The time at which it really landed, if it comes from a recording. No solver reads it.

    Raises
    ------
    ScenarioError
        If a value has the wrong type or is out of range, or if the aircraft has no route and lacks
        `accelerate` or `decelerate`.
    """

    id: str
    nominal: int
    _: KW_ONLY
    route: str | None = None
    wake: str | None = None
    accelerate: int | None = None
    decelerate: int | None = None
    pinned: int | None = None
    early_weight: float = 1.0
    late_weight: float = 1.0
    type: str | None = None
    final: str | None = None
    recorded: int | None = None

    def __post_init__(self) -> None:
        place = f"aircraft {validation.quote(validation.name(self.id, 'an aircraft id'))}"
        validation.set_fields(
            self,
            nominal=validation.instant(self.nominal, f"{place}: nominal"),
            early_weight=validation.number(self.early_weight, f"{place}: early_weight"),
            late_weight=validation.number(self.late_weight, f"{place}: late_weight"),
        )
        for field, check in _OPTIONAL_FIELD_CHECKS.items():
            value = getattr(self, field)
            if value is not None:
                validation.set_fields(self, **{field: check(value, f"{place}: {field}")})
        if self.route is None and (self.accelerate is None or self.decelerate is None):
            raise validation.ScenarioError(
                f"{place} has no route, so it needs both accelerate and decelerate"
            )

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed, or raise `ScenarioError` if invalid."""
        return dataclasses.replace(self, **changes)
