"""Run a student's visible tests, the way that ``grade`` will."""

import threading
from functools import partial
from pathlib import Path

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall, Unreadable
from dspcourse.grading.launch import unsandboxed
from dspcourse.grading.marking.execute import Outcome, execute
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Assignment, describe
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
        steps, notes = rebuild(cells, assignment)
    except Unreadable as problem:
        raise BadCall(f"{path} {problem}") from None

    folder = None if released else path.resolve().parent
    launch = partial(unsandboxed.launch, assignment.support, threading.Event(), folder)
    outcome = execute(steps, assignment, launch, seconds)
    results = [_line(exercise, assignment, steps, outcome) for exercise in assignment.titles]
    tested = [passed for passed, _ in results if passed is not None]
    lines = [line for _, line in results]
    lines += [f"Note: {note}" for note in notes + outcome.notes]
    doubts = [*outcome.doubts, *dict.fromkeys(outcome.undecided.values())]
    lines += [f"Your instructor will be asked to look: {doubt}" for doubt in doubts]
    lines.append(
        f"{sum(tested)} of {len(tested)} exercises pass their visible tests. "
        "Grading adds hidden ones."
    )
    return all(tested) and not outcome.doubts, lines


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
