"""Telling a recording from any other file, cheaply, by the headers of its first rows."""

from itertools import islice
from pathlib import Path
from typing import Literal

from merge_gui.files.errors import FileError
from merge_gui.files.recordings.columns import missing_from_tracks
from merge_gui.files.recordings.layout import HEAD_BYTES, Layout, layout_of
from merge_gui.files.recordings.sources import SourceFile, Unpacker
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
            # Nothing but a review reads Parquet, gzip, folders and archives.
            is_packed = layout.form == "parquet" or file.was_packed
            if has_landings or (layout.kind == "log" and is_packed):
                return "log"
    except FileError:
        return None
    return None


def _layout_if_table(file: SourceFile) -> Layout | None:
    try:
        return layout_of(file.data, ImportOptions())
    except FileError:
        return None
