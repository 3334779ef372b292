"""The notebook that was run, as formgrader shows it and as the feedback is made from."""

import json
import re
from pathlib import Path
from typing import Any

from dspcourse.checks.verdict import PASSED
from dspcourse.grading.marking import student_text
from dspcourse.grading.marking.execute import Outcome, scrubbed
from dspcourse.grading.notebook.rebuild import Step


def notebook(
    steps: list[Step], outcome: Outcome, master: dict[str, Any]
) -> tuple[bytes, list[str]]:
    """The steps with their outputs and ``master``'s metadata, and notes on what was left out."""
    originals = iter(master["cells"])
    hidden = [line for step in steps if step.cell for line in step.cell.hidden_lines]
    cells, notes = [], []
    for index, step in enumerate(steps):
        cell = {"metadata": {}} if step.cell is None else dict(next(originals))
        cell |= {"cell_type": step.cell_type, "source": step.source}
        below: list[dict[str, Any]] = []
        if step.cell_type == "code":
            cell |= {"execution_count": None, "outputs": _outputs(step, index, outcome, hidden)}
        elif step.cell is None or step.kind == "answer":
            made, lost = student_text.for_formgrader(step.cell_type, step.source, step.attachments)
            text, *below = made
            # The notice on a blank notebook has no label, and is not the student's text.
            cell = text | {"metadata": cell["metadata"] | text["metadata"] if step.label else {}}
            notes += [
                f"{step.label}: {name[:60]!r} is missing, or is not a picture" for name in lost
            ]
        cells += [cell, *below]
    cells = [cell | {"id": f"cell-{index}"} for index, cell in enumerate(cells)]
    document = {"cells": cells, "metadata": master["metadata"], "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(document).encode(), notes


def read(path: Path) -> list[dict[str, Any]] | None:
    """The cells that `notebook` saved; None if they are gone, or something else has run them."""
    try:
        cells: list[dict[str, Any]] = json.loads(path.read_bytes())["cells"]
        is_ours = all(
            cell["id"] == f"cell-{index}" and cell.get("execution_count") is None
            for index, cell in enumerate(cells)
        )
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None
    return cells if is_ours else None


def _outputs(step: Step, index: int, outcome: Outcome, hidden: list[str]) -> list[dict[str, Any]]:
    if (reply := outcome.replies.get(index)) is None:
        return []
    outputs = reply.outputs
    error = f"This cell {reply.stopped}." if reply.stopped else reply.error
    if step.kind == "test" and step.cell:
        error = outcome.verdicts[step.cell.id].message
        # nbgrader takes any warning for a failure.
        outputs = [(kind, text) for kind, text in outputs if kind != "stderr"]
        if step.cell.hidden_lines:  # an answer that prints its arguments would give them away
            lines = "".join(text for kind, text in outputs if kind == "stdout").splitlines()
            ticks = "".join(f"{line}\n" for line in lines if line.startswith(PASSED))
            outputs = [("stdout", ticks)] if ticks else []
    result = [_output(k, text if k == "png" else scrubbed(text, hidden)) for k, text in outputs]
    if error:
        error = scrubbed(error, hidden) or "A hidden test failed."
        result.append(
            {"output_type": "error", "ename": "Error", "evalue": error, "traceback": [error]}
        )
    return result


def _output(kind: str, text: str) -> dict[str, Any]:
    """Only text and PNG are kept: HTML would run in the browser of whoever marks it."""
    if kind in ("stdout", "stderr"):
        return {"output_type": "stream", "name": kind, "text": text}
    is_picture = kind == "png" and re.fullmatch(r"[A-Za-z0-9+/=\n]+", text)
    data = {"image/png" if is_picture else "text/plain": text}
    return {"output_type": "display_data", "data": data, "metadata": {}}
