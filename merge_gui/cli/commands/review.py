"""Review recorded arrivals: measure their additional time and spacing, and fly them again.

FILE is a landing log or ADS-B tracks. It may be gzipped, Parquet, a folder or a zip archive, and
another FILE may give the types by flight id. Exits with 130 if it is stopped.
"""

import argparse
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import get_args

from merge_gui.cli.drawing import start_qt
from merge_gui.cli.inputs import (
    add_table_arguments,
    parse_time_limit,
    refuse_overwriting,
    table_options,
)
from merge_gui.cli.main import EXIT_INTERRUPTED
from merge_gui.cli.output import (
    print_json,
    print_line,
    print_table,
    progress_bar,
    stop_on_interrupt,
    warn,
)
from merge_gui.files.errors import FileError
from merge_gui.files.presets import presets
from merge_gui.files.recordings.exports import review_to_dict, save_landing_log
from merge_gui.files.recordings.reading import INVENTED_RECORDING
from merge_gui.files.recordings.reviewing import (
    DEFAULT_HEAVY_SHARE,
    DEFAULT_SEPARATION,
    review_recording,
)
from merge_gui.files.scenario_file import save_scenario
from solvers import validation
from solvers.studies.recordings import wording
from solvers.studies.recordings.progress import ReviewStopped
from solvers.studies.recordings.recording import AltitudeUnit
from solvers.studies.recordings.review import DEFAULT_TIME_LIMIT_S, Review
from solvers.studies.recordings.scenarios import recorded_day

_SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".pdf")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help="a log, or tracks")
    parser.add_argument(
        "--example", action="store_true", help="review the invented recording that is bundled"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with every landing")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="the file to write: one day as a scenario (.json), the landing log (.csv, .xlsx), or "
        "a report (.pdf)",
    )
    parser.add_argument(
        "--day",
        type=date.fromisoformat,
        metavar="YYYY-MM-DD",
        help="the day to write as a scenario, or to plot in a report (default: the busiest)",
    )
    parser.add_argument(
        "--airport",
        metavar="N",
        help="the number or the name of the airport to review (default: the busiest)",
    )
    parser.add_argument(
        "--altitude-unit",
        choices=get_args(AltitudeUnit),
        help="the unit of the altitudes in tracks (default: told from the data)",
    )
    parser.add_argument(
        "--separation",
        metavar="PRESET",
        help="the minimum that applied: whole seconds, or one of "
        f"{', '.join(preset.name for preset in presets())} (default {DEFAULT_SEPARATION})",
    )
    parser.add_argument(
        "--heavy",
        type=float,
        default=100 * DEFAULT_HEAVY_SHARE,
        metavar="PERCENT",
        help="the share of heavy aircraft, for a recording with no types (default %(default)g)",
    )
    parser.add_argument(
        "--time-limit",
        type=parse_time_limit,
        default=DEFAULT_TIME_LIMIT_S,
        metavar="S",
        help="the seconds allowed for proving the least delay (default %(default)g)",
    )
    add_table_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    files: list[Path] = arguments.files
    output: Path | None = arguments.output
    if bool(files) == arguments.example:
        raise FileError("give either the files of a recording, or --example")
    for file in files:
        refuse_overwriting(file, output)
    suffix = None if output is None else output.suffix.lower()
    if suffix is not None and suffix not in _SUFFIXES:
        raise FileError(f"{output}: the name must end in one of {', '.join(_SUFFIXES)}")
    if arguments.day and suffix not in (".json", ".pdf"):
        raise FileError(
            "--day picks the day for -o OUT.json or OUT.pdf; --where date=DAY filters a log"
        )
    if suffix == ".pdf":
        start_qt()
    try:
        review = _review(files or [INVENTED_RECORDING], arguments)
    except ReviewStopped:
        warn("Stopped, so there are no figures.")
        return EXIT_INTERRUPTED
    for note in review.notes:
        warn(note)
    written = "" if output is None else _write(review, output, arguments.day)
    if arguments.json:
        print_json(review_to_dict(review))
    else:
        _print_review(review)
    if written:
        (warn if arguments.json else print_line)(written)
    return 0


def _review(files: list[Path], arguments: argparse.Namespace) -> Review:
    heavy_percent = validation.number(arguments.heavy, "--heavy", 0, 100)
    options = replace(
        table_options(arguments), separation=arguments.separation, airport=arguments.airport
    )
    with stop_on_interrupt() as stop, progress_bar("Review") as show:
        return review_recording(
            files,
            options,
            heavy_share=heavy_percent / 100,
            altitude_unit=arguments.altitude_unit,
            time_limit=arguments.time_limit,
            stop=stop,
            on_progress=show,
        )


def _write(review: Review, output: Path, day: date | None) -> str:
    """Write the file, and return a sentence that says so."""
    day = day or review.busiest_day
    if output.suffix.lower() == ".pdf":
        from merge_gui.views.capacity.review.report import prepare_report

        write = prepare_report(review, day, output)
        write(None)
        return f"Wrote the report to {output}."
    if output.suffix.lower() != ".json":
        save_landing_log(review, output)
        return f"Wrote {len(review.arrivals):,} landings to {output}."
    scenario = recorded_day(review, day)
    save_scenario(scenario, output)
    landings = review.days[day].landings
    return f"Wrote {len(scenario):,} of the {landings:,} aircraft of {day} to {output}."


def _print_review(review: Review) -> None:
    print_line(wording.headline(review))
    sentences = (
        *wording.delay_sentences(review.figures),
        wording.operation_sentence(review),
        wording.left_out_in_words(review.recording.left_out),
    )
    for sentence in filter(None, sentences):
        print_line(sentence)
    for header, rows in (("Runway", review.runways.items()), ("Day", review.days.items())):
        if header == "Runway" or len(rows) > 1:
            print_line()
            print_table(*wording.figures_table(header, rows), wording.FIGURES_ALIGN)
    airports = review.recording.airports
    if len(airports) > 1:
        print_line()
        print_table(
            ("--airport", "Name", "Landings", ""),
            [
                (
                    number,
                    each.name,
                    len(each.landings),
                    "reviewed" if each is review.airport else "",
                )
                for number, each in enumerate(airports, start=1)
            ],
            "><><",
        )
