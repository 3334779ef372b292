"""Grade a class: the one function behind ``dspcourse grade``."""

import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from nbformat import NotebookNode
from tqdm import tqdm

from dspcourse.grading import files, limits
from dspcourse.grading.console import tell
from dspcourse.grading.copies import known as known_code
from dspcourse.grading.errors import BadCall
from dspcourse.grading.launch import launcher
from dspcourse.grading.launch.connection import Cancelled
from dspcourse.grading.marking import saved_notebook
from dspcourse.grading.marking.execute import Outcome
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.marking.variant import Variant, mark_variant
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.rebuild import Step
from dspcourse.grading.notebook.release import student_files
from dspcourse.grading.notebook.source import Source
from dspcourse.grading.parallel import in_parallel
from dspcourse.grading.records import lateness
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.intake import digest_of, take_in
from dspcourse.grading.records.outdated import overwritten_scores, record_old_maxima
from dspcourse.grading.records.roster import read_roster
from dspcourse.grading.records.scores import Row, few, write_grades
from dspcourse.grading.records.spreadsheet import number
from dspcourse.grading.records.store import Folder, Record, locked
from dspcourse.grading.reports import pages
from dspcourse.grading.settings import protect, require_unit, units, units_in
from dspcourse.grading.submissions import archive
from dspcourse.grading.submissions.collect import collect, is_another_assignments

_WRITTEN = ("autograded", "feedback", "release", "results", "source")


def grade(
    unit: str,
    submissions: Path,
    *,
    out: Path = Path("grading"),
    course: Path = Path(),
    roster: Path | None = None,
    jobs: int | None = None,
    timeout: float = limits.CELL_SECONDS,
    solutions: bool = False,
) -> list[Row]:
    """Grade a folder or a zip into ``out``, and return the unit's rows of grades.csv.

    With ``solutions``, each feedback page also holds the worked solutions of its variant.
    """
    require_unit(unit, units(course))
    _check_paths(submissions, out)
    if roster is not None and read_roster(roster).table.encoding in ("cp1252", "latin-1"):
        tell(f"Reading {roster} as Windows-1252. If its names come out wrong, save it as UTF-8.")
    source = load_source(unit, course)
    assignment, known = source.fixed, units_in(course / "solutions")
    folder, warnings = Folder(out, unit), []

    def warn(message: str) -> None:
        warnings.append(message)
        tell(message)

    with archive.members(submissions, [out, roster or out], warn) as members:
        zone = lateness.time_zone(course, out)
        handins = collect(members, unit, set(known) - {unit}, zone, submissions.is_file(), warn)
        if not handins:
            raise BadCall(f"there are no submissions in {submissions}")
        if is_another_assignments(handins, assignment):
            raise BadCall(f"no notebook in {submissions} is the {unit} assignment")
        out.mkdir(parents=True, exist_ok=True)
        with locked(out, tell), Gradebook(out) as book:
            _check_gradebook(folder, book, warn)
            _prepare(folder, book, source, solutions, warn)
            if roster is not None:
                files.write(folder.roster, roster.read_bytes())
            private = [course, course / "solutions", out, submissions, roster or out]
            try:
                for student in take_in(handins, assignment, folder, submissions.resolve(), warn):
                    book.store(unit, student, "", {}, set())
                    folder.forget(student)
                waiting = _waiting(folder, source, timeout)
                _grade(waiting, folder, book, source, private, jobs, timeout)
            finally:
                book.db.rollback()
                book.set_times(unit, {s: _time(r) for s, r in folder.records().items()})
                folder.save_state(replace(folder.state(), warnings=warnings))
                rows = pages.write_results(out, book, unit)
    return rows


def _time(record: Record) -> datetime | None:
    return datetime.fromisoformat(record.time) if record.time else None


def _check_paths(submissions: Path, out: Path) -> None:
    """Refuse to write where the submissions are. They may be ``out/submitted`` itself."""
    source, root = submissions.resolve(), out.resolve()
    if out.exists() and not out.is_dir():
        raise BadCall(f"--out {out} is a file: name a folder")
    if source == root / "submitted":
        return
    if source == root or any(source.is_relative_to(root / d) for d in (*_WRITTEN, "submitted")):
        raise BadCall(f"grading into {out} would write in {submissions}: give another --out")


def _prepare(
    folder: Folder,
    book: Gradebook,
    source: Source,
    solutions: bool,
    warn: Callable[[str], None],
) -> None:
    """Make the folder an nbgrader course that has this unit."""
    root, unit, course = folder.root, folder.unit, source.course
    state = replace(folder.state(), course=str(course.resolve()))
    folder.save_state(replace(state, fingerprint=source.fingerprint, solutions=solutions))
    folder.save_pool(source.pool if source.pool.tag or solutions else None)
    known_code.save(folder, source)
    protect(root)
    for step, tree in (
        ("source", files.read_tree(course / "solutions" / unit)),
        ("release", student_files(unit, course)),
    ):
        for name, data in tree.items():
            files.write(root / step / unit / name, data)
    record_old_maxima(folder, book, source.fixed)
    book.set_master(unit, source.master, warn)


def _check_gradebook(folder: Folder, book: Gradebook, warn: Callable[[str], None]) -> None:
    """Have the submissions graded again whose automatic scores were changed or lost."""
    records, sheets = folder.records(), book.sheets(folder.unit)
    if changed := sorted(overwritten_scores(records, sheets, book.written_answers(folder.unit))):
        who = ", ".join(few(changed))
        warn(f"Another program changed the automatic scores of {who}, so they are graded again.")
    if lost := [s for s, record in records.items() if record.graded_with and s not in sheets]:
        warn(f"The gradebook has lost {', '.join(few(lost))}, with any manual marks and comments.")
    for student in changed + lost:
        folder.save(replace(records[student], graded_with=""))


def _waiting(folder: Folder, source: Source, timeout: float) -> list[Record]:
    """The submissions to run: those that are new or out of date."""
    records = folder.records()
    waiting = [
        record
        for student, record in records.items()
        if record.graded_with != source.fingerprint
        or 0 < record.timeout < timeout
        or saved_notebook.read(folder.notebook(student)) is None
    ]
    if len(waiting) < len(records):
        tell(f"{len(records) - len(waiting)} of {len(records)} submissions are unchanged.")
    return waiting


def _grade(
    waiting: list[Record],
    folder: Folder,
    book: Gradebook,
    source: Source,
    private: list[Path],
    jobs: int | None,
    timeout: float,
) -> None:
    if not waiting:
        return
    sheets = book.sheets(folder.unit)
    # If this run is killed, it leaves no outdated score in any file.
    folder.report.unlink(missing_ok=True)
    for record in waiting:
        if record.changed and (sheet := sheets.get(record.student)):
            record.resubmitted = any(mark.is_by_hand for mark in sheet.marks.values())
            record.old_comments, record.old_maxima = sheet.comments, {}
        folder.save(replace(record, graded_with=""))
        folder.feedback(record.student).unlink(missing_ok=True)
    write_grades(folder.root, book)

    cancelled = threading.Event()
    with launcher.choose(source.fixed.support, private, cancelled) as kernels:
        if kernels.warning:
            tell(kernels.warning)
        marker = Marker(source.fixed, kernels.launch, timeout)
        harmless = _try_solution(marker, folder)
        results = in_parallel(lambda r: _mark(r, marker, source, folder), waiting, jobs, cancelled)
        try:
            for record, (steps, outcome, variant, is_final) in tqdm(
                results, folder.unit, len(waiting), unit=" notebooks", mininterval=0.5
            ):
                outcome.doubts = {
                    d: kind for d, kind in outcome.doubts.items() if d not in harmless
                }
                record.graded_with = source.fingerprint if is_final else ""
                record.timeout = timeout if outcome.timed_out else 0
                record.sandboxed = not kernels.warning
                record.variant, record.picks = variant.code, variant.picks
                _store(record, steps, outcome, folder, book, source.master)
        finally:
            results.close()


def _try_solution(marker: Marker, folder: Folder) -> list[str]:
    """Report the tests that the solution fails. Return its suspicions, which are false alarms."""
    outcome = marker.solution()
    failures = {test: v.message for test, v in outcome.verdicts.items() if v.message}
    if failures and len(failures) == len(outcome.verdicts):
        errors = (reply.error or reply.stopped for reply in outcome.replies.values())
        reason = " ".join(next(filter(None, errors), next(iter(failures.values()))).split())
        raise BadCall(f"the solution of {folder.unit} fails all of its own tests here: {reason}")
    for test, message in failures.items():
        tell(f"The solution itself fails {test}: {message}")
    folder.save_state(replace(folder.state(), unsound=list(failures)))
    return _suspicions(outcome)


def _suspicions(outcome: Outcome) -> list[str]:
    return [doubt for doubt, kind in outcome.doubts.items() if kind == "suspicion"]


_Marked = tuple[list[Step], Outcome, Variant, bool]  # false if another run should try again


def _mark(record: Record, marker: Marker, source: Source, folder: Folder) -> _Marked:
    if record.problem:
        return *marker.refuse(record.problem), Variant(), True
    try:
        data = (folder.root / record.stored).read_bytes()
        if digest_of(data, "") != record.digest:
            return *marker.refuse(f"{record.stored} is not what was handed in"), Variant(), False
        return *mark_variant(marker, source.pool, record.file, data), True
    except Cancelled:
        raise
    except Exception as error:  # one submission must not stop the others being graded
        return (
            *marker.refuse(f"the grader failed ({type(error).__name__}: {error})"),
            Variant(),
            False,
        )


def _store(
    record: Record,
    steps: list[Step],
    outcome: Outcome,
    folder: Folder,
    book: Gradebook,
    master: NotebookNode,
) -> None:
    """The record is written last, so a run that dies here grades this student again."""
    scores: dict[str, float | None] = {test: v.score for test, v in outcome.verdicts.items()}
    scores |= dict.fromkeys(outcome.undecided)
    unanswered = set()
    for step in steps:
        if step.kind == "answer" and step.cell and step.source == step.cell.released:
            unanswered.add(step.cell.id)
            scores[step.cell.id] = 0  # counts only if the cell is marked by hand
    if doubts := list(outcome.doubts):
        if outcome.verdicts:
            total = sum(verdict.score for verdict in outcome.verdicts.values())
            doubts.append(f"its tests gave {number(total)} points")
        scores, unanswered = {}, set()
    notebook, left_out = saved_notebook.notebook(steps, outcome, master)
    files.write(folder.notebook(record.student), notebook)
    book.store(folder.unit, record.student, record.name, scores, unanswered, changed=record.changed)
    failures = {test: v.message for test, v in outcome.verdicts.items() if v.message}
    record = replace(record, repairs=outcome.notes + left_out, doubts=doubts, failures=failures)
    record.suspicions, record.scores = _suspicions(outcome), scores
    undecided = list(dict.fromkeys(outcome.undecided.values()))
    folder.save(replace(record, undecided=undecided, cautions=outcome.cautions, changed=False))
