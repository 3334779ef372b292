"""The section of the class report, from `grade` to the page."""

import json
import random
import re
import shutil

import pytest

from dspcourse.cli import main
from dspcourse.grading.copies.evidence import Piece
from dspcourse.grading.copies.unusual import similar_code
from dspcourse.grading.grade import grade
from dspcourse.grading.reports import copy_report, pages
from tests.copies import corpus, disguises
from tests.copies.test_code import NOTHING, invented
from tests.grading import toy
from tests.variants import toy as varied

DENSITY = corpus.own("fft.density")
SCRIPT = "</pre><script>alert(1)</script>"


def section(out):
    page = (out / "report-toy.html").read_text(encoding="utf-8")
    return page[page.index("Possible copies") : page.index("<h2>Everybody")]


def words(html):
    return " ".join(re.sub("<[^>]*>", "", html).split())


def export(out):
    options = ["--format", "blackboard", "--output", str(out.parent / "upload.csv")]
    assert main(["export", "toy", "--out", str(out), *options]) == 0


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """A class without an edition, whose course has gone since."""
    root = tmp_path_factory.mktemp("copies")
    course = toy.write_course(root / "course")
    lesson = {"cells": [{"cell_type": "code", "source": DENSITY[18]}]}
    toy.hand_in(course / "course", {"01.ipynb": json.dumps(lesson).encode(), "02.ipynb": b"{"})
    added = {
        "lender": DENSITY[9],
        "copier": f"{disguises.everything(DENSITY[9])}  # {SCRIPT}",
        "reader1": DENSITY[18],
        "reader2": DENSITY[18],
    }
    members = {f"{s}.ipynb": toy.Work().add(code, after="energy") for s, code in added.items()}
    grade("toy", toy.hand_in(root / "in", members), out=root / "out", course=course)
    shutil.rmtree(course)
    return root / "out"


@pytest.fixture
def out(graded, tmp_path):
    return shutil.copytree(graded, tmp_path / "out")


def test_a_copy_in_an_added_cell_is_shown_and_changes_nothing_else(out):
    shown = section(out)
    assert re.search("(copier and lender|lender and copier). Unusual code", words(shown))
    assert "reader" not in shown
    assert "<mark>    positions = np.arange(0, len(x) - nw + 1, hop)</mark>" in shown
    assert "<script" not in shown and "&lt;script&gt;" in shown
    rows = toy.table(out).values()
    assert {(row["score"], row["status"], row["note"]) for row in rows} == {("100", "graded", "")}
    feedback = (out / "feedback" / "copier" / "toy" / "toy.html").read_text(encoding="utf-8")
    assert "lender" not in feedback and "Unusual" not in feedback


def test_it_is_worked_out_again_only_when_need_be(out, monkeypatch):
    before, calls, search = section(out), [], copy_report.findings
    monkeypatch.setattr(copy_report, "findings", lambda *a: calls.append(1) or search(*a))
    toy.mark_by_hand(out, "copier", {"rate-1": 3})
    export(out)
    assert section(out) == before and not calls
    (out / "results" / "toy" / "copies" / "report.json").write_text("[")
    export(out)
    assert section(out) == before and calls == [1]
    (out / "results" / "toy" / "lender.json").unlink()
    export(out)
    assert "None found" in section(out)


@pytest.mark.parametrize(
    ("text", "message"),
    [(None, "graded without one"), ("{", "is damaged"), ('{"format": 2}', "a later dspcourse")],
)
def test_a_folder_without_the_known_code_still_opens(out, text, message):
    path = out / "results" / "toy" / "copies" / "known.json"
    path.write_text(text) if text else path.unlink()
    export(out)
    assert message in section(out) and "dspcourse grade" in section(out)


def test_a_class_with_variants(tmp_path):
    course = varied.write_course(tmp_path / "course")
    members = {s: varied.work(course, n) for s, n in {"own": 1, "pasted": 3, "public": 2}.items()}
    members |= {"first": varied.work(course, 4), "second": varied.work(course, 4)}
    members["pasted"]["peak"]["source"] = members["own"]["peak"]["source"]
    rate = int("".join(members["own"]["rate"]["source"]).split()[-1])
    members["pasted"]["rate"]["source"] = f"band = {rate / 2}\nrate = 2 * band"
    members["public"].edit("rate", source="rate = 8e3").edit("peak", source="logged = 1000")
    handed_in = toy.hand_in(tmp_path / "in", {f"{s}.ipynb": w for s, w in members.items()})
    grade("toy", handed_in, out=(out := tmp_path / "out"), course=course)
    shown = words(section(out))
    assert f"first and second. Both have the variant code {varied.code(course, 4)}" in shown
    assert "pasted and own. The variant of own fits 2 answers" in shown
    assert "public. 2 answers lose under this variant, and are the public answers" in shown
    assert [toy.table(out)["pasted"][key] for key in ("score", "status")] == ["30", "graded"]
    assert main(["adjust", "toy", "first", "--accept", "--out", str(out)]) == 0
    assert "first" not in words(section(out)) and "pasted and own" in words(section(out))


def test_the_page_stays_small_for_a_ring_of_300():
    rng, students = random.Random(4), [f"student{n:03}" for n in range(300)]
    ring = [invented(rng, 3) + "\n# a long cell" * 200 for _ in range(3)]
    pieces = {s: [Piece("", code) for code in [*ring, invented(rng, 1)]] for s in students}
    copies = copy_report.arranged(similar_code(pieces, NOTHING))
    (group,) = copies["groups"]
    assert group["students"] == students and len(group["cases"]) == 299
    template = pages._templates().get_template("copies.html")
    assert (
        len(template.render(copies=copies, by_student=dict.fromkeys(students), link=str)) < 80_000
    )
