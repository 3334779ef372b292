"""Reading a hand-out, in the forms in which students get it."""

import json
import shutil
import zipfile

import pytest

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.pool import codes_in
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised
from dspcourse.publishing.handout import read_handout
from dspcourse.publishing.publish import publish
from tests.variants import toy

NOTEBOOK = "assignments/toy/toy.ipynb"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = toy.write_course(tmp_path_factory.mktemp("course"), generators=toy.FEW_GENERATORS)
    publish(folder, folder / "handout")
    return folder


@pytest.fixture
def copy(course, tmp_path):
    return shutil.copytree(course / "handout", tmp_path / "copy")


def test_a_student_gets_the_notebook_and_signals_that_grading_expects(course):
    source, handout = load_source("toy", course), read_handout(course / "handout")
    for code in (toy.code(course, student) for student in range(5)):
        expected = source.files_for(code) | {"toy.ipynb": serialised(source.stages(code).student)}
        found = handout.student_files("toy", code)
        assert found == {f"assignments/toy/{name}": data for name, data in expected.items()}
        assert sum(name.endswith(".npz") for name in found) == 1


def test_without_a_code_a_new_one_is_drawn_and_a_foreign_one_is_refused(course):
    handout = read_handout(course / "handout")
    codes = codes_in(handout.student_files("toy")[NOTEBOOK].decode() for _ in range(3))
    assert len(codes) == 3
    assert all(map(load_source("toy", course).pool.owns, codes))
    with pytest.raises(BadCall, match="not a variant code of toy"):
        handout.student_files("toy", "0000-000000-000000")


@pytest.mark.parametrize("top", ["", "week 3/", "week 3\\"])
def test_a_zip_reads_like_its_folder(course, tmp_path, top):
    with zipfile.ZipFile(path := tmp_path / "download", "w") as archive:
        for name, data in files.read_tree(course / "handout").items():
            archive.writestr(top + name, data)
        archive.writestr("__MACOSX/handout.json", "")
    assert read_handout(path) == read_handout(course / "handout") == read_handout(course)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(BadCall, match="download the hand-out again"):
        read_handout(path)


def test_a_changed_or_missing_file_is_named(copy):
    (copy / NOTEBOOK).write_text("{}")
    with pytest.raises(BadCall, match=f"{NOTEBOOK} has been changed"):
        read_handout(copy)
    (copy / NOTEBOOK).unlink()
    with pytest.raises(BadCall, match=f"{NOTEBOOK} is missing"):
        read_handout(copy)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "newer dspcourse"),
        ({"format": "1"}, "damaged"),
        ({"title": None}, "damaged"),
        ({"wheel": "../other.whl"}, "damaged"),
        ({"units": [{"name": "other", "due": None}]}, "damaged"),
        ({"units": [{"name": "toy", "due": "2027-02-05T12:00:00"}]}, "damaged"),
        *(
            ({"units": [], "files": {name: "0"}}, "damaged")
            for name in ("course/../../x", "/x", "course/..\\x", "course/C:x", ".git/config")
        ),
    ],
)
def test_a_damaged_or_newer_manifest_is_refused(copy, change, message):
    path = copy / "handout.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(BadCall, match=message):
        read_handout(copy)


def test_what_is_no_handout_is_refused(course, tmp_path):
    for path, message in [(tmp_path, "has no handout.json"), (tmp_path / "x", "no hand-out at")]:
        with pytest.raises(BadCall, match=message):
            read_handout(path)
    for name in "ab":
        shutil.copytree(course / "handout", tmp_path / name)
    with pytest.raises(BadCall, match=r"several hand-outs \(a/, b/\)"):
        read_handout(tmp_path)
