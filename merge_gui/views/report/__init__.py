"""Writing PDF documents, and the report on a schedule."""

from merge_gui.views.report.schedule_report import write_report

__all__ = ["write_report"]
