"""Folders and the zips of four systems, recognised by their names alone."""

import zipfile
from datetime import datetime

import pytest

from dspcourse.grading import limits
from dspcourse.grading.errors import BadCall
from dspcourse.grading.grade import grade
from dspcourse.grading.submissions import lms_names
from tests.grading import toy
from tests.grading.toy import Work, scores, untouched

CLUTTER = {
    "__MACOSX/._toy.ipynb": b"\0",
    ".DS_Store": b"\0",
    ".ipynb_checkpoints/toy-checkpoint.ipynb": b"{}",
}


def half():
    return Work(energy=None)


def test_canvas(run):
    rows = run(
        {
            "astudent_1001_5009_toy-1.ipynb": Work(),
            "astudent_1001_999_toy.ipynb": untouched(),
            "astudent_1001_5010_toy.pdf": b"%PDF",
            "astudent_LATE_1002_5002_my_2_3_toy.ipynb": half(),
            "bstudent_1003_text.html": b"<p>sorry",
            "cstudent_1004_5003_toy.ipynb": Work(),
            "cstudent_1004_5004_toy-1.ipynb": bytes(Work())[:99],
            "LATE_anon_x7Yq_5005_toy.ipynb": Work(),
            **CLUTTER,
        },
        "submissions.zip",
    )
    assert scores(rows) == {
        "astudent_1001": "100",
        "astudent_1002": "50",
        "bstudent_1003": "",
        "cstudent_1004": "",
        "anon_x7Yq": "100",
    }
    assert [student for student in rows if "marks it late" in rows[student]["note"]] == [
        "anon_x7Yq",
        "astudent_1002",
    ]


def test_canvas_files_were_handed_in_together(run):
    rows = run(
        {
            "a_1_1_toy.ipynb": Work(),
            "a_1_2_toy-1.ipynb": untouched(),
            "b_2_3_toy.ipynb": untouched(),
            "b_2_4_toy.zip": toy.zipped({"toy.ipynb": Work()}),
            "c_3_5_both.zip": toy.zipped({"x.ipynb": Work(), "y.ipynb": half()}),
            "d_4_6_mine.ipynb": Work(),
            "d_4_7_original.ipynb": untouched(),
            "e_5_8_toy.ipynb": Work(),
            "e_5_9_toy-draft.ipynb": half(),
            "f_6_10_toy.ipynb": Work(),
            "f_6_11_toy-1.ipynb": half(),
        },
        "x.zip",
    )
    expected = {"a_1": "100", "b_2": "100", "c_3": "", "d_4": "100", "e_5": "", "f_6": ""}
    assert scores(rows) == expected
    assert "differ" in rows["e_5"]["note"] and "differ" in rows["f_6"]["note"]
    assert rows["d_4"]["note"] == "graded mine.ipynb, of 2 notebooks"


def test_no_folder_name_hides_a_students_work(run, course):
    toy.write_course(course, unit="other")
    members = {
        "a/toy/toy.ipynb": untouched(),
        "a/my work/final.ipynb": Work(),
        "b/other/toy.ipynb": Work(),
        "C_3_assignsubmission_file/other/final.ipynb": Work(),
        "D_4_assignsubmission_file/.ipynb_checkpoints/toy-checkpoint.ipynb": Work(),
        "e/": b"",
        "f/toy/toy.ipynb": Work(),
        "f/toy/timestamp.txt": b"0001-01-01 00:00 +0500",
    }
    expected = {"a": "100", "b": "100", "C_3": "100", "D_4": "", "e": "", "f": "100"}
    assert scores(run(members, "x.zip")) == expected


def test_another_assignments_download_is_refused_before_it_replaces_anything(run, out):
    run({"s0.ipynb": Work()})
    wrong = {f"s{n}.ipynb": b'{"cells": []}' for n in range(5)}
    with pytest.raises(BadCall, match="is the toy assignment"):
        run(wrong, "x.zip")
    assert scores(toy.table(out)) == {"s0": "100"}
    assert len(run({**wrong, "z.ipynb": Work()}, "x.zip")) == 6


@pytest.mark.parametrize("joint", ["_", "_/", "/"])
def test_moodle(run, joint):
    rows = run(
        {
            f"Student Ä_2001_assignsubmission_file{joint}toy.ipynb": Work(),
            f"Student Ä_2001_assignsubmission_onlinetext{joint}onlinetext.html": b"<p>hi",
            f"Student Ä_2002_assignsubmission_file{joint}toy.ipynb": half(),
            **CLUTTER,
        },
        "course-hw.zip",
    )
    assert scores(rows) == {"Student_Ä_2001": "100", "Student_Ä_2002": "50"}


def test_blackboard(run):
    receipt = b"Name: Student A (s_01)\nAssignment: HW_1\n"
    rows = run(
        {
            "HW_1_s_01_attempt_2026-03-05-14-30-00_toy.ipynb": Work(),
            "HW_1_s_01_attempt_2026-03-05-14-30-00.txt": receipt,
            "HW_1_s_01_attempt_2026-03-04-23-00-00_toy.ipynb": untouched(),
            "HW_1_s_02_attempt_2026-03-05-09-00-00_toy.ipynb": half(),
            "HW_1_s_03_attempt_2026-03-05-09-00-00.txt": b"Name: Student C (s_03)\n",
        },
        "gradebook.zip",
    )
    assert scores(rows) == {"s_01": "100", "s_02": "50", "s_03": ""}
    assert "latest of 2" in rows["s_01"]["note"]


@pytest.mark.parametrize("joint", [" - ", "/"])
def test_brightspace(run, joint):
    rows = run(
        {
            f"3001-4001 - Student A - Mar 5, 2026 105 PM{joint}toy - draft.ipynb": untouched(),
            f"3001-4001 - Student A - Mar 5, 2026 230 PM{joint}toy - final.ipynb": Work(),
            f"3002-4001 - Student A - Mar 5, 2026 1230 AM{joint}toy.ipynb": half(),
            "index.html": b"<html>",
        },
        "download.zip",
    )
    assert scores(rows) == {"Student_A_3001": "100", "Student_A_3002": "50"}


@pytest.mark.parametrize(
    ("text", "hour", "minute"), [("105 PM", 13, 5), ("1205 AM", 0, 5), ("1205 PM", 12, 5)]
)
def test_brightspace_times(text, hour, minute):
    origin = lms_names.parse(f"1-2 - Student A-B - Mar 5, 2026 {text} - a.ipynb")
    assert (origin.name, origin.time) == ("Student A-B", datetime(2026, 3, 5, hour, minute))


@pytest.mark.parametrize(
    ("middle", "name", "login"),
    [
        ("N0123456 - Jo Doe- 5 March, 2026 230 PM - ", "Jo Doe", "N0123456"),
        ("A00123456_Jo_Doe_Mar 5, 2026 230 PM_", "Jo Doe", "A00123456"),
        ("Team 1_Mar 5, 2026 230 PM_", "Team 1", ""),
        ("jdoe - Jo Doe-Roe - 05 March 2026 1430 - ", "Jo Doe-Roe", "jdoe"),
        ("Jo Doe (0123456) - Mar. 5, 2026 2_30 p.m. - ", "Jo Doe", "0123456"),
        ("May Doe - 2026-03-05 1430 - ", "May Doe", ""),
    ],
)
def test_brightspace_names_differ_between_sites(middle, name, login):
    origin = lms_names.parse(f"3001-4001 - {middle}a - Mar 1, 2026.ipynb")
    assert (origin.id, origin.name, origin.login) == ("3001", name, login)
    assert (origin.time, origin.file) == (datetime(2026, 3, 5, 14, 30), "a - Mar 1, 2026.ipynb")


@pytest.mark.parametrize(
    ("entries", "ids"),
    [
        ("team_1_11_501_a", ["11"]),
        ("dsp_group_02_11_501_a", ["11"]),
        ("owls_1_LATE_11_501_a", ["11"]),
        ("red_1_11_501_a blue_1_12_502_a", ["12", "11"]),
        ("doejo_11_501_03_a doejo_11_502_3_a", ["11", "11"]),
        ("doejo_1001_5001_2026001_a", ["1001"]),
        ("owls_1_11_501_a", ["1 11"]),  # the roster must tell
    ],
)
def test_a_canvas_name_may_hold_a_third_number(entries, ids):
    origins = lms_names.parse_all(set(entries.split()), {})
    assert [f"{o.id} {o.other_id}".strip() for _, o in sorted(origins.items())] == ids


def test_nbgraders_layout(run, course):
    toy.write_course(course, unit="other")
    members = {
        "submitted/a/toy/toy.ipynb": Work(),
        "submitted/a/other/other.ipynb": half(),
        "submitted/b/other/other.ipynb": Work(),
        "source/toy/toy.ipynb": Work(),
    }
    assert scores(run(members)) == {"a": "100"}


def test_a_zipped_plain_folder(run, capsys):
    members = {
        "class/007.ipynb": Work(),
        "class/b.c/toy.ipynb": half(),
        "class/b.c/original.ipynb": untouched(),
        "class/b.c/.ipynb_checkpoints/toy-checkpoint.ipynb": Work(),
        "class/marks.xlsx": b"PK",
    }
    assert scores(run(members, "x.zip")) == {"007": "100", "b.c": "50"}
    assert "Left out marks.xlsx" in capsys.readouterr().err


def test_plain_names_that_look_like_canvas_stay_apart(run):
    rows = run({"a_2026_11_toy.ipynb": Work(), "b_2026_11_toy.ipynb": half()})
    assert scores(rows) == {"a_2026_11_toy": "100", "b_2026_11_toy": "50"}


def test_an_empty_folder_and_a_link_need_review(run, tmp_path, course):
    (tmp_path / "handed-in/b").mkdir(parents=True)
    (tmp_path / "handed-in/c.ipynb").symlink_to(course / "solutions/toy/toy.ipynb")
    assert scores(run({"a.ipynb": Work()})) == {"a": "100", "b": "", "c": ""}


def test_zip_members_cannot_escape(run, tmp_path, capsys):
    names = ["../up.ipynb", "a/../../up.ipynb", "..\\up.ipynb", str(tmp_path / "up.ipynb")]
    rows = run({"a.ipynb": Work(), **dict.fromkeys(names, b"{}")}, "x.zip")
    assert scores(rows) == {"a": "100"}
    assert not list(tmp_path.parent.glob("up*")) and not list(tmp_path.rglob("up*"))
    assert capsys.readouterr().err.count("leads out of the zip") == len(names)


@pytest.mark.parametrize(("limit", "words"), [("ARCHIVE", "unpacks"), ("ARCHIVE_MEMBERS", "files")])
def test_an_archive_past_a_limit_is_refused_unread(run, out, monkeypatch, tmp_path, limit, words):
    toy.hand_in(tmp_path / "x.zip", {"a.ipynb": Work(), "b.ipynb": Work()})
    monkeypatch.setattr(limits, limit, 1)
    monkeypatch.delattr(zipfile.ZipFile, "open")
    with pytest.raises(BadCall, match=words):
        grade("toy", tmp_path / "x.zip", out=out, course=tmp_path / "course")
    assert not out.exists()


def test_one_huge_or_corrupt_member_costs_only_its_owner(course, out, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE", 100_000)
    path = tmp_path / "x.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("a.ipynb", bytes(Work()))
        archive.writestr("b.ipynb", bytes(200_000))
        archive.writestr("c.ipynb", b"spoil me")
    path.write_bytes(path.read_bytes().replace(b"spoil me", b"spoilt!!"))
    a, b, c = grade("toy", path, out=out, course=course)
    assert (a.score, b.score, c.score) == (100, None, None)
    assert "larger than" in b.note and "cannot be unpacked" in c.note
