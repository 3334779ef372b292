"""Each student's score, status and note: the gradebook and the records, read together."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from dspcourse.grading import files
from dspcourse.grading.records import lateness
from dspcourse.grading.records.gradebook import Gradebook, Sheet
from dspcourse.grading.records.identity import ids_by_email
from dspcourse.grading.records.matching import match
from dspcourse.grading.records.roster import OVERRIDE, Roster, read_roster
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

    @property
    def is_stray(self) -> bool:
        """Another name for `is_unmatched`, which programs written for 0.1.0 use."""
        return self.is_unmatched


def unit_rows(folder: Folder, book: Gradebook, roster: Roster | None = None) -> list[Row]:
    """The rows of one unit, with late penalties brought up to date."""
    records, state, sheets = folder.records(), folder.state(), book.sheets(folder.unit)
    most = sum(book.points(folder.unit).values())
    _penalise(sheets, book, Path(state.course), folder.root)
    if roster is None and folder.roster.exists():
        roster = read_roster(folder.roster)
    if roster:
        match(roster, records.values())
    names = {person.student: person.name for person in roster.people} if roster else {}

    rows = {}
    for student, record in records.items():
        sheet = sheets.get(student)
        score, status, notes = _result(record, sheet, state)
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
        rows[student] = Row(
            student,
            folder.unit,
            score,
            most,
            status,
            note,
            name,
            record,
            sheet,
            is_unmatched,
            is_team,
        )
    known = ids_by_email(folder.root)
    for person in roster.people if roster else []:
        if roster and not person.student and not person.unsure:
            student = known.get(person.email) or roster.id_of(person)
            student += f" (roster row {person.rows[0] + 1})" if student in rows else ""
            note = "nothing handed in"
            rows[student] = Row(student, folder.unit, None, most, "missing", note, person.name)
    return [rows[student] for student in sorted(rows)]


def _total(sheet: Sheet) -> float:
    return sum(mark.score or 0 for mark in sheet.marks.values())


def _penalise(sheets: dict[str, Sheet], book: Gradebook, course: Path, out: Path) -> None:
    if not any(sheet.seconds_late or sheet.penalty for sheet in sheets.values()):
        return
    if not course.is_dir():  # its settings cannot be found, so keep the stored penalties
        return
    rule = lateness.penalty_rule(course, out)
    for student, sheet in sheets.items():
        late = sheet.seconds_late
        sheet.penalty = rule(student, _total(sheet), late) if late else None
    book.set_penalties({sheet.key: sheet.penalty for sheet in sheets.values()})


def _result(
    record: Record, sheet: Sheet | None, state: UnitState
) -> tuple[float | None, Status, list[str]]:
    if sheet is None or record.graded_with != state.fingerprint:
        return None, "needs_review", [*record.doubts, "not graded yet: run `dspcourse grade` again"]
    marks = sheet.marks
    unmarked = [cell for cell, mark in marks.items() if mark.score is None]
    by_hand = [cell for cell, mark in marks.items() if mark.manual is not None]
    outdated = [cell for cell in by_hand if record.resubmitted and marks[cell].unresolved]

    notes = few(record.doubts + record.undecided + record.cautions)
    if unmarked and not record.doubts:
        notes.append(f"{number(_total(sheet))} points so far; mark by hand: {', '.join(unmarked)}")
    elif unmarked and by_hand:
        notes.append(f"still to mark by hand: {', '.join(unmarked)}")
    notes += few(record.repairs) + record.remarks
    if record.is_kept:
        notes.append("kept from an earlier download")
    if by_hand:
        notes.append(f"marked by hand: {', '.join(by_hand)}")
    if outdated:
        notes.append(f"marks given to an earlier version: {', '.join(outdated)}")
    if extra := sum(mark.extra or 0 for mark in marks.values()):
        notes.append(f"extra credit: {number(extra)}")
    if unsound := [test for test in state.unsound if test in record.failures]:
        notes.append(f"the instructor's solution also fails {', '.join(unsound)}")
    if sheet.seconds_late:
        hours = max(sheet.seconds_late / 3600, 0.01)
        notes.append(f"{number(hours)} h late: {number(sheet.penalty or 0)} points off")
    notes += [f"comment on {cell}: {text}" for cell, text in sheet.comments.items()]

    if unmarked or (record.doubts and outdated):
        return None, "needs_review", notes
    score = max(0.0, _total(sheet) - (sheet.penalty or 0))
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
