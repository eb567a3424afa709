"""Reading and writing of scenarios, arrival lists, airports and results.

The names exported here are public; the modules are not. Nothing in this package imports Qt.
"""

from merge_gui.files.errors import FileError
from merge_gui.files.opening import Opened, open_scenario
from merge_gui.files.results.schedule_file import save_schedule
from merge_gui.files.scenario_file import save_scenario
from merge_gui.files.tables.options import ImportOptions

__all__ = [
    "FileError",
    "ImportOptions",
    "Opened",
    "open_scenario",
    "save_scenario",
    "save_schedule",
]
