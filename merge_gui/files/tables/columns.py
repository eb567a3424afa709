"""Which header means which field."""

import re
from collections.abc import Sequence

# The spellings of each field, the most telling first.
_SPELLINGS = {
    "id": """callsign позывной acid arcid fltid flight flightnumber flightno flightnr flt fltno
        рейс номеррейса рейса id ident flightid aircraftid идентификатор борт бортовойномер""",
    "nominal": """nominal nominaltime eta sta eto eldt sldt scheduled scheduledtime sched schedtime
        schedule scheduledarrival estimated estimate estimatedtime estimatedarrival arrival
        arrivaltime target targettime time datetime время времяприбытия времяприлета времяпосадки
        прибытие прилет номинал номинальное номинальноевремя расчетное расчетноевремя плановое
        плановоевремя порасписанию расписание времяпорасписанию рвп датаивремя датавремя""",
    "date": "date day dof arrivaldate flightdate дата день датаприбытия датаприлета датарейса",
    "earliest": "earliest earliesttime notbefore раннее самоераннее раннеевремя нераньше неранее",
    "latest": "latest latesttime notafter позднее самоепозднее позднеевремя непозже непозднее",
    "accelerate": "accelerate acceleration accel speedup maxgain ускорение опережение",
    "decelerate": "decelerate deceleration decel maxdelay замедление максзадержка",
    "route": """route fix star entryfix feederfix iaf arrivalroute маршрут трасса точка точкавхода
        коридор схема стар""",
    "wake": """wake wtc wakeclass wakecategory wakecat waketurbulence waketurbulencecategory recat
        category cat class категория категориятурбулентности категорияследа категориявс
        турбулентность спутныйслед след класс""",
    "type": """type aircrafttype actype acfttype icaotype typecode arctyp mdl model equipment тип
        типвс типсамолета""",
    "pinned": "pinned pin pinnedtime закреплено",
    "early_weight": "earlyweight earlycost",
    "late_weight": "lateweight latecost",
}
_RANKS = {
    field: {spelling: rank for rank, spelling in enumerate(spellings.split())}
    for field, spellings in _SPELLINGS.items()
}
FIELDS = tuple(_SPELLINGS)

_SECONDS = ("s", "sec", "secs", "seconds", "с", "сек", "секунды")
_MINUTES = ("min", "mins", "minutes", "мин", "минуты")
_ASIDES = (*_SECONDS, *_MINUTES, "utc", "z", "gmt", "lt", "local", "мск", "hhmm", "hh", "mm", "ss")


def key(header: str) -> str:
    """A header without its case, its spacing, and its unit or time zone."""
    words = _words(re.sub(r"[(\[].*?[)\]]", " ", header[:200]))
    while len(words) > 1 and words[-1] in _ASIDES:
        words.pop()
    return "".join(words)


def unit_seconds(header: str) -> int | None:
    """The seconds in the unit that a header names, as in `delay (min)`."""
    last = _words(header)[1:][-1:]
    if last and last[0] in (*_SECONDS, *_MINUTES):
        return 1 if last[0] in _SECONDS else 60
    return None


def candidates(headers: Sequence[str], field: str) -> list[int]:
    """The columns whose headers mean this field, the most telling first."""
    ranks = [_RANKS[field].get(key(header)) for header in headers]
    return [index for _, index in sorted((r, i) for i, r in enumerate(ranks) if r is not None)]


def recognised(headers: Sequence[str]) -> int:
    """How many fields a row would name, were it the header."""
    keys = set(map(key, headers))
    return sum(not keys.isdisjoint(ranks) for ranks in _RANKS.values())


def _words(header: str) -> list[str]:
    return re.findall(r"[^\W_]+", header.casefold().replace("ё", "е"))
