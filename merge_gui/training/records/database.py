"""The trainees' attempts, in a local SQLite database."""

import hashlib
import sqlite3
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from pathlib import Path

from merge_gui.files.errors import FileError, error_context
from merge_gui.files.storage.json_fields import compact_json
from merge_gui.files.storage.safe_json import parse_json
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import exercise_from_dict, exercise_to_dict
from merge_gui.training.play.attempt import Attempt, this_second
from merge_gui.training.play.planner import TrainingStopped
from merge_gui.training.records.amending import (
    is_same_play,
    superseding_attempt,
    with_corrected_name,
)
from merge_gui.training.records.attempts_file import (
    attempt_from_dict,
    attempt_to_dict,
    precedent_from_dict,
    precedent_to_dict,
)
from merge_gui.training.records.sittings import Viewing

# For each version of the schema, the statements that upgrade the previous version to it.
_MIGRATIONS = (
    (
        "CREATE TABLE exercises (digest TEXT PRIMARY KEY, body TEXT NOT NULL)",
        """CREATE TABLE attempts (
            id TEXT PRIMARY KEY,
            exercise TEXT NOT NULL REFERENCES exercises,
            finished INTEGER NOT NULL,
            body TEXT NOT NULL
        )""",
    ),
    (
        "CREATE TABLE opened (exercise TEXT PRIMARY KEY REFERENCES exercises)",
        "CREATE TABLE released (attempt TEXT PRIMARY KEY)",
    ),
    ("CREATE TABLE viewings (traffic TEXT NOT NULL, body TEXT NOT NULL)",),
)
SCHEMA_VERSION = len(_MIGRATIONS)
_LOCK_TIMEOUT_S = 5.0


@dataclass(frozen=True)
class Contents:
    """Everything that was read from the records database."""

    attempts: list[Attempt]
    """The attempts, oldest first."""
    opened: list[Exercise]
    """The exercises that the user opened from files, which are listed after the lessons."""
    released: frozenset[str]
    """The ids of the exam attempts whose debriefs may be seen."""
    viewings: list[Viewing]
    """The showings of a best play, oldest first."""
    complaints: list[str]
    """An error message for each row that cannot be read."""


class Records:
    """The database of attempts at `path`, which is created when it is first written.

    Each call is one transaction on its own connection, so any thread may make it, and a crash
    leaves all of its changes or none. Every failure raises `FileError`.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    def store(self, attempts: Iterable[Attempt]) -> list[Attempt]:
        """Add attempts, or bring unfinished ones up to date. Returns those that were written."""
        digests: dict[Exercise, str] = {}
        written = []
        with self._transaction() as database:
            for attempt in attempts:
                if attempt.exercise not in digests:
                    digests[attempt.exercise] = _store_exercise(database, attempt.exercise)
                if kept := self._store_if_newer(database, attempt, digests[attempt.exercise]):
                    written.append(kept)
        return written

    def conclude(self, attempt: Attempt) -> Attempt:
        """Store a scored attempt, and return it as it is stored.

        If another window has stored a different play of the same attempt, both are kept, and this
        one gets a new id and a later start.
        """
        with self._transaction() as database:
            digest = _store_exercise(database, attempt.exercise)
            self._store_if_newer(database, attempt, digest)
            stored = self._load_attempt(database, attempt, digest)
            if stored and is_same_play(stored, attempt):
                return stored
            started = max(this_second(), attempt.started + timedelta(seconds=1))
            second = attempt.replace(id=uuid.uuid4().hex, started=started)
            _put_attempt(database, second, digest)
            return second

    def rename(self, attempts: Iterable[Attempt], name: str) -> None:
        """Store the attempts under a corrected trainee's name."""
        with self._transaction() as database:
            for attempt in attempts:
                digest = _store_exercise(database, attempt.exercise)
                stored = self._load_attempt(database, attempt, digest) or attempt
                _put_attempt(database, with_corrected_name(stored, name), digest)

    def release(self, attempts: Iterable[Attempt]) -> None:
        """Allow the debriefs of these exam attempts to be seen."""
        with self._transaction() as database:
            ids = [(each.id,) for each in attempts]
            database.executemany("INSERT OR IGNORE INTO released VALUES (?)", ids)

    def add_viewing(self, viewing: Viewing) -> None:
        """Record that a best play was shown."""
        row = viewing.traffic, compact_json(precedent_to_dict(viewing.precedent))
        with self._transaction() as database:
            database.execute("INSERT INTO viewings VALUES (?, ?)", row)

    def set_opened(self, exercise: Exercise, listed: bool) -> None:
        """Add an exercise to the list that follows the lessons, or remove it."""
        with self._transaction() as database:
            if listed:
                digest = _store_exercise(database, exercise)
                database.execute("INSERT OR IGNORE INTO opened VALUES (?)", (digest,))
                return
            # An earlier release wrote the same exercise differently, and so under another digest.
            query = "SELECT digest, body FROM opened JOIN exercises ON exercise = digest"
            for digest, body in database.execute(query).fetchall():
                with suppress(FileError), error_context(self.path.name):
                    if exercise_from_dict(parse_json(str(body))) == exercise:
                        database.execute("DELETE FROM opened WHERE exercise = ?", (digest,))

    def read(self, stop: Callable[[], bool] = lambda: False) -> Contents:
        """Read all the records. Nothing is written, so an older schema stays as it is.

        Raises `TrainingStopped` if `stop` returns true.
        """
        with self._transaction() as database:
            bodies = dict(database.execute("SELECT digest, body FROM exercises"))
            rows = database.execute("SELECT id, exercise, body FROM attempts").fetchall()
            listed = database.execute("SELECT exercise FROM opened ORDER BY rowid").fetchall()
            released = frozenset(each for (each,) in database.execute("SELECT * FROM released"))
            shown = database.execute("SELECT traffic, body FROM viewings ORDER BY rowid").fetchall()
            database.rollback()

        @cache
        def exercise(digest: str) -> Exercise:
            return exercise_from_dict(parse_json(str(bodies.get(digest))))

        complaints = []

        @contextmanager
        def reading_row(label: str) -> Iterator[None]:
            """Turn a damaged row into a complaint, so that it does not hide the others."""
            if stop():
                raise TrainingStopped
            try:
                with error_context(f"{self.path.name}: {label}"):
                    yield
            except FileError as error:
                complaints.append(str(error))

        attempts = []
        for identity, digest, body in rows:
            with reading_row(f"attempt {identity}"):
                attempts.append(attempt_from_dict(parse_json(str(body)), exercise(digest)))
        opened = []
        for (digest,) in listed:
            with reading_row("an opened exercise"):
                opened.append(exercise(digest))
        viewings = []
        for traffic, body in shown:
            with reading_row("a viewing"):
                viewings.append(Viewing(traffic, precedent_from_dict(parse_json(str(body)))))
        attempts.sort(key=lambda each: each.started)
        return Contents(attempts, opened, released, viewings, complaints)

    def _store_if_newer(
        self, database: sqlite3.Connection, attempt: Attempt, digest: str
    ) -> Attempt | None:
        """Store the attempt if it supersedes the stored one. Return what was written, or None."""
        try:
            stored = self._load_attempt(database, attempt, digest)
        except FileError:
            return None  # A damaged row is left as it is, and `read` reports it.
        if (kept := superseding_attempt(attempt, stored)) is not None:
            _put_attempt(database, kept, digest)
        return kept

    def _load_attempt(
        self, database: sqlite3.Connection, attempt: Attempt, digest: str
    ) -> Attempt | None:
        query = "SELECT digest, exercises.body, attempts.body FROM attempts JOIN exercises"
        query += " ON exercise = digest WHERE id = ?"
        if (row := database.execute(query, (attempt.id,)).fetchone()) is None:
            return None
        stored_digest, exercise_body, attempt_body = row
        with error_context(f"{self.path.name}: attempt {attempt.id}"):
            if stored_digest == digest:
                exercise = attempt.exercise
            else:
                exercise = exercise_from_dict(parse_json(str(exercise_body)))
            return attempt_from_dict(parse_json(str(attempt_body)), exercise)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            connection = sqlite3.connect(self.path, _LOCK_TIMEOUT_S, isolation_level=None)
            with closing(connection) as database, database:
                database.execute("PRAGMA synchronous = FULL")
                database.execute("BEGIN IMMEDIATE")
                self._migrate(database)
                yield database
        except sqlite3.Error as error:
            raise FileError(f"{self.path}: the training records cannot be used: {error}") from None

    def _migrate(self, database: sqlite3.Connection) -> None:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > SCHEMA_VERSION:
            raise FileError(
                f"{self.path}: the training records are version {version}, from a newer "
                f"Mergepoint; this one reads up to {SCHEMA_VERSION}"
            )
        for number, statements in enumerate(_MIGRATIONS, 1):
            if number > version:
                for statement in (*statements, f"PRAGMA user_version = {number}"):
                    database.execute(statement)


def _store_exercise(database: sqlite3.Connection, exercise: Exercise) -> str:
    """Store the exercise if it is new, and return the digest that is its key."""
    body = compact_json(exercise_to_dict(exercise))
    digest = hashlib.sha256(body.encode()).hexdigest()
    database.execute("INSERT OR IGNORE INTO exercises VALUES (?, ?)", (digest, body))
    return digest


def _put_attempt(database: sqlite3.Connection, attempt: Attempt, digest: str) -> None:
    row = attempt.id, digest, attempt.closed, compact_json(attempt_to_dict(attempt))
    database.execute("INSERT OR REPLACE INTO attempts VALUES (?, ?, ?, ?)", row)
