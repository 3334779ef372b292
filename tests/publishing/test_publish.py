"""`dspcourse publish` on the toy edition: its proof, its search for leaks, and its folder."""

import io
import itertools
import json
import os
import shutil
import zipfile

import nbformat
import pytest

from dspcourse.cli import main
from dspcourse.grading import files
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised
from dspcourse.publishing import publish as publishing
from dspcourse.publishing import wheel
from dspcourse.publishing.folder import Folder
from dspcourse.publishing.handout import read_handout
from tests.variants import toy

SOURCE = "solutions/toy/toy.ipynb"
LONG_WORKING = "Twice {band} Hz, since a band that ends there is sampled at double its last tone."


@pytest.fixture(scope="module", autouse=True)
def small_library():
    """Searching the real one takes a second each time: test_editions.py does that."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wheel, "library_files", lambda: {"__init__.py": b"VERSION = 1"})
        yield


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    generators = toy.FEW_GENERATORS.replace("Twice {band} Hz.", LONG_WORKING)
    folder = toy.write_course(tmp_path_factory.mktemp("course"), generators=generators)
    assert main(["publish", "--course", str(folder)]) == 0
    return folder


@pytest.fixture
def course(original, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(original, tmp_path / "clone"))
    return tmp_path / "clone"


@pytest.fixture
def unproved(monkeypatch):
    """For tests of other things, which need not wait for kernels."""
    monkeypatch.setattr(publishing, "_faults", lambda source: [])


def everything(folder):
    paths = (p for p in folder.rglob("*") if "__pycache__" not in p.parts)
    return {p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in paths}


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def refusal(course, capsys, *options):
    """The message of a call that fails and changes nothing."""
    before = everything(course)
    assert main(["publish", *options]) == 2
    assert everything(course) == before
    return capsys.readouterr().err


def add_second_unit(course):
    files.write(course / "solutions/second/second.ipynb", (course / SOURCE).read_bytes())
    files.write(course / "edition.toml", toy.EDITION + '[[units]]\nname = "second"\n')


def test_publishing_again_gives_the_same_bytes_and_proves_nothing(course, monkeypatch):
    before = everything(course)
    monkeypatch.setattr(publishing, "trials", lambda source: pytest.fail("proved again"))
    assert main(["publish"]) == 0
    assert everything(course) == before
    shutil.rmtree(course / "handout")
    assert main(["publish"]) == 0
    assert everything(course) == before


def test_a_correction_changes_nobodys_numbers(course):
    code = toy.code(course, 1)
    before = read_handout(course).student_files("toy", code)
    edit(course / SOURCE, "The band ends at", "The band stops at")
    assert main(["publish"]) == 0
    after = read_handout(course).student_files("toy", code)
    assert after != before
    assert after == {n: d.replace(b"band ends at", b"band stops at") for n, d in before.items()}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"8000": 2 * band', '"8000": 3 * band', "toy/rate, version 0: the solution fails rate-1"),
        ('[f"rate = {band}"]', '[f"rate = {2 * band}"]', "a wrong answer earns full marks"),
    ],
)
def test_a_failed_proof_writes_nothing(course, capsys, old, new, message):
    edit(course / "solutions/variants/toy.py", old, new)
    assert message in refusal(course, capsys)


def test_a_unit_without_variants_is_proved_too(course, capsys):
    add_second_unit(course)
    edit(course / "solutions/second/second.ipynb", "logged = 1000", "logged = 999")
    assert "second/peak: the solution fails peak-1" in refusal(course, capsys)


def private_texts(course):
    source = load_source("toy", course)
    cells = source.assignment({"rate": 1, "peak": 1}).cells
    rate = next(cell for cell in cells if cell.id == "rate")
    generators = (course / "solutions/variants/toy.py").read_text()
    return {
        "the edition's secret": toy.EDITION,
        "the solution of toy/rate": rate.solved.splitlines()[-2].replace(" ", ""),
        "the hidden test toy/peak-2": "    assert logged  ==  log.fs",
        "the working of toy/rate": source.drawn["rate"][2].version.working.replace(", ", ",\n# "),
        "a generator from solutions/variants/toy.py": generators[generators.index("def peak") :],
    }


@pytest.mark.parametrize("form", ["utf-8", "utf-16", "zip", "json"])
def test_private_text_in_a_file_beside_an_assignment_stops_it(course, capsys, form):
    texts = private_texts(course)
    for number, text in enumerate(texts.values()):
        data = json.dumps({"notes": [text]}).encode() if form == "json" else text.encode()
        if form == "zip":
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("inner", text)
            data = packed.getvalue()
        files.write(
            course / f"solutions/toy/{number}", text.encode(form) if "utf" in form else data
        )
    message = refusal(course, capsys).replace("/inner", "")
    for number, what in enumerate(texts):
        assert f"assignments/toy/{number} holds {what}" in message


def test_the_wheel_the_pool_and_added_files_are_searched_too(course, capsys, monkeypatch):
    texts = private_texts(course)
    library = wheel.library_files() | {"notes.py": texts["the edition's secret"].encode()}
    monkeypatch.setattr(wheel, "library_files", lambda: library)
    notebook = toy.source()
    notebook.cells[0].source += "\n\n" + texts["the working of toy/rate"]
    files.write(course / SOURCE, serialised(notebook))
    shutil.copy(course / "solutions/variants/toy.py", course / "handout" / "extra.txt")
    message = refusal(course, capsys)
    assert ".whl/dspcourse/notes.py holds the edition's secret" in message
    assert "toy/pool.json holds the working of toy/rate" in message
    assert "extra.txt holds a generator" in message


def test_a_hidden_test_with_misspelt_markers_stops_it(course, capsys):
    edit(course / SOURCE, "HIDDEN TESTS", "HIDDEN TEST")
    assert "pool.json holds a line that marks a solution" in refusal(course, capsys)


def test_the_handout_holds_no_answer_by_a_plain_search(course):
    source = load_source("toy", course)
    text = (course / "handout/assignments/toy/pool.json").read_text()
    assert "check.matches" in text
    hidden = [line for test in source.fixed.tests for line in test.hidden_lines]
    answers = [drawn.version.working[:14] for drawn in source.drawn["rate"]]
    assert "assert logged == log.fs" in hidden
    assert [
        t for t in [*hidden, *answers, "rate = ", toy.SECRET] if json.dumps(t)[1:-1] in text
    ] == []


def test_without_variants_the_notebook_itself_is_handed_out(course, unproved):
    (course / "edition.lock").unlink()
    edit(course / "edition.toml", "variants = true", "variants = false")
    assert main(["publish"]) == 0
    assert sorted(os.listdir(course / "handout/assignments/toy")) == ["rate.txt", "toy.ipynb"]
    data = read_handout(course).student_files("toy")["assignments/toy/toy.ipynb"]
    assert b"4,000 Hz" in data and b"variant code" not in data


def test_withdrawing_is_announced_and_removes_only_the_handouts_files(course, capsys, unproved):
    add_second_unit(course)
    own = {".git/HEAD": b"ref", "syllabus.txt": b"Mondays", "assignments/second/tips.txt": b"Go"}
    assert main(["publish"]) == 0
    assert "second (new)" in capsys.readouterr().out
    for name, data in own.items():
        files.write(course / "handout" / name, data)
    (course / "handout/course/00-start-here.ipynb").write_text("{}")
    assert main(["publish", "--through", "toy"]) == 0
    printed = capsys.readouterr()
    assert "withdraws second" in printed.err
    assert "replaces course/00-start-here.ipynb" in printed.err
    assert "syllabus.txt" in printed.out
    found = everything(course / "handout")
    assert own.items() <= found.items()
    assert "assignments/second/second.ipynb" not in found
    assert [*read_handout(course).units] == ["toy"]

    files.write(course / "handout/assignments/second/second.ipynb", "mine")
    assert "second.ipynb is not from a hand-out" in refusal(course, capsys)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "."], "is not a hand-out"),
        (["--out", "edition.toml"], "is a file"),
        (["--out", "solutions/toy/out"], "cannot be in it"),
        (["--through", "tyo"], "the units are: toy"),
        (["--course", "solutions"], "run `dspcourse init`"),
    ],
)
def test_a_wrong_call_writes_nothing(course, capsys, options, message):
    assert message in refusal(course, capsys, *options)


def test_a_new_git_repository_is_a_place_for_a_handout(course):
    files.write(course / "site/.git/HEAD", "ref")
    assert main(["publish", "--out", "site"]) == 0
    expected = everything(course / "handout") | {".git": False, ".git/HEAD": b"ref"}
    assert everything(course / "site") == expected


@pytest.mark.parametrize("is_first", [False, True])
def test_a_run_that_stops_at_any_step_leaves_a_whole_handout(course, unproved, is_first):
    add_second_unit(course)
    assert main(["publish"]) == 0
    edit(course / SOURCE, "The band ends at", "The band stops at")
    assert main(["publish", "--through", "toy", "--out", "new"]) == 0
    old, new = read_handout(course / "handout"), read_handout(course / "new")
    contents = {name: data for name, data in everything(course / "new").items() if data}

    for steps in itertools.count():
        out, left = course / f"out-{steps}", iter(range(steps))
        if not is_first:
            shutil.copytree(course / "handout", out)

        def limited(call, left=left):
            def step(*args, **options):
                if next(left, None) is None:  # so does every later step: nothing is tidied up
                    raise KeyboardInterrupt
                return call(*args, **options)

            return step

        with pytest.MonkeyPatch.context() as patch:
            for name in ("replace", "unlink"):
                patch.setattr(os, name, limited(getattr(os, name)))
            try:
                Folder(out).write(contents)
                break
            except KeyboardInterrupt:
                pass
        if not is_first:
            assert read_handout(out) in (old, new)
        assert Folder(out).additions(contents) == {}
        Folder(out).write(contents)
        assert everything(out) == everything(course / "new")
        shutil.rmtree(out)
    assert steps > 10


def test_a_title_stays_text_and_the_notebooks_are_valid(course):
    edit(course / "edition.toml", "Toy course", "<b>DSP</b> [x](y.md) {1}")
    edit(course / "edition.toml", 'name = "toy"', 'name = "toy"\ndue = 2027-02-05T12:00:00')
    assert main(["publish"]) == 0
    readme = (course / "handout/README.md").read_text(encoding="utf-8")
    assert readme.startswith("# &#60;b&#62;DSP&#60;/b&#62; &#91;x&#93;(y.md) {1}\n")
    assert "| toy | 2027-02-05 12:00 (UTC) |" in readme
    for path in (course / "handout").rglob("*.ipynb"):
        nbformat.validate(json.loads(path.read_bytes()))
