"""The entry point of the `mergepoint` program.

`mergepoint [FILE]` opens the window, and `mergepoint COMMAND …` runs a command without one.
"""

import argparse
import importlib
import logging
import os
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from merge_gui import __version__
from merge_gui.cli.commands import COMMANDS
from merge_gui.cli.streams import GuardedStream, guarded_streams
from merge_gui.log import showing_notes, start_logging
from merge_gui.startup_errors import alert_without_console

EXIT_BROKEN_PIPE = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130

_logger = logging.getLogger(__name__)


class _Parser(argparse.ArgumentParser):
    """An argument parser that reports bad arguments in one line, without the usage text."""

    def error(self, message: str) -> NoReturn:
        self.exit(EXIT_BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


class _WindowParser(_Parser):
    """The parser of the window's arguments. Its errors are visible without a console too."""

    def error(self, message: str) -> NoReturn:
        alert_without_console(message)
        super().error(message)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the program with these arguments, by default the process's, and return its exit code."""
    words = list(sys.argv[1:] if argv is None else argv)
    start_logging()
    with guarded_streams() as output:
        try:
            if words and words[0] in COMMANDS:
                with showing_notes(_print_note):
                    code = _run_command(words[0], words[1:])
            else:
                code = _open_window(words)
            return _flush_output(output) or code
        except KeyboardInterrupt:
            return EXIT_INTERRUPTED
        except SystemExit:
            # argparse exits after printing the help or the version, which may have been lost.
            if code := _flush_output(output):
                return code
            raise
        except Exception:
            _logger.exception("Unexpected exception")
            raise


def _flush_output(output: GuardedStream) -> int:
    """Flush standard output. Return 0, or an exit code if some output was lost."""
    output.flush()
    if output.failure is None:
        return 0
    if isinstance(output.failure, BrokenPipeError):
        # The reading program closed the pipe early, as `head` does, so no message is needed.
        return EXIT_BROKEN_PIPE
    return _report_error(f"standard output cannot be written: {output.failure.strerror}.")


def _print_note(text: object) -> None:
    print(f"mergepoint: {text}", file=sys.stderr)


def _report_error(cause: object) -> int:
    _print_note(cause)
    return EXIT_BAD_INPUT


def _run_command(name: str, words: list[str]) -> int:
    from merge_gui.files.errors import FileError
    from solvers import ScenarioError

    command = importlib.import_module(f"merge_gui.cli.commands.{name}")
    parser = _Parser(prog=f"mergepoint {name}", description=command.__doc__)
    command.configure(parser)
    arguments = parser.parse_args(words)
    try:
        return int(command.run(arguments))
    except (FileError, ScenarioError, OSError) as error:
        return _report_error(error)


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
    parser = _WindowParser(
        prog="mergepoint",
        usage="mergepoint [FILE…]\n       mergepoint COMMAND [--help] …",
        description="Merge aircraft flows safely. With no command, the window opens.",
        epilog=f"commands:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="a file to open, or a recording's files"
    )
    parser.add_argument("--version", action="version", version=f"mergepoint {__version__}")
    arguments, rest = parser.parse_known_args(words)
    for path in arguments.files:
        if not os.path.lexists(path):
            parser.error(f"{path} is neither a file nor one of the commands {', '.join(COMMANDS)}")
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")

    from merge_gui import app

    try:
        return app.run(*arguments.files)
    except Exception:
        alert_without_console(
            f"Mergepoint stopped because of an error.\n\n{traceback.format_exc(limit=-3)}"
        )
        raise
