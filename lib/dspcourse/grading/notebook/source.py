"""A unit's source notebook under an edition: every version of it, for students and for grading."""

import ast
import copy
import hashlib
import json
import textwrap
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.utils import compute_checksum

from dspcourse.checks.mysteries import as_file, own_file
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook import drawing, syntax, vary
from dspcourse.grading.notebook.assignment import Assignment, Cell
from dspcourse.grading.notebook.drawing import Drawn
from dspcourse.grading.notebook.pool import Picks, Pool, add_code_cell, own_files
from dspcourse.grading.notebook.release import Versions, load, versions
from dspcourse.syllabus.edition import Edition
from dspcourse.variants import Changes, Varying, Version


@dataclass(frozen=True)
class Source:
    """Without an edition, or without variants, the pool has no versions and no picks are needed."""

    course: Path
    fixed: Assignment  # the source's own numbers, with the files of every version
    master: NotebookNode
    pool: Pool[Cell]
    drawn: dict[str, list[Drawn]] = field(default_factory=dict)
    numbers: dict[str, str] = field(default_factory=dict)  # see `drawing.numbers_digest`

    def assignment(self, picks: Picks) -> Assignment:
        return replace(self.fixed, cells=self.pool.cells_for(picks)) if picks else self.fixed

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever something changes that a score of any version could depend on."""
        if not self.pool.versions:
            return self.fixed.fingerprint
        sources = self.pool.map(lambda _, cell: cell.source if cell.kind != "text" else "")
        data = json.dumps([self.fixed.fingerprint, sources.stored()])
        return hashlib.sha256(data.encode()).hexdigest()

    @cached_property
    def proof_digest(self) -> str:
        """Changes whenever the proof that solutions pass and wrong answers lose might."""
        wrong = [[drawn.version.wrong for drawn in each] for each in self.drawn.values()]
        solved = self.pool.map(lambda _, cell: cell.solved if cell.kind == "answer" else "")
        return hashlib.sha256(repr((self.fingerprint, solved, wrong)).encode()).hexdigest()[:16]

    @cached_property
    def _stages(self) -> Versions:
        unit = self.pool.unit
        return versions(self.course / "solutions" / unit / f"{unit}.ipynb", self.course)

    def stages(self, code: str = "") -> Versions:
        """The notebook of a variant code, or the public one, at each stage of its release."""
        stages = copy.deepcopy(self._stages)
        for i, cell in enumerate(self.pool.cells_for(self.pool.picks(code) if code else {})):
            set_source(stages.solved.cells[i], cell.solved)
            set_source(stages.master.cells[i], cell.source)
            set_source(stages.student.cells[i], cell.released)
        for notebook in (stages.solved, stages.master, stages.student) if code else ():
            add_code_cell(notebook, code)
        return stages

    def files_for(self, code: str) -> dict[str, bytes]:
        """The files beside the notebook of a variant code."""
        cells = self.pool.cells_for(self.pool.picks(code))
        return own_files(self.fixed.support, [cell.released for cell in cells])

    def public_pool(self) -> Pool[dict[str, Any]]:
        """The pool as students may have it: notebook cells, without answers or hidden tests."""

        def released(index: int, cell: Cell) -> dict[str, Any]:
            node = copy.deepcopy(self._stages.student.cells[index])
            set_source(node, cell.released)
            return dict(node)

        return self.pool.map(released)


def set_source(cell: NotebookNode, source: str) -> None:
    """Change a cell's text, and with it nbgrader's checksum."""
    if cell.source != source:
        cell.source = source
        if "checksum" in cell.metadata.get("nbgrader", {}):
            cell.metadata.nbgrader.checksum = compute_checksum(nbformat.from_dict(cell))


def read_source(unit: str, course: Path, edition: Edition | None) -> Source:
    """Load a unit, and draw its versions if the edition has variants."""
    fixed, master = load(unit, course)
    if edition is None:
        return Source(course, fixed, master, Pool(unit, "", fixed.cells, {}))
    generators, path = drawing.read_generators(unit, course), drawing.generators_path(unit, course)
    pool = Pool(unit, edition.tag, fixed.cells, {})
    drawn, numbers, support = {}, {}, dict(fixed.support)
    for exercise, varying in generators.items() if edition.variants else ():
        cells = _cells_of(exercise, fixed, path)
        try:
            each = drawn[exercise] = drawing.draw_versions(unit, varying, edition)
            pool.versions[exercise] = [_varied(cells, one) for one in each]
            tasks = [_task_texts(cells, one.version) for one in each]
            for one in each:
                signals = one.version.mysteries.items()
                support |= {own_file(name, one.label): as_file(x) for name, x in signals}
        except Exception as error:
            raise drawing.failure(path, error) from None
        numbers[exercise] = drawing.numbers_digest(each, tasks, edition)
    if not edition.confirm_answers:
        pool = pool.map(lambda _, cell: _unconfirmed(cell, fixed, generators.get(cell.exercise)))
    fixed = replace(fixed, cells=pool.cells, support=support)
    return Source(course, fixed, master, pool, drawn, numbers)


def _cells_of(exercise: str, assignment: Assignment, path: Path) -> dict[int, Cell]:
    """An exercise runs from its heading, or else from the test before it, to its last test."""
    cells = assignment.cells
    own = [
        i for i, c in enumerate(cells) if c.exercise == exercise and c.kind in ("answer", "test")
    ]
    if not own:
        known = ", ".join(assignment.titles)
        raise BadCall(f"{path}: there is no exercise {exercise!r}; the answer cells are {known}")
    first = own[0]
    while first and cells[first - 1].kind not in ("answer", "test"):
        first -= 1
        if cells[first].kind == "text" and "\n## " in f"\n{cells[first].source}":
            break
    return {i: cells[i] for i in range(first, own[-1] + 1)}


def _changes_for(cell: Cell, version: Version) -> Changes:
    return {**version.changes, **version.changes_in.get(_scope(cell), {})}


def _scope(cell: Cell) -> str:
    return "text" if cell.kind == "text" else cell.id


def _task_texts(cells: dict[int, Cell], version: Version) -> set[str]:
    return {
        str(new)
        for cell in cells.values()
        if cell.kind in ("text", "given")
        for old, new in _changes_for(cell, version).items()
        if vary.occurs(old, cell.source)
    }


def _varied(cells: dict[int, Cell], drawn: Drawn) -> dict[int, Cell]:
    version, result = drawn.version, {}
    for scope, changes in [("", version.changes), *version.changes_in.items()]:
        sources = [c.solved for c in cells.values() if scope in ("", _scope(c))]
        for old in changes:
            if not any(vary.occurs(old, source) for source in sources):
                raise ValueError(f"{old!r} is not in {scope or 'the exercise'}, so it cannot vary")

    def rewritten(source: str, cell: Cell) -> str:
        source = vary.changed(source, _changes_for(cell, version))
        if cell.cell_type == "code":
            source = vary.with_answers(source, version.answers)
            source = vary.with_mysteries(source, drawn.label) if version.mysteries else source
        return source

    for index, cell in cells.items():
        texts = {text: rewritten(text, cell) for text in {cell.source, cell.released, cell.solved}}
        solved = texts[cell.solved]
        if cell.kind == "answer" and cell.cell_type == "code" and version.working:
            lines = [w for line in version.working.splitlines() for w in textwrap.wrap(line, 96)]
            solved = "".join(f"# {line}\n" for line in lines) + solved
        new = replace(cell, source=texts[cell.source], released=texts[cell.released], solved=solved)
        if new != cell:
            result[index] = new
    tests = [result.get(i, cell).source for i, cell in cells.items() if cell.kind == "test"]
    found = [call for test in tests for call in vary.calls(test, "check.matches")]
    for what in version.answers.keys() - {
        ast.literal_eval(vary.argument(c, 2, "what")) for c in found
    }:
        raise ValueError(f"no check.matches in the exercise is about {what!r}")
    return result


def _unconfirmed(cell: Cell, assignment: Assignment, varying: Varying | None) -> Cell:
    """Hide a visible test that confirms a hand-worked answer, and show a test of its form."""
    listed = varying is not None and cell.id in varying.confirming
    if cell.kind != "test" or not (listed or any(vary.calls(cell.released, "check.matches"))):
        return cell
    names = sorted(
        assignment.answer_names.get(cell.exercise, set()) & syntax.used(cell.source).keys()
    )
    shown = vary.form_test(cell.released, names, varying.practice if varying else "")
    test = "\n".join(line for line in cell.source.splitlines() if "HIDDEN TESTS" not in line)
    whole = f"{shown}\n### BEGIN HIDDEN TESTS\n{test}\n### END HIDDEN TESTS"
    return replace(cell, source=whole, solved=whole, released=shown)
