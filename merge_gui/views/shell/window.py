"""The main window, which creates the document and the views and connects the menu commands."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QIcon,
    QPaintEvent,
)
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from merge_gui.locations import RESOURCES
from merge_gui.state.autosave import Autosave, snapshot_of
from merge_gui.state.document import Document
from merge_gui.state.examples import new_scenario
from merge_gui.state.live import LiveSolver
from merge_gui.state.solving import shut_down_solvers
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.shell import solver_options
from merge_gui.views.shell.actions import Actions
from merge_gui.views.shell.appearance import Appearance
from merge_gui.views.shell.chart_menu import chart_options
from merge_gui.views.shell.commands import (
    AIRCRAFT_MENU,
    DURING_AN_EXAM,
    EXTRAS,
    ONLY_WITH_A_CHART,
    WORKSPACES,
)
from merge_gui.views.shell.examples_menu import example_options
from merge_gui.views.shell.files.exporting import FileMenuExporter, can_be_flown
from merge_gui.views.shell.files.opening import Opener
from merge_gui.views.shell.files.recordings import review_options
from merge_gui.views.shell.files.saving import DocumentSaver
from merge_gui.views.shell.files.settings import WatchedSettings
from merge_gui.views.shell.help import open_log, show_about, show_shortcuts
from merge_gui.views.shell.status import StatusBar
from merge_gui.views.shell.toolbar import Toolbar
from merge_gui.views.shell.welcome import Welcome
from merge_gui.views.shell.welcome_actions import follow_welcome_choice
from merge_gui.views.shell.workspaces import Workspaces
from merge_gui.views.train.under_way import attempt_was_cut_off
from merge_gui.views.widgets.text import confirm, menu_text, shorten, show_error, show_note

if TYPE_CHECKING:
    from merge_gui.views.shell.manual.window import ManualWindow

_DEFAULT_SIZE_PX = 1600, 950
_FRAME_PX = 8, 40
"""Room for the title bar and the borders, whose size is not known until the window is shown."""
_MAX_TITLE_CHARACTERS = 80
_MAX_UNDO_LABEL_CHARACTERS = 40


class MainWindow(QMainWindow):
    """The application's window. Create it, then call `start`."""

    def __init__(self) -> None:
        super().__init__()
        self.settings = WatchedSettings(self)
        self.appearance = Appearance(self.settings, self)
        self.document = Document(new_scenario(), self)
        self.solver = LiveSolver(self.document, self)
        solver_options.restore_choices(self.solver, self.settings)
        self.autosave = Autosave(self.document, self)
        self.workspaces = Workspaces(self.document, self.solver, self.settings)
        self.saver = DocumentSaver(self, self.document, self.settings)
        self.opener = Opener(self, self.saver, self.workspaces, self.autosave, self.settings)
        self.exporter = FileMenuExporter(self, self.saver, self.workspaces)
        self.commands = Actions(self)
        self.toolbar = Toolbar(self.commands, self.solver)
        self.status = StatusBar()
        self.welcome = Welcome()
        self.manual: ManualWindow | None = None
        self._is_open = True
        self._after_first_paint: Callable[[], None] | None = None
        self._lay_out()
        self._bind_commands()
        self._connect()

    def start(self, path: Path | None = None, *more: Path) -> None:
        """Show the window with the file at `path`, or else with the work from the last run.

        A recording may have `more` files.
        """
        paths = () if path is None else (path, *more)
        if not self.restoreGeometry(self.settings.get("geometry", QByteArray())):
            self._take_default_size()
        self.commands["full_screen"].setChecked(self.isFullScreen())
        self.welcome.setVisible(not paths and not self.settings.get("welcomed", False))
        # The first solve imports large libraries, which would delay the first paint.
        self.document.pacer.suspend()
        self.opener.begin(resume=not paths)
        self._after_first_paint = partial(self._finish_starting, paths)
        self.show()

    def shut_down(self, *, discard: bool = False) -> None:
        """Store the settings and the work, and end every thread and child process.

        With `discard`, unsaved changes are not kept for the next start.
        """
        if not self._is_open:
            return
        self._is_open = False
        self.settings.set("geometry", self.saveGeometry())
        self.settings.set("workspace", self.workspaces.name)
        solver_options.store_choices(self.solver, self.settings)
        try:
            for workspace in self.workspaces.built.values():
                workspace.before_close()
        finally:
            self.settings.write()
            self.hide()
            if self.manual is not None:
                self.manual.hide()
            self.document.pacer.suspend()
            TaskRunner.shut_down_all()
            shut_down_solvers()
            self.autosave.close(self.saver.last_kept if discard else snapshot_of(self.document))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._after_first_paint is not None:
            QTimer.singleShot(0, self, self._after_first_paint)
            self._after_first_paint = None

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._is_open and not (self.saver.may_discard() and self._may_lose_settings()):
            event.ignore()
            return
        self.shut_down(discard=True)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self.workspaces.in_exam and self.opener.can_take(event.mimeData()):
            # Accepting a move would have the source delete what was dragged.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.opener.take(event.mimeData())

    def _take_default_size(self) -> None:
        wanted = QSize(*_DEFAULT_SIZE_PX)
        self.resize(wanted.boundedTo(self.screen().availableSize() - QSize(*_FRAME_PX)))
        # Wayland does not say how much of a small screen the desktop's panels take.
        if self.size() != wanted and QGuiApplication.platformName() == "wayland":
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _finish_starting(self, paths: tuple[Path, ...]) -> None:
        """Do the part of starting that can wait until the window has been painted."""
        self.document.pacer.resume()
        cut_off = attempt_was_cut_off(self.settings)
        if paths:
            self.opener.open(*paths)
            if cut_off:
                show_note(self, "An attempt was cut off", "You can resume it in Train (Ctrl+5).")
        elif cut_off:
            self.workspaces.switch_to("train")
        elif (last := self.settings.get("workspace", "plan")) in WORKSPACES:
            self.workspaces.switch_to(last)

    def _lay_out(self) -> None:
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        centre = QWidget()
        self.setCentralWidget(centre)
        column = QVBoxLayout(centre)
        column.setContentsMargins(4, 4, 4, 0)
        column.setSpacing(4)
        column.addWidget(self.workspaces, 1)
        column.addWidget(self.welcome)

    def _bind_commands(self) -> None:
        commands = self.commands
        solver = self.solver
        plan = self.workspaces.plan
        in_plan = self._in_plan
        commands.bind(
            {
                "new": self.opener.new,
                "open": self.opener.ask,
                "recover": self.opener.recover,
                "save": self.saver.save,
                "save_as": self.saver.save_as,
                "export_schedule": self.exporter.schedule,
                "export_report": self.exporter.report,
                "export_tracks": self.exporter.tracks,
                "export_bluesky": self.exporter.bluesky,
                "make_exercise": self.exporter.exercise,
                "quit": self.close,
                "undo": self.document.undo,
                "redo": self.document.redo,
                "add_aircraft": in_plan(plan.add_aircraft),
                "remove_aircraft": in_plan(plan.timeline.editor.remove_selected),
                "pin": in_plan(plan.timeline.editor.toggle_pins),
                "select_all": lambda: self.document.select(self.document.scenario.ids),
                "paste": self.opener.paste,
                "generate": self.opener.generate,
                "routes": in_plan(partial(plan.show_tab, "Routes")),
                "wake_classes": in_plan(plan.use_wake_classes),
                "rules": in_plan(partial(plan.show_tab, "Rules")),
                "points": in_plan(partial(plan.show_tab, "Points")),
                "solve": solver.solve,
                "stop": self._stop,
                "live": lambda: solver.set_live(not solver.live),
                **{name: partial(self.workspaces.switch_to, name) for name in WORKSPACES},
                "description": lambda: plan.note.want_description(
                    commands["description"].isChecked()
                ),
                "empty_columns": lambda: plan.aircraft.show_empty_columns(
                    commands["empty_columns"].isChecked()
                ),
                "presentation": lambda: self.appearance.set_presenting(
                    commands["presentation"].isChecked()
                ),
                "full_screen": lambda: self.setWindowState(
                    self.windowState() ^ Qt.WindowState.WindowFullScreen
                ),
                "reset_layout": in_plan(plan.reset_layout),
                "manual": self._open_manual,
                "welcome": self.welcome.show,
                "shortcuts": partial(show_shortcuts, self),
                "log": partial(open_log, self),
                "about": partial(show_about, self),
            },
            {
                "recent": self.opener.recent_options,
                "examples": partial(example_options, self.opener.open_example),
                "review": partial(review_options, self.workspaces),
                "chart": partial(chart_options, plan, partial(self.workspaces.switch_to, "plan")),
                "method": partial(solver_options.method_options, solver),
                "time_limit": partial(solver_options.time_limit_options, solver),
                "theme": self.appearance.theme_options,
            },
        )
        commands["presentation"].setChecked(self.appearance.presenting)
        commands["empty_columns"].setChecked(plan.aircraft.shows_empty_columns)
        for name, row_text in AIRCRAFT_MENU.items():
            plan.aircraft.table.add_command(commands[name], row_text)
        plan.more.addActions([commands[name] for name in (*EXTRAS, "empty_columns")])
        plan.aircraft.removal_requested.connect(commands["remove_aircraft"].trigger)

    def _connect(self) -> None:
        document = self.document
        status = self.status
        workspaces = self.workspaces
        for source in (self.saver, self.opener, self.exporter, workspaces):
            source.announce.connect(status.announce)
        status.watch(self.opener.runner, "Reading…")
        status.watch(self.exporter.runner, "Exporting…")
        document.edit_refused.connect(status.refuse)
        document.scenario_changed.connect(status.withdraw_refusal)
        document.monitor.pointed_out.connect(lambda: workspaces.switch_to("plan"))
        self.autosave.failed.connect(status.warn)
        self.settings.writer.failed.connect(status.warn)
        workspaces.open_in_plan.connect(self.opener.show_in_plan)
        workspaces.scenario_wanted.connect(self.opener.ask_for_scenario)
        workspaces.import_wanted.connect(self.opener.import_list)
        self.welcome.chosen.connect(self._on_welcome_choice)
        workspaces.switched.connect(self._close_welcome_outside_plan)
        self.commands.menus["&File"].aboutToShow.connect(self._update_recover_action)
        document.pacer.traffic_due.connect(self._refresh_unless_dragging)
        for signal in (
            document.selection_changed,
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
            self.saver.renamed,
            workspaces.switched,
            workspaces.shown_result_changed,
            workspaces.plan.note.description_toggled,
        ):
            signal.connect(self._refresh)

    def _refresh_unless_dragging(self) -> None:
        if not self.document.in_gesture:
            self._refresh()

    def _refresh(self) -> None:
        self._refresh_title()
        self._refresh_undo_labels()
        self._refresh_commands()
        self.toolbar.show_workspace(self.workspaces.name)

    def _refresh_title(self) -> None:
        in_train = self.workspaces.name == "train"
        title = self.workspaces.train.title if in_train else self.saver.name
        name = shorten(" ".join(title.split()), _MAX_TITLE_CHARACTERS)
        # Qt reads [*] as the place for its mark of unsaved changes, and [*][*] as the text itself.
        name = name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name} [*]— Mergepoint")
        self.setWindowModified(self.document.modified and not in_train)

    def _refresh_undo_labels(self) -> None:
        stack = self.document.undo_stack
        for command, text in (("undo", stack.undoText()), ("redo", stack.redoText())):
            step = menu_text(shorten(text[:1].lower() + text[1:], _MAX_UNDO_LABEL_CHARACTERS))
            self.commands[command].setText(f"&{command.capitalize()} {step}".strip())

    def _refresh_commands(self) -> None:
        document = self.document
        commands = self.commands
        stack = document.undo_stack
        result = self.workspaces.shown_result
        shown = self.workspaces.name
        # Train shows an exercise, so there the editing commands would change a hidden document.
        editing = shown != "train"
        possible = {
            "undo": editing and stack.canUndo(),
            **dict.fromkeys(EXTRAS, editing),
            "redo": editing and stack.canRedo(),
            "remove_aircraft": editing and bool(document.selection),
            "pin": editing and bool(document.selection),
            "select_all": editing and len(document.scenario) > 0,
            "export_schedule": result is not None and result.times is not None,
            "export_report": result is not None,
            **dict.fromkeys(ONLY_WITH_A_CHART, can_be_flown(result)),
        }
        for command in ONLY_WITH_A_CHART:
            commands[command].setVisible(document.scenario.chart is not None)
        locked = self.workspaces.in_exam
        commands.enable(lambda name: name in DURING_AN_EXAM if locked else possible.get(name, True))
        for workspace in WORKSPACES:
            commands[workspace].setChecked(workspace == shown)
        commands["description"].setChecked(self.workspaces.plan.note.description_wanted)

    def _may_lose_settings(self) -> bool:
        """Store the settings. If that fails, ask whether to close all the same."""
        self.settings.set("geometry", self.saveGeometry())
        failure = self.settings.writer.store()
        question = f"{failure} If you close now, their latest changes are lost."
        return not failure or confirm(self, "Settings not stored", question, "Close anyway")

    def _update_recover_action(self) -> None:
        allowed = not self.workspaces.in_exam
        self.commands["recover"].setEnabled(allowed and self.autosave.has_unsaved_leftovers())

    def _in_plan(self, run: Callable[[], None]) -> Callable[[], None]:
        def switch_and_run() -> None:
            self.workspaces.switch_to("plan")
            run()

        return switch_and_run

    def _open_manual(self) -> None:
        # The Markdown parser is imported on first use, to keep the start quick.
        from merge_gui.views.shell.manual.window import ManualWindow

        try:
            self.manual = self.manual or ManualWindow(self)
        except OSError as error:
            cause = f"{error.filename} cannot be read: {error.strerror}."
            show_error(self, "Manual", f"{cause} Installing Mergepoint again restores the manual.")
        else:
            self.manual.open_for(self.workspaces.name)

    def _stop(self) -> None:
        self.document.monitor.stop()
        self.solver.stop()
        self.exporter.runner.stop()
        self.workspaces.built[self.workspaces.name].stop()

    def _close_welcome_outside_plan(self) -> None:
        """A user who has switched to another workspace no longer needs the suggestions."""
        if self.workspaces.name != "plan" and self.welcome.isVisible():
            self.welcome.choose("")

    def _on_welcome_choice(self, choice: str) -> None:
        self.settings.set("welcomed", True)
        follow_welcome_choice(choice, self.workspaces, self.opener)
