"""Starts the Qt application and its main window.

Qt is imported inside the functions, so that a failure to load it can be explained to the user.
"""

import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from merge_gui import __version__
from merge_gui.log import showing_notes, start_logging
from merge_gui.startup_errors import alert_without_console, why_no_window

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_EXIT_NO_WINDOW = 2
# The window gives up the GIL at many calls into Qt, and would wait Python's usual 5 ms each time
# to get it back from a working thread.
_SWITCH_INTERVAL_S = 0.001


def run(path: Path | str | None = None, *more: Path) -> int:
    """Show the window, on a file if one is given, and return the exit code once it closes.

    A recording may have `more` files.
    """
    try:
        application = create_application()
    except ImportError as error:
        _explain_no_window(str(error))
        return _EXIT_NO_WINDOW

    from merge_gui.state.garbage import MainThreadCollector
    from merge_gui.views.shell.faults import FaultReporter, NoteReporter
    from merge_gui.views.shell.window import MainWindow

    start_logging()
    window = MainWindow()
    with FaultReporter(window), showing_notes(NoteReporter(window).report), MainThreadCollector():
        window.start(None if path is None else Path(path), *more)
        # The collector's timer runs Python often enough for the signal to be noticed.
        signal.signal(signal.SIGINT, lambda *_: window.close())
        code = application.exec()
        window.shut_down()
    return code


def create_application() -> "QApplication":
    """Return Qt's application object, creating it if there is none.

    If Qt cannot start, this prints the cause and exits the process, where Qt itself would abort.
    """
    from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    messages: list[str] = []

    def collect_message(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        messages.append(message)
        if kind == QtMsgType.QtFatalMsg:
            _explain_no_window("\n".join(messages))
            # Qt aborts as soon as this handler returns.
            os._exit(_EXIT_NO_WINDOW)

    qInstallMessageHandler(collect_message)
    application = QApplication(["mergepoint"])
    qInstallMessageHandler(None)
    for message in messages:
        print(message, file=sys.stderr)
    application.setApplicationName("Mergepoint")
    application.setApplicationVersion(__version__)
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    return application


def _explain_no_window(qt_message: str) -> None:
    sentence = why_no_window(qt_message)
    print(sentence, file=sys.stderr, flush=True)
    alert_without_console(sentence)
