"""From a path to its bytes, within the limit of size."""

from pathlib import Path

from merge_gui.files.errors import FileError

MAX_FILE_BYTES = 50 * 1024 * 1024


def read_bytes(path: Path) -> bytes:
    """Its errors do not name the file: callers do, with `within`."""
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MAX_FILE_BYTES
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise FileError("there is no such file") from None
    except OSError as error:
        raise FileError(f"cannot be read: {error.strerror}") from None
    if too_large or len(data) > MAX_FILE_BYTES:
        raise FileError("the file is over the limit of 50 MB")
    if not data:
        raise FileError("the file is empty")
    return data


def title_of(path: Path) -> str:
    # A name that is not valid Unicode reaches Python with characters that cannot be stored.
    return path.stem.encode(errors="replace").decode()
