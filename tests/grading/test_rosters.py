"""Rosters as people save them, and whose submission is whose."""

from dataclasses import replace

import pytest

from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.matching import match
from dspcourse.grading.records.roster import read_roster
from dspcourse.grading.records.store import Record
from tests.grading.toy import Work

PLAIN = "Student ID,Name\n0042,Student Ä\n0043,Student B\n"


@pytest.fixture
def matched(tmp_path):
    def matched(text, *records):
        (tmp_path / "r.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        roster = read_roster(tmp_path / "r.csv")
        match(roster, records)
        return ["?" if p.unsure and not p.student else p.student for p in roster.people]

    return matched


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.replace(",", ";").encode("cp1252"),
        PLAIN.replace("Student ID", " STUDENT_ID ").encode(),
        PLAIN.replace("\n", "\r\n,\r\n\r\n").encode(),
        PLAIN.replace("\n", "\r").encode(),
        f"Signals, spring term; group 2\nStudent\n\n{PLAIN}".encode(),
        f"sep=;\n{PLAIN.replace(',', ';')}".encode(),
        PLAIN.replace("0042", '="0042"').replace("\n", ",,\n").encode(),
    ],
)
def test_a_roster_reads_however_it_was_saved(tmp_path, data):
    (tmp_path / "r.csv").write_bytes(data)
    roster = read_roster(tmp_path / "r.csv")
    found = [(roster.id_of(person), person.name) for person in roster.people]
    assert found == [("0042", "Student Ä"), ("0043", "Student B")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no heading"),
        (b"a,b\n1,2\n", "no heading"),
        (b"id\n", "lists nobody"),
        (b"PK\x03\x04", "save it as CSV"),
        (b"name,id\nB, Student,7\n", "more cells than headings"),
    ],
)
def test_a_bad_roster_is_named(tmp_path, data, cause):
    (tmp_path / "r.csv").write_bytes(data)
    with pytest.raises(BadCall, match=cause):
        read_roster(tmp_path / "r.csv")


def test_a_stray_byte_spoils_no_other_name(matched):
    data = "name\nÄÖ Ü\nÉÈ\nx".encode() + b"\xff"
    assert matched(data, Record("a", "AO U", "moodle", "1")) == ["a", "", ""]


def test_an_unknown_code_page_is_written_back_unchanged(tmp_path):
    (tmp_path / "r.csv").write_bytes(data := "id,name\n1,学生、一\n".encode("cp932"))
    assert read_roster(tmp_path / "r.csv").table.encoded() == data


def test_canvas_rows_without_an_id_are_nobody(matched):
    assert matched("Student,ID\n  Points Possible,\nA,1\nTotal,\n", Record("1")) == ["1"]


def test_zeros_that_a_spreadsheet_dropped_match_only_if_that_is_certain(matched):
    assert matched("id\n42\nAB\n", Record("0042"), Record("ab")) == ["0042", "ab"]
    assert matched("id\n042\n42\n", Record("42")) == ["", "42"]
    assert matched("id\n042\n42\n", Record("0042")) == ["?", "?"]


def test_the_column_that_fits_most_goes_first(matched):
    assert matched("id,SIS User ID\n2,1\n9,2\n", Record("1"), Record("2")) == ["1", "2"]


def test_an_email_stands_for_its_user(matched):
    assert matched("email\nS1@example.org\n", Record("s1")) == ["s1"]


def test_a_namesake_on_canvas_gets_nobody_elses_score(matched):
    record = Record("a_1", "Student A", "canvas", "1")
    assert matched("Student,ID\nStudent A,2\n", record) == [""]


def test_moodles_participant_number_is_no_id_number(matched):
    roster = "First name,Last name,ID number\nStudent,B,2001\nStudent,Ä,7\n"
    assert matched(roster, Record("x", "A Student", "moodle", "2001")) == ["", "x"]


def test_a_moodle_teams_number_is_no_participants(matched):
    roster = "Identifier,Full name\nParticipant 7,Student A\nParticipant 8,Student B\n"
    team, blind = Record("t", "Team 1", "moodle", "7"), Record("p", "Participant", "moodle", "8")
    assert matched(roster, team, blind) == ["", "p"]


def test_a_list_of_names_fits_canvas_and_files_named_after_students(matched):
    records = Record("astudent_1", "astudent", "canvas", "1"), Record("b_student")
    assert matched("name\nStudent Ä\nStudent B\n", *records) == ["astudent_1", "b_student"]


def test_namesakes_are_matched_only_by_the_instructor(matched):
    records = [Record(f"A_{n}", "Student A", "brightspace", str(n)) for n in (1, 2)]
    assert matched("Username,Name\nx,Student A\ny,Student A\n", *records) == ["?", "?"]
    settled = "Username,Name,dspcourse\nx,Student A,A_2\ny,Student A,A_1\n"
    assert matched(settled, *records) == ["A_2", "A_1"]


def test_a_student_number_in_brightspaces_names_outranks_the_name(matched):
    def record(login):
        return Record(login, "Jo Doe", "brightspace", "1", login=login)

    roster = "OrgDefinedId,Name\n#N01,Jo Doe\n#N02,Jo Doe\n"
    assert matched(roster, replace(record("N02"), student="x")) == ["", "x"]
    assert matched("OrgDefinedId,Name\n#N01,Jo Doe\n", record("N09")) == [""]
    assert matched("OrgDefinedId,Name\n#N01,Jo Doe\n", record("jdoe")) == ["jdoe"]


def test_a_class_list_is_not_taken_for_a_worksheet(matched):
    assert matched("id,name,Quiz (final)\ns1,A,-\ns2,B,\n", Record("s1")) == ["s1", ""]


def test_the_roster_adds_missing_rows_and_is_remembered(run, tmp_path, capsys):
    (tmp_path / "r.csv").write_text(PLAIN, encoding="utf-8")
    rows = run({"0042.ipynb": Work(), "x.ipynb": Work()}, roster=tmp_path / "r.csv")
    assert (rows["0043"]["status"], rows["0043"]["score"]) == ("missing", "")
    assert (rows["x"]["score"], rows["x"]["note"]) == ("100", "not on the roster")
    assert "No row of the roster gets the score of x." in capsys.readouterr().err
    assert run({}) == rows
    assert run({"0043.ipynb": Work()})["0043"]["status"] == "graded"
