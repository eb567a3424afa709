"""Sorting twin final points, so that labels which differ only by a swap of runways are equal.

Twins are final points that nothing tells apart. A label remembers which real point each sorted one
stands for in a permutation: one integer, with four bits for each of the final points.
"""

from solvers.exact.kernels.forest.block import ForestRules
from solvers.exact.kernels.forest.ready import Ready
from solvers.exact.kernels.running import helper

IDENTITY = 0x76543210
"""The permutation in which each final point stands for itself."""

_BITS_FOR_A_FINAL = 4
_FINAL_MASK = 0b1111


@helper
def real_final(permutation: int, final: int) -> int:
    """Return the real final point that the sorted point `final` stands for."""
    return (permutation >> (_BITS_FOR_A_FINAL * final)) & _FINAL_MASK


@helper
def _swap_finals(permutation: int, one: int, other: int) -> int:
    difference = real_final(permutation, one) ^ real_final(permutation, other)
    permutation ^= difference << (_BITS_FOR_A_FINAL * one)
    return permutation ^ (difference << (_BITS_FOR_A_FINAL * other))


@helper
def sort_twins(rules: ForestRules, ready: Ready, permutation: int) -> int:
    """Sort the rows of twins in `ready` by insertion, and return the permutation that results."""
    kinds = ready.shape[1]
    for final in range(rules.finals):
        for last in range(1, rules.twin_count[final]):
            for place in range(last, 0, -1):
                a, b = rules.twins[final, place - 1], rules.twins[final, place]
                kind = 0
                while kind + 1 < kinds and ready[a, kind] == ready[b, kind]:
                    kind += 1
                if ready[a, kind] <= ready[b, kind]:
                    break
                for kind in range(kinds):
                    ready[a, kind], ready[b, kind] = ready[b, kind], ready[a, kind]
                permutation = _swap_finals(permutation, a, b)
    return permutation
