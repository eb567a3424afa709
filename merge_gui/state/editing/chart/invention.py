"""The marks that tell the invented parts of a chart from the published ones.

On an imported chart, whatever the user adds, moves or reshapes is not as published, so the edits
mark it as invented. On a chart that is drawn from nothing, they mark nothing.
"""

from solvers.airspace import Chart


def is_imported(chart: Chart) -> bool:
    """Return whether the chart has an invented fix or segment, which only an import begins."""
    waypoints = (each for key in chart.tracks for each in chart.waypoints_of(key))
    return any(fix.invented for fix in chart.fixes) or any(each.invented for each in waypoints)


def has_invented_parts(chart: Chart) -> bool:
    """Return whether any fix, segment, scheme or hold of the chart is invented."""
    schemes = (scheme for track in chart.tracks.values() for scheme in track.schemes)
    return (
        is_imported(chart)
        or any(scheme.invented for scheme in schemes)
        or any(hold.invented for hold in chart.holds)
    )
