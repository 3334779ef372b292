"""Find the scores in the gradebook that can no longer be trusted."""

from dataclasses import replace

from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.records.gradebook import Gradebook, Mark, Sheet
from dspcourse.grading.records.spreadsheet import number
from dspcourse.grading.records.store import Folder, Record


def overwritten_scores(
    records: dict[str, Record], sheets: dict[str, Sheet], written_answers: set[str]
) -> set[str]:
    """The students whose automatic scores in the gradebook are not those that `grade` stored."""

    def is_ours(record: Record, cell: str, mark: Mark) -> bool:
        if record.scores is not None:
            return mark.auto == record.scores.get(cell)
        # Version 0.1.0 recorded only which tests failed.
        if mark.auto is None or record.doubts:
            return mark.auto is None
        if cell in record.failures or cell in written_answers:
            return mark.auto == 0 or mark.auto < mark.most
        return mark.auto == mark.most

    return {
        student
        for student, record in records.items()
        if record.graded_with and student in sheets
        if not all(is_ours(record, cell, mark) for cell, mark in sheets[student].marks.items())
    }


def outdated_marks(record: Record, sheet: Sheet) -> list[str]:
    """A note on the manual marks that a person must look at again."""
    notes, earlier = [], []
    for cell, mark in sheet.marks.items():
        is_unconfirmed = mark.is_by_hand and mark.unresolved
        if is_unconfirmed and cell in record.old_maxima:
            was, now = number(record.old_maxima[cell]), number(mark.most)
            notes.append(f"{cell} was marked out of {was}, and is now out of {now}")
        elif is_unconfirmed and record.resubmitted:
            earlier.append(cell)
        elif mark.manual is not None and not 0 <= mark.manual <= mark.most:
            notes.append(f"{cell} has a mark of {number(mark.manual)} out of {number(mark.most)}")
    if earlier:
        notes.append(f"marks given to an earlier version: {', '.join(earlier)}")
    return notes


def record_old_maxima(folder: Folder, book: Gradebook, assignment: Assignment) -> None:
    """Before a cell's points change, record what each manual mark on it was out of."""
    points, sheets = {cell.id: cell.points for cell in assignment.cells}, book.sheets(folder.unit)
    for student, record in folder.records().items():
        marks = sheets[student].marks if student in sheets else {}
        maxima = {
            cell: mark.most
            for cell, mark in marks.items()
            if mark.is_by_hand and points.get(cell, mark.most) != mark.most
        }
        maxima |= {
            c: old for c, old in record.old_maxima.items() if c in marks and marks[c].unresolved
        }
        if maxima != record.old_maxima:
            folder.save(replace(record, old_maxima=maxima))
