"""Conversion of the times in a schedule file to a scenario's seconds.

A schedule may write times in any form that an arrival list may. Each aircraft's nominal time is
known, and helps to decide the form of bare numbers and the day of a clock time.
"""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from merge_gui.files.errors import FileError
from merge_gui.files.tables.cells import ParsedTime, parse_number, parse_time
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.times.numbers import (
    MAX_DAY_FRACTION,
    is_dotted,
    is_unix,
    parse_hhmm,
    parse_number_as_time,
)
from merge_gui.files.times import parse_typed_time
from solvers import Scenario, ScenarioError
from solvers.model.clock import DAY_S, seconds_of_day
from solvers.validation import MAX_WINDOW, instant, quote

_FORM_NAMES = {
    "minutes": "minutes",
    "hhmm": "hours and minutes",
    "spreadsheet": "spreadsheet times",
    "unix": "Unix times",
}


class _BareNumber(NamedTuple):
    """A time that the file writes as a plain number, with its aircraft's nominal time."""

    text: str
    value: float
    nominal: int


class ScheduleTimes:
    """Converts the times of one schedule file, after deciding what its bare numbers mean.

    Parameters
    ----------
    scenario : Scenario
        Its `start` is the clock time of second 0.
    given : sequence of (object, int)
        Each time as the file writes it, with its aircraft's nominal time in seconds.
    options : ImportOptions
        Only `time_format` and `date_order` are used.
    """

    def __init__(
        self, scenario: Scenario, given: Sequence[tuple[object, int]], options: ImportOptions
    ) -> None:
        self._start = scenario.start
        self._date_order = options.date_order
        bare = [
            _BareNumber(str(time), value, nominal)
            for time, nominal in given
            if (value := parse_number(str(time))) is not None
        ]
        self._dotted = is_dotted([number.text for number in bare])
        self._form = self._choose_form(bare, options.time_format) if bare else "seconds"

    @property
    def notes(self) -> list[str]:
        """A sentence for the user if bare numbers are not read as seconds; otherwise empty."""
        name = _FORM_NAMES.get(self._form)
        return [f"Its numbers were read as {name}; --time-format changes that."] if name else []

    def seconds(self, time: object, nominal: int) -> int:
        """Return `time`, a cell or a JSON value, in the scenario's seconds.

        A time with no date is put on the day nearest to `nominal`, which is in seconds. Raises
        `FileError` or `ScenarioError` if `time` cannot be read.
        """
        number = parse_number(str(time))
        is_written_time = isinstance(time, str) and number is None
        if self._form == "seconds" and not is_written_time:
            return instant(number if isinstance(time, str) else time, "time")
        if number is None:
            return self._parse_written_time(str(time), nominal)
        moment = parse_number_as_time(str(time), self._form, 1, dotted=self._dotted)
        if moment is None:
            raise FileError(f"{quote(time)} is not in {_FORM_NAMES[self._form]}, as the others are")
        if self._form == "minutes":
            return round(moment.seconds)
        return self._to_scenario_seconds(moment, nominal)

    def _choose_form(self, bare: Sequence[_BareNumber], stated: str | None) -> str:
        if stated in ("seconds", "minutes"):
            return stated
        # The stated format may be meant for the arrival list alone, so the numbers must fit it.
        clock_count = sum(parse_hhmm(each.text, dotted=self._dotted) is not None for each in bare)
        if stated == "hhmm" and clock_count > len(bare) / 2:
            return "hhmm"
        if stated == "spreadsheet" and any(each.value % 1 for each in bare):
            return "spreadsheet"
        if all(is_unix(each.value) and not is_unix(each.nominal) for each in bare):
            return "unix"
        impossible_as_seconds = all(abs(each.value - each.nominal) > MAX_WINDOW for each in bare)
        if impossible_as_seconds and all(0 < each.value < MAX_DAY_FRACTION for each in bare):
            return "spreadsheet"
        has_leading_zero = any(re.fullmatch(r"0\d{3}", each.text) for each in bare)
        nearer_as_clocks = all(
            abs((parse_hhmm(each.text) or 0) - each.nominal) < abs(each.value - each.nominal)
            for each in bare
        )
        all_fit_clocks = clock_count == len(bare) and all(len(each.text) > 2 for each in bare)
        if all_fit_clocks and (impossible_as_seconds or (has_leading_zero and nearer_as_clocks)):
            return "hhmm"
        return "seconds"

    def _parse_written_time(self, text: str, nominal: int) -> int:
        try:
            return parse_typed_time(text, self._start, nominal)
        except ScenarioError:
            orders = [self._date_order == "day-first"] if self._date_order else [True, False]
            moments = [parse_time(text, day_first=order) for order in orders]
            times = [self._to_scenario_seconds(moment, nominal) for moment in moments if moment]
            if not times:
                raise
        # Day first and month first give dates weeks apart, and a window is only hours wide.
        return min(times, key=lambda time: abs(time - nominal))

    def _to_scenario_seconds(self, moment: ParsedTime, nominal: int) -> int:
        start = self._start
        time = round(moment.seconds)
        if start is not None and start.tzinfo and moment.offset is not None:
            start = start.astimezone(timezone(timedelta(seconds=moment.offset)))
        if start is not None and moment.day is not None:
            midnight = datetime.combine(moment.day, datetime.min.time(), start.tzinfo)
            return time + round((midnight - start).total_seconds())
        time -= seconds_of_day(start)
        return time + DAY_S * round((nominal - time) / DAY_S)
