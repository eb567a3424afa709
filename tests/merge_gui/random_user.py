"""A seeded user who does anything at any moment, and checks what the window shows."""

import gc
import random
import threading

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF
from PySide6.QtWidgets import QApplication

from merge_gui.state.editing import edits, point_edits, separation_edits
from merge_gui.state.examples import example_files
from merge_gui.views.shell.chart_menu import chart_options
from merge_gui.views.shell.commands import WORKSPACES
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from solvers import CRITERIA, METHODS, Branch, is_safe
from solvers.criteria import Drawn, Formula
from solvers.model.definition import ORDER_RULES
from tests.merge_gui.random_trainee import RandomTrainee
from tests.merge_gui.state.waiting import pause, wait_until
from tests.merge_gui.views.designer import type_anything
from tests.merge_gui.views.user import knob

_FORMULAS = ("u", "a*u^2 + b", "where(x < 0, 3*u, min(u, d))", "1/x", "sqrt(x)", "u +", "")


class RandomUser:
    def __init__(self, user, seed, folder, *, thorough=False):
        """If `thorough`, it also plays lessons and waits for studies, which is slow."""
        self.user, self.window, self.document = user, user.window, user.document
        self.rng = random.Random(seed)
        self.safe_sightings = 0
        self.trainee = RandomTrainee(user, self.rng)
        self._damaged = folder / "damaged.json"
        self._damaged.write_text('{"format": "mergepoint-scenario"', encoding="utf-8")
        self._habits = {
            self.edit: 8,
            self.edit_points: 4,
            self.drag: 3,
            self.chart_or_unchart: 1,
            self.draw: 5,
            self.type_on_the_chart: 3,
            self.press_key: 1,
            self.slide: 2,
            self.undo_or_redo: 4,
            self.solve_or_stop: 3,
            self.choose_method: 1,
            self.open: 1,
            self.switch: 2,
            self.shape_the_criterion: 3,
        }
        if thorough:
            self._habits |= {self.train: 2, self.study_capacity: 0.4}
        user.solver.set_time_limit(1)

    def wander(self, steps):
        for _ in range(steps):
            (habit,) = self.rng.choices(list(self._habits), list(self._habits.values()))
            habit()
            self.look()
            longest_pause_ms = 200 if habit == self.switch else 0
            pause(self.rng.choice([0, 0, 2, 10, 40, longest_pause_ms]))
            self.look()

    def wander_until_sightings(self, count, most_steps):
        """Go on until it has checked `count` safe schedules, now waiting for every solve.

        How many solves finish during the short pauses of `wander` depends on the machine.
        """
        for _ in range(most_steps):
            if self.safe_sightings >= count:
                return
            self.wander(1)
            self.user.solved()
            self.look()

    def look(self):
        """Whatever is shown as current and safe is safe, for the scenario as it is now."""
        if self.document.in_gesture:
            # The banner is brought up to date just before the frame.
            QApplication.sendPostedEvents()
        user, result = self.user, self.document.current_result
        if not user.timeline.isVisible():
            return
        shown = user.timeline.display.assigned
        if self.document.in_gesture and result is None and shown.scenario is not user.scenario:
            # The timeline waits a moment for the result, and still shows the step before.
            assert not user.headline.startswith("✔")
            assert not shown.passed or is_safe(
                shown.scenario, shown.seconds, passes=shown.passes or None
            )
            return
        assert shown.scenario is user.scenario
        if result is None:
            assert shown.stale or not shown.present.any()
        if user.headline.startswith("✔") and not user.solver.busy:
            assert result.scenario is user.scenario
        if (plan := self.document.monitor.plan) is not None:
            assert plan.scenario is user.scenario
        if user.headline.startswith("✔") and user.scenario.chart is not None:
            assert plan.clear
        if result is not None and result.safe:
            assert is_safe(user.scenario, shown.seconds, passes=shown.passes or None)
            assert not shown.unsafe.any()
            self.safe_sightings += 1

    def rest(self):
        """Come back to one and the same state, and count the threads and objects there."""
        self.window.workspaces.switch_to("plan")
        for workspace in self.window.workspaces.built.values():
            workspace.stop()
        if "train" in self.window.workspaces.built:
            self.window.workspaces.train.go_home()
        self.user.solver.set_method("exact")
        self.user.solver.set_live(True)
        self._open(example_files()[0])
        self.user.solved()
        wait_until(lambda: not any(each.name == "task" for each in threading.enumerate()))
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        lasting = [each for each in threading.enumerate() if each.name != "worker pipe"]
        return len(lasting), len(self.window.findChildren(QObject))

    def edit(self):
        rng, scenario = self.rng, self.user.scenario
        chosen = rng.sample(scenario.ids, min(len(scenario), 1))
        time = rng.choice(scenario.nominal.tolist() or [0]) + rng.randint(-60, 200)
        changes = [
            lambda s: edits.add(s, edits.new_aircraft(s, time)),
            lambda s: edits.remove(s, chosen),
            lambda s: edits.move(s, chosen, rng.randint(-120, 120)),
            lambda s: edits.change(s, chosen, decelerate=rng.randint(-50, 900)),
            lambda s: edits.change(s, chosen, accelerate=rng.randint(-90, 60)),
            lambda s: edits.pin(s, dict.fromkeys(chosen, time)),
            lambda s: edits.unpin(s, s.ids),
            lambda s: s.replace(closures=rng.choice([[], [(time, time + 100)]])),
            lambda s: s.replace(order=rng.choice(ORDER_RULES)),
            lambda s: s.replace(criterion=rng.choice(list(CRITERIA.values()))()),
        ]
        self.document.select(chosen)
        self.document.edit("random edit", rng.choice(changes))

    def edit_points(self):
        rng, scenario = self.rng, self.user.scenario
        changes = [point_edits.add_final, point_edits.add_upstream]
        if scenario.points:
            name, other = (rng.choice(scenario.points).name for _ in range(2))
            chosen = rng.sample(scenario.ids, min(len(scenario), 1))
            time = rng.choice(scenario.nominal.tolist() or [0])
            form = rng.choice([separation_edits.as_classes, separation_edits.as_pairs])
            changes += [
                point_edits.as_one_point,
                lambda s: point_edits.add_upstream(s, name),
                lambda s: point_edits.remove_point(s, name),
                lambda s: point_edits.rename_point(s, name, f"N{rng.randrange(9)}"),
                lambda s: point_edits.lead_to(s, name, rng.choice([None, other])),
                lambda s: point_edits.fix_final(s, chosen, rng.choice([None, *s.finals])),
                lambda s: edits.add_closure(s, (time, time + 150), name),
                lambda s: separation_edits.change_at_point(s, name, form),
                lambda s: s.replace(between_finals=rng.choice([0, 30])),
            ]
            branches = [Branch(name), Branch(other, rng.randint(-20, 90))]
            changes += [
                lambda s: point_edits.set_branches(s, rng.randrange(len(s.routes)), branches)
            ] * bool(scenario.routes)
        self.document.edit("random edit of the points", rng.choice(changes))

    def chart_or_unchart(self):
        options = chart_options(self.user.plan, lambda: self.window.workspaces.switch_to("plan"))
        if not self.window.workspaces.in_exam:
            self.rng.choice([each for each in options if each]).run()

    def draw(self):
        """Take any tool, and click or drag at fixes, beside them or anywhere."""
        rng, user, chart = self.rng, self.user, self.user.scenario.chart
        if chart is None or not (view := user.plan.chart.view).isVisible():
            return
        view.use(rng.choice([*view.tools, *view.tools[:1] * 4]))
        view.setFocus()
        grips = [
            *map(chart.place_of, chart.fix_named),
            *view.tool.context.picker.handles().values(),
        ]
        for _ in range(rng.randint(1, 4)):
            aside = QPointF(rng.uniform(-40, 40), rng.uniform(-40, 40))
            at = view.viewport.projection.pixel(rng.choice(grips)) + aside * rng.choice([0, 0, 1])
            if not view.rect().contains(at.toPoint()):
                continue
            if rng.random() < 0.5:
                user.click(view, at)
            else:
                user.drag(view, at, at + aside, let_go=False)
                self.look()
                user.keys(*rng.choice([[], [], ["Esc"], ["Ctrl+Z"]]))
                user.release(view, at + aside)
        user.keys(rng.choice(["Esc", "Return", "Delete", "Left", "F", "+"]))
        user.plan.chart.player.advance(rng.uniform(0, 20))

    def type_on_the_chart(self):
        if self.user.scenario.chart is not None and self.user.plan.tabs.isVisible():
            editor = self.user.plan.tabs.open("Chart")
            type_anything(editor.open(self.rng.choice(list(editor.pages))), self.rng)

    def press_key(self):
        if self.user.timeline.isVisible():
            self.user.timeline.setFocus()
            self.user.keys(*self.rng.choices(["Down", "V", "R", "Shift+R", "Right", "P"], k=3))

    def drag(self):
        timeline, scenario = self.user.timeline, self.user.scenario
        if timeline.isVisible() and len(scenario):
            start = timeline.handle_point(
                self.rng.choice(scenario.ids), self.rng.choice(list(TimeHandle))
            )
            if timeline.rect().contains(start.toPoint()):
                end = start + QPoint(self.rng.randint(-60, 60), 0)
                if len(scenario.finals) > 1:
                    end.setY(self.rng.choice(timeline.current_layout.strips).box.center().y())
                self.user.drag(timeline, start, end)

    def slide(self):
        panel = self.user.plan.criterion
        rows = [row for row in (*panel.sliders.values(), panel.interval) if row.isVisible()]
        if rows:
            slider = self.rng.choice(rows).slider
            self.user.drag(
                slider, knob(slider), knob(slider) + QPoint(self.rng.randint(-50, 50), 0)
            )

    def shape_the_criterion(self):
        """Draw on the curve or write a formula, whichever kind it is or becomes."""
        rng, user, panel = self.rng, self.user, self.user.plan.criterion
        if not panel.isVisible():
            return
        if rng.random() < 0.4:
            panel.kind_box.start_afresh(rng.choice([Drawn.kind, Formula.kind]))
        criterion, plot = user.scenario.criterion, panel.plot
        if isinstance(criterion, Formula):
            panel.text_box.field.setText(rng.choice(_FORMULAS))
            panel.text_box.field.editingFinished.emit()
        elif handles := criterion.handles():
            start = plot.handle_position(rng.choice(handles))
            end = start + QPointF(rng.uniform(-40, 40), rng.uniform(-40, 40))
            if plot.rect().contains(start.toPoint()):
                user.drag(plot, start, end)
                rng.choice([plot.point_added.emit, lambda x, _: plot.point_removed.emit(x)])(
                    *plot.point_at(rng.choice([start, end]))
                )

    def train(self):
        self.trainee.play()
        self.user.boxes()
        self.window.workspaces.switch_to("plan")

    def study_capacity(self):
        """Stay long enough for a study to begin, and edit under it."""
        self.window.workspaces.switch_to("capacity")
        studies = self.window.workspaces.capacity.studies
        studies.setCurrentIndex(self.rng.randrange(studies.count()))
        pause(self.rng.choice([200, 700]))
        self.edit()
        self.window.workspaces.switch_to("plan")

    def undo_or_redo(self):
        self.window.commands[self.rng.choice(["undo", "undo", "redo"])].trigger()

    def solve_or_stop(self):
        self.window.commands[self.rng.choice(["solve", "solve", "stop", "stop", "live"])].trigger()

    def choose_method(self):
        self.user.solver.set_method(self.rng.choice([*METHODS, *["exact"] * len(METHODS)]))

    def open(self):
        # Otherwise one unlucky choice could leave the rest of a walk with no schedule to check.
        self.user.solver.set_method("exact")
        self.user.solver.set_live(True)
        self._open(self.rng.choice([*example_files(), self._damaged]))

    def switch(self):
        workspaces = self.window.workspaces
        workspaces.switch_to(self.rng.choice([*WORKSPACES, "plan", "plan"]))
        if workspaces.name in ("plan", "explore", "methods"):
            page = workspaces.built[workspaces.name]
            page.tabs.setCurrentIndex(self.rng.randrange(page.tabs.count()))

    def _open(self, path):
        # This user never minds losing changes.
        self.window.saver.may_discard = lambda: True
        self.window.opener.open(path)
        wait_until(lambda: not self.window.opener.runner.busy)
        QApplication.processEvents()
        assert bool(self.user.boxes()) == (path == self._damaged)
