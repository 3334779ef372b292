"""Copy a download into the output folder, and mark what is new in it as waiting to be graded."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePosixPath

from dspcourse.grading import files
from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.records.identity import identify
from dspcourse.grading.records.scores import few
from dspcourse.grading.records.store import Folder, Record
from dspcourse.grading.submissions.archive import inner_members
from dspcourse.grading.submissions.collect import Choice, Handin, choose


def digest_of(data: bytes, problem: str) -> str:
    digest = hashlib.sha256(data)
    digest.update(problem.encode())
    return digest.hexdigest()


def take_in(
    handins: list[Handin],
    assignment: Assignment,
    folder: Folder,
    source: Path,
    warn: Callable[[str], None],
) -> list[str]:
    """Bring the records up to date, and return the students whose files the instructor removed.

    Other students who are not in ``source`` stay, with a note unless it is a single notebook.
    """
    earlier = folder.records()
    replaced = []
    students, doubles = identify(handins, earlier, folder, warn)
    for handin, student in zip(handins, students, strict=True):
        old = earlier.pop(student, None)
        new = _take(replace(handin, student=student), old, assignment, folder, source, warn)
        if old and new.digest != old.digest:
            replaced.append(student)
    if replaced:
        warn(f"Replaced the earlier submission of {', '.join(few(replaced))}.")

    removed, gone = [], []
    for student, record in earlier.items():
        if student in doubles:
            warn(f"Dropped {student}, which is another attempt or file of {doubles[student]}.")
            removed.append(student)
        elif not folder.of("submitted", student).exists():
            warn(f"Dropped {student}, whose folder in submitted/ has been deleted.")
            removed.append(student)
        elif not _is_single(source) and not record.is_kept:
            folder.save(replace(record, is_kept=True))
            gone += [student] if record.folder == str(source) else []
    if gone:
        warn(
            f"Kept {', '.join(few(gone))}, no longer in {source.name}. "
            f"To drop somebody, delete {folder.of('submitted', 'STUDENT')} and grade again."
        )
    return removed


def _is_single(source: Path) -> bool:
    return source.suffix.lower() == ".ipynb"


def _unused_files(handin: Handin, choice: Choice, assignment: Assignment) -> list[str]:
    """What came with the notebook, such as a photo of hand working, and is not graded or kept."""
    if choice.problem:
        return []
    members = handin.members
    if zipped := [m for m in members if m.path in PurePosixPath(choice.name).parents]:
        inner = [replace(m, path=zipped[0].path / m.path) for m in inner_members(zipped[0])]
        members = [m for m in members if m not in zipped] + inner
    expected = {PurePosixPath(name).name for name in assignment.support}
    paths = [m.path for m in members if choice.name not in (str(m.path), m.path.name)]
    if choice.remark:  # it already counts the other notebooks
        paths = [path for path in paths if path.suffix != ".ipynb"]
    return [str(path) for path in paths if path.name not in expected]


def _take(
    handin: Handin,
    old: Record | None,
    assignment: Assignment,
    folder: Folder,
    source: Path,
    warn: Callable[[str], None],
) -> Record:
    try:
        choice = choose(handin, assignment)
    except Exception as error:  # whatever one student's files do, the others get their grades
        choice = Choice(problem=f"its files could not be read ({type(error).__name__})")
    digest = digest_of(choice.data, choice.problem)
    origin, time = handin.origin, handin.time.isoformat() if handin.time else ""
    remarks = handin.remarks + ([choice.remark] if choice.remark else [])
    if unused := _unused_files(handin, choice, assignment):
        remarks.append(f"files not used: {', '.join(few(unused))}")
    record = replace(
        old or Record(handin.student), remarks=remarks, file=choice.name, is_kept=False
    )
    if origin.system:
        record.other_id, record.login = origin.other_id, origin.login
    in_place = source == folder.root.resolve() / "submitted"  # it is then only read
    if not origin.system and (record.system or _is_single(source)):  # a corrected copy
        record.folder = ""
    else:
        if old and old.digest != digest and (folder.root / old.stored).exists():
            if old.downloaded == digest:  # a corrected copy has replaced this file
                folder.save(replace(old, is_kept=False))
                return old
            if origin.system and "" < time < old.time:
                warn(f"Left out {record.student}'s file: a later attempt has been graded before.")
                return old
        lms_id, where = origin.id if origin.system else "", str(source) if source.is_dir() else ""
        record = replace(
            record, system=origin.system, lms_id=lms_id, downloaded=digest, folder=where
        )
        record.is_marked_late = origin.late
    record.name = origin.name or record.name or (origin.id if origin.id != record.student else "")
    record.time = time or (record.time if record.system or _is_single(source) else "")

    submitted = folder.of("submitted", record.student)
    suffix = PurePosixPath(choice.name).suffix.lower()
    is_other = re.fullmatch(r"\.\w{1,5}", suffix) and b'"cells"' not in choice.data
    name = folder.unit + (suffix if is_other and ".ipynb" not in choice.name else ".ipynb")
    copy = folder.results / f"{record.student}.copy" if in_place else submitted / name
    record.stored = copy.relative_to(folder.root).as_posix()
    if record.digest != digest:
        record = replace(record, digest=digest, problem=choice.problem, graded_with="", doubts=[])
        # With no record, marks in the gradebook are for the file that is already in the folder.
        is_known = copy.read_bytes() == choice.data if copy.is_file() else in_place
        record.changed = old is not None or not is_known
        folder.feedback(record.student).unlink(missing_ok=True)
    # The record goes first. If the run dies here, the copy does not have the record's digest.
    folder.save(record)
    if old and old.stored != record.stored and not in_place:
        (folder.root / old.stored).unlink(missing_ok=True)
    files.write(copy, choice.data)
    if record.time and not in_place:
        stamp = record.time.replace("T", " ")
        files.write(submitted / "timestamp.txt", f"{stamp} UTC")
    return record
