"""Sentences that name a study's operation, and say whether it was measured or assumed."""

from solvers.model.study.operations import OPERATIONS, closest_pairs_infringed, name_of
from solvers.model.study.settings import Limits, Operation
from solvers.studies.capacity.operated.changes import listed

TWO_FIGURES = (
    "The landing rate, which airports quote, needs a queue that never empties. Operated capacity "
    "is the demand sustained within the limits on delay and diversions."
)
DEPARTURES = "Departures are not modelled, except as they widen a measured gap."


def operation_title(operation: Operation) -> str:
    """Name `operation` in a few words, such as "Tight, like Heathrow"."""
    if (name := name_of(operation)) is not None:
        return f"{name.capitalize()}, like {listed(OPERATIONS[name].resembles)}"
    return "Measured" if operation.is_measured else "Own settings"


def operation_text(operation: Operation) -> str:
    """Name `operation` in one line, with where it was measured, or that it is assumed."""
    if operation.source is None or not operation.is_measured:
        return f"{operation_title(operation)}: assumed, not measured"
    if name_of(operation) is None:
        return f"Measured from {operation.source.recording}"
    return f"{operation_title(operation)}: measured from {operation.source.recording}"


def provenance_text(operation: Operation) -> str:
    """Say in a paragraph which settings of `operation` were measured, and from what."""
    source = operation.source
    if source is None:
        text = "The operation is assumed, not measured."
        if (name := name_of(operation)) is not None:
            airports = listed(OPERATIONS[name].resembles)
            text += f" It is “{name}”, whose buffer is about what {airports} deliver."
        return f"{text} A review of the airport's recorded landings would measure it."
    if not operation.is_measured:
        return (
            f"The operation is assumed. It was changed by hand from the buffer of "
            f"{source.buffer:g} s and the delivery error of {source.delivery:g} s that were "
            f"measured from {source.recording}."
        )
    counted_from = f" The buffer is counted from {source.assumed}." if source.assumed else ""
    return (
        f"The buffer and the delivery error were measured from {source.recording}: "
        f"{source.landings:,} landings, with {source.gaps:,} gaps under pressure that average "
        f"{source.gap:g} s.{counted_from} They may not hold at another airport or on other days. "
        "The other settings are assumed."
    )


def inconsistency_text(operation: Operation, limits: Limits) -> str:
    """Warn if `operation` cannot keep the limit on infringed intervals in a queue; else empty."""
    share = closest_pairs_infringed(operation)
    if share <= limits.infringed:
        return ""
    return (
        f"This buffer and delivery error infringe {100 * share:.0f} % of the intervals in a "
        f"queue, against a limit of {100 * limits.infringed:.3g} %, so the landing rate breaks "
        "that limit."
    )
