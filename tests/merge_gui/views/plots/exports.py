"""What a workspace's Export data button writes."""

import csv

from merge_gui.views.widgets.exporter import FileExporter
from tests.merge_gui.state.waiting import wait_until


def exported(workspace, pick, folder):
    """The rows of each entry of its menu, by name."""
    menu, tables = workspace.export.menu(), {}
    menu.aboutToShow.emit()
    for action in menu.actions():
        assert action.isEnabled(), action.text()
        pick(path := folder / "data.csv")
        action.trigger()
        wait_until(lambda: not FileExporter.of(workspace).runner.busy)
        with path.open(encoding="utf-8-sig", newline="") as file:
            tables[action.text().removesuffix("…")] = list(csv.reader(file))
        path.unlink()
    return tables
