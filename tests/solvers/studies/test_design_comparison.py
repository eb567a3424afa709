"""The comparison of designs with a baseline, and the sentences that report it."""

import pytest

from solvers import Aircraft, Hold, Route, Scenario, Stretch, UniformSeparation
from solvers.studies import Design, OperatedStudy, Operation, Study
from solvers.studies.capacity.operated.changes import changes
from solvers.studies.capacity.operated.comparison_wording import comparison_lines
from solvers.studies.capacity.operated.tables import designs_table
from solvers.studies.capacity.operated.trial import Trial

EXACT = Operation(horizon=0, drift=0, delivery=0, buffer=0)
HOLD = Hold(240, 4)
DOG_LEG = Stretch(60, shape="dog-leg", miles=4, knots=240)


def design(north=(HOLD,), south=(HOLD,), seconds=120):
    routes = [Route("NORTH", 0, 30, north), Route("SOUTH", 0, 30, south)]
    aircraft = [Aircraft(route.name, 0, route=route.name) for route in routes]
    return Scenario(aircraft, UniformSeparation(seconds), routes=routes)


def findings_of(present, hours=20, **saved):
    settings = {key: saved.pop(key) for key in ("baseline", "demand") if key in saved}
    designs = [Design(name, layout) for name, layout in saved.items()]
    study = Study(hours=hours, operation=EXACT, designs=designs, **settings)
    *earlier, last = OperatedStudy.of(present, study).run()
    assert all(each.share_done < 1 for each in earlier)
    assert last.share_done == 1
    return last


@pytest.mark.parametrize(
    ("changed", "phrase"),
    [
        (design(north=(DOG_LEG, HOLD)), "a 4 NM dog-leg on NORTH"),
        (design((Stretch(80), HOLD), (Stretch(80), HOLD)), "an 80 s stretch on NORTH and SOUTH"),
        (design(south=()), "removing the hold on SOUTH"),
        (design(south=(Hold(240, 6),)), "allowing 6 laps in place of 4 on SOUTH"),
        (design(seconds=100), "an interval of 100 s in place of 120 s"),
    ],
)
def test_a_change_is_named(changed, phrase):
    assert changes(design(), changed) == (phrase,)


def test_designs_are_compared_at_one_demand():
    better = design(north=(Stretch(210, shape="dog-leg", miles=14), HOLD))
    findings = findings_of(better, Today=design())
    rate, old_rate = findings.capacity.rate, findings.designs["Today"].rate
    before, after = (
        Trial.of(each, Study(hours=20, operation=EXACT)).run(rate).delay.value
        for each in (design(), better)
    )
    minutes, seconds = divmod(round(before - after), 60)
    (line,) = comparison_lines(findings)
    assert line.startswith(
        f"A 14 NM dog-leg on NORTH saves {minutes}:{seconds:02} for each aircraft at {rate:g} an "
    )
    assert line.endswith(f", and raises capacity from {old_rate:g} to {rate:g}.")
    assert [row[3] for row in designs_table(findings)[1]] == [f"{after:.0f} s", f"{before:.0f} s"]


def test_the_baseline_and_the_demand_can_be_chosen_and_a_saved_present_is_listed_once():
    quick = design(seconds=90)
    findings = findings_of(quick, 8, Today=design(), Quick=quick, baseline="Quick", demand=15)
    assert [row[0] for row in designs_table(findings)[1]] == ["Today", "Quick (in use)"]
    (line,) = comparison_lines(findings)
    assert line.startswith("An interval of 120 s in place of 90 s costs")
    assert "at 15 an hour, and lowers capacity" in line


def test_a_short_run_says_that_it_cannot_tell_designs_apart():
    (line,) = comparison_lines(findings_of(design(seconds=119), 0.3, Today=design()))
    assert line.startswith("The run is too short to tell the two designs apart")


def test_delay_that_is_saved_by_diverting_is_reported_with_the_diversions():
    (line,) = comparison_lines(findings_of(design(south=()), 8, Today=design(), demand=18))
    assert line.startswith("Removing the hold on SOUTH saves")
    assert ", diverts" in line
    assert "lowers capacity" in line
