"""Takes an airport file out of a zip archive, such as that in which the FAA publishes its CIFP."""

import zipfile

from merge_gui.files.airport_recognition import HEAD_LENGTH, looks_like_airport
from merge_gui.files.errors import FileError
from merge_gui.files.storage.archives import UNPACKING_ERRORS, as_archive
from merge_gui.files.storage.reading import MAX_ARINC_BYTES
from solvers.validation import quote

_MAX_MEMBERS_SEARCHED = 100
# Damaged bzip2 data raises `OSError`, and a damaged offset or name raises `ValueError`.
_ZIP_ERRORS = (*UNPACKING_ERRORS, OSError, ValueError)


def unpacked(data: bytes) -> bytes:
    """Return the airport file in `data` if that is a zip archive with one, and otherwise `data`.

    Raises `FileError` if the archive has several, or if the one is damaged or too large.
    """
    try:
        archive = as_archive(data)
    except _ZIP_ERRORS:
        return data
    if archive is None:
        return data
    names = archive.namelist()[:_MAX_MEMBERS_SEARCHED]
    airports = [name for name in names if _is_airport(archive, name)]
    if not airports:
        return data
    if len(airports) > 1:
        raise FileError(f"the archive holds {len(airports)} airport files; unpack it, and open one")
    content = _read(archive, airports[0], MAX_ARINC_BYTES + 1)
    if len(content) > MAX_ARINC_BYTES:
        raise FileError(f"{quote(airports[0])} is over the limit of {MAX_ARINC_BYTES // 2**20} MB")
    return content


def _is_airport(archive: zipfile.ZipFile, name: str) -> bool:
    # The keys that mark an openScope file may come after its long list of fixes.
    return looks_like_airport(_read(archive, name, 50 * HEAD_LENGTH).decode("latin-1"))


def _read(archive: zipfile.ZipFile, name: str, max_bytes: int) -> bytes:
    try:
        with archive.open(name) as member:
            return member.read(max_bytes)
    except _ZIP_ERRORS as error:
        raise FileError(f"{quote(name)} cannot be unpacked from the archive: {error}") from None
