"""Holds each public airport's chart against its file, which is read here without the importer."""

import json
import math
import re
from collections import defaultdict
from itertools import pairwise, product
from typing import NamedTuple

import pytest

from merge_gui.files.airports.charting.assembly import build_chart
from merge_gui.files.airports.importing import AirportFile
from merge_gui.files.airports.routes import offered_routes
from merge_gui.files.airports.runways import choose_runways
from solvers.airspace import TrackKey
from tests.data import needs_public_data
from tests.merge_gui.files.airports.real import AIRPORTS

ANY = (-math.inf, math.inf)
SOURCES = [(path.name, None) for path in sorted(AIRPORTS.glob("*.json"))]
SOURCES += [("cifp-kbur-kvny.txt", "KBUR"), ("cifp-kbur-kvny.txt", "KVNY")]


class Published(NamedTuple):
    fix: str
    feet: tuple = ANY
    knots: tuple = ANY
    hold: bool = False
    turn: str | None = None


def limits(value, sign):
    return -math.inf if sign == "-" else value, math.inf if sign == "+" else value


def openscope_fix(item, holds):
    name, text = (item, "") if isinstance(item, str) else (item[0], "|".join(item[1:]))
    ranges = {"A": ANY, "S": ANY}
    for letter, digits, sign in re.findall(r"([AS])(\d+)([+-]?)", text):
        low, high = limits(int(digits) * (100 if letter == "A" else 1), sign)
        ranges[letter] = max(low, ranges[letter][0]), min(high, ranges[letter][1])
    fix = name.lstrip("@^").upper()
    turn = holds[fix].split("|")[1] if fix in holds else None
    return Published(fix, ranges["A"], ranges["S"], "@" in name or fix in holds, turn)


def openscope_arrivals(text, runway):
    """Yield the procedure, entry and fixes of each arrival. With no STAR, the traffic has them."""
    content = json.loads(text)
    for name, star in content.get("stars", {}).items():
        endings = star.get("rwy") or {runway: []}
        for (entry, start), (key, end) in product(star["entryPoints"].items(), endings.items()):
            if key.removeprefix(content["icao"].upper()).lstrip("0") == runway.lstrip("0"):
                items = [each for each in start + star.get("body", []) + end if each[0] != "#"]
                yield name, entry, [openscope_fix(each, star.get("holds", {})) for each in items]
    if not content.get("stars"):
        for spawn in content["spawnPatterns"]:
            if spawn["category"] == "arrival":
                fixes = spawn["route"].split("..")
                yield fixes[0], "", [openscope_fix(each, {}) for each in fixes]


def arinc_fix(line):
    def feet(text):
        return int(text[2:]) * 100 if text.startswith("FL") else int(text)

    heights = ANY
    if line[82] == "B":
        heights = feet(line[89:94]), feet(line[84:89])
    elif line[84:89].strip():
        heights = limits(feet(line[84:89]), line[82])
    speeds = limits(int(line[99:102]), line[117]) if line[99:102].strip() else ANY
    return Published(line[29:34].strip(), heights, speeds, line[42] == "H" or line[47] == "H")


def arinc_arrivals(text, code, runway):
    parts = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for line in text.splitlines():
        if line[4:13:8] == "PE" and line[6:10] == code and line[36:38] != "PA":
            part = (int(line[19]) - 1) % 3
            parts[line[13:19].strip()][part][line[20:25].strip()].append(arinc_fix(line))
    serving = ("", "ALL", f"RW{runway}", f"RW{runway[:2]}B")
    for name, star in parts.items():
        entries, commons, endings = (star[part] or {"": []} for part in range(3))
        for entry, common, ending in product(entries, commons, endings):
            if common in serving and ending in serving:
                yield name, entry, entries[entry] + commons[common] + endings[ending]


def chart_of(text, code):
    """Chart all routes to the usual runway. Traffic would take most of the time."""
    airport = AirportFile(text, "").airport(code)
    runways = choose_runways(airport, ())
    routes = [route.name for route in offered_routes(airport, runways)]
    chart, _, assumptions = build_chart(airport, runways, routes, lambda: None)
    return chart.replace(assumptions=assumptions.sentences)


def is_named(chart, subject, case):
    pattern = re.compile(rf"(?<![\w.]){re.escape(case)}(?![\w.]\w)")
    return any(re.search(subject, each) and pattern.search(each) for each in chart.assumptions)


@needs_public_data
@pytest.mark.parametrize(("name", "code"), SOURCES)
def test_all_that_is_published_is_kept_or_named(name, code):
    text = (AIRPORTS / name).read_text(encoding="utf-8")
    chart = chart_of(text, code)
    runway = chart.runways[0].name
    arrivals = arinc_arrivals(text, code, runway) if code else openscope_arrivals(text, runway)
    routes = {route.name: route for route in chart.routes}
    aliases = dict(
        re.findall(r"(\S+) is (\w+)", next((a for a in chart.assumptions if "as one" in a), ""))
    )
    compared = set()
    for procedure, entry, fixes in arrivals:
        route = routes.get(f"{entry}.{procedure}") or routes.get(procedure)
        if route is None:
            assert is_named(chart, "left out", f"{entry}.{procedure}") or is_named(
                chart, "left out", procedure
            )
            continue
        compared.add(route.name)
        (track,) = route.branches
        keys = chart.keys_from(TrackKey(route.name, track.to))
        flown = [each for key in keys for each in chart.waypoints_of(key)]
        for start, end in pairwise(flown):
            if min(start.altitude, end.altitude) < 10_000:
                assert (start.greatest or start.speed) <= 250
        for published in fixes:
            fix = aliases.get(published.fix, published.fix)
            case = f"{fix} on {procedure}"
            visits = [each for each in flown if each.fix.split("/")[0] == fix]
            if not visits:
                assert is_named(chart, "[Ff]ixes (are )?left out", fix), case
                continue
            if not any(published.feet[0] <= each.altitude <= published.feet[1] for each in visits):
                assert is_named(chart, "heights are not kept", case), case
            if not any(published.knots[0] <= each.speed <= published.knots[1] for each in visits):
                assert is_named(chart, "speeds are not kept", case), case
            if published.hold and track.hold != fix:
                assert is_named(chart, "Holds not used", case), case
            elif published.hold:
                assert not chart.hold_of(track).invented
                assert published.turn in (None, chart.hold_of(track).turn)
    assert compared == set(routes)
