"""The operated study's findings as sentences, for the window, the terminal and the report."""

from solvers.model.study.pattern import Pattern
from solvers.model.study.settings import Limits
from solvers.model.study.study import Study
from solvers.studies.capacity.operated.operation_wording import inconsistency_text
from solvers.studies.capacity.operated.performance import LimitKind, Strain
from solvers.studies.capacity.operated.remedies import Remedies
from solvers.studies.capacity.operated.search import RATE_STEP, OperatedCapacity
from solvers.studies.capacity.operated.study import OperatedFindings
from solvers.studies.capacity.operated.trial import WARM_UP_HOURS, Trial
from solvers.traffic.day import MAX_SHIFT_S

METHOD = (
    "The planner re-plans as aircraft come into view, seeking to place them all and then the least "
    "delay; its plans keep every rule but are not proved optimal. An aircraft that it cannot place "
    "is diverted. An infringed interval is one that a controller must restore, and the delay of "
    "doing so is counted. Capacity is found to 0.5 an hour. Its interval covers the chance of the "
    "traffic and the errors, but not a wrong assumption. Weather is not modelled."
)


def rate_text(found: OperatedCapacity) -> str:
    """Format a capacity as "24.5", or as "below 20" or "44 or more" outside the demands run."""
    return _format_rate(found, found.rate)


def interval_text(found: OperatedCapacity) -> str:
    """Format the 95 % interval of a capacity, such as "21.5 to 25"."""
    low, high = _format_rate(found, found.low), _format_rate(found, found.high)
    return low if low == high else f"{low.removesuffix(' or more')} to {high}"


def limit_text(strain: Strain) -> str:
    """Name a limit and its place, such as "mean delay at 27R"."""
    if strain.stack is not None:
        return f"{strain.limit.label} of {strain.stack.name}"
    route = f" on route {strain.route}" if strain.route else ""
    return f"{strain.limit.label}{route}" + (f" at {strain.point}" if strain.point else "")


def strain_text(strain: Strain) -> str:
    """Name a limit and its place, with the figure reached and the figure allowed."""
    figure, allowed = (figure_text(strain.limit, v) for v in (strain.figure.value, strain.allowed))
    return f"{limit_text(strain)}, {figure} against a limit of {allowed}"


def figure_text(limit: LimitKind, value: float) -> str:
    """Format a `value` of the figure `limit`: in seconds for the delay, and else in per cent."""
    return f"{value:.0f} s" if limit is LimitKind.DELAY else f"{100 * value:.3g} %"


def bottleneck_text(found: OperatedCapacity) -> str:
    """Say which limit breaks just above the capacity, or else which is nearest."""
    if found.beyond is None:
        return f"No limit is reached. The nearest is {strain_text(found.bottleneck)}."
    return (
        f"The limit that binds, at {found.beyond.rate:g} an hour: {strain_text(found.bottleneck)}."
    )


def throughput_text(rate: float | None) -> str:
    """Format a landing rate with a queue that never empties, such as "38.1"."""
    return "…" if rate is None else f"{rate:.1f}"


def cautions(findings: OperatedFindings) -> list[str]:
    """Return the warnings that belong beside the capacity: of a short run, and of its settings."""
    trial = findings.study.trial
    texts = (short_run_text(findings), inconsistency_text(trial.operation, trial.limits))
    return [text for text in texts if text]


def short_run_text(findings: OperatedFindings) -> str:
    """Warn if the run is shorter than usual and its capacity is vague; else return nothing."""
    trial, found = findings.study.trial, findings.capacity
    if found is None or findings.study.rates or trial.hours >= Study().hours:
        return ""
    if (found.high or 0) - (found.low or 0) <= RATE_STEP:
        return ""
    return (
        f"A run of {trial.hours:g} h is too short to tell capacities apart in the range "
        f"{interval_text(found)}: after a change of settings, a move within it may be chance."
    )


def beside_text(findings: OperatedFindings) -> str:
    """Give the capacity's interval, the capacity without reordering, and the ceiling."""
    parts = [f"ceiling: {findings.study.ceiling:.1f}"]
    if findings.in_turn is not None:
        parts.insert(0, f"first come, first served: {rate_text(findings.in_turn)}")
    if findings.capacity is not None:
        parts.insert(0, f"95 % interval: {interval_text(findings.capacity)}")
    return " · ".join(parts)


def meaning_text(findings: OperatedFindings) -> str:
    """Explain the capacity to the reader of a report; empty until it is found."""
    if (found := findings.capacity) is None:
        return ""
    text = (
        "Operated capacity is the highest demand that can be kept up within the limits. "
        f"Its 95 % interval is {interval_text(found)}."
    )
    if (point := found.at_capacity) is not None:
        text += (
            f" At that demand the mean delay is {point.delay.value:.0f} s, one aircraft in twenty "
            f"waits over {point.p95_delay:.0f} s, and {100 * point.unplaced.value:.1f} % are "
            "diverted."
        )
    return text


def costs_text(findings: OperatedFindings) -> str:
    """Return the caption of the diagram that steps down from the ceiling to the capacity."""
    return (
        f"The ceiling of {findings.study.ceiling:.1f} is an endless queue at the minimum "
        "intervals, in random order. Each step adds one handicap to those on its left. "
        "A step of 0.5 may be chance."
    )


def remedies_text(found: Remedies, limits: Limits) -> str:
    """Say whether the demand is carried within `limits`, and whether longer schemes help."""
    demand = f"{found.present.rate:g} an hour"
    worst = strain_text(found.present.worst(limits))
    if found.carried:
        return f"{demand} is carried as things are. The nearest limit is {worst}."
    text = f"{demand} fails on {worst}."
    remedies = list(found.by_means.values())
    if not remedies:
        return f"{text} There are no routes to lengthen."
    if any(each is None or each.scenario is not None for each in remedies):
        return f"{text} To carry it, make all the changes in one column."
    left = min((each.strain for each in remedies if each), key=lambda strain: strain.load)
    advice = "a larger buffer" if left.limit is LimitKind.INFRINGED else "shorter intervals"
    return (
        f"{text} Longer delay schemes cannot carry this demand. With the longest that were tried, "
        f"it still fails on {strain_text(left)}. It needs {advice}, or a looser limit."
    )


def day_text(findings: OperatedFindings) -> str:
    """Say how far the scenario's own day of traffic can grow; empty with generated traffic."""
    trial = findings.study.trial
    found = findings.capacity
    grown = findings.grown
    if trial.day is None or found is None:
        return ""
    text = f"The day has {trial.day.rate:.1f} an hour"
    if trial.day.hours < WARM_UP_HOURS:
        minutes = f"{60 * trial.day.hours:.0f} min"
        text = f"A day of only {minutes} from an empty sky overstates the capacity. {text}"
    if found.rate is not None:
        growth = trial.day.growth_at(found.rate)
        text += f", and {'can grow' if growth >= 0 else 'must shrink'} by {abs(growth):.0f} %"
    if grown is None:
        return f"{text}."
    size = f"Grown by {findings.study.growth:g} %" if findings.study.growth else "As it is,"
    if grown.meets(trial.limits):
        return f"{text}. {size} it keeps every limit."
    return f"{text}. {size} it fails on {strain_text(grown.worst(trial.limits))}."


def gain_text(findings: OperatedFindings) -> str:
    """Say how much capacity reordering gains; empty until both capacities are found."""
    best, in_turn = findings.capacity, findings.in_turn
    if best is None or in_turn is None:
        return ""
    gain = (best.rate or 0) - (in_turn.rate or 0)
    verdict = f"gains {gain:g} an hour" if gain > 0 else "gains no capacity"
    return (
        f"Optimising {verdict}: {rate_text(best)} against {rate_text(in_turn)} for first come, "
        "first served, on the same traffic. A ring marks each capacity."
    )


def basis_text(trial: Trial) -> str:
    """List the main assumptions of `trial` in one line."""
    operation = trial.operation
    traffic = f"{trial.days} days" if trial.day else f"{trial.hours:g} h of traffic"
    where = "" if operation.buffer_at_merges or not _has_merges(trial) else " at final points"
    return (
        f"{traffic} · mean delay up to {trial.limits.delay:g} s · horizon "
        f"{operation.horizon / 60:.4g} min · drift {operation.drift:g} s/min · delivery error "
        f"{operation.delivery:g} s · buffer {operation.buffer:g} s{where}"
    )


def traffic_text(trial: Trial) -> str:
    """Describe the traffic of `trial` in a paragraph."""
    if trial.day is not None:
        return (
            f"The scenario's own {len(trial.day.flights):,} aircraft over {trial.day.hours:.1f} "
            f"hours, flown {trial.days:,} times with seed {trial.seed}. To grow the day, flights "
            f"are copied and moved by up to {MAX_SHIFT_S // 60} minutes; to thin it, they are left "
            "out. Rates are means over the whole day. Closures and pinned times are ignored."
        )
    pattern = trial.source.pattern
    spacing = ""
    if pattern.least_spacing:
        spacing = f", at least {pattern.least_spacing} s apart on a route"
    return (
        f"Aircraft arrive {_pattern_text(pattern)}{spacing}. Each demand runs for "
        f"{trial.hours:g} hours after a warm-up of {WARM_UP_HOURS}, with seed {trial.seed}. "
        "Closures and pinned times are ignored."
    )


def _has_merges(trial: Trial) -> bool:
    return any(point.leg for point in trial.design.points)


def _pattern_text(pattern: Pattern) -> str:
    if pattern.kind == "regular":
        return f"evenly, give or take {pattern.jitter} s"
    if pattern.kind == "banks":
        return f"in banks of {pattern.bank_length} s every {pattern.bank_period} s"
    return "at random (Poisson)"


def _format_rate(found: OperatedCapacity, rate: float | None) -> str:
    if rate is None:
        return f"below {found.points[0].rate:g}"
    if rate == found.points[-1].rate:
        return f"{rate:g} or more"
    return f"{rate:g}"
