"""An export changes only this unit's scores, guesses nobody, and fails if it places none."""

import pytest

from dspcourse.cli import main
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
    # Canvas would post every other cell again, blanks and the maximum too.
    upload = (
        "Student,ID,SIS Login ID,Section,HW 2: Toy (7)\r\n"
        '"A, Student",2,007,S,0\r\n"A, Student",1,008,S,{}\r\n'
    )
    assert fill("canvas", sheet.format(100, 55, "", "EX")) == upload.format(100)
    said = capsys.readouterr().err
    assert "No score for c_3" in said and "Replaced what the LMS had for a_2 (55)." in said
    split = (
        "LastName,FirstName,ID,SIS Login ID,Section,toy (7)\n"
        '    Points Possible,,,,,12.5\nA,Student,1,x,"1,2",{}\n'
    )
    assert fill("canvas", split.format("")) == split.format(12.5).replace(
        "    Points Possible,,,,,12.5\n", ""
    )
    assert fill("canvas", sheet.format("12.50", "", "", "")) == upload.format(12.5)
    assert "Scaled the scores to the 12.5 points" in capsys.readouterr().err
    assert fill("canvas").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,toy",
        "    Points Possible,,,,,100",
        *("a,1,,,,100", "a,2,,,,0"),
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
    done = worksheet.format(100, 2.5, "rate: f &lt; fs").partition("Participant 23")[0]
    assert fill("moodle", worksheet.format("", "", ""), "utf-8-sig") == done
    assert toy.table(out)["Student_B_22"]["score"] == "2.5"
    assert "Participant 22,Student B,2.5,-,rate" in fill("moodle")
    both = fill("moodle", worksheet.format("", "", "See me"))
    assert both.endswith("-,See me; rate: f &lt; fs\n") and fill("moodle", both) == both

    gradebook = (
        "First name;Surname;Email address;Assignment: toy (Real);Course total (Real)\n"
        "Student;Ä;a@example.org;{};-\nStudent;B;b@example.org;{};-\nStudent;C;c@example.org;-;-\n"
    )
    assert fill("moodle", gradebook.format("-", "-"), "cp1252") == (
        "First name;Surname;Email address;Assignment: toy (Real)\n"
        "Student;Ä;a@example.org;100\nStudent;B;b@example.org;2,5\n"
    )


def test_blackboard(filled):
    fill = filled(*(f"HW_{user}_attempt_2026-03-05-14-30-00_toy.ipynb" for user in "abc"))
    sheet = (
        '"Username"\t"Total [Total Pts: up to 0 Score] |1"\t"HW 1 [Total Pts: 10 Score] |8"\n'
        '"a"\t""\t"{}"\n"b"\t""\t"{}"\n"c"\t""\t""\n'
    )
    upload = '"Username"\t"HW 1 [Total Pts: 10 Score] |8"\n"a"\t"10"\n"b"\t"0"\n'
    assert fill("blackboard", sheet.format("", ""), "utf-16") == upload
    with pytest.raises(BadCall, match="give --column"):  # these could be another assignment's
        fill("blackboard", sheet.format(3, 4))
    assert fill("blackboard", sheet.format(3, 4), column="HW 1") == upload
    with pytest.raises(BadCall, match="not an export of blackboard"):
        fill("blackboard", "email\na@example.org\n")


def test_brightspace(filled, capsys):
    name = "{}-9 - Student {} - Mar 5, 2026 230 PM - toy.ipynb".format
    fill = filled(name(1, "A"), name(2, "B"), name(3, "C"))
    sheet = (
        "OrgDefinedId,Last Name,First Name,Toy Points Grade <Numeric MaxPoints:50>,"
        "End-of-Line Indicator\n#02,A,Student,{},#\n#01,B,Student,{},#\n#03,C,Student,,#\n"
    )
    assert fill("brightspace", sheet.format("", "")) == sheet.format(50, 0).partition("#03")[0]
    two = "Username,Name,Quiz Points Grade,toy Points Grade,Final,End-of-Line Indicator\n"
    assert fill("brightspace", f"{two}a,Student A,3,,9,#\nb,Student B,4,Exempt,9,#\n") == (
        "Username,Name,toy Points Grade,End-of-Line Indicator\na,Student A,100,#\n"
    )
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


CANVAS = ("doejo_11_501_toy.ipynb", "roeal_12_502_toy.ipynb", "poebo_13_503_toy.ipynb")
MOODLE = "{}_assignsubmission_file/toy.ipynb".format


def test_canvas_keeps_who_is_excused(filled, capsys):
    fill = filled(*CANVAS)
    sheet = 'Student,ID,Section,Notes,toy (8)\n"Doe, Jo",11,A,x,{}\n"Roe, Al",12,A,y,{}\n'
    for word in ("EX", "ex", " Excused"):
        upload = fill("canvas", sheet.format(word, ""))
        assert upload == 'Student,ID,Section,toy (8)\n"Roe, Al",12,A,0\n'
        assert "doejo_11 is excused" in capsys.readouterr().err
    with pytest.raises(BadCall, match=r"no score was placed.*excused"):
        fill("canvas", sheet.format("EX", "EX"))


def test_no_other_units_column_is_taken(filled, course):
    fill = filled(*CANVAS)
    for unit in ("signals", "toy-filters"):
        toy.write_course(course, unit=unit)
    sheet = 'Student,ID,Section,{} (7)\n"Doe, Jo",11,A,\n'.format
    for title in ("Signals", "HW 2: toy filters"):
        with pytest.raises(BadCall, match="give --column"):
            fill("canvas", sheet(title))
    with pytest.raises(BadCall, match="give --column"):
        fill("canvas", sheet("toy"), column="Section")


def test_canvas_gets_a_file_that_it_can_read(filled, out, tmp_path):
    filled(*CANVAS)
    (tmp_path / "r.csv").write_text("Student\tID\ttoy (8)\nDöe, Jo\t11\t\n", "utf-16")
    upload = export("toy", "canvas", out, tmp_path / "r.csv")
    assert upload == 'Student,ID,Section,toy (8)\n"Döe, Jo",11,,100\n'.encode()


def test_a_canvas_groups_score_goes_to_the_member_whose_id_it_has(filled, capsys):
    fill = filled("team_1_11_501_toy.ipynb", "owls_2_13_502_toy.ipynb", "team3_15_503_toy.ipynb")
    head = "Student,ID,Section,toy (8)\n"
    sheet = f"{head}Jo Doe,11,A,\nAl Roe,1,A,\nBo Poe,13,A,\n"
    assert fill("canvas", sheet) == f"{head}Jo Doe,11,A,100\nBo Poe,13,A,0\n"
    assert "team_1 is not that of Jo Doe" in capsys.readouterr().err
    assert fill("canvas", f"{sheet}Cy Low,2,A,\n") == f"{head}Jo Doe,11,A,100\n"  # 2 or 13?
    assert fill("canvas").splitlines()[2:] == ["team_1,11,,,,100"]
    settled = "Student,ID,Section,dspcourse,toy (8)\nJo,11,A,team_1_11,\nAl,1,A,team_1_11,\n"
    assert fill("canvas", settled) == f"{head}Jo,11,A,100\nAl,1,A,100\n"


def test_anonymous_grading_is_refused(filled, capsys):
    fill = filled(*(f"anon_aB3x{n}_50{n}_toy.ipynb" for n in (1, 2, 3)))
    assert "anonymous grading" in capsys.readouterr().err
    for sheet in (None, "Student,ID,Section,toy (8)\nJo Doe,11,A,\n"):
        with pytest.raises(BadCall, match="anonymous grading"):
            fill("canvas", sheet)


def test_a_moodle_teams_score_goes_to_its_members_and_nobody_else(filled):
    fill = filled(MOODLE("Team A_7"), MOODLE("Default group"), MOODLE("Team B_9"))
    head = "Identifier,Group,Grade,Last modified (grade)\n"
    line = "Participant {},{},{},-\n".format
    people = [(1, "Team A", 100), (2, "Team A", 100), (3, "Default group", 0), (7, "Team B", "")]
    upload = fill("moodle", head + "".join(line(n, team, "") for n, team, _ in people))
    assert upload == head + "".join(line(*person) for person in people[:3])
    for sheet in (
        None,
        "Identifier,Grade,Last modified (grade)\nParticipant 7,,-\n",
        "Identifier,Full name,Grade,Last modified (grade)\nParticipant 7,Student A,,-\n",
    ):
        with pytest.raises(BadCall, match=r"may be a team|no score was placed"):
            fill("moodle", sheet)


def test_moodles_minimal_worksheet_and_the_maximum(filled, capsys):
    fill = filled(MOODLE("Jo Doe_7"), MOODLE("Al Roe_8"), MOODLE("Bo Poe_9"))
    upload = (
        "Identifier,Full name,Grade,Last modified (grade)\n"
        "Participant 8,Al Roe,0,-\nParticipant 7,Jo Doe,{},-\n"
    )
    assert fill("moodle") == upload.format(100)
    said = capsys.readouterr().err
    assert "out of 100" in said and "--out-of" in said and "skips whoever" in said
    assert fill("moodle", out_of=12.5) == upload.format(12.5)
    book = "Vorname,Nachname,E-Mail-Adresse,Aufgabe: toy (Punkte)\nJo,Doe,jo@example.org,{}\n"
    assert fill("moodle", book.format("-"), out_of=10) == book.format(10)
    assert fill("moodle", book.format("-")) == book.format(100)


@pytest.mark.parametrize(
    ("head", "word"),
    [
        (
            "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Zeit (Bewertung)",
            "Teilnehmer/in",
        ),
        (
            "Identifiant,Nom complet,Courriel,Statut,Note,Note maximale,Modification (note)",
            "Participant ",
        ),
        ("ID,氏名,メール,ステータス,評点,最大評点,最終更新日時 (評定)", "参加者"),
    ],
)
def test_a_worksheet_in_any_language(filled, head, word):
    fill = filled(MOODLE("Jo Doe_7"), MOODLE("Team 2_8"), MOODLE("Bo Poe_9"))
    jo = f'{head}\n{word}7,Jo Doe,jo@example.org,x,{{}},"12,50",-\n'
    al = f'{word}8,Al Roe,al@example.org,x,,"12,50",5.3.2026 14:30\n'
    assert fill("moodle", jo.format("") + al) == jo.format('"12,5"')


def test_the_command_writes_a_file_or_fails(run, out, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(options):
        capsys.readouterr()
        code = main(f"export toy --format canvas --out {out.name} {options}".split())
        return code, "".join(capsys.readouterr())

    run({"ä.ipynb": b""})
    code, said = call("--output up.csv")
    assert code == 2 and "needs review" in said and not (tmp_path / "up.csv").exists()
    run({"ä.ipynb": Work()})
    assert call("--output up.csv --out-of 20")[0] == 0
    assert (tmp_path / "up.csv").read_bytes().endswith("Possible,,,,,20\nä,,,ä,,20\n".encode())
    for options, cause in [
        ("--out up.csv", "give --output up.csv"),
        ("--roster up.csv --output up.csv", "would overwrite"),
        ("--output out/grades.csv", "would overwrite"),
        ("--output out", "is a folder"),
    ]:
        code, said = call(options)
        assert code == 2 and cause in said


def test_an_export_that_was_edited_keeps_its_maximum(filled):
    fill = filled(CANVAS[0], MOODLE("Al Roe_8"), CANVAS[2])
    sheet = "Student,ID,Section,toy (8)\nMögliche Punkte,,,2.0E+01\nJo Doe,11,A,\n"
    assert fill("canvas", sheet).endswith("(8)\nJo Doe,11,A,20\n")
    moved = (
        "Zeit (Bewertung),Bestwertung,Bewertung,Vollständiger Name,ID\n"
        '-,"10,00",{},Al Roe,Teilnehmer/in8\n'
    )
    assert fill("moodle", moved.format(3) + "a note\n") == moved.format(0)
