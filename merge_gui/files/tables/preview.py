"""A trial import of an arrival list for the import dialog, with partial results on failure."""

from dataclasses import dataclass
from pathlib import Path

from merge_gui.files.errors import FileError
from merge_gui.files.storage.reading import read_bytes, title_of
from merge_gui.files.tables.importing import ImportFindings, import_grid
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.tables.sources.grid import Grid
from merge_gui.files.tables.sources.loading import grid_from_any_text, grid_from_bytes
from merge_gui.files.tables.wording import worded_for_dialog
from solvers import Scenario, ScenarioError


@dataclass
class Preview(ImportFindings):
    """The outcome of a trial import. A field keeps its default if the import failed before it.

    Attributes
    ----------
    grid : Grid or None
        The cells that were read.
    scenario : Scenario or None
        The imported scenario.
    notes : tuple of str
        The import summary, with the dialog's controls in place of the command line's options.
    error_message : str
        Why the import failed, or "".
    open_option : str
        The choice that would let the import go on, if there is one; see `OpenQuestion`.
    """

    grid: Grid | None = None
    scenario: Scenario | None = None
    notes: tuple[str, ...] = ()
    error_message: str = ""
    open_option: str = ""


def preview(source: Path | str, options: ImportOptions, grid: Grid | None = None) -> Preview:
    """Try to import an arrival list, and report any failure in the result instead of raising it.

    `source` is the path of a file, or a string of pasted cells, and `options` are the user's
    choices. Pass an earlier preview's `grid` to avoid reading the source again.
    """
    result = Preview()
    try:
        if isinstance(source, Path):
            result.grid = grid or grid_from_bytes(read_bytes(source), options)
            title = title_of(source)
        else:
            result.grid = grid or grid_from_any_text(source, options)
            title = "Pasted arrivals"
        result.scenario, notes = import_grid(result.grid, options, title, result)
        result.notes = tuple(map(worded_for_dialog, notes))
    except OpenQuestion as error:
        result.error_message = error.question
        result.open_option = error.option
    except (FileError, ScenarioError) as error:
        result.error_message = str(error)
    return result
