"""The catalogue of scheduling methods: the exact method, and those of the paper."""

from collections.abc import Mapping
from types import MappingProxyType

from solvers.classic.catalogue import PAPER_METHODS
from solvers.method import Method

_EXACT = Method(
    "exact",
    "Exact",
    "The best safe schedule over all orders, with a proof, for any criterion.",
    "solvers.exact.method",
    program_options=("memory", "work_limit", "threads", "first_safe", "explain"),
)

METHODS: Mapping[str, Method] = MappingProxyType({m.name: m for m in (_EXACT, *PAPER_METHODS)})
"""Every method, by the name that `solve` takes. The exact method comes first."""
