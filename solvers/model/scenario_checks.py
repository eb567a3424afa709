"""Checks of a whole scenario against the model's limits. Each error names the value at fault."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from solvers.arrays import Ints
from solvers.validation import MAX_SPAN, MAX_WINDOW, ScenarioError, quote


def require_kind(values: Iterable[object], kind: Any, rule: str) -> None:
    """Raise `ScenarioError`, quoting `rule`, unless every value is an instance of `kind`."""
    for value in values:
        if not isinstance(value, kind):
            raise ScenarioError(f"{rule}, not {quote(value)}")


def check_windows(ids: Sequence[str], accelerate: Ints, decelerate: Ints) -> None:
    """Raise `ScenarioError` if an aircraft's window is empty or is longer than `MAX_WINDOW`.

    `accelerate` and `decelerate` are the seconds that each aircraft of `ids` can gain and lose.
    """
    widths = accelerate + decelerate
    if widths.min(initial=0) < 0:
        at = int(widths.argmin())
        raise ScenarioError(
            f"aircraft {quote(ids[at])} has no window: it must lose "
            f"{-accelerate[at]:,} s, and can lose only {decelerate[at]:,} s"
        )
    if widths.max(initial=0) > MAX_WINDOW:
        raise ScenarioError(
            f"aircraft {quote(ids[int(widths.argmax())])} has a window of {widths.max():,} s; "
            f"the limit is 6 hours ({MAX_WINDOW:,} s)"
        )


def check_span(ids: Sequence[str], nominal: Ints) -> None:
    """Raise `ScenarioError` if the `nominal` times spread over more than `MAX_SPAN` seconds."""
    if len(nominal) and (span := np.ptp(nominal)) > MAX_SPAN:
        first = ids[int(nominal.argmin())]
        last = ids[int(nominal.argmax())]
        raise ScenarioError(
            f"aircraft {quote(first)} and {quote(last)} are {span:,} s apart; "
            "the limit of a span is 31 days"
        )
