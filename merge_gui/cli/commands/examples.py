"""Copy the bundled examples, charted areas, lessons and invented recording into a folder.

The manual's commands expect them in the default folder. A file that is already there is kept.
"""

import argparse
from pathlib import Path

from merge_gui.cli.output import print_line
from merge_gui.files.errors import FileError
from merge_gui.files.storage.atomic import write_atomically
from merge_gui.locations import RESOURCES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("resources"),
        metavar="FOLDER",
        help="where to put them; by default, resources in the present folder",
    )


def run(arguments: argparse.Namespace) -> int:
    # The files at the top of the resources are the program's own tables, and not examples.
    examples = sorted(RESOURCES.glob("*/*"))
    copied = 0
    for example in examples:
        copy = arguments.folder / example.relative_to(RESOURCES)
        if not copy.exists():
            _make_folder(copy.parent)
            write_atomically(copy, example.read_bytes())
            copied += 1
    print_line(f"Copied {copied} of {len(examples)} files to {arguments.folder}.")
    if copied < len(examples):
        print_line("The others were there already, and are unchanged.")
    return 0


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"{folder}: the folder cannot be made: {error.strerror}.") from None
