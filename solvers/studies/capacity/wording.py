"""The peak-hour study's findings as sentences, for the window, the terminal and the report.

Where a function takes `level`, that is the share of samples that must be safe, from 0 to 1.
"""

import math
from collections.abc import Sequence

from solvers.model.routes import Hold, Stretch
from solvers.model.scenario import Scenario
from solvers.studies.capacity.allowance import MAX_ALLOWANCE_S, AllowanceEstimate
from solvers.studies.capacity.designs import has_stretches
from solvers.studies.capacity.estimates import Capacity
from solvers.studies.capacity.samples import SchemePlace, leg_name
from solvers.studies.capacity.study import CapacityCurve, CapacityStudy


def ceiling_note(design: Scenario) -> str:
    """Explain what the theoretical ceiling of `design` means."""
    basis = (
        "the demand that keeps the busiest point full at the mean separation in random order, "
        "with the traffic best divided among its branches"
        if len(design.points) > 1
        else "3600 s over the mean separation in random order"
    )
    return (
        f"The ceiling is {basis}. Reordering, or a queue that spills past the end of a short "
        "study, can exceed it."
    )


def rate_text(capacity: Capacity, study: CapacityStudy) -> str:
    """Format a capacity as "32", or as "below 20" or "44 or more" outside the demands studied."""
    if capacity.rate is None:
        return f"below {study.rates[0]:g}"
    if capacity.rate == study.rates[-1]:
        return f"{capacity.rate:g} or more"
    return f"{capacity.rate:g}"


def interval_text(capacity: Capacity, study: CapacityStudy) -> str:
    """Format the 95 % interval of a capacity, such as "30 to 34"."""
    low = rate_text(Capacity(capacity.low, None, None), study)
    high = rate_text(Capacity(capacity.high, None, None), study)
    return low if low == high else f"{low.removesuffix(' or more')} to {high}"


def comparison_text(curve: CapacityCurve, level: float) -> str:
    """Give the capacity's interval, the capacity without reordering, and the ceiling."""
    study = curve.study
    capacity = curve.capacity(level)
    in_turn = rate_text(curve.capacity(level, "safe_in_turn"), study)
    return (
        f"95 % interval: {interval_text(capacity, study)} · first come, first served: {in_turn} "
        f"· ceiling: {study.source.ceiling:.1f}"
    )


def basis_text(curve: CapacityCurve, level: float) -> str:
    """Say how the capacity is defined, and on how many samples it rests."""
    study = curve.study
    counts = sorted({point.samples for point in curve.points} or {0})
    samples = f"{counts[0]}" if len(counts) == 1 else f"about {counts[-1]}"
    undecided = sum(point.undecided for point in curve.points)
    text = (
        f"The highest demand studied at which {level * 100:g} % of {samples} samples of "
        f"{study.duration / 60:g} min have a safe schedule."
    )
    if undecided:
        text += f" Undecided, and not counted as safe: {undecided}."
    return text


def delays_text(curve: CapacityCurve) -> str:
    """Say which samples the delays cover, and how many of their schedules are not proved."""
    unproved = sum(point.unproved for point in curve.points)
    proof = f"{unproved:,} of their schedules are good but not proved optimal."
    return (
        f"Delays are those of the safe samples; {proof if unproved else 'all are proved optimal.'}"
    )


def allowance_text(rate: float, allowance: AllowanceEstimate) -> str:
    """Say how much extra stretch the demand `rate` (aircraft an hour) needs."""
    if allowance.seconds == math.inf:
        return f"{rate:g} an hour is not carried by any allowance tried, up to {MAX_ALLOWANCE_S} s."
    high = f"to {allowance.high:g} s" if allowance.high < math.inf else "s or more"
    extra = f"{allowance.seconds:g} s more stretch on every route"
    need = extra if allowance.seconds else "no more stretch"
    return f"{rate:g} an hour needs {need} (95 % interval: {allowance.low:g} {high})."


def scheme_names(design: Scenario) -> dict[SchemePlace, str]:
    """Return a distinct label for each delay scheme on the routes and legs of `design`."""
    names: dict[SchemePlace, str] = {}
    owners: list[tuple[str, Sequence[Stretch | Hold]]] = [
        (r.name, r.schemes) for r in design.routes
    ]
    owners += [(leg_name(p.name, p.leg.to), p.leg.schemes) for p in design.points if p.leg]
    for owner, schemes in owners:
        for place, scheme in enumerate(schemes):
            name = f"{owner} {scheme.name or ('hold' if isinstance(scheme, Hold) else 'stretch')}"
            names[owner, place] = f"{name} {place + 1}" if name in names.values() else name
    return names


def schemes_text(curve: CapacityCurve, level: float) -> str:
    """Give the capacity by speed alone, and with any stretches and holds of the design."""
    speed, stretches, everything = (
        rate_text(curve.capacity(level, kind), curve.study)
        for kind in ("safe_by_speed", "safe_without_holds", "safe")
    )
    design = curve.study.source.design
    parts = [f"Speed only: {speed}"]
    if has_stretches(design):
        parts.append(f"with stretches: {stretches}")
    if any(route.hold for route in design.routes):
        parts.append(f"with holds: {everything}")
    return " · ".join(parts)
