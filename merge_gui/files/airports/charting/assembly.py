"""Construction of an airport's chart: the steps in their order, and the assembly of the result."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from merge_gui.files.airports.airport import Airport, ArrivalStep
from merge_gui.files.airports.charting import holds, profile
from merge_gui.files.airports.charting.branches import MAX_FIX_DISTANCE_NM, branches_to
from merge_gui.files.airports.charting.dog_legs import add_dog_legs
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from merge_gui.files.airports.charting.finals import FinalBuilder
from merge_gui.files.airports.charting.fix_aliases import find_fix_aliases
from merge_gui.files.airports.charting.merge_points import Tail, find_points, tails_of
from merge_gui.files.airports.charting.sequencing_arcs import add_point_merges
from merge_gui.files.errors import FileError
from solvers.airspace import Chart, ChartPoint, ChartRoute, Plane, Position, Spacing, Track, Wind

# ICAO's wake distances in NM, with a margin on the radar minimum for the slowing on final.
_THRESHOLD_SPACING = Spacing(
    ((3.3, 6, 7, 8), (3.3, 4, 5, 6), (3.3, 3.3, 3.3, 5), (3.3, 3.3, 3.3, 3.3)), ("J", "H", "M", "L")
)
_FINAL_SPACING = Spacing(4, covers_wake=True)
_OUTER_SPACING = Spacing(5, covers_wake=True)
_FINAL_LENGTH_NM = 15


class AirportChart(NamedTuple):
    """The chart of an airport, with the traffic that its file gives."""

    chart: Chart
    rates: Mapping[str, float]
    """The aircraft per hour on each route; 0 where the file gives none."""


def build_chart(
    airport: Airport, runways: Sequence[str], routes: Sequence[str], check_stop: Callable[[], None]
) -> AirportChart:
    """Build the chart of an airport's arrivals.

    Parameters
    ----------
    airport : Airport
        The published data.
    runways : sequence of str
        The landing runways. The map is centred on the threshold of the first.
    check_stop : callable
        Called for each arrival. It may raise to end the work.

    Returns
    -------
    AirportChart

    Raises
    ------
    FileError
        If a runway has no usable arrival, or a fix in use has no readable position.
    ScenarioError
        If the result is not a valid chart.
    """
    first = airport.runways[runways[0]].runway
    draft = ChartDraft(
        airport, Plane(Position(round(first.latitude, 6), round(first.longitude, 6))), routes
    )
    aliases = find_fix_aliases(airport, runways, draft.plane)
    branches: list[DraftBranch] = []
    for runway in runways:
        branches += _draft_runway(draft, runway, aliases, check_stop)
    points = find_points(draft, branches)
    holds.add_lead_ins(draft, branches, points)
    add_dog_legs(draft, branches)  # A route that had no room for one now has its lead-in.
    for branch in branches:
        if branch.hold is None:
            holds.assume_hold(draft, branch, points)
        branch.steps = list(profile.propagate_upper_limits(branch.steps))

    rates = _rates_by_route_and_runway(airport)
    # A route prefers its first branch: to the runway of the file's traffic, or else the nearest.
    branches.sort(
        key=lambda branch: (-rates[branch.route, branch.runway], _remoteness_nm(draft, branch))
    )
    any_runway = (*airport.runways, "")
    totals = {
        branch.route: sum(rates[branch.route, runway] for runway in any_runway)
        for branch in branches
    }
    return AirportChart(_ChartAssembler(draft, points).build_chart(branches), totals)


def _draft_runway(
    draft: ChartDraft, runway: str, aliases: Mapping[str, str], check_stop: Callable[[], None]
) -> list[DraftBranch]:
    """Return the branches to one runway, extended to its threshold and with delay schemes."""
    branches = list(branches_to(draft, runway, aliases))
    if not branches:
        raise FileError(f"no arrival to {runway} has a fix within {MAX_FIX_DISTANCE_NM} NM of it")
    add_point_merges(draft, branches)
    final = FinalBuilder(draft, runway, branches)
    for branch in branches:
        check_stop()
        final.join(branch)
        holds.take_published_hold(draft, branch)
    add_dog_legs(draft, branches)
    return branches


def _rates_by_route_and_runway(airport: Airport) -> Mapping[tuple[str, str], float]:
    rates: dict[tuple[str, str], float] = defaultdict(float)
    for flow in airport.flows:
        rates[airport.route_name(flow.procedure, flow.entry), flow.runway] += flow.rate
    return rates


def _remoteness_nm(draft: ChartDraft, branch: DraftBranch) -> float:
    """Return the sum of the distances to the threshold from the first and last published fix."""
    published = [fix for fix in branch.fixes if draft.is_published(fix)] or branch.fixes
    threshold = branch.fixes[-1]
    return draft.miles(published[-1], threshold) + draft.miles(published[0], threshold)


class _ChartAssembler:
    """Cuts finished branches into tracks at the merge points, and gives them their profiles."""

    def __init__(self, draft: ChartDraft, points: Mapping[Tail, Sequence[DraftBranch]]) -> None:
        self._draft = draft
        self._points = points
        self._profile_at: dict[Tail, profile.ProfilePoint] = {}
        self._names = _name_points(points)

    def build_chart(self, branches: Sequence[DraftBranch]) -> Chart:
        draft = self._draft
        # Inner points come first, because a profile is calculated from the next point inward.
        points = [self._build_point(tail) for tail in sorted(self._points, key=len)]
        tracks_by_route: dict[str, list[Track]] = defaultdict(list)
        hold_altitudes_ft: dict[str, float] = {}
        for branch in branches:
            track, profile_points = self._build_track(branch, branch.steps)
            tracks_by_route[branch.route].append(track.replace(hold=branch.hold))
            for waypoint, _ in profile_points:
                if waypoint.fix == branch.hold:
                    hold_altitudes_ft[waypoint.fix] = waypoint.altitude
        patterns = [holds.build_hold(draft, fix, feet) for fix, feet in hold_altitudes_ft.items()]
        wind = draft.airport.wind or Wind()
        _note_general_assumptions(draft, wind)
        fixes = dict.fromkeys(fix for branch in branches for fix in branch.fixes)
        runways = dict.fromkeys(branch.runway for branch in branches)
        routes = (
            ChartRoute(name, tuple(tracks_by_route[name])) for name in sorted(tracks_by_route)
        )
        return Chart(
            tuple(map(draft.fix, fixes)),
            tuple(reversed(points)),
            tuple(routes),
            holds=tuple(patterns),
            runways=tuple(draft.airport.runways[name].runway for name in runways),
            wind=wind,
            centre=draft.plane.centre,
            assumptions=draft.assumptions,
        )

    def _build_point(self, tail: Tail) -> ChartPoint:
        """Build a point and its leg. All points nearer to the runway must have been built."""
        branches = self._points[tail]
        name = self._names[tail]
        if len(tail) == 1:
            elevation_ft = self._draft.airport.runways[branches[0].runway].elevation_ft
            threshold = profile.threshold_point(tail[0], elevation_ft)
            self._profile_at[tail] = threshold
            return ChartPoint(name, threshold.waypoint, separation=_THRESHOLD_SPACING)
        # The branches share these fixes, so the restrictions of all of them apply.
        steps_by_fix = zip(*(branch.steps[-len(tail) :] for branch in branches), strict=True)
        steps = [reduce(ArrivalStep.combine, at_one_fix) for at_one_fix in steps_by_fix]
        leg, profile_points = self._build_track(
            max(branches, key=lambda branch: len(branch.schemes)), steps
        )
        start = profile_points[0]
        self._profile_at[tail] = start
        spacing = _FINAL_SPACING if start.to_go_nm <= _FINAL_LENGTH_NM else _OUTER_SPACING
        return ChartPoint(name, start.waypoint, leg.replace(waypoints=leg.waypoints[1:]), spacing)

    def _build_track(
        self, branch: DraftBranch, steps: Sequence[ArrivalStep]
    ) -> tuple[Track, list[profile.ProfilePoint]]:
        """Return the track from `steps[0]` to the next point, and its profile up to that point.

        `steps` are the last steps of the branch, down to the threshold.
        """
        later_tails = tails_of(branch)[1 - len(steps) :]
        next_point = next(tail for tail in later_tails if tail in self._points)
        own_steps = steps[: -len(next_point)]
        end = self._profile_at[next_point]
        profile_points = profile.profile_before(self._draft, branch, own_steps, end)
        own_fixes = {step.fix for step in own_steps}
        schemes = tuple(each for each in branch.schemes if each.fix in own_fixes)
        waypoints = tuple(each.waypoint for each in profile_points)
        return Track(self._names[next_point], waypoints, schemes), [*profile_points, end]


def _note_general_assumptions(draft: ChartDraft, wind: Wind) -> None:
    for sentence in profile.ASSUMPTIONS:
        draft.assume(sentence)
    draft.assume(
        f"Separation: {_OUTER_SPACING.miles:g} NM at merge points and {_FINAL_SPACING.miles:g} on "
        "final."
    )
    if wind.speed:
        draft.assume(
            f"The file's wind, {wind.direction:03.0f}° at {wind.speed:g} kt, blows at all heights."
        )
    else:
        draft.assume("There is no wind.")


def _name_points(points: Mapping[Tail, Sequence[DraftBranch]]) -> dict[Tail, str]:
    """Name a threshold for its runway and any other point for its fix.

    If points for different runways would share a name, the runway is added. If names are still the
    same, a number is added.
    """
    base_names = {
        tail: branches[0].runway if len(tail) == 1 else tail[0] for tail, branches in points.items()
    }
    thresholds_by_name = defaultdict(set)
    for tail, name in base_names.items():
        thresholds_by_name[name].add(tail[-1])
    names = {}
    uses: Counter[str] = Counter()
    for tail, name in base_names.items():
        if len(thresholds_by_name[name]) > 1 and len(tail) > 1:
            name = f"{name} {points[tail][0].runway}"
        uses[name] += 1
        names[tail] = name if uses[name] == 1 else f"{name} ({uses[name]})"
    return names
