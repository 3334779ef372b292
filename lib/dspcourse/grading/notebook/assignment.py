"""An assignment as the grader sees it: which cell is what, and which exercise it belongs to."""

import builtins
import hashlib
import json
import re
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from dspcourse.grading import files
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.read import RawCell

# "free" is the instructor's unlocked code; "own" is a cell that a student added.
Kind = Literal["text", "given", "free", "answer", "test", "own"]

# The parts of the package that a score can depend on: the algorithms and recordings, the checks,
# and the code that rebuilds, runs and scores a notebook.
SCORING_CODE = (
    *("_arguments.py", "applications", "design", "fourier", "signals", "structures", "systems"),
    *("checks", "grading/kernel", "grading/limits.py", "grading/marking", "grading/notebook"),
)


@dataclass(frozen=True)
class Cell:
    """One cell of the instructor's notebook."""

    kind: Kind
    cell_type: str
    id: str  # nbgrader's grade_id, or ""
    source: str  # with hidden tests, without the answer
    released: str  # as students got it
    solved: str  # with the answer
    exercise: str  # the id of the nearest answer at or above it
    points: float
    by_hand: bool  # a person gives its points

    @cached_property
    def hidden_lines(self) -> list[str]:
        """The lines of a test that students never get."""
        shown = {line.strip() for line in self.released.splitlines()}
        return [line for line in map(str.strip, self.source.splitlines()) if line not in shown]


@dataclass(frozen=True)
class Assignment:
    """The instructor's cells, and the files in the same folder."""

    name: str
    cells: list[Cell]
    titles: dict[str, str]  # of the exercises, by id, in order
    support: dict[str, bytes]

    @cached_property
    def tests(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.kind == "test"]

    @cached_property
    def answer_names(self) -> dict[str, set[str]]:
        """For each answer cell, the names that it defines and its tests read."""
        names = {}
        known = set(dir(builtins))
        for cell in self.cells:
            if cell.kind == "answer":
                tests = [test.source for test in self.tests if test.exercise == cell.id]
                needed = set().union(*(syntax.used(t).keys() - syntax.bound(t) for t in tests))
                offered = syntax.defined(cell.solved)
                if cell.solved == cell.released:  # only the students' version is available
                    offered |= needed.difference(known, *map(syntax.provided, tests))
                names[cell.id] = offered & needed
            elif cell.kind in ("given", "free"):
                known |= syntax.provided(cell.source)
        return names

    @cached_property
    def solution_names(self) -> set[str]:
        """Every name that an answer may bind for the instructor's cells to read."""
        answers = [cell for cell in self.cells if cell.kind == "answer"]
        defined = (syntax.defined(cell.solved) for cell in answers)
        return set().union(*defined, *self.answer_names.values())

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever something changes that a score could depend on."""
        cells = [(c.kind, c.id, c.source, c.points) for c in self.cells if c.kind != "text" or c.id]
        digest = hashlib.sha256(json.dumps([cells, sorted(self.support), _library()]).encode())
        for name in sorted(self.support):
            digest.update(hashlib.sha256(self.support[name]).digest())
        return digest.hexdigest()


@cache
def _library() -> str:
    """A digest of the names and contents of the files in `SCORING_CODE`."""
    digest = hashlib.sha256()
    for part in SCORING_CODE:
        path = files.PACKAGE / part
        tree = files.read_tree(path) if path.is_dir() else {"": path.read_bytes()}
        for name, data in sorted(tree.items()):
            digest.update(f"{part}/{name}".encode() + hashlib.sha256(data).digest())
    return digest.hexdigest()


def describe(
    name: str,
    released: list[RawCell],
    support: dict[str, bytes],
    master: list[RawCell] | None = None,
    solved: list[RawCell] | None = None,
) -> Assignment:
    """Build an `Assignment` from the versions of its notebook; students have only the first."""
    cells, titles = [], {}
    heading = exercise = ""
    for shown, full, answer in zip(released, master or released, solved or released, strict=True):
        kind = _kind(full)
        if kind == "text":
            heading = ([heading, *re.findall(r"(?m)^#{2,6} +(.+)$", full.source)])[-1]
        by_hand = bool(full.marks.get("task") or (kind == "answer" and full.marks.get("grade")))
        if kind == "answer" or by_hand or (kind == "test" and not exercise):
            exercise = full.grade_id
            titles[exercise] = re.sub(r"\s*\([\d.]+ points?\)\s*$", "", heading) or exercise
            heading = ""
        points = float(full.marks.get("points") or 0) if by_hand or kind == "test" else 0.0
        sources = full.source, shown.source, answer.source
        cells.append(Cell(kind, full.cell_type, full.grade_id, *sources, exercise, points, by_hand))
    return Assignment(name, cells, titles, support)


def without_markers(solution: str) -> str:
    """A solution as a student would have written it."""
    return re.sub(r"(?m)^.*(BEGIN|END) SOLUTION.*\n?", "", solution).rstrip()


def _kind(cell: RawCell) -> Kind:
    if cell.marks.get("solution"):
        return "answer"
    if cell.cell_type != "code":
        return "text"
    if cell.marks.get("grade"):
        return "test"
    return "given" if cell.marks.get("locked") else "free"
