"""Variable fixing: discarding the cells that the Lagrangian bound rules out."""

import numpy as np

from solvers.arrays import Floats
from solvers.exact.kernels.bound.network import PathNetwork, sweep, sweep_steps
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import allow_interrupt, kernel


@kernel
def cheapest_path_after(network: PathNetwork, prices: Floats, meter: WorkMeter) -> Floats:
    """Return for each cell the cost of the cheapest path after it, in the network's direction."""
    sweep(network, prices)
    # Building the network took about three sweeps.
    spend(meter, 4 * sweep_steps(network))
    costs = np.empty(len(network.onward))
    for entry in range(len(costs)):
        costs[network.entry_cell[entry]] = network.onward[entry]
    return costs


@kernel
def rule_out(
    cells: Cells, before: Floats, after: Floats, prices: Floats, cutoff: float
) -> tuple[Cells, Floats]:
    """Return the cells through which some path stays below `cutoff`, with their part of `after`.

    `before` and `after` are each cell's cheapest path on either side. `cells` and `after` are
    overwritten.
    """
    all_prices = 0.0
    for price in prices:
        all_prices += price
    start = np.zeros_like(cells.start)
    kept = 0
    for i in range(len(prices)):
        allow_interrupt()
        for cell in range(cells.start[i], cells.start[i + 1]):
            if before[cell] + cells.cost[cell] + after[cell] + all_prices - prices[i] < cutoff:
                cells.time[kept], cells.cost[kept] = cells.time[cell], cells.cost[cell]
                after[kept] = after[cell]
                kept += 1
        start[i + 1] = kept
    return Cells(start, cells.time[:kept], cells.cost[:kept]), after[:kept]
