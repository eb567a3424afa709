"""Rebuilds a release's training database from its SQL dump."""

import sqlite3
from contextlib import closing


def restore_records(records, folder):
    with closing(sqlite3.connect(records.path)) as database:
        database.executescript((folder / "records.sql").read_text(encoding="utf-8"))
    return records
