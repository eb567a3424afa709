"""How the window tells a recording from other files, and the menu that offers a review."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Literal

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.opening import kind_of
from merge_gui.views.shell.actions import MenuOption
from merge_gui.views.shell.workspaces import Workspaces
from merge_gui.views.widgets.text import message_box

_FILES_TRIED = 5


def use_of_files(paths: Sequence[Path]) -> Literal["review", "ask", "open"]:
    """Return whether to review `paths` as a recording, or to open the first as any other file.

    "ask" is for a single landing log, which could also be an arrival list.
    """
    from merge_gui.files.recordings.recognition import is_packed, recording_kind

    first = paths[0]
    if is_packed(first):
        return "open" if _is_airport(first) else "review"
    kinds = {recording_kind(path) for path in paths[:_FILES_TRIED]} - {None}
    if not kinds:
        return "open"
    return "ask" if kinds == {"log"} and len(paths) == 1 else "review"


def ask_how_to_open(
    window: QWidget, path: Path, review: Callable[[], None], import_list: Callable[[], None]
) -> None:
    """Ask, without blocking, whether to review the log at `path` or to import it."""
    question = (
        f"{path.name} looks like a log of recorded landings.\n\n"
        "A review measures their delay and spacing, and leaves the open scenario as it is. "
        "An import makes a new scenario of the flights, for planning."
    )
    box = message_box(window, QMessageBox.Icon.Question, "Review or import?", question)
    role = QMessageBox.ButtonRole.AcceptRole
    review_button = box.addButton("Review the recording", role)
    import_button = box.addButton("Import as an arrival list…", role)
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(review_button)
    review_button.clicked.connect(review)
    # The import has a dialog of its own, which must wait until this box has closed.
    import_button.clicked.connect(lambda: QTimer.singleShot(0, window, import_list))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def review_options(workspaces: Workspaces) -> Iterator[MenuOption | None]:
    """List the entries of File ▸ Review a recording."""
    show = workspaces.show_review
    yield MenuOption("Files…", lambda: show().ask_for_files(), "Landing logs or ADS-B tracks")
    yield MenuOption("A folder…", lambda: show().ask_for_folder(), "All the files in a folder")
    yield None
    yield MenuOption(
        "An invented recording",
        lambda: show().open_example(),
        "A morning that Mergepoint's own flight model flew",
    )


def _is_airport(path: Path) -> bool:
    """Whether `path` is an airport's file, which may come in a zip archive."""
    try:
        return kind_of(path) == "airport"
    except FileError:
        return False
