"""The paper's methods, described without importing them."""

from solvers.method import Method

PAPER_METHODS = (
    Method(
        "greedy",
        "Greedy",
        "First come, first served: each aircraft in nominal order at its earliest safe time.",
        "solvers.classic.greedy",
    ),
)
