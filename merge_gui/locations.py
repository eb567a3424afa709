"""Where the bundled data and the user's own data live."""

import os
from pathlib import Path

import platformdirs

from solvers.folders import writable_folder

_PACKAGE = Path(__file__).parent
# A wheel carries the data inside the package; a checkout has it at the top level.
RESOURCES = (
    _PACKAGE / "_resources" if (_PACKAGE / "_resources").is_dir() else _PACKAGE.parent / "resources"
)


def data_folder() -> Path:
    """The folder for settings, autosaves, logs and training records.

    `MERGEPOINT_HOME` moves it. Where it cannot be written, a temporary folder stands in.
    """
    return writable_folder("data", usual_data_folder())


def usual_data_folder() -> Path:
    return Path(
        os.environ.get("MERGEPOINT_HOME") or platformdirs.user_data_dir("mergepoint", False)
    )
