"""The least cost with points, by a search through all flights, written from the rules alone.

It uses none of the paths, windows or tables that the model derives. None is infeasible.
"""

import itertools

import numpy as np

from solvers import ClassSeparation, PairSeparation, is_safe


def least_cost(scenario):
    """Give each aircraft a flight that is safe alone, such that every two of them keep apart."""
    flights = [_flights_alone(scenario, index) for index in range(len(scenario))]
    if not all(flights):
        return None
    costs = [scenario.cost_of(i, [time for time, _ in own]) for i, own in enumerate(flights)]
    apart = {
        (i, j): _keep_apart(scenario, flights, i, j)
        for i, j in itertools.combinations(range(len(scenario)), 2)
    }
    least = _cheapest(dict(enumerate(costs)), apart, spent=0.0, best=np.inf)
    return least if least < np.inf else None


def _cheapest(costs, apart, spent, best):
    """Try each flight of the first aircraft in `costs`, where one that is ruled out costs inf."""
    if not costs:
        return spent
    first, *others = costs
    least_for_others = sum(costs[j].min() for j in others)
    for flight in np.argsort(costs[first]):
        with_flight = spent + costs[first][flight]
        if with_flight + least_for_others >= best:
            break
        left = {j: np.where(apart[first, j][flight], costs[j], np.inf) for j in others}
        best = _cheapest(left, apart, with_flight, best)
    return float(best)


def _keep_apart(scenario, flights, i, j):
    """Whether each flight of i (a row) may go with each flight of j (a column).

    Branches never part and nobody overtakes on a leg, so a pair has one order everywhere.
    """

    def j_after_i(point_of_i, point_of_j):
        """Seconds between the passes, or NaN unless both aircraft pass their point."""
        time_i = np.array([passes.get(point_of_i, np.nan) for _, passes in flights[i]])
        time_j = np.array([passes.get(point_of_j, np.nan) for _, passes in flights[j]])
        return time_j - time_i[:, np.newaxis]

    needs = []
    for point in scenario.points:
        separation = point.separation or scenario.separation
        ahead, behind = _tau(scenario, separation, i, j), _tau(scenario, separation, j, i)
        needs.append((j_after_i(point.name, point.name), ahead, behind))
    finals = [point.name for point in scenario.points if point.leg is None]
    for one, other in itertools.permutations(finals, 2):
        needs.append((j_after_i(one, other), scenario.between_finals, scenario.between_finals))
    i_leads = np.all([np.isnan(gap) | (gap >= ahead) for gap, ahead, _ in needs], axis=0)
    j_leads = np.all([np.isnan(gap) | (-gap >= behind) for gap, _, behind in needs], axis=0)

    first, second = scenario.aircraft[i], scenario.aircraft[j]
    same_route = first.route is not None and first.route == second.route
    if scenario.order == "nominal" or (scenario.order == "route" and same_route):
        final_i, final_j = np.ix_(*([time for time, _ in flights[k]] for k in (i, j)))
        in_order = final_i <= final_j if first.nominal <= second.nominal else final_j <= final_i
        return (i_leads | j_leads) & in_order
    return i_leads | j_leads


def _tau(scenario, separation, leader, follower):
    if isinstance(separation, PairSeparation):
        return separation.pairs[leader][follower]
    if isinstance(separation, ClassSeparation):
        a, b = (separation.classes.index(scenario.aircraft[k].wake) for k in (leader, follower))
        return separation.seconds[a][b]
    return separation.seconds


def _flights_alone(scenario, index):
    """Every branch and set of times near nominal that the checker passes: (final time, passes)."""
    alone, nominal = scenario.subset([index]), scenario.aircraft[index].nominal
    points, flights = {point.name: point for point in scenario.points}, []
    for first in points:
        names, durations = [first], []
        while (leg := points[names[-1]].leg) is not None:
            most = leg.seconds + leg.slow_down + sum(each.up_to for each in leg.schemes)
            names.append(leg.to)
            durations.append(range(leg.seconds - leg.accelerate, most + 1))
        undisturbed = nominal - sum(points[name].leg.seconds for name in names[:-1])
        route = scenario.route_of(index)
        if first not in ([b.point for b in route.to] if route and route.to else scenario.finals):
            continue
        for start, *legs in itertools.product(range(undisturbed - 8, undisturbed + 24), *durations):
            times = list(itertools.accumulate(legs, initial=start))
            if is_safe(alone, times[-1:], passes=[passes := dict(zip(names, times, strict=True))]):
                flights.append((times[-1], passes))
    return flights
