"""The notebook that was run, as formgrader shows it and as the feedback is made from."""

import json
import re
from typing import Any

from dspcourse.checks.verdict import PASSED
from dspcourse.grading.marking.execute import Outcome, scrubbed
from dspcourse.grading.notebook.rebuild import Step


def notebook(steps: list[Step], outcome: Outcome, master: dict[str, Any]) -> bytes:
    """The steps with their outputs, and with the metadata of the cells of ``master``."""
    originals = iter(master["cells"])
    hidden = [line for step in steps if step.cell for line in step.cell.hidden_lines]
    cells = []
    for index, step in enumerate(steps):
        cell = {"metadata": {}} if step.cell is None else dict(next(originals))
        cell |= {"id": f"cell-{index}", "cell_type": step.cell_type, "source": step.source}
        if step.cell_type == "code":
            cell |= {"execution_count": None, "outputs": _outputs(step, index, outcome, hidden)}
        elif step.cell is None or step.kind == "answer":
            cell["source"] = re.sub(r"<(?=[A-Za-z/!?])", "< ", step.source)  # a tag becomes text
        cells.append(cell)
    document = {"cells": cells, "metadata": master["metadata"], "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(document).encode()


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
