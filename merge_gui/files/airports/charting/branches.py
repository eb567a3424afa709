"""Conversion of published arrivals to draft branches, without their unusable or repeated fixes."""

import cmath
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from merge_gui.files.airports.airport import ArrivalStep, PublishedArrival
from merge_gui.files.airports.charting.draft import ChartDraft, DraftBranch
from merge_gui.files.errors import FileError
from solvers.airspace.chart.plane import angle_of

_MAX_FIX_DISTANCE_NM = 300
_MAX_STEPS = 100


def branches_to(
    draft: ChartDraft, runway: str, routes: Collection[str], aliases: Mapping[str, str]
) -> list[DraftBranch]:
    """Return a branch for each of `routes` to `runway`, noting in `draft` what is left out.

    `aliases` gives the name that replaces each duplicate fix. Raises `FileError` if no route is
    left.
    """
    airport = draft.airport
    branches: dict[str, DraftBranch] = {}
    route_by_path: dict[tuple[object, ...], str] = {}
    failure = f"none of the chosen routes has a fix within {_MAX_FIX_DISTANCE_NM} NM of {runway}"
    arrivals = [
        (name, arrival)
        for arrival in airport.arrivals
        if arrival.runway == runway
        and (name := airport.route_name(arrival.procedure, arrival.entry)) in routes
    ]
    if not arrivals:
        raise FileError(f"none of the chosen routes leads to runway {runway}")
    for name, arrival in arrivals:
        if fault := airport.fault_of(arrival):
            failure = f"{fault}; no other route leads to runway {runway}"
            sentence = (
                f"Routes left out, as a part of them cannot be read: {{}}. The cause: {fault}."
            )
            draft.assume(sentence, name, leading=True)
            continue
        steps = _usable_steps(draft, arrival, aliases)
        path = (arrival.procedure, *steps)
        for remark in arrival.remarks:
            draft.assume(remark)
        if not steps:
            draft.assume("Arrivals left out, as none of their fixes is on the chart: {}.", name)
        elif path in route_by_path or name in branches:
            draft.assume("Entries left out, as they repeat another of their procedure: {}.", name)
            draft.repeated_routes[name] = route_by_path.get(path, name)
        else:
            route_by_path[path] = name
            heading = None if arrival.heading is None else cmath.rect(1, angle_of(arrival.heading))
            steps = rename_repeated_fixes(draft, steps)
            branches[name] = DraftBranch(
                name, arrival.procedure, runway, steps, tuple(steps), heading
            )
    if not branches:
        raise FileError(failure)
    return list(branches.values())


def rename_repeated_fixes(draft: ChartDraft, steps: Sequence[ArrivalStep]) -> list[ArrivalStep]:
    """Return `steps` with each visit to a fix, except the last, moved to a copy added to `draft`.

    Holds and delay schemes refer to a fix by its name, so a name must be unique in a branch.
    """
    visits_left = Counter(step.fix for step in steps)
    renamed = []
    for step in steps:
        visits_left[step.fix] -= 1
        if visits_left[step.fix]:
            draft.assume("A fix that a route passes again has a copy for each visit: {}.", step.fix)
            step = step._replace(fix=draft.copy(step.fix, visits_left[step.fix]))
        renamed.append(step)
    return renamed


def _usable_steps(
    draft: ChartDraft, arrival: PublishedArrival, aliases: Mapping[str, str]
) -> list[ArrivalStep]:
    airport = draft.airport
    steps: list[ArrivalStep] = []
    for step in arrival.steps:
        if step.fix in aliases:
            case = f"{step.fix} is {aliases[step.fix]}"
            draft.assume("Fixes at one place are taken as one: {}.", case)
            step = step._replace(fix=aliases[step.fix])
        if step.fix not in airport.fixes:
            case = f"{step.fix} in {arrival.procedure}"
            draft.assume("Fixes left out, as the file does not define them: {}.", case)
        elif abs(draft.place(step.fix)) > _MAX_FIX_DISTANCE_NM:
            draft.assume(
                f"Fixes left out, as they are over {_MAX_FIX_DISTANCE_NM} NM away: {{}}.", step.fix
            )
        elif steps and steps[-1].fix == step.fix:
            steps[-1] = steps[-1].combine(step)
        else:
            steps.append(step)
            if step.fix in airport.estimated_fixes:
                draft.assume(
                    "Fixes that the file does not define are placed by its courses and distances, "
                    "perhaps a few NM off: {}.",
                    step.fix,
                )
    if len(steps) > _MAX_STEPS:
        draft.assume(
            f"Fixes left out, as a route keeps only its last {_MAX_STEPS}: {{}}.",
            *(step.fix for step in steps[:-_MAX_STEPS]),
        )
    return steps[-_MAX_STEPS:]
