"""Each student's score, status and note: the gradebook and the records, read together."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from dspcourse.grading import files
from dspcourse.grading.records import lateness
from dspcourse.grading.records.gradebook import Gradebook, Sheet
from dspcourse.grading.records.identity import ids_by_email
from dspcourse.grading.records.matching import match
from dspcourse.grading.records.outdated import outdated_marks, overwritten_scores
from dspcourse.grading.records.roster import OVERRIDE, Roster, read_roster
from dspcourse.grading.records.shared_codes import sharing
from dspcourse.grading.records.spreadsheet import Table, number
from dspcourse.grading.records.store import Folder, Record, UnitState, graded_units

Status = Literal["graded", "repaired", "needs_review", "missing"]
COLUMNS = ["student", "assignment", "score", "max_score", "status", "note"]
_MOST_NOTES = 8


@dataclass(frozen=True)
class Row:
    """One line of grades.csv, and what it was made from."""

    student: str
    assignment: str
    score: float | None
    max_score: float
    status: Status
    note: str
    name: str = ""
    record: Record | None = None
    sheet: Sheet | None = None
    is_unmatched: bool = False  # there is a roster, and no row of it is certainly this student
    is_team: bool = False  # the roster shows that it is a team's submission
    is_current: bool = False  # the marks are all for this submission and these tests

    @property
    def is_stray(self) -> bool:
        """Another name for `is_unmatched`, which programs written for 0.1.0 use."""
        return self.is_unmatched


def unit_rows(folder: Folder, book: Gradebook, roster: Roster | None = None) -> list[Row]:
    """The rows of one unit, with late penalties brought up to date."""
    lateness.apply_due_date(folder, book)
    records, state, sheets = folder.records(), folder.state(), book.sheets(folder.unit)
    most = sum(book.points(folder.unit).values())
    lateness.apply_penalties(sheets, book, Path(state.course), folder.root)
    has_rule = lateness.has_rule(Path(state.course), folder.root)
    overwritten = overwritten_scores(records, sheets, book.written_answers(folder.unit))
    if roster is None and folder.roster.exists():
        roster = read_roster(folder.roster)
    if roster:
        match(roster, records.values())
    names = {person.student: person.name for person in roster.people} if roster else {}
    shared = sharing(records)

    rows = {}
    for student, record in records.items():
        sheet = sheets.get(student)
        score, is_current = None, False
        status: Status = "needs_review"
        if sheet is None or record.graded_with != state.fingerprint:
            notes = [*record.doubts, "not graded yet: run `dspcourse grade` again"]
        elif student in overwritten:
            notes = ["another program changed its automatic scores: run `dspcourse grade` again"]
        else:
            score, status, notes = _result(record, sheet, state)
            is_current = not outdated_marks(record, sheet)
            if student in shared:
                notes.insert(0, f"has the same variant as {', '.join(few(shared[student]))}")
                if not all(mark.manual is not None for mark in sheet.marks.values()):
                    notes.insert(
                        1, "permit it with `dspcourse adjust --accept`, or mark it by hand"
                    )
                    score, status, is_current = None, "needs_review", False
            elif record.permitted:
                notes.append(
                    f"permitted to share a variant with {', '.join(few(record.permitted))}"
                )
            if has_rule and sheet.is_untimed:
                notes.append("it has no time, so the late penalty was not applied")
        if roster and student in roster.unsure:
            notes.append(f"fits several rows of the roster: add a column `{OVERRIDE}` to it")
        elif roster and student not in names:
            notes.append("not on the roster")
        if roster and student in roster.remarks:
            notes.append(roster.remarks[student])
        is_team = roster is not None and student in roster.teams
        name = record.name if is_team else names.get(student) or record.name
        note = "; ".join(notes)
        is_unmatched = roster is not None and student not in names
        row = Row(student, folder.unit, score, most, status, note, name, record, sheet)
        rows[student] = replace(
            row, is_unmatched=is_unmatched, is_team=is_team, is_current=is_current
        )
    known = ids_by_email(folder.root)
    for person in roster.people if roster else []:
        if roster and not person.student and not person.unsure:
            student = known.get(person.email) or roster.id_of(person)
            student += f" (roster row {person.rows[0] + 1})" if student in rows else ""
            note = "nothing handed in"
            rows[student] = Row(student, folder.unit, None, most, "missing", note, person.name)
    return [rows[student] for student in sorted(rows)]


def late_warnings(folder: Folder, book: Gradebook, rows: list[Row]) -> list[str]:
    """Why the late-penalty rule, if there is one, cannot be applied to everybody."""
    course = Path(folder.state().course)
    if not lateness.has_rule(course, folder.root):
        if not course.is_dir() and any(row.sheet and row.sheet.seconds_late for row in rows):
            return [f"Late penalties were not updated, since {course} and its settings are gone."]
        return []
    if not book.has_due_date(folder.unit):
        return [f"There is a late penalty, but {folder.unit} has no due date, so nobody is late."]
    untimed = [row for row in rows if row.sheet and row.sheet.is_untimed]
    if not untimed:
        return []
    warning = (
        f"The late penalty cannot be applied to {len(untimed)} of the submissions, which come "
        "with no time. Their scores are not reduced: apply it in the LMS."
    )
    if late := [row.student for row in untimed if row.record and row.record.is_marked_late]:
        warning += f" Marked late there: {', '.join(few(late))}."
    return [warning]


def _result(
    record: Record, sheet: Sheet, state: UnitState
) -> tuple[float | None, Status, list[str]]:
    marks = sheet.marks
    unmarked = [cell for cell, mark in marks.items() if mark.score is None]
    by_hand = [cell for cell, mark in marks.items() if mark.manual is not None]
    outdated = outdated_marks(record, sheet)

    notes = few(record.doubts + record.undecided + record.cautions)
    if unmarked and not record.doubts:
        notes.append(f"{number(sheet.total)} points so far; mark by hand: {', '.join(unmarked)}")
    elif unmarked and by_hand:
        notes.append(f"still to mark by hand: {', '.join(unmarked)}")
    notes += few(record.repairs) + record.remarks
    if record.is_kept:
        notes.append("kept from an earlier download")
    if outdated:
        notes += [*outdated, "in formgrader, resolve, change or clear each such mark"]
        if not record.doubts:
            notes.append(
                f"its tests give {number(sum(m.auto or 0 for m in marks.values()))} points"
            )
    elif by_hand:
        notes.append(f"marked by hand: {', '.join(by_hand)}")
    if extra := sum(mark.extra or 0 for mark in marks.values()):
        notes.append(f"extra credit: {number(extra)}")
    if unsound := [test for test in state.unsound if test in record.failures]:
        notes.append(f"the instructor's solution also fails {', '.join(unsound)}")
    if sheet.seconds_late:
        hours = max(sheet.seconds_late / 3600, 0.01)
        notes.append(f"{number(hours)} h late: {number(sheet.penalty or 0)} points off")
    for cell, text in sheet.comments.items():
        version = " (earlier version)" if record.old_comments.get(cell) == text else ""
        notes.append(f"comment on {cell}{version}: {text}")

    if unmarked or outdated:
        return None, "needs_review", notes
    score = max(0.0, sheet.total - (sheet.penalty or 0))
    return score, "repaired" if record.repairs else "graded", notes


def few(notes: list[str]) -> list[str]:
    """The first of ``notes``, and how many more there are."""
    more = len(notes) - _MOST_NOTES
    return [*notes[:_MOST_NOTES], f"and {more} more"] if more > 0 else list(notes)


def write_grades(root: Path, book: Gradebook) -> dict[str, list[Row]]:
    """Write grades.csv afresh for every unit graded into ``root``; return the rows by unit."""
    rows = {unit: unit_rows(Folder(root, unit), book) for unit in graded_units(root)}
    lines = [
        [
            *(row.student, row.assignment, "" if row.score is None else number(row.score)),
            *(number(row.max_score), row.status, " ".join(row.note.split())),
        ]
        for unit in rows.values()
        for row in unit
    ]
    files.write(root / "grades.csv", Table(COLUMNS, lines).encoded())
    return rows
