"""The draft of a timeline exercise, made from the busiest half-hour of a recorded day."""

import re
from collections.abc import Sequence
from datetime import date

from merge_gui.training.exercises.exercise import Exercise
from solvers.studies.recordings import wording
from solvers.studies.recordings.review import Review
from solvers.studies.recordings.scenarios import busy_half_hour

_CALLSIGN = re.compile(r"(?<![^\W_])[A-Z]{3}\d[A-Z\d]{0,3}(?![^\W_])")


def half_hour_exercise(review: Review, day: date) -> Exercise:
    """Return a planning exercise with the half-hour of `day` that has the most demand."""
    scenario = busy_half_hour(review, day)
    origin = wording.INVENTED_NOTE if review.recording.is_invented else "The traffic is recorded."
    briefing = (
        f"These {len(scenario)} aircraft were all due at one runway within half an hour. Give each "
        "a safe time, with as little delay as you can. None can be early.\n\n"
        f"{origin} A nominal time is when the aircraft would have landed with nobody ahead of it."
    )
    # The recorded times would show the trainee an answer.
    aircraft = [
        each.replace(id=name, recorded=None)
        for each, name in zip(scenario.aircraft, _short_names(scenario.ids), strict=True)
    ]
    traffic = scenario.replace(aircraft=aircraft, title="", description="", study=None)
    return Exercise(scenario.title, traffic, briefing=briefing)


def _short_names(ids: Sequence[str]) -> Sequence[str]:
    """Cut ids such as `4008f1-BAW38-2019-05-07` to their callsigns, if they then still differ."""
    names = [found[0] if (found := _CALLSIGN.search(each)) else each for each in ids]
    return names if len(set(names)) == len(ids) else ids
