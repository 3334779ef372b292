"""Score a notebook so that the student's other code costs a right answer nothing.

The notebook is run from the top. Each exercise that loses points is then run again in a new
kernel, with only the statements that its answer needs. All of an exercise's verdicts come from
one run, so its visible and hidden tests judge the same answer.
"""

from collections.abc import Callable
from dataclasses import replace

from dspcourse.grading.launch.connection import Connection
from dspcourse.grading.marking.execute import Outcome, execute
from dspcourse.grading.notebook.assignment import Assignment
from dspcourse.grading.notebook.isolate import Candidate, candidates
from dspcourse.grading.notebook.rebuild import Step

_RAN_ALONE = "ran the answer to {} alone, because other code in the notebook breaks it"


def execute_with_retries(
    steps: list[Step], assignment: Assignment, launch: Callable[[], Connection], seconds: float
) -> Outcome:
    """Like `execute`, with each exercise's best result."""
    outcome = execute(steps, assignment, launch, seconds)
    waiting = {
        cell.id: candidates(steps, cell, assignment)
        for cell in assignment.cells
        if (cell.kind, cell.cell_type) == ("answer", "code")
        and _should_retry(cell.id, steps, outcome)
    }
    notes: dict[str, list[str]] = {}
    while chosen := {name: left.pop(0) for name, left in waiting.items() if left}:
        alone = _isolated(steps, chosen)
        retry = execute(alone, assignment, launch, seconds)
        outcome.timed_out |= retry.timed_out
        for index, reply in retry.replies.items():
            for finding in sorted(set(reply.findings) - outcome.findings):
                outcome.findings.add(finding)
                outcome.suspect(alone[index], finding)
        for name, candidate in chosen.items():
            tests = _cells_of(name, steps, "test").values()
            gain = sum(retry.verdicts[test].score - outcome.verdicts[test].score for test in tests)
            # A repair that gains nothing is kept too: its messages are about the real answer.
            is_repair = candidate.repairs or any(test in retry.undecided for test in tests)
            if candidate.rival and gain > 0:
                why = f"{candidate.rival} holds a second answer to {name}, and one is better"
                outcome.undecided |= {t: why for t in tests if outcome.verdicts[t].message}
            elif not candidate.rival and (
                gain > 0 or (gain == 0 and is_repair and name not in notes)
            ):
                _copy_results(name, alone, retry, steps, outcome)
                notes[name] = candidate.repairs or ([_RAN_ALONE.format(name)] if gain else [])
            if not _should_retry(name, alone, retry):
                del waiting[name]
    outcome.notes += [note for group in notes.values() for note in group]
    return outcome


def _cells_of(exercise: str, steps: list[Step], kind: str) -> dict[int, str]:
    """The ids of an exercise's cells of one kind, by the index of their steps."""
    return {
        index: step.cell.id
        for index, step in enumerate(steps)
        if step.kind == kind and step.cell and step.cell.exercise == exercise
    }


def _should_retry(exercise: str, steps: list[Step], outcome: Outcome) -> bool:
    """Whether a test failed. One that met the time limit is not waited for a second time."""
    tests = _cells_of(exercise, steps, "test")
    if "limits" in outcome.doubts.values() or any(outcome.replies[n].timed_out for n in tests):
        return False
    return any(outcome.verdicts[test].message for test in tests.values())


def _isolated(steps: list[Step], chosen: dict[str, Candidate]) -> list[Step]:
    """The given cells, and the chosen exercises with each one's candidate as its answer."""
    result: list[Step] = []
    for step in steps:
        if step.cell is None:
            continue
        if step.kind == "answer" and (candidate := chosen.get(step.cell.id)):
            result += [replace(step, source=code) for code in candidate.star_imports]
            result.append(replace(step, source="", resets_names=True))
            result += [replace(step, source=code) for code in candidate.code]
        elif step.kind in ("given", "free") or (
            step.kind == "test" and step.cell.exercise in chosen
        ):
            result.append(step)
    while result[-1].kind != "test":
        result.pop()
    return result


def _copy_results(
    exercise: str, alone: list[Step], retry: Outcome, steps: list[Step], outcome: Outcome
) -> None:
    """Put the results of one exercise from ``retry`` into ``outcome``."""
    replies = {test: retry.replies.get(n) for n, test in _cells_of(exercise, alone, "test").items()}
    for index, test in _cells_of(exercise, steps, "test").items():
        outcome.verdicts[test] = retry.verdicts[test]
        outcome.replies[index] = replies[test] or outcome.replies[index]
        if not retry.verdicts[test].message:
            outcome.undecided.pop(test, None)
        elif test in retry.undecided:
            outcome.undecided[test] = retry.undecided[test]
    parts = (retry.replies[n] for n in _cells_of(exercise, alone, "answer") if n in retry.replies)
    (answer,) = _cells_of(exercise, steps, "answer")
    outcome.replies[answer].error = next((part.error for part in parts if part.error), "")
