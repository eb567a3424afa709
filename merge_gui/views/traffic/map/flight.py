"""The path of one aircraft through the schematic map, timed to match its schedule."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from merge_gui.views.traffic.map.airspace import Lane, MapAirspace
from merge_gui.views.traffic.map.figures import SchemeFigure
from merge_gui.views.traffic.map.plans import APPROACH_S, MapPlan
from solvers import Action, Hold, Instruction, advise

LEAVING_S = 80
"""The time from a final point to the edge of the map."""
# The turn in is the slanted last part of a lane or a leg, which ends at a merge point.
_TURN_IN_S = 164
_TURN_IN_SHARE_OF_LEG = 0.4
_EPSILON = 1e-3


class MapPosition(NamedTuple):
    """Where an aircraft is on the map, its direction as a unit vector, and what it is doing."""

    place: complex
    heading: complex
    action: Action


class _Segment(NamedTuple):
    """The action flown from one corner to the next, and the corner at which that manoeuvre ends."""

    action: Action
    until: int


class MapFlight:
    """An aircraft's path on the map, as corners (`points`) with a time at each (`times`).

    Each revision continues from where the aircraft is when the revision takes effect.

    Speed changes, and delay that no scheme accounts for, are absorbed on the horizontal part of a
    lane. The turn in to a point takes every aircraft equally long, so their spacing in the turn
    equals their spacing at the point.
    """

    def __init__(
        self, airspace: MapAirspace, index: int, plan: MapPlan, *revisions: MapPlan
    ) -> None:
        self._airspace = airspace
        self._lane = airspace.lane_of(index)
        self.points = [self._lane.entry]
        self.times = [float(plan.since)]
        self._segments: list[_Segment] = []
        delay = plan.times[0] - plan.nominal - plan.path.offsets[0]
        self._fly_to_first_point(plan, 0, advise(self._lane.route, delay), self._lane.figures)
        self._fly_remaining_legs(plan, 1)
        for revision in revisions:
            self._revise(revision)

    def at(self, time: float) -> MapPosition | None:
        """Return the position at a time, or None if the aircraft is not on the map then."""
        if not self.times[0] <= time < self.times[-1]:
            return None
        leg = bisect_right(self.times, time) - 1
        start = self.points[leg]
        step = self.points[leg + 1] - self.points[leg]
        share = (time - self.times[leg]) / (self.times[leg + 1] - self.times[leg])
        heading = step / abs(step) if step else 1
        return MapPosition(start + step * share, heading, self._segments[leg].action)

    def _revise(self, plan: MapPlan) -> None:
        """Replace the path from `plan.since` on.

        A lap or a stretch that has begun is completed. A scheme that has been passed is not used.
        """
        if (position := self.at(plan.since)) is None:
            return
        at = bisect_right(self.times, plan.since)
        lane = self._lane
        action, until = self._segments[at - 1]
        rest = self.points[at : until + 1]
        seconds_left = self.times[until] - plan.since
        self.points[at:] = [position.place]
        self.times[at:] = [plan.since]
        del self._segments[at:]
        next_point = next(k for k, time in enumerate(plan.times) if time > plan.since)
        if next_point > 0 or position.place.real >= lane.turn.real:
            self._fly([self._airspace.places[plan.path.points[next_point]]], 1, Action.NONE)
            self._rescale_times(at, plan.times[next_point])
        else:
            if action in (Action.HOLD, Action.STRETCH):
                self._fly(rest, seconds_left, action)
            self._fly_to_first_point(plan, at, *self._advice_from_here(plan.times[0]))
        self._fly_remaining_legs(plan, next_point + 1)

    def _advice_from_here(self, time: int) -> tuple[Sequence[Instruction], Sequence[SchemeFigure]]:
        """Return advice that reaches the first point at `time`, and the schemes still ahead."""
        lane = self._lane
        x = self.points[-1].real
        share = (lane.turn.real - x) / lane.turn.real
        usual = share * (APPROACH_S - _TURN_IN_S) + _TURN_IN_S
        figures = [each for each in lane.figures if each.gate.real >= x - _EPSILON]
        route = lane.route and lane.route.replace(
            slow_down=round(lane.route.slow_down * share), schemes=[f.scheme for f in figures]
        )
        return advise(route, round(time - self.times[-1] - usual)), figures

    def _fly_to_first_point(
        self,
        plan: MapPlan,
        start: int,
        advice: Sequence[Instruction],
        figures: Sequence[SchemeFigure],
    ) -> None:
        self._fly_horizontal(self._lane.turn, plan.times[0] - _TURN_IN_S, advice, figures)
        self._fly([self._airspace.places[plan.path.first]], _TURN_IN_S, Action.NONE)
        self._rescale_times(start, plan.times[0])

    def _fly_remaining_legs(self, plan: MapPlan, first: int) -> None:
        """Fly to each point of the plan from the index `first` on, and then leave the map."""
        for at in range(first, len(plan.times)):
            lane: Lane = self._airspace.legs[plan.path.points[at - 1]]
            leg = plan.path.legs[at - 1]
            time = plan.times[at]
            start = len(self.points) - 1
            turn_in_s = leg.least * _TURN_IN_SHARE_OF_LEG
            advice = advise(lane.route, time - plan.times[at - 1] - leg.seconds)
            self._fly_horizontal(lane.turn, time - turn_in_s, advice, lane.figures)
            self._fly([self._airspace.places[leg.to]], turn_in_s, Action.NONE)
            self._rescale_times(start, time)
        self._fly([self._airspace.exit_from(plan.path.final)], LEAVING_S, Action.NONE)

    def _fly_horizontal(
        self,
        turn: complex,
        time: float,
        advice: Sequence[Instruction],
        figures: Sequence[SchemeFigure],
    ) -> None:
        scheme_steps = [(figures[s.scheme], s) for s in advice if s.scheme is not None]
        speed_actions = [step.action for step in advice if step.scheme is None]
        cruise_action = speed_actions[-1] if speed_actions else Action.NONE
        seconds = time - self.times[-1] - sum(step.seconds for _, step in scheme_steps)
        length = max((turn - self.points[-1]).real, _EPSILON)
        # If the time is too short, `_rescale_times` later speeds up the whole stretch evenly.
        seconds_per_px = max(seconds / length, _TURN_IN_S / self._airspace.width / 4)
        for figure, step in sorted(scheme_steps, key=lambda each: each[0].start.real):
            self._fly(
                [figure.gate], (figure.gate - self.points[-1]).real * seconds_per_px, cruise_action
            )
            if isinstance(figure.scheme, Hold):
                for _ in range(step.laps):
                    self._fly(figure.lap(), figure.scheme.lap, step.action)
            else:
                direct = (figure.end - figure.start).real * seconds_per_px
                detour = figure.detour(step.seconds / figure.scheme.up_to)
                self._fly(detour, direct + step.seconds, step.action)
        self._fly([turn], (turn - self.points[-1]).real * seconds_per_px, cruise_action)

    def _fly(self, path: Sequence[complex], seconds: float, action: Action) -> None:
        """Append a path that is flown at constant speed in this many seconds."""
        distances = list(accumulate(abs(b - a) for a, b in pairwise([self.points[-1], *path])))
        start = self.times[-1]
        self.points += path
        self.times += [start + max(seconds, 0) * each / (distances[-1] or 1) for each in distances]
        self._segments += [_Segment(action, len(self.points) - 1)] * len(path)

    def _rescale_times(self, corner: int, time: float) -> None:
        """Scale the times from a corner on, so that the last is exactly `time`."""
        start = self.times[corner]
        time = max(time, start + _EPSILON)
        scale = (time - start) / max(self.times[-1] - start, _EPSILON)
        self.times[corner:] = [min(start + (t - start) * scale, time) for t in self.times[corner:]]
        self.times[-1] = time
