"""Decoding of a file's bytes to text, with detection of the encoding. All readers use it."""

import codecs
import re
from typing import NamedTuple

from merge_gui.files.errors import FileError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_UTF16_SAMPLE_BYTES = 2000
_CYRILLIC_PAGES = ("cp1251", "cp866", "koi8-r")
_COMMON_RUSSIAN_LETTERS = "оеаинтсрвлкм"
# cp1251 is by far the commonest Cyrillic code page, so it wins a close contest.
_CP1251_SCORE_FACTOR = 1.3


class Decoded(NamedTuple):
    """The text of a file, with a note for the user if its code page had to be guessed."""

    text: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Decode a file's content.

    Parameters
    ----------
    data : bytes
        The content.
    encoding : str, optional
        The encoding that the user named. It is ignored if `data` has a byte order mark or is
        clearly UTF-16. By default UTF-8 is tried, and then a code page is guessed.

    Returns
    -------
    Decoded
        The text, and a note that names the code page if one was guessed.

    Raises
    ------
    FileError
        If `encoding` is unknown, or `data` is not valid text in the encoding used.
    """
    encoding = _evident_encoding(data) or encoding
    if encoding is None:
        return _decode_unknown(data)
    try:
        return Decoded(_clean_text(data.decode(encoding)))
    except LookupError:
        raise FileError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        place = f"byte {error.start + 1}: " if isinstance(error, UnicodeDecodeError) else ""
        raise FileError(f"{place}the file is not valid {encoding} text") from None


def _decode_unknown(data: bytes) -> Decoded:
    try:
        return Decoded(_clean_text(data.decode("utf-8")))
    except UnicodeDecodeError as error:
        if _is_mostly_utf8(data[:_SAMPLE_BYTES]):
            line = data.count(b"\n", 0, error.start) + 1
            raise FileError(
                f"line {line}: an invalid byte in a file that is otherwise UTF-8"
            ) from None
        page = _guess_code_page(data[:_SAMPLE_BYTES])
        note = f"The file is not UTF-8 and was read as {page}; --encoding picks another."
        return Decoded(decode(data, page).text, (note,))


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    valid_non_ascii = len(re.findall("[^\x00-\x7f\ufffd]", text))
    return valid_non_ascii > text.count("\ufffd")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 every ASCII character has a zero byte, always on the same side.
    sample = data[:_UTF16_SAMPLE_BYTES]
    even_zeros, odd_zeros = sample[0::2].count(0), sample[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    if more > len(sample) / 10 and more > 10 * fewer:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _clean_text(text: str) -> str:
    """Strip marks and padding from the ends, and refuse binary data."""
    # Some old programs end a file with Ctrl-Z or pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FileError(f"line {line} holds a zero byte: this is neither text nor a workbook")
    return text


def _guess_code_page(sample: bytes) -> str:
    """Try the usual code pages first, as statistical detection is unreliable on a few words."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    non_ascii_bytes = sum(map(len, runs))
    # Accented letters stand alone among plain ones; Cyrillic fills whole words.
    bytes_in_long_runs = sum(len(run) for run in runs if len(run) > 2)
    if bytes_in_long_runs > non_ascii_bytes / 2:
        page = max(_CYRILLIC_PAGES, key=lambda page: _russian_text_score(sample, page))
        if _russian_text_score(sample, page) > non_ascii_bytes / 4:
            return page
    elif "\ufffd" not in sample.decode("cp1252", "replace"):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    return "latin-1" if best is None else best.encoding


def _russian_text_score(sample: bytes, page: str) -> float:
    text = sample.decode(page, "replace")
    # The wrong page tends to swap the cases, putting capitals after small letters.
    misplaced_capitals = len(re.findall("[а-я][А-Я]", text))
    score = sum(map(text.lower().count, _COMMON_RUSSIAN_LETTERS)) - 2 * misplaced_capitals
    return score * _CP1251_SCORE_FACTOR if page == "cp1251" else score
