"""What runs on Gradescope: grade ``submission/`` and write ``results/results.json``."""

import json
import sys
import threading
import time
from functools import partial
from pathlib import Path
from typing import Any

from dspcourse.grading import files, limits
from dspcourse.grading.launch import launcher, other_user
from dspcourse.grading.launch.budget import NO_TIME, Budget
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.marking.variant import Variant, mark_variant
from dspcourse.grading.notebook.assignment import Assignment, Cell
from dspcourse.grading.notebook.pool import Pool
from dspcourse.grading.submissions import archive
from dspcourse.grading.submissions.collect import Handin, choose
from dspcourse.grading.submissions.lms_names import Origin

_TIME_SHARE = 0.8  # of Gradescope's timeout; the rest is for starting and for writing the results
_OWN_MEMORY = 256  # MB of the container's, for the grader itself and for Gradescope's programs
_FORMATS = {"output_format": "text", "test_output_format": "text", "stdout_visibility": "hidden"}


def _not_graded(reason: str) -> dict[str, Any]:
    """Gradescope has no empty score."""
    notice = f"NOT GRADED: {reason}. Hand in again, or ask your instructor to review it."
    return {**_FORMATS, "score": 0, "output": notice, "extra_data": {"status": "needs_review"}}


def results(root: Path) -> dict[str, Any]:
    """Grade the one submission in Gradescope's directory ``root``."""
    stored = json.loads((root / "source" / "assignment.json").read_bytes())
    deadline = time.monotonic() + _TIME_SHARE * 60 * stored["minutes"]
    memory = min(limits.MEMORY, (stored["memory"] - _OWN_MEMORY) * limits.MB)
    pool = Pool.restored(stored["pool"]).map(lambda _, cell: Cell(**cell))
    support = files.read_tree(root / "source" / "support")
    assignment = Assignment(stored["name"], pool.cells, stored["titles"], support)
    with archive.members(root / "submission", [], print) as members:
        choice = choose(Handin("", Origin("", ""), members), assignment)

    cancelled = threading.Event()
    with launcher.choose(support, [root], cancelled) as kernels:
        start = kernels.launch  # only the instructor sees what is printed
        if kernels.warning and other_user.is_possible():
            other_user.close(root)
            start = partial(other_user.launch, support, cancelled)
            print("No sandbox: students' code runs as the user nobody, and can use the network.")
        elif kernels.warning:
            print(kernels.warning)
        budget = Budget(start, deadline, memory)
        marker = Marker(assignment, budget.launch, stored["timeout"])
        _, outcome, variant = (
            (*marker.refuse(choice.problem), Variant())
            if choice.problem
            else mark_variant(marker, pool, choice.name, choice.data)
        )
    if outcome.doubts:
        return _not_graded("; ".join(outcome.doubts))
    tests = [
        {
            "name": f"{assignment.titles[test.exercise]} ({test.id})",
            "score": (verdict := outcome.verdicts[test.id]).score,
            "max_score": test.points,
            "status": "failed" if verdict.message else "passed",
            "output": verdict.message,
            "visibility": "after_published" if test.hidden_lines else "visible",
        }
        for test in assignment.tests
    ]
    status = "repaired" if outcome.notes else "graded"
    notices = [f"NOT GRADED: {test} {why}" for test, why in outcome.undecided.items()]
    if any(verdict.message == NO_TIME for verdict in outcome.verdicts.values()):
        notices.append("NOT GRADED in full: the time ran out before every test had run.")
    status = "needs_review" if notices else status
    notices += [f"Variant {variant.code}"] if variant.code else []
    output = "\n".join(notices + outcome.cautions + outcome.notes)
    return {**_FORMATS, "tests": tests, "output": output, "extra_data": {"status": status}}


def main(root: Path) -> None:
    """Write the results, and first some that stand if Gradescope stops the run."""
    path = root / "results" / "results.json"
    stopped = _not_graded("grading did not finish; the notebook may need too much time or memory")
    files.write(path, json.dumps(stopped, indent=1))
    files.write(path, json.dumps(results(root), indent=1))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
