"""What runs on Gradescope: grade ``submission/`` and write ``results/results.json``."""

import json
import sys
import threading
from pathlib import Path
from typing import Any

from dspcourse.grading import files
from dspcourse.grading.launch import launcher
from dspcourse.grading.marking.marker import Marker
from dspcourse.grading.notebook.assignment import Assignment, Cell
from dspcourse.grading.submissions import archive
from dspcourse.grading.submissions.collect import Handin, choose
from dspcourse.grading.submissions.lms_names import Origin


def results(root: Path) -> dict[str, Any]:
    """Grade the one submission in Gradescope's directory ``root``."""
    stored = json.loads((root / "source" / "assignment.json").read_bytes())
    cells = [Cell(**cell) for cell in stored["cells"]]
    support = files.read_tree(root / "source" / "support")
    assignment = Assignment(stored["name"], cells, stored["titles"], support)
    with archive.members(root / "submission", [], print) as members:
        choice = choose(Handin("", Origin("", ""), members), assignment)

    with launcher.choose(support, [root], threading.Event()) as kernels:
        if kernels.warning:
            print(kernels.warning)  # only the instructor sees this
        marker = Marker(assignment, kernels.launch, stored["timeout"])
        _, outcome = (
            marker.refuse(choice.problem)
            if choice.problem
            else marker.mark(choice.name, choice.data)
        )
    common = {"output_format": "text", "test_output_format": "text", "stdout_visibility": "hidden"}
    if outcome.doubts:  # Gradescope has no empty score
        reasons = "; ".join(outcome.doubts)
        notice = f"NOT GRADED: {reasons}. Hand in again, or ask your instructor to review it."
        return {**common, "score": 0, "output": notice, "extra_data": {"status": "needs_review"}}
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
    status = "needs_review" if notices else status
    output = "\n".join(notices + outcome.cautions + outcome.notes)
    return {**common, "tests": tests, "output": output, "extra_data": {"status": status}}


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    files.write(folder / "results" / "results.json", json.dumps(results(folder), indent=1))
