"""Mark answers to the assignments with the marker that ``dspcourse grade`` uses."""

import ast
import atexit
import contextlib
import importlib
import itertools
import json
import threading
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from dspcourse.grading.launch import launcher
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.notebook.release import load

ROOT = Path(__file__).parents[2]
UNITS = sorted(path.parent.name for path in ROOT.glob("solutions/*/*.ipynb"))


@dataclass
class Exercise:
    solution: str
    tests: list

    @property
    def points(self):
        return sum(test.points for test in self.tests)


@cache
def assignment(unit):
    return load(unit, ROOT)[0]


@cache
def exercises(unit):
    return {
        cell.id: Exercise(cell.solved, [t for t in assignment(unit).tests if t.exercise == cell.id])
        for cell in assignment(unit).cells
        if cell.kind == "answer"
    }


def answers(unit):
    """The unit's RIGHT and WRONG answers, and the MYSTERIES that it may have."""
    return importlib.import_module(f"tests.assignments.answers.{unit.replace('-', '_')}")


@cache
def marker(unit):
    """The unit's marker. Its sandbox is set up once, and lasts until the tests end."""
    stack = contextlib.ExitStack()
    atexit.register(stack.close)
    kernels = stack.enter_context(launcher.choose(assignment(unit).support, [], threading.Event()))
    return Marker(assignment(unit), kernels.launch, 600)


def notebook(cells):
    """A notebook file from triples of a cell's type, its nbgrader id and its source."""
    cells = [
        {"cell_type": kind, "source": source, "metadata": {"nbgrader": {"grade_id": name}}}
        for kind, name, source in cells
    ]
    return json.dumps({"cells": cells}).encode()


def mark(unit, chosen, hidden=True):
    """Mark ``{exercise: answer}``. Return each one's points, and its failed tests' messages.

    The notebook holds the given cells and then these exercises, last first. An answer or a test
    that depends on an earlier exercise therefore fails.
    """
    cells = [cell for cell in assignment(unit).cells if cell.kind == "given"]
    for name in reversed(exercises(unit)):
        if name in chosen:
            cells += [cell for cell in assignment(unit).cells if cell.id == name]
            cells += exercises(unit)[name].tests
    if not hidden:
        cells = [replace(cell, source=cell.released) for cell in cells]
    handed_in = notebook((c.cell_type, c.id, chosen.get(c.id, c.released)) for c in cells)
    shortened = replace(assignment(unit), cells=cells)
    _, outcome = replace(marker(unit), assignment=shortened).mark(f"{unit}.ipynb", handed_in)
    assert not (outcome.doubts or outcome.undecided or outcome.notes), outcome
    results = {}
    for name in chosen:
        verdicts = {test.id: outcome.verdicts[test.id] for test in exercises(unit)[name].tests}
        failures = {test: verdict.message for test, verdict in verdicts.items() if verdict.message}
        results[name] = sum(verdict.score for verdict in verdicts.values()), failures
    return results


def mark_all(unit, candidates):
    """Mark ``{exercise: {label: answer}}``, with one answer to each exercise in a notebook.

    Yields the exercise, the label, the points and the failed tests' messages.
    """
    columns = ([(name, label) for label in labelled] for name, labelled in candidates.items())
    for row in itertools.zip_longest(*columns):
        labels = dict(filter(None, row))
        results = mark(unit, {name: candidates[name][label] for name, label in labels.items()})
        for name, label in labels.items():
            yield name, label, *results[name]


def stub(exercise, value):
    """Return an answer whose every function returns `value`, and whose every variable holds it."""
    lines = []
    for node in ast.parse(exercise.solution).body:
        if isinstance(node, ast.FunctionDef):
            lines.append(f"def {node.name}(argument=None, *more, **options):\n    return {value}")
        elif isinstance(node, ast.Assign) and value != "argument":
            names = [n.id for t in node.targets for n in ast.walk(t) if isinstance(n, ast.Name)]
            lines += [f"{name} = {value}" for name in names]
    return "\n".join(lines)
