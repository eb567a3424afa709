"""A review in sentences and tables, as the command, the window and the report show it."""

from collections.abc import Iterable, Mapping

from solvers.model.clock import format_duration
from solvers.studies.recordings.figures import RecordedFigures
from solvers.studies.recordings.review import Review

INVENTED_NOTE = (
    "This recording is invented: Mergepoint's own flight model flew it, at an invented airport. "
    "It says nothing about any real one."
)
NO_OPERATION = "No operation was measured, because too few aircraft are seen to wait for another."
FIGURE_MEANINGS = {
    "Landings": "The number of landings.",
    "Busiest hour": "The most landings in any 60 minutes.",
    "Gap under pressure": "The mean time between two landings on a runway, when the second "
    "aircraft was waiting for the first.",
    "Additional time": "The mean time from 40 NM to landing, less that of the quickest tenth of "
    "the flights from the same direction.",
    "Simulated delay": "The mean delay when the capacity study flies the same traffic on the same "
    "runways, with the measured operation.",
    "Diverted": "The share of aircraft that the simulation diverts, because they would wait over "
    "30 minutes.",
    "Least delay": "The proved optimum for the same traffic and spacing, with perfect knowledge. "
    "Without a proof it is a range.",
}
FIGURE_HEADERS = tuple(FIGURE_MEANINGS)
"""The headers of the cells that `figure_cells` gives."""
FIGURES_ALIGN = "<" + ">" * len(FIGURE_HEADERS)
"""The side to which each column of `figures_table` is aligned."""

_FEW_GAPS = 30

TextTable = tuple[tuple[str, ...], list[tuple[str, ...]]]
"""The headers and the rows of a table."""


def figure_cells(figures: RecordedFigures) -> tuple[str, ...]:
    """Return one row of a table with `FIGURE_HEADERS`. An unknown figure is an empty cell."""
    gap_s = figures.pressured_gap
    unplaced = figures.simulated_unplaced
    return (
        f"{figures.landings:,}",
        str(figures.busiest_hour),
        "" if gap_s is None else f"{gap_s:.1f} s",
        duration_text(figures.additional),
        duration_text(figures.simulated_delay),
        "" if unplaced is None else f"{100 * unplaced:.1f} %",
        least_delay_text(figures),
    )


def figures_table(header: str, rows: Iterable[tuple[object, RecordedFigures]]) -> TextTable:
    """Return a table of runways or days. `rows` has each one's name, which goes under `header`."""
    return (header, *FIGURE_HEADERS), [(str(name), *figure_cells(each)) for name, each in rows]


def headline(review: Review) -> str:
    """Return a sentence that says what was reviewed."""
    first, last = min(review.days), max(review.days)
    period = f"on {first}" if first == last else f"from {first} to {last}"
    return f"{review.title}: {landings_text(review.figures.landings)} {period}."


def landings_text(count: int) -> str:
    """Return "1 landing", or such as "6,397 landings"."""
    return "1 landing" if count == 1 else f"{count:,} landings"


def delays_in_brief(figures: RecordedFigures) -> str:
    """Return the figures of `delay_sentences` in one line."""
    if (unexplained_s := _unexplained_s(figures)) is None:
        return delay_sentences(figures)[0]
    if unexplained_s >= 0:
        difference = f"The queue does not explain {duration_text(unexplained_s)}."
    else:
        difference = f"The simulation gives {duration_text(-unexplained_s)} too much."
    return (
        f"For each aircraft: {duration_text(figures.additional)} of additional time recorded, "
        f"{duration_text(figures.simulated_delay)} of delay simulated, and "
        f"{least_delay_text(figures)} at the least. {difference}"
    )


def delay_sentences(figures: RecordedFigures) -> list[str]:
    """Return the recorded delay beside the simulated and the least, and what is unexplained."""
    if figures.additional is None:
        return ["The additional time is unknown, because no flight is seen to enter at 40 NM."]
    sentences = [
        f"Recorded: {duration_text(figures.additional)} of additional time for each aircraft."
    ]
    if (unexplained_s := _unexplained_s(figures)) is None:
        return sentences
    unplaced = f"{100 * (figures.simulated_unplaced or 0):.1f} % diverted"
    proof = "not proved" if figures.least_delay is None else "proved"
    sentences += [
        f"Simulated: {duration_text(figures.simulated_delay)} of delay with the measured "
        f"operation, and {unplaced}.",
        f"Least: {least_delay_text(figures)} at the same spacing with perfect knowledge, {proof}.",
    ]
    if unexplained_s >= 0:
        sentences.append(
            f"Unexplained: {duration_text(unexplained_s)} is not from the queue. It holds "
            "the spread of free flight, departures and runway changes."
        )
    else:
        sentences.append(
            f"Unexplained: the simulated delay is {duration_text(-unexplained_s)} longer "
            "than the recorded. It keeps one mean gap, where the real gap varies with the traffic."
        )
    return sentences


def operation_sentence(review: Review) -> str:
    """Return what operation was measured, and what that assumes; empty if none was."""
    if review.operation is None or (source := review.operation.source) is None:
        return ""
    caution = " So few gaps give only a rough figure." if source.gaps < _FEW_GAPS else ""
    return (
        f"Measured operation: a buffer of {source.buffer:g} s and a delivery error of "
        f"{source.delivery:g} s, from {source.gaps:,} gaps under pressure of {source.gap:g} s on "
        f"average. The buffer assumes {source.assumed}.{caution}"
    )


def left_out_in_words(left_out: Mapping[str, int]) -> str:
    """Return a sentence with the number left out for each cause; empty if nothing was."""
    counts = "; ".join(f"{cause}, {count:,}" for cause, count in left_out.items())
    return f"Left out: {counts}." if counts else ""


def left_out_table(left_out: Mapping[str, int]) -> TextTable:
    """Return a table of the number left out for each cause."""
    rows: list[tuple[str, ...]] = [(cause, f"{count:,}") for cause, count in left_out.items()]
    return ("Left out", "Number"), rows or [("nothing", "")]


def least_delay_text(figures: RecordedFigures) -> str:
    """Return the least delay, or its range if it is not proved; empty if it is unknown."""
    if figures.least_delay is not None or figures.least_delay_range is None:
        return duration_text(figures.least_delay)
    bound_s, found_s = figures.least_delay_range
    return f"{duration_text(bound_s)} to {duration_text(found_s)}"


def duration_text(seconds: float | None) -> str:
    """Return `seconds` as minutes and seconds; empty for None."""
    return "" if seconds is None else format_duration(round(seconds))


def _unexplained_s(figures: RecordedFigures) -> int | None:
    """Subtract the rounded figures, so that those in one sentence add up."""
    if figures.additional is None or figures.simulated_delay is None:
        return None
    return round(figures.additional) - round(figures.simulated_delay)
