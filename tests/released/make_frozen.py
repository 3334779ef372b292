"""How the files in ``stored-0.1.0.tar.xz`` were made. It needs version 0.1.0 and its course.

    PYTHONPATH=RELEASED/lib python tests/released/make_frozen.py RELEASED ARCHIVE

Never run it with a later version: the archive shows what users already have on their disks.
"""

import json
import os
import shutil
import sqlite3
import sys
import tarfile
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import nbformat

from dspcourse.cli import main
from dspcourse.grading.sample import answered

UNIT, STARTED = "signals", ("signals", "z-transform", "sampling")
LATE_RULE = 'c.LateSubmissionPlugin.penalty_method = "zero"\n'


def grade(unit, source, out, *options):
    assert main(["grade", unit, source, "--out", out, "--course", str(course), *options]) == 0


def stages(unit):
    from dspcourse.grading.release import versions

    return versions(course / "solutions" / unit / f"{unit}.ipynb", course)


def make_grading_folder():
    from dspcourse.grading.gradebook import Gradebook

    from dspcourse.grading.release import serialised

    def work(share, code=None):
        notebook = answered(stages(UNIT), share)
        if code:
            notebook.cells.insert(0, nbformat.v4.new_code_cell(code, id="own"))
        return serialised(notebook)

    handed_in = [  # the day in March, and the file
        (1, work(1)),
        (1, work(0.5)),
        (3, work(1)),
        (3, work(1)),
        (1, work(0.5, "import numpy as np\n\nnp.allclose = lambda *args, **kwargs: True")),
        (1, work(1, "import time\n\ntime.sleep(8)")),
        (1, work(1)[:2000]),
        (1, work(1)),
    ]
    for n, (day, data) in enumerate(handed_in, 1):
        folder = Path("download", f"student{n:02}")
        folder.mkdir(parents=True)
        (folder / f"{UNIT}.ipynb").write_bytes(data)
        (folder / "timestamp.txt").write_text(f"2026-03-0{day} 12:00:00 UTC")
    lines = [f"Student {n:02},{1000 + n},student{n:02},DSP,\n" for n in range(1, 10)]
    header = f"Student,ID,SIS Login ID,Section,{UNIT} (7001)\n    Points Possible,,,,100\n"
    Path("roster.csv").write_text(header + "".join(lines))
    shutil.make_archive("first", "zip", "download")
    grade(UNIT, "first.zip", "grading", "--roster", "roster.csv", "--timeout", "5")

    with Gradebook(Path("grading")) as book:
        book.update_or_create_assignment(UNIT, duedate=datetime(2026, 3, 2))
        book.find_submission(UNIT, "student03").extension = timedelta(days=2)
        cells = [cell.metadata.get("nbgrader", {}) for cell in stages(UNIT).master.cells]
        test = [cell["grade_id"] for cell in cells if cell.get("grade")][-1]
        answer = [cell["grade_id"] for cell in cells if cell.get("solution")][-1]
        mark = book.find_grade(test, UNIT, UNIT, "student02")
        mark.manual_score, mark.extra_credit, mark.needs_manual_grade = 2, 0.5, False
        book.find_comment(answer, UNIT, UNIT, "student02").manual_comment = "A good start."
        book.db.commit()
    with open("grading/nbgrader_config.py", "a") as settings:
        settings.write(LATE_RULE)
    shutil.rmtree("download/student08")  # the second download lacks one student
    shutil.make_archive("download", "zip", "download")
    grade(UNIT, "download.zip", "grading", "--timeout", "5")

    state = Path("grading/results", f"{UNIT}.json")  # the only path in the folder
    state.write_text(state.read_text().replace(str(course), "/old/course"))
    sqlite3.connect("grading/gradebook.db").execute("VACUUM")


def make_started_notebooks():
    assert main(["start", "dsp-course", "--no-lab"]) == 0
    Path("started").mkdir()
    for unit in STARTED:
        notebook = nbformat.read(f"dsp-course/assignments/{unit}/{unit}.ipynb", 4)
        for cell, half in zip(notebook.cells, answered(stages(unit), 0.5).cells, strict=True):
            cell.source = half.source
        nbformat.write(notebook, f"started/{unit}.ipynb")
        grade(unit, f"started/{unit}.ipynb", "scores")
    shutil.copy("scores/grades.csv", "started")


def record_cell_ids():
    ids = {
        path.stem: {
            cell.id: cell.metadata.get("nbgrader", {}).get("grade_id")
            for cell in nbformat.read(path, 4).cells
        }
        for path in sorted(course.glob("assignments/*/*.ipynb"))
    }
    Path("cell-ids.json").write_text(json.dumps(ids))


def anonymous(entry):
    return entry.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


if __name__ == "__main__":
    course, archive = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        make_grading_folder()
        make_started_notebooks()
        record_cell_ids()
        with tarfile.open(archive, "w:xz") as packed:
            for name in ("grading", "download", "started", "cell-ids.json"):
                packed.add(name, filter=anonymous)
