"""Saves the attempt that is being played, so that a crash loses at most a few seconds of it."""

from PySide6.QtCore import QObject, QTimer

from merge_gui.training.play.attempt import Attempt
from merge_gui.views.train.archive import Archive
from merge_gui.views.train.board.play_session import PlaySession
from merge_gui.views.train.under_way import set_under_way

_SAVE_INTERVAL_MS = 2000


class AttemptSaver(QObject):
    """Writes a session's attempt to the archive at regular intervals, and after each hint."""

    def __init__(self, archive: Archive, parent: QObject) -> None:
        super().__init__(parent)
        self._archive = archive
        self._session: PlaySession | None = None
        self._last_saved: Attempt | None = None
        self._timer = QTimer(self, interval=_SAVE_INTERVAL_MS)
        self._timer.timeout.connect(self._save_if_changed)

    def follow(self, session: PlaySession) -> None:
        """Start saving a session. A rehearsal is not scored, and is never saved."""
        if not session.attempt.rehearsal:
            self._session = session
            self._last_saved = None
            session.changed.connect(self._save_if_hint_taken)
            self._timer.start()
            self._save_if_changed()

    def save_and_stop(self) -> None:
        """Save once more and stop.

        An exam stays marked as under way, because closing the window does not end it.
        """
        self._save_if_changed()
        set_under_way(self._session is not None and self._session.in_exam)
        self._stop()

    def save_submitted(self, attempt: Attempt) -> None:
        """Stop saving at intervals, and save the submitted attempt."""
        self._stop()
        if not attempt.rehearsal:
            self._store(attempt)

    def _stop(self) -> None:
        if self._session is not None:
            self._session.changed.disconnect(self._save_if_hint_taken)
        self._session = None
        self._timer.stop()

    def _save_if_hint_taken(self) -> None:
        """Save a new hint before it is shown, so that killing the program cannot undo its price."""
        saved_hints = self._last_saved.hints if self._last_saved else ()
        if self._session and self._session.played.hints != saved_hints:
            self._save_if_changed()

    def _save_if_changed(self) -> None:
        """Save the attempt if it has changed. Outside an exam, an untouched one is not saved."""
        if self._session is None:
            return
        attempt = self._session.attempt
        exercise = self._session.exercise
        begun = exercise.exam or attempt.log or attempt.clock != exercise.opening
        if begun and attempt != self._last_saved:
            self._store(attempt)

    def _store(self, attempt: Attempt) -> None:
        self._last_saved = attempt
        self._archive.store(attempt)
        set_under_way(True)
