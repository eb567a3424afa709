"""The colour in which a score is shown."""

from merge_gui.views.widgets.theme import Theme


def score_colour(theme: Theme, *, passed: bool, safe: bool) -> str:
    """Return the colour for a pass, for a safe plan below the pass mark, or for an unsafe plan."""
    if passed:
        return theme.safe
    return theme.caution if safe else theme.unsafe
