"""The states of one layer of the label search, and the hash table that finds equal ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.exact.kernels.bits import WORD_BITS, bit_of, word_of
from solvers.exact.kernels.running import allocating_helper, helper
from solvers.exact.kernels.search.labels import Records

STATE = np.dtype(
    [
        ("price", "f8"),  # the sum of the prices of the aircraft still waiting
        ("estimate", "f8"),  # no schedule through this state costs less
        ("rank", "f8"),  # the beam keeps the lowest
        ("first", "i4"),  # its labels run from `first` up to `end`
        ("end", "i4"),
        ("move", "i4"),  # the latest of the moves into it
        ("slot", "i4"),  # its place in the hash table
        ("first_peer", "i4"),  # the first state to have served the same aircraft
        ("peer", "i4"),  # the kept states with the same aircraft served, as a chain
    ],
    align=True,
)

_LOW_32_BITS = 0xFFFFFFFF
# It is below 2³¹, so its product with 32 bits never overflows.
_HASH_MULTIPLIER = 0x5BD1E995


class States(NamedTuple):
    """A row for each state. A state is the set of aircraft served, with its waits."""

    served: Ints
    """The set of aircraft served, as bits."""
    waits: NDArray[np.int32]
    """For each separation class, how many seconds after the last aircraft it may follow."""
    facts: Records
    """A STATE record."""


@allocating_helper
def make_states(room: int, words: int, kinds: int) -> States:
    """Return room for `room` states, with `words` words of bits and `kinds` classes each."""
    return States(
        np.empty((room, words), np.int64), np.empty((room, kinds), np.int32), np.empty(room, STATE)
    )


@helper
def is_served(states: States, state: int, aircraft: int) -> bool:
    """Return whether the aircraft is among those that the state has served."""
    return bool(states.served[state, word_of(aircraft)] & bit_of(aircraft))


@helper
def waiting_from(states: States, state: int, first: int) -> int:
    """Return, as bits, which of the 64 aircraft from `first` onward are not served."""
    word, shift = word_of(first), first & (WORD_BITS - 1)
    served = states.served[state, word]
    if shift:
        # A right shift repeats the sign bit, and those copies must be cleared.
        from_next_word = np.int64(-1) << (WORD_BITS - shift)
        served = (served >> shift) & ~from_next_word
        served |= states.served[state, word + 1] << (WORD_BITS - shift)
    return int(~served)


@helper
def find_or_enter(states: States, state: int, table: NDArray[np.int32]) -> int:
    """Return an earlier state equal to this one. If there is none, enter and return this one."""
    key = 0
    for word in range(states.served.shape[1]):
        bits = states.served[state, word]
        key = _mix(_mix(key, bits), bits >> 32)
    # The table's size is a power of two, so the mask takes the remainder.
    slot = key & (len(table) - 1)
    first_peer = state
    while table[slot] >= 0:
        other = table[slot]
        if _same_rows(states.served, state, other):
            if _same_rows(states.waits, state, other):
                return int(other)
            first_peer = min(first_peer, other)
        slot = (slot + 1) & (len(table) - 1)
    facts = states.facts[state]
    table[slot] = state
    facts["slot"] = slot
    facts["first_peer"] = first_peer
    facts["peer"] = -1
    return state


@helper
def _mix(key: int, bits: int) -> int:
    """Stir the low 32 of these bits into a 32-bit hash key."""
    product = (key ^ (bits & _LOW_32_BITS)) * _HASH_MULTIPLIER
    return int((product ^ (product >> 29)) & _LOW_32_BITS)


@helper
def copy_state(source: States, state: int, target: States, place: int) -> None:
    """Copy row `state` of `source` to row `place` of `target`."""
    target.facts[place] = source.facts[state]
    for word in range(source.served.shape[1]):
        target.served[place, word] = source.served[state, word]
    for kind in range(source.waits.shape[1]):
        target.waits[place, kind] = source.waits[state, kind]


@helper
def _same_rows(rows: Records, one: int, other: int) -> bool:
    differences = 0
    for column in range(rows.shape[1]):
        differences |= rows[one, column] ^ rows[other, column]
    return differences == 0


@allocating_helper
def sort_by_rank(states: States, count: int, order: Ints, spare: Ints) -> Ints:
    """Return the first `count` states in order of rank, by a stable merge sort.

    The result is in one of the two arrays given, and the other is scratch.
    """
    for state in range(count):
        order[state] = state
    run = 1
    while run < count:
        for low in range(0, count, 2 * run):
            middle, high = min(low + run, count), min(low + 2 * run, count)
            i, j = low, middle
            for place in range(low, high):
                if j == high or (
                    i < middle and states.facts[order[i]]["rank"] <= states.facts[order[j]]["rank"]
                ):
                    spare[place] = order[i]
                    i += 1
                else:
                    spare[place] = order[j]
                    j += 1
        order, spare = spare, order
        run *= 2
    return order
