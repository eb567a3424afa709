"""What the random user does in Train: lessons on the timeline and on the scope."""

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QAbstractButton, QApplication

from merge_gui.training.exercises.lessons import lessons
from tests.merge_gui.state.waiting import pause, wait_until

_ORDERS = ("s220", "s180", "s90", "e", "extend downwind", "turn base", "hold", "direct", "climb")
_TURNS = ("h{:03}", "tl{:03}", "tr{:03}", "h{:03} d")
_LEVELS = ("a{}000", "fl{}0", "stop {}000", "a{}000 v")


class RandomTrainee:
    def __init__(self, user, rng):
        self.user, self.rng = user, rng
        self.moves = self.clearances = self.debriefs = 0

    @property
    def train(self):
        return self.user.window.workspaces.train

    def play(self):
        """Go on with the lesson that is under way or start any, and sometimes hand it in."""
        self.user.window.workspaces.switch_to("train")
        train, rng = self.train, self.rng
        if not (train.board.isVisible() or train.scope.isVisible()):
            train.go_home()
            train.start(rng.choice(lessons()))
        on_scope = train.scope.isVisible()
        page, sitting = (
            (train.scope, train.scope_session) if on_scope else (train.board, train.session)
        )
        for _ in range(rng.randint(1, 4)):
            sitting.set_running(True)
            sitting.elapse(rng.uniform(0, 150) / sitting.speed)
            sitting.set_running(False)
            pause(2)
            if not page.isVisible():
                break
            (self._give_a_clearance if on_scope else self._move_an_aircraft)()
        if page.isVisible() and rng.random() < 0.4:
            rng.choice([page.left, page.submitted, page.submitted]).emit()
        wait_until(lambda: not train.scoring_runner.busy)
        if train.debrief.isVisible():
            self.debriefs += 1
            self._press_one_of(train.debrief.moment_buttons)

    def _move_an_aircraft(self):
        board, rng = self.train.board, self.rng
        view = board.views.timeline
        if len(view.display.scenario):
            index = rng.randrange(len(view.display.scenario))
            start = view.point_of(index, view.display.assigned.seconds[index])
            if view.isVisible() and view.rect().contains(start.toPoint()):
                self.user.drag(view, start, start + QPointF(rng.randint(-40, 90), 0))
                self.moves += 1
        helps = board.coach.hint_button, board.coach.follow_button
        self._press_one_of([*helps, board.undo_button, board.redo_button])

    def _give_a_clearance(self):
        page, rng, user = self.train.scope, self.rng, self.user
        radar = page.position.radar
        if not radar.targets:
            return
        target = rng.choice(radar.targets)
        self.clearances += 1
        if rng.random() < 0.5:
            user.activate()
            page.command.setFocus()
            user.type(f"{target.callsign} {self._any_order(target)}")
            user.keys("Return", "Esc")
        elif radar.rect().contains(
            (at := radar.viewport.projection.pixel(target.state.place)).toPoint()
        ):
            user.click(radar, at)
            self._press_one_of([*page.clearances.findChildren(QAbstractButton), page.hint_button])

    def _any_order(self, target):
        rng, picture = self.rng, self.train.scope_session.picture
        fixes = picture.sky.flights[target.callsign].direct_fixes(picture.now)
        heading = rng.choice(_TURNS).format(rng.randint(1, 360))
        level = rng.choice(_LEVELS).format(rng.randint(2, 16))
        direct = f"d {rng.choice([*fixes, ''])}"
        return rng.choice([*rng.sample(_ORDERS, 3), heading, level, direct, f"{heading} {level}"])

    def _press_one_of(self, buttons):
        if usable := [each for each in buttons if each.isVisible() and each.isEnabled()]:
            button = self.rng.choice(usable)
            # A button's own menu would wait for a choice.
            if not (hasattr(button, "menu") and button.menu()):
                button.click()
        if (menu := QApplication.activePopupWidget()) is not None:
            menu.close()
