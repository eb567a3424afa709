"""The lists in tests/lists, each of a kind that is easy to misread, through the command line."""

import json
import re
import shlex

import pytest

from merge_gui.cli.main import main
from merge_gui.files import open_scenario
from tests.data import LISTS


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.chdir(LISTS)

    def run_words(command, *more):
        code = main([*shlex.split(command), *map(str, more)])
        return code, *capsys.readouterr()

    return run_words


def ids(*numbers):
    return [f"TST10{number}" for number in numbers]


RIGHT_RESULTS = {
    "01-date-as-time.csv --column nominal=CRS_ARR_TIME": {
        "nominal": [29700, 49200, 75900], "start": "2026-01-15T00:00:00", "cost": 0,
        "note": "Not used.*'CRS_DEP_TIME'",
    },
    "02-date-column-ignored.csv": {
        "nominal": [36000, 122400, 208800], "start": "2026-03-14T00:00:00", "cost": 0,
    },
    "02b-year-month-day.csv": {
        "nominal": [29700, 116100, 202500], "start": "2026-01-14T00:00:00", "cost": 0,
    },
    "02b-year-month-day.csv --column date=DAY,MONTH,YEAR": {"nominal": [29700, 116100, 202500]},
    "03-no-header-hhmm.txt --column nominal=1455 --time-format hhmm": {
        "id": ids(1, 2, 3), "nominal": [53700, 53700, 54000],
    },
    "03-no-header-hhmm.txt --column 'nominal=Column 5' --column wake=3 --time-format hhmm": {
        "times": [53775, 53700, 54000], "cost": 75,
    },
    "04-data-row-as-header.csv": {
        "nominal": [25200, 25500, 25800], "wake": list("MHM"),
        "start": "2026-06-03T00:00:00+00:00", "cost": 0,
    },
    "05-cancelled.csv": {
        "id": ids(2, 4), "times": [36000, 37800], "cost": 0,
        "note": "cancelled: TST101(?s:.*)diverted: TST103",
    },
    "05-cancelled.csv --where status!=Cancelled": {"id": ids(2, 3, 4), "note": "'status' != "},
    "05-cancelled.csv --keep-excluded": {"id": ids(1, 2, 3, 4), "cost": 180},
    "06-departures.csv": {
        "id": ids(1, 3), "times": [36000, 36600], "cost": 0, "note": "departing: TST102",
    },
    "06-departures.csv --where flight_AD=D": {"id": ids(2)},
    "07-iata-types.csv": {
        "wake": list("JMHMHMHM"), "cost": 349,
        "times": [36000, 36187, 39600, 39734, 43200, 43334, 46800, 46934],
    },
    "07b-flight-plan-types.csv": {"wake": list("HM"), "times": [54600, 54734], "cost": 74},
    "08-type-column-ignored.csv": {"wake": list("JL"), "times": [36135, 36060], "cost": 135},
    "09-minutes.csv --time-format minutes": {"nominal": [1500, 2460, 4380, 46800], "cost": 0},
    "10-header-names-date-order.csv": {
        "nominal": [36000, 36300], "start": "2026-01-02T00:00:00", "cost": 0,
    },
    "10b-filter-hides-evidence.csv --where date=05/08/2026": {
        "nominal": [29700, 49200], "start": "2026-08-05T00:00:00", "cost": 0,
    },
    "12-api.json": {"id": ids(1, 2), "nominal": [36000, 36060]},
    "13-hhmm-2400.csv --column nominal=arr_time": {"nominal": [29700, 86340, 86400], "cost": 30},
    "13-hhmm-2400.csv --time-format hhmm": {"nominal": [29700, 86340, 86400]},
    "13b-one-typo.csv": {"nominal": [32700, 33000, 33300, 33900], "note": "Row 5 was left out"},
    "14-hhmm-float.csv": {"nominal": [29700, 49200, 75900], "cost": 0},
    "14-hhmm-float.csv --time-format hhmm": {"nominal": [29700, 49200, 75900]},
    "15-landing-headers.csv --column 'nominal=Target landing time'": {
        "id": ["1", "2"], "accelerate": [70, 60], "decelerate": [230, 80],
    },
    "15-landing-headers.csv": {"nominal": [170, 180], "decelerate": [230, 80]},
    "16-bad-weight.csv": {"id": ids(1, 2), "late_weight": [1, 1], "cost": 90},
    "16b-pin-hhmm.csv": {"times": [43500, 43380], "cost": 300},
    "17-codeshare.csv": {"note": "3 rows share time, origin and stand"},
    "18-earliest-after-eta.csv": {
        "nominal": [54600, 54720, 56340], "accelerate": [-1740, 60, 60], "cost": 1830,
    },
    "21-letter-against-type.csv": {"wake": list("JM"), "tau": 187, "note": "letter and type dis"},
    "22-faa-letters.csv": {"wake": list("HMML"), "note": "taken from the types"},
    "22b-faa-letters.csv": {"wake": list("HMM"), "note": "taken from the types"},
}  # fmt: skip


@pytest.mark.parametrize(("words", "right"), RIGHT_RESULTS.items(), ids=RIGHT_RESULTS)
def test_each_list_gives_its_right_result(run, tmp_path, words, right):
    code, _, summary = run(f"convert {words}", tmp_path / "out.json")
    assert code == 0, summary
    scenario = open_scenario(tmp_path / "out.json").scenario
    fields = ("id", "nominal", "wake", "accelerate", "decelerate", "late_weight")
    found = {field: [getattr(each, field) for each in scenario.aircraft] for field in fields}
    found |= {"start": scenario.start and scenario.start.isoformat(), "tau": scenario.tau(0, -1)}
    if "cost" in right:
        result = json.loads(run(f"solve {words} --json")[1])
        times = {entry["id"]: entry["time"] for entry in result["schedule"]}
        found |= {"cost": result["cost"], "times": [times[name] for name in scenario.ids]}
    if "note" in right:
        found["note"] = right["note"] if re.search(right["note"], summary) else summary
    assert {name: found[name] for name in right} == right


@pytest.mark.parametrize(
    ("name", "question", "count"),
    [
        ("01-date-as-time.csv", "in 'CRS_ARR_TIME' ('CRS_DEP_TIME' is a time of departure)", 3),
        ("03-no-header-hhmm.txt", "1455 in column 'Column 5' may be seconds or a time of day", 3),
        ("11-span.csv", "from 2026-01-14 to 2026-12-14 (334 days)", 1),
    ],
)
def test_advice_works_when_followed(run, tmp_path, name, question, count):
    code, _, message = run(f"solve {name}")
    assert (code, question in message) == (2, True), message
    advice = message[message.rindex("--") :]
    assert f"Wrote {count} aircraft" in run(f"convert {name} {advice}", tmp_path / "out.json")[1]


def test_the_tighter_of_latest_and_decelerate_holds(run):
    code, output, _ = run("solve 19-latest-ignored.csv --json")
    assert (code, json.loads(output)["status"]) == (1, "infeasible")


@pytest.mark.parametrize("condition", ["sta>=10:30", "sta<=10:30", "status==Delayed", "status~=D"])
def test_an_unknown_operator_is_refused(run, condition):
    code, _, message = run("solve 05-cancelled.csv --where", condition)
    assert (code, "--where knows = and !=" in message) == (2, True)


@pytest.mark.parametrize("option", ["--time-format hhmm", ""])
def test_check_reads_hours_and_minutes(run, option):
    code, output, _ = run(f"check 20-check-list.csv 20-check-schedule.csv {option}")
    assert (code, output) == (0, "safe: 2 aircraft, cost 60\n")


@pytest.mark.parametrize(
    "times",
    [
        ["2026-06-03T09:00+02:00", "2026-06-03T07:05Z", "2026-06-03 07:11"],
        ["03/06/2026 07:00", "03/06/2026 07:05", "03/06/2026 07:11"],
        [1780470000, 1780470300, 1780470660],
        ["7:00 am", "09:05+02:00", "07:11"],
        ["700.0", "705.0", "711.0"],
        [25200, 25500, 25860],
    ],
)
def test_check_takes_the_forms_of_a_list(run, tmp_path, times):
    rows = "".join(f"{name},{time}\n" for name, time in zip(ids(1, 2, 3), times, strict=True))
    (tmp_path / "mine.csv").write_text(f"id,time\n{rows}", encoding="utf-8")
    output = run("check 04-data-row-as-header.csv", tmp_path / "mine.csv")[1]
    assert output == "safe: 3 aircraft, cost 60\n"


@pytest.mark.parametrize("name", ["out.csv", "out.json"])
def test_an_exported_schedule_stays_in_seconds_whatever_the_form_of_the_list(run, tmp_path, name):
    run("solve 09-minutes.csv --time-format minutes -o", tmp_path / name)
    output = run("check --time-format minutes 09-minutes.csv", tmp_path / name)[1]
    assert output == "safe: 4 aircraft, cost 0\n"
