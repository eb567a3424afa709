"""Moves crowded labels apart along one axis."""

from collections.abc import Sequence


def spread(wanted: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """Return positions at least `pitch` apart that are as near as possible to the `wanted` ones.

    `wanted` must ascend. The positions lie from `low` to `high`; if they do not all fit, they start
    at `low` and run past `high`.

    Once `rank * pitch` is subtracted from each position, the positions only have to ascend. That is
    isotonic regression: pooling adjacent violators gives the least sum of squared moves.
    """
    pools: list[tuple[float, int]] = []
    for rank, position in enumerate(wanted):
        total = position - rank * pitch
        count = 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            previous_total, previous_count = pools.pop()
            total += previous_total
            count += previous_count
        pools.append((total, count))
    highest_base = high - (len(wanted) - 1) * pitch
    bases: list[float] = []
    for total, count in pools:
        bases += [max(min(total / count, highest_base), low)] * count
    return [base + rank * pitch for rank, base in enumerate(bases)]
