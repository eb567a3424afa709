"""The entries in the context menu of the timeline and the ladder."""

from functools import partial

from PySide6.QtWidgets import QMenu

from merge_gui.state.editing.edits import closures_of
from merge_gui.state.editing.point_edits import finals_in_reach
from merge_gui.views.traffic.display import Mode
from merge_gui.views.traffic.gestures.scaled_view import ScaledView
from merge_gui.views.widgets.text import menu_text, name_targets


def add_aircraft_commands(view: ScaledView, menu: QMenu) -> None:
    """Add the commands that act on the selected aircraft. Each names them, the last one first."""
    editor = view.editor
    if editor.mode is not Mode.EDIT:
        return
    targets = menu_text(name_targets(view.display.selection[::-1]))
    verb = "Unpin" if editor.selection_is_pinned() else "Pin"
    menu.addAction(f"{verb} {targets}\tP", editor.toggle_pins)
    menu.addAction(f"Remove {targets}\tDelete", editor.remove_selected)
    _add_final_commands(view, menu, targets)


def add_general_commands(view: ScaledView, menu: QMenu, time: float, final: str | None) -> None:
    """Add the commands for a menu opened at `time`, over the lane of `final` if that is given."""
    editor = view.editor
    if editor.mode is Mode.EDIT:
        menu.addSeparator()
        menu.addAction("Add an aircraft here\tInsert", lambda: editor.add(time))
        _add_closure_commands(view, menu, time, final or view.display.point)
    menu.addSeparator()
    menu.addAction("Reset the zoom\tF", view.fit)
    menu.addAction("Show all aircraft\tA", view.show_all)
    menu.addSeparator()


def _add_final_commands(view: ScaledView, menu: QMenu, targets: str) -> None:
    display = view.display
    editor = view.editor
    scenario = display.scenario
    selected = display.indices(display.selection)
    if len(scenario.finals) < 2:
        return
    menu.addSeparator()
    for final in scenario.finals:
        text = f"Fix {targets} to {menu_text(final)}"
        action = menu.addAction(text, partial(editor.fix_final, final))
        action.setEnabled(all(final in finals_in_reach(scenario, each) for each in selected))
    if any(scenario.aircraft[each].final for each in selected):
        menu.addAction(f"Let {targets} use any runway\tShift+R", partial(editor.fix_final, None))


def _add_closure_commands(view: ScaledView, menu: QMenu, time: float, point: str | None) -> None:
    display = view.display
    editor = view.editor
    text = menu_text(f"Close {point} here") if point else "Add a closure here"
    menu.addAction(text, partial(editor.add_closure, time, point))
    owners = [display.point]
    if display.point is None:
        # At the final points, None stands for the closures that apply to all of them.
        owners.append(point or display.passage.point or None)
    closures_here = []
    for owner in owners:
        for position, (start, end) in enumerate(closures_of(display.scenario, owner)):
            if start <= time <= end:
                closures_here.append((start, position, owner))
    if closures_here:
        start, position, owner = closures_here[-1]
        text = f"Remove the closure from {display.scenario.clock(start)}"
        menu.addAction(text, partial(editor.remove_closure, position, owner))
