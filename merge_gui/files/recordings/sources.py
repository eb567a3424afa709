"""The files of a recording, taken out of folders, zip archives and gzip, within a limit of size."""

import gzip
import io
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path, PurePath, PurePosixPath
from typing import IO, NamedTuple

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.storage.archives import UNPACKING_ERRORS, ZIP_SIGNATURES, as_archive
from solvers.studies.recordings.progress import Stage

MAX_RECORDING_BYTES = 500 * 2**20
"""The most that the files of one recording may hold in all, once they are unpacked."""
MAX_FILES = 50_000
PARQUET_SIGNATURE = b"PAR1"

_CHUNK_BYTES = 4 * 2**20
_GZIP_SIGNATURE = b"\x1f\x8b"
_OLD_WORKBOOK_SIGNATURE = b"\xd0\xcf\x11\xe0"
_READ_WHOLE_SIGNATURES = (*ZIP_SIGNATURES, PARQUET_SIGNATURE, _OLD_WORKBOOK_SIGNATURE)
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".json", ".jsonl", ".ndjson", ".parquet", ".pq"}
_TABLE_SUFFIXES |= {".xlsx", ".xls", ".ods", ".gz", ".zip"}
_MAX_NESTING = 3

_Stream = IO[bytes] | gzip.GzipFile


class SourceFile(NamedTuple):
    """One unpacked file of a recording."""

    name: str
    """Its path, for messages."""
    data: bytes
    named_by_user: bool
    """False for a file that was found in a folder or an archive."""
    was_packed: bool = False
    """Whether it came out of a folder, an archive or gzip."""

    @property
    def stem(self) -> str:
        """Its name without folders and suffixes."""
        name = Path(self.name).name.removesuffix(".gz")
        return Path(name).stem.encode(errors="replace").decode()


class Unpacker:
    """Unpacks the files of one recording, and counts their size against the limit.

    With `head_bytes`, only that much of each text file is read.
    """

    def __init__(self, head_bytes: int | None = None) -> None:
        self._head_bytes = head_bytes
        self._bytes = 0
        self._files = 0

    def files(self, paths: Sequence[Path], stage: Stage) -> Iterator[SourceFile]:
        """Yield each file at or under `paths`. Raises `FileError` for one that cannot be read."""
        listed = [(each, each == path) for path in paths for each in _files_under(path)]
        for number, (path, named_by_user) in enumerate(listed):
            part = stage.part(number / len(listed), (number + 1) / len(listed))
            part.report(0)
            with _reading_errors(str(path)):
                stream = path.open("rb")
            with stream:
                yield from self._unpack(str(path), stream, named_by_user, part, 0)

    def _count(self, size_bytes: int) -> None:
        self._bytes += size_bytes
        if self._bytes > MAX_RECORDING_BYTES:
            raise FileError(
                f"the recording is over the limit of {MAX_RECORDING_BYTES // 2**20} MB once it is "
                "unpacked; review fewer days at a time"
            )

    def _unpack(
        self, name: str, stream: _Stream, named_by_user: bool, stage: Stage, depth: int
    ) -> Iterator[SourceFile]:
        with _reading_errors(name):
            self._files += 1
            if self._files > MAX_FILES:
                raise FileError(f"the recording is over the limit of {MAX_FILES:,} files")
            if depth > _MAX_NESTING:
                raise FileError("there are too many archives inside one another")
            data = self._read(stream, stage)
            archive = as_archive(data)
        if data.startswith(_GZIP_SIGNATURE):
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as inner:
                yield from self._unpack(name, inner, named_by_user, stage, depth + 1)
        elif archive is not None:
            with archive:
                yield from self._unpack_archive(name, archive, stage, depth + 1)
        else:
            yield SourceFile(name, data, named_by_user, was_packed=depth > 0 or not named_by_user)

    def _unpack_archive(
        self, name: str, archive: zipfile.ZipFile, stage: Stage, depth: int
    ) -> Iterator[SourceFile]:
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir() and _may_be_table(PurePosixPath(member.filename))
        ]
        for member in stage.each(sorted(members, key=lambda each: each.filename)):
            member_name = f"{name}/{member.filename}"
            with _reading_errors(member_name):
                stream = archive.open(member)
            with stream:
                yield from self._unpack(member_name, stream, False, Stage(stage.stop), depth)

    def _read(self, stream: _Stream, stage: Stage) -> bytes:
        """Read in chunks, because the size that an archive declares may be false."""
        content = io.BytesIO()
        chunk = stream.read(self._head_bytes or _CHUNK_BYTES)
        # These formats keep their table of contents at the end.
        wants_all = self._head_bytes is None or chunk.startswith(_READ_WHOLE_SIGNATURES)
        while chunk:
            stage.check()
            self._count(len(chunk))
            content.write(chunk)
            chunk = stream.read(_CHUNK_BYTES) if wants_all else b""
        return content.getvalue()


def _files_under(path: Path) -> list[Path]:
    with _reading_errors(str(path)):
        if not path.is_dir():
            return [path]
        found = (each for each in path.rglob("*") if _may_be_table(each.relative_to(path)))
        return sorted(each for each in islice(found, MAX_FILES + 1) if each.is_file())


def _may_be_table(path: PurePath) -> bool:
    is_hidden = any(part.startswith((".", "__MACOSX", "~$")) for part in path.parts)
    return path.suffix.lower() in _TABLE_SUFFIXES and not is_hidden


@contextmanager
def _reading_errors(name: str) -> Iterator[None]:
    with error_context(name):
        try:
            yield
        except FileNotFoundError:
            raise FileError("there is no such file") from None
        except UNPACKING_ERRORS as error:
            raise FileError(f"it cannot be unpacked: {error}") from None
        except OSError as error:
            raise FileError(f"cannot be read: {error.strerror or error}") from None
