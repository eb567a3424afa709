"""The entry point of `python -m merge_gui`, which is the same as the `mergepoint` command."""

import sys

from merge_gui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
