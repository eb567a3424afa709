"""`mergepoint [FILE]` opens the window; `mergepoint COMMAND …` needs none."""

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
from merge_gui.display import alert_without_console
from merge_gui.log import showing_notes, start_logging

BAD_INPUT = 2
INTERRUPTED = 130

_logger = logging.getLogger(__name__)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


class _WindowParser(_Parser):
    def error(self, message: str) -> NoReturn:
        alert_without_console(message)
        super().error(message)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    start_logging()
    with guarded_streams() as output:
        try:
            if words and words[0] in COMMANDS:
                with showing_notes(_print_note):
                    code = _run_command(words[0], words[1:])
            else:
                code = _open(words)
            return _deliver(output) or code
        except KeyboardInterrupt:
            return INTERRUPTED
        except SystemExit:
            # That is how argparse ends, once it has printed the help or the version.
            if code := _deliver(output):
                return code
            raise
        except Exception:
            _logger.exception("Unexpected exception")
            raise


def _deliver(output: GuardedStream) -> int:
    """Flush standard output. Returns 0, or the exit code for having lost some of it."""
    output.flush()
    if output.failure is None:
        return 0
    if isinstance(output.failure, BrokenPipeError):
        # The reader has seen enough, as `head` does.
        return 1
    return _refuse(f"standard output cannot be written: {output.failure.strerror}.")


def _print_note(text: object) -> None:
    print(f"mergepoint: {text}", file=sys.stderr)


def _refuse(cause: object) -> int:
    _print_note(cause)
    return BAD_INPUT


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
        return _refuse(error)


def _open(words: list[str]) -> int:
    listing = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
    parser = _WindowParser(
        prog="mergepoint",
        usage="mergepoint [FILE]\n       mergepoint COMMAND [--help] …",
        description="Merge aircraft flows safely. With no command, the window opens.",
        epilog=f"commands:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a file to open")
    parser.add_argument("--version", action="version", version=f"mergepoint {__version__}")
    arguments, rest = parser.parse_known_args(words)
    path = arguments.file
    if path is not None and not os.path.lexists(path):
        parser.error(f"{path} is neither a file nor one of the commands {', '.join(COMMANDS)}")
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")

    from merge_gui import app

    try:
        return app.run(path)
    except Exception:
        alert_without_console(f"Mergepoint could not go on.\n\n{traceback.format_exc(limit=-3)}")
        raise
