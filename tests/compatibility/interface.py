"""The public interface as data. Each release keeps a record of it."""

import argparse
import enum
import importlib
import inspect
from collections.abc import Mapping

from merge_gui.cli.commands import COMMANDS

PACKAGES = (
    "solvers",
    "solvers.studies",
    "solvers.studies.recordings",
    "solvers.airspace",
    "merge_gui.files",
    "merge_gui.files.recordings",
)


def parameters(function):
    """Each parameter's name and kind, with its default in words if it has one."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [[each.name, each.kind.name, default_in_words(each)] for each in found]


def default_in_words(parameter):
    if parameter.default is parameter.empty:
        return None
    # A function's own text holds its address, which differs in every run.
    return "<function>" if inspect.isfunction(parameter.default) else repr(parameter.default)


def members(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith(("solvers", "merge_gui"))]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    return {
        name: parameters(held) if callable(held := getattr(kind, name, None)) else []
        for name in sorted(names)
        if not name.startswith("_")
    }


def described(value):
    if isinstance(value, Mapping):
        return {name: [] for name in value}
    if isinstance(value, enum.EnumType):
        return {f"{each.name}={each.value}": [] for each in value}
    if not callable(value):
        return {}
    inside = members(value) if inspect.isclass(value) else {}
    return {"()": parameters(value), **inside}


def exported_names():
    packages = [importlib.import_module(package) for package in PACKAGES]
    return {
        f"{package.__name__}.{name}": described(getattr(package, name))
        for package in packages
        for name in getattr(package, "__all__", ())
    }


def flags(command):
    """Each flag or positional argument, with the words that it accepts if it lists them."""
    parser = argparse.ArgumentParser()
    importlib.import_module(f"merge_gui.cli.commands.{command}").configure(parser)
    return {
        name: sorted(action.choices or ())
        for action in parser._actions
        for name in action.option_strings or [action.dest]
    }


def public_interface():
    return {"names": exported_names(), "flags": {command: flags(command) for command in COMMANDS}}
