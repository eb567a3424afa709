"""Reading and writing of criteria in a scenario file: the one in use, and those kept by name."""

from typing import Any

from merge_gui.files.scenario_file.entries import ObjectReader, int_if_whole
from solvers import Criterion, make_criterion
from solvers.criteria import USER_CRITERION_KEYS, Drawn, Formula, NamedCriterion


def read_criterion(reader: ObjectReader, entry: object) -> Criterion:
    """Build a criterion from the JSON object `entry`, noting unknown keys in `reader`.

    Raises `FileError` or `ScenarioError` if it is invalid.
    """
    given = entry if isinstance(entry, dict) else {}
    kind = given.get("kind")
    place = "the criterion"
    if kind == Drawn.kind:
        # A drawing is accepted in any version. In version 1 the reader would drop its "points",
        # so the reader checks only the other keys.
        other_keys = {key: value for key, value in given.items() if key != "points"}
        reader.entries(other_keys, place, ("kind",), ())
        return Drawn(given.get("points", ()))
    if kind == Formula.kind:
        fields = reader.entries(entry, place, ("kind", *USER_CRITERION_KEYS[kind]), ("text",))
    else:
        names = () if kind is None else make_criterion(kind).values()
        fields = reader.entries(entry, place, ("kind", *names), ("kind",))
    return make_criterion(fields.pop("kind"), **fields)


def criterion_to_dict(criterion: Criterion) -> dict[str, Any]:
    """Return `criterion` as a JSON object, with its kind and all its parameters."""
    if isinstance(criterion, Drawn):
        points = [list(map(int_if_whole, point)) for point in criterion.points]
        return {"kind": criterion.kind, "points": points}
    values = {name: int_if_whole(value) for name, value in criterion.values().items()}
    if isinstance(criterion, Formula):
        return {"kind": criterion.kind, "text": criterion.text, "parameters": values}
    return {"kind": criterion.kind, **values}


def read_kept_criterion(reader: ObjectReader, entry: object) -> NamedCriterion:
    """Build a named criterion from the JSON object `entry`, noting unknown keys in `reader`.

    Raises `FileError` or `ScenarioError` if it is invalid.
    """
    fields = reader.fields(NamedCriterion, entry, "a kept criterion")
    return NamedCriterion(fields["name"], read_criterion(reader, fields["criterion"]))


def kept_criterion_to_dict(kept: NamedCriterion) -> dict[str, Any]:
    """Return the named criterion `kept` as a JSON object."""
    return {"name": kept.name, "criterion": criterion_to_dict(kept.criterion)}
