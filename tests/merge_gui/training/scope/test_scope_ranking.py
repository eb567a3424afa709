"""The score puts plays on the scope in the order in which an instructor would."""

import pytest

from merge_gui.training.exercises.lessons import lessons
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope import styles
from tests.merge_gui.training.scope.flying import SPEED, marked

TEN_SPEEDS = (240, 230, 220, 210, 200, 190, 200, 210, 190, 180)


@pytest.mark.parametrize("exercise", [e for e in lessons() if e.scope], ids=lambda e: e.title)
def test_styles_of_play_come_out_in_order_on_every_lesson(exercise):
    scores = [marked(style(exercise)).score for style in styles.STYLES]
    tidy, cautious, late, chattering, holding, nothing = (each.points for each in scores)
    assert 100 == tidy > cautious >= exercise.pass_mark
    assert cautious > late > chattering > holding > nothing == 0
    assert holding < exercise.pass_mark
    for lost in (each for score in scores for each in score.deductions):
        assert lost.moment is not None
        assert lost.ids[0] in lost.reason


def test_four_plays_of_the_first_lesson():
    """Release 1.1.0 gave these plays 72, 52, 100 and 0."""
    exercise = lesson(SPEED)
    timely, unaided, frantic, tight = (
        marked(styles.typed(exercise, *commands))
        for commands in (
            [(120, "ALF12 S280"), (340, "CHA30 S280")],
            [(80, "BRV47 S200"), (310, "DLT85 S210"), (470, "ECO21 S200")],
            [
                *((390, f"BRV47 S{knots}") for knots in TEN_SPEEDS),
                (610, "DLT85 S180"),
                (660, "ECO21 S210"),
            ],
            [(153, "BRV47 S220"), (432, "DLT85 S210"), (503, "ECO21 S230")],
        )
    )
    assert (timely.score.points, timely.score.cost) == (100, 0)
    assert 100 > unaided.score.points > frantic.score.points > 0
    assert unaided.passed
    assert not frantic.passed
    assert tight.passed
    assert tight.score.points < unaided.score.points
    assert tight.score.deductions[0].points == 3 + 6
    assert "BRV47 is 4.1 NM (76 s) behind ALF12 at MERGE; it should be 4.4 NM (82 s)" in (
        tight.score.deductions[0].reason
    )
