"""The relaxed problem with points: a priced shortest path for each final point, under tolls."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bound.network import Network, next_on_path, sweep
from solvers.exact.kernels.compiling import bulky, inner
from solvers.exact.kernels.forest.block import Options
from solvers.exact.kernels.forest.tolls import Tolls, add_span, cheapest_approaches, occupy, toll_at
from solvers.exact.kernels.forest.ways import Ways


class Relaxed(NamedTuple):
    ways: Ways
    kind: Ints
    options: Options
    tolls: Tolls
    networks: Network
    """One for each final point, end to end. Entries name the block's cells and aircraft."""
    node_start: Ints
    entry_start: Ints
    copies: Ints
    """How many twin final points each network stands for."""
    cell_option: Ints
    tolled_cost: Floats
    """For each cell, its cost with the least tolls on the way to it."""
    scratch: Floats


@bulky
def evaluate(
    relaxed: Relaxed, prices: Floats, tolls: Floats, shortfall: Floats, spans: Ints, margin: float
) -> float:
    """The bound at these multipliers, and its subgradient. `tolls` is laid out as `paid`, flat.

    `shortfall` gets one less the times that each aircraft is served, and `spans` the seconds that
    the paths occupy. Late cells that cost `margin` more than their price pay no tolls:
    that can only lower the bound, and a path hardly uses them.
    """
    bound, spans[0] = 0.0, 1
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
        for entry in range(len(network.entry_cell) if len(tolls) else 0):
            network.entry_cost[entry] = relaxed.tolled_cost[network.entry_cell[entry]]
        bound += copies * (sweep(network, prices) - all_prices)
        _follow_path(relaxed, network, copies, shortfall, spans)
    return bound + all_prices


@inner
def _add_tolls(relaxed: Relaxed, prices: Floats, margin: float) -> None:
    ways, tolls, options, least = relaxed.ways, relaxed.tolls, relaxed.options, relaxed.scratch
    cells, shared = options.cells, tolls.row[-1]
    for at, option in enumerate(options.number):
        begin, end, kind = cells.start[at], cells.start[at + 1], relaxed.kind[options.aircraft[at]]
        first, times, costs = cells.time[begin], cells.time[begin:end], cells.cost[begin:end]
        tolled = relaxed.tolled_cost[begin:end]
        paying, dear = len(times), prices[options.aircraft[at]] + margin
        while paying > 1 and costs[paying - 1] >= dear:
            paying -= 1
            tolled[paying] = costs[paying]
        cheapest_approaches(ways, tolls, option, kind, first, times[paying - 1], least)
        for cell in range(paying):
            tolled[cell] = costs[cell] + least[0, np.uint64(times[cell] - first)]
        for cell in range(paying if shared >= 0 else 0):
            tolled[cell] += toll_at(tolls, shared, kind, times[cell])


@inner
def _follow_path(
    relaxed: Relaxed, network: Network, copies: int, shortfall: Floats, spans: Ints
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
        occupy(relaxed.ways, tolls, option, kind, time, relaxed.scratch, spans)
        entry = next_on_path(network, entry)


@inner
def _network(relaxed: Relaxed, number: int) -> Network:
    n, kinds = relaxed.networks, relaxed.networks.successor.shape[1]
    a, b = relaxed.node_start[number], relaxed.node_start[number + 1]
    c, d = relaxed.entry_start[number], relaxed.entry_start[number + 1]
    return Network(
        n.node_kind[a:b],
        n.node_end[a:b],
        n.successor[a:b],
        n.first_of_kind[number * kinds : (number + 1) * kinds],
        n.entry_cell[c:d],
        n.entry_aircraft[c:d],
        n.entry_cost[c:d],
        n.best[a:b],
        n.second[a:b],
        n.best_aircraft[a:b],
        n.best_entry[a:b],
        n.second_entry[a:b],
        n.entry_node[c:d],
        n.onward[c:d],
    )
