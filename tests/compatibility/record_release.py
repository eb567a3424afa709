"""Records what this release promises, by having its own code write a folder of fixtures.

Run `python -m tests.compatibility.record_release 1.2.0` once the code is final. The scenarios,
command lines and settings of the previous release's folder are taken through today's code again.
The exercises are played afresh. The tests find the new folder by its name. Before you commit it,
add the new commands to `commands.json`, and a `…-scenario.json` with the keys that are new.
"""

import argparse
import io
import json
import os
import shlex
import shutil
import sqlite3
import tempfile
from contextlib import chdir, closing, redirect_stdout
from pathlib import Path

from PySide6.QtWidgets import QApplication

from merge_gui.cli.main import main
from merge_gui.files import open_scenario, save_scenario
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise_file import open_exercise, save_exercise
from merge_gui.training.play.attempt import Attempt, RadioInstruction, this_second
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.precedent import WATCHED, Precedent
from merge_gui.training.play.reference import reference_play
from merge_gui.training.records.attempts_file import save_attempts
from merge_gui.training.records.database import Records
from merge_gui.training.records.sittings import Viewing, traffic_key, with_precedents
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scoring.debrief import debrief
from tests.compatibility.interface import public_interface
from tests.compatibility.records import RELEASES
from tests.compatibility.test_commands import key_paths
from tests.merge_gui.views.user import User


def record_commands(previous, folder, scratch):
    shutil.copytree(previous / "examples", folder / "examples")
    shutil.copytree(previous / "examples", scratch / "examples")
    runs = json.loads((previous / "commands.json").read_text(encoding="utf-8"))
    with chdir(scratch / "examples"):
        lines = [json.dumps(answered_today(run)) for run in runs]
    (folder / "commands.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


def answered_today(run):
    """The record of a command line, with today's exit code, keys, values and headers."""
    with redirect_stdout(io.StringIO()) as printed:
        today = {"command": run["command"], "exit": main(shlex.split(run["command"]))}
    if "keys" in run:
        answer = json.loads(printed.getvalue())
        today["keys"] = sorted(key_paths(answer) - {""})
        today["values"] = {key: answer[key] for key in run["values"]}
        if "rows" in run:
            today["rows"] = [{key: row[key] for key in run["rows"][0]} for row in answer]
    if "headers" in run:
        today["headers"] = {
            name: Path(name).read_text(encoding="utf-8-sig").splitlines()[0]
            for name in run["headers"]
        }
    return today


def record_home(previous, folder, home):
    """Start the window on the previous release's data folder, and keep what it leaves there."""
    shutil.copytree(previous / "home", home, dirs_exist_ok=True)
    User().window.shut_down(discard=False)
    (folder / "home" / "autosave").mkdir(parents=True)
    for path in (home / "settings.ini", *home.glob("autosave/*.json")):
        shutil.copy(path, folder / "home" / path.relative_to(home))


def vectored(exercise):
    """An attempt with a heading, a level and a hint, in which calls wait for the frequency."""
    play = ScopePlay(Attempt.begin(exercise, "Trainee Two"))
    first, second = exercise.scenario.ids[:2]
    start = max(play.picture.sky.flights[first].entry, play.picture.now) + 10
    while play.picture.now < start or second not in play.picture.active:
        play.run(play.picture.now + 10)
    now = play.picture.now
    play.take_hint(1, f"Look at {first}.", (first,))
    play.instruct(RadioInstruction(now, first, "heading", 90, "left"))
    play.instruct(RadioInstruction(now, first, "maintain", 8000))
    play.instruct(RadioInstruction(now, second, "reduce", 220))
    return play.attempt


def record_training(previous, folder, scratch):
    planner = TrainingPlanner()
    records = Records(scratch / "training.sqlite")
    timeline, scope = (
        open_exercise(previous / f"{kind}-exercise.json") for kind in ("timeline", "scope")
    )
    for kind, exercise in (("timeline", timeline), ("scope", scope)):
        save_exercise(exercise, folder / f"{kind}-exercise.json")
        records.set_opened(exercise, True)
    watched = Precedent(WATCHED, "Trainee One", scope.title, this_second())
    records.add_viewing(Viewing(traffic_key(scope), watched))

    def hand_in(attempt):
        known = records.read()
        noted = with_precedents(attempt, known.attempts, known.viewings)
        return records.conclude(debrief(noted, planner).attempt)

    def replayed(exercise, best):
        return Attempt(exercise, "Trainee One", clock=best.clock, log=best.log)

    best_on_scope = references(scope, planner).best.attempt
    hand_in(replayed(timeline, reference_play(timeline, planner).attempt))
    hand_in(replayed(scope, best_on_scope))
    hand_in(vectored(scope))
    exam = scope.replace(exam=Exam.released_by("blue heron"))
    failed = hand_in(Attempt.begin(exam, "Trainee 3"))
    records.release([hand_in(replayed(exam, best_on_scope))])
    for name in ("Trainee Tree", "Trainee Three"):
        records.rename([failed], name)
    unfinished = Play(Attempt.begin(timeline, "Trainee Three"))
    unfinished.run(timeline.opening + 30)
    records.store([unfinished.attempt, vectored(scope), vectored(scope).replace(abandoned=True)])

    save_attempts(records.read().attempts, folder / "attempts.json")
    with closing(sqlite3.connect(records.path)) as database:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        dump = [*database.iterdump(), f"PRAGMA user_version = {version};\n"]
    (folder / "records.sql").write_text("\n".join(dump), encoding="utf-8")


def record(previous, folder, scratch):
    folder.mkdir()
    (folder / "interface.json").write_text(json.dumps(public_interface()) + "\n", encoding="utf-8")
    for path in previous.glob("*scenario.json"):
        save_scenario(open_scenario(path).scenario, folder / path.name)
    record_home(previous, folder, scratch / "home")
    record_commands(previous, folder, scratch)
    record_training(previous, folder, scratch)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version", help="the release's number, such as 1.2.0")
    target = RELEASES[-1].with_name(f"release-{parser.parse_args().version}")
    if target.exists():
        parser.error(f"{target} exists, and a release's fixtures are never written again")
    with tempfile.TemporaryDirectory() as temporary:
        os.environ["MERGEPOINT_HOME"] = str(Path(temporary, "home"))
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        application = QApplication([])
        record(RELEASES[-1], Path(temporary, "fixtures"), Path(temporary))
        shutil.move(Path(temporary, "fixtures"), target)
    print(f"Recorded {target}")
