"""The stages of a descent. From each to the next the barriers weaken and the soft step narrows."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from solvers.classic.descent.options import DESCENT_OPTIONS
from solvers.classic.descent.terms import ConstraintTerms
from solvers.classic.one_point import separation_table
from solvers.model.scenario import Scenario

_LAST_WEIGHT = 1e-6
_LAST_WIDTH_S = 0.5
_MIN_STAGES = 6
_DEFAULT_INTERVAL_S = 60.0


def typical_interval(scenario: Scenario) -> float:
    """Return the mean of the intervals in the scenario's separation table, in seconds."""
    table, _ = separation_table(scenario)
    return float(table.sum() / np.count_nonzero(table)) if table.any() else _DEFAULT_INTERVAL_S


def cost_unit(scenario: Scenario) -> float:
    """Return the typical cost of moving one aircraft by up to one separation interval.

    The barrier weight and the step's height are multiples of this, so that one setting suits
    criteria whose costs differ by orders of magnitude.
    """
    reach = max(typical_interval(scenario), _DEFAULT_INTERVAL_S)
    penalty = np.abs(scenario.criterion(np.linspace(-reach, reach, 61))).max()
    weights = np.maximum(scenario.early_weights, scenario.late_weights)
    unit = float(penalty * weights.sum() / max(len(scenario), 1))
    return unit if unit > 1e-100 else 1.0


def stages(scenario: Scenario, options: Mapping[str, Any]) -> tuple[ConstraintTerms, ...]:
    """Return the terms of each stage, first to last, for the values in `options`.

    `options` has the names of `DESCENT_OPTIONS`. Those left out take their defaults.
    """
    chosen: dict[str, Any] = {**{each.name: each.default for each in DESCENT_OPTIONS}, **options}
    weight = chosen["barrier_weight"]
    reduction = chosen["reduction"]
    width = chosen["width"]
    count = max(math.ceil(math.log(_LAST_WEIGHT / weight, reduction)) + 1, _MIN_STAGES)
    unit = cost_unit(scenario)
    height = unit * chosen["height"]
    widths = np.geomspace(width, min(width, _LAST_WIDTH_S), count).tolist()
    return tuple(
        ConstraintTerms(
            chosen["constraints"], unit * weight * reduction**stage, height, stage_width
        )
        for stage, stage_width in enumerate(widths)
    )
