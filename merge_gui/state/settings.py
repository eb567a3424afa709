"""The settings that are remembered between starts, in `settings.ini` in the data folder."""

import contextlib
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QByteArray, QSettings

from merge_gui.locations import data_folder

_MAX_RECENT_FILES = 8

T = TypeVar("T", str, bool, float, QByteArray)


class Settings:
    """Typed access to the settings. A missing or damaged entry reads as its default."""

    def __init__(self) -> None:
        self._store = QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)

    def get(self, key: str, default: T) -> T:
        """Read the entry `key` as the type of `default`, or return `default` if that fails."""
        value = self._store.value(key, default)
        # The file keeps numbers and booleans as text.
        if isinstance(value, str) and isinstance(default, bool):
            value = {"true": True, "false": False}.get(value)
        elif isinstance(value, str) and isinstance(default, float):
            with contextlib.suppress(ValueError):
                value = float(value)
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: str | bool | float | QByteArray) -> None:
        self._store.setValue(key, value)

    def write(self) -> None:
        """Store the changes now, rather than when the event loop is next idle."""
        self._store.sync()

    @property
    def recent_files(self) -> list[Path]:
        """The files opened or saved lately, newest first."""
        names = (self.get(f"recent/{index}", "") for index in range(_MAX_RECENT_FILES))
        return [Path(name) for name in names if name]

    @property
    def folder(self) -> Path:
        """The folder in which file dialogs open: that of the newest recent file, if any."""
        return next((path.parent for path in self.recent_files), Path.cwd())

    def add_recent(self, path: Path) -> None:
        """Put `path` first in the list of recent files."""
        path = path.absolute()
        self.set_recent([path, *(each for each in self.recent_files if each != path)])

    def set_recent(self, paths: list[Path]) -> None:
        """Replace the list of recent files with the first few of `paths`."""
        self._store.remove("recent")
        for index, path in enumerate(paths[:_MAX_RECENT_FILES]):
            self.set(f"recent/{index}", str(path))
