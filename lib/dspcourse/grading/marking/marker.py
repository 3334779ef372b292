"""Grade one notebook. This uses no folder or gradebook, and may run in any thread."""

from collections.abc import Callable
from dataclasses import dataclass

from dspcourse.grading.errors import Unreadable
from dspcourse.grading.launch.connection import Connection
from dspcourse.grading.marking.execute import Outcome, execute
from dspcourse.grading.marking.retry import execute_with_retries
from dspcourse.grading.notebook import leaks, syntax
from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.notebook.read import RawCell, read_cells
from dspcourse.grading.notebook.rebuild import Step, identify, rebuild


@dataclass(frozen=True)
class Marker:
    """An assignment, and how to start kernels for it."""

    assignment: Assignment
    launch: Callable[[], Connection]
    seconds: float

    def _steps(self, *, solved: bool) -> list[Step]:
        return [
            Step(c.kind, c.cell_type, c.solved if solved else c.source, f"cell {c.id}", c)
            for c in self.assignment.cells
        ]

    def solution(self) -> Outcome:
        """Run the instructor's own answers."""
        return execute(self._steps(solved=True), self.assignment, self.launch, self.seconds)

    def refuse(self, reason: str) -> tuple[list[Step], Outcome]:
        """A blank notebook that says why it is blank, for a person to enter marks in."""
        notice = Step("text", "raw", f"Not graded: {reason}", "")
        return [notice, *self._steps(solved=False)], Outcome(doubts={reason: "unreadable"})

    def mark(self, name: str, data: bytes) -> tuple[list[Step], Outcome]:
        """Repair and run the file that a student called ``name``."""
        try:
            cells, decoding = read_cells(data)
            steps, repairs = rebuild(cells, self.assignment)
        except Unreadable as problem:
            return self.refuse(f"{name} {problem}")
        outcome = execute_with_retries(steps, self.assignment, self.launch, self.seconds)
        if leaks.has_hidden_tests(cells, self.assignment):
            outcome.doubts["the notebook holds hidden tests"] = "suspicion"
        elif leaks.has_solution_markers(cells, self.assignment):
            outcome.cautions.append("holds `BEGIN SOLUTION`, which is not in the students' version")
        renamed = [] if name.lower().endswith(".ipynb") else [f"read {name} as a notebook"]
        outcome.notes += repairs + renamed + decoding
        if lost := self._passed_when_saved(cells, outcome):
            outcome.cautions.append(f"passed in the saved notebook, but not here: {lost}")
        return steps, outcome

    def _passed_when_saved(self, cells: list[RawCell], outcome: Outcome) -> str:
        """Visible tests that fail only here, which suggests another Python or a deleted cell."""
        places = identify(cells, self.assignment)
        clean = {place for cell, place in zip(cells, places, strict=True) if cell.ran_cleanly}
        return ", ".join(
            test.id
            for place, test in enumerate(self.assignment.cells)
            if place in clean and test.kind == "test" and test.id not in outcome.undecided
            if syntax.has_code(test.released) and not test.hidden_lines
            if outcome.verdicts[test.id].message
        )
