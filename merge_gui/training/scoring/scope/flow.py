"""Prices the delay of a scope attempt beyond the optimal controller's, and says who caused it."""

import math
from collections import defaultdict
from collections.abc import Iterator

from merge_gui.training.exercises.scoring_rules import DELAY_FOR_NO_MARKS_S, FULL_MARKS
from merge_gui.training.scope.sky import Sky
from merge_gui.training.scoring.marking import Fault
from merge_gui.training.scoring.scope.blame import Blame
from merge_gui.training.wording import shift_text
from solvers.explain.wording import join_names


def points_for_delay(delay_s: float, allowed_s: float, aircraft: int) -> int:
    """Return the points lost for a total delay, which grow with the square of its excess.

    A little caution is therefore cheap, and holding everyone is not. The price falls as the allowed
    delay grows, because one wide gap delays a whole queue.
    """
    extra_s = max(delay_s - allowed_s, 0)
    share = extra_s / (allowed_s / 2 + DELAY_FOR_NO_MARKS_S * aircraft)
    return math.ceil(FULL_MARKS * min(share, 1) ** 2)


def delay_faults(
    sky: Sky, best: Sky, with_margin: Sky, blame: Blame, free_room_s: int
) -> Iterator[Fault]:
    """Yield a fault for each aircraft that is to blame for extra delay, the worst first."""
    shares, held_back = share_extra_delay(sky, best, with_margin, free_room_s)
    for name in sorted(shares, key=lambda each: -shares[each]):
        cause = blame.for_delay(name)
        reason = f"Delay. {cause.text}. {_better_landing_text(sky, best, name)}."
        if held_back[name]:
            reason += f" This also held back {join_names(held_back[name])}."
        yield Fault(reason, cause.moment, shares[name], (name, *held_back[name]))


def share_extra_delay(
    sky: Sky, best: Sky, with_margin: Sky, free_room_s: int
) -> tuple[dict[str, float], dict[str, list[str]]]:
    """Return the extra delay that is blamed on each aircraft, and the aircraft that it held back.

    Delay is extra if it exceeds the aircraft's delay in both references. An aircraft behind a late
    leader answers only for the room that it left beyond `free_room_s`. The rest of its extra delay
    is shared among those that made its leader late, in the same proportions.
    """
    times = sky.times
    extra_delay = {
        name: cost - max(best.costs[name], with_margin.costs[name])
        for name, cost in sky.costs.items()
    }

    def own_share_behind(leader: str, name: str) -> float:
        late_s = times[name] - max(best.times[name], with_margin.times[name])
        leader_is_at_fault = times[leader] > best.times[leader] and extra_delay[leader] > 0
        follows_in_best_play = best.times[leader] < best.times[name]
        if not (late_s > 0 and leader_is_at_fault and follows_in_best_play):
            return 1
        unused_room_s = max(sky.room(leader, name, sky.passes) - free_room_s, 0)
        return min(unused_room_s / late_s, 1)

    shares: dict[str, float] = defaultdict(float)
    held_back: dict[str, list[str]] = defaultdict(list)
    leader_at: dict[str, str] = {}
    causes_of: dict[str, dict[str, float]] = {}
    for name in sorted(times, key=times.__getitem__):
        final = sky.final_of(name)
        leader = leader_at.get(final)
        leader_at[final] = name
        own_share = 1 if leader is None else own_share_behind(leader, name)
        causes = {name: own_share}
        if leader is not None:
            causes |= {each: (1 - own_share) * part for each, part in causes_of[leader].items()}
        causes_of[name] = {each: part for each, part in causes.items() if part > 0}
        if extra_delay[name] <= 0:
            continue
        for cause, part in causes_of[name].items():
            shares[cause] += part * extra_delay[name]
            if cause != name:
                held_back[cause].append(name)
    return shares, held_back


def _better_landing_text(sky: Sky, best: Sky, name: str) -> str:
    """Say how the optimal controller lands an aircraft differently."""
    change_s = best.times[name] - sky.times[name]
    if change_s:
        text = f"The optimal controller lands it {shift_text(change_s)}"
    else:
        text = "Its go-around came at a more costly time"
    passed = [
        other
        for other in sky.times
        if sky.final_of(other) == sky.final_of(name)
        and sky.times[other] < sky.times[name]
        and best.times[other] > best.times[name]
    ]
    if passed:
        text += f", ahead of {join_names(passed)}"
    if best.final_of(name) != sky.final_of(name):
        text += f", on {best.final_of(name)}"
    return text
