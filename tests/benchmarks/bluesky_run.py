"""Fly a scenario in BlueSky at its default step, and save where each aircraft is at each second.

It runs in a process of its own, under any Python that has the `bluesky` extra, and needs nothing of
Mergepoint. Its arguments are the `.scn` file, the seconds to fly, and the JSON file to write. That
gives each callsign a list of (second, latitude, longitude, feet).
"""

import json
import sys
from collections import defaultdict
from pathlib import Path

import bluesky as bs
from bluesky.tools.aero import ft

scenario, duration_s, output = Path(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3])
# The default settings start a data feed.
config = scenario.with_name("settings.cfg")
defaults = (Path(bs.__file__).parent / "resources" / "default.cfg").read_text()
config.write_text(defaults + "\nenabled_plugins = []\n")
bs.init(mode="sim", detached=True, workdir=scenario.parent, configfile=config, scenfile=scenario)
tracks = defaultdict(list)
for second in range(1, duration_s):
    while bs.sim.simt < second - bs.sim.simdt / 2:
        bs.sim.step()
    for at, name in enumerate(bs.traf.id):
        tracks[name].append((second, bs.traf.lat[at], bs.traf.lon[at], bs.traf.alt[at] / ft))
output.write_text(json.dumps(tracks))
