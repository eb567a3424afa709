"""Recognising a zip archive of files, and the errors that unpacking may raise."""

import gzip
import io
import lzma
import zipfile
import zlib

ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
"""The first bytes of a zip archive with members, and of an empty one."""
UNPACKING_ERRORS = (
    EOFError,
    RuntimeError,  # A password is needed, or the method of compression is unknown.
    gzip.BadGzipFile,
    lzma.LZMAError,
    zipfile.BadZipFile,
    zlib.error,
)
"""What the standard library raises for packed data that it cannot unpack."""

_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}


def as_archive(data: bytes) -> zipfile.ZipFile | None:
    """Return `data` as a zip archive of files, or None if it is none. A workbook is none.

    Raises `zipfile.BadZipFile` or another of `UNPACKING_ERRORS` if the archive is damaged.
    """
    if not data.startswith(ZIP_SIGNATURES):
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    return archive if _WORKBOOK_PARTS.isdisjoint(archive.namelist()) else None
