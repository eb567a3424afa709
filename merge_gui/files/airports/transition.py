"""The transition altitude of an airport, above which levels are spoken as flight levels."""

import math

from merge_gui.files.airports.airport import Airport

# Typical values in feet, by the first letters of an ICAO code. Within a state they may vary.
_PREFIXES_BY_ALTITUDE = {
    3000: ("EH",),
    4500: ("EB",),
    5000: ("ED", "EF", "EI", "EK", "ES", "ET", "LF", "LK"),
    6000: ("EG", "LE", "LI"),
    6500: ("EP",),
    7000: ("BI", "EN", "LS", "SB"),
    9000: ("VH",),
    11_000: ("VT", "WM", "WS"),
    13_000: ("NZ", "OM", "OT"),
    14_000: ("RJ", "RK", "RO"),
    18_000: ("C", "K", "PA", "PH", "TJ"),
}
_ELSEWHERE_FT = 10_000
_MIN_HEIGHT_FT = 2500


def transition_altitude(airport: Airport) -> tuple[float, str]:
    """Return the transition altitude of `airport` in feet, and a sentence on where it comes from.

    It is the file's, or else one that is usual in the region and well above the runways.
    """
    if airport.transition_ft is not None:
        feet, origin = airport.transition_ft, "as the file says"
    else:
        regional = (
            feet
            for feet, prefixes in _PREFIXES_BY_ALTITUDE.items()
            if airport.code.startswith(prefixes)
        )
        elevation_ft = max(end.elevation_ft for end in airport.runways.values())
        lowest_ft = 1000 * math.ceil((elevation_ft + _MIN_HEIGHT_FT) / 1000)
        feet = max(next(regional, _ELSEWHERE_FT), lowest_ft)
        origin = "a guess from the airport's region, as the file gives none"
    return feet, f"The transition altitude is {feet:,.0f} ft, {origin}."
