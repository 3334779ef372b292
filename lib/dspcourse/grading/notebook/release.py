"""Make the students' version of an assignment, with nbgrader's own preprocessors."""

import contextlib
import copy
import logging
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.converters import GenerateAssignment
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import ClearSolutions, SaveCells

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.assignment import Assignment, describe
from dspcourse.grading.notebook.read import raw_cell
from dspcourse.grading.settings import settings

# nbgrader logs a traceback before it raises; the exception alone is reported.
QUIET = logging.Logger("dspcourse.nbgrader", logging.CRITICAL)


@dataclass(frozen=True)
class Versions:
    """One notebook at the three stages of its release."""

    solved: NotebookNode  # with answers and hidden tests
    master: NotebookNode  # without answers: what nbgrader keeps in its gradebook
    student: NotebookNode  # without hidden tests either


def versions(path: Path, course: Path) -> Versions:
    """Take the source notebook at ``path`` through ``nbgrader generate_assignment``."""
    config = settings(course)
    try:
        solved = master = notebook = _read_source(path)
        resources = {
            "metadata": {"path": str(path.parent.resolve())},
            "nbgrader": {"assignment": path.parent.name, "notebook": path.stem},
        }
        with contextlib.chdir(course):  # the settings name headers relative to the course
            converter = GenerateAssignment(CourseDirectory(), config=config, log=QUIET)
            for step in converter.preprocessors:
                if step is ClearSolutions:
                    solved = copy.deepcopy(notebook)
                if step is SaveCells:
                    master = copy.deepcopy(notebook)
                else:
                    notebook, resources = step(config=config, log=QUIET)(notebook, resources)
    except Exception as error:
        cause = error.__context__ if isinstance(error, nbformat.ValidationError) else None
        reason = str(cause or error).strip().partition("\n")[0][:200]
        raise BadCall(f"{path} is not a valid nbgrader source: {reason}") from None
    return Versions(solved, master, notebook)


def _read_source(path: Path) -> NotebookNode:
    notebook = nbformat.convert(nbformat.reader.reads(files.decode(path.read_bytes())), 4)
    if notebook.nbformat_minor >= 5:  # nbformat would make up a missing id at random
        seen = set()
        for number, cell in enumerate(notebook.cells):
            if "id" not in cell or cell.id in seen:
                cell.id = f"unnamed-{number}"
            seen.add(cell.id)
    return notebook


def read_unit(unit: str, course: Path) -> tuple[Assignment, NotebookNode]:
    """A unit as the grader needs it, and its master notebook."""
    source = course / "solutions" / unit
    stages = versions(source / f"{unit}.ipynb", course)
    support = {n: data for n, data in files.read_tree(source).items() if not n.endswith(".ipynb")}
    student, master, solved = (
        [raw_cell(cell) for cell in notebook.cells]
        for notebook in (stages.student, stages.master, stages.solved)
    )
    return describe(unit, student, support, master, solved), stages.master


def load(unit: str, course: Path) -> tuple[Assignment, NotebookNode]:
    """Like `read_unit`, but refuse a unit that cannot be graded."""
    assignment, master = read_unit(unit, course)
    if not any(cell.kind == "test" or cell.by_hand for cell in assignment.cells):
        path = course / "solutions" / unit / f"{unit}.ipynb"
        raise BadCall(f"{path} has no cell that is worth points")
    return assignment, master


def student_files(unit: str, course: Path) -> dict[str, bytes]:
    """What ``assignments/UNIT`` should hold."""
    source = course / "solutions" / unit
    result = {}
    for name, data in files.read_tree(source).items():
        if not name.endswith(".ipynb"):
            result[name] = data
        elif "/" not in name:
            result[name] = serialised(versions(source / name, course).student)
    return result


def serialised(notebook: NotebookNode) -> bytes:
    """A notebook as Jupyter would save it."""
    return (nbformat.v4.writes(notebook) + "\n").encode("utf-8", "replace")
