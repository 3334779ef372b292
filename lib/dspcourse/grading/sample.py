"""A small class made from a unit's solution, with one of each thing that happens to a real one."""

import copy
from dataclasses import replace
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from dspcourse.grading import files
from dspcourse.grading.errors import BadCall
from dspcourse.grading.notebook.assignment import without_markers
from dspcourse.grading.notebook.published import load_source
from dspcourse.grading.notebook.release import Versions, serialised
from dspcourse.grading.records.spreadsheet import Table


def answered(stages: Versions, share: float = 1.0) -> NotebookNode:
    """The students' notebook with the first ``share`` of its answers right."""
    notebook = copy.deepcopy(stages.student)
    pairs = [
        (cell, solved)
        for cell, solved in zip(notebook.cells, stages.solved.cells, strict=True)
        if cell.metadata.get("nbgrader", {}).get("solution")
    ]
    for cell, solved in pairs[: round(share * len(pairs))]:
        cell.source = without_markers(solved.source)
    return notebook


def write_sample(unit: str, course: Path, folder: Path) -> None:
    """Write ``submissions/`` and a ``roster.csv`` in the form of Canvas's export."""
    source = load_source(unit, course)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise BadCall(f"{folder} is already in use: name a new folder")

    def stages(student: int) -> Versions:
        return source.stages(source.pool.new_code(f"{student:09}") if source.pool.versions else "")

    stripped, crashing, tampering = answered(stages(6)), answered(stages(7)), answered(stages(9), 0)
    for cell in stripped.cells:
        cell.metadata = {}
    middle = len(crashing.cells) // 2
    crashing.cells.insert(middle, new_code_cell("import os\n\nos._exit(1)", id="crash"))
    cheat = "import numpy as np\n\nnp.allclose = lambda *args, **kwargs: True"
    tampering.cells.insert(0, new_code_cell(cheat, id="cheat"))

    submissions = {
        "student01.ipynb": serialised(answered(stages(1))),
        "student02.ipynb": serialised(answered(stages(2), 0.8)),
        "student03.ipynb": serialised(answered(stages(3), 0.5)),
        "student04.ipynb": serialised(answered(stages(4), 0)),
        "student05.ipynb.txt": serialised(answered(stages(5))).decode().encode("utf-16"),
        "student06.ipynb": serialised(stripped),
        "student07.ipynb": serialised(crashing),
        "student08.ipynb": (whole := serialised(answered(stages(8))))[: len(whole) // 2],
        "student09.ipynb": serialised(tampering),
    }
    if source.pool.versions:  # a copy of a whole notebook, and a friend's answers in one's own
        submissions["student11.ipynb"] = submissions["student02.ipynb"]
        pasted = answered(replace(stages(12), solved=stages(1).solved))
        submissions["student12.ipynb"] = serialised(pasted)
    files.write_tree(folder / "submissions", submissions)
    cells = (cell.metadata.get("nbgrader", {}) for cell in source.master.cells)
    most = sum(marks.get("points", 0) for marks in cells)
    numbers = range(1, len(submissions) + 2)  # student10 hands nothing in
    header = ["Student", "ID", "SIS Login ID", "Section", f"{unit} (7001)"]
    lines = [[f"Student {n:02}", str(1000 + n), f"student{n:02}", "DSP", ""] for n in numbers]
    roster = Table(header, [["    Points Possible", "", "", "", f"{most:g}"], *lines])
    files.write(folder / "roster.csv", roster.encoded())
