"""Reading a whole file into memory, with a limit on its size."""

from pathlib import Path

from merge_gui.files.airport_recognition import HEAD_LENGTH, looks_like_arinc
from merge_gui.files.errors import FileError

MAX_FILE_BYTES = 50 * 1024 * 1024
# The FAA's file of all its airports is a little over 50 MB.
MAX_ARINC_BYTES = 100 * 1024 * 1024


def read_bytes(path: Path) -> bytes:
    """Return the content of the file at `path`.

    Raises `FileError` if it is missing, unreadable, empty, or over 50 MB (100 MB for ARINC 424).
    The message does not name the file: callers add that with `error_context`.
    """
    try:
        with path.open("rb") as file:
            data = file.read(HEAD_LENGTH)
            is_arinc = looks_like_arinc(data.decode("latin-1"))
            max_bytes = MAX_ARINC_BYTES if is_arinc else MAX_FILE_BYTES
            too_large = path.stat().st_size > max_bytes
            if not too_large:
                # A pipe or a device reports no size, so the read itself is limited too.
                data += file.read(max_bytes + 1 - len(data))
    except FileNotFoundError:
        raise FileError("there is no such file") from None
    except OSError as error:
        raise FileError(f"cannot be read: {error.strerror}") from None
    if too_large or len(data) > max_bytes:
        raise FileError(f"the file is over the limit of {max_bytes // 2**20} MB")
    if not data:
        raise FileError("the file is empty")
    return data


def title_of(path: Path) -> str:
    """Return the name of the file at `path` without its suffix, for use as a scenario's title."""
    # A name that is not valid Unicode reaches Python with characters that cannot be stored.
    return path.stem.encode(errors="replace").decode()
