"""Everything that is found in one unit of a grading folder."""

from collections import defaultdict
from collections.abc import Iterator

from dspcourse.grading.copies.evidence import Exhibit, Finding, Piece
from dspcourse.grading.copies.known import Known
from dspcourse.grading.copies.unusual import similar_code
from dspcourse.grading.copies.versions import Sitting, alike_variants, foreign_answers
from dspcourse.grading.marking import saved_notebook
from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.records.shared_codes import sharing
from dspcourse.grading.records.store import Folder, Record

_MOST_TEXT = 200_000  # characters of one submission


def findings(
    folder: Folder, assignment: Assignment, records: dict[str, Record], known: Known
) -> list[Finding]:
    """The records are of submissions graded with the folder's present tests and versions."""
    pieces = {student: _pieces(folder, assignment, student) for student in sorted(records)}
    found = similar_code(pieces, known)
    if (pool := folder.pool()) and pool.versions:
        paired = defaultdict(set)
        for finding in found:
            paired[finding.student].add(finding.other)
            paired[finding.other].add(finding.student)
        sittings = [_sitting(records[s], pieces[s], assignment) for s in pieces if records[s].picks]
        found += _shared_codes(records, {s.student: s for s in sittings}, set(known.given))
        found += [*foreign_answers(sittings, pool, paired), *alike_variants(sittings, pool)]
    permitted = {frozenset((s, other)) for s, r in records.items() for other in r.permitted}
    return [f for f in found if frozenset((f.student, f.other)) not in permitted]


def _pieces(folder: Folder, assignment: Assignment, student: str) -> list[Piece]:
    """The answers, and then the added cells, of the notebook that was run."""
    answers, added = [], []
    for cell in saved_notebook.read(folder.notebook(student)) or []:
        marks, source = cell["metadata"].get("nbgrader", {}), "".join(cell["source"])
        if cell["cell_type"] != "code":
            continue
        if marks.get("solution"):
            name = marks["grade_id"]
            answers.append(Piece(assignment.titles.get(name, name), source, name))
        elif not (marks.get("grade") or marks.get("locked")):
            added.append(Piece("An added cell", source))
    kept, room = [], _MOST_TEXT
    for piece in answers + added:
        kept.append(Piece(piece.title, piece.source[: room // 2], piece.exercise))
        room -= len(kept[-1].source)
    return kept


def _sitting(record: Record, pieces: list[Piece], assignment: Assignment) -> Sitting:
    answers = {e: Piece(assignment.titles.get(e, e), "", e) for e in record.picks}
    answers |= {piece.exercise: piece for piece in pieces if piece.exercise}
    lost = {test.exercise for test in assignment.tests if test.id in record.failures}
    passed = set() if record.doubts or record.undecided else set(record.picks) - lost
    return Sitting(record.student, record.variant, record.picks, answers, lost, passed)


def _shared_codes(
    records: dict[str, Record], sittings: dict[str, Sitting], stubs: set[str]
) -> Iterator[Finding]:
    """Each student is set beside the first of the others who have the same variant."""
    pairs = {(min(s, *others), max(s, min(others))) for s, others in sharing(records).items()}
    for first, second in sorted(pairs):
        a, b = sittings[first], sittings[second]
        reason = f"Both have the variant code {a.code}."
        if not (a.code and b.code):
            reason = "Both have the same version of every exercise, and a variant code is missing."
        shown = [
            Exhibit(piece, b.answers[e])
            for e, piece in a.answers.items()
            if e in b.answers and stubs.isdisjoint((piece.source, b.answers[e].source))
        ]
        yield Finding("variant code", first, second, reason, 0, shown)
