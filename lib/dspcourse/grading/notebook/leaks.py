"""Find parts of the instructor's notebook in a submission."""

import re

from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.notebook.read import RawCell

_DISTINCTIVE = 20  # characters; a student could well write a shorter line unaided
_FEWEST_LINES = 3


def _lines(*sources: str) -> set[str]:
    """The distinctive lines of code, without spaces."""
    lines = {"".join(line.split()) for source in sources for line in source.splitlines()}
    return {line for line in lines if len(line) >= _DISTINCTIVE and line[0] not in "#\"'"}


def _has_marker(marker: str, cells: list[RawCell], assignment: Assignment) -> bool:
    pattern = re.compile(rf"(?m)^[ \t]*#+ *BEGIN {marker}\b")
    is_handed_out = any(pattern.search(cell.released) for cell in assignment.cells)
    return not is_handed_out and any(pattern.search(cell.source) for cell in cells)


def has_hidden_tests(cells: list[RawCell], assignment: Assignment) -> bool:
    """Whether the cells hold the marker of a hidden test, or most of the lines of one."""
    tests = [test for test in assignment.tests if test.hidden_lines]
    if tests and _has_marker("HIDDEN TESTS", cells, assignment):
        return True
    written = _lines(*(cell.source for cell in cells))
    answers = (cell.solved for cell in assignment.cells if cell.kind == "answer")
    expected = _lines(*(cell.released for cell in assignment.cells), *answers)
    hidden = [_lines(*test.hidden_lines) - expected for test in tests]
    return any(
        len(lines & written) >= max(_FEWEST_LINES, len(lines) / 2)
        for lines in [*hidden, set().union(*hidden)]
    )


def has_solution_markers(cells: list[RawCell], assignment: Assignment) -> bool:
    """Whether the cells hold nbgrader's marker of a solution, which students are never given."""
    return _has_marker("SOLUTION", cells, assignment)
