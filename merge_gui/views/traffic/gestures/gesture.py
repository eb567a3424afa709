"""One drag or held arrow key: the time being moved, its limits, and the resulting edit."""

import math
from dataclasses import dataclass
from enum import Enum

from merge_gui.state.editing import edits, point_edits
from merge_gui.views.traffic.display import Display, Mode
from merge_gui.views.traffic.wording import describe_fault, describe_spacing, format_deviation
from solvers import Scenario
from solvers.model.advice import advice_text
from solvers.model.intervals import Interval, piece_containing, union_of
from solvers.validation import MAX_WINDOW

_NO_LIMIT_S = 2**62
_JUMP_S = 60


class TimeHandle(Enum):
    """The times of an aircraft that the user can drag."""

    NOMINAL = "nominal time"
    ASSIGNED = "assigned time"
    EARLIEST = "earliest time"
    LATEST = "latest time"


def time_of(display: Display, index: int, handle: TimeHandle) -> int:
    """Return a handle's time. With no assigned time, that handle lies at the nominal time."""
    pinned = display.scenario.aircraft[index].pinned
    windows = display.windows
    if handle is TimeHandle.ASSIGNED and pinned is not None and display.point is None:
        return pinned
    times = {
        TimeHandle.NOMINAL: windows.nominal,
        TimeHandle.ASSIGNED: display.passage.seconds,
        TimeHandle.EARLIEST: windows.earliest,
        TimeHandle.LATEST: windows.latest,
    }
    return int(times[handle][index])


@dataclass
class Gesture:
    """The move of one handle from the time `origin` to `time`.

    Limits and snapping come from `before`, the display at the start of the move.
    """

    before: Display
    mode: Mode
    index: int
    handle: TimeHandle
    final: str | None = None
    """The other final point to whose lane the assigned time has been dragged, if any."""

    def __post_init__(self) -> None:
        self.aircraft_id = self.before.scenario.ids[self.index]
        self.origin = time_of(self.before, self.index, self.handle)
        self.time = self.origin
        self._unreachable_final: str | None = None
        moves_selection = (
            self.handle is TimeHandle.NOMINAL and self.aircraft_id in self.before.selection
        )
        self._ids = self.before.selection if moves_selection else (self.aircraft_id,)

    @property
    def label(self) -> str:
        """The name of the undo step."""
        if self.handle is TimeHandle.NOMINAL:
            count = len(self._ids)
            return f"Move {count} aircraft" if count > 1 else f"Move {self.aircraft_id}"
        if self.handle is TimeHandle.ASSIGNED:
            return (
                f"Fix {self.aircraft_id} to {self.final}"
                if self.final
                else f"Pin {self.aircraft_id}"
            )
        return f"Change the {self.handle.value} of {self.aircraft_id}"

    def apply(self, scenario: Scenario) -> Scenario:
        """Return the scenario with the handle at its current time."""
        # The view may show an upstream point, so use the distance moved and not the time itself.
        moved = self.time - self.origin
        index = scenario.index_of[self.aircraft_id]
        match self.handle:
            case TimeHandle.NOMINAL:
                return edits.move(scenario, self._ids, moved)
            case TimeHandle.ASSIGNED:
                if self.final is not None:
                    scenario = point_edits.fix_final(scenario, [self.aircraft_id], self.final)
                return (
                    edits.pin(scenario, {self.aircraft_id: self.time})
                    if self._pins_time
                    else scenario
                )
            case TimeHandle.EARLIEST:
                earliest = int(scenario.earliest[index]) + moved
                return edits.set_limits(scenario, self.aircraft_id, earliest=earliest)
            case TimeHandle.LATEST:
                latest = int(scenario.latest[index]) + moved
                return edits.set_limits(scenario, self.aircraft_id, latest=latest)

    def set_target_lane(self, final: str | None) -> bool:
        """Record which final point's lane the pointer is over. Return whether that changed."""
        scenario = self.before.scenario
        previous = self.final, self._unreachable_final
        own_final = scenario.aircraft[self.index].final or self.before.assigned.final_of(self.index)
        if (
            self.mode is not Mode.EDIT
            or self.handle is not TimeHandle.ASSIGNED
            or final == own_final
        ):
            final = None
        if final in point_edits.finals_in_reach(scenario, self.index):
            self.final = final
            self._unreachable_final = None
        else:
            self.final = None
            self._unreachable_final = final
        return (self.final, self._unreachable_final) != previous

    def keeps_time(self, wanted: float, slack_s: float) -> bool:
        """Return whether a drag to another lane is within `slack_s` seconds, so keeps its time."""
        if not self._over_other_lane or abs(wanted - self.origin) > slack_s:
            return False
        unpinned = self.before.scenario.aircraft[self.index].pinned is None
        return unpinned or piece_containing(self.allowed(), self.origin) is not None

    @property
    def _over_other_lane(self) -> bool:
        return self.final is not None or self._unreachable_final is not None

    @property
    def _pins_time(self) -> bool:
        """A drag straight to another lane changes the runway only; any other pins the time."""
        return self.time != self.origin or not self._over_other_lane

    def nearest(self, wanted: float, snap_s: float = 0) -> int:
        """Return the allowed second closest to `wanted`, snapping to a target within `snap_s`."""
        near = (
            [each for each in self.snap_targets() if abs(each - wanted) <= snap_s] if snap_s else []
        )
        options = near or [min(max(round(wanted), a), b) for a, b in self.allowed()]
        return min(options, key=lambda each: abs(each - wanted), default=self.time)

    def time_after_step(self, seconds: int) -> int:
        """Return the time after a step of `seconds`, skipping any gap or closure in the way."""
        wanted = self.time + seconds
        options = [min(max(wanted, first), last) for first, last in self.allowed()]
        onward = [each for each in options if (each - self.time) * seconds > 0]
        return min(onward, key=lambda each: abs(each - wanted), default=self.time)

    def next_snap_target(self, direction: int) -> int:
        """Return the next snap target or end of an allowed interval, in direction −1 or 1.

        Only the assigned time has snap targets. The other handles move by a minute.
        """
        if self.handle is not TimeHandle.ASSIGNED:
            return self.time_after_step(_JUMP_S * direction)
        stops = [*self.snap_targets(), *(end for piece in self.allowed() for end in piece)]
        onward = [each for each in stops if (each - self.time) * direction > 0]
        return min(onward, key=lambda each: abs(each - self.time), default=self.time)

    def allowed(self) -> tuple[Interval, ...]:
        """Return the intervals of time to which the handle may be moved."""
        scenario = self.before.scenario
        index = self.index
        decelerate_s = int(scenario.decelerate[index])
        window_s = int(scenario.accelerate[index]) + decelerate_s
        match self.handle:
            case TimeHandle.NOMINAL:
                # The model refuses, and explains, a move past its limits.
                return ((-_NO_LIMIT_S, _NO_LIMIT_S),)
            case TimeHandle.EARLIEST:
                return ((self.origin + window_s - MAX_WINDOW, self.origin + window_s),)
            case TimeHandle.LATEST:
                return (
                    (
                        self.origin - min(decelerate_s, window_s),
                        self.origin - window_s + MAX_WINDOW,
                    ),
                )
        intervals = scenario.reachable_times(index)
        now = self.before.now
        if self.final is not None:
            paths = scenario.paths_by_route[scenario.aircraft[index].route]
            ways = (scenario.reachable_along(index, p) for p in paths if p.final == self.final)
            intervals = union_of(piece for way in ways for piece in way[-1])
        if now is None:
            return intervals
        soonest = math.ceil(now)
        return tuple((max(first, soonest), last) for first, last in intervals if last >= soonest)

    def snap_targets(self) -> list[int]:
        """Return the times to snap to, which a pixel is too coarse to hit exactly.

        These are the nominal time and, when assigning with conflicts marked, the times at exactly
        the minimum separation from another aircraft.
        """
        if self.handle is not TimeHandle.ASSIGNED:
            return []
        scenario = self.before.scenario
        assigned = self.before.assigned
        index = self.index
        targets = {int(scenario.nominal[index])}
        if self.mode is Mode.ASSIGN and self.before.mark_conflicts:
            lane = assigned.at(assigned.final_of(index) or None)
            others = lane.passing[lane.passing != index]
            table, rows = lane.spacing
            targets.update((assigned.seconds[others] + table[rows[others], rows[index]]).tolist())
            targets.update((assigned.seconds[others] - table[rows[index], rows[others]]).tolist())
        intervals = self.allowed()
        return sorted(each for each in targets if any(a <= each <= b for a, b in intervals))

    def read_out(self, shown: Display) -> str:
        """Return the text beside the handle. `shown` is the display as it is now."""
        scenario = self.before.scenario
        index = self.index
        heading = f"{self.aircraft_id} {self.handle.value} {scenario.clock(self.time)}"
        deviation = self.time - int(self.before.windows.nominal[index])
        if self._unreachable_final is not None:
            return f"{self.aircraft_id} has no branch to {self._unreachable_final}"
        if self.final is not None:
            if self._pins_time:
                return f"{self.label}, pinned at {scenario.clock(self.time)}"
            return self.label
        if self.handle is TimeHandle.NOMINAL:
            return f"{heading} ({format_deviation(deviation)})" if deviation else heading
        lines = [f"{heading} ({format_deviation(deviation)})"]
        if self.handle is TimeHandle.ASSIGNED and not scenario.points:
            lines.append(advice_text(scenario.route_of(index), deviation))
        if self.mode is Mode.ASSIGN and (place := shown.indices([self.aircraft_id])):
            spacing = describe_spacing(shown.assigned, place[0], with_need=shown.mark_conflicts)
            lines.append(describe_fault(shown, place[0]) or spacing)
        return "\n".join(filter(None, lines))
