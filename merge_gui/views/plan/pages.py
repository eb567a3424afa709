"""The list of tabs under Plan's timeline. Each tab is built when it is first opened."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import SignalInstance
from PySide6.QtWidgets import QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.views.editors.aircraft.editor import AircraftEditor
from merge_gui.views.editors.details import DetailsEditor
from merge_gui.views.editors.points.editor import PointsEditor
from merge_gui.views.editors.routes.editor import RoutesEditor
from merge_gui.views.editors.rules import RulesEditor
from merge_gui.views.editors.separation.editor import SeparationEditor
from merge_gui.views.traffic.binding import bind
from merge_gui.views.traffic.ladder.widget import Ladder
from merge_gui.views.traffic.map.player import MapPlayer
from merge_gui.views.traffic.timeline.widget import Timeline
from merge_gui.views.widgets.tabs import Page
from solvers import Scenario

OPTIONAL_TABS: dict[str, Callable[[Scenario], bool]] = {
    "Routes": lambda scenario: bool(scenario.routes),
    "Points": lambda scenario: bool(scenario.points),
    "Rules": lambda scenario: (
        scenario.order != "free" or any(rules.closures for rules in scenario.rules_at.values())
    ),
}
"""The tabs that are hidden while they hold nothing, each with the test of whether it does."""


def plan_pages(
    aircraft: AircraftEditor,
    timeline: Timeline,
    selection: ChartSelection,
    playback_time_changed: SignalInstance,
    announce: Callable[[str], None],
) -> tuple[Page, ...]:
    """Describe the tabs, in order.

    `playback_time_changed` moves the ladder's cursor, and `announce` writes to the status bar.
    """
    document = aircraft.document
    return (
        Page("Aircraft", "Every aircraft, with its time and its advice", lambda: aircraft),
        Page(
            "Chart",
            "Fixes, tracks, schemes and wind, as tables",
            partial(_build_chart_editor, document, selection),
            tall=True,
        ),
        Page(
            "Routes",
            "Routes, with their speed limits, stretches and holds",
            partial(RoutesEditor, document),
        ),
        Page(
            "Points",
            "Several runways, or flows that join in stages",
            partial(PointsEditor, document, announce),
            tall=True,
        ),
        Page(
            "Separation",
            "The safe interval τ between aircraft: one for all, or by wake class",
            partial(SeparationEditor, document, announce),
        ),
        Page("Rules", "Closures, and who may overtake", partial(RulesEditor, document)),
        Page("Details", "Title, description and start", partial(DetailsEditor, document)),
        Page(
            "Ladder",
            "The schedule as controllers see it",
            partial(_build_ladder, document, playback_time_changed),
            tall=True,
        ),
        Page(
            "Map",
            "The aircraft flying their advice",
            partial(_build_map, document, timeline),
            tall=True,
        ),
    )


def _build_chart_editor(document: Document, selection: ChartSelection) -> QWidget:
    from merge_gui.views.editors.chart.editor import ChartEditor

    return ChartEditor(document, selection)


def _build_ladder(document: Document, playback_time_changed: SignalInstance) -> Ladder:
    ladder = Ladder()
    bind(ladder, document)
    playback_time_changed.connect(ladder.set_cursor)
    return ladder


def _build_map(document: Document, timeline: Timeline) -> MapPlayer:
    player = MapPlayer()
    bind(player.map, document)
    player.time_changed.connect(timeline.set_cursor)
    return player
