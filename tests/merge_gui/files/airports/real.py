"""The public airports, each imported once."""

import functools

from merge_gui.files import ImportOptions, open_scenario
from tests.data import PUBLIC_DATA

AIRPORTS = PUBLIC_DATA / "airports"


@functools.cache
def real(name, *routes, airport=None):
    return open_scenario(AIRPORTS / name, ImportOptions(routes=routes, airport=airport)).scenario
