"""The highlight and the description of the part of a chart that is selected in the designer."""

from merge_gui.state.editing.chart import holds, schemes
from merge_gui.state.editing.chart.rebuilding import points_at
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.traffic.chart.features import ChartMarks
from merge_gui.wording import track_name
from solvers.airspace import Chart
from solvers.airspace.allowance import allowance_of
from solvers.airspace.derivation import derive
from solvers.model.clock import format_duration


def marks_for(chart: Chart, chosen: SelectedPart | None) -> ChartMarks:
    """Return the highlights that show the selected part."""
    if chosen is None or chosen.kind == "runway":
        return ChartMarks()
    if chosen.kind == "track":
        return ChartMarks(tracks=(chosen.track,) if chosen.track else ())
    note = "" if chosen.kind == "fix" else describe_part(chart, chosen).replace(": ", "\n")
    return ChartMarks(fixes=(chosen.name,), note=note)


def describe_part(chart: Chart, chosen: SelectedPart) -> str:
    """Describe a part's dimensions and the time that it gives, or return "" if it is gone."""
    name = chosen.name
    key = chosen.track
    if chosen.kind == "fix" and (fix := chart.fix_named.get(name)):
        kind = "Merge point" if points_at(chart, name) else "Fix"
        note = " (invented)" if fix.invented else ""
        return f"{kind} {name}{note}: {fix.latitude:.4f}, {fix.longitude:.4f}"
    if chosen.kind == "track" and key and key in chart.tracks:
        allowance = allowance_of(derive(chart).courses[key])
        gain, loss = format_duration(allowance.accelerate), format_duration(allowance.slow_down)
        time = format_duration(allowance.seconds)
        return f"{track_name(key)}: {time}; speed gains {gain} or loses {loss}"
    if chosen.kind == "scheme" and key and (scheme := schemes.scheme_at(chart, key, name)):
        max_delay = format_duration(schemes.seconds_of(chart, key, scheme))
        size = f"{schemes.miles_of(chart, scheme):.1f} NM"
        return f"{_origin(scheme.invented)}{scheme.shape} {size}: up to {max_delay}"
    if (hold := holds.selected_hold(chart, chosen)) and (lap := holds.lap_of(chart, hold)):
        laps = f"{hold.laps} × {format_duration(lap)}"
        return f"{_origin(hold.invented)}hold, legs of {hold.leg_seconds:g} s: {laps}"
    for runway in chart.runways:
        if chosen == SelectedPart("runway", runway.name):
            return f"Runway {name}: {runway.course:03.0f}°"
    return ""


def _origin(invented: bool) -> str:
    return "invented " if invented else ""
