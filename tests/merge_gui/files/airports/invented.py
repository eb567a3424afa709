"""Invented airports in openScope's format. Places are NM east, plus i times NM north, of 27."""

import cmath
import json
import math
import random

from merge_gui.files import ImportOptions, open_scenario
from solvers.airspace import Plane, Position

PLANE = Plane(Position(48, -20))


def spelled(place, plane=PLANE):
    at = plane.position(complex(place))
    return [round(at.latitude, 6), round(at.longitude, 6)]


def airport(fixes, stars, **more):
    """A star is its list of fixes to runway 27, or all its keys."""
    return {
        "icao": "ZZZZ",
        "arrivalRunway": "27",
        "runways": [{"name": ["27", "9"], "end": [[*spelled(0), "200ft"], spelled(-1.6)]}],
        "fixes": {name: spelled(place) for name, place in fixes.items()},
        "stars": {
            name: star if isinstance(star, dict) else {"body": star, "rwy": {"ZZZZ27": []}}
            for name, star in stars.items()
        },
    } | more


def written(folder, content):
    (path := folder / "zzzz.json").write_text(json.dumps(content), encoding="utf-8")
    return path


def imported(folder, content, *runways):
    return open_scenario(written(folder, content), ImportOptions(runways=runways)).scenario


def polar(miles, degrees):
    return cmath.rect(miles, math.radians(degrees))


def odd_airport(seed):
    """Trees of arrivals with arcs, circuits, loops, reversals, tiny legs and stray fixes."""
    draw = random.Random(seed)
    plane = Plane(Position(draw.uniform(-70, 70), draw.choice([179.9, draw.uniform(-180, 180)])))
    outward, places = polar(1, draw.uniform(0, 360)), {}

    def fix(place):
        places[name := f"{draw.choice(['', '', '_'])}F{len(places)}"] = place
        return name

    def ending():
        side, out = draw.choice([1j, -1j]) * draw.uniform(2, 9), draw.uniform(3, 28)
        final = [out - step for step in range(0, int(out) + 2, draw.randint(1, 9))]
        centre, start = draw.choice([out, out + side]), draw.uniform(-120, 60)
        radius, step = draw.uniform(6, 25), draw.uniform(5, 30)
        arc = [centre + polar(radius, start + step * n) for n in range(draw.randint(2, 7))]
        downwind = [at + side for at in range(draw.randint(-12, 2), int(out) + 1, 4)]
        shapes = (
            [polar(draw.uniform(0, 45), draw.uniform(0, 360))],
            [0],
            final,
            downwind,
            [*downwind, out + side, *final],
            [*arc, centre],
            [*arc, centre, *final[1:]],
            [*final[::-1], out + side, *final],
        )
        return [fix(place * outward) for place in draw.choice(shapes)]

    def further_out(way):
        way = list(way)
        for _ in range(draw.choice([0, 1, 1, 2, 3, 6])):
            if draw.random() < 0.06:
                way.insert(
                    0, draw.choice([*way, *places, "NOWHERE"][: -1 if len(way) < 2 else None])
                )
                continue
            here = places[next(name for name in way if name in places)]
            miles = draw.choice([0.05, 0.5, 2, 6, 10, 10, 15, 15, 30, 60])
            turn = draw.choice([0, 10, -10, 30, -30, 60, -60, 120, 180])
            way.insert(0, fix(here + polar(miles, math.degrees(cmath.phase(here)) + turn)))
        return way

    def marked(name):
        limits = [
            f"A{draw.randint(0, 330)}{draw.choice(['', '+', '-'])}",
            f"S{draw.randint(9, 33)}5-",
        ]
        name = draw.choices(["", "@", "^"], [20, 1, 1])[0] + name
        return (
            [name, "|".join(draw.sample(limits, draw.randint(1, 2)))]
            if draw.random() < 0.2
            else name
        )

    ways = [further_out(ending()) for _ in range(draw.randint(1, 5))]
    for _ in range(draw.choice([0, 3, 8, 8, 20, 90])):
        way = draw.choice(ways[-6:])
        known = [at for at, name in enumerate(way) if name in places]
        ways.append(further_out(way[draw.choice(known[:3]) :]))
    ends = {"27L": 0, "27R": draw.uniform(0.1, 1.5) * 1j * outward}
    stars = {}
    for number, way in enumerate(ways):
        steps, cut = [marked(name) for name in way], draw.randint(0, len(way))
        vector = [f"#{draw.randint(1, 360):03}"] * (draw.random() < 0.3)
        runways = draw.choice([["27L"], ["27L", "27R"], ["27L", "27R", "09R"], []])
        stars[f"STAR{number}"] = {
            "entryPoints": {way[0]: steps[:cut]} if cut else {},
            "body": steps[cut:],
            "rwy": {draw.choice(["", "ZZZZ"]) + name: vector for name in runways},
            "holds": {
                draw.choice(way): f"{draw.randint(1, 360)}|left|{draw.randint(1, 12)}nm|S210-"
            }
            if draw.random() < 0.1
            else {},
        }
    stars["STAR0"]["rwy"] = {}
    return {
        "icao": "ZZZZ",
        "arrivalRunway": "27L",
        "wind": {"angle": draw.randint(0, 360), "speed": draw.choice([0, 8, 25])},
        "runways": [
            {"name": [name, other], "end": [spelled(at, plane), spelled(at - 2 * outward, plane)]}
            for (name, at), other in zip(ends.items(), ("09R", "09L"), strict=True)
        ],
        "fixes": {name: spelled(place, plane) for name, place in places.items()},
        "stars": stars,
    }


def record(*fields):
    """An ARINC 424 record, from pairs of a column and the text that starts there."""
    line = list("SXYZ".ljust(123) + "000012601")
    for column, text in zip(fields[::2], fields[1::2], strict=True):
        line[column - 1 : column - 1 + len(text)] = text
    return "".join(line)


def arinc_position(place):
    def angle(degrees, width):
        minutes, hundredths = divmod(round(abs(degrees) * 360_000), 6000)
        return f"{minutes // 60:0{width}}{minutes % 60:02}{hundredths:04}"

    latitude, longitude = spelled(place)
    return f"N{angle(latitude, 2)}W{angle(longitude, 3)}"


def arinc_airport(code):
    """The STAR ONE1 runs from NORTH or LOST, by JOIN and a hold at HOLDS, to both 27s."""

    def own(kind, name, *fields):
        return record(5, f"P {code}ZZ{kind}{name}", *fields)

    def leg(part, number, fix, path, *fields):
        return own("E", "ONE1", 20, part, 27, f"0{number}0{fix}", 39, "0", 48, path, *fields)

    ends = {"27L": 0, "09R": -2, "27R": 1j, "09L": 1j - 1.5}
    fixes = {"NORTH": 40 + 40j, "JOIN": 30 + 20j, "HOLDS": 20 + 10j}
    return [
        own("A", "", 22, "0", 33, arinc_position(0), 52, "W010000300"),
        *(own("G", f"RW{name}", 22, "0", 33, arinc_position(at)) for name, at in ends.items()),
        *(own("C", name, 22, "0", 33, arinc_position(at)) for name, at in fixes.items()),
        leg("4NORTH", 1, "NORTH", "IF", 83, "B FL150", 90, "12000"),
        leg("4NORTH", 2, "JOIN", "TF"),
        leg("4LOST", 1, "LOST", "IF"),
        leg("4LOST", 2, "JOIN", "TF", 71, "28000200"),
        leg("5ALL", 1, "JOIN", "IF", 83, "- 07000", 100, "220"),
        leg("6RW27B", 1, "JOIN", "IF"),
        leg("6RW27B", 2, "HOLDS", "TF"),
        leg("6RW27B", 3, "HOLDS", "HM", 44, "L", 71, "2350T015"),
    ]


def arinc_file(folder, lines):
    (path := folder / "procedures.txt").write_text("\r\n".join(lines), newline="")
    return path
