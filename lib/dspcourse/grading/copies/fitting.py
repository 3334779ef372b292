"""Which versions of an exercise an answer would be right for. No student's code is run."""

import ast
import contextlib
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from dspcourse.checks.fingerprints import matches
from dspcourse.checks.verdict import CheckFailed
from dspcourse.grading.copies import values
from dspcourse.grading.copies.tokens import tokens
from dspcourse.grading.copies.winnowing import hashes
from dspcourse.grading.notebook import syntax, vary
from dspcourse.grading.notebook.assignment import Cell
from dspcourse.grading.notebook.pool import Pool

PUBLIC = -1  # the number of the public version
_Test = tuple[ast.expr, Callable[[Any], bool]]  # what is tested, and whether a value is right


class Fitter:
    """The versions of one exercise, and the classmates' answers that passed them."""

    def __init__(self, exercise: str, pool: Pool[Cell], passed: list[tuple[int, str]]) -> None:
        self.tests: dict[int, dict[str, _Test]] = {}
        self.right: dict[int, set[int]] = defaultdict(set)  # versions, by an answer's signature
        solutions = {}
        for k in range(PUBLIC, len(pool.versions[exercise])):
            cells = pool.cells_for({} if k == PUBLIC else {exercise: k})
            solved = next(cell.solved for cell in cells if cell.id == exercise)
            tests = [c.source for c in cells if c.kind == "test" and c.exercise == exercise]
            self.tests[k], solutions[k] = _tests(solved, tests), _signature(solved)
            self.right[solutions[k]].add(k)
        alike = {k: set(self.right[signature]) for k, signature in solutions.items()}
        for k, answer in passed:  # what passes one version passes those with the same solution
            self.right[_signature(answer)] |= alike[k]

    def others(self, answer: str, own: int) -> set[int]:
        """The versions that fit an answer which has lost points under version ``own``."""
        repeated = self.right.get(_signature(answer), set())
        fitting = set() if own in repeated else set(repeated)
        names = values.assigned(answer)
        wrong = [key for key, test in self.tests[own].items() if _passes(test, names) is False]
        for k, tests in self.tests.items() if wrong else ():
            if all(key in tests and _passes(tests[key], names) for key in wrong):
                fitting.add(k)
        return fitting


def _signature(source: str) -> int:
    """Equal for code that differs only in names, comments and layout."""
    read = tokens(source, values=True)
    return hashes(read, len(read))[0] if read else 0


def _passes(test: _Test, names: dict[str, Any]) -> bool | None:
    value = values.value_of(test[0], names)
    return None if value is None else test[1](value)


def _tests(solved: str, sources: list[str]) -> dict[str, _Test]:
    """The `check.matches` calls, and for other variables the solution's own values."""
    tests: dict[str, _Test] = {}
    unchecked = set().union(*map(syntax.used, sources))
    for call in (call for source in sources for call in vary.calls(source, "check.matches")):
        with contextlib.suppress(KeyError, ValueError):  # its arguments are not literals
            answer = vary.argument(call, 0, "answer")
            expected = ast.literal_eval(vary.argument(call, 1, "expected"))
            what = ast.literal_eval(vary.argument(call, 2, "what"))
            tol = {k.arg: ast.literal_eval(k.value) for k in call.keywords if k.arg == "tol"}
            tests[f"matches {what}"] = answer, partial(_matches, expected, what, tol)
            if isinstance(answer, ast.Name):
                unchecked.discard(answer.id)
    for name, value in values.assigned(solved).items():
        if name in unchecked:
            tests[name] = ast.Name(name), partial(values.are_close, value)
    return tests


def _matches(expected: str, what: str, options: dict[Any, Any], value: Any) -> bool:
    try:
        matches(value, expected, what, **options)
    except (CheckFailed, ArithmeticError, ValueError):
        return False
    return True
