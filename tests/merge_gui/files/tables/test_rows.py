import pytest

from merge_gui.files.aircraft_types import class_of_type
from merge_gui.files.presets import find_preset, with_preset
from merge_gui.files.tables.options import OpenQuestion
from solvers import Aircraft, ClassSeparation, Point, Scenario, UniformSeparation


def two_rows(header, first, second):
    return f"flight;eta;{header}\nZZ1;10:00;{first}\nZZ2;10:05;{second}\n"


@pytest.mark.parametrize(
    ("header", "stays", "goes"),
    [
        ("Статус", "Вылетел", "Рейс отменён"),
        ("Примечание", "Не отменен", "Ушёл на запасной"),
        ("Bemerkung", "gelandet", "Gestrichen"),
        ("Statut", "Retardé", "Vol annulé"),
        ("Estado", "Aterrizado", "Desviado a XXB"),
        ("Remarks", "Diverted from XXB", "CNX"),
        ("status", "Departed", "Cancelled - weather"),
        ("info", "", "CANCELLED"),
        ("isCancelled", "false", "true"),
        ("DIVERTED", "0.0", "1.0"),
        ("is_arrival", "1", "0"),
        ("A/D", "A", "D"),
        ("ArrDep", "A", "D"),
        ("type", "Arrival", "Departure"),
        ("x", "ARR", "DEP"),
        ("Направление", "Прилёт", "Вылет"),
        ("Bewegung", "Ankunft", "Abflug"),
        ("Sens", "Arrivée", "Départ"),
        ("Movimiento", "Llegada", "Salida"),
    ],
)
def test_what_is_clearly_no_arrival_is_left_out(read, header, stays, goes):
    text = two_rows(header, stays, goes)
    assert read(text).scenario.ids == ("ZZ1",)
    assert read(text, keep_excluded=True).scenario.ids == ("ZZ1", "ZZ2")


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("terminal", "A", "D"),
        ("wake", "A", "D"),
        ("from", "CNX", "DIV"),
        ("landed", "yes", "no"),
        ("cancellation_rate", "0", "1"),
        ("status", "ARR", "DEP"),
        ("remarks", "Gate cancelled", "Late, as the inbound was diverted"),
    ],
)
def test_what_only_looks_like_it_stays(read, header, first, second):
    assert read(two_rows(header, first, second)).scenario.ids == ("ZZ1", "ZZ2")


def test_a_list_of_departures_alone_is_a_question(read):
    with pytest.raises(OpenQuestion, match="--keep-excluded"):
        read(two_rows("direction", "D", "D"))


def test_a_date_that_stands_once_serves_the_rows_below_whatever_the_filter(read):
    text = (
        "date,flight,eta,rwy\n14.03.2026,A,10:00,27\n,B,10:05,09\n15.03.2026,C,10:00,27\n,D,9:00,09"
    )
    assert read(text, where=(("date", "14.03.2026"),)).scenario.ids == ("A", "B")
    assert read(text, where=(("rwy", "9"),)).scenario.nominal.tolist() == [36300, 118800]


@pytest.mark.parametrize(
    ("header", "cells", "window", "note"),
    [
        ("latest;decelerate", "10:20;300", (60, 300), ""),
        ("earliest;accelerate", "09:59:30;300", (30, 1800), ""),
        ("earliest", "11:00", (-3600, 5400), "from the start of the slot"),
        ("earliest;latest", "10:30;10:20", (60, 1200), "starts the window after its end"),
        ("latest", "09:50", (60, 1800), "before the nominal time was ignored: '09:50' (row 2)"),
        ("decelerate", "plenty", (60, 1800), "'plenty' (row 2)"),
        ("decelerate", "86400", (60, 21540), "narrowed"),
        ("pinned;late_weight", "yes;-3", (60, 1800), "'-3' (row 2)"),
    ],
)
def test_a_doubtful_limit_never_costs_the_aircraft(read, header, cells, window, note):
    opened = read(f"flight;eta;{header}\nZZ1;10:00;{cells}\n")
    (aircraft,) = opened.scenario.aircraft
    assert (aircraft.accelerate, aircraft.decelerate) == window
    assert note in " ".join(opened.notes)


def test_every_unused_column_that_may_matter_is_named(read):
    opened = read(
        "flight,eta,dep_time,Updated date,Acft Typ,Flight state,Max hold,gate,pax\n"
        "ZZ1,10:00,0810,2026-01-01,jet,open,300,A1,120\n"
    )
    unused = " ".join(note for note in opened.notes if note.startswith("Not used"))
    assert unused.split("'")[1::2] == [
        "Updated date", "Acft Typ", "Max hold", "Flight state", "dep_time",
    ]  # fmt: skip


def test_the_summary_of_a_long_bad_list_is_short(read):
    rows = (
        f"ZZ{n % 9},{'soon' if n % 3 else '10:00'},Q{n},x,{'Cancelled' * (n % 5 < 1)}"
        for n in range(900)
    )
    notes = read("flight,eta,type,latest,status\n" + "\n".join(rows)).notes
    assert len(notes) < 30
    assert max(map(len, notes)) < 400


@pytest.mark.parametrize(
    ("wake", "types"),
    [
        ("J", "388|Airbus A380-800|A380-841|J/A388/L"),
        (
            "H",
            "77W|74Y|H/B744/L|Boeing 787-9 Dreamliner|A350-1000|B767-300ER|Ил-96|MD-11F|777-300ER",
        ),
        ("M", "32Q|E90|B738/L|A320neo|B737-800|737 MAX 8|ERJ-190|ATR 72-600|A321 (ZZ-ABC)|SSJ-100"),
        ("L", "S22T|BE99|C402|BE30|TEX2|T38|2/T38|Cessna 172|PC-12|DHC-6 Twin Otter"),
        (None, "TRS|BUS|ZZZZ|Airline|Boeing|1380|ZZ320|N737ZZ"),
    ],
)
def test_types_as_they_are_written(wake, types):
    found = {each: class_of_type(each, "icao") for each in types.split("|")}
    assert found == dict.fromkeys(found, wake)


@pytest.mark.parametrize(
    ("rows", "classes"),
    [
        ("B77W;B|A320;D|E190;E|ZZZZ;F", "BDEF"),
        (";A|;B|;C|;D|;E|;F", "ABCDEF"),
        ("ZZZZ/H;|ZZZZ;L", "HL"),
        ("B77W;B|BE40;H", "HM"),
        ("ZZZZ;B|ZZZZ;G|ZZZZ;I", "HML"),
    ],
)
def test_letters_beside_types(read, rows, classes):
    text = "eta;type;wake\n" + "".join(f"10:00;{row}\n" for row in rows.split("|"))
    assert "".join(each.wake for each in read(text).scenario.aircraft) == classes


def test_a_preset_leaves_a_points_own_intervals_as_they_were():
    own = ClassSeparation(("big", "small"), ((100, 200), (70, 80)))
    window = {"accelerate": 0, "decelerate": 600}
    aircraft = [
        Aircraft("A", 0, wake="big", type="B744", **window),
        Aircraft("B", 0, wake="small", type="C172", **window),
    ]
    before = Scenario(aircraft, UniformSeparation(60), points=(Point("27", separation=own),))
    after, notes = with_preset(before, find_preset("recat-eu"))
    assert [each.wake for each in after.aircraft] == ["B", "F"]
    assert (after.tau(0, 1, "27"), after.tau(1, 0, "27")) == (200, 70)
    assert notes == ["Point '27' keeps its own separation."]
