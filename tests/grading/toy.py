"""A small assignment in plain nbgrader style, and the means to answer it well or badly."""

import copy
import csv
import io
import json
import tempfile
import time
import zipfile
from functools import cache
from pathlib import Path

import nbformat
import psutil
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.api import Gradebook

from dspcourse.grading.notebook.release import student_files
from dspcourse.grading.records import gradebook

SECRET = "1234.5"  # occurs only in a hidden test
RIGHT = {
    "double": "def double(x):\n    return 2 * np.asarray(x)",
    "rate": "rate = 8000",
    "energy": "def energy(x):\n    return float(np.sum(np.square(x)))",
}
POINTS = {"double": 30, "rate": 20, "energy": 50}


def marked(cell, grade_id, *, solution=False, points=None):
    cell.id = grade_id
    cell.metadata.nbgrader = {
        "grade_id": grade_id,
        "schema_version": 3,
        "solution": solution,
        "locked": not solution,
        "grade": points is not None,
        "task": False,
        **({} if points is None else {"points": points}),
    }
    return cell


def answer(name, head, body):
    indent = "    " if head else ""
    lines = [indent + line for line in ("### BEGIN SOLUTION", body, "### END SOLUTION")]
    return marked(new_code_cell(head + "\n".join(lines)), name, solution=True)


def graded(name, points, visible, hidden=None):
    if hidden:
        visible += f"\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    return marked(new_code_cell(visible), name, points=points)


def source():
    """The instructor's notebook: three exercises, 100 points."""
    cells = [
        new_markdown_cell("# A toy assignment", id="title"),
        marked(
            new_code_cell("import numpy as np\n\nfrom dspcourse import checks as check"), "setup"
        ),
        new_markdown_cell("## 1. Twice as loud (30 points)", id="first"),
        answer("double", "def double(x):\n", "return 2 * np.asarray(x)"),
        graded("double-1", 10, "assert np.allclose(double([1, 2]), [2, 4]), 'not twice as much'"),
        graded("double-2", 20, "# hidden", f"assert np.allclose(double([{SECRET}]), [2469])"),
        new_markdown_cell("## 2. The telephone's rate (20 points)", id="second"),
        answer("rate", "", "rate = 8000"),
        graded("rate-1", 20, "assert abs(rate - int(open('rate.txt').read())) < 1, 'wrong rate'"),
        new_markdown_cell("## 3. Energy (50 points)", id="third"),
        answer("energy", "def energy(x):\n", "return float(np.sum(np.square(x)))"),
        graded(
            "energy-1",
            50,
            "with check.step('two samples'):\n    "
            "check.close(check.own(energy)([3, 4]), 25, 'the energy')",
            "with check.step('negative samples'):\n    check.close(energy([-7, 1]), 50, 'it')",
        ),
    ]
    kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def write_course(folder, notebook=None, unit="toy"):
    (folder / "solutions" / unit).mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook or source(), folder / "solutions" / unit / f"{unit}.ipynb")
    (folder / "solutions" / unit / "rate.txt").write_text("8000")
    return folder


@cache
def _released():
    with tempfile.TemporaryDirectory() as folder:
        return json.loads(student_files("toy", write_course(Path(folder)))["toy.ipynb"])


class Work:
    """A student's notebook. It starts with every answer right; None leaves one untouched."""

    def __init__(self, **answers):
        self.document = copy.deepcopy(_released())
        self.cells = self.document["cells"]
        for name, text in (RIGHT | answers).items():
            if text is not None:
                self[name]["source"] = text

    def __getitem__(self, cell_id):
        return next(cell for cell in self.cells if cell.get("id") == cell_id)

    def add(self, text, *, after, cell_type="code"):
        cell = {"cell_type": cell_type, "source": text, "metadata": {}}
        self.cells.insert(self.cells.index(self[after]) + 1, cell)
        return self

    def edit(self, cell_id, **fields):
        self[cell_id].update(fields)
        return self

    def delete(self, *cell_ids):
        for cell_id in cell_ids:
            self.cells.remove(self[cell_id])
        return self

    def move(self, cell_id, to):
        cell = self[cell_id]
        self.cells.remove(cell)
        self.cells.insert(to, cell)
        return self

    def duplicate(self, cell_id, **fields):
        self.cells.insert(self.cells.index(self[cell_id]) + 1, {**self[cell_id], **fields})
        return self

    def strip(self):
        for cell in self.cells:
            cell.pop("id", None)
            cell["metadata"] = {}
        self.document["metadata"] = {}
        return self

    def text(self):
        return json.dumps(self.document, ensure_ascii=False, indent=1)

    def __bytes__(self):
        return self.text().encode()


def untouched():
    return Work(double=None, rate=None, energy=None)


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, bytes(content))
    return packed.getvalue()


def hand_in(folder, members):
    """Write ``{relative path: Work or bytes}`` as a folder, or as a zip if the name says so."""
    if folder.suffix == ".zip":
        folder.write_bytes(zipped(members))
        return folder
    for name, content in members.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(bytes(content))
    return folder


def table(out, unit="toy"):
    """The rows of grades.csv for one unit, by student."""
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file) if row["assignment"] == unit}


def scores(rows):
    return {student: row["score"] for student, row in rows.items()}


def marks(out, unit="toy"):
    """Each student's points for each cell, from the gradebook."""
    with gradebook.Gradebook(out) as book:
        return {
            student: {cell: mark.score for cell, mark in sheet.marks.items()}
            for student, sheet in book.sheets(unit).items()
        }


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def mark_by_hand(out, student, points=None, comments=None):
    """Do what formgrader does when a person marks ``{cell: points}`` and comments."""
    with Gradebook(f"sqlite:///{out / 'gradebook.db'}") as book:
        for cell, score in (points or {}).items():
            mark = book.find_grade(cell, "toy", "toy", student)
            mark.manual_score, mark.needs_manual_grade = score, False
        for cell, text in (comments or {}).items():
            book.find_comment(cell, "toy", "toy", student).manual_comment = text
        book.db.commit()


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
