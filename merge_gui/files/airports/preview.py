"""A trial import of an airport, for the import dialog. A failure still gives partial results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from merge_gui.files.airports.archive import unpacked
from merge_gui.files.airports.importing import AirportFile, ImportStopped, build_scenario
from merge_gui.files.airports.routes import OfferedRoute, offered_routes, ticked_routes
from merge_gui.files.airports.runways import arrival_counts, choose_runways
from merge_gui.files.errors import FileError
from merge_gui.files.storage.decoding import decode
from merge_gui.files.storage.reading import read_bytes, title_of
from solvers import Scenario, ScenarioError


@dataclass
class AirportPreview:
    """The outcome of a trial import. A field keeps its default if the import failed before it.

    Attributes
    ----------
    file : AirportFile or None
        The parsed file.
    code : str or None
        The chosen airport.
    served : mapping of str to int
        The number of arrivals to each runway that has any.
    runways : tuple of str
        The chosen runways.
    offered : tuple of OfferedRoute
        The routes to those runways, each with its traffic.
    routes : tuple of str
        The names of the chosen routes.
    scenario : Scenario or None
        The imported scenario.
    leading_assumptions : int
        How many of its chart's assumptions, from the first, most change the result.
    error_message : str
        Why the import failed, or "".
    """

    file: AirportFile | None = None
    code: str | None = None
    served: Mapping[str, int] = field(default_factory=dict)
    runways: tuple[str, ...] = ()
    offered: tuple[OfferedRoute, ...] = ()
    routes: tuple[str, ...] = ()
    scenario: Scenario | None = None
    leading_assumptions: int = 0
    error_message: str = ""


def preview_airport(
    source: Path | AirportFile,
    code: str | None = None,
    runways: Sequence[str] = (),
    stop: Callable[[], bool] | None = None,
    ticks: Mapping[str, bool] | None = None,
) -> AirportPreview:
    """Try to import an airport, and report any failure in the result instead of raising it.

    Parameters
    ----------
    source : Path or AirportFile
        The file. Pass an earlier preview's `file` to avoid parsing it again.
    code : str, optional
        The airport's ICAO code; by default the file's first.
    runways : sequence of str
        The landing runways; by default the airport's usual one.
    stop : callable, optional
        Called between the steps of the work, which ends with no scenario if it returns true.
    ticks : mapping of str to bool, optional
        The routes that the user has ticked or unticked, as for `ticked_routes`.

    Returns
    -------
    AirportPreview
    """
    preview = AirportPreview()
    try:
        if isinstance(source, Path):
            source = AirportFile(decode(unpacked(read_bytes(source))).text, title_of(source))
        preview.file = source
        preview.code = code or source.codes[0]
        airport = source.airport(preview.code)
        preview.served = arrival_counts(airport)
        preview.runways = choose_runways(airport, runways)
        preview.offered = offered_routes(airport, preview.runways)
        preview.routes = ticked_routes(preview.offered, ticks or {})
        preview.scenario, preview.leading_assumptions = build_scenario(
            airport, preview.runways, preview.routes, stop=stop
        )
    except (FileError, ScenarioError, ImportStopped) as error:
        preview.error_message = str(error)
    return preview
