"""Starts Qt for the commands that write a PDF but open no window."""

import os
import sys

from merge_gui.app import create_application
from merge_gui.files.errors import FileError
from merge_gui.startup_errors import why_no_window


def start_qt() -> None:
    """Create the Qt application. Call this before importing any view.

    Raises `FileError`, naming what is missing, if Qt cannot be loaded.
    """
    # On Windows and macOS the native platform needs no display, and only it finds the system's
    # fonts.
    if sys.platform not in ("win32", "darwin"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        create_application()
    except ImportError as error:
        raise FileError(why_no_window(str(error))) from None
