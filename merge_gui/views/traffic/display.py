"""Everything that a picture of the traffic shows, as one immutable value."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from merge_gui.views.traffic.passage import Passage
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.views.traffic.time_windows import Windows, windows_at
from solvers import Result, Scenario
from solvers.arrays import Bools
from solvers.model.points import BranchPath

if TYPE_CHECKING:
    from solvers.airspace import Plan


class Mode(Enum):
    """What the user may change in a view. Selecting, scrolling and zooming are always allowed."""

    EDIT = auto()
    """The scenario: nominal times, limits, pins, closures, and which aircraft there are."""
    ASSIGN = auto()
    """The assigned times, and nothing else."""
    READ_ONLY = auto()


@dataclass(frozen=True, eq=False)
class Display:
    """The schedules that a view draws, with the selection and the other marks on them.

    Aircraft are named by id in the fields, and by their index in the scenario in the methods.
    """

    assigned: DrawnSchedule
    nominal: DrawnSchedule
    """Reused while the traffic is unchanged, so its scenario may be older than `scenario`."""
    overlays: tuple[DrawnSchedule, ...] = ()
    """Further schedules that are shown for comparison."""
    selection: tuple[str, ...] = ()
    at_fault: frozenset[str] = frozenset()
    """The aircraft that the solver named as unable to fit together."""
    frozen: frozenset[str] = frozenset()
    hinted: frozenset[str] = frozenset()
    priority: frozenset[str] = frozenset()
    mark_conflicts: bool = True
    show_routes: bool = False
    point: str | None = None
    """The upstream point whose times are shown; None for the final points."""
    now: float | None = None
    """The time of a running exercise's clock."""
    cursor: float | None = None
    """The time that the map or the chart is playing."""
    plan: "Plan | None" = None
    """The assigned times as they are flown on the chart, once that is known."""

    @classmethod
    def of(cls, assigned: DrawnSchedule) -> Self:
        return cls(assigned, DrawnSchedule.nominal(assigned.scenario))

    @classmethod
    def of_result(cls, result: Result) -> Self:
        return cls.of(DrawnSchedule.of_result(result)).replace(at_fault=frozenset(result.conflict))

    @property
    def scenario(self) -> Scenario:
        return self.assigned.scenario

    @property
    def selectable_points(self) -> list[str | None]:
        """The values that `point` can take: None, then each upstream point."""
        return [None, *(each.name for each in self.scenario.points if each.leg is not None)]

    @cached_property
    def windows(self) -> Windows:
        return windows_at(self.scenario, self.point)

    @cached_property
    def recorded(self) -> dict[int, int]:
        """The recorded landing times by aircraft's index. An upstream point has none."""
        if self.point is not None:
            return {}
        aircraft = enumerate(self.scenario.aircraft)
        return {index: each.recorded for index, each in aircraft if each.recorded is not None}

    @property
    def passage(self) -> Passage:
        """The assigned times at the point that is shown."""
        return self.assigned.at(self.point)

    @property
    def lanes(self) -> tuple[Passage, ...]:
        """The assigned times at the upstream point that is shown, or at each final point."""
        return self.assigned.by_final if self.point is None else (self.passage,)

    def flag_passing(self, lane: Passage) -> Bools:
        """Flag the aircraft that pass a lane's point. Those with no time count as nominal."""
        if lane is self.assigned.at(None):
            return np.ones(len(self.scenario), np.bool_)
        return lane.present | (~self.assigned.present & self.nominal.at(lane.point).present)

    def path_of(self, index: int) -> BranchPath:
        """Return the path that an aircraft takes, or else could take, through the shown point."""
        paths = self.assigned.path_of(index), *self.scenario.paths_of(index)
        return next((each for each in paths if self.point in each.points), paths[0])

    def indices(self, ids: Iterable[str]) -> list[int]:
        """Return the scenario's index of each id. Unknown ids are skipped."""
        index_of = self.scenario.index_of
        return [index_of[each] for each in ids if each in index_of]

    def flags(self, ids: Iterable[str]) -> Bools:
        """Return an array with a flag for each aircraft, which is set for these ids."""
        flags = np.zeros(len(self.scenario), np.bool_)
        flags[self.indices(ids)] = True
        return flags

    def conflicts(self, schedule: DrawnSchedule) -> Bools:
        """Flag the aircraft that break a rule in a schedule, unless conflicts are hidden."""
        return schedule.unsafe & self.mark_conflicts

    def flag_troubled(self) -> Bools:
        """Flag the aircraft that break a rule at a point or in flight, or are `at_fault`."""
        in_flight = troubled_in(self.plan) if self.plan and self.mark_conflicts else ()
        return self.conflicts(self.assigned) | self.flags([*self.at_fault, *in_flight])

    @cached_property
    def resolved(self) -> bool:
        """Whether every aircraft has an assigned time, and none is marked as in conflict."""
        marked = self.conflicts(self.assigned) | self.flags(self.at_fault)
        return bool(self.assigned.present.all() and not marked.any())

    @cached_property
    def key_without_cursor(self) -> tuple[object, ...]:
        """A cache key that is equal for two displays that differ only in `cursor`."""
        return tuple(getattr(self, e.name) for e in dataclasses.fields(self) if e.name != "cursor")

    def replace(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)


def troubled_in(plan: "Plan") -> set[str]:
    """Return the ids of the aircraft that lose separation in flight or cannot be flown."""
    return {*plan.unflown, *(name for loss in plan.losses for name in loss.ids)}
