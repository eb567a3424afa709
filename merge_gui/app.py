"""Starting the window. Qt is imported late, so that its failure to load can be explained."""

import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from merge_gui import __version__
from merge_gui.display import alert_without_console, why_no_window
from merge_gui.log import showing_notes, start_logging

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_NO_WINDOW = 2
# The window gives up the GIL at many calls into Qt, and would wait Python's usual 5 ms each time
# to get it back from a working thread.
_SWITCH_INTERVAL = 0.001


def run(path: Path | str | None = None) -> int:
    """Show the window, on a file if one is given, and return the exit code once it closes."""
    try:
        application = create_application()
    except ImportError as error:
        _explain_no_window(str(error))
        return _NO_WINDOW

    from merge_gui.state.garbage import MainThreadCollector
    from merge_gui.views.shell.faults import FaultReporter, NoteReporter
    from merge_gui.views.shell.window import MainWindow

    start_logging()
    window = MainWindow()
    with FaultReporter(window), showing_notes(NoteReporter(window).report), MainThreadCollector():
        window.start(None if path is None else Path(path))
        # The collector's timer runs Python often enough for the signal to be noticed.
        signal.signal(signal.SIGINT, lambda *_: window.close())
        code = application.exec()
        window.shut_down()
    return code


def create_application() -> "QApplication":
    """Qt's application object. Where Qt would abort, this says what to do and exits."""
    from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    said: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        said.append(message)
        if kind == QtMsgType.QtFatalMsg:
            _explain_no_window("\n".join(said))
            # Qt aborts as soon as this handler returns.
            os._exit(_NO_WINDOW)

    qInstallMessageHandler(listen)
    application = QApplication(["mergepoint"])
    qInstallMessageHandler(None)
    for message in said:
        print(message, file=sys.stderr)
    application.setApplicationName("Mergepoint")
    application.setApplicationVersion(__version__)
    sys.setswitchinterval(_SWITCH_INTERVAL)
    return application


def _explain_no_window(qt_said: str) -> None:
    sentence = why_no_window(qt_said)
    print(sentence, file=sys.stderr, flush=True)
    alert_without_console(sentence)
