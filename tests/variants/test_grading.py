"""Each command follows a student's variant."""

import json
import re
import subprocess
import sys
import zipfile

import nbformat
import pytest

from dspcourse.cli import main
from dspcourse.grading.errors import BadCall
from dspcourse.grading.grade import grade
from dspcourse.grading.marking.proof import trials
from dspcourse.grading.notebook import published, vary
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import serialised
from dspcourse.grading.sample import answered
from tests.course.reading import ROOT
from tests.grading.toy import hand_in, table
from tests.variants import toy
from tools.variants import SECONDS, kernels_for


@pytest.fixture
def course(tmp_path):
    return toy.write_course(tmp_path / "course")


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def text(cell):
    return "".join(cell["source"])


def test_a_class_with_variants(course, tmp_path):
    def work(student):
        return toy.work(course, student)

    pasted, code = work(3), toy.code(course, 6)
    for exercise in ("rate", "peak"):
        pasted[exercise]["source"] = work(1)[exercise]["source"]
    mistyped = code[:7] + ("1" if code[7] == "0" else "0") + code[8:]
    members = {
        "own": work(1),
        "stripped": work(2).strip(),
        "pasted": pasted,
        "first": work(4),
        "second": work(4),
        "no-code": work(9).delete("variant-code"),
        "mistyped": work(6).edit("variant-code", source=mistyped),
        "no-task": work(7).delete("variant-code", "second"),
        "public": serialised(answered(load_source("toy", course).stages())),
        "lender": work(8),
        "code-removed": work(8).delete("variant-code"),
    }
    handed_in = hand_in(tmp_path / "in", {f"{name}.ipynb": w for name, w in members.items()})
    grade("toy", handed_in, out=(out := tmp_path / "out"), course=course)
    rows = table(out)
    assert {name: (row["score"], row["status"]) for name, row in rows.items()} == {
        "own": ("100", "graded"),
        "pasted": ("30", "graded"),
        **dict.fromkeys(["stripped", "no-code", "mistyped"], ("100", "repaired")),
        **dict.fromkeys(["first", "second", "no-task", "public"], ("", "needs_review")),
        **dict.fromkeys(["lender", "code-removed"], ("", "needs_review")),
    }
    assert "same variant as second" in rows["first"]["note"]
    assert "same variant as first" in rows["second"]["note"]
    assert "no variant code" in rows["public"]["note"]

    def feedback(student):
        return (out / "feedback" / student / "toy" / "toy.html").read_text()

    assert "second" not in feedback("first") and "Worked solution" not in feedback("own")
    formgrader = (out / "autograded" / "own" / "toy" / "toy.ipynb").read_text()
    assert json.dumps(text(members["own"]["second"])) in formgrader
    own_fingerprint = text(members["own"]["rate-1"]).split('"')[1]
    assert own_fingerprint in feedback("own")

    grade("toy", handed_in, out=out, course=course, solutions=True)
    assert text(work(3)["rate"]).splitlines()[0] in feedback("pasted")
    assert "Worked solution" not in feedback("first") + feedback("public")
    assert "log.fs" not in feedback("own")


def test_a_permitted_pair_is_cleared_but_not_a_later_copy(course, tmp_path, capsys):
    out, work = tmp_path / "out", toy.work(course, 1)

    def statuses(*students):
        if students:
            handed_in = hand_in(tmp_path / "in", {f"{name}.ipynb": work for name in students})
            grade("toy", handed_in, out=out, course=course)
        return [row["status"] for row in table(out).values()]

    def adjust(*arguments):
        return main(["adjust", "toy", *arguments, "--out", str(out)])

    assert statuses("a1", "b2") == ["needs_review"] * 2
    assert adjust("a1", "--accept") == 0 and statuses() == ["graded"] * 2
    assert "100 of 100" in (out / "feedback" / "b2" / "toy" / "toy.html").read_text()
    work.add("# handed in again", after="rate")
    assert statuses("a1", "b2") == ["graded"] * 2
    assert adjust("b2", "--undo") == 0 and statuses() == ["needs_review"] * 2
    assert adjust("b2", "--undo") == adjust("a11", "--accept") == 2
    assert "did you mean a1" in capsys.readouterr().err
    adjust("B2", "--accept")
    assert statuses("c3") == ["needs_review"] * 3


def test_the_editions_due_date_and_late_rule_apply(course, tmp_path):
    rules = 'timezone = "Europe/Paris"\n[late]\npercent_per_day = 10\n[[units]]\n'
    edit(course / "edition.toml", "[[units]]\n", rules + "due = 2027-02-05T23:59:00\n")
    members = {}
    for n, time in enumerate(["02-05 22:59", "02-05 23:00", "02-07 12:00", "03-01 00:00"], 1):
        members[f"s{n}/toy/toy.ipynb"] = toy.work(course, n)
        members[f"s{n}/toy/timestamp.txt"] = f"2027-{time}:00.000000 UTC".encode()

    def scores():
        rows = grade("toy", hand_in(tmp_path / "in", members), out=tmp_path / "out", course=course)
        return [row.score for row in rows]

    assert scores() == [100, 90, 80, 0]
    edit(course / "edition.toml", "due =", "# due =")
    assert scores() == [100] * 4


def test_the_sample_class_and_the_key(course, tmp_path, capsys):
    options = ["--course", str(course)]
    assert main(["sample", "toy", str(tmp_path / "class"), *options]) == 0
    rows = grade("toy", tmp_path / "class" / "submissions", out=tmp_path / "out", course=course)
    scores = {row.student[-2:]: row.score for row in rows}
    assert [scores[n] for n in ("01", "02", "05", "11", "12")] == [100, None, 100, None, 30]

    code = toy.code(course, 1)
    assert main(["key", "toy", code.upper(), "--out", str(tmp_path), *options]) == 0
    key = nbformat.read(tmp_path / f"key-toy-{code}" / "toy.ipynb", 4)
    nbformat.validate(key)
    assert text(toy.work(course, 1)["rate"]).splitlines()[-1] in key.cells[8].source
    assert len([*(tmp_path / f"key-toy-{code}").glob("mysteries/*")]) == 1
    assert main(["key", "toy", "0000-000000-000000", *options]) == 2
    assert "not a variant code" in capsys.readouterr().err


def test_gradescope_follows_the_variant(course, tmp_path):
    assert main(["gradescope", "toy", "--out", str(tmp_path), "--course", str(course)]) == 0
    with zipfile.ZipFile(tmp_path / "autograder-toy.zip") as archive:
        everything = b"".join(map(archive.read, archive.namelist()))
        assert toy.SECRET.encode() not in everything and b"# Twice" not in archive.read(
            "assignment.json"
        )
        archive.extractall(tmp_path / "root" / "source")
    hand_in(tmp_path / "root" / "submission", {"toy.ipynb": toy.work(course, 2)})
    subprocess.run(
        [sys.executable, "-m", "dspcourse.grading.autograder", tmp_path / "root"], check=True
    )
    results = json.loads((tmp_path / "root" / "results" / "results.json").read_text())
    assert sum(test["score"] for test in results["tests"]) == 100
    assert toy.code(course, 2) in results["output"]


def test_the_versions_differ_and_depend_on_the_secret_alone(course):
    def tasks():
        return [v[6].released for v in load_source("toy", course).pool.versions["rate"]]

    before = tasks()
    assert len(set(before)) == 24
    edit(course / "solutions" / "variants" / "toy.py", "integer(2, 99)", "integer(2, 999)")
    edit(course / "solutions" / "toy" / "toy.ipynb", "the rate'", "the lowest rate'")
    assert tasks() == before
    edit(course / "edition.toml", "0123", "3210")
    assert tasks() != before


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("edition.toml", "0123", "3210", "the secret in edition.toml has changed"),
        ("edition.toml", "variants = true", "variants = false", "`variants`"),
        ("solutions/variants/toy.py", "band = 10 *", "band = 5 *", "other numbers for rate"),
        ("solutions/variants/toy.py", "(2, 99)", "(3, 99)", "other numbers for peak"),
        ("solutions/variants/toy.py", "Twice", "Double", None),
        ("solutions/toy/toy.ipynb", "The band ends", "The 2 bands end", None),
    ],
)
def test_after_publishing_only_a_change_of_numbers_is_refused(course, file, old, new, cause):
    published.record([load_source("toy", course)])
    assert published.is_proved(load_source("toy", course))
    edit(course / file, old, new)
    if cause:
        with pytest.raises(BadCall, match=cause):
            load_source("toy", course)
    else:
        assert load_source("toy", course).pool.versions


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"4,000"', '"4,001"', "'4,001' is not in the exercise"),
        ('@varies("rate"', '@varies("rte"', "no exercise 'rte'; the answer cells are double, rate"),
        ("(100, 399)", "(100, 110)", "11 different versions, not 24"),
        ('"the band"', '"the bend"', "no mistake with the words"),
        ('{"logged"', '{"loged"', "no check.matches in the exercise is about 'loged'"),
        ("band = 10", "band = ten", "toy.py, line 8: NameError"),
    ],
)
def test_a_slip_in_a_generator_is_named(course, old, new, message):
    edit(course / "solutions" / "variants" / "toy.py", old, new)
    with pytest.raises(BadCall, match=message):
        load_source("toy", course)


def test_the_manuals_example_draws_versions(tmp_path):
    manual = (ROOT / "docs" / "variants.md").read_text(encoding="utf-8")
    course = toy.write_course(tmp_path, generators=re.search(r"(?s)```python\n(.*?)```", manual)[1])
    with kernels_for(source := load_source("toy", course)) as launch:
        assert [f for trial in trials(source, 1) for f in trial.faults(launch, SECONDS)] == []
    assert len(source.drawn["rate"]) == 24


def test_the_proof_finds_a_wrong_solution_and_a_wrong_answer_that_passes(course):
    edit(course / "solutions" / "variants" / "toy.py", '"8000": 2 * band', '"8000": 3 * band')
    edit(course / "solutions" / "variants" / "toy.py", "{str(height): 1}", "{}")
    with kernels_for(source := load_source("toy", course)) as launch:
        first, second = [f for trial in trials(source, 1) for f in trial.faults(launch, SECONDS)]
    assert "toy/rate, version 0: the solution fails rate-1" in first
    assert "toy/peak, version 0: a wrong answer earns full marks" in second


def test_without_confirmation_every_value_passes_the_visible_test_but_not_grading(course, tmp_path):
    edit(course / "edition.toml", "confirm_answers = true", "confirm_answers = false")
    guess = toy.work(course, 1).edit("rate", source="rate = 1")
    shown = text(guess["rate-1"])
    assert "matches" not in guess.text() and "sampling/nyquist-rate" in shown
    exec(f"from dspcourse import checks as check\nrate = 1\n{shown}")
    members = {"guess.ipynb": guess, "right.ipynb": toy.work(course, 2)}
    rows = grade("toy", hand_in(tmp_path / "in", members), out=tmp_path / "out", course=course)
    assert [(row.score, row.status) for row in rows] == [(80, "graded"), (100, "graded")]


@pytest.mark.parametrize(
    ("source", "result"),
    [
        (r"300, 1300, 300.5, 1,300, x300, 0.300, 3000, \,300\,t, 300.", None),
        ("[1, 300, 2]", "[1, 7, 2]"),
        ("300 7 fs offset", "7 8 rate offset"),
    ],
)
def test_only_whole_numbers_and_words_change_and_only_once(source, result):
    result = result or r"7, 1300, 300.5, 1,300, x300, 0.300, 3000, \,7\,t, 7."
    assert vary.changed(source, {"300": 7, "7": 8, "fs": "rate"}) == result
