"""Describe the public names, parameters, commands and flags as plain data.

``python -m tests.released.interface > tests/released/interface-VERSION.json`` records a release.
"""

import argparse
import dataclasses
import importlib
import inspect
import json
import pkgutil

import dspcourse
from dspcourse import cli

ALSO_PUBLIC = {
    "dspcourse.explore": ["Explorer", "Panel", "choice", "slider", "toggle"],
    "dspcourse.grading.grade": ["grade"],
    "dspcourse.cli": ["main"],
}


def parameters(function):
    """[name, kind, default] for each parameter. The default is None if there is none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else _shown(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def _shown(default):
    return repr(default).replace("WindowsPath", "PosixPath")


def members(cls):
    """What the course's own classes define: a method's parameters, or None for an attribute."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("dspcourse")]
    found = {f.name: None for f in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else {}
    for name in {name for base in ours for name in vars(base)}:
        member = inspect.getattr_static(cls, name)
        is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
        if not name.startswith("_") or (is_method and name.endswith("__") and "post" not in name):
            found[name] = parameters(getattr(cls, name)) if is_method else None
    return {name: found[name] for name in sorted(found) if name[0] != "_" or name[:2] == "__"}


def describe(thing):
    if inspect.isclass(thing):
        return members(thing)
    return parameters(thing) if callable(thing) else None


def public_names():
    """Every name in an ``__all__``, by its import path."""
    paths = [m.name for m in pkgutil.walk_packages(dspcourse.__path__, "dspcourse.")]
    paths = [path for path in paths if "._" not in path and ".grading" not in path]
    for path in sorted({"dspcourse", *paths, *ALSO_PUBLIC}):
        module = importlib.import_module(path)
        for name in sorted({*getattr(module, "__all__", []), *ALSO_PUBLIC.get(path, [])}):
            yield f"{path}:{name}", getattr(module, name)


def commands():
    """For each command, its arguments in order and its flags, with their defaults and choices."""
    [group] = [a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction)]
    return {
        command: {
            (action.option_strings or [action.dest])[-1]: {
                "required": action.required,
                "takes_value": action.nargs != 0,
                "default": str(action.default),
                "choices": sorted(action.choices or []),
            }
            for action in parser._actions
        }
        for command, parser in group.choices.items()
    }


def returned_classes():
    """The classes that no ``__all__`` lists but that the public functions return."""
    listed, found = [thing for _, thing in public_names()], {}
    methods = [m for c in listed if inspect.isclass(c) for m in vars(c).values()]
    for function in filter(inspect.isfunction, [*listed, *methods]):
        result = str(function.__annotations__.get("return"))
        for name, cls in function.__globals__.items():
            if inspect.isclass(cls) and cls.__module__.startswith("dspcourse") and name in result:
                found[name] = sorted(m for m in members(cls) if m[0] != "_")
    return {name: found[name] for name in sorted(found) if not hasattr(dspcourse, name)}


if __name__ == "__main__":
    names = {path: describe(thing) for path, thing in public_names()}
    parts = {"names": names, "results": returned_classes(), "commands": commands()}
    blocks = [
        f'"{part}": {{\n' + ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in items.items()) + "\n}"
        for part, items in parts.items()
    ]
    print('{\n"format": 1,\n' + ",\n".join(blocks) + "\n}")
