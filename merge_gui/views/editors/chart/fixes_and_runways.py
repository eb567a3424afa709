"""The chart's tables of fixes and of runways."""

import cmath
import re

from merge_gui.state.editing.chart import fixes
from merge_gui.state.editing.chart.charting import chart_of
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.chart.sheet import (
    Sheet,
    SheetColumn,
    SheetCommand,
    number_cell,
    number_column,
    origin_column,
)
from merge_gui.views.editors.grid.model import ColumnHeading, editable
from merge_gui.views.editors.grid.parsing import parse_number
from solvers import Scenario, ScenarioError, validation
from solvers.airspace import Chart, Fix, Runway, runway_ends
from solvers.airspace.chart.chart import MAX_MILES_FROM_CENTRE
from solvers.airspace.chart.plane import angle_of
from solvers.validation import quote

_ANGLE_TIP = "Decimal degrees, or degrees, minutes and seconds such as 53 25 17 N."
# Places on the chart are complex numbers, in NM: the real part is east, the imaginary part north.
_EAST = 1
_NORTH = 1j
_NEW_FIX_OFFSET_NM = 5 * (_EAST + _NORTH)
_NEW_RUNWAY_SPACING_NM = 1.5
_FIRST_RUNWAY_COURSE = 270
_PACKED_ANGLE = re.compile(r"(\d{2,3})(\d\d)(\d\d\.?\d*)")
_ANGLE = re.compile(r"[A-Z]?\s*[-+]?[0-9][0-9.°'′\"″: ]*[A-Z]?")


def parse_degrees(text: str, hemispheres: str) -> float:
    """Parse a latitude or a longitude such as `-6.27`, `6 16 12 W`, `W6°16.2'` or `0061612W`.

    `hemispheres` is `NS` or `EW`. Returns degrees, negative to the south and the west. Raises
    `ScenarioError` for any other text.
    """
    positive_letter = hemispheres[0]
    negative_letter = hemispheres[1]
    angle = text.upper().replace("−", "-").replace(",", ".")
    letter = "".join(re.findall(r"[A-Z]", angle))
    parts = re.findall(r"[0-9]+(?:\.[0-9]+)?", angle)
    if letter and len(parts) == 1:
        packed = _PACKED_ANGLE.fullmatch(parts[0])
        if packed:
            parts = list(packed.groups())
    has_minus = "-" in angle
    sign_is_clear = not letter or (letter in (positive_letter, negative_letter) and not has_minus)
    if not (_ANGLE.fullmatch(angle) and sign_is_clear and _is_sexagesimal(parts)):
        example = f"53.4214, or 53 25 17 {positive_letter}"
        raise ScenarioError(f"{quote(text)} is not an angle in degrees: type {example}")
    degrees = sum(float(part) / 60**power for power, part in enumerate(parts))
    return round(-degrees if has_minus or letter == negative_letter else degrees, 6)


def _is_sexagesimal(parts: list[str]) -> bool:
    """Whether these can be degrees, minutes and seconds. Only the last may have a fraction."""
    return (
        len(parts) <= 3
        and all(float(each) < 60 for each in parts[1:])
        and all("." not in each for each in parts[:-1])
    )


def _degrees_column(field: str, hemispheres: str) -> SheetColumn[Fix]:
    def edit(chart: Chart, fix: Fix, text: str) -> Chart:
        return fixes.put_fix(chart, fix.replace(**{field: parse_degrees(text, hemispheres)}))

    heading = ColumnHeading(field.capitalize(), _ANGLE_TIP, "-000.000000", numeric=True)
    return SheetColumn(heading, lambda _, fix: number_cell(getattr(fix, field)), edit)


def _miles_column(title: str, axis: complex) -> SheetColumn[Fix]:
    def miles(chart: Chart, fix: Fix) -> float:
        return (chart.place_of(fix.name) / axis).real

    def edit(chart: Chart, fix: Fix, text: str) -> Chart:
        limit = MAX_MILES_FROM_CENTRE
        typed_nm = validation.number(parse_number(text), "the distance", -limit, limit)
        shift = typed_nm - miles(chart, fix)
        return fixes.place_fix(chart, fix.name, chart.place_of(fix.name) + shift * axis)

    heading = ColumnHeading(f"{title}, NM", "From the chart's centre.", numeric=True)
    # Adding 0 turns a negative zero, which would be shown as "-0", into 0.
    return SheetColumn(
        heading, lambda chart, fix: number_cell(round(miles(chart, fix), 2) + 0), edit
    )


def _add_fix(scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = chart_of(scenario)
    beside = chosen.name if chosen and chosen.name in chart.fix_named else chart.fixes[-1].name
    place = chart.place_of(beside) + _NEW_FIX_OFFSET_NM
    return fixes.place_fix(chart, fixes.next_fix_name(chart), place)


FIXES = Sheet[Fix](
    "Fixes",
    lambda chart: chart.fixes,
    (
        SheetColumn(
            ColumnHeading("Name", sample="WWWWWW"),
            lambda _, fix: editable(fix.name),
            lambda chart, fix, text: fixes.rename_fix(chart, fix.name, text),
        ),
        _degrees_column("latitude", "NS"),
        _degrees_column("longitude", "EW"),
        _miles_column("East", _EAST),
        _miles_column("North", _NORTH),
        origin_column(lambda _, fix: fix.invented),
    ),
    (
        SheetCommand("Add", "Add a fix", adding=_add_fix),
        SheetCommand(
            "Remove",
            "Remove the fix; tracks go straight past it",
            lambda chart, fix: fixes.remove_fix(chart, fix.name),
        ),
    ),
    lambda _, fix: SelectedPart("fix", fix.name),
)


def _runway(chart: Chart, index: int) -> Runway:
    return chart.runways[index]


def _threshold_column(field: str, hemispheres: str) -> SheetColumn[int]:
    def edit(chart: Chart, index: int, text: str) -> Chart:
        return fixes.change_runway(chart, index, **{field: parse_degrees(text, hemispheres)})

    heading = ColumnHeading(
        field.capitalize(), f"The threshold's {field}. {_ANGLE_TIP}", "-000.000000", numeric=True
    )
    return SheetColumn(
        heading, lambda chart, index: number_cell(getattr(chart.runways[index], field)), edit
    )


def _add_runway(scenario: Scenario, chosen: SelectedPart | None) -> Chart:
    chart = chart_of(scenario)
    if not chart.runways:
        return fixes.add_runway(chart, 0, _FIRST_RUNWAY_COURSE)
    last = chart.runways[-1]
    offset = cmath.rect(_NEW_RUNWAY_SPACING_NM, angle_of(last.course - 90))
    return fixes.add_runway(chart, runway_ends(chart, last)[0] + offset, last.course)


RUNWAYS = Sheet[int](
    "Runways",
    lambda chart: range(len(chart.runways)),
    (
        SheetColumn(
            ColumnHeading("Name"),
            lambda chart, index: editable(chart.runways[index].name),
            lambda chart, index, text: fixes.change_runway(chart, index, name=text),
        ),
        _threshold_column("latitude", "NS"),
        _threshold_column("longitude", "EW"),
        number_column(
            ColumnHeading("Course, °", "In degrees from true north."),
            "course",
            _runway,
            fixes.change_runway,
        ),
        number_column(ColumnHeading("Length, NM"), "miles", _runway, fixes.change_runway),
    ),
    (
        SheetCommand("Add", "Add a parallel runway, with a final point", adding=_add_runway),
        SheetCommand(
            "Remove",
            "Remove the runway; its point stays",
            lambda chart, index: fixes.remove_runway(chart, chart.runways[index].name),
        ),
    ),
    lambda chart, index: SelectedPart("runway", chart.runways[index].name),
    "No runways. They are only drawn: tracks end at points.",
)
