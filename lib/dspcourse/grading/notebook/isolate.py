"""Extract one exercise's answer from a notebook, with only the statements that it needs.

A student runs cells in any order, and tries things between them. So the code alone does not
always show which of several definitions is meant, and there may be several candidates.
"""

import builtins
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Assignment, Cell
from dspcourse.grading.notebook.rebuild import Step
from dspcourse.grading.notebook.statements import Statement, statements

_MOST_CANDIDATES = 6
_MOST_STATEMENTS = 5000
_BINDS_ANY_NAME = re.compile(r"(?m)^(?:from +\S+ +import +\*|%pylab\b|%run\b).*")


@dataclass(frozen=True)
class Candidate:
    """Code that may be the answer to one exercise."""

    star_imports: list[str]  # they run first, and may not hide built-in or given names
    code: list[str]
    repairs: list[str]  # what it takes from a place that running from the top cannot reach
    rival: str  # the cell with a second answer, if this is not the one that the tests should get


def candidates(steps: list[Step], answer: Cell, assignment: Assignment) -> list[Candidate]:
    """The candidates that could score differently from the notebook as a whole, likeliest first."""
    try:
        return _Notebook(steps, answer, assignment).candidates()
    except RecursionError:  # code that is nested or chained hundreds deep
        return []


def redefinitions(steps: list[Step], assignment: Assignment) -> Iterator[tuple[str, Step]]:
    """Each name that an answer cell defines and an added cell below its tests defines again."""
    answered: set[str] = set()
    tested: set[str] = set()
    for step in steps:
        if step.kind == "test":
            tested |= answered & syntax.used(step.source).keys()
        elif step.is_students_code:
            names = set().union(*(s.defines for s in statements(step.source) if not s.is_stub))
            if step.cell:
                answered |= names & assignment.answer_names[step.cell.id]
            else:
                yield from ((name, step) for name in sorted(names & tested))


class _Notebook:
    """The student's statements, numbered from the top, as one exercise sees them."""

    def __init__(self, steps: list[Step], answer: Cell, assignment: Assignment) -> None:
        self.steps, self.answer = steps, answer
        # Tests may reach an answer without naming it, through a given function.
        self.asked = assignment.answer_names[answer.id] or syntax.defined(answer.solved)
        mine = [n for n, step in enumerate(steps) if step.cell and step.cell.exercise == answer.id]
        self.home, self.tests = mine[0], [n for n in mine if steps[n].kind == "test"]
        tests = [steps[n].source for n in self.tests]
        read = set().union(*(syntax.used(test).keys() - syntax.provided(test) for test in tests))
        answers = self.asked.union(*assignment.answer_names.values())
        self.wanted = self.asked | (read & answers)  # a test may also call another answer
        given = (syntax.provided(s.source) for s in steps if s.kind in ("given", "free"))
        self.given = set(dir(builtins)).union(*given) - answers

        self.lines: list[Statement] = []
        self.cell_of: list[int] = []  # for each statement, the index of its step
        self.end: list[int] = []  # for each step, the number of statements up to its end
        self.changing: dict[str, list[int]] = {}
        for index, step in enumerate(steps):
            handed_out = (
                statements(step.cell.released) if step.kind == "answer" and step.cell else []
            )
            for line in statements(step.source) if step.is_students_code else []:
                if not (line.binds & answers and (line.is_stub or line in handed_out)):
                    for name in line.changes:
                        self.changing.setdefault(name, []).append(len(self.lines))
                    self.lines.append(line)
                    self.cell_of.append(index)
            self.end.append(len(self.lines))
        sources = "\n".join(step.source for step in steps if step.is_students_code)
        self.star_imports = list(dict.fromkeys(_BINDS_ANY_NAME.findall(sources)))

    def candidates(self) -> list[Candidate]:
        if len(self.lines) > _MOST_STATEMENTS or not self.asked & self.changing.keys():
            return []
        first = self._slice(self.home, lambda here: here)
        found = [] if self._is_unaffected(first) else [self._candidate(first)]
        tried = [first]
        for chosen in self._other_slices(first):
            if len(found) >= _MOST_CANDIDATES:
                break
            if chosen not in tried:
                tried.append(chosen)
                found.append(self._candidate(chosen))
        cells = list(dict.fromkeys(self.cell_of[n] for n in first))
        if cells != [self.home]:  # whole cells keep the side effects that a slice cannot see
            sources = [self.steps[index].source for index in cells]
            found.append(replace(self._candidate(first), code=sources))
        return found

    def _other_slices(self, first: list[int]) -> Iterator[list[int]]:
        """Slices as of each cell that changes a name in use, and with other rules for shadowing."""
        cells = {
            self.cell_of[n] for name in self._names(first) for n in self.changing.get(name, [])
        }
        for cell in [self.home, *sorted(cells - {self.home}, reverse=True)]:
            yield self._slice(cell, lambda here: here)
            yield self._slice(cell, lambda here: True)
        yield self._slice(self.home, lambda here: False)

    def _names(self, chosen: list[int]) -> set[str]:
        return self.wanted.union(*(self.lines[n].reads for n in chosen))

    def _slice(self, cell: int, may_shadow: Callable[[bool], bool]) -> list[int]:
        """The statements that give the wanted names their values, as of the end of ``cell``.

        ``may_shadow`` decides if the student's definition of a built-in or given name is used.
        It is told whether that definition is above the reader, in the same cell.
        """
        chosen: list[int] = []
        seen: set[int] = set()

        def add(n: int) -> None:
            if n in seen:
                return
            seen.add(n)
            line, own_cell = self.lines[n], self.cell_of[n]
            for name in sorted(line.reads):
                nearby = [m for m in self.changing.get(name, []) if self.cell_of[m] == own_cell]
                is_above = any(m < n and name in self.lines[m].binds for m in nearby)
                if name in self.given and not may_shadow(is_above):
                    continue
                end = max(self.end[own_cell], self.end[cell]) if line.is_function else n
                for source in self._sources(name, end if nearby else min(end, self.end[cell])):
                    add(source)
            chosen.append(n)

        for n in sorted(n for name in self.wanted for n in self._sources(name, self.end[cell])):
            add(n)
        return chosen

    def _sources(self, name: str, end: int) -> list[int]:
        """The last definition of ``name`` above statement ``end``, and the changes after it.

        If there is none above, the first cell below that has one is used.
        """
        changing = self.changing.get(name, [])
        first = next((n for n in changing if name in self.lines[n].binds), None)
        if first is None:
            return []
        end = end if first < end else self.end[self.cell_of[first]]
        start = max(
            (n for n in changing if n < end and name in self.lines[n].defines), default=first
        )
        if self.lines[start].is_import:  # without changes to the library's settings
            return [start]
        return [n for n in changing if start <= n < end]

    def _is_unaffected(self, chosen: list[int]) -> bool:
        """Whether the answer cell is complete, and no other code can have changed its result."""
        names, last = self._names(chosen), self.tests[-1]
        return (
            not self.star_imports
            and all(self.cell_of[n] == self.home and not self.lines[n].follows_stub for n in chosen)
            and not self.asked - set().union(*(self.lines[n].binds for n in chosen))
            and all(
                line.is_inert and (n in chosen or not line.changes & names)
                for n, line in enumerate(self.lines[: self.end[last]])
            )
            and not self._repeats_a_stub()
        )

    def _repeats_a_stub(self) -> bool:
        """Whether a placeholder overwrites the answer, as when it is written above the stub."""
        cells = (step for step in self.steps if step.is_students_code)
        return any(s.is_stub and s.binds & self.asked for c in cells for s in statements(c.source))

    def _candidate(self, chosen: list[int]) -> Candidate:
        code = [self.lines[n].code for n in chosen]
        return Candidate(self.star_imports, code, self._repairs(chosen), self._rival(chosen))

    def _repairs(self, chosen: list[int]) -> list[str]:
        name, notes = self.answer.id, []
        is_complete = self.asked <= set().union(*(self.lines[n].binds for n in chosen))
        for n in chosen if is_complete else []:
            line, cell = self.lines[n], self.cell_of[n]
            step = self.steps[cell]
            if cell == self.home and line.follows_stub:
                notes.append(f"ignored `raise NotImplementedError()` in cell {name}")
            elif self.home <= cell < self.tests[0]:
                continue
            elif step.kind == "own" and line.binds & self.asked and not line.is_import:
                notes.append(f"took the answer to {name} from {step.label}")
            elif cell > self.tests[0] and not line.binds & self.asked:
                notes.append(f"ran part of {step.label} before cell {name}, which needs it")
        return list(dict.fromkeys(notes))

    def _rival(self, chosen: list[int]) -> str:
        """The cell that makes it doubtful whether ``chosen`` is the student's final answer."""
        for name in sorted(self.asked):
            used = max((n for n in chosen if name in self.lines[n].changes), default=None)
            if used is None:
                continue
            readers = (t for t in self.tests if name in syntax.used(self.steps[t].source))
            test = next(readers, self.tests[0])
            is_in_place = self.home <= self.cell_of[used] < test
            for n in self.changing[name]:
                line, cell = self.lines[n], self.cell_of[n]
                if cell == self.home and name in line.binds and not is_in_place:
                    return self.steps[self.cell_of[used]].label
                # An import, or a number in place of a function, is not a second answer.
                is_alike = not line.is_import and line.is_function == self.lines[used].is_function
                if is_in_place and n > used and cell < self.tests[0] and is_alike:
                    return self.steps[cell].label
        return ""
