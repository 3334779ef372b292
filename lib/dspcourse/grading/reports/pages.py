"""The pages that people read: each student's feedback, and the instructor's report."""

import hashlib
import re
import statistics
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from dspcourse.grading import files
from dspcourse.grading.console import tell
from dspcourse.grading.errors import Unreadable
from dspcourse.grading.launch.launcher import UNPROTECTED
from dspcourse.grading.marking import saved_notebook, student_text
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Assignment, describe, without_markers
from dspcourse.grading.notebook.read import read_cells
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.scores import Row, few, late_warnings, write_grades
from dspcourse.grading.records.spreadsheet import number
from dspcourse.grading.records.store import Folder
from dspcourse.grading.reports import copy_report
from dspcourse.grading.settings import protect

_LONGEST_COLOURED = 20_000  # characters
_BINS = 10
_MISTAKES = 3
_COLOUR_CODES = re.compile(r"\x1b\[[\d;]*m")


@lru_cache(maxsize=128)
def _coloured(source: str) -> str:
    if len(source) > _LONGEST_COLOURED:
        return source
    return Markup(highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)))


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dspcourse.grading.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {
        "number": number,
        "coloured": _coloured,
        "plain": lambda text: _COLOUR_CODES.sub("", "".join(text)),
    }
    environment.tests["code"] = syntax.has_code
    return environment


def write_results(root: Path, book: Gradebook, unit: str) -> list[Row]:
    """Bring grades.csv, the feedback and the reports into line with the gradebook.

    Returns the rows of ``unit``. Another unit's pages are written only if its rows have changed.
    """
    protect(root)
    by_unit = write_grades(root, book)
    for name, rows in by_unit.items():
        folder = Folder(root, name)
        state, digest = folder.state(), hashlib.sha256(repr(rows).encode()).hexdigest()
        if name == unit or digest != state.pages:
            folder.save_state(replace(state, pages=""))
            warnings = late_warnings(folder, book, rows)
            if unmatched := [row.student for row in rows if row.is_unmatched]:
                warnings += [f"No row of the roster gets the score of {', '.join(few(unmatched))}."]
            _write_pages(folder, rows, warnings + state.warnings)
            folder.save_state(replace(state, pages=digest))
            for warning in warnings if name == unit else []:
                tell(warning)
    return by_unit[unit]


def _write_pages(folder: Folder, rows: list[Row], warnings: list[str]) -> None:
    """These need only the grading folder, since the course may have changed or moved."""
    try:
        assignment = describe(folder.unit, read_cells(folder.released.read_bytes())[0], {})
    except (FileNotFoundError, Unreadable):
        assignment = Assignment(folder.unit, [], {}, {})
        tell(f"{folder.released} cannot be read, so its pages show only totals: grade again.")
    pool, solutions = folder.pool(), folder.state().solutions
    for row in rows:
        if row.record is not None:
            own = assignment
            if pool and row.is_current:
                own = replace(assignment, cells=pool.cells_for(row.record.picks))
            files.write(folder.feedback(row.student), _feedback(folder, own, row, solutions))
    files.write(folder.report, _report(folder, assignment, rows, warnings))


def _earned(row: Row, assignment: Assignment, exercise: str) -> float:
    marks = row.sheet.marks if row.sheet else {}
    cells = [cell.id for cell in assignment.cells if cell.exercise == exercise]
    return sum(marks[cell].score or 0 for cell in cells if cell in marks)


def _worth(assignment: Assignment, exercise: str) -> float:
    return sum(cell.points for cell in assignment.cells if cell.exercise == exercise)


def _sections(folder: Folder, assignment: Assignment, row: Row) -> dict[str, dict[str, Any]]:
    """Each exercise's points, and the cells of it that the student sees."""
    assert row.record is not None
    sections: dict[str, dict[str, Any]] = {
        exercise: {
            "title": title,
            "earned": _earned(row, assignment, exercise),
            "worth": _worth(assignment, exercise),
            "cells": [],
            "solution": "",
        }
        for exercise, title in assignment.titles.items()
    }
    masters = {cell.id: cell for cell in assignment.cells if cell.id}
    exercise = next(iter(sections))
    for cell in saved_notebook.read(folder.notebook(row.student)) or []:
        name = cell["metadata"].get("nbgrader", {}).get("grade_id")
        master, is_code = masters.get(name), cell["cell_type"] == "code"
        source, pictures = "".join(cell["source"]), list[str]()
        if master is None and (name or not (is_code or student_text.is_students(cell))):
            continue
        if master and master.kind not in ("answer", "test") and not master.by_hand:
            continue
        if master and master.kind != "answer":
            master, source = replace(master, source=source), master.released
        elif not is_code:
            source, pictures = student_text.as_typed(cell)
        exercise = master.exercise if master else exercise
        sections[exercise]["cells"].append(
            {
                "master": master,
                "is_code": is_code,
                "source": source,
                "pictures": pictures,
                # A notebook under review may have printed the hidden tests.
                "outputs": [] if row.record.doubts else cell.get("outputs", []),
            }
        )
    return sections


def _feedback(folder: Folder, assignment: Assignment, row: Row, solutions: bool) -> str:
    assert row.record is not None
    is_shown = row.is_current and (row.score is not None or not row.record.doubts)
    sections = _sections(folder, assignment, row) if is_shown and assignment.titles else {}
    # A submission that still waits for a mark may be handed in again.
    for cell in assignment.cells if sections and solutions and row.score is not None else []:
        if cell.kind == "answer" and cell.solved != cell.released:
            sections[cell.exercise]["solution"] = without_markers(cell.solved)
    page = _templates().get_template("feedback.html")
    # A suspicion is for the instructor; the student is told only what was wrong with the file.
    record = row.record
    notes = record.doubts[:1] or record.undecided + record.cautions + record.repairs
    notes = [note for note in notes if note not in record.suspicions]
    return page.render(row=row, notes=notes, sections=list(sections.values()))


@dataclass(frozen=True)
class _Exercise:
    title: str
    worth: float
    passed: int
    mean: float
    mistakes: list[tuple[str, int]]


def _exercise(exercise: str, assignment: Assignment, scored: list[Row]) -> _Exercise:
    tests = [test.id for test in assignment.tests if test.exercise == exercise]
    counts: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for row in scored:
        failures = row.record.failures if row.record else {}
        if message := next((failures[test] for test in tests if test in failures), ""):
            # The same mistake gives the same words with other numbers.
            kind = re.sub(r"[-+]?\d[\d.e+-]*", "#", message.partition("\n")[0])
            counts[kind] += 1
            examples.setdefault(kind, message.partition("\n")[0][:300])
    worth, earned = _worth(assignment, exercise), [_earned(r, assignment, exercise) for r in scored]
    return _Exercise(
        assignment.titles[exercise],
        worth,
        sum(points >= worth - 1e-9 for points in earned),
        statistics.fmean(earned or [0]),
        [(examples[kind], count) for kind, count in counts.most_common(_MISTAKES)],
    )


def _report(folder: Folder, assignment: Assignment, rows: list[Row], warnings: list[str]) -> str:
    scored = [row for row in rows if row.score is not None]
    scores = [row.score or 0 for row in scored]
    most = rows[0].max_score if rows else 0
    bins = Counter(min(int(_BINS * score / (most or 1) + 1e-9), _BINS - 1) for score in scores)
    if count := sum(1 for row in rows if row.record and not row.record.sandboxed):
        warnings = [f"No sandbox for {count} of these submissions. {UNPROTECTED}", *warnings]
    if unsound := folder.state().unsound:
        warnings = [f"The solution itself fails {', '.join(unsound)}.", *warnings]
    return (
        _templates()
        .get_template("report.html")
        .render(
            unit=folder.unit,
            rows=rows,
            warnings=warnings,
            counts=Counter(row.status for row in rows),
            most=most,
            scores=scores,
            median=statistics.median(scores or [0]),
            bins=[(most * n / _BINS, bins[n]) for n in range(_BINS)],
            exercises=[_exercise(exercise, assignment, scored) for exercise in assignment.titles],
            copies=copy_report.section(folder, assignment, rows),
            by_student={row.student: row for row in rows},
            link=lambda row: quote(
                folder.feedback(row.student).relative_to(folder.root).as_posix()
            ),
        )
    )
