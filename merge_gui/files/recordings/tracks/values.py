"""Conversion of long columns of text to numbers, times and names.

The usual forms are converted all at once. Any other goes through the readers of arrival lists,
once for each distinct text.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from merge_gui.files.recordings.times import MAX_UNIX_S, MIN_UNIX_S, read_times
from merge_gui.files.tables.cells import is_blank, parse_number
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.sources.grid import Row
from merge_gui.files.tables.table import InputTable
from solvers.arrays import Bools, Floats, Ints
from solvers.studies.recordings.progress import Stage

_PLAIN_NUMBER = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?$"
_MARKED_THOUSANDS = r"^\s*-?[1-9]\d?[.,]\d{3}\s*$"
_ISO_TIME = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d"
_UNITS_PER_SECOND = (1, 1e3, 1e6, 1e9)
_TRUE_WORDS = ("true", "t", "1", "1.0", "yes", "y", "ground", "gnd")
_SAMPLE_CELLS = 1000


def distinct_texts(column: pa.Array) -> tuple[Ints, list[str]]:
    """Return each cell's index in a list of the distinct texts, and that list. Blanks are ""."""
    encoded = column.fill_null("").dictionary_encode()
    texts = [text.strip() for text in encoded.dictionary.to_pylist()]
    indices = encoded.indices.to_numpy().astype(np.int64)
    return indices, ["" if is_blank(text) else text for text in texts]


def numbers_of(column: pa.Array) -> Floats:
    """Return the number in each cell, or NaN. It may have a decimal comma."""
    text = pc.utf8_trim(column.fill_null(""), " \t'")
    text = pc.replace_substring(text, ",", ".")
    is_plain = pc.match_substring_regex(text, _PLAIN_NUMBER)
    plain = pc.if_else(is_plain, text, None).cast(pa.float64())
    numbers: Floats = plain.to_numpy(zero_copy_only=False, writable=True)
    indices, texts = distinct_texts(column.filter(pc.invert(is_plain)))
    others = np.array([parse_number(each) for each in texts], dtype=np.float64)
    numbers[~is_plain.to_numpy(zero_copy_only=False)] = others[indices]
    return numbers


def altitudes_of(column: pa.Array) -> Floats:
    """Return the altitude in each cell, or NaN. Thousands may be marked, as in `12,500`."""
    has_mark = pc.match_substring_regex(column, "[.,]")
    if pc.all(pc.match_substring_regex(column.filter(has_mark), _MARKED_THOUSANDS)).as_py():
        column = pc.replace_substring_regex(column, "[.,]", "")
    return numbers_of(column)


def flags_of(column: pa.Array) -> Bools:
    """Return whether each cell says yes, or `ground`."""
    words = pc.utf8_lower(pc.utf8_trim_whitespace(column.fill_null("")))
    return np.asarray(pc.is_in(words, pa.array(_TRUE_WORDS)).to_numpy(zero_copy_only=False))


def says_ground(column: pa.Array) -> Bools:
    """Return whether each cell of a column of altitudes has the word `ground`."""
    matches = pc.match_substring(column.fill_null(""), "ground", ignore_case=True)
    return np.asarray(matches.to_numpy(zero_copy_only=False))


def pairs_of(column: pa.Array) -> tuple[Floats, Floats]:
    """Return the two numbers of cells like `51.47,-0.46`, as Flightradar24 writes a position."""
    first = pc.replace_substring_regex(column, r"[,; ].*", "")
    second = pc.replace_substring_regex(column, r"^[^,; ]*[,; ]*", "")
    return numbers_of(first), numbers_of(second)


def unix_times_of(
    header: str,
    column: pa.Array,
    dates: pa.Array | None,
    options: ImportOptions,
    notes: list[str],
    stage: Stage,
) -> Floats:
    """Return the Unix time in seconds of each cell of the column called `header`, or NaN.

    `dates` is a column that gives the day of a bare time of day. What was assumed is added to
    `notes`. Raises `FileError` if the form of the times is unclear.
    """
    times = _iso_times(column)
    if times is None and options.time_format is None:
        times = _counted_times(column)
    if times is None:
        if dates is not None:
            column = pc.binary_join_element_wise(dates.fill_null(""), column.fill_null(""), "\n")
        indices, texts = distinct_texts(column)
        cells = (text.rpartition("\n") for text in stage.each(texts))
        rows = tuple(Row(number, (time, day)) for number, (day, _, time) in enumerate(cells, 1))
        table = InputTable((header, "date"), rows, ())
        found = read_times(table, table, 0, None if dates is None else 1, options, notes)
        times = np.array(found.unix_s, dtype=np.float64)[indices]
    return np.where(np.abs(times) < MAX_UNIX_S, times, np.nan)


def _iso_times(column: pa.Array) -> Floats | None:
    is_iso = pc.match_substring_regex(column.fill_null(""), _ISO_TIME)
    if pc.mean(is_iso).as_py() < 0.99:
        return None
    for zone in ("UTC", None):
        try:
            moments = pc.if_else(is_iso, column, None).cast(pa.timestamp("ns", zone))
        except pa.ArrowInvalid:
            continue
        microseconds = moments.cast(pa.timestamp("us", zone), safe=False).cast(pa.int64())
        return np.asarray(microseconds.to_numpy(zero_copy_only=False) / 1e6)
    return None


def _counted_times(column: pa.Array) -> Floats | None:
    """Return the times if they are Unix times, in seconds or in a fraction of one."""
    step = max(len(column) // _SAMPLE_CELLS, 1)
    sample = numbers_of(column[::step])
    for units in _UNITS_PER_SECOND:
        if np.mean((sample > MIN_UNIX_S * units) & (sample < MAX_UNIX_S * units)) > 0.5:
            return numbers_of(column) / units
    return None
