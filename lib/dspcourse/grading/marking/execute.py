"""Run a rebuilt notebook to its end, whatever its cells do, and score the tests."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from dspcourse.grading import limits
from dspcourse.grading.kernel import tampering
from dspcourse.grading.launch.connection import Connection, Reply
from dspcourse.grading.notebook import syntax
from dspcourse.grading.notebook.assignment import Assignment, Cell
from dspcourse.grading.notebook.rebuild import Step

# A suspicion is for the instructor alone; the student may be told of the other kinds.
DoubtKind = Literal["unreadable", "limits", "suspicion", "variant"]
_MOST_SKIPS = 2  # after that many stopped statements, the rest of a cell is left out


@dataclass(frozen=True)
class Verdict:
    """The result of one test cell."""

    score: float
    message: str  # empty if and only if it passed


@dataclass
class Outcome:
    """The result of one notebook."""

    replies: dict[int, Reply] = field(default_factory=dict)  # by index of the step
    verdicts: dict[str, Verdict] = field(default_factory=dict)  # by id of the test
    notes: list[str] = field(default_factory=list)  # what was stopped, skipped or excused
    doubts: dict[str, DoubtKind] = field(default_factory=dict)  # why a person should look
    findings: set[str] = field(default_factory=set)  # the kernel's, each reported once
    timed_out: bool = False
    undecided: dict[str, str] = field(default_factory=dict)  # tests for a person to mark, and why
    cautions: list[str] = field(default_factory=list)  # the score stands, but may surprise

    def suspect(self, step: Step, what: str) -> None:
        self.doubts[f"possible tampering: {step.label} {what}"] = "suspicion"


def execute(
    steps: list[Step], assignment: Assignment, launch: Callable[[], Connection], seconds: float
) -> Outcome:
    """Run the code among ``steps``, each cell for at most ``seconds``.

    When a cell crashes or meets a limit, a new kernel runs the notebook again from the top,
    without the statement that did it. A test keeps the first verdict that it got.
    """
    outcome = Outcome()
    code = _running_order(steps)
    stops: dict[int, list[int]] = {index: [] for index in code}
    time_left = seconds * limits.CELL_LIMITS_PER_SUBMISSION
    for _ in range(limits.RESTARTS):
        kernel = launch()
        began, stopped_at = kernel.clock(), None
        try:
            for index in code:
                if kernel.clock() - began > time_left:
                    break
                step = steps[index]
                reply = kernel.run(_request(step, stops[index], assignment), seconds)
                _record(outcome, index, step, reply)
                if reply.stopped:
                    stopped_at = index
                    break
            time_left -= kernel.clock() - began
        finally:
            kernel.close()
        if stopped_at is None or time_left < 0:
            break
        if step.kind == "test" or reply.statement is None or len(stops[stopped_at]) > _MOST_SKIPS:
            code.remove(stopped_at)
        else:
            stops[stopped_at].append(reply.statement)

    _score(outcome, steps)
    return outcome


def _running_order(steps: list[Step]) -> list[int]:
    """The indices of the code. Cells added between an exercise's tests run after the last test."""
    last = {s.cell.exercise: n for n, s in enumerate(steps) if s.kind == "test" and s.cell}
    places, wait_for = {}, -1
    for index, step in enumerate(steps):
        if step.kind == "test" and step.cell:
            wait_for = last[step.cell.exercise]
        if step.cell_type == "code":
            places[index] = max(index, wait_for + 0.5) if step.kind == "own" else index
    return sorted(places, key=lambda index: places[index])


def _request(step: Step, stops: list[int], assignment: Assignment) -> dict[str, object]:
    role = {"test": "test", "given": "given", "free": "given"}.get(step.kind, "own")
    names = syntax.used(step.source) if role == "test" else {}
    needs = names.keys() - assignment.solution_names - syntax.bound(step.source)
    visible = step.cell.released if role == "test" and step.cell else ""
    return {
        "source": step.source,
        "role": role,
        "needs": {name: sorted(names[name]) for name in needs},
        "answers": sorted(assignment.solution_names),
        "visible": visible,
        "hidden_from": syntax.shared_statements(step.source, visible) if role == "test" else None,
        "reset": step.resets_names,
        "skip": stops,
        "until": stops[-1] if len(stops) > _MOST_SKIPS else sys.maxsize,
        # Drawing is slow, and the instructor's figures matter only to somebody marking by hand.
        "pictures": role == "own" or any(cell.by_hand for cell in assignment.cells),
    }


def _record(outcome: Outcome, index: int, step: Step, reply: Reply) -> None:
    notes = [f"{step.label}: {note}" for note in reply.notes]
    if reply.stopped:
        notes.append(f"{step.label} {reply.stopped}")
        outcome.timed_out |= reply.timed_out
    outcome.notes += [note for note in notes if note not in outcome.notes]
    for finding in reply.findings:
        if finding not in outcome.findings:
            outcome.findings.add(finding)
            outcome.suspect(step, finding)
    kept = sum(len(text) for earlier in outcome.replies.values() for _, text in earlier.outputs)
    if kept > limits.NOTEBOOK_OUTPUT:
        reply.outputs = []
    outcome.replies.setdefault(index, reply)


def _score(outcome: Outcome, steps: list[Step]) -> None:
    not_run = []
    for index, step in enumerate(steps):
        if step.is_students_code:
            for what in tampering.suspicious(step.source):
                outcome.suspect(step, what)
        elif step.kind == "test" and step.cell:
            if index not in outcome.replies:
                not_run.append(step.cell.id)
            reply = outcome.replies.get(index, Reply(stopped="did not run"))
            outcome.verdicts[step.cell.id] = _verdict(step.cell, reply)
            if reply.missing:
                outcome.undecided[step.cell.id] = f"needs what is not here ({reply.missing})"
    if not_run:
        outcome.doubts[f"the notebook as a whole met its limits before {not_run[0]} ran"] = "limits"


def _verdict(test: Cell, reply: Reply) -> Verdict:
    if reply.stopped:
        return Verdict(0, f"This test {reply.stopped}.")
    if reply.error:
        return Verdict(0, scrubbed(reply.error, test.hidden_lines) or "A hidden test failed.")
    if reply.value is None or reply.value is True or reply.value == test.points:
        return Verdict(test.points, "")
    # nbgrader's partial credit: a test whose last expression is a number earns that number.
    if reply.value is not False and 0 <= reply.value < test.points:
        return Verdict(reply.value, f"This test gave {reply.value:g} of {test.points:g} points.")
    return Verdict(0, f"This test ended with the value {reply.value}.")


def scrubbed(text: str, hidden_lines: list[str]) -> str:
    """``text`` without the lines that quote a hidden line of a test."""
    # A line that is only a string is a message, written to be shown.
    quoted = [h for h in hidden_lines if len(h) > 7 and h[0] not in "\"'#" and h in text]
    return "\n".join(line for line in text.split("\n") if not any(h in line for h in quoted))
