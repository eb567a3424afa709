"""The radar targets: what the scope shows of each aircraft, with the aids of the exercise."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from merge_gui.training.scope.aids.advice import ON_TIME_S, TOO_LATE, Advice, advice_for
from merge_gui.training.scope.aids.alerts import Alert, current_alerts
from merge_gui.training.scope.aids.marks import shortfalls
from merge_gui.training.scope.aids.turning_in import holds_until_advised, turned_in
from merge_gui.training.scope.optimal.sequencing import TargetSequence
from merge_gui.training.scope.orders import open_schemes
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import is_at_its_turn
from merge_gui.training.scope.sky import passes_of, state_at
from merge_gui.training.scope.stack import level_of
from solvers.airspace import Flight, State
from solvers.model.points import Passes

_TRAIL_AGES_S = np.arange(10.0, 61, 10)
"""The ages of the dots in a target's trail."""
_MARK_SHOWN_WITHIN_S = 75
_LEVEL_WITHIN_FT = 5
_TREND_TIME_S = 3
"""The time over which a climb or descent is measured."""


@dataclass(frozen=True)
class Target:
    """One aircraft as the radar scope shows it. Places are NM east, plus i times NM north."""

    callsign: str
    wake: str
    state: State
    enters_in: int
    """Seconds until it enters, and 0 once it flies. Until then it is shown at its first fix."""
    trail: tuple[complex, ...]
    climb: int
    """1 in a climb, −1 in a descent, and 0 in level flight."""
    assigned: int | None
    """The assigned speed in knots, while it applies."""
    level: int | None
    """The assigned level, or else the cleared level in a stack, in feet."""
    heading: int | None
    """The assigned heading in degrees."""
    doing: str
    """`EXT` or `HOLD` once the aircraft is cleared to extend or hold, and otherwise empty."""
    estimates: Mapping[str, int]
    """The time at each point still ahead, if the aircraft were turned in or released now."""
    queued: int
    """The seconds that it must still lose before it is turned in or released, as the aids tell."""
    alert: Alert | None
    """The most serious warning of the conflict alert about this aircraft."""
    priority: bool
    advice: Advice | None
    mark: complex | None
    """The place where it would be at exactly the minimum interval behind the aircraft ahead."""
    too_close: bool

    @property
    def awaits_turn(self) -> bool:
        """Whether it flies on until it is turned in, on an extension or on a heading."""
        return self.doing == "EXT" or self.heading is not None

    @property
    def final(self) -> str:
        return list(self.estimates)[-1]

    @property
    def estimate(self) -> int:
        """The expected time at the final point."""
        return self.estimates[self.final] + self.queued

    @property
    def expected(self) -> dict[str, int]:
        """The expected time at each point ahead, including the wait in `queued`."""
        return {point: time + self.queued for point, time in self.estimates.items()}


def targets(
    picture: TrafficPicture, sequence: TargetSequence | None = None, *, alert: bool | None = None
) -> list[Target]:
    """Return a target for each active aircraft.

    `sequence` is the arrival manager's. `alert` switches the conflict alert on or off, whatever the
    exercise says.
    """
    direct = {
        name: turned_in(
            picture.sky.flights[name],
            picture.acts_at(name),
            leaving_hold=holds_until_advised(picture, name),
        )
        for name in picture.active
    }
    soonest = {name: _estimates_ahead(picture, flight) for name, flight in direct.items()}
    wanted = sequence.targets if sequence and picture.scope.time_to_lose else {}
    shortfall = shortfalls(picture, soonest, wanted) if picture.scope.spacing_marks else {}
    has_alert = picture.exercise.aids.conflicts if alert is None else alert
    alerts = current_alerts(picture) if has_alert else []
    alert_of = {name: each for each in reversed(alerts) for name in each.ids}
    found = [
        _build_target(picture, flight, wanted.get(name), shortfall.get(name), alert_of.get(name))
        for name, flight in direct.items()
    ]
    if sequence is None or not wanted:
        return found
    return [_with_sequence_warnings(each, sequence) for each in found]


def _with_sequence_warnings(target: Target, sequence: TargetSequence) -> Target:
    if target.callsign in sequence.needing_a_heading:
        target = _by_heading(target)
    if target.callsign in sequence.doomed:
        target = _too_late(target)
    return target


def _by_heading(target: Target) -> Target:
    """Add to a target's time to lose that it takes a heading, until it has been given one."""
    advice = target.advice
    if advice is None or target.heading is not None:
        return target
    if advice.urgent or advice.to_lose <= ON_TIME_S:
        return target
    return replace(target, advice=advice._replace(text=f"{advice.text} by heading"))


def _too_late(target: Target) -> Target:
    """Mark a target as beyond help. One that flies on until it is turned keeps its countdown."""
    if target.advice is None or not target.awaits_turn:
        return replace(target, advice=TOO_LATE)
    text = f"{TOO_LATE.text}: {target.advice.text}"
    return replace(target, advice=target.advice._replace(text=text))


def _estimates_ahead(picture: TrafficPicture, flight: Flight) -> dict[str, int]:
    drift, passes = picture.drift(flight.callsign), passes_of(flight)
    ahead = {point: time + drift for point, time in passes.items() if time > picture.now}
    return ahead or {flight.tracks[-1].course.to: picture.now}


def _build_target(
    picture: TrafficPicture,
    direct: Flight,
    wanted: Passes | None,
    shortfall: int | None,
    alert: Alert | None,
) -> Target:
    """Build one target. `direct` is the aircraft's flight if it were turned in now."""
    name = direct.callsign
    now, sky = picture.now, picture.sky
    flight = sky.flights[name]
    time = max(now, flight.entry)
    state = state_at(flight, time)
    track = flight.tracks[flight.track_at(time)]
    speed_limit_applies = flight.unheld(now) < track.settles
    past = now - _TRAIL_AGES_S

    ahead = _estimates_ahead(picture, direct)
    acts_at = picture.acts_at(name)
    extending = open_schemes(flight, acts_at)
    heading = flight.heading_at(acts_at)
    turning = heading is not None or any(
        is_at_its_turn(direct, each.scheme.fix, acts_at) for each in extending
    )
    lap = flight.hold.lap if flight.hold and holds_until_advised(picture, name) else 0
    advice = advice_for(ahead, wanted, turning, lap) if wanted else None
    queued = 0
    if extending or turning or lap:
        to_lose = advice.to_lose if advice else shortfall
        queued = max(to_lose or 0, 0)

    is_on_its_track = now >= flight.entry and not flight.is_holding(now)
    if shortfall is not None and (abs(shortfall) > _MARK_SHOWN_WITHIN_S or not is_on_its_track):
        shortfall = None
    doing = ""
    if flight.laps and now < flight.leaves:
        doing = "HOLD"
    elif extending:
        doing = "EXT"
    return Target(
        callsign=name,
        wake=sky.world.aircraft[sky.world.index_of[name]].wake or "",
        state=state,
        enters_in=time - now,
        trail=tuple(flight.motion.at(past[past >= flight.entry]).place.tolist()),
        climb=_vertical_trend(state, state_at(flight, time + _TREND_TIME_S)),
        assigned=round(track.limit.knots) if track.limit and speed_limit_applies else None,
        level=flight.assigned_level(acts_at) or level_of(flight, acts_at),
        heading=heading,
        doing=doing,
        estimates=ahead,
        queued=queued,
        alert=alert,
        priority=name in picture.priority,
        advice=advice,
        mark=None if shortfall is None else _place_at(direct, now - shortfall),
        too_close=shortfall is not None and shortfall > 0,
    )


def _vertical_trend(state: State, later: State) -> int:
    change_ft = later.altitude - state.altitude
    if abs(change_ft) <= _LEVEL_WITHIN_FT:
        return 0
    return 1 if change_ft > 0 else -1


def _place_at(flight: Flight, time: float) -> complex | None:
    """Return the flight's place at `time`. Before its entry, it is taken to have flown straight."""
    first = flight.at(flight.entry)
    if first and time < flight.entry:
        velocity_nm_per_s = np.exp(1j * flight.motion.direction[0]) * first.groundspeed / 3600
        return complex(first.place + velocity_nm_per_s * (time - flight.entry))
    state = flight.at(time)
    return state.place if state else None
