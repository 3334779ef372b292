"""Run a student's visible tests, the way that ``grade`` will."""

import re
import threading
from functools import partial
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall, Unreadable
from dspcourse.grading.launch import unsandboxed
from dspcourse.grading.marking.execute import Outcome
from dspcourse.grading.marking.retry import execute_with_retries
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Assignment, describe
from dspcourse.grading.notebook.isolate import redefinitions
from dspcourse.grading.notebook.read import RawCell, read_cells
from dspcourse.grading.notebook.rebuild import Step, likeness, rebuild
from dspcourse.grading.settings import units_in


def check(path: Path, course: Path, seconds: float) -> tuple[bool, list[str]]:
    """Whether all visible tests pass, and the lines to print: one per exercise, then a summary."""
    if not path.is_file():
        raise BadCall(
            f"{path} is a folder: name the notebook"
            if path.is_dir()
            else f"there is no file {path}"
        )
    try:
        cells, _ = read_cells(path.read_bytes())
        released = _released(cells, course)
        assignment = released or _own_tests(path.stem, cells)
        return check_against(path, assignment, seconds, None if released else path.resolve().parent)
    except Unreadable as problem:
        raise BadCall(f"{path} {problem}") from None


def check_against(
    path: Path, assignment: Assignment, seconds: float, folder: Path | None = None
) -> tuple[bool, list[str]]:
    """`check` with the tests of `assignment`, run in `folder` or else beside its own files."""
    steps, notes = rebuild(read_cells(path.read_bytes())[0], assignment)
    launch = partial(unsandboxed.launch, assignment.support, threading.Event(), folder)
    outcome = execute_with_retries(steps, assignment, launch, seconds)
    results = [_line(exercise, assignment, steps, outcome) for exercise in assignment.titles]
    tested = [passed for passed, _ in results if passed is not None]
    lines = [line for _, line in results]
    lines += [f"Note: {note}" for note in notes + outcome.notes]
    lines += [
        f"Note: {step.label} defines `{name}` again. The one in the answer cell is graded."
        for name, step in redefinitions(steps, assignment)
    ]
    lines += [
        f"Note: your code uses {name}, but only the notebook is handed in. Unless that file came "
        "with the assignment, copy what you need from it into a cell."
        for name in _files_used(path, steps)
        if name not in assignment.support
    ]
    doubts = [*outcome.doubts, *dict.fromkeys(outcome.undecided.values())]
    lines += [f"Your instructor will be asked to look: {doubt}" for doubt in doubts]
    lines.append(
        f"{sum(tested)} of {len(tested)} exercises pass their visible tests. "
        "Grading adds hidden ones."
    )
    return all(tested) and not outcome.doubts, lines


def _files_used(notebook: Path, steps: list[Step]) -> list[str]:
    """The files and folders beside the notebook that the student's code names or imports."""
    code = "\n".join(step.source for step in steps if step.is_students_code)
    code = re.sub(r"(?m)^\s*#.*", "", code)
    used = []
    for path in sorted(notebook.resolve().parent.iterdir()):
        named = rf"""["'/ ]{re.escape(path.name)}{"/" if path.is_dir() else ""}"""
        imported = rf"^\s*(from +|import +([\w. ]+, *)*|%run +(-\w +)*){re.escape(path.stem)}\b"
        is_module = path.suffix == ".py" or (path.is_dir() and not path.suffix)
        is_named = (path.suffix or path.is_dir()) and re.search(named, code)
        if path.suffix != ".ipynb" and (
            is_named or (is_module and re.search(imported, code, re.M))
        ):
            used.append(path.name)
    return used


def _released(cells: list[RawCell], course: Path) -> Assignment | None:
    """The course's assignment that these cells came from, unless they are another edition."""
    best, best_likeness, best_cells = None, 0.5, []
    for unit in units_in(course / "assignments"):
        tree = files.read_tree(course / "assignments" / unit)
        original, _ = read_cells(tree[f"{unit}.ipynb"])
        support = {name: data for name, data in tree.items() if not name.endswith(".ipynb")}
        candidate = describe(unit, original, support)
        if (how_like := likeness(cells, candidate)) >= best_likeness:
            best, best_likeness, best_cells = candidate, how_like, original
    # nbgrader's checksums record what was handed out, whatever the student has done since.
    is_source = any("BEGIN HIDDEN TESTS" in cell.source for cell in cells)
    return None if is_source or not _checksums(cells) <= _checksums(best_cells) else best


def _checksums(cells: list[RawCell]) -> set[str]:
    return {str(cell.marks["checksum"]) for cell in cells if "checksum" in cell.marks}


def _own_tests(name: str, cells: list[RawCell]) -> Assignment:
    """The assignment that a notebook's own metadata describes."""
    first = {cell.grade_id: cell for cell in reversed(cells)}
    kept = [
        cell
        for cell in cells
        if cell.cell_type != "code" or (cell.grade_id and first[cell.grade_id] is cell)
    ]
    try:
        assignment = describe(name, kept, {})
    except (TypeError, ValueError):
        raise Unreadable("has damaged nbgrader metadata") from None
    if not assignment.tests:
        raise Unreadable("has no tests: it is not an assignment")
    return assignment


def _line(
    exercise: str, assignment: Assignment, steps: list[Step], outcome: Outcome
) -> tuple[bool | None, str]:
    title = assignment.titles[exercise]
    visible = [t for t in assignment.tests if t.exercise == exercise and syntax.has_code(t.source)]
    if not visible:
        return None, f"- {title}: no visible test"
    failures = [message for test in visible if (message := outcome.verdicts[test.id].message)]
    if not failures:
        return True, f"✓ {title}"
    # An answer cell that raised explains more than the NameError that follows from it.
    errors = [
        reply.error
        for index, reply in outcome.replies.items()
        if reply.error and (cell := steps[index].cell) and cell.id == exercise
    ]
    return False, f"✗ {title}: {' '.join((errors or failures)[0].split())}"
