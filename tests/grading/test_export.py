"""The instructor's own export comes back with one column filled in."""

import pytest

from dspcourse.grading.errors import BadCall
from dspcourse.grading.reports.export import export
from tests.grading import toy
from tests.grading.toy import Work, mark_by_hand, untouched


@pytest.fixture
def filled(run, out, tmp_path):
    """Grade work worth 100, worth 0 and unreadable, under ``names``; then fill in exports."""

    def graded(*names):
        run(dict(zip(names, [Work(), untouched(), b""], strict=True)), "x.zip")

        def fill(system, text=None, encoding="utf-8", **options):
            path = None if text is None else tmp_path / "export.csv"
            if path:
                path.write_bytes(text.encode(encoding))
            return export("toy", system, out, path, **options).decode(encoding)

        return fill

    return graded


def test_canvas(filled, capsys):
    fill = filled("a_1_5_toy.ipynb", "a_2_6_toy.ipynb", "c_3_7_toy.ipynb")
    sheet = (
        "Student,ID,SIS Login ID,Section,Quiz (6),HW 2: Toy (7),Current Score\r\n"
        "    Points Possible,,,,5,{},(read only)\r\n"
        '"A, Student",2,007,S,4.5,{},\r\n'
        '"A, Student",1,008,S,-1,{},\r\n'
        '"C, Student",3,009,S,,,\r\n'
        '"D, Student",4,010,S,,{},\r\n'
    )
    assert fill("canvas", sheet.format(100, 55, "", "EX")) == sheet.format(100, 0, 100, "EX")
    said = capsys.readouterr().err
    assert "No score for c_3" in said and "Replaced what the LMS had for a_2 (55)." in said
    split = (
        "LastName,FirstName,ID,SIS Login ID,Section,toy (7)\n"
        '    Points Possible,,,,,12.5\nA,Student,1,x,"1,2",{}\n'
    )
    assert fill("canvas", split.format("")) == split.format(12.5)
    assert fill("canvas", sheet.format("12.50", "", "", "")) == sheet.format("12.50", 0, 12.5, "")
    assert "Scaled the scores to the 12.5 points" in capsys.readouterr().err
    assert fill("canvas").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,toy",
        "    Points Possible,,,,,100",
        *("a,1,,,,100", "a,2,,,,0", "c,3,,,,"),
    ]


def test_moodle(filled, out):
    name = "Student {}_{}_assignsubmission_file/toy.ipynb".format
    fill = filled(name("Ä", 21), name("B", 22), name("C", 23))
    mark_by_hand(out, "Student_B_22", {"rate-1": 2.5}, {"rate": "f < fs"})
    worksheet = (
        "Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Feedback comments\n"
        "Participant 21,Student Ä,{},100.00,-,\n"
        "Participant 22,Student B,{},100.00,-,{}\n"
        "Participant 23,Student C,,100.00,-,\n"
    )
    done = worksheet.format(100, 2.5, "rate: f &lt; fs")
    assert fill("moodle", worksheet.format("", "", ""), "utf-8-sig") == done
    assert toy.table(out)["Student_B_22"]["score"] == "2.5"
    assert "Participant 22,Student B,2.5,-,rate" in fill("moodle")

    gradebook = (
        "First name;Surname;Email address;Assignment: toy (Real);Course total (Real)\n"
        "Student;Ä;a@example.org;{};-\nStudent;B;b@example.org;{};-\nStudent;C;c@example.org;-;-\n"
    )
    assert fill("moodle", gradebook.format("-", "-"), "cp1252") == gradebook.format(100, "2,5")


def test_blackboard(filled):
    fill = filled(*(f"HW_{user}_attempt_2026-03-05-14-30-00_toy.ipynb" for user in "abc"))
    sheet = (
        '"Username"\t"Total [Total Pts: up to 0 Score] |1"\t"HW 1 [Total Pts: 10 Score] |8"\n'
        '"a"\t""\t"{}"\n"b"\t""\t"{}"\n"c"\t""\t""\n'
    )
    assert fill("blackboard", sheet.format("", ""), "utf-16") == sheet.format(10, 0)
    with pytest.raises(BadCall, match="give --column"):  # these could be another assignment's
        fill("blackboard", sheet.format(3, 4))
    assert fill("blackboard", sheet.format(3, 4), column="HW 1") == sheet.format(10, 0)
    with pytest.raises(BadCall, match="not an export of blackboard"):
        fill("blackboard", "email\na@example.org\n")


def test_brightspace(filled, capsys):
    name = "{}-9 - Student {} - Mar 5, 2026 230 PM - toy.ipynb".format
    fill = filled(name(1, "A"), name(2, "B"), name(3, "C"))
    sheet = (
        "OrgDefinedId,Last Name,First Name,Toy Points Grade <Numeric MaxPoints:50>,"
        "End-of-Line Indicator\n#02,A,Student,{},#\n#01,B,Student,{},#\n#03,C,Student,,#\n"
    )
    assert fill("brightspace", sheet.format("", "")) == sheet.format(50, 0)
    with pytest.raises(BadCall, match="--roster"):
        fill("brightspace")
    assert fill("brightspace", "Username,dspcourse\nx,Student_A_1\n").splitlines() == [
        "Username,toy Points Grade,End-of-Line Indicator",
        "x,100,#",
    ]
    assert "Left out Student_B_2 (0 points)" in capsys.readouterr().err


def test_no_cell_is_a_formula(filled, out):
    fill = filled("=1+1.ipynb", "@b.ipynb", "-c.ipynb")
    assert list(toy.table(out)) == ["'-c", "'=1+1", "'@b"]
    for system in ("canvas", "moodle", "blackboard", "brightspace"):
        assert "'=1+1" in fill(system) and "=1+1" not in fill(system).replace("'=1+1", "")
    assert fill("moodle", "Username,Name\n@b,=1+1\n") == "Username,Name,toy\n'@b,'=1+1,0\n"
