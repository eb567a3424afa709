"""The fields of a scenario as the user gave them, without anything that is derived for solvers.

`Scenario` extends the class in this module. The checker and the capacity study's settings need only
these fields, so they import this module and not `scenario`.
"""

import dataclasses
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, Literal, Self, get_args

from solvers import validation
from solvers.arrays import Ints
from solvers.criteria import Absolute, Criterion
from solvers.model.aircraft import Aircraft
from solvers.model.clock import format_clock
from solvers.model.intervals import Interval, checked_closures
from solvers.model.points import Point
from solvers.model.routes import Route
from solvers.model.scenario_checks import require_kind
from solvers.model.separation import PairSeparation, Separation, separation_of_subset
from solvers.validation import ScenarioError, quote

if TYPE_CHECKING:
    from solvers.airspace.chart.chart import Chart

OrderRule = Literal["free", "route", "nominal"]
ORDER_RULES: tuple[OrderRule, ...] = get_args(OrderRule)


@dataclass(frozen=True)
class ScenarioDefinition:
    """The aircraft, rules and criterion of a scenario, and ways to make changed copies.

    This is the base class of `Scenario`, which documents the fields. Build a `Scenario`, because
    only that class checks that the fields agree with each other.
    """

    aircraft: tuple[Aircraft, ...]
    separation: Separation
    criterion: Criterion = field(default_factory=Absolute)
    _: KW_ONLY
    routes: tuple[Route, ...] = ()
    closures: tuple[Interval, ...] = ()
    order: OrderRule = "free"
    title: str = ""
    description: str = ""
    start: datetime | None = None
    points: tuple[Point, ...] = ()
    between_finals: int = 0
    chart: "Chart | None" = None

    def __post_init__(self) -> None:
        validation.set_fields(
            self,
            aircraft=tuple(self.aircraft),
            routes=tuple(self.routes),
            closures=checked_closures(self.closures),
            points=tuple(self.points),
            between_finals=validation.allowance(self.between_finals, "between_finals"),
        )
        self._check_field_types()
        self._take_routes_and_points_from_chart()

    def __getstate__(self) -> dict[str, Any]:
        # A copy, as another thread may fill a cached property while this one pickles.
        return vars(self).copy()

    def __len__(self) -> int:
        return len(self.aircraft)

    def __bool__(self) -> bool:
        # A scenario with no aircraft is still a scenario.
        return True

    def clock(self, time: int) -> str:
        """Format `time`, in seconds from the scenario's `start`, as a time of day: `07:05:30`."""
        return format_clock(time, self.start)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed.

        Raises
        ------
        ScenarioError
            If the copy is not valid, or if `routes` or `points` would contradict the chart.
        """
        copy = dataclasses.replace(self, **changes)
        if self.chart is not None and copy.chart is self.chart:
            for part in ("routes", "points"):
                derived = getattr(copy, part)
                # A point that is passed unchanged may still follow a change at its final point.
                given = [
                    new if each == old else each
                    for each, old, new in zip_longest(
                        changes.get(part, derived), getattr(self, part), derived
                    )
                ]
                if tuple(given) != derived:
                    raise ScenarioError(f"the {part} follow from the chart, so change them there")
        return copy

    def replace_aircraft(self, index: int, /, **changes: Any) -> Self:
        """Return a copy in which some fields of one aircraft are changed.

        Parameters
        ----------
        index
            The aircraft's position in `aircraft`.
        **changes
            New values for fields of `Aircraft`.

        Raises
        ------
        ScenarioError
            If the changed aircraft or the copy is not valid.
        """
        aircraft = list(self.aircraft)
        aircraft[index] = aircraft[index].replace(**changes)
        return self.replace(aircraft=aircraft)

    def subset(self, indices: Sequence[int] | Ints) -> Self:
        """Return a copy that has only the aircraft at `indices`, in that order.

        Every `PairSeparation` is cut down to the rows and columns of those aircraft.
        """
        return self.replace(
            aircraft=[self.aircraft[i] for i in indices],
            separation=separation_of_subset(self.separation, indices),
            points=[
                point.replace(separation=separation_of_subset(point.separation, indices))
                if isinstance(point.separation, PairSeparation)
                else point
                for point in self.points
            ],
        )

    def _take_routes_and_points_from_chart(self) -> None:
        if self.chart is None:
            return
        # Imported here, because the airspace is itself built on this module.
        from solvers.airspace.chart.chart import Chart
        from solvers.airspace.derivation import derive, points_of

        if not isinstance(self.chart, Chart):
            raise ScenarioError(f"chart must be a Chart, not {quote(self.chart)}")
        routes = derive(self.chart).routes
        points = points_of(self.chart, self.points, self.separation)
        validation.set_fields(self, routes=routes, points=points)

    def _check_field_types(self) -> None:
        validation.text(self.title, "title")
        validation.text(self.description, "description")
        if self.order not in ORDER_RULES:
            raise ScenarioError(
                f"order must be one of {', '.join(ORDER_RULES)}, not {quote(self.order)}"
            )
        for place, values, kind, wanted in (
            ("separation", [self.separation], Separation, "a separation"),
            ("criterion", [self.criterion], Criterion, "a Criterion"),
            ("start", [self.start], datetime | None, "a date and time"),
            ("each route", self.routes, Route, "a Route"),
            ("each point", self.points, Point, "a Point"),
            ("each aircraft", self.aircraft, Aircraft, "an Aircraft"),
        ):
            require_kind(values, kind, f"{place} must be {wanted}")
        validation.require_distinct([route.name for route in self.routes], "route name")
