"""Invented flights, in the shapes that trackers, airports and statistics offices export."""

import json
from datetime import date

import pytest

from merge_gui.files.tables.options import OpenQuestion


def flights(opened):
    scenario = opened.scenario
    return [(each.id, scenario.clock(each.nominal), each.wake) for each in scenario.aircraft]


def as_advised(read, text, advised, **options):
    """The question offers the scheduled arrival as its example."""
    with pytest.raises(OpenQuestion) as asked:
        read(text, **options)
    assert f"nominal={advised}" in str(asked.value)
    return read(text, columns={"nominal": advised}, **options)


def test_flightradar24(read):
    def entry(number, callsign, code, status, time):
        return {
            "flight": {
                "identification": {
                    "id": None, "row": 5_600_000_001, "number": {"default": number},
                    "callsign": callsign,
                },
                "status": {"text": status, "generic": {"status": {"type": "arrival"}}},
                "aircraft": {"model": {"code": code, "text": ""}, "registration": f"ZZ-{number}"},
                "airline": {"name": "Test", "code": {"iata": "ZZ"}},
                "time": {
                    "scheduled": {"departure": time - 7200, "arrival": time},
                    "estimated": {"departure": None, "arrival": time + 60},
                },
            }
        }  # fmt: skip

    arrivals = [
        entry("ZZ1", "TST1", "B77W", "Landed 07:01", 1780470000),
        entry("ZZ2", "TST2", "32N", "Canceled", 1780470300),
        entry("ZZ3", None, "73H", "Scheduled", 1780470600),
        entry("ZZ4", None, "A320", "Diverted to XXB", 1780470900),
    ]
    schedule = {"departures": {"data": arrivals * 2}, "arrivals": {"data": arrivals}}
    text = json.dumps({"result": {"response": {"airport": {"pluginData": {"schedule": schedule}}}}})
    opened = as_advised(read, text, "flight.time.scheduled.arrival", name="board.json")
    assert flights(opened) == [("TST1", "07:00:00", "H"), ("ZZ3", "07:10:00", "M")]


def test_aeroapi(read):
    def entry(name, kind, minute, **flags):
        return {
            "ident": name, "flight_number": name[3:], "cancelled": False, "diverted": False,
            "codeshares": ["YY9"], "origin": {"code": f"XX{name}"}, "type": "Airline",
            "scheduled_out": "2026-06-03T05:00:00Z", "scheduled_off": "2026-06-03T05:10:00Z",
            "scheduled_on": f"2026-06-03T07:{minute}:00Z", "actual_on": "2026-06-03T08:00:00Z",
            "aircraft_type": kind, **flags,
        }  # fmt: skip

    entries = [entry("TST1", "S22T", 10), entry("TST2", "B738", 12, diverted=True)]
    text = json.dumps({"arrivals": [*entries, entry("TST3", "B763 ", 15)], "num_pages": 1})
    opened = as_advised(read, text, "scheduled_on")
    assert flights(opened) == [("TST1", "07:10:00", "L"), ("TST3", "07:15:00", "H")]


def test_aviationstack(read):
    def entry(number, status, minute, shared=None):
        return {
            "flight_date": "2026-06-02", "flight_status": status,
            "departure": {"iata": "XXB", "delay": 5, "scheduled": "2026-06-02T22:00:00+00:00"},
            "arrival": {"iata": "XXA", "scheduled": f"2026-06-03T07:{minute}:00+00:00"},
            "airline": {"iata": "ZZ"},
            "flight": {"number": number, "iata": f"ZZ{number}", "codeshared": shared},
            "aircraft": {"registration": "ZZ-A", "iata": "A359", "icao": "A359"},
        }  # fmt: skip

    shared = {"flight_number": "1", "flight_iata": "zz1"}
    data = [entry("1", "landed", 10), entry("2", "cancelled", 20), entry("9", "landed", 10, shared)]
    text = json.dumps({"pagination": {"limit": 100, "total": 3}, "data": data})
    opened = as_advised(read, text, "arrival.scheduled")
    assert flights(opened) == [("ZZ1", "07:10:00", "H"), ("ZZ9", "07:10:00", "H")]
    assert "marks code-shares in row 3" in " ".join(opened.notes)
    dropped = read(text, columns={"nominal": "arrival.scheduled"}, drop_code_shares=True)
    assert dropped.scenario.ids == ("ZZ1",)
    where = (("flight.codeshared.flight_number", ""),)
    assert read(text, columns={"nominal": "arrival.scheduled"}, where=where).scenario.ids == (
        "ZZ1",
    )


def test_aerodatabox(read):
    def entry(number, model, status, shared="IsOperator"):
        times = {"utc": "2026-06-03 07:10Z", "local": "2026-06-03 09:10+02:00"}
        return {
            "movement": {"airport": {"icao": "XXXB"}, "scheduledTime": times}, "number": number,
            "status": status, "codeshareStatus": shared, "aircraft": {"model": model},
        }  # fmt: skip

    arrivals = [
        entry("ZZ 1", "Boeing 787-9", "Arrived"),
        entry("YY 2", "Boeing 787-9", "Arrived", "IsCodeshared"),
        entry("ZZ 3", "De Havilland Canada DHC-8-400 Dash 8Q", "CanceledUncertain"),
    ]
    text = json.dumps({"departures": arrivals, "arrivals": arrivals})
    unshared = (("codeshareStatus", "IsCodeshared"),)
    opened = as_advised(read, text, "movement.scheduledTime.utc", where_not=unshared)
    assert flights(opened) == [("ZZ 1", "07:10:00", "H"), ("ZZ 3", "07:10:00", "M")]


def test_opensky_as_json_lines(read):
    lines = [
        {"icao24": f"abc12{n}", "firstSeen": 1780460000, "estDepartureAirport": "XXXB",
         "lastSeen": 1780470000 + 60 * n, "estArrivalAirport": "XXXA", "callsign": f"TST{n}   ",
         "estArrivalAirportHorizDistance": 1450 + n, "arrivalAirportCandidatesCount": 2}
        for n in (1, 2)
    ]  # fmt: skip
    opened = as_advised(read, "\n".join(map(json.dumps, lines)), "lastSeen", name="day.jsonl")
    assert flights(opened) == [("TST1", "07:01:00", None), ("TST2", "07:02:00", None)]


def test_a_board_that_gives_the_date_above_each_days_flights(read):
    def day(when, *entries):
        listed = [
            {"time": t, "flight": [{"no": n}, {"no": "YY 9"}], "status": s} for t, n, s in entries
        ]
        return {"date": when, "arrival": True, "list": listed}

    days = [
        day("2026-06-03", ("10:00", "ZZ 1", "At gate 10:02"), ("10:05", "ZZ 2", "Cancelled")),
        day("2026-06-04", ("10:00", "ZZ 3", "")),
    ]
    assert flights(read(json.dumps(days))) == [
        ("ZZ 1", "10:00:00", None),
        ("ZZ 3", "10:00:00 +1d", None),
    ]


@pytest.mark.parametrize(
    "content",
    [
        {"flight": {"0": "ZZ1", "1": "ZZ2"}, "eta": {"0": 1780470000000, "1": 1780470060000}},
        {"flight": ["ZZ1", "ZZ2"], "eta": ["07:00", "07:01"]},
        {"0": {"flight": "ZZ1", "eta": "07:00"}, "1": {"flight": "ZZ2", "eta": "07:01"}},
        {"columns": ["flight", "eta"], "index": [0, 1], "data": [["ZZ1", "0700"], ["ZZ2", "0701"]]},
        [["flight", "eta"], ["ZZ1", "07:00"], ["ZZ2", "07:01"]],
        [["ZZ1", "07:00"], ["ZZ2", "07:01"]],
        {"format": "v2", "aircraft": [{"id": "ZZ1", "eta": "7:00"}, {"id": "ZZ2", "eta": "7:01"}]},
    ],
)
def test_the_ways_that_programs_write_a_table_as_json(read, content):
    opened = read(json.dumps(content), name="list.json")
    assert flights(opened) == [("ZZ1", "07:00:00", None), ("ZZ2", "07:01:00", None)]


BTS = """\
"Year","Month","DayofMonth","FlightDate","Tail_Number","Flight_Number_Reporting_Airline","Dest",\
"CRSDepTime","DepTime","WheelsOn","CRSArrTime","ArrTime","ArrDelay","Cancelled","Diverted",
2026,1,14,2026-01-14,"N1ZZ","101","XXA","0610","0612","0801","0815","0809",-6.00,0.00,0.00,
2026,1,14,2026-01-14,"N2ZZ","102","XXA","1130","","","1340","",,1.00,0.00,
2026,1,14,2026-01-14,"N3ZZ","103","XXA","2230","2231","0020","0030","0028",-2.00,0.00,0.00,
2026,1,14,2026-01-14,"N4ZZ","104","XXB","1200","1200","","1400","",,0.00,1.00,
"""


def test_bts_with_flags_and_a_flight_overnight(read):
    opened = as_advised(read, BTS, "CRSArrTime")
    assert flights(opened) == [("101", "08:15:00", None), ("103", "00:30:00", None)]
    assert "--date-of departure lands them a day later" in " ".join(opened.notes)
    overnight = read(BTS, columns={"nominal": "CRSArrTime"}, date_of="departure")
    assert flights(overnight)[1] == ("103", "00:30:00 +1d", None)


def test_nycflights13_by_the_day(read):
    text = "year,month,day,dep_time,arr_time,sched_arr_time,carrier,flight,dest,hour,time_hour\n"
    text += "2026,1,1,517,830,819,ZZ,1545,XXA,5,2026-01-01T10:00:00Z\n"
    text += "2026,1,1,NA,NA,1815,ZZ,1546,XXA,16,2026-01-01T21:00:00Z\n"
    text += "2026,12,31,533,850,5,ZZ,1714,XXA,5,2026-12-31T10:00:00Z\n"
    with pytest.raises(OpenQuestion, match="nominal=sched_arr_time"):
        read(text)
    options = {"columns": {"nominal": "arr_time"}, "time_format": "hhmm"}
    with pytest.raises(OpenQuestion, match="--where date=2026-01-01"):
        read(text, **options)
    opened = read(text, where=(("date", "2026-01-01"),), **options)
    assert flights(opened) == [("1545", "08:30:00", None)]
    assert "Row 3 was left out: it has no time" in opened.notes[1]
    assert read(text, day=date(2026, 12, 31), **options).scenario.ids == ("1714",)


def test_anac(read):
    text = (
        "Atualizado em: 2026-04-17\n"
        "ICAO Empresa Aérea;Número Voo;Modelo Equipamento;ICAO Aeródromo Destino;Partida Prevista;"
        "Chegada Prevista;Chegada Real;Situação Voo;Referência\n"
        "ZZZ;1000;B738;XXXA;01/03/2026 12:00;01/03/2026 13:30;01/03/2026 13:31;"
        "REALIZADO;2026-03-01\n"
        "ZZZ;1001;E195;XXXA;01/03/2026 13:00;01/03/2026 14:30;;CANCELADO;2026-03-01\n"
        "ZZZ;1002;A332;XXXB;13/03/2026 13:00;13/03/2026 14:30;;REALIZADO;2026-03-13\n"
    )
    where = (("ICAO Aeródromo Destino", "XXXA"),)
    opened = as_advised(read, text, "Chegada Prevista", where=where, encoding="cp1252")
    assert (flights(opened), opened.scenario.start.month) == ([("1000", "13:30:00", "M")], 3)


def test_eurocontrol(read):
    text = (
        "ECTRL ID,ADEP,ADES,FILED OFF BLOCK TIME,FILED ARRIVAL TIME,ACTUAL ARRIVAL TIME,AC Type,"
        "AC Registration,ICAO Flight Type\n"
        "184408024,XXXB,XXXA,01-03-2026 00:00:00,01-03-2026 03:10:05,"
        "01-03-2026 03:12:00,B744,ZZAAA,S\n"
        "184408025,XXXB,XXXC,01-03-2026 00:00:00,01-03-2026 03:20:00,"
        "01-03-2026 03:19:00,BE20,ZZAAB,N\n"
    )
    opened = as_advised(read, text, "FILED ARRIVAL TIME", date_order="day-first")
    assert flights(opened) == [("184408024", "03:10:05", "H"), ("184408025", "03:20:00", "L")]
    assert "2 airports by 'ADES'" in " ".join(opened.notes)
