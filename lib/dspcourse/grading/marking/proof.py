"""Prove a unit's versions: each solution earns full marks, and each known wrong answer loses."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from dspcourse.grading.launch.connection import Connection
from dspcourse.grading.marking.execute import Outcome
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.notebook import vary
from dspcourse.grading.notebook.assignment import Assignment, without_markers
from dspcourse.grading.notebook.pool import Picks
from dspcourse.grading.notebook.source import Source


@dataclass(frozen=True)
class Trial:
    """One run of some exercises, whose answers are all right or all wrong."""

    source: Source
    picks: Picks
    answers: dict[str, str]
    right: bool

    def run(self, launch: Callable[[], Connection], seconds: float) -> Outcome:
        """Mark these answers in a notebook that leaves the other exercises' tests out."""
        whole = self.source.assignment(self.picks)
        cells = [c for c in whole.cells if c.kind != "test" or c.exercise in self.answers]
        handed_in = [
            {
                "cell_type": cell.cell_type,
                "metadata": {"nbgrader": {"grade_id": cell.id}},
                "source": self.answers.get(cell.id, without_markers(cell.solved))
                if cell.kind == "answer"
                else cell.released,
            }
            for cell in cells
        ]
        marker = Marker(replace(whole, cells=cells), launch, seconds)
        return marker.mark("trial.ipynb", json.dumps({"cells": handed_in}).encode())[1]

    def faults(self, launch: Callable[[], Connection], seconds: float) -> list[str]:
        outcome, faults = self.run(launch, seconds), []
        for exercise, answer in self.answers.items():
            name = f"{self.source.pool.unit}/{exercise}"
            name += f", version {self.picks[exercise]}" if exercise in self.picks else ""
            tests = [test for test in self.source.fixed.tests if test.exercise == exercise]
            verdicts = [(test, outcome.verdicts.get(test.id)) for test in tests]
            lost = [(t, v) for t, v in verdicts if v is None or v.message or v.score < t.points]
            if self.right:
                for test, verdict in lost:
                    why = " ".join((verdict.message if verdict else "it did not run").split())
                    faults.append(f"{name}: the solution fails {test.id}: {why}")
            elif not lost:
                faults.append(f"{name}: a wrong answer earns full marks: {answer!r}")
        return faults


def solutions(assignment: Assignment) -> dict[str, str]:
    answers = [cell for cell in assignment.cells if cell.kind == "answer"]
    return {cell.id: without_markers(cell.solved) for cell in answers}


def trials(source: Source, limit: int | None = None) -> Iterator[Trial]:
    """Trial k holds version k of every exercise that has so many. The first also holds the rest."""
    counts = {exercise: len(each) for exercise, each in source.drawn.items()}
    for k in range(max(counts.values(), default=1))[:limit]:
        picks = {exercise: k % count for exercise, count in counts.items()}
        right = solutions(source.assignment(picks))
        new = [exercise for exercise in right if k < counts.get(exercise, 1)]
        yield Trial(source, picks, {exercise: right[exercise] for exercise in new}, right=True)
        wrong = {e: source.drawn[e][k].version.wrong for e in new if e in counts}
        for row in range(max(map(len, wrong.values()), default=0)):
            answers = {
                exercise: w if isinstance(w := each[row], str) else vary.changed(right[exercise], w)
                for exercise, each in wrong.items()
                if row < len(each)
            }
            yield Trial(source, picks, answers, right=False)
