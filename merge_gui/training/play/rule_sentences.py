"""The rules of an exercise in short sentences, for the briefing and for display during play."""

from itertools import product

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import (
    AIDS,
    ANNOUNCEMENT_LEAD_S,
    CALL_S,
    PILOT_DELAY_S,
    Scope,
)
from merge_gui.training.exercises.scoring_rules import (
    FAR_BELOW_FT,
    LEAST_NOTICE_S,
    LOW_FLYING_POINTS,
    MISSED_INTERVAL_POINTS,
    REACTION_TIME_S,
    TRIES,
    VERY_LATE_S,
    ScoringRules,
)
from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.in_progress import NUDGE_S
from merge_gui.wording import format_cost, format_count
from solvers import (
    Absolute,
    Asymmetric,
    ClassSeparation,
    Criterion,
    Hold,
    Ravine,
    Route,
    Scenario,
    ThreeZone,
    UniformSeparation,
)
from solvers.airspace import Chart
from solvers.explain.wording import join_names
from solvers.model.clock import format_duration
from solvers.model.separation import Separation
from solvers.model.topology import PointRules

_ORDER_RULES = {"route": "No overtaking within a route.", "nominal": "No overtaking."}
_MAX_ROUTE_LINES = 6
EXAM_RULE = (
    "One attempt, under your own name. You cannot pause or leave, and the time runs on if the "
    "window closes. Your instructor releases the debrief."
)


def spacing_rule(scenario: Scenario) -> str:
    """Describe the minimum intervals and the order rule of a timeline exercise."""
    return f"{_intervals_text(scenario.separation)}\n{_ORDER_RULES.get(scenario.order, '')}".strip()


def scope_spacing_rule(scenario: Scenario, chart: Chart) -> str:
    """Describe the separation in flight and at each point. Points with one rule share a line."""
    names_by_text: dict[str, list[str]] = {}
    for name, rules in scenario.rules_at.items():
        names_by_text.setdefault(_point_intervals_text(rules), []).append(name)
    minima = chart.minima
    lines = [f"In flight: {minima.miles:g} NM or {minima.feet:,.0f} ft, and any wake distance."]
    lines += [f"At {join_names(names)}: {rule}." for rule, names in names_by_text.items()]
    if scenario.between_finals:
        lines.append(f"Between runways: {scenario.between_finals} s.")
    return "\n".join(lines)


def _point_intervals_text(rules: PointRules) -> str:
    """Give the least interval for the traffic's wake classes, and then the pairs that need more."""
    separation, rows, _ = rules
    if isinstance(separation, UniformSeparation):
        return f"{separation.seconds} s"
    if not isinstance(separation, ClassSeparation):
        return "each pair of aircraft has its own interval"
    classes = separation.classes
    seconds_by_pair = {
        f"{classes[follower]} behind {classes[leader]}": separation.seconds[leader][follower]
        for leader, follower in product(sorted(set(rows)), repeat=2)
    }
    least_s = min(seconds_by_pair.values())
    wider = [
        f"{seconds} s for {pair}" for pair, seconds in seconds_by_pair.items() if seconds > least_s
    ]
    return f"{least_s} s, but {', '.join(wider)}" if wider else f"{least_s} s"


def _intervals_text(separation: Separation) -> str:
    if isinstance(separation, UniformSeparation):
        return f"At least {separation.seconds} s between any two aircraft."
    if isinstance(separation, ClassSeparation):
        lines = []
        for leader, row in zip(separation.classes, separation.seconds, strict=True):
            followers = zip(separation.classes, row, strict=True)
            intervals = ", ".join(f"{name} {seconds} s" for name, seconds in followers)
            lines.append(f"Behind {leader}: {intervals}")
        return "\n".join(lines)
    return "Each pair of aircraft has its own interval."


def cost_rule(scenario: Scenario) -> str:
    """Describe the price of being early or late."""
    weighted = [a.id for a in scenario.aircraft if (a.early_weight, a.late_weight) != (1, 1)]
    weights = f" Prices differ for {join_names(weighted)}." if weighted else ""
    return _criterion_text(scenario.criterion) + weights


def conditions(exercise: Exercise) -> list[tuple[str, str]]:
    """Return the briefing's rules as headings with texts. They reveal no event and no solution."""
    scenario, aids = exercise.scenario, exercise.aids
    scope, chart = exercise.scope, scenario.chart
    spacing = scope_spacing_rule(scenario, chart) if scope and chart else spacing_rule(scenario)
    rows = [("Separation", spacing)]
    if scope:
        rows += [("Delay", _delay_rule(scenario)), ("Pilots", _pilots_text(scope))]
    else:
        rows.append(("Cost", cost_rule(scenario)))
        if scenario.routes:
            rows.append(("Routes", _routes_text(scenario.routes)))
    if (timing := exercise.timing) is not None:
        horizon, freeze = format_duration(timing.horizon), format_duration(timing.freeze)
        text = (
            f"Aircraft appear {horizon} before their estimate and freeze {freeze} before passing."
        )
        rows.append(("Clock", text))
    if exercise.time_limit is not None:
        pauses = "." if exercise.exam else ", pauses included."
        rows.append(("Time limit", format_duration(exercise.time_limit) + pauses))
    prices = join_names([str(step.points) for step in HINT_STEPS])
    marks = f"Conflicts are {'marked' if aids.conflicts else 'not marked: find them yourself'}."
    hints = f"Hints cost {prices} points." if aids.hints else "There are no hints."
    rows.append(("Aids", _scope_aids_text(exercise, scope) if scope else f"{marks} {hints}"))
    rows.append(("Score", score_rule(exercise)))
    if exercise.exam:
        rows.insert(0, ("Exam", EXAM_RULE))
    return rows


def score_rule(exercise: Exercise) -> str:
    """Describe the pass mark, the tolerance and the charges for conduct."""
    if (rules := exercise.scoring) is None:
        return "An unsafe plan scores 0. A safe one at the least cost scores 100."
    margins = f" Up to {rules.tolerance} s over each minimum is free." if rules.tolerance else ""
    work = "session" if exercise.scope else "plan"
    lines = [f"An unsafe {work} scores 0, the best 100, and {rules.pass_mark} passes.{margins}"]
    if exercise.scope:
        lines += _scope_prices(rules)
    elif exercise.live:
        prices = (
            (
                rules.revised,
                f"revising a time with no news, once the clock has run or after {TRIES} tries",
            ),
            (rules.late, f"giving a time in the last {LEAST_NOTICE_S} s before it freezes"),
            (rules.standing, f"each minute that a conflict stands beyond {REACTION_TIME_S} s"),
        )
        lines += [f"−{price} for {fault}." for price, fault in prices if price]
    elif rules.revised:
        lines.append(
            f"You have {TRIES} tries for each aircraft, and each further one costs "
            f"{format_count(rules.revised, 'point')}. Nudges of up to {NUDGE_S} s are free."
        )
    return "\n".join(lines)


def _scope_prices(rules: ScoringRules) -> list[str]:
    prices = (
        (MISSED_INTERVAL_POINTS, "an interval missed at a point, and −1 for each second of it"),
        (rules.revised, "each needless call: refused, without effect, or replaced at once"),
        (
            rules.late,
            f"a call within {LEAST_NOTICE_S} s of the last chance; double within {VERY_LATE_S} s",
        ),
        (rules.standing, f"each minute that a conflict alert stands beyond {REACTION_TIME_S} s"),
        (LOW_FLYING_POINTS, f"keeping a distant aircraft over {FAR_BELOW_FT:,} ft below its route"),
    )
    lines = [
        "An aircraft that leaves the area, or is too high to land, fails you.",
        *(f"−{price} for {fault}." for price, fault in prices if price),
    ]
    if rules.revised or rules.late:
        lines.append("Needless or late calls cost more once they are a habit.")
    return lines


def _delay_rule(scenario: Scenario) -> str:
    weighted = [each.id for each in scenario.aircraft if each.late_weight != 1]
    weights = f" It is weighted for {join_names(weighted)}." if weighted else ""
    return f"Delay beyond the optimal controller’s costs points. Landing early is free.{weights}"


def _pilots_text(scope: Scope) -> str:
    drift = " Estimates drift at first, and settle before the first point." if scope.drift else ""
    return (
        f"Aircraft are announced {format_duration(ANNOUNCEMENT_LEAD_S)} before they enter. "
        f"A call and its read-back take {CALL_S} s, and other calls wait their turn. "
        f"The pilot acts {PILOT_DELAY_S} s after the call goes out.{drift}"
    )


def _scope_aids_text(exercise: Exercise, scope: Scope) -> str:
    aids = [title.lower() for name, title in AIDS.items() if getattr(scope, name)]
    if exercise.aids.conflicts:
        aids.append("conflict alert")
    price = f"A hint costs {HINT_STEPS[-1].points} points."
    hints = price if exercise.aids.hints else "There are no hints."
    return f"{join_names(aids).capitalize() or 'None'}. {hints}"


def _criterion_text(criterion: Criterion) -> str:
    match criterion:
        case Absolute():
            return "Each second early or late costs 1."
        case Asymmetric(k_minus=early, k_plus=late):
            return f"Each second early costs {early:g}, each second late {late:g}."
        case ThreeZone(k_minus=early, k_plus1=late, k_plus2=later, delta=delta):
            return (
                f"Each second early costs {early:g}; each second late {late:g}, "
                f"and {later:g} beyond {delta:g} s."
            )
        case Ravine(eta=eta, delta=delta, xi=xi, alpha=alpha):
            return (
                f"Up to {eta:g} s either way is free. About {(eta + delta) / 2:.0f} s costs "
                f"{format_cost(xi)}, {delta:g} s costs {format_cost(alpha * xi)}, "
                "and then the price climbs."
            )
    return criterion.summary


def _routes_text(routes: tuple[Route, ...]) -> str:
    """Describe how each route can gain or lose time. Routes with the same options share a line."""
    names_by_text: dict[str, list[str]] = {}
    for route in routes:
        names_by_text.setdefault(_route_options_text(route), []).append(route.name)
    lines = [f"{join_names(names)}: {options}." for options, names in names_by_text.items()]
    if len(lines) > _MAX_ROUTE_LINES:
        lines = [*lines[:_MAX_ROUTE_LINES], "…"]
    return "\n".join(lines)


def _route_options_text(route: Route) -> str:
    options = []
    if route.accelerate:
        options.append(f"speed up {format_duration(route.accelerate)}")
    if route.slow_down:
        options.append(f"slow down {format_duration(route.slow_down)}")
    for scheme in route.schemes:
        if isinstance(scheme, Hold):
            options.append(f"hold {scheme.laps} × {format_duration(scheme.lap)}")
        else:
            options.append(f"{scheme.name or 'stretch'} {format_duration(scheme.up_to)}")
    return ", ".join(options) or "no change of time"
