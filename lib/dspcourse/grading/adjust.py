"""One student's exception: permission to have the same variant as a classmate."""

import difflib
from dataclasses import replace
from pathlib import Path

from dspcourse.grading.console import tell
from dspcourse.grading.errors import BadCall
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.scores import Row, few
from dspcourse.grading.records.shared_codes import sharing
from dspcourse.grading.records.store import Folder, Record, graded_units, locked
from dspcourse.grading.reports.pages import write_results
from dspcourse.grading.settings import require_unit


def accept(unit: str, student: str, out: Path, *, undo: bool = False) -> list[Row]:
    """Permit a student's variant to those who share it now. Returns the rows of them all."""
    if not graded_units(out):
        raise BadCall(f"nothing has been graded into {out}: run `dspcourse grade`, or give --out")
    require_unit(unit, graded_units(out))
    folder = Folder(out, unit)
    with locked(out, tell), Gradebook(out) as book:
        records = folder.records()
        student = _find(student, records)
        if undo:
            others = [s for s, record in records.items() if student in record.permitted]
            others = sorted({*others, *records[student].permitted} & records.keys())
        else:
            others = sharing(records).get(student, [])
        if not others:
            what = "has no permission to undo" if undo else "shares a variant with nobody"
            raise BadCall(f"{student} {what} in {unit}")
        group = {student, *others}
        for name in group:
            permitted = set(records[name].permitted)
            if undo:
                permitted -= group if name == student else {student}
            else:
                permitted |= group - {name}
            folder.save(replace(records[name], permitted=sorted(permitted)))
        return [row for row in write_results(out, book, unit) if row.student in group]


def _find(text: str, records: dict[str, Record]) -> str:
    """A student by id, or by a name that only one has."""
    if text in records:
        return text
    wanted = text.casefold().strip()
    found = [s for s, record in records.items() if wanted in (s.casefold(), record.name.casefold())]
    if len(found) == 1:
        return found[0]
    if near := found or difflib.get_close_matches(text, records):
        raise BadCall(f"{text!r} is not one student's id: did you mean {', '.join(few(near))}?")
    raise BadCall(f"{text!r} has no submission: give an id from grades.csv")
