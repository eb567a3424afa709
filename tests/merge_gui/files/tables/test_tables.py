from datetime import datetime, time

import pytest
from openpyxl import Workbook

from merge_gui.files.opening import open_scenario
from merge_gui.files.presets import find_preset
from merge_gui.files.tables.options import ImportOptions, OpenQuestion
from merge_gui.files.times import parse_typed_time
from solvers import ScenarioError
from tests.data import PUBLIC_DATA, needs_public_data


def clocks(opened):
    return [opened.scenario.clock(each) for each in opened.scenario.nominal]


def listed(*times, header="ETA"):
    return f"flight;{header}\n" + "".join(f"F{k};{each}\n" for k, each in enumerate(times))


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        (["7:05", "07:06:30"], ["07:05:00", "07:06:30"]),
        (["11:58 AM", "12:03 pm"], ["11:58:00", "12:03:00"]),
        (["23:56", "00:05"], ["23:56:00", "00:05:00 +1d"]),
        (["00:05", "23:56", "00:20"], ["00:05:00 +1d", "23:56:00", "00:20:00 +1d"]),
        (["06:00", "20:00"], ["06:00:00", "20:00:00"]),
        (["0705", "1455"], ["07:05:00", "14:55:00"]),
        (["0", "95,6"], ["00:00:00", "00:01:36"]),
        (["0,5", "0,75"], ["12:00:00", "18:00:00"]),
        (["46187,5", "46188,25"], ["12:00:00", "06:00:00 +1d"]),
        (["1781420700", "1781420790"], ["07:05:00", "07:06:30"]),
        (["2026-06-14T07:05:00+02:00", "2026-06-14T05:06:00Z"], ["07:05:00", "07:06:00"]),
        (["06/13/2026 7:05 PM", "06/15/2026 7:05 AM"], ["19:05:00", "07:05:00 +2d"]),
        (["01.06.2026 07:05", "2 июня 2026 07:05"], ["07:05:00", "07:05:00 +1d"]),
        (["07:05 CEST", "06:06 CET", "7:07 Uhr"], ["07:05:00", "07:06:00", "07:07:00"]),
        (["14.03 10:05", "15.03 10:05"], ["10:05:00", "10:05:00 +1d"]),
        (["Thu 10:05AM EST", "Fri 11:05AM EST"], ["10:05:00", "11:05:00 +1d"]),
        (["202606140705", "20260615070630"], ["07:05:00", "07:06:30 +1d"]),
        (["1781420700000", "1781420790000"], ["07:05:00", "07:06:30"]),
        (["14 Jun 2026 07:05", "June 14, 2026, 07:06"], ["07:05:00", "07:06:00"]),
    ],
)
def test_forms_of_time(read, times, expected):
    assert clocks(read(listed(*times))) == expected


@pytest.mark.parametrize(
    ("text", "flag", "options", "second"),
    [
        (listed(1455, 1502), "--time-format", {"time_format": "hhmm"}, "15:02:00"),
        (listed(1455, 1502), "--time-format", {"time_format": "seconds"}, "00:25:02"),
        (
            listed("01/02/2026 07:00", "01/03/2026 07:00"),
            "--date-order",
            {"date_order": "month-first"},
            "07:00:00 +1d",
        ),
        (
            "flight,STA,ETA\nA,07:00,07:01\nB,07:05,07:09",
            "'STA' or 'ETA'.*--column",
            {"columns": {"nominal": "eta"}},
            "07:09:00",
        ),
    ],
)
def test_what_is_unclear_is_asked_and_an_option_settles_it(read, text, flag, options, second):
    with pytest.raises(OpenQuestion, match=flag):
        read(text)
    assert clocks(read(text, **options))[1] == second


@pytest.mark.parametrize(
    ("header", "first", "second", "days"),
    [
        ("Datum", "14.03.2026", "16.03.2026", 2),
        ("FL_DATE", "20260314", "20260315", 1),
        ("x", "14 Mar 2026", "2026-03-15", 1),
        ("sibtDate;aibtDate", "2026-03-14;2026-03-14", "2026-03-14;2026-03-15", 1),
        ("Year;Month;DayofMonth", "2026;March;31", "2026;April;1", 1),
        ("MONTH;DAY_OF_MONTH", "2;28", "3;1", 1),
        ("Date", "Thursday, Dec 31", "Friday, Jan 01", 1),
        ("Дата", "14.03", "15.03", 1),
        ("Fecha", "14 de marzo de 2026", "mié, 1 abr. 2026", 18),
        ("Datum", "Sa, 14.03.2026", "15. März 2026", 1),
        ("Date", "14 février", "15 févr.", 1),
        ("date", "1773442800", "1773529200", 1),
        ("Date", "Thu 03/12/2026", "Fri 03/13/2026", 1),
        ("Day", "Sun", "Mon", 1),
        ("date", "2026-03-14", "soon", 0),
        ("Day", "30", "1", 1),
        ("Updated", "2026-03-14", "2026-03-15", 0),
    ],
)
def test_dates_part_the_days_wherever_they_stand(read, header, first, second, days):
    opened = read(f"flight;aibtTime;{header}\nA;10:00;{first}\nB;10:00;{second}\n")
    assert opened.scenario.nominal.tolist() == [36000, 36000 + 86400 * days]


@pytest.mark.parametrize(
    "seconds",
    [[0, 90, 180, 270], ["0000", "0090", "0180"], [100, 200, 290, 400], ["25200.0", "25290.0"]],
)
def test_seconds_are_not_taken_for_times_of_day(read, seconds):
    assert read(listed(*seconds)).scenario.nominal.tolist() == list(map(float, seconds))


def test_a_date_column_outranks_the_date_that_a_spreadsheet_made_up(read):
    text = "flight,time,Datum\n1.0,1900-01-01 10:00,2026-03-14\n2.0,1900-01-01 10:00,2026-03-15"
    opened = read(text)
    assert (opened.scenario.ids, clocks(opened)) == (("1", "2"), ["10:00:00", "10:00:00 +1d"])


def test_many_numbers_that_all_fit_a_clock_are_times_of_day(read):
    times = [hour * 100 + hour + 7 for hour in range(24)]
    assert clocks(read(listed(*times)))[::23] == ["00:07:00", "23:30:00"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp866"]
)
def test_a_russian_list_with_a_title_padding_and_a_date_column(read, encoding):
    opened = read(
        "Прилёты утром\r\n\r\n Позывной ; Дата ; Время прибытия ; Тип ВС ; Маршрут\r\n"
        "АФЛ101 ; 14.06.2026 ; 23:58 ; B77W ; Запад\r\n;;;;\r\n"
        "СБИ7 ; 15.06.2026 ; 00:01 ; A320 ; запад\r\n",
        encoding,
    )
    assert [(a.id, a.wake, a.route) for a in opened.scenario.aircraft] == [
        ("АФЛ101", "H", "Запад"),
        ("СБИ7", "M", "Запад"),
    ]
    assert (clocks(opened), opened.scenario.title) == (
        ["23:58:00", "00:01:00 +1d"],
        "Прилёты утром",
    )


def test_the_summary_accounts_for_every_row_and_default(read):
    opened = read(
        "callsign,eta,type\nA,07:00:00.6,A388\nA,07:01,ZZZZ\nB,soon,A320\nA-2,07:03,\nTotal,21:04,\n"
    )
    assert [(a.id, a.wake) for a in opened.scenario.aircraft] == [
        ("A", "J"),
        ("A-3", "M"),
        ("A-2", "M"),
    ]
    summary = " ".join(opened.notes)
    for words in (
        "Row 4 was left out: 'soon'",
        "Row 6",
        "'ZZZZ'",
        "rounded in row 2",
        "A-3",
        "−60",
        "+1800",
        "ICAO",
        "absolute",
    ):
        assert words in summary


def test_windows_as_times_or_lengths(read):
    opened = read('id,eta,earliest,decelerate\nA,00:01,23:59,"1,200"\nB,00:09,,5:30\n')
    assert [(a.accelerate, a.decelerate) for a in opened.scenario.aircraft] == [
        (120, 1200),
        (60, 330),
    ]
    assert opened.scenario.separation.seconds == 90


def test_presets_turn_distance_into_time_and_types_into_their_classes(read):
    scenario = read("id,eta,type\nA,07:00,B77W\nB,07:01,A320\n", separation="recat-eu").scenario
    # 4 NM at 135 knots, and 5 NM under ICAO.
    assert ([a.wake for a in scenario.aircraft], scenario.tau(0, 1)) == (["B", "D"], 107)
    assert find_preset("icao").separation.seconds[1][2] == 134


def test_a_workbook_with_spreadsheet_times_and_a_cover_sheet(tmp_path):
    book = Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Arrivals")
    for row in (
        ["Flight", "Date", "STA"],
        [101, datetime(2026, 6, 14), time(23, 58)],
        [102, datetime(2026, 6, 15), time(0, 1)],
    ):
        sheet.append(row)
    book.save(tmp_path / "list.xlsx")
    opened = open_scenario(tmp_path / "list.xlsx")
    assert (opened.scenario.ids, clocks(opened)) == (("101", "102"), ["23:58:00", "00:01:00 +1d"])


@pytest.mark.parametrize(
    ("typed", "expected"), [("00:05", 86_700), ("2350", 85_800), ("+10", 86_170), ("-1:00", 86_100)]
)
def test_a_typed_time_is_taken_near_2356(typed, expected):
    assert parse_typed_time(typed, None, 86_160) == expected


@pytest.mark.parametrize("typed", ["", "10", "2460", "25:00", "soon"])
def test_what_is_no_time_gets_a_sentence(typed):
    with pytest.raises(ScenarioError, match="type 07:05"):
        parse_typed_time(typed, None, 0)


@needs_public_data
def test_the_five_real_lists():
    def real(name, *where, **columns):
        (path,) = (PUBLIC_DATA / "arrivals").glob(f"{name}*")
        opened = open_scenario(path, ImportOptions(columns=columns, where=where))
        return opened.scenario, " ".join(opened.notes)

    zurich, notes = real("zurich", ("PHASE", "ARR"), nominal="MVT_TIME")
    assert (len(zurich), [a.wake for a in zurich.aircraft].count("H"), notes.count(" in row ")) == (
        54,
        4,
        1,
    )
    flights, notes = real("heathrow_flights", nominal="period_finish")
    assert (len(flights), notes.count(" in row "), "6 aircraft with no type" in notes) == (
        45,
        6,
        True,
    )
    landings, _ = real("heathrow_opensky", ("ILS_max", "27L"), nominal="stop")
    ends = [landings.clock(end(landings.nominal)) for end in (min, max)]
    assert (len(landings), ends) == (341, ["04:33:25", "22:49:52"])
    assert len(real("heathrow_40nm", ("RWY", "27L"), nominal="THR_TIME", id="UID")[0]) == 141
    board, notes = real("frankfurt", nominal="sched", id="fnr", type="ac")
    assert (len(board), [board.clock(end(board.nominal)) for end in (min, max)]) == (
        256,
        ["17:40:00", "08:45:00 +1d"],
    )
    assert "Left out 5 rows that 'status' marks as cancelled" in notes
    assert "Left out 39 rows that 'ac' marks as surface transport" in notes
    assert "unknown type" not in notes
