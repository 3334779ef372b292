"""The ways to install agree with each other, and none of them hands out an answer."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXAM = "lib/dspcourse/publishing/exam"
NEED_THE_EXTRA = [ROOT / EXAM / "printing.py", ROOT / EXAM / "typst_math.py"]


def run(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def package_name(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


def test_the_conda_environment_lists_what_pyproject_does():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    expected = [*PROJECT["dependencies"], "python" + PROJECT["requires-python"], "pip", "-e ."]
    assert sorted(conda + pip["pip"]) == sorted([*expected, "notebook"])
    assert "notebook" in conda


def test_constraints_pin_every_dependency_to_a_plain_version():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if line[0] != "#"]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    assert set(map(package_name, wanted)) <= set(map(package_name, lines))
    assert set(PROJECT["optional-dependencies"]["exam"]) <= set(wanted)


@pytest.mark.parametrize(
    ("folders", "extras"),
    [(["lib", "solutions"], []), ([EXAM], ["exam"]), (["tests", "tools", "benchmarks"], ["dev"])],
)
def test_every_imported_library_is_declared(folders, extras):
    wanted = [r for extra in extras for r in PROJECT["optional-dependencies"][extra]]
    declared = {package_name(requirement) for requirement in PROJECT["dependencies"] + wanted}
    imported, providers = set(), packages_distributions()
    for path in (path for folder in folders for path in ROOT.glob(f"{folder}/**/*.py")):
        if path in NEED_THE_EXTRA and not extras:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    outside = imported - sys.stdlib_module_names - {"dspcourse", "solutions", *folders}
    assert {package_name(providers[module][0]) for module in outside} - declared == set()


def test_importing_the_library_loads_little_but_numpy():
    loaded = run(sys.executable, "-c", "import sys, dspcourse; print(*sys.modules)").split()
    heavy = {"matplotlib", "scipy", "nbgrader", "ipywidgets", "IPython", "soundfile", "schemdraw"}
    assert "numpy" in loaded
    assert not heavy & set(loaded)


@pytest.fixture
def repository(tmp_path):
    """The working tree, solutions and all, as a git repository of its own."""
    copy = tmp_path / "repository"
    for folder in ("lib", "course", "assignments", "solutions", "tests"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    for folder in (copy, copy / "course", copy / "lib" / "dspcourse"):
        (folder / "handout").mkdir()
        for name in ("edition.toml", "edition.lock", "handout/handout.json"):
            (folder / name).write_text("private")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", *command, cwd=copy)
    return copy


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_install_starts_outside_the_checkout_and_holds_no_answer(route, repository, tmp_path):
    source, site, home = f"git+{repository.as_uri()}", tmp_path / "site", tmp_path / "home"
    if route == "wheel":  # built from the source archive, which is thereby tested too
        run(sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, repository)
        [source] = tmp_path.glob("*.whl")
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source)
    shutil.rmtree(repository, ignore_errors=True)

    for path in filter(Path.is_file, site.rglob("*")):
        private = {"solutions", "answers", "edition.toml", "edition.lock", "handout"}
        assert not private & set(path.relative_to(site).parts)
        if path.suffix == ".ipynb":
            assert not re.search("BEGIN (SOLUTION|HIDDEN)", path.read_text(encoding="utf-8")), path

    home.mkdir()
    environment = {**os.environ, "PYTHONPATH": str(site), "JUPYTER_DATA_DIR": str(home / "data")}
    here = {"cwd": home, "env": environment}
    probe = (
        "import dspcourse as d; print(d.__file__, d.recording('ecg').fs, d.recording('music').fs)"
    )
    assert run(sys.executable, "-c", probe, **here).startswith(str(site))
    run(sys.executable, "-m", "dspcourse", "start", "--no-lab", **here)
    run(sys.executable, "-m", "dspcourse", "exam", "sampling", "--minutes", "2", **here)
    assert (home / "exam" / "paper-A.pdf").is_file()
    for pattern in ("course/*.ipynb", "assignments/*/*.ipynb"):
        copied = {path.name for path in (home / "dsp-course").glob(pattern)}
        assert copied == {path.name for path in ROOT.glob(pattern)}
