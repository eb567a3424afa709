"""The landing rate of a design when its queue never empties."""

import dataclasses
import heapq
import math

from solvers.model.study.pattern import Pattern
from solvers.studies.capacity.operated.simulation.network import final_time, gates_after, place
from solvers.studies.capacity.operated.trial import Trial
from solvers.traffic.source import TrafficArrival

_GENERATED_AIRCRAFT = 10_000
# A day may use one runway in the morning and another later. With the whole day in the queue, both
# would work at once, so only this many of its aircraft wait at a time.
_DAY_QUEUE_LENGTH = 12
_MIN_DAY_AIRCRAFT = 200
_ANY_DELAY = ((0, math.inf),)


def throughput(trial: Trial) -> float:
    """Return the aircraft an hour that land while others are always waiting, whatever the delay.

    They keep the intervals and the buffer at every point, and land first come, first served. A
    measured buffer is counted from the mix in random order, so it already holds what the airport
    gains by reordering.
    """
    network = trial.network()
    arrivals = _endless_traffic(trial)
    queue_length = _DAY_QUEUE_LENGTH if trial.day else len(arrivals)
    gates = network.empty_sky()
    # An aircraft joins the queue whenever one lands.
    joining_times = [0.0] * queue_length
    landings = []
    for arrival in arrivals:
        profile = network.kind_of(arrival)
        # However long its route, an aircraft that waits in the queue is ready to land.
        longest_way_s = max(way.path.longer for way in profile.ways)
        ready_at = heapq.heappop(joining_times) - longest_way_s
        placing = place(profile._replace(pieces=_ANY_DELAY), ready_at, 0, gates)
        assert placing is not None
        gates = gates_after(placing, gates)
        landings.append(final_time(placing))
        heapq.heappush(joining_times, landings[-1])
    return 3600 * (len(landings) - 1) / (max(landings) - min(landings))


def _endless_traffic(trial: Trial) -> list[TrafficArrival]:
    if trial.day is not None:
        flights = list(trial.day.flights)
        return flights * (_MIN_DAY_AIRCRAFT // len(flights) + 1)
    # Only the mix matters here. At one aircraft a second, the duration is their number.
    source = dataclasses.replace(trial.source, pattern=Pattern("regular"))
    return source.arrivals(3600, _GENERATED_AIRCRAFT, trial.seed)
