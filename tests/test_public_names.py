"""A name is listed in its module's ``__all__`` alone, and every tool still finds it."""

import importlib
import inspect
import pkgutil
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

import dspcourse as dsp

ROOT = Path(__file__).parents[1]
ALGORITHMS = ["signals", "fourier", "systems", "structures", "design", "applications"]
PUBLIC = {"dsp": dsp, "dsp.plot": dsp.plot, "dsp.explore": dsp.explore, "dsp.checks": dsp.checks}


@pytest.mark.parametrize("name", [*ALGORITHMS, "plot", "explore"])
def test_a_package_has_the_public_names_of_every_module(name):
    package = importlib.import_module(f"dspcourse.{name}")
    for found in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        module = importlib.import_module(found.name)
        for public in getattr(module, "__all__", []):
            owner = dsp if name in ALGORITHMS else package
            assert getattr(owner, public, None) is getattr(module, public), found.name


@pytest.mark.parametrize("prefix", PUBLIC)
def test_a_signature_is_short_enough_to_read(prefix):
    for name in PUBLIC[prefix].__all__:
        thing = getattr(PUBLIC[prefix], name)
        methods = [m for _, m in inspect.getmembers(thing, inspect.isfunction)]
        for function in methods if inspect.isclass(thing) else [thing]:
            assert "numpy." not in str(inspect.signature(function)), function.__qualname__
    assert len(str(inspect.signature(dsp.convolve))) < 60


@pytest.mark.parametrize("prefix", PUBLIC)
def test_an_editor_completes_every_name(prefix, tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    project = jedi.Project(ROOT / "lib")
    script = jedi.Script(f"import dspcourse as dsp\n{prefix}.", project=project)
    assert set(PUBLIC[prefix].__all__) <= {completion.name for completion in script.complete()}


def test_mypy_knows_every_name_and_no_other(tmp_path):
    names = [f"{prefix}.{name}" for prefix, module in PUBLIC.items() for name in module.__all__]
    program = tmp_path / "program.py"
    program.write_text("\n".join(["import dspcourse as dsp", *names, "dsp.convolv"]))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(program)]
    errors = subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout
    assert errors.count("error:") == 1 and 'no attribute "convolv"' in errors, errors


def test_the_command_prints_the_version():
    command = [sys.executable, "-m", "dspcourse", "--version"]
    assert subprocess.check_output(command, text=True).split() == ["dspcourse", dsp.__version__]
