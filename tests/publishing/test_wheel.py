"""The wheel in a hand-out installs with pip, and can itself publish."""

import hashlib
import importlib.metadata
import os
import subprocess
import sys

import pytest

from dspcourse.publishing import wheel
from dspcourse.publishing.handout import library_digest
from tests.test_packaging import PROJECT, run


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (folder / wheel.NAME).write_bytes(wheel.build_wheel())
    options = ["--no-deps", "--no-index", "--no-compile", "--target", folder / "site"]
    run(sys.executable, "-m", "pip", "install", *options, folder / wheel.NAME)
    return folder / "site"


@pytest.fixture
def student(site, tmp_path):
    environment = {"PYTHONPATH": str(site), "JUPYTER_DATA_DIR": str(tmp_path / "data")}
    return {"cwd": tmp_path, "env": os.environ | environment}


def test_it_declares_what_the_project_does_and_holds_only_the_outline(site):
    [installed] = importlib.metadata.distributions(path=[str(site)])
    assert installed.requires == PROJECT["dependencies"]
    assert {point.name: point.value for point in installed.entry_points} == PROJECT["scripts"]
    material = [path.name for path in (site / "dspcourse/material").rglob("*")]
    assert material == ["course", "outline.toml"]


def test_its_install_practises_and_builds_the_same_wheel(site, student):
    probe = (
        "import dspcourse as d, dspcourse.publishing.wheel as w, dspcourse.publishing.handout as h;"
        "print(d.__file__.startswith(%r), h.library_digest(), h.digest(w.build_wheel()),"
        "d.practice.problem('sampling/nyquist-rate').lesson, d.recording('ecg').fs > 0)"
    )
    packed = hashlib.sha256((site.parent / wheel.NAME).read_bytes()).hexdigest()
    printed = run(sys.executable, "-c", probe % str(site), **student)
    assert printed.split() == ["True", library_digest(), packed, "03", "True"]


def test_start_without_a_handout_says_what_to_do(student):
    command = [sys.executable, "-m", "dspcourse", "start", "--no-lab"]
    done = subprocess.run(command, capture_output=True, text=True, **student)
    assert (done.returncode, "--from" in done.stderr) == (2, True)
    assert not (student["cwd"] / "dsp-course").exists()
