"""Extracts the clearances and conflicts of a timeline attempt, for scoring and for the debrief."""

from collections.abc import Iterable

from merge_gui.training.exercises.scoring_rules import TRYING_TIME_S
from merge_gui.training.play.attempt import Attempt, HintTaken, Move, replay_entries
from merge_gui.training.play.in_progress import NUDGE_S
from merge_gui.training.play.situation import Situation
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scoring.standing import Conflict
from merge_gui.training.scoring.timeline.conduct import Conduct, GivenClearance
from solvers.explain.wording import join_names
from solvers.model.clock import format_lateness


class Decisions:
    """Replays a timeline attempt, and notes its clearances, its conflicts and the relevant news.

    `outcome` is the situation at the attempt's last second.
    """

    def __init__(self, attempt: Attempt) -> None:
        self._exercise = attempt.exercise
        self.outcome = Situation.opening(attempt.exercise)
        opening = AttemptMoment(self.outcome.now, 0)
        self._clearances: list[GivenClearance] = []
        self._conflicts: list[Conflict] = []
        self._news = {opening.at}
        self._appeared = dict.fromkeys(self.outcome.flights, opening)
        self._last_move: dict[str, tuple[AttemptMoment, str]] = {}
        self._previous_move_and_change: tuple[Move, int] | None = None
        self._hinted: set[str] = set()
        self._conflict_starts: dict[frozenset[str], AttemptMoment] = {}
        self._present_conflicts: set[frozenset[str]] = set()
        self._note_conflicts(opening)
        for step, entry in enumerate(attempt.log):
            self._run_to(entry.at, step)
            if isinstance(entry, Move):
                self._note_move(entry, AttemptMoment(entry.at, step))
            elif isinstance(entry, HintTaken):
                self._hinted |= set(entry.ids)
            else:
                self._news.add(entry.at)
            self.outcome = replay_entries(self.outcome, [entry])
            self._note_conflicts(AttemptMoment(entry.at, step))
        self._run_to(attempt.clock, len(attempt.log))

    def conduct(self, excused_times: Iterable[int] = ()) -> Conduct:
        """Return the trainee's conduct. `excused_times` are further seconds that count as news."""
        news = frozenset({*self._news, *excused_times} if self._exercise.live else ())
        return Conduct(tuple(self._clearances), tuple(self._conflicts), news)

    def explain_time(self, name: str) -> tuple[AttemptMoment, str]:
        """Return the moment that settled an aircraft's final time, and a sentence on how."""
        traffic = self.outcome.traffic
        time = self.outcome.flights[name].time
        late = format_lateness(time - traffic.aircraft[traffic.index_of[name]].nominal)
        if name in self._last_move:
            moment, text = self._last_move[name]
            return moment, f"{text[0].upper()}{text[1:]}, so it passed {late}."
        moment = self._appeared[name]
        seen = f", in sight from {traffic.clock(moment.at)}," if self._exercise.live else ""
        return moment, f"You left {name}{seen} at its estimate."

    def explain_conflict(self, ids: Iterable[str]) -> tuple[AttemptMoment, str]:
        """Return the moment at which an unresolved conflict arose, and a sentence on how."""
        names = frozenset(ids)
        moment = self._conflict_starts[names]
        for when, text in (self._last_move[each] for each in names & self._last_move.keys()):
            if when == moment:
                return moment, f"It arose when {text}."
        if self._exercise.live:
            return moment, f"It arose at {self._exercise.scenario.clock(moment.at)}."
        return moment, "It was not mended."

    def _run_to(self, now: int, step: int) -> None:
        while (due := self.outcome.next_news) is not None and due <= now:
            self._wait(due)
            before = self.outcome
            self.outcome = before.with_news()
            newcomers = self.outcome.flights.keys() - before.flights.keys()
            self._appeared |= dict.fromkeys(newcomers, AttemptMoment(due, step))
            if len(self.outcome.news) > len(before.news) or any(
                map(self._is_near_conflict, newcomers)
            ):
                self._news.add(due)
            self._note_conflicts(AttemptMoment(due, step))
        self._wait(now)

    def _wait(self, now: int) -> None:
        """Run the clock to `now`, and close the conflicts that no longer stand.

        A conflict ends only when the clock runs without it. Moving an aircraft out of a conflict
        and back within one second therefore does not restart the time for reacting.
        """
        then = self.outcome.now
        if now == then:
            return
        for names in sorted(self._conflict_starts.keys() - self._present_conflicts, key=sorted):
            moment = self._conflict_starts.pop(names)
            since = self._exercise.scenario.clock(moment.at)
            text = f"The conflict of {join_names(sorted(names))} arose at {since}"
            self._conflicts.append(Conflict(moment, then, text, tuple(sorted(names))))
        self.outcome = self.outcome.waited(now)

    def _note_conflicts(self, moment: AttemptMoment) -> None:
        standing = {frozenset(each.ids) for each in self.outcome.violations}
        for names in standing - self._present_conflicts:
            arose_earlier = (
                names in self._conflict_starts and self._conflict_starts[names].at != moment.at
            )
            if not arose_earlier:
                self._conflict_starts[names] = moment
        self._present_conflicts = standing

    def _is_near_conflict(self, name: str) -> bool:
        """Whether an aircraft is in a conflict, or within the tolerance of one."""
        situation = self.outcome
        traffic, times = situation.traffic, situation.times
        own = traffic.index_of[name]
        room = self._exercise.tolerance
        return any(name in each.ids for each in situation.violations) or any(
            -traffic.tau(at, own) - room < time - times[own] < traffic.tau(own, at) + room
            for at, time in enumerate(times)
            if at != own
        )

    def _note_move(self, move: Move, moment: AttemptMoment) -> None:
        timing, clock = self._exercise.timing, self._exercise.scenario.clock
        previous = self.outcome.flights[move.id].time
        change = move.time - previous
        gave = f"you gave {move.id} {clock(move.time)}"
        text = f"at {clock(move.at)} {gave}" if timing else f"{gave} (step {moment.step + 1})"
        is_nudge = move.id in self._last_move and abs(change) <= NUDGE_S
        if not (is_nudge or self._continues_previous_move(move, change)):
            notice = None if timing is None else previous - timing.freeze - move.at
            self._clearances.append(
                GivenClearance(moment, move.id, text, notice, hinted=move.id in self._hinted)
            )
        self._hinted.discard(move.id)
        self._last_move[move.id] = (moment, text)
        self._previous_move_and_change = (move, change)

    def _continues_previous_move(self, move: Move, change: int) -> bool:
        """Whether a move continues the previous one: the same aircraft, the same way, at once.

        Repeated key presses then count as one clearance, as one drag does.
        """
        if self._previous_move_and_change is None:
            return False
        last, last_change = self._previous_move_and_change
        same_way = (change > 0 and last_change > 0) or (change < 0 and last_change < 0)
        return last.id == move.id and move.at - last.at <= TRYING_TIME_S and same_way
