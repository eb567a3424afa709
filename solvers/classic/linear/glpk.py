"""A safe wrapper around the GLPK simplex solver. No other module calls GLPK.

GLPK aborts the whole process on bad arguments and may call a problem with a NaN "optimal", so
everything is checked here first. It also holds the GIL, so it runs a few pivots at a time.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import swiglpk as glp

from solvers.arrays import Floats, Ints

# The pivots in one call times the rows and columns, since a pivot's time grows with that size.
_WORK_PER_CALL = 600_000
_ROWS_BETWEEN_STOP_CHECKS = 4096


@dataclass(frozen=True, eq=False)
class Programme:
    """A linear programme: minimise costs·y, with lower ≤ y ≤ upper and y[plus] − y[minus] ≥ least.

    `plus`, `minus` and `least` have an entry for each row. Building one raises `ValueError` if the
    lengths disagree, a number is not finite, or a row does not join two different variables.
    """

    costs: Floats
    lower: Floats
    upper: Floats
    plus: Ints
    minus: Ints
    least: Floats

    def __post_init__(self) -> None:
        size = len(self.costs)
        rows = len(self.least)
        bounds_match = len(self.lower) == size and len(self.upper) == size
        rows_match = len(self.plus) == rows and len(self.minus) == rows
        if not (bounds_match and rows_match):
            raise ValueError("the arrays of a linear programme differ in length")
        if not np.isfinite(np.concatenate([self.costs, self.lower, self.upper, self.least])).all():
            raise ValueError("a linear programme must have finite numbers only")
        columns = np.concatenate([self.plus, self.minus])
        if ((columns < 0) | (columns >= size)).any() or (self.plus == self.minus).any():
            raise ValueError("a row must join two different variables of the linear programme")


def minimise(programme: Programme, should_stop: Callable[[], bool]) -> tuple[Floats | None, int]:
    """Solve `programme`, and return an optimal vertex and the number of pivots.

    The vertex is None if there is no optimum, or if `should_stop` returned true first.
    """
    if (programme.lower > programme.upper).any():
        return None, 0
    if len(programme.least) == 0:
        return np.where(programme.costs < 0, programme.upper, programme.lower), 0
    problem = glp.glp_create_prob()
    try:
        _add_columns(problem, programme)
        if not (_add_rows(problem, programme, should_stop) and _run_simplex(problem, should_stop)):
            return None, glp.glp_get_it_cnt(problem)
        columns = range(1, len(programme.costs) + 1)
        vertex = np.array([glp.glp_get_col_prim(problem, column) for column in columns])
        return np.clip(vertex, programme.lower, programme.upper), glp.glp_get_it_cnt(problem)
    finally:
        glp.glp_delete_prob(problem)


def _add_columns(problem: Any, programme: Programme) -> None:
    # GLPK's tolerances are absolute, so it sees costs of one fixed size.
    costs = programme.costs / (np.abs(programme.costs).max() or 1) * 1000
    columns = zip(costs.tolist(), programme.lower.tolist(), programme.upper.tolist(), strict=True)
    glp.glp_add_cols(problem, len(costs))
    for column, (cost, lower, upper) in enumerate(columns, start=1):
        kind = glp.GLP_FX if lower == upper else glp.GLP_DB
        glp.glp_set_col_bnds(problem, column, kind, lower, upper)
        glp.glp_set_obj_coef(problem, column, cost)
        # With every variable on its cheaper bound, the dual simplex needs no first phase.
        glp.glp_set_col_stat(problem, column, glp.GLP_NU if cost < 0 else glp.GLP_NL)


def _add_rows(problem: Any, programme: Programme, should_stop: Callable[[], bool]) -> bool:
    """Add the rows to `problem`. Return False if stopped before all were added."""
    columns = glp.intArray(3)
    signs = glp.doubleArray(3)
    signs[1], signs[2] = 1.0, -1.0
    rows = zip(
        programme.plus.tolist(), programme.minus.tolist(), programme.least.tolist(), strict=True
    )
    glp.glp_add_rows(problem, len(programme.least))
    for row, (plus, minus, least) in enumerate(rows, start=1):
        if row % _ROWS_BETWEEN_STOP_CHECKS == 0 and should_stop():
            return False
        columns[1], columns[2] = plus + 1, minus + 1
        glp.glp_set_mat_row(problem, row, 2, columns, signs)
        glp.glp_set_row_bnds(problem, row, glp.GLP_LO, least, 0.0)
    return True


def _run_simplex(problem: Any, should_stop: Callable[[], bool]) -> bool:
    """Run the dual simplex method. Return whether it reached an optimum."""
    settings = glp.glp_smcp()
    glp.glp_init_smcp(settings)
    settings.msg_lev, settings.meth = glp.GLP_MSG_OFF, glp.GLP_DUALP
    size = glp.glp_get_num_rows(problem) + glp.glp_get_num_cols(problem)
    settings.it_lim = max(_WORK_PER_CALL // size, 10)
    while (code := glp.glp_simplex(problem, settings)) == glp.GLP_EITLIM:
        if should_stop():
            return False
    return bool(code == 0 and glp.glp_get_status(problem) == glp.GLP_OPT)
