"""A program written against a release still finds every name, parameter, command and flag."""

import inspect
import json
import pkgutil
from pathlib import Path

import pytest

from tests.released import interface

every_release = pytest.mark.parametrize(
    "released",
    [
        pytest.param(json.loads(path.read_text(encoding="utf-8")), id=path.stem)
        for path in sorted(Path(__file__).parent.glob("interface-*.json"))
    ],
)


def broken_calls(old, new):
    """The parameters that make a call written for `old` fail, or mean something else, in `new`."""
    in_order = [p for p in old if p[1].startswith("POSITIONAL")]
    moved = [p[0] for i, p in enumerate(in_order) if [q[:2] for q in new[i : i + 1]] != [p[:2]]]
    defaults = {name: default for name, _, default in new}
    gone = [name for name, _, _ in old if name not in defaults]
    changed = [name for name, _, default in old if default and defaults.get(name) != default]
    required = [name for name, kind, default in new if not default and not kind.startswith("VAR")]
    return sorted({*moved, *gone, *changed, *set(required) - {name for name, _, _ in old}})


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda x, n=1, *, fs=None, more=0: 0, []),
        (lambda x, n=1, fs=None: 0, []),
        (lambda x, length=1, *, fs=None: 0, ["n"]),
        (lambda x, n=2, *, fs=None: 0, ["n"]),
        (lambda x, *, n=1, fs=None: 0, ["n"]),
        (lambda x, n=1, *, fs=None, more: 0, ["more"]),
        (lambda x, n=1: 0, ["fs"]),
    ],
)
def test_the_comparison_tells_an_addition_from_a_break(new, broken):
    old = interface.parameters(lambda x, n=1, *, fs=None: 0)
    assert broken_calls(old, interface.parameters(new)) == broken


@every_release
def test_names_and_parameters(released):
    for path, old in released["names"].items():
        thing = pkgutil.resolve_name(path)
        if isinstance(old, list):
            assert not broken_calls(old, interface.parameters(thing)), path
        elif isinstance(old, dict):
            assert inspect.isclass(thing), path
            for name, method in old.items():
                assert name in interface.members(thing), (path, name)
                if method:
                    now = interface.parameters(getattr(thing, name))
                    assert not broken_calls(method, now), (path, name)


@every_release
def test_a_star_import_gives_the_same_names(released):
    listed = dict(interface.public_names())
    assert [path for path in released["names"] if path not in listed] == []


@every_release
def test_results_keep_their_attributes(released):
    now = interface.returned_classes()
    for name, attributes in released["results"].items():
        assert set(attributes) <= set(now[name]), name


@every_release
def test_commands_and_flags(released):
    for command, old in released["commands"].items():
        new = interface.commands()[command]
        in_order = [name for name in old if name[0] != "-"]
        assert [name for name in new if name[0] != "-"][: len(in_order)] == in_order
        for name, was in old.items():
            now = new[name]
            assert (now["takes_value"], now["default"]) == (was["takes_value"], was["default"])
            assert set(was["choices"]) <= set(now["choices"]), (command, name)
        required = {name for name in new if new[name]["required"]}
        assert required <= {name for name in old if old[name]["required"]}, command
