"""The entries in the context menu of the timeline and the ladder."""

from functools import partial

from PySide6.QtWidgets import QMenu

from merge_gui.state.editing.edits import closures_of
from merge_gui.state.editing.point_edits import finals_in_reach
from merge_gui.views.traffic.display import Mode
from merge_gui.views.traffic.gestures.scaled_view import ScaledView
from merge_gui.views.widgets.text import menu_text


def add_commands(view: ScaledView, menu: QMenu, time: float, final: str | None) -> None:
    """Add the commands for a menu opened at `time`, over the lane of `final` if that is given."""
    editor = view.editor
    if editor.mode is Mode.EDIT:
        if view.display.selection:
            verb = "Unpin" if editor.selection_is_pinned() else "Pin"
            menu.addAction(f"{verb}\tP", editor.toggle_pins)
            menu.addAction("Remove\tDelete", editor.remove_selected)
            _add_final_commands(view, menu)
        menu.addSeparator()
        menu.addAction("Add an aircraft here\tInsert", lambda: editor.add(time))
        _add_closure_commands(view, menu, time, final or view.display.point)
    menu.addSeparator()
    menu.addAction("Fit\tF", view.fit)
    menu.addAction("Show all\tA", view.show_all)
    menu.addSeparator()


def _add_final_commands(view: ScaledView, menu: QMenu) -> None:
    display = view.display
    editor = view.editor
    scenario = display.scenario
    selected = display.indices(display.selection)
    if len(scenario.finals) < 2:
        return
    menu.addSeparator()
    for final in scenario.finals:
        action = menu.addAction(menu_text(f"Fix to {final}"), partial(editor.fix_final, final))
        action.setEnabled(all(final in finals_in_reach(scenario, each) for each in selected))
    if any(scenario.aircraft[each].final for each in selected):
        menu.addAction("Release the runway\tShift+R", partial(editor.fix_final, None))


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
                closures_here.append((position, owner))
    if closures_here:
        menu.addAction("Remove this closure", partial(editor.remove_closure, *closures_here[-1]))
