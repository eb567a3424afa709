"""The preview through which an arrival list comes in."""

from merge_gui.views.importing.dialog import import_table

__all__ = ["import_table"]
