"""The separation and order rules between a block's aircraft, in the form that the search needs.

A kind is a separation class: aircraft that need the same intervals to and from all others.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Ints
from solvers.exact.kernels.bits import bit_of, word_of, words_for
from solvers.exact.kernels.running import allocating_helper, allow_interrupt, helper, kernel
from solvers.exact.kernels.traffic import TrafficArrays, tau

_MAX_KINDS_COMPARED = 64


class OnePointRules(NamedTuple):
    """The rules of one block. Aircraft are numbered by their place in the block."""

    kind: Ints
    """Each aircraft's kind."""
    tau: Ints
    """The safe interval in seconds, by the leader's kind and the follower's."""
    longest_tau: int
    shadow: Ints
    """If kind a passes `shadow[a, b]` seconds before kind b, it hinders neither b nor any aircraft
    after b."""
    least_lead: Ints
    """The shortest interval in front of each kind."""
    kind_bits: Ints
    """For each kind, the set of its aircraft as bits."""
    predecessor: Ints
    """The aircraft that the order rule puts just ahead, or −1."""
    unordered: Bools
    """Whether the order rule leaves this aircraft free."""


@kernel
def make_rules(traffic: TrafficArrays, members: Ints) -> OnePointRules:
    """Return the rules between the aircraft `members`."""
    count = len(members)
    kind, sample, kinds = _find_kinds(traffic, members)
    table = np.zeros((kinds, kinds), np.int64)
    longest = np.ones(kinds, np.int64)
    for a in range(kinds):
        allow_interrupt()
        for b in range(kinds):
            if a != b:
                table[a, b] = tau(traffic, members[sample[a]], members[sample[b]])
                longest[a] = max(longest[a], table[a, b])
        # An aircraft alone of its kind never follows its own kind, so any value will do.
        table[a, a] = longest[a]
    kind_bits = np.zeros((kinds, words_for(count)), np.int64)
    for i in range(count):
        kind_bits[kind[i], word_of(i)] |= bit_of(i)
        if i != sample[kind[i]]:
            table[kind[i], kind[i]] = tau(traffic, members[sample[kind[i]]], members[i])
            longest[kind[i]] = max(longest[kind[i]], table[kind[i], kind[i]])

    shadow = np.zeros((kinds, kinds), np.int64)
    least_lead = np.full(kinds, traffic.longest_tau)
    for a in range(kinds):
        allow_interrupt()
        for b in range(kinds):
            least_lead[b] = min(least_lead[b], table[a, b])
            if kinds > _MAX_KINDS_COMPARED:
                # Comparing all triples would take too long, and the longest interval is safe.
                shadow[a, b] = longest[a]
                continue
            shadow[a, b] = table[a, b]
            for c in range(kinds):
                shadow[a, b] = max(shadow[a, b], table[a, c] - table[b, c])

    predecessor = np.full(count, -1)
    unordered = np.ones(count, np.bool_)
    for i in range(count):
        group = traffic.group[members[i]]
        if group < 0:
            continue
        for ahead in range(i - 1, -1, -1):
            if traffic.group[members[ahead]] == group:
                predecessor[i] = ahead
                unordered[i] = unordered[ahead] = False
                break
    return OnePointRules(
        kind, table, traffic.longest_tau, shadow, least_lead, kind_bits, predecessor, unordered
    )


@allocating_helper
def _find_kinds(traffic: TrafficArrays, members: Ints) -> tuple[Ints, Ints, int]:
    """Each aircraft's kind, one aircraft of each kind, and how many kinds there are."""
    kind, sample = np.empty(len(members), np.int64), np.empty(len(members), np.int64)
    kind_of_row = np.full(len(traffic.table), -1)
    kinds = 0
    for i in range(len(members)):
        allow_interrupt()
        row = traffic.row[members[i]]
        if kind_of_row[row] < 0:
            match = 0
            while match < kinds and not _interchangeable(traffic, members, i, sample[match]):
                match += 1
            if match == kinds:
                sample[kinds] = i
                kinds += 1
            kind_of_row[row] = match
        kind[i] = kind_of_row[row]
    return kind, sample, kinds


@helper
def _interchangeable(traffic: TrafficArrays, members: Ints, i: int, j: int) -> bool:
    one, other = members[i], members[j]
    for third in members:
        if third in (one, other):
            continue
        if tau(traffic, one, third) != tau(traffic, other, third):
            return False
        if tau(traffic, third, one) != tau(traffic, third, other):
            return False
    return tau(traffic, one, other) == tau(traffic, other, one)
