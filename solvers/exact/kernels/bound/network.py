"""The relaxed problem: a shortest path through cells, in which aircraft may repeat or be missed.

Each aircraft earns a price whenever the path serves it. A true schedule is one such path, so the
shortest path plus all the prices is a lower bound, whatever the prices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.compiling import allocating, bulky, inner, kernel

Indices = NDArray[np.uint32]


class Network(NamedTuple):
    """A node is a kind and a second; they run against the direction of the paths.

    Node 0 is the end of every path. A node's entries are its cells.
    """

    node_kind: Indices
    node_end: Indices
    successor: Indices
    """For each node and kind, the nearest node of that kind that may follow it."""
    first_of_kind: Indices
    entry_cell: Indices
    entry_aircraft: Indices
    entry_cost: Floats
    # The sweep fills the rest. Each node keeps the two cheapest ways on, through itself or a
    # later node of its kind, that begin with different aircraft: so none follows itself.
    best: Floats
    second: Floats
    best_aircraft: Indices
    best_entry: Indices
    second_entry: Indices
    entry_node: Indices
    onward: Floats
    """For each entry, the cheapest way on after it."""


@kernel
def make_network(cells: Cells, kind: Ints, tau: Ints, direction: int) -> Network:
    """Paths run forward in time for direction 1, and backward for −1."""
    kinds, entries = len(tau), len(cells.time)
    low, high = 2**40, -(2**40)
    for i in range(len(kind)):
        low, high = (
            min(low, cells.time[cells.start[i]]),
            max(high, cells.time[cells.start[i + 1] - 1]),
        )
    origin = high if direction > 0 else low

    # A counting sort by second and kind.
    slot = np.zeros((high - low + 1) * kinds, np.uint32)
    nodes = 1
    for i in range(len(kind)):
        for cell in range(cells.start[i], cells.start[i + 1]):
            key = abs(cells.time[cell] - origin) * kinds + kind[i]
            nodes += slot[key] == 0
            slot[key] += 1
    network = _blank(nodes, kinds, entries)
    nearest = np.zeros((high - low + 1, kinds), np.uint32)
    node = placed = 0
    for second in range(high - low + 1):
        for own in range(kinds):
            size = slot[second * kinds + own]
            if size:
                node += 1
                slot[second * kinds + own] = placed
                placed += size
                network.node_kind[node], network.node_end[node] = own, placed
                network.first_of_kind[own] = node
                for other in range(kinds):
                    reached = second - (tau[own, other] if direction > 0 else tau[other, own])
                    network.successor[node, other] = nearest[reached, other] if reached >= 0 else 0
            nearest[second, own] = network.first_of_kind[own]
    for i in range(len(kind)):
        for cell in range(cells.start[i], cells.start[i + 1]):
            distance = abs(cells.time[cell] - origin)
            entry = slot[distance * kinds + kind[i]]
            slot[distance * kinds + kind[i]] += 1
            network.entry_cell[entry], network.entry_aircraft[entry] = cell, i
            network.entry_cost[entry] = cells.cost[cell]
            network.entry_node[entry] = nearest[distance, kind[i]]
    return network


@allocating
def _blank(nodes: int, kinds: int, entries: int) -> Network:
    return Network(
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


@bulky
def sweep(network: Network, prices: Floats) -> float:
    """Find the cheapest way on from everywhere, and return the lower bound.

    Ending the path costs nothing, so no way on is above zero, and one at zero is the end.
    """
    n, kinds = network, len(network.first_of_kind)
    for kind in range(kinds):
        n.first_of_kind[kind] = 0
    for node in range(1, len(n.node_kind)):
        own = n.node_kind[node]
        elsewhere = 0.0
        for other in range(kinds):
            way = n.best[n.successor[node, other]]
            elsewhere = min(elsewhere, 0.0 if other == own else way)
        ahead = n.successor[node, own]
        barred = n.best_aircraft[ahead]
        usual, detour = min(elsewhere, n.best[ahead]), min(elsewhere, n.second[ahead])

        later = n.first_of_kind[own]
        best, second, leader = n.best[later], n.second[later], n.best_aircraft[later]
        best_entry, second_entry = n.best_entry[later], n.second_entry[later]
        for entry in range(n.node_end[node - 1], n.node_end[node]):
            aircraft = n.entry_aircraft[entry]
            onward = detour if aircraft == barred else usual
            n.onward[entry] = onward
            value = n.entry_cost[entry] - prices[aircraft] + onward
            if value < second:
                if value < best:
                    if aircraft != leader:
                        second, second_entry = best, best_entry
                    best, best_entry, leader = value, entry, aircraft
                elif aircraft != leader:
                    second, second_entry = value, entry
        n.best[node], n.second[node], n.best_aircraft[node] = best, second, leader
        n.best_entry[node], n.second_entry[node] = best_entry, second_entry
        n.first_of_kind[own] = node
    bound = 0.0
    for kind in range(kinds):
        bound = min(bound, n.best[n.first_of_kind[kind]])
    for price in prices:
        bound += price
    return bound


@inner
def count_shortfall(network: Network, shortfall: Floats) -> None:
    """After a sweep: for each aircraft, one less the times that the shortest path serves it."""
    for aircraft in range(len(shortfall)):
        shortfall[aircraft] = 1.0
    entry = next_on_path(network, -1)
    while entry >= 0:
        shortfall[network.entry_aircraft[entry]] -= 1.0
        entry = next_on_path(network, entry)


@inner
def next_on_path(network: Network, after: int) -> int:
    """After a sweep: the shortest path's entry that follows this one. −1 is either end."""
    choices, aircraft = network.first_of_kind, -1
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


@inner
def sweep_steps(network: Network) -> int:
    """The work of one sweep."""
    return (len(network.onward) + network.successor.size) // 3 + 10
