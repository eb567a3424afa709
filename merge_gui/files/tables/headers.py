"""Recognition of column headers: which header names which field of an aircraft.

Headers are compared as lower-case words without accents, in several languages. The module also has
the vocabularies, such as `ARRIVAL` and `TIME`, that show what a header is about.
"""

import functools
import re
import unicodedata
from collections.abc import Sequence

# The usual headers for each field, without spaces. An earlier one is preferred to a later one.
_SPELLINGS = {
    "id": """callsign позывной acid arcid fltid flight flightname ident flighticao flightiata
        numberdefault flightnumber flightno flightnr flt fltno рейс номеррейса рейса id flightid
        aircraftid идентификатор борт бортовойномер flightnum flightcode flnum fltnum fltnr fnr
        rufzeichen flug flugnummer flugnr vol numerodevol numerovol indicatif vuelo numerodevuelo
        numerovuelo voo numerovoo numerodovoo""",
    "nominal": """nominal nominaltime eta sta eto eldt sldt scheduled scheduledtime sched schedtime
        schedule scheduledarrival estimated estimate estimatedtime estimatedarrival arrival
        arrivaltime target targettime time datetime время времяприбытия времяприлета времяпосадки
        прибытие прилет номинал номинальное номинальноевремя расчетное расчетноевремя плановое
        плановоевремя порасписанию расписание времяпорасписанию рвп датаивремя датавремя""",
    "date": "date day dof arrivaldate flightdate дата день датаприбытия датаприлета датарейса",
    "year": "year yr yyyy год jahr annee ano",
    "month": "month mon месяц monat mois mes",
    "day": "dayofmonth day dom день число tag jour dia",
    "earliest": """earliest earliesttime notbefore раннее самоераннее раннеевремя нераньше неранее
        fruhestens auplustot""",
    "latest": """latest latesttime notafter позднее самоепозднее позднеевремя непозже непозднее
        deadline spatestens auplustard""",
    "accelerate": "accelerate acceleration accel speedup maxgain maxadvance ускорение опережение",
    "decelerate": "decelerate deceleration decel maxdelay maximumdelay замедление максзадержка",
    "route": """route fix star entryfix feederfix iaf arrivalroute маршрут трасса точка точкавхода
        коридор схема стар""",
    "wake": """wake wtc wakeclass wakecategory wakecat waketurbulence waketurbulencecategory recat
        category cat class категория категориятурбулентности категорияследа категориявс
        турбулентность спутныйслед след класс recateu cwt wktrc wktbl wakevortex wakevortexcategory
        weightclass aircraftclass aircraftcategory acclass icaowtc wirbelschleppe estela""",
    "type": """type aircrafttype actype acfttype icaotype typecode arctyp mdl model equipment тип
        типвс типсамолета""",
    "pinned": "pinned pin pinnedtime закреплено",
    "early_weight": "earlyweight earlycost earlypenalty earlinesscost earlinesspenalty costearly",
    "late_weight": "lateweight latecost latepenalty latenesscost latenesspenalty costlate",
}
FIELDS = tuple(_SPELLINGS)

TIME_OF_RECORD = "the time when the record was made or updated"

_MAX_HEADER_LENGTH = 200
_CAMEL_CASE_BOUNDARY = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


def words(text: str) -> list[str]:
    """Split `text` into lower-case words without accents. `aibtDate` gives the same as `AIBT_DATE`.

    Only its first 200 characters are read.
    """
    camel_case_split = _CAMEL_CASE_BOUNDARY.sub(" ", text[:_MAX_HEADER_LENGTH])
    decomposed = unicodedata.normalize("NFKD", camel_case_split.casefold())
    without_accents = re.sub("[\u0300-\u036f]", "", decomposed)
    return re.findall(r"[^\W_]+", without_accents)


def vocabulary(text: str) -> frozenset[str]:
    """Return the set of words in `text`, which may be of any length, normalised as by `words`."""
    return frozenset(word for each in text.split() for word in words(each))


ARRIVAL = vocabulary(
    """arr arrival arrivals arrive arrived landing landed ldg touchdown sta eta ata eto ato eldt
    sldt aldt sibt eibt aibt прибытие прибытия прилет прилета посадка посадки ankunft ankunftszeit
    landung arrivée llegada chegada arrivo aankomst"""
)
DEPARTURE = vocabulary(
    """dep departure departures depart departed takeoff off out std etd atd sobt eobt aobt atot
    вылет вылета отправление отправления abflug abflugzeit salida partida partenza vertrek"""
)
TIME = vocabulary(
    """time times timestamp datetime hour hhmm seen sched scheduled estimated expected actual
    planned target время zeit uhrzeit geplant erwartet plan heure horaire hora horario"""
)
DATE = vocabulary("date dates day dof dt дата день datum tag jour fecha data dia")
STATUS = vocabulary(
    """status state states remark remarks comment comments статус состояние примечание bemerkung
    bemerkungen statut état remarque remarques estado estatus observaciones situação situación"""
)
AIRCRAFT = vocabulary(
    """type typ aircraft ac acft actyp actype atyp plane airplane model equipment equip eqp eqpt
    fleet тип вс самолет flugzeug flugzeugtyp muster avion appareil aeronave equipo equipamento"""
)
PLACE = vocabulary(
    """gate stand stnd bay pos position parking terminal pier hall halle belt ausgang porte puerta
    стоянка выход"""
)
AIRPORT = vocabulary("airport iata icao")
RECORD_KEEPING = vocabulary(
    """updated update upd lu lastupdate lastupdated updatedat created createdat modified
    lastmodified changed edited refreshed scraped fetched retrieved downloaded collected captured
    snapshot extract extracted export exported generated published inserted ingested loaded logon
    login edit refresh sync synced scrape crawl crawled fetch query queried received processed
    creation insert modification обновлено обновления изменено aktualisiert aktualisierung geändert
    actualizado actualización atualizado atualização maj"""
)
# Together with `DEPARTURE`, these name a moment at the airport of origin.
_START_OF_FLIGHT = vocabulary(
    """start started begin startzeit airborne tkof liftoff origin boarding pushback offblock tobt
    tsat ttot ctot etot stot взлет взлета старт décollage despegue decolagem decollo
    iobt cobt lobt launch leaves leaving checkin avgang odlot odlet lähtö lähtöaika kalkış"""
)
# `lastSeen` is the end of a flight, and `Column 2` is the name of a column without a header.
_PLAIN_TIME_WORDS = TIME | DATE | vocabulary("last t column flight local utc schedule est act at")
_DURATION = vocabulary("duration elapsed enroute ete eet endurance delay taxi dauer flugdauer")

_RANKS = {
    field: {"".join(words(spelling)): rank for rank, spelling in enumerate(spellings.split())}
    for field, spellings in _SPELLINGS.items()
}
_SECOND_WORDS = ("s", "sec", "secs", "seconds", "с", "сек", "секунды")
_MINUTE_WORDS = ("min", "mins", "minutes", "мин", "минуты")
_UNITS_AND_ZONES = (
    *_SECOND_WORDS,
    *_MINUTE_WORDS,
    "utc",
    "z",
    "gmt",
    "lt",
    "local",
    "мск",
    "hhmm",
    "hh",
    "mm",
    "ss",
)
# Without these words, "Earliest landing time" becomes "earliest".
_FILLERS = vocabulary("landing arrival arr time of possible allowed время прибытия посадки")
# In a nested JSON record, a name or a code under one of these keys is not that of the flight.
_OTHER_SUBJECTS = DEPARTURE | vocabulary(
    "airport airline origin destination owner codeshared status images"
)
_COMPOUND = re.compile(
    r"(crs|sched|scheduled|actual|fl|flight|flug|ac|aircraft|)"
    r"(arr|arrival|dep|departure|start|takeoff|update|)"
    r"(time|date|status|type|zeit|datum)"
)
# Added to the rank of a partial match, so that any exact match is preferred.
_PARTIAL_MATCH_PENALTY = 1000


@functools.lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """Return `header` in a form for comparing: lower case, with no spaces, unit or time zone."""
    return "".join(_core_words(header))


def header_words(header: str) -> frozenset[str]:
    """Return the words of `header`, and the parts of run-together words such as `crsarrtime`."""
    found = words(header)
    parts = (compound.groups() for word in found if (compound := _COMPOUND.fullmatch(word)))
    return frozenset(found).union(*parts) - {""}


def other_time_named_by(header: str) -> str | None:
    """Return what the times under `header` are if they are not arrivals, or else None.

    The result is a phrase for a message, such as "a time of departure".
    """
    # The last telling word decides: `updated ETA` is an arrival, and `ETA updated at` is not.
    for word in reversed(_core_words(header)):
        parts = header_words(word)
        if parts & ARRIVAL:
            return None
        if parts & RECORD_KEEPING:
            return TIME_OF_RECORD
        if parts & _DURATION:
            return "a length of time"
    found = header_words(header)
    if found & ARRIVAL:
        return None
    if found & (DEPARTURE | _START_OF_FLIGHT) or "firstseen" in header_key(header):
        return "a time of departure"
    return None


def suggests_arrival(header: str) -> bool:
    """Return whether `header` names an arrival, or only a time with no word on what happens."""
    is_plain_time = all(
        word in _PLAIN_TIME_WORDS or word.isdecimal() for word in _core_words(header)
    )
    names_arrival = not header_words(header).isdisjoint(ARRIVAL)
    return names_arrival or is_plain_time or is_header_for(header, "nominal")


def unit_seconds(header: str) -> int | None:
    """Return the seconds in the unit that ends `header`: 60 for `delay (min)`. None for no unit."""
    parts = words(header)
    if len(parts) < 2:
        return None
    if parts[-1] in _SECOND_WORDS:
        return 1
    return 60 if parts[-1] in _MINUTE_WORDS else None


def is_header_for(header: str, field: str) -> bool:
    """Return whether the whole of `header` is a usual header for `field`, one of `FIELDS`."""
    return header_key(header) in _RANKS[field]


def matching_columns(headers: Sequence[str], field: str) -> list[int]:
    """Return the indices of the `headers` that can mean `field`, the best match first."""
    ranked = [
        (rank, index)
        for index, header in enumerate(headers)
        if (rank := _rank(header, field)) is not None
    ]
    return [index for _, index in sorted(ranked)]


def count_known_headers(headers: Sequence[str]) -> int:
    """Return how many fields have a usual header among `headers`, which may be any row's cells."""
    keys = set(map(header_key, headers))
    return sum(not keys.isdisjoint(ranks) for ranks in _RANKS.values())


def has_header_word(header: str) -> bool:
    """Return whether `header` has a word about arrival, departure, time, date, status or type."""
    return not header_words(header).isdisjoint(
        ARRIVAL | DEPARTURE | TIME | DATE | STATUS | AIRCRAFT
    )


def _rank(header: str, field: str) -> int | None:
    """Return how well a header matches a field: lower is better, and None is no match."""
    ranks = _RANKS[field]
    core = _core_words(header)
    whole = "".join(core)
    if whole in ranks:
        return ranks[whole]
    partial_keys = []
    if field in ("earliest", "latest", "pinned"):
        partial_keys.append("".join(word for word in core if word not in _FILLERS))
    if field in ("id", "wake") and _OTHER_SUBJECTS.isdisjoint(core):
        # The ends of `flight.identification.callsign` and `MKT_CARRIER_FL_NUM`.
        partial_keys += [header_key(header.rpartition(".")[2]), "".join(core[-2:])]
    if field == "id" and core[:2] == ["flight", "number"]:
        # The start of `Flight_Number_Reporting_Airline`.
        partial_keys.append("flightnumber")
    return min(
        (_PARTIAL_MATCH_PENALTY + ranks[each] for each in partial_keys if each in ranks),
        default=None,
    )


def _core_words(header: str) -> list[str]:
    """Return a header's words, without any in brackets and without a unit or zone at the end."""
    core = words(re.sub(r"[(\[].*?[)\]]", " ", header[:_MAX_HEADER_LENGTH])) or words(header)
    while len(core) > 1 and core[-1] in _UNITS_AND_ZONES:
        core.pop()
    return core
