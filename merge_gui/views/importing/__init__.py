"""The dialogs that preview the import of an arrival list or an airport."""

from merge_gui.views.importing.airport_dialog import import_airport
from merge_gui.views.importing.dialog import import_table

__all__ = ["import_airport", "import_table"]
