"""The window's commands, declared as data.

The menus, the toolbar and the list of shortcuts are all built from these declarations.
"""

from typing import NamedTuple

from PySide6.QtGui import QKeySequence

_Key = QKeySequence.StandardKey


class MenuCommand(NamedTuple):
    """A menu entry. `name` identifies it in the code, and `&` in `text` marks its access key."""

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


Entry = MenuCommand | Submenu | None
SEPARATOR = None

MENUS: dict[str, tuple[Entry, ...]] = {
    "&File": (
        MenuCommand(
            "new", "&New", "Start a scenario with one safe interval and no aircraft", (_Key.New,)
        ),
        MenuCommand(
            "open",
            "&Open…",
            "Open a scenario, arrival list, airport, recording, benchmark or exercise",
            (_Key.Open,),
            short="Open",
        ),
        Submenu("recent", "Open &recent", "Files opened or saved lately"),
        Submenu("examples", "&Examples", "Ready-made scenarios, each showing one thing"),
        Submenu(
            "review", "Revie&w a recording", "Measure real landings, from a log or ADS-B tracks"
        ),
        MenuCommand(
            "recover", "Reco&ver unsaved work", "Bring back work left by an interrupted run"
        ),
        SEPARATOR,
        MenuCommand("save", "&Save", "Save the scenario", (_Key.Save,)),
        MenuCommand(
            "save_as", "Save &as…", "Save the scenario under a new name", ("Ctrl+Shift+S",)
        ),
        SEPARATOR,
        MenuCommand(
            "export_schedule",
            "Export s&chedule…",
            "Write the schedule and its advice as CSV, XLSX or JSON",
            ("Ctrl+E",),
        ),
        MenuCommand(
            "export_report",
            "Export &PDF report…",
            "Write the scenario, timeline, criterion, advice and totals as a PDF",
            ("Ctrl+P",),
        ),
        MenuCommand("export_tracks", "Export &tracks…", "Write every flight second by second"),
        MenuCommand(
            "export_bluesky", "Export for &BlueSky…", "Write the flights as a BlueSky scenario"
        ),
        MenuCommand("make_exercise", "&Make an exercise…", "Turn this scenario into an exercise"),
        SEPARATOR,
        MenuCommand("quit", "&Quit", "Close Mergepoint", ("Ctrl+Q",)),
    ),
    "&Edit": (
        MenuCommand("undo", "&Undo", "Take back the last change", (_Key.Undo,), short="Undo"),
        MenuCommand(
            "redo",
            "&Redo",
            "Repeat the change that was taken back",
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            short="Redo",
        ),
        SEPARATOR,
        MenuCommand(
            "add_aircraft", "&Add aircraft", "Add an aircraft behind the others", ("Ctrl+I",)
        ),
        MenuCommand(
            "remove_aircraft", "Re&move selected aircraft", "Take them out of the scenario"
        ),
        MenuCommand(
            "pin",
            "P&in or unpin",
            "Hold the selected aircraft at their assigned times, or release them",
            ("Ctrl+K",),
        ),
        MenuCommand(
            "select_all", "&Select all aircraft", "Select every aircraft", (_Key.SelectAll,)
        ),
        SEPARATOR,
        MenuCommand(
            "paste", "&Paste arrival list", "Import cells from a spreadsheet", (_Key.Paste,)
        ),
        MenuCommand(
            "generate",
            "&Generate traffic…",
            "Replace the aircraft with random traffic",
            ("Ctrl+G",),
        ),
        SEPARATOR,
        MenuCommand(
            "routes", "Routes and &holds", "Give aircraft routes, with stretches and holds"
        ),
        MenuCommand("wake_classes", "Wa&ke classes", "Let the safe interval depend on wake class"),
        MenuCommand(
            "rules", "C&losures and overtaking", "Close the merge point, or forbid overtaking"
        ),
        MenuCommand(
            "points", "Points and run&ways", "Add a runway, or a point where flows join first"
        ),
        Submenu("chart", "&Chart", "Work in fixes, miles and knots instead of seconds"),
    ),
    "&Solve": (
        MenuCommand(
            "solve", "&Solve", "Find a safe schedule with the chosen method", ("F5", "Ctrl+R")
        ),
        MenuCommand(
            "stop",
            "S&top",
            "Stop solving, and keep the best schedule so far",
            ("Shift+F5", "Ctrl+."),
        ),
        MenuCommand("live", "&Live", "Solve again after every change", ("Ctrl+L",), checkable=True),
        SEPARATOR,
        Submenu("method", "&Method", "How the schedule is found"),
        Submenu("time_limit", "Time l&imit", "How long one solve may take"),
    ),
    "&View": (
        MenuCommand(
            "plan", "&Plan", "Edit traffic and see its schedule", ("Ctrl+1",), checkable=True
        ),
        MenuCommand(
            "explore",
            "E&xplore",
            "Shape the criterion, which says what a deviation costs",
            ("Ctrl+2",),
            checkable=True,
        ),
        MenuCommand(
            "methods",
            "&Methods",
            "Compare the paper's methods with the optimum",
            ("Ctrl+3",),
            checkable=True,
        ),
        MenuCommand(
            "capacity", "&Capacity", "Study how much traffic fits", ("Ctrl+4",), checkable=True
        ),
        MenuCommand("train", "&Train", "Practise against the optimum", ("Ctrl+5",), checkable=True),
        SEPARATOR,
        MenuCommand(
            "description", "&Description", "Show the scenario's description", checkable=True
        ),
        MenuCommand(
            "empty_columns",
            "Show empt&y columns",
            "Show the aircraft's unused fields too, such as a pinned time, a type and weights",
            checkable=True,
        ),
        Submenu("theme", "T&heme", "Light or dark colours"),
        MenuCommand(
            "presentation",
            "Pr&esentation mode",
            "Large type, for a projector",
            ("Ctrl+Shift+P",),
            checkable=True,
        ),
        MenuCommand("full_screen", "&Full screen", "Fill the screen", ("F11",), checkable=True),
        MenuCommand("reset_layout", "&Reset layout", "Give Plan's panels their default sizes"),
    ),
    "&Help": (
        MenuCommand("manual", "&Manual", "Read about this workspace", ("Shift+F1",)),
        MenuCommand("welcome", "&Getting started", "Show the suggestions for new users again"),
        MenuCommand("shortcuts", "&Keys and gestures", "List every shortcut", ("F1",)),
        MenuCommand("log", "Open the &log", "Show the record of errors and warnings"),
        MenuCommand("about", "&About Mergepoint", "The version, and what the program is for"),
    ),
}

# The following hold names of commands from `MENUS`.
WORKSPACES = ("plan", "explore", "methods", "capacity", "train")
TOOLBAR = ("open", "save", "examples", SEPARATOR, "undo", "redo")
# All other commands are disabled during an exam.
DURING_AN_EXAM = (
    "quit",
    "stop",
    "train",
    "theme",
    "presentation",
    "full_screen",
    "manual",
    "shortcuts",
)
ONLY_WITH_A_CHART = ("export_tracks", "export_bluesky")
# These add to the paper's problem. The button beside Plan's tabs offers them.
EXTRAS = ("routes", "wake_classes", "rules", "points", "chart")
# The context menu of the aircraft table. A command that acts on aircraft has a text to name them.
AIRCRAFT_MENU = {
    "pin": "Pin or unpin {}",
    "remove_aircraft": "Remove {}",
    "add_aircraft": "",
    "select_all": "",
    "paste": "",
    "empty_columns": "",
}
