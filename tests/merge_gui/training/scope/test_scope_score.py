import json

import pytest

from merge_gui.files.errors import FileError
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.reference import references
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import SPEED, STACK, TROMBONE, marked, on_duty, say, wait


def best_but(title, change):
    """The optimal controller's play, with each clearance put off by `change(clearance)`."""
    best = references(lesson(title), TrainingPlanner()).best.attempt
    log = [type(e)(e.at + change(e), e.id, e.order, e.number, e.name) for e in best.log]
    log.sort(key=lambda each: each.at)
    return best.replace(log=tuple(log), clock=log[-1].at, submitted=False)


def test_a_late_turn_is_named_and_can_be_mended_from_its_moment():
    attempt = best_but(
        TROMBONE, lambda each: 100 * ((each.id, each.order) == ("FOX63", "turn base"))
    )
    shown = marked(attempt)
    (lost,) = shown.score.deductions
    assert "you told FOX63 “turn base”" in lost.reason
    assert shown.review.advice[0].startswith("FOX63")
    play = ScopePlay(shown.attempt.rehearsed_from(lost.moment))
    best = references(lesson(TROMBONE), TrainingPlanner()).best.attempt
    for each in best.log[lost.moment.step :]:
        play.instruct(each)
    assert marked(play.attempt).score.deductions == ()


def test_an_early_turn_is_unsafe_and_gets_the_blame():
    attempt = best_but(
        TROMBONE, lambda each: -10 * ((each.id, each.order) == ("FOX63", "turn base"))
    )
    (lost,) = marked(attempt).score.deductions
    assert (lost.points, lost.moment.at) == (100, attempt.log[-1].at)
    assert "you told FOX63 “turn base”" in lost.reason


def test_a_loss_between_the_points_is_unsafe_though_every_point_is_kept():
    speed = lesson(SPEED)
    first = speed.scenario.aircraft[0]
    pair = [first, first.replace(id="NEXT", nominal=first.nominal + 90)]
    play = on_duty(speed.replace(scenario=speed.scenario.replace(aircraft=pair)), 20)
    say(play, "ALF12 S190")
    say(wait(play, 110), "NEXT S280")
    say(wait(play, 250), "ALF12 S250 increase 250")
    say(play, "NEXT S180")
    assert {each.point for each in play.picture.violations} == {None}
    assert " NM and " in marked(play.attempt).score.deductions[0].reason


def test_a_hold_at_the_last_moment_is_late():
    flight = references(lesson(STACK), TrainingPlanner()).best.outcome.sky.flights["FOX63"]
    last = round(flight.joins) - 30
    attempt = best_but(STACK, lambda e: (last - e.at) * ((e.id, e.order) == ("FOX63", "hold")))
    (late,) = [
        e for e in marked(attempt).review.assessment.conduct.clearances if (e.notice or 60) < 60
    ]
    assert "FOX63 “hold at OLIVE" in late.text


def test_an_alert_that_is_left_standing_has_a_price():
    def reasons(when):
        speed = lesson(SPEED)
        first, second = speed.scenario.aircraft[:2]
        pair = [first, second.replace(nominal=first.nominal + 81)]
        play = on_duty(speed.replace(scenario=speed.scenario.replace(aircraft=pair)), when)
        say(play, "BRV47 S180" if when > 500 else "BRV47 S240")
        return [each.reason for each in marked(play.attempt).score.deductions]

    assert reasons(200) == []
    assert any("stood for" in each for each in reasons(570))


def test_an_attempt_travels_in_a_file_and_a_changed_clearance_is_found(tmp_path):
    attempt = marked(best_but(TROMBONE, lambda each: 0)).attempt
    save_attempts([attempt], path := tmp_path / "attempts.json")
    assert open_attempts(path) == [attempt]
    for key, value, complaint in (
        ("order", "climb", "order must be one of"),
        ("id", "NOBODY", "no aircraft"),
        ("order", "resume", "score does not belong|not played to the end"),
    ):
        save_attempts([attempt], path)
        content = json.loads(path.read_text(encoding="utf-8"))
        content["attempts"][0]["log"][0][key] = value
        path.write_text(json.dumps(content), encoding="utf-8")
        with pytest.raises(FileError, match=complaint):
            open_attempts(path)
