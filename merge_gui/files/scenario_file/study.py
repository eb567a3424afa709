"""Reading and writing of the capacity study, and its alternative designs, in a scenario file."""

import dataclasses
from collections.abc import Callable
from typing import Any

from merge_gui.files.errors import error_context
from merge_gui.files.scenario_file.entries import ObjectReader, int_if_whole
from solvers import Scenario
from solvers.model.study.approach import FinalApproach
from solvers.model.study.design import PARTS, Design
from solvers.model.study.pattern import Pattern
from solvers.model.study.settings import Limits, Measurement, Operation, PeakHour
from solvers.model.study.study import Study

_SETTING_GROUPS: dict[str, type] = {
    "pattern": Pattern,
    "operation": Operation,
    "limits": Limits,
    "peak_hour": PeakHour,
    "approach": FinalApproach,
}
_SHARE_KEYS = ("route_shares", "wake_shares")
_NO_TRAFFIC = {"criterion": {"kind": "absolute"}, "aircraft": []}


def read_study(
    reader: ObjectReader, entry: object, read_scenario: Callable[[ObjectReader, object], Scenario]
) -> Study:
    """Build a capacity study from the JSON object `entry`, noting unknown keys in `reader`.

    A design is stored as a name and some keys of a scenario, which `read_scenario` reads. Raises
    `FileError` if the study is invalid.
    """

    def read_design(reader: ObjectReader, entry: object) -> Design:
        parts = reader.entries(entry, "a design", ("name", *PARTS), ("name", "separation"))
        return Design(parts.pop("name"), read_scenario(reader, parts | _NO_TRAFFIC))

    with error_context("study"):
        known = [field.name for field in dataclasses.fields(Study)]
        fields = reader.entries(entry, "the study", known, ())
        for key in fields.keys() & _SETTING_GROUPS:
            settings = reader.fields(_SETTING_GROUPS[key], fields[key], repr(key))
            if "source" in settings:
                source = reader.fields(Measurement, settings["source"], "'source'")
                settings["source"] = Measurement(**source)
            fields[key] = _SETTING_GROUPS[key](**settings)
        for key in _SHARE_KEYS:
            if isinstance(fields.get(key), dict):
                # JSON has no null key, so "" stands for no route or no wake class.
                fields[key] = {name or None: share for name, share in fields[key].items()}
        fields["designs"] = reader.read_list(fields, "designs", read_design)
        return Study(**fields)


def study_to_dict(
    study: Study, scenario_to_dict: Callable[[Scenario], dict[str, Any]]
) -> dict[str, Any]:
    """Return `study` as a JSON object, using `scenario_to_dict` for the layout of each design.

    Default values are written too, so that a new default in a later release cannot change the
    result of a saved study.
    """

    def design_to_dict(design: Design) -> dict[str, Any]:
        layout = scenario_to_dict(design.layout)
        return {"name": design.name} | {key: layout[key] for key in layout if key in PARTS}

    fields = {each.name: getattr(study, each.name) for each in dataclasses.fields(study)}
    for key in _SETTING_GROUPS:
        if fields[key] is not None:
            settings = dataclasses.asdict(fields[key])
            fields[key] = {name: int_if_whole(value) for name, value in settings.items()}
    if study.operation.source is None:
        del fields["operation"]["source"]
    # Release 1.1.0 lacks these keys, and behaves as their absence does.
    if study.operation.buffer_at_merges:
        del fields["operation"]["buffer_at_merges"]
    if not study.operation_chosen:
        del fields["operation_chosen"]
    for key in _SHARE_KEYS:
        fields[key] = {name or "": int_if_whole(share) for name, share in fields[key]}
    fields["designs"] = [design_to_dict(design) for design in study.designs]
    return {
        key: int_if_whole(value) for key, value in fields.items() if value not in (None, {}, [])
    }
