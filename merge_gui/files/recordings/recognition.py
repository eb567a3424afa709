"""Telling a recording from any other file, cheaply, by the headers of its first rows."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Literal

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.columns import missing_from_tracks
from merge_gui.files.recordings.layout import HEAD_BYTES, Layout, layout_of
from merge_gui.files.recordings.sources import PARQUET_SIGNATURE, SourceFile, Unpacker
from merge_gui.files.tables.options import ImportOptions
from solvers.studies.recordings.progress import Stage

_FILES_TRIED = 5


def recording_kind(path: Path) -> Literal["tracks", "log"] | None:
    """Return which kind of recording the file, folder or archive at `path` is, or None.

    A plain table counts as a log only if it has landing times, and runways or entry times. It can
    then still be opened as an arrival list. A file that cannot be read gives None.
    """
    try:
        for file in islice(Unpacker(HEAD_BYTES).files([path], Stage()), _FILES_TRIED):
            if (layout := _layout_if_table(file)) is None:
                continue
            columns = layout.columns
            if layout.kind == "tracks" and not missing_from_tracks(columns):
                return "tracks"
            has_landings = "landing" in columns and ("runway" in columns or "entry" in columns)
            if has_landings or (layout.kind == "log" and is_packed(path)):
                return "log"
    except FileError:
        return None
    return None


def first_layouts(paths: Sequence[Path]) -> tuple[Layout, ...]:
    """Return the layouts of the first few tables at `paths`, as far as they can be read."""
    layouts = []
    with suppress(FileError):
        for file in islice(Unpacker(HEAD_BYTES).files(paths, Stage()), _FILES_TRIED):
            if (layout := _layout_if_table(file)) is not None:
                layouts.append(layout)
    return tuple(layouts)


def is_packed(path: Path) -> bool:
    """Whether `path` is a folder, or holds tables as an archive, gzipped or as Parquet.

    Only a review reads those, so they cannot be imported as an arrival list.
    """
    if path.is_dir():
        return True
    try:
        first = next(Unpacker(HEAD_BYTES).files([path], Stage()), None)
    except FileError:
        # A review of it will say what is wrong.
        return path.suffix.lower() in (".gz", ".zip")
    return first is not None and (first.was_packed or first.data.startswith(PARQUET_SIGNATURE))


def _layout_if_table(file: SourceFile) -> Layout | None:
    try:
        return layout_of(file.data, ImportOptions())
    except FileError:
        return None
