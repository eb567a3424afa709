"""The list of commands. A command's module is imported only when it is run, to start quickly."""

COMMANDS = {
    "solve": "find the best safe schedule",
    "check": "check a schedule from any source for violations",
    "fly": "solve on a chart, and write the flown tracks",
    "compare": "run every method side by side",
    "sweep": "solve at each value of a criterion's parameter",
    "convert": "turn any readable input into a scenario file",
    "generate": "generate random traffic for a scenario's routes",
    "capacity": "estimate how much traffic a design can take",
    "review": "measure recorded landings or tracks, and fly them again",
    "report": "write a PDF report",
    "examples": "copy the bundled examples into a folder",
}
"""Each command's name, and its summary for `mergepoint --help`.

A command is the module of that name in this package. The module's docstring is the command's help
text. `configure(parser)` adds its arguments, and `run(arguments)` returns its exit code.
"""
