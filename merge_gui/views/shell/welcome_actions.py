"""The actions of the welcome buttons. Each shows a working feature with no further click."""

from merge_gui.locations import RESOURCES
from merge_gui.state.examples import area_files, opening_scenario
from merge_gui.views.shell.files.opening import Opener
from merge_gui.views.shell.workspaces import Workspaces

# The opening example has no routes, which a capacity study varies.
_CAPACITY_EXAMPLE = RESOURCES / "examples" / "23-holding-stack.json"


def follow_welcome_choice(choice: str, workspaces: Workspaces, opener: Opener) -> None:
    """Carry out the welcome button named `choice`. An empty name does nothing."""
    if choice == "train":
        workspaces.switch_to("train")
        workspaces.train.start(workspaces.train.home.lessons.exercises[0])
    elif choice == "explore":
        workspaces.switch_to("explore")
        workspaces.explore.focus_criterion()
    elif choice == "capacity":
        untouched = workspaces.plan.document.scenario == opening_scenario()
        if untouched and opener.open_example(_CAPACITY_EXAMPLE):
            workspaces.announce.emit("This is Examples ▸ Holding stack. Change its routes below.")
        workspaces.capacity.show_operated()
        workspaces.switch_to("capacity")
    elif choice == "chart" and opener.open_example(area_files()[0]):
        workspaces.switch_to("plan")
        workspaces.plan.play_chart()
