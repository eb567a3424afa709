"""The review of a recording's files in one call, and the assumptions that a review needs."""

import functools

from merge_gui.files.aircraft_types import find_designator
from merge_gui.files.presets import Preset, find_preset, parse_wake_class, with_preset
from merge_gui.files.recordings.reading import Paths, read_recording
from merge_gui.files.tables.options import ImportOptions
from solvers import Aircraft, Scenario, UniformSeparation, validation
from solvers.studies.recordings.progress import OnProgress, Stage
from solvers.studies.recordings.recording import AltitudeUnit, Landing
from solvers.studies.recordings.review import DEFAULT_TIME_LIMIT_S, Review, review_airport
from solvers.studies.recordings.spacing import SpacingAssumptions
from solvers.studies.workers import Stop, never

DEFAULT_SEPARATION = "recat-eu"
DEFAULT_HEAVY_SHARE = 0.2


def spacing_assumptions(
    separation: str | None = None, heavy_share: float = DEFAULT_HEAVY_SHARE
) -> SpacingAssumptions:
    """Return the assumptions for a review.

    Parameters
    ----------
    separation : str, optional
        The name of a preset, or a whole number of seconds. The default is RECAT-EU.
    heavy_share : float
        The share of heavy aircraft, from 0 to 1, for a recording with no types. Others are medium.

    Raises
    ------
    FileError
        If there is no such preset.
    ScenarioError
        If the seconds or the share are out of range.
    """
    preset = find_preset(separation or DEFAULT_SEPARATION)
    heavy_share = validation.number(heavy_share, "the share of heavy aircraft", 0, 1)

    def wake_of(landing: Landing) -> str | None:
        if parse_wake_class(landing.wake or "") is None and find_designator(landing.type) is None:
            return None
        return _class_under(preset, landing.type, landing.wake)

    shares = {
        _class_under(preset, None, "H"): heavy_share,
        _class_under(preset, None, "M"): 1 - heavy_share,
    }
    return SpacingAssumptions(preset.separation, preset.title, shares, wake_of)


def review_recording(
    paths: Paths,
    options: ImportOptions | None = None,
    *,
    heavy_share: float = DEFAULT_HEAVY_SHARE,
    altitude_unit: AltitudeUnit | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    stop: Stop = never,
    on_progress: OnProgress | None = None,
) -> Review:
    """Read landing logs or ADS-B tracks, measure them, and fly them again.

    Parameters
    ----------
    paths : path or iterable of paths
        The files, folders or archives, as for `read_recording`.
    options : ImportOptions, optional
        How to read the tables. Its `separation` is the minimum that applied, by default RECAT-EU.
        Its `airport` is the name or number of the one to review, by default the busiest.
    heavy_share : float
        The share of heavy aircraft, from 0 to 1, for a recording with no types.
    altitude_unit : {"feet", "metres"}, optional
        The unit of the altitudes in tracks. By default it is told from the data.
    time_limit : float
        The seconds that the proofs of the least delay may take in all.
    stop : callable, optional
        Polled often. Once it returns true, `ReviewStopped` is raised.
    on_progress : callable, optional
        Called with the share that is done, from 0 to 1, and the name of the stage.

    Returns
    -------
    Review

    Raises
    ------
    FileError
        If the files cannot be read, are over a limit of size, or hold no landing.
    ScenarioError
        If there is no such airport, or a number is out of range.
    """
    options = options or ImportOptions()
    assumptions = spacing_assumptions(options.separation, heavy_share)

    def progress_within(first: float, last: float) -> OnProgress:
        return lambda share, name: Stage(stop, on_progress).part(first, last, name).report(share)

    recording = read_recording(
        paths, options, altitude_unit=altitude_unit, stop=stop, on_progress=progress_within(0, 0.6)
    )
    return review_airport(
        recording,
        assumptions,
        options.airport or 1,
        time_limit=time_limit,
        stop=stop,
        on_progress=progress_within(0.6, 1),
    )


@functools.lru_cache(maxsize=4096)
def _class_under(preset: Preset, aircraft_type: str | None, wake: str | None) -> str:
    alone = Aircraft("any", 0, accelerate=0, decelerate=0, type=aircraft_type, wake=wake)
    classified, _ = with_preset(Scenario((alone,), UniformSeparation(1)), preset)
    return classified.aircraft[0].wake or ""
