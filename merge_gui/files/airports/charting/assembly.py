"""Construction of an airport's chart: the steps in their order, and the assembly of the result."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from merge_gui.files.airports.airport import Airport, ArrivalStep
from merge_gui.files.airports.charting import profile
from merge_gui.files.airports.charting.branches import branches_to
from merge_gui.files.airports.charting.differences import note_differences
from merge_gui.files.airports.charting.draft import Assumptions, ChartDraft, DraftBranch
from merge_gui.files.airports.charting.finals import FinalBuilder
from merge_gui.files.airports.charting.fix_aliases import find_fix_aliases
from merge_gui.files.airports.charting.lead_ins import add_lead_ins
from merge_gui.files.airports.charting.low_speeds import limit_low_speeds
from merge_gui.files.airports.charting.merge_points import (
    FINAL_LENGTH_NM,
    Tail,
    find_points,
    tails_of,
)
from merge_gui.files.airports.charting.parallels import drop_sidesteps, stagger_turns_onto_final
from merge_gui.files.airports.charting.schemes import holds
from merge_gui.files.airports.charting.schemes.fitting import fit_invented_parts
from merge_gui.files.airports.charting.schemes.overlaps import find_overlaps
from merge_gui.files.airports.charting.schemes.pattern_entries import align_published_patterns
from merge_gui.files.airports.charting.schemes.sequencing_arcs import add_point_merges
from merge_gui.files.airports.transition import transition_altitude
from solvers.airspace import (
    Chart,
    ChartPoint,
    ChartRoute,
    Plane,
    Position,
    Spacing,
    Track,
    TrackKey,
    Wind,
)

# ICAO's wake distances in NM, with a margin on the radar minimum for the slowing on final.
_THRESHOLD_SPACING = Spacing(
    ((3.3, 6, 7, 8), (3.3, 4, 5, 6), (3.3, 3.3, 3.3, 5), (3.3, 3.3, 3.3, 3.3)), ("J", "H", "M", "L")
)
_FINAL_SPACING = Spacing(4, covers_wake=True)
_OUTER_SPACING = Spacing(5, covers_wake=True)
# A hold that overlaps no more than this length of other lines stays where its procedure ends.
_MAX_OVERLAP_TO_STAY_NM = 3


class AirportChart(NamedTuple):
    """The chart of an airport, with the traffic that its file gives."""

    chart: Chart
    rates: Mapping[str, float]
    """The aircraft per hour on each route; 0 where the file gives none."""
    assumptions: Assumptions
    """All that was assumed, changed or left out. The chart itself lists none."""


class _Layout(NamedTuple):
    """One attempt at a chart, with its number of overlaps and the holds that could move."""

    result: AirportChart
    overlap_count: int
    movable_holds: frozenset[str]


def build_chart(
    airport: Airport,
    runways: Sequence[str],
    routes: Sequence[str],
    check_stop: Callable[[], None],
) -> AirportChart:
    """Build the chart of an airport's arrivals.

    Parameters
    ----------
    airport : Airport
        The published data.
    runways : sequence of str
        The landing runways. The map is centred on the threshold of the first.
    routes : sequence of str
        The names of the routes to take.
    check_stop : callable
        Called between the steps. It may raise to end the work.

    Returns
    -------
    AirportChart

    Raises
    ------
    FileError
        If a runway has no usable arrival.
    ScenarioError
        If the result is not a valid chart.
    """
    first = _lay_out(airport, runways, routes, (), check_stop)
    if not first.movable_holds:
        return first.result
    second = _lay_out(airport, runways, routes, first.movable_holds, check_stop)
    chart = second.result.chart
    new_stacks = {hold.fix for hold in chart.holds} - {
        hold.fix for hold in first.result.chart.holds
    }
    are_near = all(abs(chart.place_of(fix)) <= holds.TERMINAL_AREA_NM for fix in new_stacks)
    is_better = are_near and second.overlap_count < first.overlap_count
    return second.result if is_better else first.result


def _lay_out(
    airport: Airport,
    runways: Sequence[str],
    routes: Sequence[str],
    barred_holds: Collection[str],
    check_stop: Callable[[], None],
) -> _Layout:
    """Build a chart with no invented hold at the fixes `barred_holds`."""
    assumptions = Assumptions()
    first = airport.runways[runways[0]].runway
    plane = Plane(Position(round(first.latitude, 6), round(first.longitude, 6)))
    draft = ChartDraft(airport, plane, assumptions)
    aliases = find_fix_aliases(airport, runways, plane)
    rates = _rates_by_route_and_runway(airport)
    totals: dict[str, float] = defaultdict(float)
    for (route, _), rate in rates.items():
        totals[route] += rate
    branches: list[DraftBranch] = []
    by_runway = {runway: branches_to(draft, runway, routes, aliases) for runway in runways}
    drop_sidesteps(draft, by_runway)
    for runway, to_runway in by_runway.items():
        check_stop()
        # The busiest routes have the first choice of downwinds and holds.
        to_runway.sort(key=lambda branch: -totals[branch.route])
        add_point_merges(draft, to_runway)
        FinalBuilder(draft, runway, to_runway).join_all()
        branches += to_runway
    holds.choose_holds(draft, branches, barred_holds)
    for branch in branches:
        branch.steps = list(profile.propagate_upper_limits(branch.steps))
    points = find_points(draft, branches)
    add_lead_ins(draft, branches, points)
    stagger_turns_onto_final(draft, branches)
    for branch in branches:
        holds.limit_hold_altitude(draft, branch)
        branch.steps = list(profile.propagate_upper_limits(branch.steps))

    # A route prefers its first branch: to the runway of the file's traffic, or else the nearest.
    branches.sort(
        key=lambda branch: (-rates[branch.route, branch.runway], _remoteness_nm(draft, branch))
    )
    chart, keys = _ChartAssembler(draft, points, branches).build_chart()
    chart = align_published_patterns(draft, limit_low_speeds(chart))
    busiest_first = sorted(keys.values(), key=lambda key: -totals.get(key.route or "", 0))
    paths = [list(chart.keys_from(key)) for key in busiest_first]
    chart = fit_invented_parts(draft, chart, paths, check_stop)
    for branch, key in keys.items():
        note_differences(draft, chart, key, branch)
    overlaps = find_overlaps(draft, chart)
    # A stack at which several procedures end is a landmark, and stays where it is.
    movable = frozenset(
        hold.fix
        for hold, overlap_nm in overlaps.holds.items()
        if hold.invented
        and overlap_nm > _MAX_OVERLAP_TO_STAY_NM
        and len({each.procedure for each in branches if each.hold == hold.fix}) == 1
    )
    route_rates = _route_rates(draft, totals, {each.route for each in branches})
    return _Layout(AirportChart(chart, route_rates, assumptions), len(overlaps.names), movable)


def _route_rates(
    draft: ChartDraft, totals: Mapping[str, float], charted: Collection[str]
) -> dict[str, float]:
    """Return the traffic of each of the `charted` routes, and note the traffic that has none."""
    rates = dict.fromkeys(sorted(charted), 0.0)
    for route, rate in totals.items():
        taken_by = route if route in rates else draft.repeated_routes.get(route)
        if taken_by is not None:
            rates[taken_by] += rate
        elif rate:
            draft.assume(
                "Some of the file's traffic is left out, as its routes are not on this chart: {}.",
                f"{route} ({rate:g} an hour)",
                leading=True,
            )
    return rates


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

    def __init__(
        self,
        draft: ChartDraft,
        points: Mapping[Tail, Sequence[DraftBranch]],
        branches: Sequence[DraftBranch],
    ) -> None:
        self._draft = draft
        self._points = points
        self._branches = branches
        self._profile_at: dict[Tail, profile.ProfilePoint] = {}
        self._names = _name_points(points)
        self._published_segments = {
            (draft.original(start.fix), draft.original(end.fix))
            for branch in branches
            for start, end in pairwise(branch.published)
        }

    def build_chart(self) -> tuple[Chart, dict[DraftBranch, TrackKey]]:
        """Return the chart, and the key of each branch's first track."""
        draft = self._draft
        # Inner points come first, because a profile is calculated from the next point inward.
        points = [self._build_point(tail) for tail in sorted(self._points, key=len)]
        tracks = {}
        hold_altitudes_ft = {}
        for branch in self._branches:
            tracks[branch], profile_points = self._build_track(branch, branch.steps)
            for waypoint, *_ in profile_points:
                if waypoint.fix == branch.hold:
                    hold_altitudes_ft[branch] = waypoint.altitude
        patterns = holds.build_holds(draft, hold_altitudes_ft)
        tracks_by_route: dict[str, list[Track]] = defaultdict(list)
        for branch, track in tracks.items():
            holding = track.replace(hold=branch.hold, pattern=patterns[branch].name)
            tracks_by_route[branch.route].append(holding)
        wind = draft.airport.wind or Wind()
        _note_general_assumptions(draft, wind)
        transition_ft, transition_note = transition_altitude(draft.airport)
        draft.assume(transition_note)
        fixes = dict.fromkeys(fix for branch in self._branches for fix in branch.fixes)
        runways = dict.fromkeys(branch.runway for branch in self._branches)
        routes = (
            ChartRoute(name, tuple(tracks_by_route[name])) for name in sorted(tracks_by_route)
        )
        chart = Chart(
            tuple(map(draft.fix, fixes)),
            tuple(reversed(points)),
            tuple(routes),
            holds=tuple(dict.fromkeys(patterns.values())),
            runways=tuple(draft.airport.runways[name].runway for name in runways),
            wind=wind,
            centre=draft.plane.centre,
            transition_altitude=transition_ft,
        )
        return chart, {each: TrackKey(each.route, track.to) for each, track in tracks.items()}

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
        leading = max(branches, key=lambda branch: (len(branch.schemes), branch.hold == tail[0]))
        leg, profile_points = self._build_track(leading, steps)
        start = profile_points[0]
        self._profile_at[tail] = start
        spacing = _FINAL_SPACING if start.to_go_nm <= FINAL_LENGTH_NM else _OUTER_SPACING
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
        for index, (start, after) in enumerate(pairwise(steps[: len(own_steps) + 1])):
            if self._is_invented(start.fix, after.fix):
                marked = profile_points[index].waypoint.replace(invented=True)
                profile_points[index] = profile_points[index]._replace(waypoint=marked)
        own_fixes = {step.fix for step in own_steps}
        schemes = tuple(each for each in branch.schemes if each.fix in own_fixes)
        waypoints = tuple(each.waypoint for each in profile_points)
        return Track(self._names[next_point], waypoints, schemes), [*profile_points, end]

    def _is_invented(self, start: str, end: str) -> bool:
        """Return whether a segment is in no procedure, and is not on the final approach."""
        segment = self._draft.original(start), self._draft.original(end)
        is_on_final = self._draft.final_fixes.issuperset(segment)
        return segment not in self._published_segments and not is_on_final


def _note_general_assumptions(draft: ChartDraft, wind: Wind) -> None:
    for sentence in profile.ASSUMPTIONS:
        draft.assume(sentence)
    draft.assume(
        f"The import set {_OUTER_SPACING.miles:g} NM at merge points, "
        f"{_FINAL_SPACING.miles:g} NM on final, and ICAO's wake distances. The Separation tab "
        "shows the values in use."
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
