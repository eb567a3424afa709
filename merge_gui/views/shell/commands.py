"""Every command of the window, declared once. Menus, toolbar and the shortcut list follow."""

from typing import NamedTuple

from PySide6.QtGui import QKeySequence

_Key = QKeySequence.StandardKey


class Command(NamedTuple):
    name: str
    text: str
    tip: str
    keys: tuple[str | QKeySequence.StandardKey, ...] = ()
    checkable: bool = False
    short: str = ""
    """The text on the toolbar, where that of the menu is too long."""


class Submenu(NamedTuple):
    """A menu whose entries are not known in advance; the window fills it when it opens."""

    name: str
    text: str
    tip: str


Entry = Command | Submenu | None
SEPARATOR = None

MENUS: dict[str, tuple[Entry, ...]] = {
    "&File": (
        Command("new", "&New", "Start an empty scenario", (_Key.New,)),
        Command(
            "open",
            "&Open…",
            "Open a scenario, an arrival list, an airport, a benchmark or an exercise",
            (_Key.Open,),
            short="Open",
        ),
        Submenu("recent", "Open &recent", "Files opened or saved lately"),
        Submenu("examples", "&Examples", "Ready-made scenarios, each showing one thing"),
        Command("recover", "Reco&ver unsaved work", "Bring back work left by an interrupted run"),
        SEPARATOR,
        Command("save", "&Save", "Save the scenario", (_Key.Save,)),
        Command("save_as", "Save &as…", "Save the scenario under a new name", ("Ctrl+Shift+S",)),
        SEPARATOR,
        Command(
            "export_schedule",
            "Export s&chedule…",
            "Write the schedule and its advice as CSV, XLSX or JSON",
            ("Ctrl+E",),
        ),
        Command(
            "export_report",
            "Export &PDF report…",
            "Write the scenario, timeline, criterion, advice and totals as a PDF",
            ("Ctrl+P",),
        ),
        Command("export_tracks", "Export &tracks…", "Write every flight second by second"),
        Command(
            "export_bluesky", "Export for &BlueSky…", "Write the flights as a BlueSky scenario"
        ),
        Command("make_exercise", "&Make an exercise…", "Turn this scenario into an exercise"),
        SEPARATOR,
        Command("quit", "&Quit", "Close Mergepoint", ("Ctrl+Q",)),
    ),
    "&Edit": (
        Command("undo", "&Undo", "Take back the last change", (_Key.Undo,), short="Undo"),
        Command(
            "redo",
            "&Redo",
            "Make again the change that was taken back",
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            short="Redo",
        ),
        SEPARATOR,
        Command("add_aircraft", "&Add aircraft", "Add an aircraft behind the others", ("Ctrl+I",)),
        Command("remove_aircraft", "Re&move selected aircraft", "Take them out of the scenario"),
        Command("pin", "P&in or unpin", "Fix the selected aircraft's times", ("Ctrl+K",)),
        Command("select_all", "&Select all aircraft", "Select every aircraft", (_Key.SelectAll,)),
        SEPARATOR,
        Command("paste", "&Paste arrival list", "Import cells from a spreadsheet", (_Key.Paste,)),
        Command(
            "generate", "&Generate traffic…", "Make random traffic on these routes", ("Ctrl+G",)
        ),
        SEPARATOR,
        Command("points", "Points and run&ways", "Add a runway, or a point where flows join first"),
        Submenu("chart", "&Chart", "Work in fixes, miles and knots instead of seconds"),
    ),
    "&Solve": (
        Command("solve", "&Solve", "Find a safe schedule with the chosen method", ("F5", "Ctrl+R")),
        Command("stop", "S&top", "Stop the work and keep its best so far", ("Shift+F5", "Ctrl+.")),
        Command("live", "&Live", "Solve again after every change", ("Ctrl+L",), checkable=True),
        SEPARATOR,
        Submenu("method", "&Method", "How the schedule is found"),
        Submenu("time_limit", "Time l&imit", "How long one solve may take"),
    ),
    "&View": (
        Command("plan", "&Plan", "Edit traffic and see its schedule", ("Ctrl+1",), checkable=True),
        Command("explore", "E&xplore", "Shape a criterion", ("Ctrl+5",), checkable=True),
        Command("methods", "&Methods", "Watch and compare methods", ("Ctrl+2",), checkable=True),
        Command("capacity", "&Capacity", "Find what routes can take", ("Ctrl+3",), checkable=True),
        Command("train", "&Train", "Practise against the optimum", ("Ctrl+4",), checkable=True),
        SEPARATOR,
        Command("description", "&Description", "Show the scenario's description", checkable=True),
        Submenu("theme", "T&heme", "Light or dark colours"),
        Command(
            "presentation",
            "Pr&esentation mode",
            "Large type, for a projector",
            ("Ctrl+Shift+P",),
            checkable=True,
        ),
        Command("full_screen", "&Full screen", "Fill the screen", ("F11",), checkable=True),
        Command("reset_layout", "&Reset layout", "Give Plan's panels their first sizes"),
    ),
    "&Help": (
        Command("welcome", "&Getting started", "Offer the ways into Mergepoint again"),
        Command("shortcuts", "&Keys and gestures", "List every shortcut", ("F1",)),
        Command("log", "Open the &log", "Show the record of errors and warnings"),
        Command("about", "&About Mergepoint", "The version, and what the program is for"),
    ),
}

WORKSPACES = ("plan", "explore", "methods", "capacity", "train")
TOOLBAR = ("open", "save", "examples", None, "undo", "redo")
DURING_AN_EXAM = ("quit", "stop", "train", "theme", "presentation", "full_screen", "shortcuts")
ONLY_WITH_A_CHART = ("export_tracks", "export_bluesky")
AIRCRAFT_MENU = ("add_aircraft", "remove_aircraft", "pin", "select_all", "paste")
