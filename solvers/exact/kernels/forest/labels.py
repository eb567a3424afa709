"""One layer of the label search with several points.

A state is a set of aircraft served. A label is one way to serve them: its cost, and its ready time
for each point and kind. A label dominates another that is nowhere earlier and no cheaper.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.exact.kernels.forest.ready import Ready
from solvers.exact.kernels.running import allocating_helper, helper
from solvers.exact.kernels.search.labels import Records
from solvers.exact.kernels.search.states import States, make_states

LABEL = np.dtype(
    [
        ("cost", "f8"),
        ("estimate", "f8"),  # no schedule through this label costs less
        ("permutation", "i8"),  # which final point each twin stands for: see twins.py
        ("state", "i4"),  # or −1 once the label is dominated
        ("peer", "i4"),  # the next label of the same state, or −1
    ],
    align=True,
)


class LabelLayer(NamedTuple):
    """The states and the labels of one layer."""

    states: States
    """The states, which have no waits here. In their records, `first` is the lowest aircraft that
    waits, `end` is the one after the highest served, and `peer` is the first of their labels."""
    soonest: NDArray[np.int32]
    """For each state: when any waiting aircraft of each kind could first be at each point."""
    labels: Records
    ready: NDArray[np.int32]
    """For each label, its ready times by point and kind."""
    sizes: Ints


ENTERED, DOMINATED, PUT_OFF = range(3)
"""The possible outcomes of adding a label to a layer."""
STATES, LABELS = range(2)
"""The places in `LabelLayer.sizes` of the counts of states and of labels."""


@allocating_helper
def make_layer(room: int, words: int, points: int, kinds: int) -> LabelLayer:
    """Return an empty layer for `room` states and labels, of a block of the sizes given."""
    return LabelLayer(
        make_states(room, words, 0),
        np.empty((room, points, kinds), np.int32),
        np.empty(room, LABEL),
        np.empty((room, points, kinds), np.int32),
        np.zeros(2, np.int64),
    )


@helper
def enter_unless_dominated(
    layer: LabelLayer, state: int, cost: float, grain: int
) -> tuple[int, int]:
    """Add a label to `state` unless it is dominated, and drop those that it dominates.

    Its ready times must stand in the first free row. It is put off if another label is nowhere more
    than `grain` seconds later: a narrow beam would otherwise fill with one schedule shifted by a
    second. Returns what became of it, and the number of labels compared.
    """
    labels = layer.labels
    facts = layer.states.facts[state]
    new = layer.sizes[LABELS]
    ready = layer.ready[new]
    seen = 0
    similar = False
    rival = facts["peer"]
    while rival >= 0:
        seen += 1
        if grain or labels[rival]["cost"] <= cost:
            lag = _lag(layer.ready[rival], ready, grain)
            if lag <= 0 and labels[rival]["cost"] <= cost:
                return DOMINATED, seen
            if grain > 0 and lag <= grain:
                similar = True
        rival = labels[rival]["peer"]
    if similar:
        return PUT_OFF, seen
    before = -1
    rival = facts["peer"]
    while rival >= 0:
        following = labels[rival]["peer"]
        if cost <= labels[rival]["cost"] and _lag(ready, layer.ready[rival], 0) <= 0:
            labels[rival]["state"] = -1
            if before < 0:
                facts["peer"] = following
            else:
                labels[before]["peer"] = following
        else:
            before = rival
        rival = following
    labels[new]["cost"], labels[new]["state"], labels[new]["peer"] = cost, state, facts["peer"]
    facts["peer"] = new
    layer.sizes[LABELS] += 1
    return ENTERED, 2 * seen


@helper
def _lag(one: Ready, other: Ready, most: int) -> int:
    """Return the most by which `one` is later than `other`. It stops once that is above `most`."""
    lag = 0
    for point in range(one.shape[0]):
        for kind in range(one.shape[1]):
            lag = max(lag, one[point, kind] - other[point, kind])
        if lag > most:
            break
    return lag
