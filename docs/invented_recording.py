"""Makes the invented recording in `resources/recordings`: `python -m docs.invented_recording`.

A morning of random traffic on the area "Four stacks" is solved, and flown by the flight model. Each
track is then moved in time by a random delivery error, and thinned to the rate of a poor receiver.
No real flight or airport is in it.
"""

import gzip
import random
from datetime import datetime, timedelta

from merge_gui.files import open_scenario
from merge_gui.files.recordings import INVENTED_RECORDING
from merge_gui.files.results.tracks_file import track_rows
from merge_gui.files.storage.spreadsheets import delimited_text
from merge_gui.locations import RESOURCES
from solvers import solve
from solvers.airspace import spaced_traffic

SEED = 7
RATE_PER_HOUR = 31
DURATION_S = 4 * 3600
REPORT_INTERVAL_S = 20
DELIVERY_ERROR_S = 5
TYPES = {"H": ("B77W", "A359", "B789"), "M": ("A320", "B738", "A21N")}
HEADERS = ("timestamp", "callsign", "typecode", "latitude", "longitude", "altitude")


def rows():
    area = open_scenario(RESOURCES / "areas" / "3-four-stacks.json").scenario
    scenario = spaced_traffic(area, RATE_PER_HOUR, DURATION_S, SEED)
    plan = solve(scenario, time_limit=60).plan
    draw = random.Random(SEED)
    errors = {each.id: round(draw.gauss(0, DELIVERY_ERROR_S)) for each in scenario.aircraft}
    types = {each.id: draw.choice(TYPES[each.wake]) for each in scenario.aircraft}
    for second, timestamp, callsign, latitude, longitude, altitude, *_ in track_rows(plan):
        if (second + errors[callsign]) % REPORT_INTERVAL_S == 0:
            moment = datetime.fromisoformat(timestamp) + timedelta(seconds=errors[callsign])
            position = round(latitude, 4), round(longitude, 4)
            yield f"{moment:%Y-%m-%dT%H:%M:%SZ}", callsign, types[callsign], *position, altitude


if __name__ == "__main__":
    text = delimited_text(HEADERS, sorted(rows(), key=lambda row: (row[1], row[0])), ",")
    INVENTED_RECORDING.write_bytes(gzip.compress(text.encode(), mtime=0))
