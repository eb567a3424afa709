"""A review in sentences and tables, as the command, the window and the report show it."""

from collections.abc import Mapping

from solvers.model.clock import format_duration
from solvers.studies.recordings.figures import RecordedFigures
from solvers.studies.recordings.review import Review

FIGURE_HEADERS = (
    "Landings",
    "Busiest hour",
    "Gap under pressure",
    "Additional time",
    "Simulated delay",
    "Unplaced",
    "Least delay",
)
"""The headers of the cells that `figure_cells` gives."""


def figure_cells(figures: RecordedFigures) -> tuple[str, ...]:
    """Return one row of a table with `FIGURE_HEADERS`. An unknown figure is an empty cell."""
    gap_s = figures.pressured_gap
    unplaced = figures.simulated_unplaced
    return (
        f"{figures.landings:,}",
        str(figures.busiest_hour),
        "" if gap_s is None else f"{gap_s:.1f} s",
        _duration(figures.additional),
        _duration(figures.simulated_delay),
        "" if unplaced is None else f"{100 * unplaced:.1f} %",
        _least_delay(figures),
    )


def headline(review: Review) -> str:
    """Return a sentence that says what was reviewed."""
    first, last = min(review.days), max(review.days)
    period = f"on {first}" if first == last else f"from {first} to {last}"
    return f"{review.title}: {review.figures.landings:,} landings {period}."


def delay_sentences(figures: RecordedFigures) -> list[str]:
    """Return the recorded delay beside the simulated and the least, and what is unexplained."""
    if figures.additional is None:
        return ["The additional time is unknown, because no flight is seen to enter at 40 NM."]
    sentences = [f"Recorded: {_duration(figures.additional)} of additional time for each aircraft."]
    if figures.unexplained is None:
        return sentences
    unplaced = f"{100 * (figures.simulated_unplaced or 0):.1f} % unplaced"
    proof = "not proved" if figures.least_delay is None else "proved"
    sentences += [
        f"Simulated: {_duration(figures.simulated_delay)} of delay with the measured operation, "
        f"and {unplaced}.",
        f"Least: {_least_delay(figures)} at the same spacing with perfect knowledge, {proof}.",
    ]
    if figures.unexplained >= 0:
        sentences.append(
            f"Unexplained: {_duration(figures.unexplained)} is not from the queue. It holds the "
            "spread of free flight, departures and runway changes."
        )
    else:
        sentences.append(
            f"Unexplained: the simulated delay is {_duration(-figures.unexplained)} longer than "
            "the recorded. It keeps one mean gap, where the real gap varies with the traffic."
        )
    return sentences


def operation_sentence(review: Review) -> str:
    """Return what operation was measured, and what that assumes; empty if none was."""
    if review.operation is None or (source := review.operation.source) is None:
        return ""
    return (
        f"Measured operation: a buffer of {source.buffer:g} s and a delivery error of "
        f"{source.delivery:g} s, from {source.gaps:,} gaps under pressure of {source.gap:g} s on "
        f"average. The buffer assumes {source.assumed}."
    )


def left_out_in_words(left_out: Mapping[str, int]) -> str:
    """Return a sentence with the number left out for each cause; empty if nothing was."""
    counts = "; ".join(f"{cause}, {count:,}" for cause, count in left_out.items())
    return f"Left out: {counts}." if counts else ""


def _least_delay(figures: RecordedFigures) -> str:
    if figures.least_delay is not None or figures.least_delay_range is None:
        return _duration(figures.least_delay)
    bound_s, found_s = figures.least_delay_range
    return f"{_duration(bound_s)} to {_duration(found_s)}"


def _duration(seconds: float | None) -> str:
    return "" if seconds is None else format_duration(round(seconds))
