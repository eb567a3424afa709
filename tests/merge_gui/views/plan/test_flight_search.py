"""The search for a plan that is safe in flight, as the window and the command line show it."""

import csv
import json
import threading
import unicodedata

import pytest

from merge_gui.cli.main import main
from merge_gui.files import save_scenario
from merge_gui.files.results.bluesky_file import bluesky_text
from merge_gui.files.results.schedule_file import result_to_dict
from merge_gui.state import monitoring
from solvers import Status, solve
from solvers.airspace import spaced_traffic
from tests.merge_gui.state.waiting import wait_until
from tests.pdf_text import pdf_text
from tests.solvers.airspace.charts import two_tracks
from tests.solvers.airspace.crossings import late_crossing


def test_the_first_plan_shows_at_once_and_the_search_can_be_stopped(user, monkeypatch):
    may_search = threading.Event()
    search = monitoring.search_in_flight

    def held_search(result, stop):
        while not (may_search.wait(0.01) or stop()):
            pass
        return search(result, stop)

    monkeypatch.setattr(monitoring, "search_in_flight", held_search)
    document = user.document
    user.load(late_crossing())
    wait_until(lambda: user.headline.startswith("● Searching for a plan that is safe in flight"))
    assert document.monitor.plan.losses
    assert document.current_result.status is Status.OPTIMAL

    assert user.window.solver.has_work_to_stop
    user.plan.stop()
    assert not user.window.solver.has_work_to_stop
    wait_until(lambda: user.headline.startswith("✖ 1 loss of separation in flight"))
    assert "was stopped" in user.plan.banner.detail.text()

    may_search.set()
    user.window.solver.solve()
    wait_until(lambda: user.headline.startswith("✔ Safe in flight, at most "))
    result = document.current_result
    assert (result.status, result.bound) == (Status.FEASIBLE, 10)
    assert result.times == solve(document.scenario).times
    assert result.plan is document.monitor.plan
    assert result_to_dict(result)["losses"] == []


def test_an_edit_and_its_undo_never_pair_the_times_with_another_plan(user):
    user.load(late_crossing())
    document = user.document
    found = user.flown().flights["B"].end
    document.edit("Move", lambda scenario: scenario.replace_aircraft(1, nominal=5300))
    assert document.monitor.plan is None
    assert user.flown().clear
    assert document.current_result.status is Status.OPTIMAL
    document.undo()
    assert user.flown().flights["B"].end == found
    assert abs(document.current_result.schedule["B"] - found) <= 2


def test_the_command_line_searches_unless_told_to_keep_to_the_points(tmp_path, capsys):
    file = str(tmp_path / "in.json")
    save_scenario(late_crossing(), file)
    assert main(["solve", file, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["status"], found["bound"], found["losses"]) == ("feasible", 10, [])
    assert found["message"].startswith("Safe in flight, at most ")
    assert main(["solve", file, "--json", "--at-points"]) == 0
    optimum = json.loads(capsys.readouterr().out)
    assert (optimum["status"], optimum["cost"]) == ("optimal", 10)
    assert [loss["rule"] for loss in optimum["losses"]] == ["radar"]


def test_check_agrees_with_a_plan_that_needs_levels(tmp_path, capsys):
    file, table = str(tmp_path / "in.json"), str(tmp_path / "out.csv")
    save_scenario(two_tracks((-20, 20), (-20j, 20j)), file)
    assert main(["solve", file, "-o", table]) == 0
    assert "optimal: cost 0" in capsys.readouterr().out
    assert main(["check", file, table]) == 0
    printed = capsys.readouterr().out
    assert "Without level clearances: B and A are 0.0 NM" in printed
    assert "safe with level clearances: 2 aircraft" in printed


def test_check_sums_up_in_one_line_the_losses_that_levels_remove(tmp_path, capsys):
    crossing = two_tracks((-20, 20), (-20j, 20j))
    later = [each.replace(id=f"{each.id}2", nominal=9000) for each in crossing.aircraft]
    file, table = str(tmp_path / "in.json"), str(tmp_path / "out.csv")
    save_scenario(crossing.replace(aircraft=[*crossing.aircraft, *later]), file)
    assert main(["solve", file, "-o", table]) == 0
    capsys.readouterr()
    assert main(["check", file, table]) == 0
    losses, _, verdict = capsys.readouterr().out.splitlines()
    assert losses.endswith("; and 1 more")
    assert verdict.startswith("safe with level clearances: 4 aircraft")


@pytest.fixture(scope="module")
def dearer(tmp_path_factory):
    """The file of some traffic whose optimum cannot be flown, and the result that can."""
    scenario = spaced_traffic(late_crossing(), 26, 1800, seed=0)
    file = tmp_path_factory.mktemp("dearer") / "in.json"
    save_scenario(scenario, file)
    result = solve(scenario)
    assert result.plan.clear
    assert result.cost > result.bound
    return str(file), result


@pytest.mark.parametrize("name", ["out.json", "out.csv"])
def test_check_agrees_with_a_dearer_plan(dearer, tmp_path, capsys, name):
    file, result = dearer
    assert main(["solve", file, "-o", str(tmp_path / name)]) == 0
    assert main(["check", file, str(tmp_path / name)]) == 0
    verdict = capsys.readouterr().out.splitlines()[-1]
    assert verdict.endswith(f": {len(result.times)} aircraft, cost {result.cost:g}")
    assert verdict.split(":")[0] in ("safe", "safe with level clearances")


def test_the_tracks_the_report_and_bluesky_get_the_dearer_plan(dearer, tmp_path, qapp):
    file, result = dearer
    for command, name in (("fly", "out.csv"), ("fly", "out.scn"), ("report", "out.pdf")):
        assert main([command, file, "-o", str(tmp_path / name)]) == 0
    rows = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    last_seconds = {row["callsign"]: int(row["time"]) for row in rows}
    assert last_seconds == pytest.approx(result.schedule, abs=2)
    assert (tmp_path / "out.scn").read_text() == bluesky_text(result.plan)
    # The PDF has a ligature in "flight".
    report = unicodedata.normalize("NFKC", pdf_text(tmp_path / "out.pdf"))
    assert result.message.rstrip(".") in report
    assert "NOT CLEAR" not in report
