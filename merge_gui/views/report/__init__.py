"""PDF documents."""

from merge_gui.views.report.schedule_report import write_report

__all__ = ["write_report"]
