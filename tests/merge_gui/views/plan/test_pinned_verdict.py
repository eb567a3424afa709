"""Every verdict says that aircraft are pinned, because a schedule without pins may cost less."""

from merge_gui.cli.solving import print_verdict
from tests.merge_gui.views.bench import flow


def test_a_click_on_the_landscape_pins_nothing_and_the_button_changes_the_verdict(user, capsys):
    best = user.load(flow(0, 30, 300))
    panel = user.plan.landscape
    user.click(panel.plot, panel.plot.to_pixels(-45, 50))
    assert user.solved() is best
    assert "proved optimal · cost" in user.headline

    user.click(panel.pin)
    pinned = user.solved()
    assert pinned.cost > best.cost
    assert "proved optimal with 2 pinned · cost" in user.headline
    assert user.plan.banner.detail.text().endswith("(4–35 s)")
    print_verdict(pinned)
    assert "with 2 pinned" in capsys.readouterr().out.splitlines()[0]
