"""``check`` in a student's folder: their own variant's newest tests, and their progress."""

import json
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.check import check, check_against
from dspcourse.grading.errors import BadCall, OtherAssignment, Unreadable
from dspcourse.grading.notebook.assignment import Assignment, describe
from dspcourse.grading.notebook.pool import codes_in
from dspcourse.grading.notebook.read import read_cells
from dspcourse.grading.notebook.rebuild import likeness
from dspcourse.grading.settings import require_unit
from dspcourse.publishing.handout import digest
from dspcourse.publishing.student.folder import Folder, notebook_of
from dspcourse.publishing.student.state import HIDDEN, folder_around
from dspcourse.publishing.student.versions import Notebook

FORMAT = 1
_RESULTS = f"{HIDDEN}/checked.json"


def check_one(
    target: Path, near: Path | None, material: Path, course: Path | None, seconds: float
) -> tuple[bool, list[str]]:
    """Check a notebook, or a unit of the folder `near`: whether all pass, and what to print."""
    if near and not target.is_file() and target.name == str(target) and not target.suffix:
        require_unit(target.name, [*Folder(near, course or material).handout.units])
        if not (target := near / notebook_of(target.name)).exists():
            raise BadCall(f"{target} is missing: `dspcourse update` gives you a fresh copy")
    newest, notes = (None, []) if course else _newest_tests(target, near, material)
    if newest:
        passed, lines = check_against(target, newest, seconds)
    else:
        passed, lines = check(target, course or material, seconds)
    return passed, lines + [f"Note: {note}" for note in notes]


def _newest_tests(
    path: Path, near: Path | None, material: Path
) -> tuple[Assignment | None, list[str]]:
    """The assignment that a notebook is in its student's folder, if any, and notes on its age."""
    try:
        mine = Notebook.read(path.read_bytes())
    except (OSError, Unreadable):  # `check` says what is wrong with the file
        return None, []
    has_code = bool(codes_in(cell.source for cell in mine.cells))
    home = folder_around(path.absolute().parent) or (near if has_code else None)
    if home is None or any("BEGIN HIDDEN TESTS" in cell.source for cell in mine.cells):
        return None, []
    try:
        folder = Folder(home, material)
        if unit := _unit_of(mine, folder, path.absolute().parent.name):
            notes = _notes(folder, unit, mine) + _folder_notes(folder)
            return _assignment(folder, unit, mine), notes
    except BadCall as error:
        return None, [f"corrections are unknown, because {error}."]
    except OtherAssignment as problem:
        return None, [f"this notebook {problem}, so corrections to it are unknown."]
    return None, ["this notebook is not one of the hand-out's."] if folder.source else []


def _unit_of(mine: Notebook, folder: Folder, likely: str) -> str | None:
    codes = codes_in(cell.source for cell in mine.cells)
    if codes and not any(code.startswith(f"{folder.handout.tag}-") for code in codes):
        return None
    for unit in sorted(folder.handout.units, key=lambda name: name != likely):
        if likeness(mine.cells, _assignment(folder, unit, mine)) >= 0.5:
            return unit
    return None


def _assignment(folder: Folder, unit: str, mine: Notebook) -> Assignment:
    tree = folder.unit_files(unit, mine)
    support = {n.split("/", 2)[2]: d for n, d in tree.items() if not n.endswith(".ipynb")}
    return describe(unit, read_cells(tree[notebook_of(unit)])[0], support)


def _notes(folder: Folder, unit: str, mine: Notebook) -> list[str]:
    notes = []
    if corrections := folder.merge(unit, mine).corrections():
        more = f" and {len(corrections) - 3} more" if len(corrections) > 3 else ""
        notes.append(
            f"this notebook is older than the {'hand-out' if folder.source else 'installed course'}"
            f" ({', '.join(corrections[:3])}{more}). The newest tests were used. Close its tab "
            "and run `dspcourse update`, which keeps your answers."
        )
    elif any(not (folder.path / name).exists() for name in folder.unit_files(unit, mine)):
        notes.append("some of this unit's files are missing. Run `dspcourse update`.")
    if (code := folder.code(unit, mine)) != (own := folder.code(unit)):
        notes.append(
            f"this notebook has the variant code {code}, and this folder's is {own}. Hand it in "
            "only if you started it yourself, in another folder."
        )
    return notes


def _folder_notes(folder: Folder) -> list[str]:
    if folder.trouble:
        return [f"corrections since your last update are unknown, because {folder.trouble}."]
    return folder.library_note()


def overview(path: Path | None, material: Path, seconds: float) -> Iterator[str]:
    """A line for each assignment. Only those that have changed since the last time are run."""
    if path is None:
        raise BadCall("there is no course here: go to your course's folder, or name a notebook")
    folder, results = Folder(path, material), {}
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads((path / _RESULTS).read_bytes())
        results = dict(stored["results"]) if stored["format"] == FORMAT else {}
    width = max(map(len, folder.handout.units), default=0)
    for unit, due in folder.handout.units.items():
        progress, remark = _progress(folder, unit, results, seconds)
        parts = f"{unit:{width}}", f"{progress:23}", _date(due), remark
        yield "  ".join(filter(None, parts)).rstrip()
    with suppress(OSError):
        files.write(path / _RESULTS, json.dumps({"format": FORMAT, "results": results}))
    yield from (f"Note: {note}" for note in _folder_notes(folder))


def _progress(
    folder: Folder, unit: str, results: dict[str, list[str]], seconds: float
) -> tuple[str, str]:
    path, update = folder.path / notebook_of(unit), "(run `dspcourse update`)"
    if not path.is_file():
        return "not in your folder", update
    try:
        mine = Notebook.read(path.read_bytes())
        merge = folder.merge(unit, mine)
        remark = f"out of date {update}" if merge.corrections() else ""
        if not merge.is_started():
            return "not started", remark
        assignment = _assignment(folder, unit, mine)
        work = [(cell.cell_type, cell.source, cell.grade_id) for cell in mine.cells]
        key = digest(json.dumps([work, assignment.fingerprint, seconds]).encode())
        if results.get(unit, [""])[0] != key:
            passed, lines = check_against(path, assignment, seconds)
            right, wrong = (sum(line.startswith(sign) for line in lines) for sign in "✓✗")
            doubt = "" if passed or wrong else f"; see `dspcourse check {unit}`"
            results[unit] = [key, f"{right} of {right + wrong} exercises pass{doubt}"]
    except Unreadable as problem:
        return "not checked", f"the notebook {problem}"
    return results[unit][1], remark


def _date(due: datetime | None) -> str:
    return f"due {due:%a %Y-%m-%d %H:%M %Z}" if due else ""
