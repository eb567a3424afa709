"""A trainee who does what the aids show, as the briefings explain them, and nothing else."""

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids import offers
from merge_gui.training.scope.aids.advice import advised_sequence
from merge_gui.training.scope.aids.targets import targets
from tests.merge_gui.training.scope.flying import on_duty, wait

ADVICE_AGE_S = 60
GLANCE_S = 20
WATCHING_S = 2
"""How often an aircraft that is about to be turned is looked at."""


def following_the_aids(exercise, on_glance=lambda shown: None):
    """Return the play. Calls are given as they occur to the trainee, and queue if they must.

    `on_glance` receives the radar targets each time that the trainee looks at them.
    """
    play, planner = on_duty(exercise), TrainingPlanner()
    sequence, advised_at, called = None, None, True
    while not play.picture.over:
        picture = play.picture
        if picture.scope.time_to_lose and (called or picture.now >= advised_at + ADVICE_AGE_S):
            sequence, advised_at = advised_sequence(picture, sequence, planner), picture.now
        shown = targets(picture, sequence)
        on_glance(shown)
        choose = by_the_block if picture.scope.time_to_lose else by_the_mark
        chosen = [offer for each in shown if (offer := choose(picture, each))]
        for offer in chosen:
            play.instruct(offer.instruction)
        waits_s = [each.queued // 2 - 2 for each in shown if each.awaits_turn]
        has_news = play.run(picture.now + max(min([GLANCE_S, *waits_s]), WATCHING_S))
        called = bool(chosen) or has_news
    return wait(play, play.picture.end)


def by_the_block(picture, target):
    name, advice = target.callsign, target.advice
    if advice.text == "turn now":
        return offers.path_offers(picture, name)[0]
    if advice.text.startswith("better"):
        return next((o for o in offers.route_offers(picture, name) if not o.refusal), None)
    if not advice.text.startswith(("lose", "gain")) or target.awaits_turn or target.enters_in:
        return None
    holds = offers.hold_offers(picture, name)[:-1]
    if laps := [o for o in holds if not o.refusal and 0 < o.change_s <= advice.to_lose]:
        return laps[-1]
    extend = offers.path_offers(picture, name)[-1]
    if advice.to_lose > 0 and not extend.refusal:
        return extend
    speeds = [o for o in offers.speed_offers(picture, name) if not o.refusal]
    nearest = min(speeds, key=lambda o: abs(o.change_s - advice.to_lose), default=None)
    helps = nearest and abs(nearest.change_s - advice.to_lose) < abs(advice.to_lose) - 2
    return nearest if helps else None


def by_the_mark(picture, target):
    path = offers.path_offers(picture, target.callsign)[0]
    if target.awaits_turn:
        is_green = target.mark is not None and not target.too_close
        return path if is_green else None
    return path if target.too_close and not path.refusal else None
