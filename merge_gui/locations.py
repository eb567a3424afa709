"""The folders of the bundled resources, of the manual and of the user's own data."""

import os
from pathlib import Path

import platformdirs

from solvers.folders import writable_folder

_PACKAGE = Path(__file__).parent
# A wheel carries these folders inside the package; a checkout has them at the top level.
_FROM_A_WHEEL = (_PACKAGE / "_resources").is_dir()
RESOURCES = _PACKAGE / "_resources" if _FROM_A_WHEEL else _PACKAGE.parent / "resources"
MANUAL = _PACKAGE / "_manual" if _FROM_A_WHEEL else _PACKAGE.parent / "docs"


def data_folder() -> Path:
    """Return the folder for settings, autosaves, the log and training records, creating it.

    It is `usual_data_folder()` or, if that cannot be written, a temporary folder.
    """
    return writable_folder("data", usual_data_folder())


def usual_data_folder() -> Path:
    """Return `MERGEPOINT_HOME` if it is set, and otherwise the system's user data folder."""
    return Path(
        os.environ.get("MERGEPOINT_HOME")
        or platformdirs.user_data_dir("mergepoint", appauthor=False)
    )
