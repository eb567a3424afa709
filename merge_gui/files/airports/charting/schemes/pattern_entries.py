"""Fits published holding patterns to the tracks that enter them, and names those that do not fit.

A hold is entered by one turn, so its pattern touches the track at the fix. If the track comes from
the holding side of the inbound course, however slightly, the pattern would lie beyond the fix.
"""

from merge_gui.files.airports.charting.draft import ChartDraft
from solvers.airspace import Chart, Holding
from solvers.airspace.chart.plane import course_of
from solvers.airspace.flight.course import lay_out
from solvers.airspace.flight.holding import usual_lap

_MAX_ROTATION_DEG = 45
_UNNOTICED_ROTATION_DEG = 1


def align_published_patterns(draft: ChartDraft, chart: Chart) -> Chart:
    """Return `chart` with `max_rotation` set on each hold that can be rotated to fit its track.

    The rotations, and the patterns that still lie beyond their fix, are noted in `draft`.
    """
    return chart.replace(holds=[_aligned(draft, chart, hold) for hold in chart.holds])


def _aligned(draft: ChartDraft, chart: Chart, hold: Holding) -> Holding:
    angles_deg = _angles_from_holding_side_deg(chart, hold)
    if any(angle > _MAX_ROTATION_DEG for angle in angles_deg):
        draft.assume(
            "Holds are entered by one turn, so a published pattern lies beyond its fix for routes "
            "that arrive from its holding side: {}.",
            hold.fix,
        )
    rotations_deg = [angle for angle in angles_deg if angle <= _MAX_ROTATION_DEG]
    if not rotations_deg:
        return hold
    if max(rotations_deg) >= _UNNOTICED_ROTATION_DEG:
        draft.assume(
            "Published holds are rotated, to lie along the track that enters them: {}.",
            f"{hold.fix} (by up to {max(rotations_deg):.0f}°)",
        )
    return hold.replace(max_rotation=_MAX_ROTATION_DEG)


def _angles_from_holding_side_deg(chart: Chart, hold: Holding) -> list[float]:
    """Return the angle to the inbound course of each track that comes from the holding side."""
    if hold.inbound is None:
        return []
    keys = (key for key, track in chart.tracks.items() if chart.hold_of(track) == hold)
    laps = (usual_lap(lay_out(chart, key)) for key in keys)
    courses = (course_of(float(lap.direction[0])) for lap in laps if lap is not None)
    turn_sign = 1 if hold.turn == "right" else -1
    angles_deg = (turn_sign * (hold.inbound - course) % 360 for course in courses)
    return [angle for angle in angles_deg if 0 < angle <= 180]
