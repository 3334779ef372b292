"""One id for each student, across units and across releases."""

import json

from dspcourse.grading.records.matching import match
from dspcourse.grading.records.roster import read_roster
from dspcourse.grading.records.store import Folder
from dspcourse.grading.submissions import lms_names
from tests.grading import toy
from tests.grading.toy import Work, mark_by_hand, scores

MOODLE = "{}_assignsubmission_file/toy.ipynb".format


def test_moodles_students_are_known_by_email(run, course, tmp_path):
    toy.write_course(course, unit="two")

    def graded(unit, *people):
        lines = [f"Participant {n},{name},{user}@example.org,\n" for n, name, user, _ in people]
        (tmp_path / "w.csv").write_text(
            "Identifier,Full name,Email address,Grade\n" + "".join(lines)
        )
        members = {MOODLE(f"{name}_{n}"): b"" for n, name, _, handed_in in people if handed_in}
        return list(run(members, f"{unit}.zip", unit, roster=tmp_path / "w.csv"))

    first = graded(
        "toy",
        (7, "Jo Doe", "jo", 1),
        (8, "Al Roe", "al", 1),
        (9, "Bo Poe", "bo", 0),
        (6, "Cy Low", "cy", 1),
    )
    assert first == ["Al_Roe_8", "Bo_Poe_9", "Cy_Low_6", "Jo_Doe_7"]
    second = [(31, "Jo New", "jo", 1), (32, "Al Roe", "al", 0), (33, "Bo Poe", "bo", 1)]
    for _ in range(2):
        found = graded("two", *second, (34, "Cy Low", "namesake", 1))
        assert found == ["Al_Roe_8", "Bo_Poe_9", "Cy_Low_34", "Jo_Doe_7"]


def test_without_a_worksheet_only_a_name_of_one_person_is_recognised(run, course, capsys):
    toy.write_course(course, unit="two")
    run(dict.fromkeys(map(MOODLE, ["Jo Doe_7", "Al Roe_8", "Participant_9"]), b""), "x.zip")
    names = ["Jo Doe_31", "Al Roe_32", "Al Roe_33", "Participant_34"]
    rows = run(dict.fromkeys(map(MOODLE, names), b""), "y.zip", "two")
    assert list(rows) == ["Al_Roe_32", "Al_Roe_33", "Jo_Doe_7", "Participant_34"]
    assert "by name alone" in capsys.readouterr().err


def test_a_new_name_on_canvas_is_the_same_student(run, course):
    toy.write_course(course, unit="two")
    run({"doejo_11_501_toy.ipynb": b""}, "x.zip")
    assert list(run({"newjo_11_601_two.ipynb": b""}, "y.zip", "two")) == ["doejo_11"]


def test_names_that_were_stored_as_plain_ones_are_not_doubled(run, out, monkeypatch):
    early, late = (f"3001-4001 - N0123456_Jo_Doe_Mar {day}, 2026 230 PM_toy" for day in (4, 5))
    team = "Default group_assignsubmission_file"
    download = {f"{early}.ipynb": b"", f"{late}.ipynb": Work(), f"{team}/toy.ipynb": Work()}
    with monkeypatch.context() as released:  # 0.1.0 recognised none of these
        released.setattr(lms_names, "parse", lambda entry: None)
        assert list(run(download, "x.zip")) == [early, late, team]
    mark_by_hand(out, late, {"rate-1": 5})
    for _ in range(2):
        assert scores(run(download, "x.zip")) == {late: "85", team: "100"}
    assert Folder(out, "toy").records()[late].login == "N0123456"


def test_a_canvas_group_that_was_misread_is_not_doubled(run, out, monkeypatch, tmp_path):
    download = {"team_1_11_501_toy.ipynb": Work()}
    with monkeypatch.context() as released:
        released.setattr(lms_names, "_with_group_number", lambda origin: origin)
        run(download, "x.zip")
    path = out / "results/toy/team_1.json"
    stored = json.loads(path.read_text())
    del stored["other_id"]
    path.write_text(json.dumps(stored))
    (tmp_path / "r.csv").write_text("Student,ID\nJo Doe,11\nAl Roe,1\n")

    def owners():
        match(roster := read_roster(tmp_path / "r.csv"), Folder(out, "toy").records().values())
        return [person.student for person in roster.people]

    assert owners() == ["", ""]
    assert scores(run(download, "x.zip")) == {"team_1": "100"}
    assert owners() == ["team_1", ""]
