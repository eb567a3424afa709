"""The named operations that a capacity study offers, and how a study adopts an operation.

The manual says how each was obtained.
"""

import dataclasses
import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from solvers.model.study.settings import Limits, Measurement, Operation
from solvers.model.study.study import Study
from solvers.validation import ScenarioError, quote


class NamedOperation(NamedTuple):
    """An `operation` that is offered by name, and the airports whose spacing it `resembles`."""

    operation: Operation
    resembles: tuple[str, ...]


def measured_operation(source: Measurement) -> Operation:
    """Return the operation that delivers the gaps of `source`, with the default planner.

    Gaps at the runway already hold the effects of wrong estimates and of the spacing upstream. The
    operation therefore has no drift, and adds its buffer at final points only.
    """
    return Operation(
        drift=0,
        delivery=source.delivery,
        buffer=source.buffer,
        buffer_at_merges=False,
        source=source,
    )


_HEATHROW = Measurement(
    recording="Heathrow, 1 to 10 May 2019 (OpenSky Network)",
    landings=6397,
    gaps=3686,
    gap=94.5,
    buffer=10.5,
    delivery=6.0,
    assumed="RECAT-EU separation, with 35 % class B and 65 % class D",
)

OPERATIONS: Mapping[str, NamedOperation] = MappingProxyType(
    {
        "cautious": NamedOperation(Operation(), ("Zurich", "Schiphol")),
        "tight": NamedOperation(measured_operation(_HEATHROW), ("Heathrow",)),
    }
)
"""The named operations. The first is the default."""


def name_of(operation: Operation) -> str | None:
    """Return the name under which `operation` is offered; None if it is not one of `OPERATIONS`."""
    return next((name for name, each in OPERATIONS.items() if each.operation == operation), None)


def is_operation_open(study: Study) -> bool:
    """Return whether the user has yet to choose, measure or edit the operation of `study`."""
    return not study.operation_chosen and study.operation == Operation()


def closest_pairs_infringed(operation: Operation) -> float:
    """Return the share of the pairs planned at the minimum plus the buffer that fall below it."""
    if operation.delivery == 0:
        return 0
    return math.erfc(operation.buffer / (2 * operation.delivery)) / 2


def own_infringed_limit(operation: Operation) -> float:
    """Return a limit on the share of infringed intervals that `operation` keeps in a long queue.

    It is the default limit, unless the operation needs more.
    """
    with_margin = math.ceil(100 * closest_pairs_infringed(operation) + 1) / 100
    return max(with_margin, Limits().infringed)


def with_operation(study: Study, operation: Operation | str) -> Study:
    """Return `study` with another operation, marked as the user's choice.

    Parameters
    ----------
    study
        The study to change. Its limit on infringed intervals becomes the operation's own, unless
        the user has set another.
    operation
        An operation, or a name in `OPERATIONS`.

    Raises
    ------
    ScenarioError
        If there is no operation of that name.
    """
    if isinstance(operation, str):
        if operation not in OPERATIONS:
            names = ", ".join(OPERATIONS)
            raise ScenarioError(f"there is no operation {quote(operation)}; there are: {names}")
        operation = OPERATIONS[operation].operation
    limits = study.limits
    if limits.infringed in (Limits().infringed, own_infringed_limit(study.operation)):
        limits = dataclasses.replace(limits, infringed=own_infringed_limit(operation))
    return study.replace(operation=operation, operation_chosen=True, limits=limits)


def with_measurement(study: Study, measured: Operation) -> Study:
    """Return `study` with the operation `measured`, as `with_operation` does.

    A recording does not show the planner's horizon and freeze, so they stay as they are.
    """
    planner = study.operation
    operation = dataclasses.replace(measured, horizon=planner.horizon, freeze=planner.freeze)
    return with_operation(study, operation)
