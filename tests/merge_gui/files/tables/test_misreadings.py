"""Lists whose times are not arrivals, or whose rows are not each an aircraft."""

import json

import pytest

from merge_gui.files.aircraft_types import class_of_type
from merge_gui.files.tables.options import OpenQuestion

NOT_ARRIVALS = [
    "start_time", "STD", "Take-off", "deptime", "firstSeen", "origin.scheduled", "Abflugzeit",
    "lastUpdatedAt", "last_update", "eta_updated_at", "created", "Время вылета", "duration",
    "COBT", "received_at", "scrape_time", "Avgang",
]  # fmt: skip


def summary(opened):
    return " ".join(opened.notes)


@pytest.mark.parametrize("header", NOT_ARRIVALS)
def test_another_time_is_taken_only_with_a_warning_and_is_never_advised(read, header):
    alone = read(f"flight,{header}\nQA1,07:00\nQA2,07:05")
    assert alone.notes[1].startswith(f"Warning: '{header}' was taken as the time of arrival")
    text = f"flight,{header},slot,actual\nQA1,07:00,08:00,08:01\nQA2,07:05,08:10,08:11"
    with pytest.raises(OpenQuestion) as asked:
        read(text)
    assert header not in str(asked.value)
    chosen = read(text, columns={"nominal": "actual"})
    assert f"Not used, as not a time of arrival: '{header}'." in chosen.notes


@pytest.mark.parametrize("header", ["Updated ETA", "landing_start", "lastSeen", "time"])
def test_an_arrival_gets_no_warning(read, header):
    assert "Warning" not in summary(read(f"flight,{header}\nQA1,07:00\nQA2,07:05"))


@pytest.mark.parametrize("header", ["as_of", "last_contact", "gate_close", "Indulás"])
def test_a_time_of_unknown_meaning_is_taken_with_a_warning_unless_it_is_named(read, header):
    text = f"flight,{header}\nQA1,07:00\nQA2,07:05"
    assert "its header does not say so" in summary(read(text))
    assert "Warning" not in summary(read(text, columns={"nominal": header}))


def test_a_feed_without_arrival_times_says_so(read):
    pilot = {
        "callsign": "QQA1",
        "flight_plan": {"arrival": "ZZZZ", "deptime": "0830", "fuel_time": "0300"},
        "logon_time": "2026-03-14T08:01:00Z",
        "last_updated": "2026-03-14T09:00:01Z",
    }
    with pytest.raises(OpenQuestion, match="the file has no arrival time"):
        read(json.dumps({"pilots": [pilot]}))


@pytest.mark.parametrize(
    "text",
    [
        "FlightNo,Time,ArrDep,PortOfCallA\nQB7100,12:25,A,NORTH\nQA100,12:25,A,NORTH\nQC5,12:25,A,SOUTH",
        "flight,eta,Selskap,Fra\nQA100,12:25,Alpha,Nord\nQB7100,12:25,Beta,NORD.\nQC5,12:40,Gamma,Nes",
        "flightName,mainFlight,eta\nQB7,QA100,06:00\nQA100,QA100,06:00\nQC5,QC5,06:00",
        "flight,operated_as,eta\nQA100,,06:00\nQB7100,QA 100,06:00\nQC5,,06:00",
        "flight,is_codeshare,eta\nQA100,no,06:00\nQB7100,yes,06:00\nQC5,no,06:00",
    ],
)
def test_the_option_that_a_note_names_drops_the_code_shares(read, text):
    opened = read(text)
    assert (len(opened.scenario), "--drop-code-shares keeps" in summary(opened)) == (3, True)
    assert read(text, drop_code_shares=True).scenario.ids == ("QA100", "QC5")


@pytest.mark.parametrize(
    "text",
    [
        "flight,eta,from\nQA1,06:00,North\nQA2,06:00,North",
        "flight,eta,from\nQA1,06:00,North\nQB2,06:00,South",
        "flight,eta,status\nQA1,06:00,Landed\nQB2,06:00,Landed\nQC3,06:10,Late",
        "flight,eta\nQA1,2026-03-14 06:00\nQA1,2026-03-15 06:00",
    ],
)
def test_distinct_aircraft_are_not_dropped(read, text):
    assert len(read(text, drop_code_shares=True, drop_repeats=True).scenario) == text.count("\n")


def test_a_timetables_variants_are_repeats(read):
    rows = [("QQ 11", "3, 4 March", "06:05"), ("QQ 11", "6 March", "06:05"), ("QQ 12", "", "06:30")]
    entries = [
        {"arrival": time, "thread": {"uid": f"V{n}", "number": number}, "days": days}
        for n, (number, days, time) in enumerate(rows)
    ]
    text = json.dumps({"schedule": entries})
    assert "V0 = V1. Each was counted as an aircraft; --drop-repeats" in summary(read(text))
    assert "'days' seems to give the days on which each flight runs" in summary(read(text))
    assert read(text, drop_repeats=True).scenario.ids == ("V0", "V2")
    one_day = read(text, where_not=(("days", "6 March"),))
    assert one_day.scenario.ids == ("V0", "V2")
    assert "seems to give the days" not in summary(one_day)


def test_surface_transport_is_left_out_but_not_a_flight_from_turin(read):
    rows = ["A320,TRN", "TRS,XXA", "RFS,XXB", "78P,BUS", "76P,XXC", "Train,XXD"]
    text = "flight,eta,type,from\n" + "\n".join(f"QA{n},06:0{n},{r}" for n, r in enumerate(rows))
    found = [(each.id, each.wake) for each in read(text).scenario.aircraft]
    assert found == [("QA0", "M"), ("QA3", "H"), ("QA4", "H")]
    assert "surface transport: QA1 (row 3)" in summary(read(text))
    assert len(read(text, keep_excluded=True).scenario) == 6


@pytest.mark.parametrize("columns", [{}, {"type": "aircraftType"}])
def test_cells_that_hold_dictionaries_are_unpacked(read, columns):
    text = (
        "flight,aircraftType,times\n"
        "QA1,\"{'iataMain': '787', 'iataSub': None}\",\"{'eta': '06:00'}\"\n"
        'QA2,"{""iataMain"": ""74F""}","{""eta"": ""06:03""}"\n'
        "QA3,{broken,\"{'eta': '06:06'}\"\n"
    )
    found = [(a.nominal, a.type, a.wake) for a in read(text, columns=columns).scenario.aircraft]
    assert found == [(21600, "787", "H"), (21780, "74F", "H"), (21960, "{broken", "M")]


HEADER, *ROWS = [["Flight", "Schedule time"], ["QA1", "11:51:00"], ["QB2", "12:06:00"]]


@pytest.mark.parametrize(
    "content",
    [
        {"row": [{"cell": row} for row in (HEADER, *ROWS)]},
        {"total": 2, "rows": [{"id": n, "cell": row} for n, row in enumerate(ROWS)]},
        {"headers": HEADER, "rows": ROWS},
        {
            "cols": [{"label": name, "type": "string"} for name in HEADER],
            "rows": [{"c": [{"v": cell} for cell in row]} for row in ROWS],
        },
    ],
)
def test_json_rows_of_cells(read, content):
    scenario = read(json.dumps(content), name="list.json").scenario
    assert (scenario.ids, scenario.nominal.tolist()) == (("QA1", "QB2"), [42660, 43560])


def test_a_clock_change_keeps_the_intervals_and_gets_a_note(read):
    opened = read("flight,eta\nA1,2026-10-25T02:50+02:00\nA2,2026-10-25T02:05+01:00")
    assert opened.scenario.nominal.tolist() == [10200, 11100]
    assert "every clock time is shown in UTC+02:00" in summary(opened)


@pytest.mark.parametrize(
    ("icao_class", "types"),
    [
        ("H", "K35E,R135,C135,E767,B2,T160,A225,KC-135R,B77F,33P"),
        ("M", "C408,C25C,Cessna 408 SkyCourier,Cessna 525C Citation CJ4,Learjet 45,32P,31N"),
        ("L", "LJ25,Learjet 25,Cessna 525B Citation CJ3,Cessna 208"),
    ],
)
def test_wake_classes_follow_icaos_table(icao_class, types):
    assert [each for each in types.split(",") if class_of_type(each, "icao") != icao_class] == []
