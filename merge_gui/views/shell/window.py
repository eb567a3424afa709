"""The main window. It joins the parts and gives each command its work; they do the rest."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from merge_gui.locations import RESOURCES
from merge_gui.state.autosave import Autosave, work_in
from merge_gui.state.document import Document
from merge_gui.state.examples import new_scenario
from merge_gui.state.live import LiveSolver
from merge_gui.state.solving import shut_down_solvers
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.shell import solver_options
from merge_gui.views.shell.actions import Actions
from merge_gui.views.shell.appearance import Appearance
from merge_gui.views.shell.charting import chart_options
from merge_gui.views.shell.commands import (
    AIRCRAFT_MENU,
    DURING_AN_EXAM,
    ONLY_WITH_A_CHART,
    WORKSPACES,
)
from merge_gui.views.shell.examples_menu import example_options
from merge_gui.views.shell.files.exporting import Exporter, can_be_flown
from merge_gui.views.shell.files.opening import Opener
from merge_gui.views.shell.files.saving import Keeper
from merge_gui.views.shell.files.settings import WatchedSettings
from merge_gui.views.shell.help import open_log, show_about, show_shortcuts
from merge_gui.views.shell.status import StatusBar
from merge_gui.views.shell.toolbar import Toolbar
from merge_gui.views.shell.ways_in import enter
from merge_gui.views.shell.welcome import Welcome
from merge_gui.views.shell.workspaces import Workspaces
from merge_gui.views.train.under_way import attempt_was_cut_off
from merge_gui.views.widgets.text import confirm, menu_text, shortened, show_note

_FIRST_SIZE = 1600, 950


class MainWindow(QMainWindow):
    """Build it, then call `start`."""

    def __init__(self) -> None:
        super().__init__()
        self.settings = WatchedSettings(self)
        self.appearance = Appearance(self.settings, self)
        self.document = Document(new_scenario(), self)
        self.solver = LiveSolver(self.document, self)
        solver_options.restore_choices(self.solver, self.settings)
        self.autosave = Autosave(self.document, self)
        self.workspaces = Workspaces(self.document, self.solver, self.settings)
        self.keeper = Keeper(self, self.document, self.settings)
        self.opener = Opener(self, self.keeper, self.workspaces, self.autosave, self.settings)
        self.exporter = Exporter(self, self.keeper, self.workspaces)
        self.commands = Actions(self)
        self.toolbar = Toolbar(self.commands, self.solver)
        self.status = StatusBar()
        self.welcome = Welcome()
        self._open = True
        self._once_painted: Callable[[], None] | None = None
        self._lay_out()
        self._bind_commands()
        self._connect()

    def start(self, path: Path | None = None) -> None:
        """Show the window as it was left, or on a file."""
        if not self.restoreGeometry(self.settings.get("geometry", QByteArray())):
            self.resize(QSize(*_FIRST_SIZE).boundedTo(self.screen().availableSize()))
        self.commands["full_screen"].setChecked(self.isFullScreen())
        self.welcome.setVisible(path is None and not self.settings.get("welcomed", False))
        # The first solve imports large libraries, which would delay the first paint.
        self.document.pacer.suspend()
        self.opener.begin(resume=path is None)
        self._once_painted = partial(self._carry_on, path)
        self.show()

    def shut_down(self, *, discard: bool = False) -> None:
        """Store what should be remembered, and end every thread and child process."""
        if not self._open:
            return
        self._open = False
        self.settings.set("geometry", self.saveGeometry())
        self.settings.set("workspace", self.workspaces.name)
        solver_options.store_choices(self.solver, self.settings)
        try:
            for workspace in self.workspaces.built.values():
                workspace.before_close()
        finally:
            self.settings.write()
            self.hide()
            self.document.pacer.suspend()
            TaskRunner.shut_down_all()
            shut_down_solvers()
            self.autosave.close(self.keeper.last_kept if discard else work_in(self.document))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._once_painted is not None:
            QTimer.singleShot(0, self, self._once_painted)
            self._once_painted = None

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._open and not (self.keeper.may_discard() and self._may_lose_settings()):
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

    def _carry_on(self, path: Path | None) -> None:
        """The part of starting that can wait until the window has been seen."""
        self.document.pacer.resume()
        cut_off = attempt_was_cut_off(self.settings)
        if path is not None:
            self.opener.open(path)
            if cut_off:
                show_note(self, "An attempt was cut off", "You can resume it in Train (Ctrl+4).")
        elif cut_off:
            self.workspaces.switch_to("train")
        elif (last := self.settings.get("workspace", "plan")) in WORKSPACES:
            self.workspaces.switch_to(last)

    def _lay_out(self) -> None:
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        self.setCentralWidget(centre := QWidget())
        column = QVBoxLayout(centre)
        column.setContentsMargins(4, 4, 4, 0)
        column.setSpacing(4)
        column.addWidget(self.workspaces, 1)
        column.addWidget(self.welcome)

    def _bind_commands(self) -> None:
        commands, solver, plan = self.commands, self.solver, self.workspaces.plan
        in_plan = self._in_plan
        commands.bind(
            {
                "new": self.opener.new,
                "open": self.opener.ask,
                "recover": self.opener.recover,
                "save": self.keeper.save,
                "save_as": self.keeper.save_as,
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
                "points": in_plan(plan.show_points),
                "solve": solver.solve,
                "stop": self._stop,
                "live": lambda: solver.set_live(not solver.live),
                **{name: partial(self.workspaces.switch_to, name) for name in WORKSPACES},
                "description": lambda: plan.show_description(commands["description"].isChecked()),
                "presentation": lambda: self.appearance.set_presenting(
                    commands["presentation"].isChecked()
                ),
                "full_screen": lambda: self.setWindowState(
                    self.windowState() ^ Qt.WindowState.WindowFullScreen
                ),
                "reset_layout": in_plan(plan.reset_layout),
                "welcome": self.welcome.show,
                "shortcuts": partial(show_shortcuts, self),
                "log": partial(open_log, self),
                "about": partial(show_about, self),
            },
            {
                "recent": self.opener.recent_options,
                "examples": partial(example_options, self.opener.open_example),
                "chart": partial(chart_options, plan, partial(self.workspaces.switch_to, "plan")),
                "method": partial(solver_options.method_options, solver),
                "time_limit": partial(solver_options.time_limit_options, solver),
                "theme": self.appearance.theme_options,
            },
        )
        commands["presentation"].setChecked(self.appearance.presenting)
        plan.aircraft.table.addActions([commands[name] for name in AIRCRAFT_MENU])
        plan.aircraft.removal_requested.connect(commands["remove_aircraft"].trigger)

    def _connect(self) -> None:
        document, status, workspaces = self.document, self.status, self.workspaces
        for source in (self.keeper, self.opener, self.exporter, workspaces):
            source.announce.connect(status.announce)
        status.watch(self.opener.runner, "Reading…")
        status.watch(self.exporter.runner, "Exporting…")
        document.edit_refused.connect(status.refuse)
        document.scenario_changed.connect(status.withdraw_refusal)
        document.monitor.pointed_out.connect(lambda: workspaces.switch_to("plan"))
        self.autosave.failed.connect(status.warn)
        self.settings.watch.failed.connect(status.warn)
        workspaces.open_in_plan.connect(self.opener.show_in_plan)
        self.welcome.chosen.connect(self._enter)
        workspaces.switched.connect(self._withdraw_welcome)
        self.commands.menus["&File"].aboutToShow.connect(self._offer_recovery)
        document.pacer.traffic_due.connect(self._refresh_unless_dragging)
        for signal in (
            document.selection_changed,
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
            self.keeper.renamed,
            workspaces.switched,
            workspaces.shown_result_changed,
            workspaces.plan.description_toggled,
        ):
            signal.connect(self._refresh)

    def _refresh_unless_dragging(self) -> None:
        if not self.document.in_gesture:
            self._refresh()

    def _refresh(self) -> None:
        document, commands, stack = self.document, self.commands, self.document.undo_stack
        result, shown = self.workspaces.shown_result, self.workspaces.name
        title = self.workspaces.train.title if shown == "train" else self.keeper.name
        # Qt reads [*] as the place for its mark of unsaved changes, and [*][*] as the text itself.
        name = shortened(" ".join(title.split()), 80).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name} [*]— Mergepoint")
        self.setWindowModified(document.modified and shown != "train")
        for command, text in (("undo", stack.undoText()), ("redo", stack.redoText())):
            step = menu_text(shortened(text[:1].lower() + text[1:], 40))
            commands[command].setText(f"&{command.capitalize()} {step}".strip())
        # An exercise is not the document, so there these would change something out of sight.
        editing = shown != "train"
        possible = {
            "undo": editing and stack.canUndo(),
            "chart": editing,
            "points": editing,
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
        commands["description"].setChecked(not self.workspaces.plan.description.isHidden())
        self.toolbar.show_workspace(shown)

    def _may_lose_settings(self) -> bool:
        self.settings.set("geometry", self.saveGeometry())
        trouble = self.settings.watch.store()
        question = f"{trouble} If you close now, their latest changes are lost."
        return not trouble or confirm(self, "Settings not stored", question, "Close anyway")

    def _offer_recovery(self) -> None:
        free = not self.workspaces.in_exam
        self.commands["recover"].setEnabled(free and self.autosave.has_unsaved_leftovers())

    def _in_plan(self, run: Callable[[], None]) -> Callable[[], None]:
        def switch_and_run() -> None:
            self.workspaces.switch_to("plan")
            run()

        return switch_and_run

    def _stop(self) -> None:
        self.document.monitor.stop()
        self.solver.stop()
        self.exporter.runner.stop()
        self.workspaces.built[self.workspaces.name].stop()

    def _withdraw_welcome(self) -> None:
        """Whoever has gone to another workspace has found a way in."""
        if self.workspaces.name != "plan" and self.welcome.isVisible():
            self.welcome.choose("")

    def _enter(self, way: str) -> None:
        self.settings.set("welcomed", True)
        enter(way, self.workspaces, self.opener)
