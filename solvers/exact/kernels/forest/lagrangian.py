"""The Lagrangian relaxation with several points: a shortest path for each final point.

Aircraft earn their prices as at one point, and also pay tolls for the upstream seconds that they
occupy.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bound.network import PathNetwork, next_on_path, sweep
from solvers.exact.kernels.forest.block import OpenOptions
from solvers.exact.kernels.forest.paths import PathArrays
from solvers.exact.kernels.forest.tolls import Tolls, add_span, cheapest_approaches, occupy, toll_at
from solvers.exact.kernels.running import allow_interrupt, helper, large_helper


class RelaxedProblem(NamedTuple):
    """The inputs of `evaluate`, and its scratch arrays."""

    path_arrays: PathArrays
    kind: Ints
    options: OpenOptions
    tolls: Tolls
    networks: PathNetwork
    """One network for each final point, end to end. Entries name the block's own cells."""
    node_start: Ints
    """Where each network's nodes begin. `entry_start` says the same of its entries."""
    entry_start: Ints
    copies: Ints
    """How many twin final points each network stands for."""
    cell_option: Ints
    tolled_cost: Floats
    """For each cell, its cost with the least tolls on the way to it."""
    scratch: Floats


@large_helper
def evaluate(
    relaxed: RelaxedProblem,
    prices: Floats,
    tolls: Floats,
    shortfall: Floats,
    spans: Ints,
    margin: float,
) -> float:
    """Return the bound at these multipliers, and fill in its subgradient.

    `tolls` has the layout of `Tolls.paid`, flattened. `shortfall` gets 1 less the times that each
    aircraft is served, and `spans` gets the seconds that the paths occupy. To save time, late cells
    that cost `margin` more than their price pay no tolls. That can only lower the bound, and a path
    hardly uses them.
    """
    bound = 0.0
    spans[0] = 1
    for row, paid in enumerate(relaxed.tolls.paid):
        total = 0.0
        for second, toll in enumerate(tolls[row * len(paid) : (row + 1) * len(paid)]):
            paid[second] = total
            total += toll
        bound -= paid[-1]
    if len(tolls):
        _add_tolls(relaxed, prices, margin)
    all_prices = 0.0
    for aircraft, price in enumerate(prices):
        shortfall[aircraft] = 1.0
        all_prices += price
    for number, copies in enumerate(relaxed.copies):
        network = _network(relaxed, number)
        if len(tolls):
            for entry in range(len(network.entry_cell)):
                network.entry_cost[entry] = relaxed.tolled_cost[network.entry_cell[entry]]
        bound += copies * (sweep(network, prices) - all_prices)
        _follow_path(relaxed, network, copies, shortfall, spans)
    return bound + all_prices


@helper
def _add_tolls(relaxed: RelaxedProblem, prices: Floats, margin: float) -> None:
    path_arrays = relaxed.path_arrays
    tolls = relaxed.tolls
    options = relaxed.options
    least = relaxed.scratch
    cells = options.cells
    finals_row = tolls.row[-1]
    for at, option in enumerate(options.number):
        allow_interrupt()
        begin, end = cells.start[at], cells.start[at + 1]
        kind = relaxed.kind[options.aircraft[at]]
        first = cells.time[begin]
        times, costs = cells.time[begin:end], cells.cost[begin:end]
        tolled = relaxed.tolled_cost[begin:end]
        paying = len(times)
        dear = prices[options.aircraft[at]] + margin
        while paying > 1 and costs[paying - 1] >= dear:
            paying -= 1
            tolled[paying] = costs[paying]
        cheapest_approaches(path_arrays, tolls, option, kind, first, times[paying - 1], least)
        for cell in range(paying):
            tolled[cell] = costs[cell] + least[0, np.uint64(times[cell] - first)]
        if finals_row >= 0:
            for cell in range(paying):
                tolled[cell] += toll_at(tolls, finals_row, kind, times[cell])


@helper
def _follow_path(
    relaxed: RelaxedProblem, network: PathNetwork, copies: int, shortfall: Floats, spans: Ints
) -> None:
    options, tolls = relaxed.options, relaxed.tolls
    entry = next_on_path(network, -1)
    while entry >= 0:
        cell, aircraft = network.entry_cell[entry], network.entry_aircraft[entry]
        shortfall[aircraft] -= copies
        option, kind = options.number[relaxed.cell_option[cell]], relaxed.kind[aircraft]
        time = int(options.cells.time[cell])
        for _ in range(copies):
            add_span(tolls, tolls.row[-1], kind, time, spans)
        occupy(relaxed.path_arrays, tolls, option, kind, time, relaxed.scratch, spans)
        entry = next_on_path(network, entry)


@helper
def _network(relaxed: RelaxedProblem, number: int) -> PathNetwork:
    joined = relaxed.networks
    kinds = joined.successor.shape[1]
    nodes = slice(relaxed.node_start[number], relaxed.node_start[number + 1])
    entries = slice(relaxed.entry_start[number], relaxed.entry_start[number + 1])
    return PathNetwork(
        joined.node_kind[nodes],
        joined.node_end[nodes],
        joined.successor[nodes],
        joined.first_of_kind[number * kinds : (number + 1) * kinds],
        joined.entry_cell[entries],
        joined.entry_aircraft[entries],
        joined.entry_cost[entries],
        joined.best[nodes],
        joined.second[nodes],
        joined.best_aircraft[nodes],
        joined.best_entry[nodes],
        joined.second_entry[nodes],
        joined.entry_node[entries],
        joined.onward[entries],
    )
