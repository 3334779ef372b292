import shutil

import pytest

from dspcourse.cli import main
from tests.publishing.student import term


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    root = tmp_path_factory.mktemp("instructor")
    term.publish_first(root / "course", root / "first")
    term.publish_correction(root / "course", root / "second")
    return root


@pytest.fixture(autouse=True)
def _home(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Run a command, and return what it printed."""

    def run(*arguments, code=0):
        capsys.readouterr()
        assert main([*map(str, arguments)]) == code, capsys.readouterr()
        return "".join(capsys.readouterr())

    return run


@pytest.fixture
def handout(published, tmp_path):
    return shutil.copytree(published / "first", tmp_path / "handout")


@pytest.fixture
def mine(handout, run, tmp_path):
    run("start", "--no-lab", "--from", "handout")
    return tmp_path / "dsp-course"


@pytest.fixture
def correct(published, handout):
    """Put the corrected hand-out in the place of the first."""
    return lambda: shutil.copytree(published / "second", handout, dirs_exist_ok=True)
