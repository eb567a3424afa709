"""The rules and the cost table of a block with several points, as the kernels read them."""

from typing import NamedTuple

from solvers.arrays import Bools, Ints
from solvers.exact.kernels.cells import Cells


class ForestRules(NamedTuple):
    """The rules of one block. Aircraft are numbered by their place in the block.

    Two aircraft are of one kind if they are in the same separation class at every point. Twins are
    final points that no rule and no aircraft tells apart, such as equal parallel runways.
    """

    kind: Ints
    tau: Ints
    """The safe interval in seconds, by separation table, leader's kind and follower's kind."""
    table: Ints
    """For each point, the index of its separation table in `tau`."""
    predecessor: Ints
    """The aircraft that the order rule puts just ahead, or −1."""
    unordered: Bools
    """Whether the order rule leaves this aircraft free."""
    finals: int
    """The number of final points. Points are numbered by depth, so these come first."""
    twins: Ints
    """The first of a group of twins has a row that lists the whole group, itself included."""
    twin_count: Ints
    """The length of each final point's list. It is 0 for a twin that is not the first."""


class OpenOptions(NamedTuple):
    """The options that are still open. An option is one aircraft on one of its paths.

    Of twin final points only the first has options here. Each option has at least one cell.
    """

    start: Ints
    """Aircraft i owns the options from `start[i]` up to `start[i + 1]`."""
    number: Ints
    """Each option's number in `PathArrays` and `TrafficArrays`."""
    aircraft: Ints
    cells: Cells
    """The cost table, in which options take the place of aircraft."""
