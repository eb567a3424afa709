"""The scenario: one scheduling problem, with the arrays and time windows that solvers read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solvers import validation
from solvers.arrays import Floats, Ints, read_only
from solvers.criteria.named import NamedCriterion, check_kept
from solvers.criteria.user_defined import UserCriterion, first_fault
from solvers.model.aircraft import Aircraft
from solvers.model.definition import ScenarioDefinition
from solvers.model.intervals import Interval, subtract_holes, union_of
from solvers.model.points import BranchPath
from solvers.model.routes import Route
from solvers.model.scenario_checks import check_span, check_windows, require_kind
from solvers.model.study.renaming import study_after_renaming
from solvers.model.study.study import Study
from solvers.model.topology import PointRules, paths_by_route, paths_to_own_final, rules_by_point
from solvers.validation import MAX_AIRCRAFT, ScenarioError, quote


@dataclass(frozen=True)
class Scenario(ScenarioDefinition):
    """Aircraft, the rules that they must keep, and the criterion that gives a schedule its cost.

    A scenario is validated when it is built and cannot be changed afterwards: use `replace`. All
    times and durations are whole seconds. Its arrays are read-only and have one entry for each
    aircraft, in the order of `aircraft`; an `index` is a position in that order. With several
    points, a time that names no point is the time at the aircraft's final point.

    Parameters
    ----------
    aircraft
        The aircraft to schedule, at most 20,000. Their ids must differ.
    separation
        The least interval between two aircraft, at every point that has none of its own.
    criterion
        The penalty for a deviation from the nominal time. The default is `Absolute`.
    routes
        The routes that the aircraft refer to by name.
    closures
        Periods (start, end). No aircraft may pass a final point strictly inside one.
    order
        The order rule: "free" allows overtaking, "route" forbids it within each route, and
        "nominal" forbids all overtaking.
    title, description
        Text for display.
    start
        The date and time of second 0, used to display times. None means midnight.
    points
        The merge points and runways. With none, there is a single unnamed merge point.
    between_finals
        The least interval between aircraft at different final points. 0 makes them independent.
    chart
        A chart of the airspace. If it is given, the routes, the points, their legs and any
        separations in NM are derived from it, and replace those that were passed.
    study
        The settings and named designs of the capacity study. No solver reads them.
    kept_criteria
        Other criteria, saved for comparison. No solver reads them.

    Raises
    ------
    ScenarioError
        If a value has the wrong type, exceeds a limit or refers to a name that does not exist, or
        if a drawn or written criterion is undefined somewhere in the aircraft's windows.
    """

    _: KW_ONLY
    study: Study | None = None
    kept_criteria: tuple[NamedCriterion, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        validation.set_fields(self, kept_criteria=tuple(self.kept_criteria))
        require_kind([self.study], Study | None, "study must be a Study")
        require_kind(
            self.kept_criteria, NamedCriterion, "each kept criterion must be a NamedCriterion"
        )
        check_kept(self.kept_criteria)
        self._check_traffic()
        self._check_criterion()

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """The id of each aircraft."""
        return tuple(each.id for each in self.aircraft)

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        """Each aircraft's index in `aircraft`, by its id."""
        return {identity: index for index, identity in enumerate(self.ids)}

    @cached_property
    def nominal(self) -> Ints:
        """Each aircraft's nominal time, in seconds."""
        return _read_only_ints(each.nominal for each in self.aircraft)

    @cached_property
    def accelerate(self) -> Ints:
        """The seconds that each aircraft can gain before its first point."""
        return _read_only_ints(
            self._route(each).accelerate if each.accelerate is None else each.accelerate
            for each in self.aircraft
        )

    @cached_property
    def decelerate(self) -> Ints:
        """The seconds that each aircraft can lose before its first point."""
        return _read_only_ints(
            self._route(each).decelerate if each.decelerate is None else each.decelerate
            for each in self.aircraft
        )

    @cached_property
    def earliest(self) -> Ints:
        """Each aircraft's earliest final time on any branch, ignoring pins and closures."""
        on_the_way = self._shift_on_paths(lambda paths: min(p.longer - p.gain for p in paths))
        return read_only(self.nominal - self.accelerate + on_the_way)

    @cached_property
    def latest(self) -> Ints:
        """Each aircraft's latest final time on any branch, ignoring pins and closures."""
        on_the_way = self._shift_on_paths(lambda paths: max(p.longer + p.loss for p in paths))
        return read_only(self.nominal + self.decelerate + on_the_way)

    @cached_property
    def deviation_span(self) -> Interval:
        """The smallest and largest deviation in any window, in seconds, widened to include 0."""
        low = self.earliest - self.nominal
        high = self.latest - self.nominal
        return int(low.min(initial=0)), int(high.max(initial=0))

    @cached_property
    def finals(self) -> tuple[str, ...]:
        """The names of the final points; none in a scenario without `points`."""
        return tuple(point.name for point in self.points if point.leg is None)

    @cached_property
    def rules_at(self) -> Mapping[str, PointRules]:
        """The separation and closures in force at each point, by the point's name.

        The merge point of a scenario without `points` has the empty string as its name.
        """
        defaults = PointRules(self.separation, self.separation_rows, self.closures)
        return rules_by_point(self.points, self.aircraft, defaults)

    @cached_property
    def early_weights(self) -> Floats:
        """The factor on each aircraft's penalty when it is early."""
        return read_only(np.array([each.early_weight for each in self.aircraft], np.float64))

    @cached_property
    def late_weights(self) -> Floats:
        """The factor on each aircraft's penalty when it is on time or late."""
        return read_only(np.array([each.late_weight for each in self.aircraft], np.float64))

    @cached_property
    def nominal_order(self) -> Ints:
        """The aircraft's indices sorted by nominal time. Equal times keep the file's order."""
        return read_only(np.argsort(self.nominal, kind="stable"))

    @cached_property
    def order_groups(self) -> Ints:
        """Each aircraft's group under the order rule.

        Aircraft with the same group number must keep their nominal order. −1 means no group.
        """
        if self.order == "route":
            number: dict[str | None, int] = {r.name: at for at, r in enumerate(self.routes)}
            return _read_only_ints(number.get(each.route, -1) for each in self.aircraft)
        return read_only(np.full(len(self), 0 if self.order == "nominal" else -1, np.int64))

    @cached_property
    def separation_rows(self) -> Ints:
        """Each aircraft's row and column of `separation.table`."""
        return read_only(self.separation.rows_of(self.aircraft))

    def tau(self, leader: int, follower: int, point: str | None = None) -> int:
        """Return the least safe interval between two aircraft, in seconds.

        Parameters
        ----------
        leader, follower
            The indices of the aircraft that passes first and of the one that passes later.
        point
            The name of the point whose separation applies. None means the scenario's own.

        Raises
        ------
        KeyError
            If the scenario has no such point.
        """
        separation = self.separation
        rows = self.separation_rows
        if point is not None:
            separation, rows, _ = self.rules_at[point]
        return int(separation.table[rows[leader], rows[follower]])

    def route_of(self, index: int) -> Route | None:
        """Return the route of the aircraft at `index`, or None if it has no route."""
        aircraft = self.aircraft[index]
        return None if aircraft.route is None else self._route(aircraft)

    def paths_of(self, index: int) -> tuple[BranchPath, ...]:
        """Return the paths that the aircraft at `index` may fly, the preferred one first."""
        aircraft = self.aircraft[index]
        paths = self.paths_by_route[aircraft.route]
        return paths if aircraft.final is None else paths_to_own_final(aircraft, paths)

    @cached_property
    def paths_by_route(self) -> Mapping[str | None, tuple[BranchPath, ...]]:
        """The paths of each route, by its name. The key None is for aircraft with no route."""
        return paths_by_route(self.points, self.routes)

    def reachable_along(self, index: int, path: BranchPath) -> tuple[tuple[Interval, ...], ...]:
        """Return the times at which an aircraft can be at each point of a path.

        The window, the route's gaps, the legs and the closures count. Other aircraft and the pin do
        not.

        Parameters
        ----------
        index
            The aircraft's index.
        path
            One of `paths_of(index)`.

        Returns
        -------
        tuple
            For each point in the order flown, sorted intervals (first, last) of seconds, with both
            ends included. A point that cannot be reached has no intervals.
        """
        undisturbed = self.aircraft[index].nominal + path.offsets[0]
        route = self.route_of(index)
        gaps = [(undisturbed + a, undisturbed + b) for a, b in route.gaps] if route else []
        window = (
            undisturbed - int(self.accelerate[index]),
            undisturbed + int(self.decelerate[index]),
        )
        along = [subtract_holes(window, [*gaps, *self.rules_at[path.first].closures])]
        for leg in path.legs:
            least = leg.least
            most = leg.most
            spans = union_of([(first + least, last + most) for first, last in along[-1]])
            if closures := self.rules_at[leg.to].closures:
                spans = tuple(piece for span in spans for piece in subtract_holes(span, closures))
            along.append(spans)
        return tuple(along)

    def allowed_along(self, index: int, path: BranchPath) -> tuple[tuple[Interval, ...], ...]:
        """Return `reachable_along(index, path)` with the aircraft's pin applied.

        At the final point a pinned aircraft has only its pinned second, or no time at all if it
        cannot reach that second.
        """
        *upstream, final = self.reachable_along(index, path)
        return (*upstream, self._apply_pin(index, final))

    def reachable_times(self, index: int) -> tuple[Interval, ...]:
        """Return the final times that the aircraft at `index` can reach on any of its paths.

        They are sorted intervals (first, last) of seconds, with both ends included, that avoid the
        route's gaps and the closures. Other aircraft and the pin are ignored.
        """
        paths = self.paths_of(index)
        if len(paths) == 1:
            return self.reachable_along(index, paths[0])[-1]
        return union_of(piece for path in paths for piece in self.reachable_along(index, path)[-1])

    def allowed_times(self, index: int) -> tuple[Interval, ...]:
        """Return `reachable_times(index)` with the aircraft's pin applied.

        A pinned aircraft has only its pinned second, or no time at all if it cannot reach it.
        """
        return self._apply_pin(index, self.reachable_times(index))

    def weighted(self, deviations: Floats, penalties: Floats) -> Floats:
        """Multiply each aircraft's penalty by its early or its late weight.

        Parameters
        ----------
        deviations
            Seconds from the nominal times. A negative deviation selects the early weight.
        penalties
            The criterion's values at those deviations, or its derivatives there.
        """
        return penalties * np.where(deviations < 0, self.early_weights, self.late_weights)

    def costs(self, times: ArrayLike) -> Floats:
        """Return each aircraft's cost, given one final time in seconds for each aircraft."""
        deviations = np.asarray(times, dtype=np.float64) - self.nominal
        return self.weighted(deviations, self.criterion.value(deviations))

    def cost(self, times: ArrayLike) -> float:
        """Return the total cost, given the final times in seconds. Safety is not checked."""
        return float(self.costs(times).sum())

    def cost_of(self, index: int, times: ArrayLike) -> Floats:
        """Return the cost of the aircraft at `index` at each of `times`, in seconds."""
        aircraft = self.aircraft[index]
        deviations = np.asarray(times, dtype=np.float64) - aircraft.nominal
        weights = np.where(deviations < 0, aircraft.early_weight, aircraft.late_weight)
        return self.criterion.value(deviations) * weights

    def replace(self, **changes: Any) -> Self:
        """Return a copy with the given fields changed.

        If the change renames one route or one wake class, the study's shares and designs take the
        new name too, unless `study` is among the changes.

        Raises
        ------
        ScenarioError
            If the copy is not valid, or if `routes` or `points` would contradict the chart.
        """
        copy = super().replace(**changes)
        if self.study is not None and "study" not in changes:
            validation.set_fields(copy, study=study_after_renaming(self.study, self, copy))
        return copy

    def _apply_pin(self, index: int, pieces: tuple[Interval, ...]) -> tuple[Interval, ...]:
        if (pin := self.aircraft[index].pinned) is None:
            return pieces
        return ((pin, pin),) if any(first <= pin <= last for first, last in pieces) else ()

    def _shift_on_paths(self, shift_of: Callable[[tuple[BranchPath, ...]], int]) -> Ints | int:
        """Apply `shift_of` to each aircraft's paths, once for all that have the same paths."""
        if not self.points:
            return 0
        examples = {(each.route, each.final): index for index, each in enumerate(self.aircraft)}
        shifts = {key: shift_of(self.paths_of(index)) for key, index in examples.items()}
        return _read_only_ints(shifts[each.route, each.final] for each in self.aircraft)

    @cached_property
    def _routes_by_name(self) -> Mapping[str | None, Route]:
        return {route.name: route for route in self.routes}

    def _route(self, aircraft: Aircraft) -> Route:
        return self._routes_by_name[aircraft.route]

    def _check_criterion(self) -> None:
        if not (self.aircraft and isinstance(self.criterion, UserCriterion)):
            return
        if (fault := first_fault(self.criterion, *self.deviation_span)) is not None:
            x, cause = fault
            if x < 0:
                index = int(np.argmin(self.earliest - self.nominal))
            else:
                index = int(np.argmax(self.latest - self.nominal))
            raise ScenarioError(
                f"criterion {self.criterion.kind}: {cause}, "
                f"within reach of {quote(self.ids[index])}"
            )

    def _check_traffic(self) -> None:
        if len(self) > MAX_AIRCRAFT:
            raise ScenarioError(f"{len(self):,} aircraft are over the limit of {MAX_AIRCRAFT:,}")
        validation.require_distinct(self.ids, "aircraft id")
        for each in self.aircraft:
            if each.route is not None and each.route not in self._routes_by_name:
                raise ScenarioError(
                    f"aircraft {quote(each.id)} is on the unknown route {quote(each.route)}"
                )
            if each.final is not None:
                paths_to_own_final(each, self.paths_by_route[each.route])
        # Computing these properties raises if a route, a point or a separation is invalid.
        _ = self.paths_by_route, self.rules_at
        check_windows(self.ids, self.accelerate, self.decelerate)
        check_span(self.ids, self.nominal)


def _read_only_ints(values: Iterable[int]) -> Ints:
    return read_only(np.fromiter(values, dtype=np.int64))
