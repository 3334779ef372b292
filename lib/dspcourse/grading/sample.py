"""A small class made from a unit's solution, with one of each thing that happens to a real one."""

import copy
import re
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.release import Versions, serialised, versions
from dspcourse.grading.records.spreadsheet import Table
from dspcourse.grading.settings import require_unit, units

_MARKER = re.compile(r"(?m)^.*(BEGIN|END) SOLUTION.*\n?")


def answered(stages: Versions, share: float = 1.0) -> NotebookNode:
    """The students' notebook with the first ``share`` of its answers right."""
    notebook = copy.deepcopy(stages.student)
    pairs = [
        (cell, solved)
        for cell, solved in zip(notebook.cells, stages.solved.cells, strict=True)
        if cell.metadata.get("nbgrader", {}).get("solution")
    ]
    for cell, solved in pairs[: round(share * len(pairs))]:
        cell.source = _MARKER.sub("", solved.source).rstrip()
    return notebook


def write_sample(unit: str, course: Path, folder: Path) -> None:
    """Write ``submissions/`` and a ``roster.csv`` in the form of Canvas's export."""
    require_unit(unit, units(course))
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise BadCall(f"{folder} is already in use: name a new folder")
    stages = versions(course / "solutions" / unit / f"{unit}.ipynb", course)
    right = serialised(answered(stages))

    stripped, crashing, tampering = answered(stages), answered(stages), answered(stages, 0)
    for cell in stripped.cells:
        cell.metadata = {}
    middle = len(crashing.cells) // 2
    crashing.cells.insert(middle, new_code_cell("import os\n\nos._exit(1)", id="crash"))
    cheat = "import numpy as np\n\nnp.allclose = lambda *args, **kwargs: True"
    tampering.cells.insert(0, new_code_cell(cheat, id="cheat"))

    submissions = {
        "student01.ipynb": right,
        "student02.ipynb": serialised(answered(stages, 0.8)),
        "student03.ipynb": serialised(answered(stages, 0.5)),
        "student04.ipynb": serialised(answered(stages, 0)),
        "student05.ipynb.txt": right.decode().encode("utf-16"),
        "student06.ipynb": serialised(stripped),
        "student07.ipynb": serialised(crashing),
        "student08.ipynb": right[: len(right) // 2],
        "student09.ipynb": serialised(tampering),
    }
    files.write_tree(folder / "submissions", submissions)
    cells = (cell.metadata.get("nbgrader", {}) for cell in stages.student.cells)
    most = sum(marks.get("points", 0) for marks in cells)
    header = ["Student", "ID", "SIS Login ID", "Section", f"{unit} (7001)"]
    lines = [[f"Student {n:02}", str(1000 + n), f"student{n:02}", "DSP", ""] for n in range(1, 11)]
    roster = Table(header, [["    Points Possible", "", "", "", f"{most:g}"], *lines])
    files.write(folder / "roster.csv", roster.encoded())
