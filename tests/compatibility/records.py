"""Finds each release's folder, and rebuilds its training database from its SQL dump."""

import sqlite3
from contextlib import closing
from pathlib import Path

RELEASES = sorted(
    Path(__file__).parent.glob("release-*"),
    key=lambda folder: [int(part) for part in folder.name.removeprefix("release-").split(".")],
)
"""The folder of each release, oldest first."""


def restore_records(records, folder):
    with closing(sqlite3.connect(records.path)) as database:
        database.executescript((folder / "records.sql").read_text(encoding="utf-8"))
    return records
