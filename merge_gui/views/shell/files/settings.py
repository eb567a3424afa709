"""The window's settings, which are written soon after each change and report a failure to write."""

from PySide6.QtCore import QByteArray, QObject, QSettings, QTimer, Signal

from merge_gui.locations import data_folder
from merge_gui.state.settings import Settings

_WRITE_DELAY_MS = 1000
_RETRY_MS = 30_000


class WatchedSettings(Settings):
    """`Settings` whose `writer` stores each change, and emits `failed` if it cannot."""

    def __init__(self, parent: QObject) -> None:
        super().__init__()
        self.writer = _SettingsWriter(self._store.fileName(), parent)

    def set(self, key: str, value: str | bool | float | QByteArray) -> None:
        super().set(key, value)
        self.writer.store_soon()


class _SettingsWriter(QObject):
    """Writes the settings file after a delay, and keeps retrying while that fails."""

    failed = Signal(str)

    def __init__(self, file_name: str, parent: QObject) -> None:
        super().__init__(parent)
        self._file_name = file_name
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._store_or_warn)

    def store_soon(self) -> None:
        self._timer.start(_WRITE_DELAY_MS)

    def store(self) -> str:
        """Write the changes now. Return a message on failure, and otherwise an empty string."""
        self._timer.stop()
        # A QSettings keeps its error status forever. A new one has the same pending changes and a
        # clean status.
        store = QSettings(self._file_name, QSettings.Format.IniFormat)
        store.sync()
        if store.status() is not QSettings.Status.AccessError:
            return ""
        return f"The settings cannot be stored: {data_folder()} is full or cannot be written."

    def _store_or_warn(self) -> None:
        if failure := self.store():
            self._timer.start(_RETRY_MS)
            self.failed.emit(failure)
