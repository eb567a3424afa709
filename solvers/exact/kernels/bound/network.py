"""The Lagrangian relaxation at one point: a shortest path through the cells of the cost table.

The rule that each aircraft is served exactly once is dropped. Instead the path earns an aircraft's
price whenever it serves it. A true schedule is one such path, so the shortest path plus the sum of
all prices is a lower bound, whatever the prices are.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.running import (
    allocating_helper,
    allow_interrupt,
    helper,
    kernel,
    large_helper,
)

Indices = NDArray[np.uint32]

FORWARD, BACKWARD = 1, -1


class PathNetwork(NamedTuple):
    """The graph. A node is a separation class (a kind) at one second.

    Nodes are numbered against the direction of the paths, and node 0 is the end of every path. A
    node's entries are the cells of its kind and second.
    """

    node_kind: Indices
    node_end: Indices
    """The entries of node n run from `node_end[n - 1]` up to `node_end[n]`."""
    successor: Indices
    """For each node and kind, the nearest node of that kind that may follow it."""
    first_of_kind: Indices
    """For each kind, the node that comes first on a path."""
    entry_cell: Indices
    entry_aircraft: Indices
    entry_cost: Floats
    # `sweep` fills the rest. Each node keeps the two cheapest paths that begin at it, or at a later
    # node of its kind, with different aircraft. That keeps an aircraft from following itself.
    best: Floats
    second: Floats
    best_aircraft: Indices
    best_entry: Indices
    second_entry: Indices
    entry_node: Indices
    onward: Floats
    """For each entry, the cost of the cheapest path after it."""


@kernel
def make_network(cells: Cells, kind: Ints, tau: Ints, direction: int) -> PathNetwork:
    """Return the graph of `cells`, with each aircraft's `kind` and the intervals `tau`.

    Paths run in the `direction` FORWARD or BACKWARD in time.
    """
    kinds, entries = len(tau), len(cells.time)
    low, high = 2**40, -(2**40)
    for i in range(len(kind)):
        low = min(low, int(cells.time[cells.start[i]]))
        high = max(high, int(cells.time[cells.start[i + 1] - 1]))
    origin = high if direction == FORWARD else low

    # A counting sort by second and kind.
    slot = np.zeros((high - low + 1) * kinds, np.uint32)
    nodes = 1
    for i in range(len(kind)):
        allow_interrupt()
        for cell in range(cells.start[i], cells.start[i + 1]):
            key = abs(cells.time[cell] - origin) * kinds + kind[i]
            if slot[key] == 0:
                nodes += 1
            slot[key] += 1
    network = _blank(nodes, kinds, entries)
    nearest = np.zeros((high - low + 1, kinds), np.uint32)
    node = placed = 0
    for second in range(high - low + 1):
        allow_interrupt()
        for own in range(kinds):
            size = int(slot[second * kinds + own])
            if size:
                node += 1
                slot[second * kinds + own] = placed
                placed += size
                network.node_kind[node], network.node_end[node] = own, placed
                network.first_of_kind[own] = node
                for other in range(kinds):
                    reached = second - (
                        tau[own, other] if direction == FORWARD else tau[other, own]
                    )
                    network.successor[node, other] = nearest[reached, other] if reached >= 0 else 0
            nearest[second, own] = network.first_of_kind[own]
    for i in range(len(kind)):
        allow_interrupt()
        for cell in range(cells.start[i], cells.start[i + 1]):
            distance = abs(cells.time[cell] - origin)
            entry = slot[distance * kinds + kind[i]]
            slot[distance * kinds + kind[i]] += 1
            network.entry_cell[entry], network.entry_aircraft[entry] = cell, i
            network.entry_cost[entry] = cells.cost[cell]
            network.entry_node[entry] = nearest[distance, kind[i]]
    return network


@allocating_helper
def _blank(nodes: int, kinds: int, entries: int) -> PathNetwork:
    return PathNetwork(
        np.zeros(nodes, np.uint32),
        np.zeros(nodes, np.uint32),
        np.zeros((nodes, kinds), np.uint32),
        np.zeros(kinds, np.uint32),
        np.empty(entries, np.uint32),
        np.empty(entries, np.uint32),
        np.empty(entries),
        np.zeros(nodes),
        np.zeros(nodes),
        np.zeros(nodes, np.uint32),
        np.zeros(nodes, np.uint32),
        np.zeros(nodes, np.uint32),
        np.empty(entries, np.uint32),
        np.empty(entries),
    )


@large_helper
def sweep(network: PathNetwork, prices: Floats) -> float:
    """Find the cheapest path from every node at these prices, and return the lower bound.

    A path may end anywhere at no cost. So no path costs more than zero, and zero means the end.
    """
    kinds = len(network.first_of_kind)
    for kind in range(kinds):
        network.first_of_kind[kind] = 0
    for node in range(1, len(network.node_kind)):
        allow_interrupt()
        own = network.node_kind[node]
        elsewhere = 0.0
        for other in range(kinds):
            way = network.best[network.successor[node, other]]
            elsewhere = min(elsewhere, 0.0 if other == own else way)
        ahead = network.successor[node, own]
        barred = network.best_aircraft[ahead]
        usual, detour = min(elsewhere, network.best[ahead]), min(elsewhere, network.second[ahead])

        later = network.first_of_kind[own]
        best = network.best[later]
        second = network.second[later]
        leader = network.best_aircraft[later]
        best_entry, second_entry = network.best_entry[later], network.second_entry[later]
        for entry in range(network.node_end[node - 1], network.node_end[node]):
            aircraft = network.entry_aircraft[entry]
            onward = detour if aircraft == barred else usual
            network.onward[entry] = onward
            value = network.entry_cost[entry] - prices[aircraft] + onward
            if value < second:
                if value < best:
                    if aircraft != leader:
                        second, second_entry = best, best_entry
                    best, best_entry, leader = value, entry, aircraft
                elif aircraft != leader:
                    second, second_entry = value, entry
        network.best[node], network.second[node], network.best_aircraft[node] = best, second, leader
        network.best_entry[node], network.second_entry[node] = best_entry, second_entry
        network.first_of_kind[own] = node
    bound = 0.0
    for kind in range(kinds):
        bound = min(bound, network.best[network.first_of_kind[kind]])
    for price in prices:
        bound += price
    return bound


@helper
def count_shortfall(network: PathNetwork, shortfall: Floats) -> None:
    """After a sweep, fill in the subgradient: 1 less the times that each aircraft is served."""
    for aircraft in range(len(shortfall)):
        shortfall[aircraft] = 1.0
    entry = next_on_path(network, -1)
    while entry >= 0:
        shortfall[network.entry_aircraft[entry]] -= 1.0
        entry = next_on_path(network, entry)


@helper
def next_on_path(network: PathNetwork, after: int) -> int:
    """After a sweep, return the shortest path's entry that follows `after`. −1 is either end."""
    choices = network.first_of_kind
    aircraft = -1
    if after >= 0:
        choices = network.successor[network.entry_node[after]]
        aircraft = int(network.entry_aircraft[after])
    value, entry = 0.0, -1
    for node in choices:
        if network.best_aircraft[node] != aircraft:
            if network.best[node] < value:
                value, entry = network.best[node], int(network.best_entry[node])
        elif network.second[node] < value:
            value, entry = network.second[node], int(network.second_entry[node])
    return entry


@helper
def sweep_steps(network: PathNetwork) -> int:
    """Return the work of one sweep, in the meter's steps."""
    return (len(network.onward) + network.successor.size) // 3 + 10
