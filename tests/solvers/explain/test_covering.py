import numpy as np
from scipy.optimize import milp
from scipy.sparse import csc_array

from solvers.explain import covering
from solvers.explain.covering import CoverConstraint


def test_the_programme_has_the_32_bit_indices_that_older_scipy_insists_on(monkeypatch):
    def older_milp(*arguments, constraints, **options):
        matrix = csc_array(constraints.A)
        assert matrix.indices.dtype == matrix.indptr.dtype == np.int32
        return milp(*arguments, constraints=constraints, **options)

    monkeypatch.setattr(covering, "milp", older_milp)
    constraints = [CoverConstraint.one_of([0, 1]), CoverConstraint.one_of([1, 2])]
    assert covering._solve_cover_programme(3, constraints) == ({1}, 1)
