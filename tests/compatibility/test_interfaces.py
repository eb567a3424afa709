"""The names, parameters and flags that each release exported are still there."""

import functools
import json
from pathlib import Path

import pytest

from tests.compatibility.interface import exported_names, flags

RELEASES = {
    path.parent.name: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("release-*/interface.json"))
}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")

names_today = functools.cache(exported_names)


def recorded(section):
    return [(release, key) for release, record in RELEASES.items() for key in record[section]]


def breaks(before, now):
    """How a call that suited the parameters `before` could fail, or mean something else, now."""
    known = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(before):
        if name not in known:
            yield f"{name} is gone"
            continue
        place_now, kind_now, default_now = known.pop(name)
        if kind_now not in (kind, "POSITIONAL_OR_KEYWORD") or (
            kind in POSITIONAL and place_now != place
        ):
            yield f"{name} is passed differently"
        if default is not None and default_now != default:
            yield f"{name} has another default"
    for name, (_, kind, default) in known.items():
        if default is None and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def test_each_kind_of_break_is_noticed():
    plain = "POSITIONAL_OR_KEYWORD"
    before = [["a", plain, None], ["b", plain, "1"], ["c", plain, "2"]]
    assert list(breaks(before, [["b", plain, "0"], ["a", plain, None], ["d", plain, None]])) == [
        "a is passed differently",
        "b is passed differently",
        "b has another default",
        "c is gone",
        "d is new and required",
    ]
    assert list(breaks(before, [*before, ["d", plain, "3"]])) == []


@pytest.mark.parametrize(("release", "name"), recorded("names"))
def test_exported_names_keep_their_members_and_parameters(release, name):
    before, now = RELEASES[release]["names"][name], names_today()[name]
    assert before.keys() <= now.keys()
    assert [(member, b) for member in before for b in breaks(before[member], now[member])] == []


@pytest.mark.parametrize(("release", "command"), recorded("flags"))
def test_commands_keep_their_flags(release, command):
    now = flags(command)
    for flag, words in RELEASES[release]["flags"][command].items():
        assert not now[flag] or set(words) <= set(now[flag]), flag
