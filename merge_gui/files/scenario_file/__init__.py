"""Reading and writing of the scenario file, which is JSON. Each part of it has a module here.

A scenario is written as version 1 unless it uses something that only version 2 can hold.
The manual describes both.
"""

from merge_gui.files.scenario_file.entries import FORMAT, VERSION
from merge_gui.files.scenario_file.scenario import (
    save_scenario,
    scenario_from_dict,
    scenario_to_dict,
    scenario_to_text,
    version_needed,
)

__all__ = [
    "FORMAT",
    "VERSION",
    "save_scenario",
    "scenario_from_dict",
    "scenario_to_dict",
    "scenario_to_text",
    "version_needed",
]
