"""Sentences that say what each design buys against the baseline."""

import math

from solvers.model.clock import format_duration
from solvers.studies.capacity.operated.changes import listed
from solvers.studies.capacity.operated.comparison import DesignComparison
from solvers.studies.capacity.operated.performance import LimitKind
from solvers.studies.capacity.operated.study import OperatedFindings
from solvers.studies.capacity.operated.wording import figure_text, rate_text

_MAX_NAMED_CHANGES = 3


def comparison_lines(findings: OperatedFindings) -> list[str]:
    """Return a line for each design that has been compared with the baseline."""
    comparisons = findings.comparisons
    if len(comparisons) == 1:
        return [comparison_text(comparisons[0])]
    return [f"{each.design.name}: {comparison_text(each)}" for each in comparisons]


def comparison_basis_text(findings: OperatedFindings) -> str:
    """Name the baseline and the demand of the comparison; empty until there is one."""
    if not findings.comparisons:
        return ""
    return (
        f"The baseline is “{findings.study.baseline}”. Every design flies the same aircraft at "
        f"{findings.compared_at:.4g} an hour. The delays leave out diverted aircraft."
    )


def comparison_text(comparison: DesignComparison) -> str:
    """Say what a design's changes buy, and what the run is too short to tell."""
    if not comparison.changes:
        return "It is the same design as the baseline."
    subject = _subject(comparison)
    demand = f"at {comparison.demand:.4g} an hour"
    if comparison.flies_alike:
        return (
            f"{_capitalised(subject)} makes no difference in this run, either to the delay "
            f"{demand} or to the capacity."
        )
    effects = _sure_effects(comparison, demand)
    if not effects:
        return (
            f"The run is too short to tell the two designs apart. {_capitalised(subject)} gives a "
            f"mean delay {demand} of {_delays(comparison)}, and a capacity of "
            f"{_capacities(comparison)}. Run more hours."
        )
    if comparison.capacity_gain == 0:
        effects.append(f"leaves capacity at {rate_text(comparison.design.capacity)}")
    *others, last = effects
    predicate = f"{', '.join(others)}, and {last}" if others else last
    text = f"{_capitalised(subject)} {predicate}."
    if not comparison.sure_gain(LimitKind.DELAY) and round(comparison.delay_saved.value):
        text += f" The run is too short to tell the delays apart: {_delays(comparison)}."
    if comparison.capacity_gain and not comparison.is_capacity_gain_sure:
        text += f" The run is too short to tell the capacities apart: {_capacities(comparison)}."
    return text


def _subject(comparison: DesignComparison) -> str:
    first, *others = comparison.changes
    if not others:
        return first
    if len(comparison.changes) <= _MAX_NAMED_CHANGES:
        return f"{first}, together with {listed(others)},"
    return f"{first}, together with {len(others)} other changes,"


def _sure_effects(comparison: DesignComparison, demand: str) -> list[str]:
    before, after = comparison.baseline, comparison.design
    effects = []
    saved_s = round(comparison.delay_saved.value)
    if saved_s and comparison.sure_gain(LimitKind.DELAY):
        verb = "saves" if saved_s > 0 else "costs"
        effects.append(f"{verb} {format_duration(abs(saved_s))} for each aircraft {demand}")
    # A design can shorten the delay by diverting more aircraft, so that must be said beside it.
    shares = [each.at_demand.unplaced.value for each in (before, after)]
    if comparison.sure_gain(LimitKind.UNPLACED) and max(shares) > after.capacity.limits.unplaced:
        old, new = (figure_text(LimitKind.UNPLACED, round(share, 3)) for share in shares)
        diverts = f"diverts {new} in place of {old}"
        effects.append(diverts if effects else f"{diverts} {demand}")
    if comparison.is_capacity_gain_sure:
        verb = "raises" if comparison.capacity_gain > 0 else "lowers"
        effects.append(
            f"{verb} capacity from {rate_text(before.capacity)} to {rate_text(after.capacity)}"
        )
    return effects


def _delays(comparison: DesignComparison) -> str:
    old, new = (
        format_duration(round(each.at_demand.delay.value))
        for each in (comparison.baseline, comparison.design)
    )
    saved = comparison.delay_saved
    if math.isinf(saved.high):
        return f"{new} against {old}"
    chance = format_duration(math.ceil(saved.high - saved.value))
    return f"{new} against {old} (chance alone can give {chance})"


def _capacities(comparison: DesignComparison) -> str:
    new, old = rate_text(comparison.design.capacity), rate_text(comparison.baseline.capacity)
    return f"{new} against {old}"


def _capitalised(words: str) -> str:
    return words[0].upper() + words[1:]
